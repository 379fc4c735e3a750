"""Chapter 18: testing the whole procedure."""

from math import exp, log

from fishlib.course.practice.kinds import kind


@kind("What the procedure may see", section="Building a closed loop")
def peeping(draw):
    data = {
        "The survey's index at each age, with its noise": "A survey is data, so it passes up from the sea.",
        "The catch at each age, as the fleet reported it": "Reported catches are data, right or wrong.",
        "The spawning stock that last year's XSA found": "An estimate is made on land, from data alone.",
        "The quota that was set for the year before": "The managers set that quota, so they know it.",
    }
    truths = {
        "The operating model's numbers at each age": "Nobody counts the fish. They must be estimated.",
        "The F that last year's quota caused at sea": "Managers know the tonnes, but only estimate the F.",
        "The catch at each age, hidden part and all": "Only the reported catch reaches the land.",
        "The size of a cohort that nothing has yet sampled": "With no data on it, it can only be guessed.",
    }
    allowed = draw.one_of([True, False])
    pool, others = (data, truths) if allowed else (truths, data)
    right = draw.one_of(list(pool))
    return draw.choice(
        asks=f"""
            You are building a closed loop. Which of these {"may" if allowed else "must **not**"} be used by
            the management procedure when it sets a quota?""",
        right=right,
        wrong={str(option): others[option] for option in draw.rng.permutation(list(others))[:3]},
        nudge="Which of them could a real working group have on its table?",
        worked=f"Only data pass up from the operating model. {pool[right]} **{right}.**",
    )


@kind("Making a survey's data", section="Building a closed loop")
def simulated_index(draw):
    N, q = draw.number(10_000, 90_000, 1000), draw.number(0.001, 0.005, 0.0005)
    F, M = draw.number(0.3, 0.8, 0.05), draw.number(0.15, 0.3, 0.05)
    t = draw.one_of([0.2, 0.25, 0.5, 0.75, 0.8])
    noise = draw.one_of([-1, 1]) * draw.number(0.1, 0.4, 0.05)
    alive = N * exp(-t * (F + M))
    index = q * alive * exp(noise)
    as_a_share = {"The noise is on logs, so its factor is exp of it, and not 1 plus it.":
                  q * alive * (1 + noise)}
    return draw.numerical(
        asks=f"""
            In an operating model, a cohort starts the year with $N$ = {N:,} thousand fish, $F$ = {F} and
            $M$ = {M}. A survey at $t$ = {t} of the year has $q$ = {q}, for $N$ in thousands. This year its
            noise on logs, $\\varepsilon$, is {noise}. What index is passed to the assessment?""",
        right=index,
        unit="",
        tolerance=0.015,
        mistakes={
            "That is the index with no noise. The assessment sees it only with its error.": q * alive,
            "You surveyed the fish of 1 January. Some die before the survey sails.": q * N * exp(noise),
            "You took a whole year's deaths. Only the share t of the year has passed.":
                q * N * exp(noise - F - M),
            "You left out the fishing. Until the survey, fish die at the rate F + M.":
                q * N * exp(noise - t * M),
            **(as_a_share if (1 + noise) / exp(noise) < 0.96 else {}),  # small noise hides the slip
        },
        nudge="How many are alive at the survey? It sees the share $q$ of those, times a factor for noise.",
        worked=f"""
            At the survey, {N:,} × $e^{{-{t} \\times {F + M:.2f}}}$ = {alive:,.0f} thousand are alive. Times
            $q$, that is {q * alive:.1f}. The noise is the factor $e^{{{noise}}}$ = {exp(noise):.3f}, which
            makes **{index:.2f}**.""",
    )


@kind("An error that lingers", section="The errors of a real assessment")
def lingering_error(draw):
    truth = draw.number(40, 200, 10)
    estimate = round(truth * draw.one_of([0.6, 0.65, 0.7, 1.3, 1.4, 1.5, 1.6]))
    r, years = draw.number(0.55, 0.85, 0.05), draw.number(2, 4)
    error = log(estimate / truth)
    return draw.numerical(
        asks=f"""
            In one future of a closed loop, the spawning stock is {truth} thousand tonnes, and the assessment
            says {estimate}. The assessment's log errors, ln(estimate / truth), have no bias, and a
            correlation of {r} from one year to the next.
            What log error do you expect {years} years later?""",
        right=error * r**years,
        unit="",
        tolerance=0.015,
        mistakes={
            "That is this year's error. Only part of it is passed on each year.": error,
            "That is next year's error. It shrinks again in each later year.": error * r,
            "You started from the error as a share of the truth. Start from the log of the ratio.":
                (estimate / truth - 1) * r**years,
            "That is the share of the error that is left. Multiply by the error itself.": r**years,
            f"The sign is wrong. An estimate that is too {'high' if error > 0 else 'low'} has a "
            f"{'positive' if error > 0 else 'negative'} error.": -error * r**years,
        },
        nudge="Find this year's log error. What share of an error is left after one year? After two?",
        worked=f"""
            This year's error is ln({estimate} / {truth}) = {error:.3f}. After {years} years the share
            ${r}^{years}$ = {r**years:.3f} is left. A short cut with fresh errors would expect none, but we
            expect **{error * r**years:.4f}**.""",
    )


