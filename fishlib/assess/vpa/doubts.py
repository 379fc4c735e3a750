"""Signs that an assessment is wrong, though every equation in it holds. Each says what to try."""

import numpy as np

from ..._checks import inputs
from ..._checks.notes import Doubt
from ...equations import Array
from ...stock import Stock
from .sweep import Assumptions


def runaway(stock: Stock, catch: Array, f: Array, m: Array) -> list[Doubt]:
    """Does F fade to nothing as the sweep goes back, though the catches do not?

    Too low an F on the oldest age makes its cohort too large, and so that cohort's earlier F too
    low. Where those are averaged for the next oldest age, the error feeds on itself.
    """
    ages = inputs.within(stock.ages, stock.fbar_ages)
    fbar, caught = f[:, ages].mean(axis=1), catch[:, ages].sum(axis=1)
    faded = (fbar < m[:, ages].mean(axis=1) / 20) & (fbar < fbar[-1] / 10)
    faded &= caught > caught[-5:].mean() / 3
    if not faded.any():
        return []
    y = np.flatnonzero(faded)[fbar[faded].argmin()]
    return [
        Doubt(
            "runaway",
            f"Going back, mean F fades to {fbar[y]:.2g} in {stock.years[y]} though the catch is not "
            "small, so the early stock is probably far too large. Check whether the last age is a "
            "plus group, and try giving the F of the oldest age as f_oldest.",
        )
    ]


def percentages(assumed: Assumptions) -> list[Doubt]:
    """Was an F given that can only be a percentage?"""
    return [
        Doubt(
            "percentage",
            f"{name} reaches {f.max():g}. F is a rate, usually under 2, not a percentage.",
        )
        for name, f in (("f_last", assumed.f_last), ("f_oldest", assumed.f_oldest))
        if f is not None and f.max(initial=0) > 10
    ]


def unlike_last_year(stock: Stock, catch: Array, years: int | None) -> list[Doubt]:
    """`mean_years` assumes that fishing has not changed. Do the catches say that it has?"""
    if not years:
        return []
    caught = catch[:, inputs.within(stock.ages, stock.fbar_ages)].sum(axis=1)
    before = caught[-1 - years : -1].mean()
    if before / 2.5 <= caught[-1] <= before * 2.5 or not before:
        return []
    return [
        Doubt(
            "last catch",
            f"The catch of {stock.years[-1]} is {caught[-1] / before:.2g} times the mean of the "
            f"{years} years before, so its F may well differ from theirs too. Give f_last from what "
            "you know of the fishery, or tune to a survey with fl.adapt.",
        )
    ]
