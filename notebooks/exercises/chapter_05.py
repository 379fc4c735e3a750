"""Chapter 05: the medium and long term."""

import numpy as np

import fishlib as fl
from fishlib.course.exercise import Exercise
from fishlib.equations import share_caught

cod = fl.load("icelandic_cod")
f_2020 = cod.published["prediction_input_2021"].fishing_mortality_2020
run = fl.vpa(cod, f_2020, oldest_from=(10, 13))
today = fl.carry_forward(run, 150_000)
exercise = {}

share, alive = share_caught(0.5, 0.2), np.exp(-0.7)
exercise[1] = Exercise(
    right=share * (1 + 3 * alive),
    tolerance=0.006,
    lesson="Each age gives the chance of getting there, times the share caught, times the weight.",
    mistakes={
        "Only the survivors of the first year can be caught in the second.": share * 4,
        "That is the chance of being caught at all. Weigh each year's catch.": share * (1 + alive),
        "Survival to the second year is exp(-Z): fishing kills too.": share * (1 + 3 * np.exp(-0.2)),
        "You counted all deaths. Only F / Z of them are catch.": (1 - alive) * (1 + 3 * alive),
    },
    nudge="Start with one fish. How much of it is caught in the first year, and how much is left?",
    worked=f"""
        Each year the share {share:.3f} is caught. The first year gives {share:.3f} × 1 kg. The share
        {alive:.3f} survives, and gives {alive:.3f} × {share:.3f} × 3 kg. In all,
        {share * (1 + 3 * alive):.3f} kg.

        ```python
        share = 0.5 / 0.7 * (1 - np.exp(-0.7))
        kg_per_recruit = share * 1 + np.exp(-0.7) * share * 3
        ```""",
)

exercise[2] = Exercise(
    right=96_000,
    lesson="Spawners first, then recruits, then yield.",
    mistakes={
        "That is the spawning stock. Turn it into recruits, and those into yield.": 200_000,
        "Those are the recruits, in thousands. Each gives 1.2 kg.": 80_000,
        "You multiplied the spawning stock by 1.2. It is the recruits that give 1.2 kg each.": 240_000,
        "You left out the - 1 in S = K (alpha phi - 1).": 120_000,
    },
    nudge=r"Use $S = K(\alpha\phi - 1)$, and then $R = S / \phi$.",
    worked="""
        S = 50,000 × (2 × 2.5 - 1) = 200,000 t. That takes 200,000 / 2.5 = 80,000 thousand
        recruits, which yield 96,000 t.

        ```python
        steady_yield = 50_000 * (2 * 2.5 - 1) / 2.5 * 1.2
        ```""",
)

f_40 = fl.reference_points(today, 0.4).f["f40"]
exercise[3] = Exercise(
    right=f_40,
    tolerance=0.06,
    lesson="Keeping more spawners takes a lower F.",
    mistakes={
        "That is F30%. Change the share to 0.4.": fl.reference_points(today).f["f30"],
        "That F takes away 40% and leaves 60%. We want 40% left.":
            fl.reference_points(today, 0.6).f["f60"],
    },
    nudge="Make the table again: `each = fl.per_recruit(today, np.linspace(0, 1.2, 121))`. Compare "
    "`each.ssb` with 0.4 times its value at F = 0. Then `.idxmax()` finds the first True.",
    worked=f"""
        It is {f_40:.3f}, which `fl.reference_points(today, ssb_share=0.4)` gives as `f40`. Our
        grid finds the next step of 0.01 above it.

        ```python
        each = fl.per_recruit(today, np.linspace(0, 1.2, 121))
        few_left = each.ssb < 0.4 * each.ssb.loc[0]
        f_40 = few_left.idxmax()
        ```""",
)

published = fl.load("icelandic_haddock").published["summary"]


def bend(lag):
    return fl.fit_recruitment(published.ssb, published.recruits, "ricker", lag).k


