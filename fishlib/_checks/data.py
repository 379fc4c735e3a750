"""Faults in a stock's data: its units, its M and its plus group.

Each question is asked here alone. An answer that would make any assessment badly wrong is a Doubt,
which every assessment raises. One that is only odd is a plain note, which `stock.review()` shows.
"""

from collections.abc import Hashable, Iterator
from functools import lru_cache
from typing import Protocol

import numpy as np
import pandas as pd

from ..equations import Array
from .inputs import roughly, stretches
from .notes import Doubt, doubts_among

TOO_HEAVY = {0: 100, -1: 1000}  # kg at the youngest and the oldest age: beyond even a tuna
HEAVY = 60  # kg at any age: a tuna or a halibut may weigh that, but few other fish
LARGEST_CATCH = 2e7  # tonnes a year: well above any one stock's, even the anchoveta's
FAR_FROM_LANDINGS = 5  # a factor that discards or missing ages seldom explain
NEAR_LANDINGS = 0.1  # a share by which catch times weight may differ from the landings
HIGHEST_M = 3
FEWEST_COHORTS = 5


class StockData(Hashable, Protocol):
    """What the checks read of a Stock. They cannot name that class, since it calls them."""

    catch: pd.DataFrame
    m: pd.DataFrame
    catch_weight: pd.DataFrame | None
    stock_weight: pd.DataFrame | None
    landings: pd.Series | None
    plus_group: bool
    years: pd.Index
    ages: pd.Index


def findings(stock: StockData) -> list[str]:
    """The answers to all the questions below: doubts and plain notes."""
    # Proportions are in no unit, and weights in grams explain any mismatch with the landings.
    units: list[str] = [*proportions(stock.catch.to_numpy())] or [*heavy_fish(stock)]
    units += tonnes_caught(stock, cause_is_known=bool(doubts_among(units)))
    return [*units, *unmarked_plus_group(stock), *high_m(stock)]


def data_doubts(stock: StockData) -> tuple[Doubt, ...]:
    """The findings that would make any assessment of a stock badly wrong, each with what to try.

    >>> import fishlib as fl
    >>> cod = fl.load("icelandic_cod")
    >>> data_doubts(cod), [doubt.kind for doubt in data_doubts(cod.replace(m=20))]
    ((), ['natural_mortality'])
    """
    # Made afresh, so that each new assessment warns of them.
    return tuple(Doubt(doubt.kind, str(doubt)) for doubt in _remembered(stock))


@lru_cache(16)  # every Assessment asks, and a stock cannot change
def _remembered(stock: StockData) -> tuple[Doubt, ...]:
    """The doubts among the findings."""
    return doubts_among(findings(stock))