@kind("How honest is this risk?", section="The errors of a real assessment")
def honest_risk(draw):
    low, high = "It is likely to be too low", "It is likely to be too high"
    fair = "It is rough, but not biased"
    right, flaw, why = draw.one_of([
        (low, "every future has the same size for a cohort that was only guessed",
         "A guess that is treated as a fact leaves out the futures in which that cohort is weak."),
        (low, "the assessment's errors are drawn afresh each year, though the real ones persist",
         "Fresh errors soon make good an excess catch. Real ones take too much for years on end."),
        (low, "each quota is set on data up to its own year, though real quotas use data a year older",
         "A lag adds a cohort that must be guessed, and gives every error a year to grow."),
        (low, "the futures in which the stock crashed and the assessment failed were dropped",
         "The futures that were dropped are the bad ones, so the rest flatter the rule."),
        (high, "its surveys are three times as noisy as the real ones",
         "Noisier surveys give more quotas that are far too large than the real ones would."),
        (high, "its recruits scatter twice as widely as the real ones",
         "Wider scatter gives more very poor cohorts than the real stock has."),
        (fair, "it ran only 100 futures, where a full study runs a thousand",
         "Few futures give a large Monte Carlo error, which may go either way."),
        (fair, "it ran only 100 futures, the same ones that were used for a rival rule",
         "Shared luck makes the comparison fair. Few futures give an error that may go either way."),
    ])
    replies = {
        low: "That needs a test that is kinder than the real world. Does this flaw take away bad futures?",
        high: "That needs a test that is harsher than the real world. Does this flaw add bad futures?",
        fair: "That would be so if more futures cured the flaw. Here they would all share it.",
    }
    return draw.choice(
        asks=f"""
            A test of a rule finds a chance of {draw.number(4, 9)}% that the stock is under its limit in a
            given lean year. The test is true to life, except that {flaw}. What do you make of that risk?""",
        right=right,
        wrong={option: reply for option, reply in replies.items() if option != right},
        nudge="Does the test have fewer bad futures than real life, or more, or just the same share?",
        worked=f"{why} **{right}.**",
    )


@kind("A survey that drifts", section="When the data mislead")
def truth_under_drift(draw):
    drift, years, believed = draw.number(2, 5, 0.5), draw.number(8, 20), draw.number(50, 300, 10)
    gain = (1 + drift / 100) ** years
    return draw.numerical(
        asks=f"""
            Managers estimate a stock as its survey index over a fixed catchability, which was right at
            first. For {years} years their rule has held the estimate at {believed} thousand tonnes. But
            unknown to them, the survey's catchability has risen each year by {drift:g}% on the year before.
            What is the true stock now, in thousand tonnes?""",
        right=believed / gain,
        unit="thousand tonnes",
        mistakes={
            "That is the estimate, which the rule holds level. It is the truth that gives way.": believed,
            "Better gear finds the same index in fewer fish. Divide by the gain.": believed * gain,
            "You added up the yearly gains. Each builds on the last, so use a power.":
                believed / (1 + years * drift / 100),
            "That allows for one year's drift. It has gone on in every year.": believed / (1 + drift / 100),
        },
        nudge="The index is $q$ times the stock. If it stays level while $q$ grows, what must the stock do?",
        worked=f"""
            Catchability has grown by the factor ${1 + drift / 100:g}^{{{years}}}$ = {gain:.3f}. The index has
            stayed level, so the stock is {believed} / {gain:.3f} =
            **{believed / gain:.1f} thousand tonnes**.""",
    )


@kind("What a retrospective sees", section="Warnings, and blind spots")
def retrospective_alarm(draw):
    high, low, sound, alarm = (
        "Rho is near zero, and the estimate is too high",
        "Rho is near zero, and the estimate is too low",
        "Rho is near zero, and the estimate is sound",
        "Rho is far from zero, and so gives a warning",
    )
    right, trouble, why = draw.one_of([
        (high, "the assessment has always used an $M$ of 0.3, while at sea it is 0.2",
         "A wrong M is the same in every peel. Too high an M needs extra fish to die of it."),
        (low, "the assessment has always used an $M$ of 0.1, while at sea it is 0.2",
         "A wrong M is the same in every peel. Too low an M leaves out fish that died unseen."),
        (high, "the surveys' gear has slowly got better for six years, unnoticed",
         "A slow drift hardly moves rho, and better gear is read as more fish."),
        (alarm, "six years ago the fleet suddenly began to hide much of its catch",
         "The years before and after a sudden change disagree, so each new year revises the estimates."),
        (sound, "the quotas have been cut for six years, and the fleet has obeyed them",
         "The fishing changed, but the data report that truly, so nothing misleads the assessment."),
    ])
    replies = {
        high: "That needs a fault that every peel shares, and that makes the assessment find extra fish.",
        low: "That needs a fault that every peel shares, and that makes the assessment miss fish.",
        sound: "That needs data and assumptions that are true to the sea. Are they?",
        alarm: "Rho measures revisions. Is there a sudden fault here that sets new years against old?",
    }
    return draw.choice(
        asks=f"""
            In a closed loop, {trouble}. The data and the assessment are otherwise sound. You find Mohn's rho
            for the spawning stock, and set the last estimate beside the truth. What do you expect?""",
        right=right,
        wrong={option: reply for option, reply in replies.items() if option != right},
        nudge="A retrospective compares an assessment with itself. Would the peels disagree?",
        worked=f"{why} **{right}.**",
    )
