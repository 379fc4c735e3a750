"""Chapter 03: cohort analysis."""

from math import exp, log

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind
from fishlib.equations import pope_step, share_caught

# Rounding each of Pope's three steps to three figures can move an answer by over 1%.
POPE_TOLERANCE = 0.015


@kind("Pope's year, forwards", section="Pope's step")
def pope_forwards(draw):
    N, M = draw.number(20_000, 150_000, 1_000), draw.number(0.14, 0.28, 0.02)
    C = int(round(N * draw.number(0.25, 0.45, 0.01), -2))
    half = exp(-M / 2)
    return draw.numerical(
        asks=f"""
            A cohort of plaice numbers {N:,} thousand on 1 January, and $M$ is {M}. The whole catch,
            {C:,} thousand, is taken at mid-year. How many thousand survive the year?""",
        right=(N * half - C) * half,
        unit="thousand",
        tolerance=POPE_TOLERANCE,
        mistakes={
            "That is the number just after the catch. Half a year of natural deaths is still to come.":
                N * half - C,
            "You put the catch at the end of the year. Take it between two half years of natural deaths.":
                N * exp(-M) - C,
            "You used exp(-M) for each half of the year. Half a year leaves exp(-M/2).":
                (N * exp(-M) - C) * exp(-M),
            "You left out the natural deaths, both before and after the catch.": N - C,
        },
        nudge="There are three steps: natural deaths, the catch, natural deaths. How long does each last?",
        worked=f"""
            Half a year leaves the share $e^{{-{M / 2:.2f}}}$ = {half:.4f}. So there are
            {N * half:,.0f} thousand at mid-year, and {N * half - C:,.0f} after the catch. Multiply
            by {half:.4f} again: **{(N * half - C) * half:,.0f} thousand**.""",
    )


@kind("Pope's step back", section="Pope's step")
def pope_backwards(draw):
    survivors, M = draw.number(5_000, 60_000, 500), draw.number(0.22, 0.3, 0.02)
    C = int(round(survivors * draw.number(0.7, 1.6, 0.01), -2))
    half = exp(M / 2)
    N = (survivors * half + C) * half
    return draw.numerical(
        asks=f"""
            In one year, {C:,} thousand haddock were caught from a cohort, and {survivors:,} thousand
            survived. $M$ is {M}. By Pope's step, how many thousand were alive on 1 January?""",
        right=N,
        unit="thousand",
        tolerance=POPE_TOLERANCE,
        mistakes={
            "That is the number at mid-year, before the catch. Undo the first half of the year too.":
                N / half,
            "You gave the catch a whole year of natural deaths. It faced only the first half.":
                (survivors + C) * exp(M),
            "You used exp(M) for each half of the year. Half a year is undone by exp(M/2).":
                (survivors * exp(M) + C) * exp(M),
            "Your exponents are negative. Going back, natural deaths are undone, so use exp(M/2).":
                (survivors / half + C) / half,
        },
        nudge="Undo the three steps, last one first. What undoes half a year of natural deaths?",
        worked=f"""
            Half a year is undone by $e^{{{M / 2:.2f}}}$ = {half:.4f}. Just after the catch there
            were {survivors:,} × {half:.4f} = {survivors * half:,.0f} thousand, and just before it
            {N / half:,.0f}. Multiply by {half:.4f} again: **{N:,.0f} thousand**.""",
    )


@kind("Which survivors must be assumed", section="A table from assumed survivors")
def survivors_to_assume(draw):
    first, youngest, oldest = draw.number(1975, 2005), draw.number(1, 3), draw.number(9, 12)
    last = first + draw.number(12, 18)

    def cell(age, year):
        return f"Age {age} in {year}"

    def some_age():
        return draw.number(youngest + 1, oldest - 1)

    def some_year():
        return draw.number(first + 1, last - 1)

    age, year = draw.one_of([(some_age(), last), (oldest, some_year())])
    return draw.choice(
        asks=f"""
            A table of catches runs from {first} to {last}, with ages {youngest} to {oldest}. You
            fill it by Pope's step. For which of these cells must you **assume** the survivors?""",
        right=cell(age, year),
        wrong={
            cell(some_age(), first):
                "The first year is where the calculation ends. Its survivors are in the second year's row.",
            cell(youngest, some_year()):
                "The recruits are a result. Their survivors are in the table, a year later and a year older.",
            cell(oldest - 1, last - 1):
                "That is close to both edges, but its survivors are still in the table, in the very corner.",
        },
        nudge="A cell's survivors are one year later and one year older. Is that cell in the table?",
        worked=f"""
            We must assume survivors wherever a cohort leaves the table: in the last year, and at
            the oldest age. The table has no age {age + 1} in {year + 1}, so the cell is
            **age {age} in {year}**.""",
    )


