"""A stock made ready for the assignments, and the plain assessment that they build on."""

import numpy as np
import pandas as pd

from ..assess.assessment import Assessment
from ..assess.cohort_analysis import cohort_analysis
from ..errors import InputError, warn
from ..predict.population import BIOLOGY
from ..stock import Stock, complete

FEWEST_YEARS, FEWEST_AGES = 8, 4
TRIMMED = "For the assignments, ages or last years with zero catches were pooled or dropped."


def true_catch(stock: Stock) -> pd.DataFrame:
    """The catch without its plus group."""
    return stock.catch.iloc[:, : len(stock.ages) - stock.plus_group]


def prepared(stock: Stock, predicting: bool = False) -> Stock:
    """The stock with a catch at the end of every cohort, which a plain loop needs to start from."""
    complete(stock, "The assignment", "catch", *(BIOLOGY if predicting else ["m"]))
    original = stock
    while true_catch(stock).shape[1] >= FEWEST_AGES and len(stock.years) >= FEWEST_YEARS:
        smaller = _without_an_empty_edge(stock)
        if smaller is not None:
            stock = smaller
        elif stock is original:
            return stock
        else:
            warn(TRIMMED)
            return stock.replace(notes=f"{stock.notes}\n{TRIMMED}".strip())
    raise InputError(
        f"{stock.name} is too small for the assignments. They need 8 years and 4 ages besides a plus "
        "group, with a catch in every cell of the last year and the oldest age. Choose another stock."
    )


def _without_an_empty_edge(stock: Stock) -> Stock | None:
    """One age or year less, if a cohort ends in a zero catch there."""
    catch = true_catch(stock)
    if not catch.iloc[:, -1].all():
        return stock.with_plus_group(catch.columns[-1])
    if not catch.iloc[-1, 0]:
        return stock.with_ages(stock.ages[1], stock.ages[-1])
    if not catch.iloc[-1].all():
        return stock.between(stock.years[0], stock.years[-2])
    return None


def settled(stock: Stock) -> Assessment:
    """Chapter 03's procedure, taking the fishing of the last year to be as in the years before."""
    last = stock.years[-1]
    run = cohort_analysis(stock, 0.6)
    for _ in range(8):
        f_last = run.revised_f((last - 5, last - 2)).clip(lower=1e-4)
        # Left to itself the revision can drift towards no fishing and a boundless stock.
        level = f_last.loc[stock.fbar_ages[0] : stock.fbar_ages[1]].mean()
        run = cohort_analysis(stock, f_last * np.clip(level, 0.15, 1) / level)
    return run