def _middle(values: Array) -> float:
    """The middle one of the positive values, or NaN. A fraction of the cost of np.nanmedian."""
    kept = np.sort(values[values > 0])
    return float(kept[len(kept) // 2]) if len(kept) else np.nan


def proportions(catch: Array) -> Iterator[Doubt]:
    """Does every year's catch add up to 1, or to 100?"""
    sums = np.nansum(catch, axis=1)
    catch, sums = catch[sums > 0], sums[sums > 0]
    if min(catch.shape) < 2:
        return
    # A made-up table may well repeat one row of round numbers, or have two years of 100.
    may_be_percent = len(sums) > 2 and (catch != catch[0]).any()
    for whole in (1, 100) if may_be_percent else (1,):
        if (abs(sums / whole - 1) < 0.021).all() and abs(_middle(sums) / whole - 1) < 0.0101:
            yield Doubt(
                "proportions",
                f"Each year of the catch sums to {whole}, so it holds proportions, not thousands "
                "of fish. Multiply each year's shares by the number caught in that year.",
            )


def _weights(stock: StockData) -> dict[str, Array]:
    """The tables of weight that the stock has, that of the catch first."""
    tables = {"catch_weight": stock.catch_weight, "stock_weight": stock.stock_weight}
    return {field: table.to_numpy() for field, table in tables.items() if table is not None}


def heavy_fish(stock: StockData) -> Iterator[str]:
    """Are the weights in grams?"""
    weights = _weights(stock)
    if grams := _in_grams(weights):
        change = ", ".join(f"{field}=stock.{field} / 1000" for field in grams)
        yield Doubt(
            "units",
            f"The {' and '.join(grams).replace('_', ' ')} cannot be in kg. If the unit is grams, "
            f"use stock.replace({change}).",
        )
        return
    for field, weight in weights.items():
        if any(_middle(at_age) > HEAVY for at_age in weight.T):
            yield (
                f"The {field.replace('_', ' ')} reaches {np.nanmax(weight):,.0f}, which is a lot of "
                f"kg. If it is in grams, use stock.replace({field}=stock.{field} / 1000)."
            )


def _in_grams(weights: dict[str, Array]) -> list[str]:
    """The tables of weight that are too heavy for any fish, or hundreds of times the other table."""
    usual = {field: _middle(weight) for field, weight in weights.items()}
    if heavy := [field for field, weight in usual.items() if weight > 100 * min(usual.values())]:
        return heavy
    is_heavy = any(
        _middle(weight[:, k]) > most for weight in weights.values() for k, most in TOO_HEAVY.items()
    )
    return list(weights) if is_heavy else []


def tonnes_caught(stock: StockData, cause_is_known: bool) -> Iterator[str]:
    """Does catch times weight come to the landings, and to what a stock can yield?"""
    weights = list(_weights(stock).values())
    if not weights:
        return
    catch = stock.catch.to_numpy()
    by_age = catch * np.where(catch == 0, 0, weights[0])
    tonnes = np.nansum(by_age, axis=1)
    landings = np.zeros(len(catch)) if stock.landings is None else stock.landings.to_numpy()
    ratios = tonnes / np.where(landings > 0, landings, np.nan)
    ratio = _middle(ratios)
    is_far = ratio > FAR_FROM_LANDINGS or ratio < 1 / FAR_FROM_LANDINGS
    mismatch = f"Catch times weight is about {roughly(ratio)} times the landings"
    if cause_is_known:
        if is_far:
            yield f"{mismatch}, and should equal them."
    elif is_far:
        cause = "weights in grams or a catch in single fish" if ratio > 1 else "a catch in millions"
        yield Doubt(
            "units",
            f"{mismatch}, as with {cause}. The units must be thousands, kg and tonnes: rescale the "
            "table that is not, as in "
            f"stock.replace(catch=stock.catch / {10.0 ** round(np.log10(ratio)):g}).",
        )
    elif _middle(tonnes) > LARGEST_CATCH:
        yield Doubt(
            "units",
            f"Catch times weight is about {_middle(tonnes) / 1e6:,.0f} million tonnes a year, more "
            "than any stock yields. If the catch is in single fish, use "
            "stock.replace(catch=stock.catch / 1000). If the weights are in grams, divide those.",
        )
    elif stock.catch_weight is not None:
        has_no_gaps = ~np.isnan(by_age).any(axis=1)
        yield from _years_off_landings(stock.years, np.where(has_no_gaps, ratios, np.nan))


def _years_off_landings(years: pd.Index, ratios: Array) -> Iterator[str]:
    """Is catch times weight, over the landings, far from 1 in some years?"""
    off = (ratios > 0) & (abs(ratios - 1) > NEAR_LANDINGS)
    if off.any():
        worst = abs(np.log(ratios[off])).argmax()
        yield (
            f"Catch times weight is more than {NEAR_LANDINGS:.0%} from the landings in "
            f"{stretches(years[off])}; in {years[off][worst]} it is {ratios[off][worst]:.2f} times "
            "them. Are discards or some ages in only one?"
        )


def high_m(stock: StockData) -> Iterator[str]:
    """Is M too high to be a rate per year? The youngest fish alone may well die so fast."""
    m = stock.m.to_numpy()
    if (m > HIGHEST_M).mean() > 0.5:
        yield Doubt(
            "natural_mortality",
            f"M is about {_middle(m):g}, so hardly a fish would live through a year. It should be "
            "a rate per year, such as 0.2. If it is in percent, use stock.replace(m=stock.m / 100).",
        )
    elif (m > HIGHEST_M).any():
        yield f"M reaches {np.nanmax(m):g}. It should be a rate per year."


def unmarked_plus_group(stock: StockData) -> list[Doubt]:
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
    words = (
        f"The catch at age {age} is {np.median(jump):.1f} times what the decline of its cohorts "
        f"would give, so it is probably a plus group ({age} and older). Taken as one age, it "
        "inflates the whole history. If it is one, use stock.replace(plus_group=True)."
    )
    return [Doubt("plus_group", words)]
