"""Signs of trouble in the two models that fit the catches too: `catch_at_age` and `state_space`.

As in symptoms.py, each function gives a list of doubts, empty if all is well.
"""

import numpy as np
import pandas as pd

from ..._checks.notes import Doubt
from ...stock import Stock
from . import symptoms

LARGEST_SSB_ERROR = 0.25  # the standard error at which a 90% interval reaches 1.5 times either way


def wide_interval(errors: pd.DataFrame, advice: str) -> list[Doubt]:
    """Is the standard error of the last mean F, or else of the last spawning stock, large?"""
    of_f = symptoms.poorly_settled(errors.fbar.iloc[-1], advice)
    if of_f or "ssb" not in errors or errors.ssb.iloc[-1] <= LARGEST_SSB_ERROR:
        return of_f
    return [
        Doubt(
            "poorly settled",
            f"The data barely settle the last spawning stock: its 95% interval reaches "
            f"{np.exp(2 * errors.ssb.iloc[-1]):.1f} times either way. {advice}",
        )
    ]


def closed_years(stock: Stock) -> list[Doubt]:
    """A model of ln F cannot reach zero, so it fishes on through a closure."""
    catch = stock.catch
    closed = stock.years[(catch == 0).any(axis=1) & ~(catch > 0).any(axis=1)]
    if closed.empty:
        return []
    return [
        Doubt(
            "closed fishery",
            f"The catch is 0 in {', '.join(map(str, closed))}. The model reads that as unknown, and goes "
            f"on fishing. If the fishery was closed, its F is too high there. {fit_fished_years(stock)}",
        )
    ]


def fit_fished_years(stock: Stock) -> str:
    """Advice that names the longest spell of years that all have a catch."""
    fished = (stock.catch > 0).any(axis=1).to_numpy()
    spells = np.cumsum(~fished)
    kept = stock.years[fished & (spells == np.bincount(spells[fished]).argmax())]
    return f"Fit years that were fished, such as stock.between({kept[0]}, {kept[-1]})."
