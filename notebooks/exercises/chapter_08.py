"""Chapter 08: plus groups."""

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.exercise import Exercise

exercise = {}


def back(survivors, catch):
    return survivors * np.exp(0.2) + catch * np.exp(0.1)


exercise[1] = Exercise(
    right=back(150, 100),
    lesson="It gave a quarter of the catch, so it left a quarter of the survivors.",
    mistakes={
        "Not all of next year's plus group came from this year's. Share it by the catches.": back(600, 100),
        "That is the last true age. The plus group has the smaller share.": back(450, 300),
        "Those are its survivors. Now take Pope's step back.": 150,
        "Share the survivors in proportion to the catches, not equally.": back(300, 100),
    },
    nudge="First find the plus group's own survivors, from its share of the two catches.",
    worked=f"""
        Its survivors are 600 x 100 / 400 = 150, and Pope's step gives {back(150, 100):.1f}.

        ```python
        n_plus = 150 * np.exp(0.2) + 100 * np.exp(0.1)
        ```""",
)

exercise[2] = Exercise(
    right=800,
    lesson=f"The whole group is about three times that: {800 / (1 - np.exp(-0.4)):,.0f} thousand.",
    mistakes={
        "That is the whole group. Only as many enter as die.": 800 / (1 - np.exp(-0.4)),
        "F / Z is upside down: more die than are caught.": 500 * 0.25 / 0.4,
        "Those are the natural deaths. Add the catch.": 300,
    },
    nudge="How many die in it each year, of all causes?",
    worked="""
        The catch is F / Z = 0.625 of the deaths, so 800 thousand die, and as many enter.

        ```python
        n_entering = 500 * 0.4 / 0.25
        ```""",
)

catches = pd.Series([900.0, 300, 80, 20], [6, 7, 8, 9])
exercise[3] = Exercise(
    trial=lambda function: function(catches, pd.Series([2.0, 3, 5, 9], catches.index), 7),
    right=lambda c, w, age: (c * w).loc[age:].sum() / c.loc[age:].sum(),
    lesson="With this weight, the pooled catch still weighs what was landed.",
    mistakes={
        "That plain mean counts a rare age as much as a common one.": lambda c, w, age: w.loc[age:].mean(),
        "That is the total weight. Divide by the number of fish.": lambda c, w, age: (c * w).loc[age:].sum(),
        "The plus group includes `age` itself.":
            lambda c, w, age: (c * w).loc[age + 1 :].sum() / c.loc[age + 1 :].sum(),
        "You used all the ages.": lambda c, w, age: (c * w).sum() / c.sum(),
    },
    nudge="The total weight of those fish, over their total number. `.loc[age:]` picks them.",
    worked="""
        ```python
        def plus_weight(catches, weights, age):
            return (catches * weights).loc[age:].sum() / catches.loc[age:].sum()
        ```""",
)

haddock = fl.load("icelandic_haddock")
ssb = fl.vpa(haddock, mean_years=3, plus_rule="linked").ssb[2014]
exercise[4] = Exercise(
    right=ssb,
    tolerance=0.001,
    lesson=f"ICES has {haddock.published['summary'].ssb[2014]:,.0f} t. Here too, F had been cut.",
    mistakes={
        'That is rule 1. Add plus_rule="linked".': fl.vpa(haddock, mean_years=3).ssb[2014],
        "That is Pope's approximation. Use fl.vpa.":
            fl.cohort_analysis(haddock, mean_years=3, plus_rule="linked").ssb[2014],
    },
    nudge="`fl.vpa` takes `mean_years` in place of `f_last`.",
    worked=f"""
        It is {ssb:,.0f} t.

        ```python
        haddock_ssb = fl.vpa(fl.load("icelandic_haddock"), mean_years=3, plus_rule="linked").ssb.loc[2014]
        ```""",
)

exercise[5] = Exercise(
    nudge="What does the limit stand for? What would it be under rule 1?",
    worked="""
        The limit is not a fact of nature. It stands for "the stock as it was in 2000", measured by rule 2.
        Rule 1 makes that same stock much larger. The new assessment must work out its own limit, as its own
        estimate for 2000, and against that the stock of 2001 is no safer than it was before.""",
    key_points=(
        "The limit stands for the stock of 2000, as measured by rule 2.",
        "Rule 1 makes the same stock larger, so its figures cannot be held against that limit.",
        "The new assessment must use its own estimate for 2000 as the limit.",
    ),
)
