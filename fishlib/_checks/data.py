"""Faults in a stock's data that would make any assessment of it badly wrong."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ..equations import Array

if TYPE_CHECKING:
    from ..stock import Stock

HEAVIEST = {0: 100, -1: 1000}  # kg at the youngest and the oldest age: beyond even a tuna
LARGEST_CATCH = 2e7  # tonnes a year: well above any one stock's, even the anchoveta's
FAR = 5  # a factor between two weights of the same fish that discards or growth seldom explain
FEWEST_COHORTS = 5


def data_doubts(stock: "Stock") -> tuple[str, ...]:
    """The findings that would make any assessment of a stock badly wrong, each with what to try.

    >>> import fishlib as fl
    >>> cod = fl.load("icelandic_cod")
    >>> len(data_doubts(cod)), len(data_doubts(cod.replace(m=20)))
    (0, 1)
    """
    catch = stock.catch.to_numpy()
    doubts = list(proportions(catch)) or list(wrong_units(stock, catch))
    doubts += unmarked_plus_group(stock)
    m = stock.m.to_numpy()
    if (m > 3).mean() > 0.5:  # the youngest fish alone may well die so fast
        doubts.append(
            f"M is about {_middle(m):g}, so hardly a fish would live through a year. It should be a rate "
            "per year, such as 0.2. If it is in percent, use stock.replace(m=stock.m / 100)."
        )
    return tuple(doubts)


def _middle(values: Array) -> float:
    """The middle one of the positive values, or NaN. A fraction of the cost of np.nanmedian."""
    kept = np.sort(values[values > 0])
    return float(kept[len(kept) // 2]) if len(kept) else np.nan


def proportions(catch: Array) -> Iterator[str]:
    """Does every year's catch add up to 1, or to 100?"""
    sums = np.nansum(catch, axis=1)
    catch, sums = catch[sums > 0], sums[sums > 0]
    if min(catch.shape) < 2:
        return
    # A made-up table may well repeat one row of round numbers, or have two years of 100.
    may_be_percent = len(sums) > 2 and (catch != catch[0]).any()
    for whole in (1, 100) if may_be_percent else (1,):
        if (abs(sums / whole - 1) < 0.021).all() and abs(_middle(sums) / whole - 1) < 0.0101:
            yield (
                f"Each year of the catch sums to {whole}, so it holds proportions, not thousands "
                "of fish. Multiply each year's shares by the number caught in that year."
            )


def wrong_units(stock: "Stock", catch: Array) -> Iterator[str]:
    """Can the numbers, weights and landings not be thousands, kg and tonnes?"""
    tables = {field: getattr(stock, field) for field in ("catch_weight", "stock_weight")}
    weights = {field: table.to_numpy() for field, table in tables.items() if table is not None}
    if not weights:
        return
    if grams := _in_grams(weights):
        change = ", ".join(f"{field}=stock.{field} / 1000" for field in grams)
        yield (
            f"The {' and '.join(grams).replace('_', ' ')} cannot be in kg. If the unit is grams, "
            f"use stock.replace({change})."
        )
        return
    tonnes = np.nansum(catch * next(iter(weights.values())), axis=1)
    landings, ratio = stock.landings, np.nan
    if landings is not None:
        reported = landings.to_numpy()
        ratio = _middle(tonnes[reported > 0] / reported[reported > 0])
    if ratio > FAR or ratio < 1 / FAR:
        yield (
            f"Catch times weight is about {float(f'{ratio:.2g}'):,.10g} times the landings. The "
            "units must be thousands, kg and tonnes: find the table that is not, and rescale it, "
            f"as in stock.replace(catch=stock.catch / {10.0 ** round(np.log10(ratio)):g})."
        )
    elif _middle(tonnes) > LARGEST_CATCH:
        yield (
            f"Catch times weight is about {_middle(tonnes) / 1e6:,.0f} million tonnes a year, more "
            "than any stock yields. If the catch is in single fish, use "
            "stock.replace(catch=stock.catch / 1000). If the weights are in grams, divide those."
        )


def _in_grams(weights: dict[str, Array]) -> list[str]:
    """The tables of weight that are too heavy for any fish, or hundreds of times the other table."""
    usual = {field: _middle(weight) for field, weight in weights.items()}
    if heavy := [field for field, weight in usual.items() if weight > 100 * min(usual.values())]:
        return heavy
    is_heavy = any(
        _middle(weight[:, k]) > most for weight in weights.values() for k, most in HEAVIEST.items()
    )
    return list(weights) if is_heavy else []


def unmarked_plus_group(stock: "Stock") -> list[str]:
    """Does the last age hold far more fish than the cohorts that reach it can bring?

    Along a cohort, old fish dwindle by much the same share each year. In the real tables of this
    course the last step is under 1.35 times the one before it, unless it leads into a plus group.
    """
    if stock.plus_group or len(stock.ages) < 3:
        return []
    catch = stock.catch.to_numpy()
    young, middle, last = catch[:-2, -3], catch[1:-1, -2], catch[2:, -1]
    caught = (young > 0) & (middle > 0) & (last > 0)
    if caught.sum() < FEWEST_COHORTS:
        return []
    jump = (last[caught] / middle[caught]) / (middle[caught] / young[caught])
    if np.median(jump) < 1.45 or (jump > 1).mean() < 0.75:
        return []
    age = stock.ages[-1]
    return [
        f"The catch at age {age} is {np.median(jump):.1f} times what the decline of its cohorts "
        f"would give, so it is probably a plus group ({age} and older). Taken as one age, it "
        "inflates the whole history. If it is one, use stock.replace(plus_group=True)."
    ]
