"""Chapter 18: testing the whole procedure."""

from functools import cache
from types import SimpleNamespace

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.exercise import Exercise
from fishlib.course.when_needed import WhenNeeded

exercise = {}

exercise[1] = Exercise(
    right=80 * np.exp(-0.8 * 0.7),
    tolerance=0.01,
    lesson="The operating model makes every cell of every survey in this way, and then adds noise.",
    mistakes={
        "That is the index on 1 January. Many of the fish die before the autumn.": 80,
        "That is the index at the end of the year. Multiply Z by t.": 80 * np.exp(-0.7),
        "The fish die of natural causes too: use Z = F + M.": 80 * np.exp(-0.8 * 0.5),
        "The fleet takes fish too: use Z = F + M.": 80 * np.exp(-0.8 * 0.2),
        "That is the number alive in the autumn. Multiply it by q.": 40_000 * np.exp(-0.8 * 0.7),
    },
    nudge="First find how many are alive at t = 0.8. The survey sees the share q of those.",
    worked="""
        Z is 0.7, so exp(-0.8 × 0.7) = 0.571 of the fish are alive, and the index is
        0.002 × 40,000 × 0.571 = 45.7.

        ```python
        autumn_index = 0.002 * 40_000 * np.exp(-0.8 * (0.5 + 0.2))
        ```""",
)

exercise[2] = Exercise(
    right=1 / 1.04**12,
    tolerance=0.009,
    lesson="A drift too small to see in any one year has hidden the loss of over a third of the fish.",
    mistakes={
        "That is the rise in q. If q N stays level, N must fall: divide by it.": 1.04**12,
        "The drift compounds, like interest: use 1.04 to the power of 12.": 1 / 1.48,
        "That takes 4% off 12 times. Find q after 12 years, and divide by it.": 0.52,
        "Close, but undoing a rise of 4% means dividing by 1.04, not taking 4% off.": 0.96**12,
        "That is the share that was lost. Give the share that is left.": 1 - 1 / 1.04**12,
        "That is the percentage. Give it as a share from 0 to 1.": 100 / 1.04**12,
    },
    nudge="The index is q times N. By what factor has q grown?",
    worked="""
        q has grown by the factor 1.04¹² = 1.60. The index is level, so N is 1 / 1.60 = 0.625 of
        what it was.

        ```python
        share_left = 1 / 1.04**12
        ```""",
)

exercise[3] = Exercise(
    right=0.3 * 0.7**3,
    tolerance=0.03,
    lesson="Three quotas later, the estimate is still a tenth too high. In the short cut it is 0.",
    mistakes={
        "That is next year's error. Go on for two more years.": 0.3 * 0.7,
        "That is after two years. Go on for one more.": 0.3 * 0.7**2,
        "That is the share of the error that is left. Multiply it by the error.": 0.7**3,
    },
    nudge="Each year keeps the share r of the error of the year before.",
    worked="""
        0.7³ = 0.343 of the error is left, and 0.343 × 0.30 = 0.103.

        ```python
        error_left = 0.30 * 0.7**3
        ```""",
)


def shares(function):
    """On made-up tables of 5 years and 8 futures, with two limits."""
    true, estimated = np.random.default_rng(1).uniform(20_000, 80_000, (2, 5, 8))
    futures = SimpleNamespace(ssb=pd.DataFrame(true), estimated_ssb=pd.DataFrame(estimated))
    return [function(futures, 45_000), function(futures, 60_000)]


def comforted(futures, limit):
    return ((futures.ssb < limit) & (futures.estimated_ssb >= limit)).to_numpy()


exercise[4] = Exercise(
    trial=shares,
    right=lambda futures, limit: comforted(futures, limit).mean(),
    lesson="In those years the rule does not cut F, just when it should.",
    mistakes={
        "That counts every year under the limit. Keep those whose estimate is not under it.":
            lambda futures, limit: (futures.ssb < limit).to_numpy().mean(),
        "Those are the false alarms. It is the truth that should be under the limit.":
            lambda futures, limit:
                ((futures.ssb >= limit) & (futures.estimated_ssb < limit)).to_numpy().mean(),
        "That is the number of years. Give their share.":
            lambda futures, limit: comforted(futures, limit).sum(),
        "That is the share of futures with any such year. Give the share of all years.":
            lambda futures, limit: comforted(futures, limit).any(axis=0).mean(),
    },
    nudge="Make two tables of True and False, and join them with `&`. Then `.to_numpy().mean()` "
    "gives the share that is True.",
    worked="""
        `&` is True where both tables are, and the mean of True and False is the share of True.

        ```python
        def false_comfort(futures, limit):
            truly_under = futures.ssb < limit
            looks_fine = futures.estimated_ssb >= limit
            return (truly_under & looks_fine).to_numpy().mean()
        ```""",
)


@cache
def disease():
    run = fl.xsa(fl.load("icelandic_haddock"))
    curve = fl.fit_recruitment(run.ssb, run.recruits, "hockey_stick")
    cautious = fl.rules.SlidingF(0.25, trigger=90_000)
    world = dict(years=12, replicates=100, seed=1)
    diseased = fl.closed_loop(run, curve, cautious, true_m=0.35, **world)
    risks = diseased.measures(45_000)["value"]
    return Exercise(
        right=risks["worst_year_risk"],
        tolerance=0.01,
        lesson="No rule is safe in every world. A less productive stock needs new reference points.",
        mistakes={
            "That is the risk of ever being under the limit. Take worst_year_risk.": risks["risk"],
            "That is the percentage. Give it as a share from 0 to 1.": 100 * risks["worst_year_risk"],
        },
        nudge="`assumed_m` changes what the assessment is told. You want the one that changes the sea.",
        worked=f"""
            It is {risks["worst_year_risk"]:.2f}, so even the cautious rule fails here.

            ```python
            cautious = rules["F = 0.25, trigger 90 kt"]
            diseased = fl.closed_loop(run, curve, cautious, true_m=0.35, **world)
            risk_with_disease = diseased.measures(limit)["value"]["worst_year_risk"]
            ```""",
    )


exercise[5] = WhenNeeded(disease)

exercise[6] = Exercise(
    nudge="What does a retrospective compare the assessment with? What did the short cut leave out?",
    worked="""
        A retrospective compares the assessment with itself. An error that all the peels share,
        such as a wrong M, leaves rho as it was, and a slow drift moves it by less than it varies
        by chance. So a small rho does not show that the level is right. And the short cut had
        fresh errors with no bias and no lag, so its highest safe F is too high even for honest
        data. Test the rule in a closed loop, with the troubles that cannot be ruled out, and
        choose an F that survives them.""",
    key_points=(
        "A retrospective compares the assessment with itself, so it misses a wrong M or a slow drift.",
        "The short cut leaves out persistent errors, bias and the lag, so its safe F is too high.",
        "Test the rule in a closed loop, and choose an F that survives the plausible troubles.",
    ),
)
