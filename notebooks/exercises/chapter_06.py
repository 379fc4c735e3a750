"""Chapter 06: harvest control rules."""

from types import SimpleNamespace

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.compare import is_blank
from fishlib.course.exercise import Exercise

cod = fl.load("icelandic_cod")
f_1993 = fl.vpa(cod, 0.4, oldest_from=(10, 13)).f.loc[1993]
run = fl.vpa(cod.between(1955, 1993), f_1993, oldest_from=(10, 13))
start = fl.carry_forward(run, fl.fit_recruitment(run.ssb, run.recruits, "beverton_holt", 3))
world = dict(
    years=30, replicates=1000, seed=1, start_cv=0.15, assessment_cv=0.15, cpue_cv=0.2,
    implementation_cv=0.05, overshoot=0.1, autocorrelation=0.3,
)
exercise = {}

exercise[1] = Exercise(
    right=0.33 * 0.6,
    tolerance=0.015,
    lesson="A lower F on a smaller stock: the catch falls twice over.",
    mistakes={
        "That is the F above the trigger. Under it, F is lowered in proportion.": 0.33,
        "That is the share of the trigger. Multiply the target F by it.": 0.6,
        "The ratio is upside down: a small stock gets a lower F.": 0.33 / 0.6,
    },
    nudge="What share of the trigger is the spawning stock?",
    worked="""
        The stock is at 0.6 of the trigger, so F is 0.6 × 0.33 = 0.198.

        ```python
        aimed_f = 0.33 * 132_000 / 220_000
        ```""",
)

exercise[2] = Exercise(
    right=152_500,
    lesson="The stabiliser closes half of the gap each year.",
    mistakes={
        "That is this year's quota. Apply the rule once more.": 185_000,
        "That is a fifth of the biomass. The stabiliser has not let the quota get there.": 120_000,
    },
    nudge="Work out this year's quota first. It is next year's `last_quota`.",
    worked="""
        A fifth of the biomass is 120,000 t. This year's quota is half-way there, at 185,000 t, and
        next year's half-way again, at 152,500 t.

        ```python
        second_quota = (120_000 + (120_000 + 250_000) / 2) / 2
        ```""",
)


def quotas(rule):
    """For a small, a middling and a large stock, after a quota of 200,000 t."""
    sizes = (400_000, 880_000, 2_000_000)
    decisions = [
        rule(SimpleNamespace(last_quota=2e5, ssb=b / 3, biomass_from=lambda age, b=b: b * 4 / age))
        for b in sizes
    ]
    if any(isinstance(decision, int | float | fl.Effort) for decision in decisions):
        raise TypeError("a rule must return fl.Quota(tonnes) here, not a bare number or an Effort.")
    tonnes = [getattr(decision, "tonnes", decision) for decision in decisions]
    tried = [f"a biomass of {size:,} t, after a quota of 200,000 t" for size in sizes]
    return tonnes if is_blank(tonnes) else pd.Series(tonnes, index=tried)  # the check quotes the label


def bounded(low, high, base=lambda seen: seen.biomass_from(4)):
    return lambda s: fl.Quota(np.clip(0.25 * base(s), low * s.last_quota, high * s.last_quota))


exercise[3] = Exercise(
    trial=quotas,
    right=bounded(0.8, 1.2),
    lesson="To see what the limit on cuts does to the risk, run this in a new cell: "
    'fl.compare_rules(start, {"limited": limited}, limit=50_000, **world).risk',
    mistakes={
        "The quota can still fall by more than 20%. Keep it at 0.8 * seen.last_quota or more.":
            bounded(0, 1.2),
        "The quota can still rise by more than 20%. Keep it at 1.2 * seen.last_quota or less.":
            bounded(0.8, 99),
        "The quota is not held within 20% of last year's. Use np.clip, as floor_and_ceiling does.":
            bounded(0, 99),
        "You took a quarter of the spawning stock. Use seen.biomass_from(4).":
            bounded(0.8, 1.2, lambda seen: seen.ssb),
    },
    nudge="Work out the quota that you want. Then keep it between 0.8 and 1.2 times "
    "`seen.last_quota`, with `np.clip` or with two `if`s. Return it inside `fl.Quota( )`.",
    worked="""
        `np.clip` applies both limits at once.

        ```python
        def limited(seen):
            wanted = 0.25 * seen.biomass_from(4)
            lowest = 0.8 * seen.last_quota
            highest = 1.2 * seen.last_quota
            return fl.Quota(np.clip(wanted, lowest, highest))
        ```""",
)