exercise[4] = Exercise(
    right=bend(2),
    lesson="Look at sigma too: it is twice the cod's. Haddock are known for rare, huge cohorts.",
    mistakes={
        "You used the cod's lag of 3. At what age does the haddock's table start?": bend(3),
        "Those are the spawners of the recruits' own year. They were spawned earlier.": bend(0),
        "A lag of 1 suits fish that recruit at age 1. Where does this table start?": bend(1),
    },
    nudge='Run `fl.load("icelandic_haddock")` in a cell of its own, and read off its youngest age. '
    "That is the lag. Then call `fl.fit_recruitment` as the chapter did for the North Sea cod, but "
    'with `"ricker"`. The fitted curve has `.k`.',
    worked=f"""
        Haddock recruit at age 2, and K is {bend(2):,.0f} t.

        ```python
        summary = fl.load("icelandic_haddock").published["summary"]
        haddock_curve = fl.fit_recruitment(summary.ssb, summary.recruits, "ricker", lag=2)
        haddock_k = haddock_curve.k
        ```""",
)


def steady(recruitment):
    return fl.equilibrium(fl.carry_forward(run, recruitment), 0.3).yields.iloc[0]


poorer = steady(fl.fit_recruitment(run.ssb, run.recruits.loc[1988:], "constant", 3))
hopeful = steady(fl.fit_recruitment(run.ssb, run.recruits, "beverton_holt", 3))
exercise[5] = Exercise(
    right=poorer,
    lesson="The choice of years matters as much as the choice of curve.",
    mistakes={
        "You fitted all the years. Give the fit run.recruits.loc[1988:] as its recruits.":
            steady(fl.fit_recruitment(run.ssb, run.recruits, "constant", 3)),
        "You cut the spawning stock at 1988 too, which loses the recruits of 1988-90. Cut only "
        "the recruits.": steady(fl.fit_recruitment(run.ssb.loc[1988:], run.recruits, "constant", 3)),
        "That uses the mean of the recruits. Use fl.fit_recruitment, which averages their "
        "logarithms.":
            steady(run.recruits.loc[1988:].mean()),
    },
    nudge="Take three steps, and name each result. Give `fl.fit_recruitment` all of `run.ssb`, but "
    "only `run.recruits.loc[1988:]`. Give `run` and that fit to `fl.carry_forward`. Give its result "
    "and `[0.3]` to `fl.equilibrium`, and pick the yield with `.yields.loc[0.3]`.",
    worked=f"""
        It is {poorer:,.0f} t, against {hopeful:,.0f} t with the curve from all the years.

        ```python
        recent = fl.fit_recruitment(run.ssb, run.recruits.loc[1988:], "constant", lag=3)
        poorer = fl.carry_forward(run, recent)
        poorer_yield = fl.equilibrium(poorer, [0.3]).yields.loc[0.3]
        ```""",
)

exercise[6] = Exercise(
    nudge="In the last picture, think of the quota as a level line that touches the top of the "
    "equilibrium curve. What happens after one poor cohort moves the stock to the left?",
    worked="""
        MSY can be taken for ever only from a stock that stays at just the right size. After a few
        poor cohorts the stock lies to the left of the peak, where the curve is under the quota.
        It then shrinks, the same tonnes take a higher F, and it shrinks faster. Nothing pulls it
        back. Fishing at Fmsy is different, because the catch falls when the stock does. Today's stock is
        already left of the peak, so this quota would fail even with ordinary recruitment. Besides,
        MSY is an estimate, and exercise 5 shows how far off it may be.""",
    key_points=(
        "MSY can be taken for ever only from a stock that is large enough, and poor cohorts will make it "
        "smaller.",
        "Left of the peak the quota is above the curve, so the stock shrinks, F rises, and nothing pulls "
        "it back.",
        "Fishing at Fmsy is safer, because the catch falls when the stock does.",
        "MSY is itself only an estimate, and may be too high.",
    ),
)