@kind("F from a table of N", section="A table from assumed survivors")
def f_from_numbers(draw):
    year, age = draw.number(1985, 2020), draw.number(3, 7)
    F, M = draw.number(0.35, 0.9, 0.01), draw.number(0.1, 0.25, 0.05)
    N = draw.number(30_000, 95_000, 500)
    survivors = int(round(N * exp(-F - M), -2))
    older, younger = (int(round(x * draw.number(0.6, 1.4, 0.01), -2)) for x in (survivors, N))
    Z = log(N / survivors)
    return draw.numerical(
        asks=f"""
            A cohort analysis of plaice gives these numbers on 1 January, in thousands.

            | Year | Age {age} | Age {age + 1} |
            | --- | ---: | ---: |
            | {year} | {N:,} | {older:,} |
            | {year + 1} | {younger:,} | {survivors:,} |

            $M$ is {M}. What was $F$ at age {age} in {year}?""",
        right=Z - M,
        unit="per year",
        tolerance=0.015,
        mistakes={
            "That is Z, the total rate. Take away M.": Z,
            "You compared two ages in one year, which are different cohorts. Follow the diagonal.":
                log(N / older) - M,
            "You compared one age in two years, which are different cohorts. Follow the diagonal.":
                log(N / younger) - M,
            "You used the key marked log. The natural logarithm is the key marked ln.": Z / log(10) - M,
            "The share that died is not Z. The rate Z is the natural logarithm of N over its survivors.":
                1 - survivors / N - M,
        },
        nudge="Which cell holds the same fish a year later? The log ratio of the two is a rate, but which?",
        worked=f"""
            The {N:,} thousand became the {survivors:,} thousand of age {age + 1} in {year + 1}. The
            ratio is {N / survivors:.4f}, and its natural logarithm is $Z$ = {Z:.4f}. Take away
            {M}, and $F$ is **{Z - M:.3f}**.""",
    )


@kind("A pattern of our own making", section="A table from assumed survivors")
def false_selection(draw):
    F, M, oldest = draw.number(0.35, 0.55, 0.05), 0.15, draw.number(10, 12)
    # Each verdict, the assumed survivors over the true ones, and what that does at the old ages.
    verdicts = {
        "Far too many were assumed": (draw.number(4, 6, 0.5), "too low, and the curve falls"),
        "Far too few were assumed": (draw.number(0.15, 0.25, 0.05), "too high, and the curve climbs"),
        "They were close to the truth": (1, "right, and the curve stays level"),
    }
    verdict = draw.one_of(list(verdicts))
    factor, look = verdicts[verdict]

    def figure():
        true_f = pd.Series(F, index=range(2, oldest + 1)) * [0.2, 0.7, *[1] * (oldest - 3)]
        alive_at_end = np.exp(-(true_f + M).cumsum())
        catch = alive_at_end * np.exp(true_f + M) * share_caught(true_f, M)
        found, survivors = true_f.copy(), factor * alive_at_end[oldest]
        for age in reversed(catch.index):
            survivors, found[age] = pope_step(survivors, catch[age], M)
        selection = found / found.loc[4:6].mean()
        return fl.plot.lines(selection, "selection", "Selection found from simulated catches", x="Age")

    wrong = {
        other: f"That is the case in which F at the old ages comes out {other_look}."
        for other, (_, other_look) in verdicts.items()
        if other != verdict
    }
    wrong["They do not affect the curve"] = (
        "Their effect fades towards the young ages. But every cohort is rebuilt from them, old ages first."
    )
    return draw.choice(
        asks=f"""
            A fleet is known to catch all fish of ages 4 to {oldest} equally well. A cohort analysis
            gives this selection. What can you say of the survivors that were assumed at the oldest
            age?""",
        figure=figure,
        right=verdict,
        wrong=wrong,
        nudge="What shape should the curve have? The catches are fixed, so what do more fish do to $F$?",
        worked=f"""
            Selection should be level from age 4. The more survivors we assume, the smaller the
            share that the same catches took, above all at the old ages. Here $F$ at those ages
            comes out {look}. **{verdict}.**""",
    )


