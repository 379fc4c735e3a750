"""From the present state of a stock to its possible futures.

Start with projection.py: it is the one forward step, and all the rest is built on it.

Chapter 04, in this folder:
    population.py        a stock on one 1 January; biology.py has the same as plain arrays
    carry_forward.py     a population from an assessment; missing_cohorts.py fills its gaps
    targets.py           Quota and Effort; f_for_quota.py turns the first into the second
    forecast.py          one future
    random_errors.py     the luck that makes many futures differ
    recruits_luck.py     that of the recruits, the guessed ones included
    recruitment.py       the stock-recruitment curves (chapter 05)
    interim.py           the year between the data and the advice (chapter 17)

Each of these folders uses only this one and those above it:
    equilibrium/         where a constant F leads (chapter 05)
    rules/               harvest rules, tried on many futures (chapter 06)
    advice/              catch options and ICES's reference points (chapters 04 and 17)
    closed_loop/         a rule, tried together with its assessment (chapter 18)
"""
