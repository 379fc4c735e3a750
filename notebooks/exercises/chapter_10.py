"""Chapter 10: from VPA to statistical models."""

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.exercise import Exercise

exercise = {}

exercise[1] = Exercise(
    right=np.log(20) / 4 - 0.2,
    tolerance=0.005,
    lesson="Two points make a catch curve, but leave nothing over to check it with.",
    mistakes={
        "That is Z. Take M away.": np.log(20) / 4,
        "From age 4 to age 8 is four years, not five.": np.log(20) / 5 - 0.2,
        "That is the mortality of all four years. Divide before you take M away.": np.log(20) - 0.2,
    },
    nudge="The log of the ratio of the catches is Z times the years between them.",
    worked=f"""
        Z = ln(20) / 4 = {np.log(20) / 4:.3f}.

        ```python
        steady_f = np.log(8000 / 400) / 4 - 0.2
        ```""",
)

exercise[2] = Exercise(
    right=360,
    lesson="Had the second sweep taken 100, the answer would be 720. Weak depletion tells you little.",
    mistakes={
        "Those are only the fish that were caught. Some are left.": 200,
        "That is the number before the second sweep.": 240,
        "Before the second sweep, only the first 120 had been caught.": 600,
    },
    nudge="Taking 120 fish lowered the catch by 40. How many would lower it to nothing?",
    worked="""
        The slope is q = 40 / 120, a third. The first sweep took a third of the stock.

        ```python
        trout = 120 / (40 / 120)
        ```""",
)

exercise[3] = Exercise(
    right=256,
    tolerance=1e-6,
    lesson="Each new year adds 16 data and only 2 unknowns.",
    mistakes={
        "The survey brings unknowns too: a catchability for each of its ages.": 262,
        "You left out the survey.": 142,
        "Selection is fixed at one age, so it has 9 unknowns.": 255,
        "You left out the sizes of the cohorts.": 285,
    },
    nudge="The unknowns are the levels, the selections, the cohorts and the catchabilities.",
    worked="""
        ```python
        spare = (200 + 120) - (20 + 9 + 29 + 6)
        ```""",
)


def slope(c, log=np.log):
    return np.polyfit(c.index, log(c), 1)[0]


exercise[4] = Exercise(
    trial=lambda function: function(pd.Series([50.0, 400, 900, 380, 210, 60, 35], range(1, 8)), 3),
    right=lambda c, age: -slope(c.loc[age:]),
    lesson="Try it on each cohort of `whole`, to see the trend in Z with no VPA at all.",
    mistakes={
        "That is the slope. Z has the opposite sign.": lambda c, age: slope(c.loc[age:]),
        "You used all the ages. The young are not yet fully caught.": lambda c, age: -slope(c),
        "You cut by position. Use .loc to cut by age.": lambda c, age: -slope(c.iloc[age:]),
        "Use the natural logarithm.": lambda c, age: -slope(c.loc[age:], np.log10),
    },
    nudge="Cut with `.loc[first_age:]`, and give `np.polyfit` the ages and the log catches.",
    worked="""
        ```python
        def catch_curve_z(catches, first_age):
            old = catches.loc[first_age:]
            return -np.polyfit(old.index, np.log(old), 1)[0]
        ```""",
)

whole = fl.load("north_sea_cod").with_plus_group(7)
usual, longer = fl.catch_at_age(whole.between(1998, 2015)), fl.catch_at_age(whole)
ratio = longer.fbar[2015] / usual.fbar[2015]
exercise[5] = Exercise(
    right=ratio,
    tolerance=0.005,
    lesson="That choice is ours, and its effect is in neither run's standard errors.",
    mistakes={
        "That is upside down. Divide the new F by the old.": 1 / ratio,
        "That is the new F itself. Divide it by the old.": longer.fbar[2015],
    },
    nudge="Call `fl.catch_at_age` as before, but on all the years.",
    worked=f"""
        Mean F goes from {usual.fbar[2015]:.3f} to {longer.fbar[2015]:.3f}.

        ```python
        f_ratio = fl.catch_at_age(whole.with_plus_group(7)).fbar.loc[2015] / model.fbar.loc[2015]
        ```""",
)

exercise[6] = Exercise(
    nudge="The model's one selection will be a compromise. Which ages did the new mesh spare?",
    worked="""
        At the youngest ages the residuals would have one sign before the change and the other after it,
        and the recent recruitment would come out too low, since small catches are read as few fish. You
        could fit only the years since the change, give each period its own selection, or use a tuned VPA,
        which assumes nothing about selection.""",
    key_points=(
        "At the youngest ages, the residuals have one sign before the change and the other after it.",
        "Recent recruitment comes out too low, since small catches are read as few fish.",
        "One remedy is enough: fit only the later years, give each period its own selection, or use a "
        "tuned VPA.",
    ),
)