@kind("Filling the oldest age", section="A table from assumed F")
def oldest_age(draw):
    level, M = draw.number(0.35, 0.8, 0.01), draw.number(0.15, 0.25, 0.05)
    f = [round(level + draw.number(-0.12, 0.12, 0.01), 2) for _ in range(3)]
    C, F = draw.number(300, 3_000, 10), sum(f) / 3
    share = share_caught(F, M)
    return draw.numerical(
        asks=f"""
            In one year, Pope's step has given $F$ as {f[0]:.2f}, {f[1]:.2f} and {f[2]:.2f} at ages
            8, 9 and 10. You give their mean to the oldest age, 11, at which {C:,} thousand plaice
            were caught. $M$ is {M}. How many thousand of that age were alive on 1 January?""",
        right=C / share,
        unit="thousand",
        tolerance=0.012,
        mistakes={
            "That is Pope's step with no survivors. Here F is assumed, so use the catch equation.":
                C * exp(M / 2),
            "F is a rate, not the share caught. Divide by F / Z times (1 - exp(-Z)).": C / F,
            "You divided by the share that dies. Only F / Z of those deaths are in the catch.":
                C / (1 - exp(-F - M)),
            "You left out M. The share caught is F / Z times (1 - exp(-Z)), with Z = F + M.":
                C / (1 - exp(-F)),
        },
        nudge="This cell has no survivors in the table. Which equation links a catch, $F$ and $N$?",
        worked=f"""
            The mean $F$ is {F:.4f}, so $Z$ = {F + M:.4f}. The share caught is
            $(F/Z)(1 - e^{{-Z}})$ = {share:.4f}, and $N$ = {C:,} / {share:.4f} =
            **{C / share:,.0f} thousand**.""",
    )


@kind("Does the guess look at home?", section="A table from assumed F")
def guess_at_home(draw):
    last, F, M = draw.number(1995, 2022), draw.number(0.4, 0.6, 0.05), 0.15
    guess = round(F * draw.one_of([0.4, 0.5, 1.8, 2.1]), 2)
    true_f = F * draw.rng.uniform(0.95, 1.05, 16)
    errs, opposite = ("high", "low") if guess > F else ("low", "high")
    stock, other_stock = ("small", "large") if guess > F else ("large", "small")

    def figure():
        n, catch = 400_000 * np.exp(-(F + M) * np.arange(8)), {}
        for year, f in enumerate(true_f, start=last - 15):
            catch[year] = n * share_caught(f, M)
            n = np.append(400_000, n[:-1] * exp(-f - M))
        simulated = fl.Stock(pd.DataFrame(catch, index=range(2, 10)).T, m=M)
        fbar = fl.cohort_analysis(simulated, f_last=guess).fbar
        return fl.plot.lines(fbar, "fbar", "Mean F found from simulated catches", top=1.4)

    reading = "The last point is the guess itself, so compare it with the years that have converged."
    dividing = "N is the catch divided by the share caught, so a higher F means fewer fish."
    return draw.choice(
        asks=f"""
            Logbooks show that a fleet fished about equally hard in all these years. A cohort
            analysis from an assumed $F$ in {last} gives this curve. What is wrong in {last}?""",
        figure=figure,
        right=f"F is too {errs}, and the stock too {stock}",
        wrong={
            f"F is too {errs}, and the stock too {other_stock}": f"You have read F rightly. But {dividing}",
            f"F is too {opposite}, and the stock too {other_stock}": reading,
            f"F is too {opposite}, and the stock too {stock}": f"{reading} And {dividing}",
        },
        nudge="Which end of the curve can be trusted? Then ask how many fish the last catch implies.",
        worked=f"""
            The early years have converged, at about {F}, and the logbooks say that nothing has
            changed since. So the guess of {guess} is out of place, and it drags the years just
            before it along. {dividing} **F is too {errs}, and the stock too {stock}.**""",
    )