ssb = fl.simulate(start, fl.rules.Steps(500_000, 800_000), **world).ssb
ever = (ssb < 75_000).any().mean()
exercise[4] = Exercise(
    right=ever,
    tolerance=0.004,
    lesson="Futures fall under at different times, so this is more than the risk in any one year.",
    mistakes={
        "That is the share of all years in all futures. Use .any() first, to ask of each future "
        "whether it was ever under.":
            (ssb < 75_000).mean(axis=None),
        "That is the share of years in which some future is under. Use .any() with nothing in its "
        "brackets.":
            (ssb < 75_000).any(axis=1).mean(),
        "That is the risk in the worst single year. Use .any() to find each future that is ever "
        "under.":
            (ssb < 75_000).mean(axis=1).max(),
        "That is the percentage. Give it as a share from 0 to 1.": 100 * ever,
    },
    nudge="Begin with `tested = fl.simulate(start, fl.rules.Steps(500_000, 800_000), **world)` and "
    "`under = tested.ssb < 75_000`. Then use `.any()` on that, and `.mean()` on what it gives.",
    worked=f"""
        It is {ever:.3f}. The limit that you choose matters as much as the rule.

        ```python
        tested = fl.simulate(start, fl.rules.Steps(500_000, 800_000), **world)
        under = tested.ssb < 75_000
        ever = under.any()  # True or False for each future
        ever_under = ever.mean()
        ```""",
)

constants = {tonnes: fl.rules.ConstantCatch(tonnes) for tonnes in range(150_000, 250_001, 10_000)}
risk = fl.compare_rules(start, constants, limit=50_000, **world).risk
largest = risk[risk <= 0.05].index.max()
exercise[5] = Exercise(
    right=largest,
    lesson="A catch that never reacts has to be low enough for the worst years, in all years.",
    mistakes={
        "That is the first catch whose risk is over 5%. Take the one before.": largest + 10_000,
        "Give it in tonnes, not in thousands of tonnes.": largest / 1000,
        "That looks like thousands of tonnes, and one step too few. Work in tonnes, as in "
        "ConstantCatch(150_000), and take the last catch whose risk is at most 5%.":
            (largest - 10_000) / 1000,
        "Did every risk come out as 0? ConstantCatch(250) is only 250 t. Work in tonnes, as in "
        "ConstantCatch(250_000).": 250,
    },
    nudge="`range(150_000, 260_000, 10_000)` counts in steps of 10,000. Start from "
    "`constants = {}`, and in a loop put `fl.rules.ConstantCatch(tonnes)` under the label `tonnes`. "
    "Then look at `fl.compare_rules(start, constants, limit=50_000, **world).risk`.",
    worked=f"""
        It is {largest:,} t, with a risk of {risk[largest]:.3f}. Even with the overshoot, that is
        far less than the ICES rule yields.

        ```python
        constants = {{}}
        for tonnes in range(150_000, 260_000, 10_000):  # in steps of 10,000
            constants[tonnes] = fl.rules.ConstantCatch(tonnes)
        risk = fl.compare_rules(start, constants, limit=50_000, **world).risk
        safe = risk.loc[risk <= 0.05]
        largest_constant = safe.index.max()
        ```""",
)

exercise[6] = Exercise(
    nudge="In our test, `seen.cpue` is in proportion to the true stock, apart from a random error. "
    "Is that still so with the sonar?",
    worked="""
        The rule sees a healthy index, so it holds or raises the quota while the stock falls. It
        becomes a constant catch or worse. Our test would not show this, because its index is
        proportional to the stock, apart from noise that averages out. A simulation can only find
        the dangers that were put into it. That is the case for research surveys, which fish in
        the same way every year.""",
    key_points=(
        "The index stays high, so the rule holds or raises the quota while the stock falls.",
        "Our test would not show it, because its index is proportional to the true stock.",
        "A simulation finds only the dangers that were put into it.",
    ),
)
