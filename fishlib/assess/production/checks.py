"""The signs that a production fit should not be trusted."""

import numpy as np
import pandas as pd

from ..._checks.notes import Doubt
from ..._numerics.descent import Found
from ..._numerics.differences import slopes_along
from . import model
from .search import HIGHEST, LOWEST, Search

CONTRAST = "It takes an index that both falls under large catches and recovers under small ones."
FAR = 4  # a parameter that could be this many times larger or smaller is not determined


def doubts_about_fit(search: Search, best: Found, msy: float) -> list[Doubt]:
    """Did the search settle, and do the data determine what it found?"""
    doubts = [Doubt("undetermined", words) for words in _undetermined(search, best, msy)]
    if not best.settled and not doubts:
        doubts.append(
            Doubt(
                "unsettled", "The search did not settle. Try the other curve, or the other start."
            )
        )
    b = search.biomass(best.x)
    if (search.catch > b[:-1]).any() or b[-1] < 0.01 * b[-2]:
        doubts.append(
            Doubt(
                "stock emptied",
                "In some year the catch takes the whole of the fitted stock, or more. Check the "
                "catches, and try the other curve.",
            )
        )
    bmsy = search.curve.bmsy_over_k * search.parameters(best.x)[1]
    if b.max() < bmsy / 2:
        doubts.append(
            Doubt(
                "extrapolated",
                "The fitted stock never reaches half the size that gives MSY, so MSY and K come from "
                "the shape of the curve, not from the data. Compare the other curve.",
            )
        )
    return doubts


def _undetermined(search: Search, best: Found, msy: float) -> list[str]:
    """Does a very different MSY, or r, fit about as well?"""
    rise = search.profile(msy * np.array([1 / FAR, FAR])) - search.least_nll
    smaller, larger = rise < search.allowed_rise(0.95)
    if smaller and larger:
        return [
            "These data cannot determine MSY or K: a far larger or smaller MSY fits about as "
            f"well. Do not set a quota from this fit. {CONTRAST}"
        ]
    if larger or best.x[1] >= HIGHEST[1]:
        return [
            f"These data cannot determine MSY or K: an MSY {FAR} times as large fits about as "
            f"well. Do not set a quota from this fit. {CONTRAST}"
        ]
    if smaller:
        return [
            f"These data cannot determine MSY, r or K: an MSY {FAR} times smaller fits about as "
            f"well. Do not set a quota from this fit. {CONTRAST}"
        ]
    if not LOWEST[0] < best.x[0] < HIGHEST[0]:
        return [
            f"These data cannot determine r, which ran to its limit of {np.exp(best.x[0]):.2g}. "
            "Do not trust r, K or the biomass. Try the other curve, or the other start."
        ]
    if 2 * _error_of_log_r(search, best) > np.log(FAR):
        return [
            "These data cannot determine r and K apart: a small, fast stock and a large, slow one "
            f"fit about as well. See .msy_interval() for what they say of MSY. {CONTRAST}"
        ]
    return []


def _error_of_log_r(search: Search, best: Found) -> float:
    """The standard error of ln r, from the part of its effect that no other parameter can mimic."""
    each_parameter, at_best = np.eye(search.size), search.residuals(best.x)
    slopes = np.nan_to_num(slopes_along(search.residuals, best.x, each_parameter, at_x=at_best)).T
    own, others = slopes[:, 0], slopes[:, 1:]
    unique = own - others @ np.linalg.lstsq(others, own, rcond=None)[0]
    return float(model.best_sigma(best.squares, search.n) / max(np.sqrt(unique @ unique), 1e-12))


def notes_on_fit(residuals: pd.DataFrame, first_over_k: float) -> list[str]:
    """What a reader of the result should know, though it need not be wrong."""
    notes = []
    if first_over_k > 1.5:
        notes.append(
            f"The first biomass is {first_over_k:.2g} times K. The first years of the index may "
            "have fallen for some other reason than the catches."
        )
    for name, column in residuals.items():
        e = column.dropna().to_numpy()
        correlation = e[1:] @ e[:-1] / max(e @ e, model.LEAST_SIGMA)
        if correlation > 2 / np.sqrt(len(e)):
            whose = f' of "{name}"' if residuals.shape[1] > 1 else ""
            notes.append(
                f"The residuals{whose} come in runs (correlation {correlation:.2f} from one to the "
                "next), so an interval will be too narrow."
            )
    return notes