@kind("Making the next guess", section="Revising until it settles")
def next_guess(draw):
    last, level = draw.number(1995, 2022), draw.number(0.4, 0.65, 0.01)
    fbar = [round(level + draw.number(-0.04, 0.04, 0.01), 2) for _ in range(3)]
    mean = sum(fbar) / 3
    dragged = [round(mean + (1 - mean) * part, 2) for part in (0.25, 0.5)]
    selection, change = draw.number(0.3, 0.8, 0.05), draw.number(10, 30, 5)
    moved, factor = draw.one_of([("eased", 1 - change / 100), ("grown", 1 + change / 100)])
    row = [*fbar, *dragged, 1]
    return draw.numerical(
        asks=f"""
            A first run, from a guess of 1, gives these values of mean $F$.

            | {" | ".join(str(year) for year in range(last - 5, last + 1))} |
            | ---: | ---: | ---: | ---: | ---: | ---: |
            | {" | ".join(f"{value:.2f}" for value in row)} |

            You take the level from {last - 5} to {last - 3}, and believe that fishing has {moved} by
            {change}% since then. Selection at age 3 is {selection}. What is your next guess at $F$
            for that age in {last}?""",
        right=mean * factor * selection,
        unit="per year",
        mistakes={
            "That is the level. Multiply by the selection to get F at this age.": mean * factor,
            "That assumes that fishing has not changed. Scale the level by what you believe.":
                mean * selection,
            "You averaged all six years. The last three lean on the first guess, so leave them out.":
                sum(row) / 6 * factor * selection,
            "You scaled the first guess. Take the level from the earlier years, which depend less on it.":
                factor * selection,
        },
        nudge="The guess is a level times a shape. Find the level first, and allow for the change.",
        worked=f"""
            The mean of {last - 5} to {last - 3} is {mean:.4f}. Fishing has {moved} by {change}%, so
            the level is {mean:.4f} × {factor:.2f} = {mean * factor:.4f}. Times the selection of
            {selection}, that is **{mean * factor * selection:.4f}**.""",
    )


@kind("What settling shows", section="Revising until it settles")
def settled_but_true(draw):
    start, change = draw.one_of([0.2, 0.3, 1.0, 1.2]), draw.number(30, 45, 5)
    small, large, close = "Well below the true stock", "Well above the true stock", "Close to the true stock"
    right, truth, f_is = draw.one_of([
        (small, f"had eased by {change}% since then", "too high"),
        (large, f"had grown by {change}% since then", "too low"),
        (close, "had not changed since then", "about right"),
    ])
    if right == close:
        replies = {
            small: "The first guess is forgotten. The stock would be too small only if fishing had eased.",
            large: "The first guess is forgotten. The stock would be too large only if fishing had grown.",
        }
    else:
        replies = {
            close: "Settling shows that the result agrees with your rule, and not that the rule is true.",
            large if right == small else small:
                f"The first guess is forgotten, and the rule makes the last F {f_is}. The higher "
                "the F, the fewer fish are needed to give the catch.",
        }
    return draw.choice(
        asks=f"""
            You start a cohort analysis from an $F$ of {start}. In each round you set the last
            year's $F$ to that of some earlier years, until it settles. In truth $F$ was 0.5 in
            those years, and fishing {truth}. Where is your settled stock for the last year?""",
        right=right,
        wrong=replies,
        nudge="What does your way of revising assume about the last year? Is that true here?",
        worked=f"""
            The first guess of {start} is forgotten. The run settles where the last $F$ equals that
            of the earlier years, whether or not that is true. Fishing {truth}, so this $F$ is
            {f_is}, and your stock is **{right.lower()}**. The settling itself would have looked
            the same in any case.""",
    )


@kind("When the short cut is poor", section="How good is the short cut?")
def where_pope_errs(draw):
    high, low, close = "Too high, by over 2%", "Too low, by over 2%", "Within 2% of the truth"
    # Each case: the answer, the ranges of F and M, and the reason.
    steady = [
        (close, (0.3, 0.6), (0.15, 0.25), "These rates are well within Pope's limits."),
        (close, (1.3, 1.6), (0.05, 0.05), "$F$ is high, but with so low an $M$ the timing hardly matters."),
        (close, (0.1, 0.1), (0.4, 0.6), "$M$ is high, but the catch, whose timing Pope misjudges, is small."),
        *2 * [(high, (1.5, 2.0), (0.45, 0.6), "$F$ and $M$ are both high. Most of the catch is taken "
               "early in the year, so Pope puts back too many natural deaths.")],
    ]
    case = draw.one_of([*steady, "1 January", "31 December", "31 December"])
    if case in steady:
        right, f_range, m_range, why = case
        F, M = draw.number(*f_range, 0.1), draw.number(*m_range, 0.05)
        fishing = f"A cohort is fished steadily all year, at an $F$ of {F}"
        C, survivors = share_caught(F, M), exp(-F - M)
        replies = {
            high: "Under steady fishing Pope is always a little high. But what makes his error large?",
            low: "Steady fishing takes more before mid-year than after. Think again about sign and size.",
            close: "That holds within Pope's limits for F and M. Is this cohort within them?",
        }
    else:
        taken, M = draw.number(40, 60, 5), draw.number(0.3, 0.5, 0.05)
        fishing = f"A fleet takes {taken}% of the fish then alive in a cohort, all on {case}"
        right, t, faced = (high, 0, "no") if case == "1 January" else (low, 1, "a whole year of")
        why = f"The fish in the catch faced {faced} natural deaths, and Pope puts back half a year's."
        C, survivors = taken / 100 * exp(-M * t), (1 - taken / 100) * exp(-M)
        timing = "Pope gives the catch half a year of natural deaths. How long did it really face them?"
        replies = {
            high: timing,
            low: timing,
            close: "Pope's limits are for steady fishing. A large catch far from mid-year is another matter.",
        }
    found = 1000 * pope_step(survivors, C, M)[0]
    return draw.choice(
        asks=f"""
            {fishing}, and $M$ is {M}.
            You give Pope's mid-year step the true catch, survivors and $M$. How does his $N$ for the
            start of the year come out?""",
        right=right,
        wrong={option: reply for option, reply in replies.items() if option != right},
        nudge="When was the average fish caught? Are the catch and $M$ large enough for that to matter?",
        worked=f"""
            {why}

            Of 1,000 fish, {1000 * C:.1f} are caught and {1000 * survivors:.1f} survive. From these
            Pope's step finds {found:,.0f}, which is **{right.lower()}**.""",
    )


@kind("Which error matters most", section="How good is the short cut?")
def largest_error(draw):
    last, F = draw.number(1995, 2022), draw.number(0.4, 0.6, 0.05)
    back = draw.one_of([0, draw.number(12, 18)])
    guess = round(F * draw.one_of([0.6, 1.6]), 2)
    the_guess, the_m = "The wrong F in the last year", "The wrong M in all the years"
    if back:
        right, wrong = the_m, {the_guess: "That cohort was fished for many years, so the guess has faded."}
        why = "For so early a cohort the guess at $F$ has faded, while $M$ enters at every step back."
    else:
        right, wrong = the_guess, {the_m: "M compounds over the years, but this cohort has had only one."}
        why = "The last year's recruits are one catch divided by a share that goes nearly in step with $F$."
    wrong["The error in Pope's own step"] = "At such F and M, Pope's error is under 1% in a step."
    return draw.choice(
        asks=f"""
            Your cohort analysis covers ages 2 to 11, up to {last}. You assume an $F$ of {guess} for
            that year, and an $M$ of 0.15. In truth $F$ has always been {F}, and $M$ is 0.25. What
            does most harm to your recruits of {last - back}?""",
        right=right,
        wrong=wrong,
        nudge="How many steps back lie behind those recruits? Which errors fade, and which compound?",
        worked=f"{why} Pope's own error is far smaller than either assumption's. **{right}** does most harm.",
    )


@kind("A pulse at another time", section="How good is the short cut?")
def pulse_in_season(draw):
    months, M = draw.one_of([1, 2, 3, 9, 10, 11]), draw.number(0.3, 0.5, 0.05)
    survivors = draw.number(100_000, 600_000, 10_000)
    C = int(round(survivors * draw.number(0.6, 1.3, 0.01), -3))
    t = months / 12
    N = survivors * exp(M) + C * exp(M * t)
    return draw.numerical(
        asks=f"""
            A stock of herring is fished in one short season, when {months} of the year's 12 months
            {"has" if months == 1 else "have"} gone. From one cohort {C:,} thousand were caught, and
            {survivors:,} thousand were left at the end of the year. $M$ is {M}. How many thousand
            were alive on 1 January?""",
        right=N,
        unit="thousand",
        mistakes={
            "That is the answer for a catch at mid-year. Use the share of the year that had really gone.":
                survivors * exp(M) + C * exp(M / 2),
            "You used the part of the year after the catch. The fish in it faced only the part before.":
                survivors * exp(M) + C * exp(M * (1 - t)),
            "You counted the time in months. M is a rate per year, so t is a share of the year.":
                survivors * exp(M) + C * exp(M * months),
        },
        nudge="For how long did the survivors face natural deaths? And the fish in the catch?",
        worked=f"""
            The survivors faced a whole year: {survivors:,} × $e^{{{M}}}$ = {survivors * exp(M):,.0f}.
            The catch faced $t$ = {months} / 12 of a year: {C:,} × $e^{{{M * t:.4f}}}$ =
            {C * exp(M * t):,.0f}. Together they make **{N:,.0f} thousand**.""",
    )
