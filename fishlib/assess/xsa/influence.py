"""Who decided XSA's answer: the surveys, the shrinkage, or the plateau of q (chapter 11)?"""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..._checks.notes import Doubt
from ..._numerics.iteration import settle
from ...equations import Array
from ...errors import InputError
from ...stock import Stock, mean_f
from ..tuning.symptoms import COMPARE, lifetime_f
from ..vpa.plus_group import with_plus_group
from .model import Survivors
from .settings import Settings

# The shrinkage's share of the weight, at the ages of mean F.
SLIGHT = 0.05  # under this, it is never doubted
MOST = 0.5  # from this up, it always is
LARGEST_CHANGE = 1.5  # the factor by which another setting may move the last mean F
WORN_DOWN = 2.0  # if F sums to more over a cohort's life, the catches settle its size


def weight_shares(stock: Stock, model: Survivors, log_s: Array) -> pd.DataFrame:
    """Each survey's and the shrinkage's share of the weight, for each true age of the last year."""
    usual_f, *surveys, usual_n = (e.weight[model.cohort[-1]] for e in model.evidence(log_s))
    weights = np.column_stack([*surveys, usual_f + usual_n])
    return pd.DataFrame(
        weights / weights.sum(axis=1, keepdims=True),
        stock.ages[: len(weights)],
        [*(survey.name for survey in model.surveys), "shrinkage"],
    )


def shrinkage_doubts(
    stock: Stock, model: Survivors, log_s: Array, shares: pd.DataFrame
) -> list[Doubt]:
    """A doubt, if the shrinkage has most of the weight, or if less of it gives another answer.

    A small share can decide too: it moves N, which moves q, and then the surveys agree with it.
    """
    first, last = stock.fbar_ages
    share = shares.iloc[:, -1].loc[min(first, shares.index[-1]) : last].mean()
    if share < SLIGHT:
        return []
    looser = 2 * model.settings.shrink_f_se
    now = _last_mean_f(stock, model, log_s)
    then = _last_mean_f_with(stock, model, log_s, replace(model.settings, shrink_f_se=looser))
    if then is not None and share < MOST and _are_close(now, then):
        return []
    outcome = "XSA does not settle" if then is None else f"it is {then:.2f}"
    return [
        Doubt(
            "shrinkage",
            f"Shrinkage decides this answer. It has {share:.0%} of the weight at the ages of mean F. "
            f"Mean F in {stock.years[-1]} is {now:.2f}, and with shrink_f_se={looser:g} {outcome}. "
            f"Less shrinkage is noisier, and seldom nearer the truth. {COMPARE}",
        )
    ]


def plateau_doubts(stock: Stock, model: Survivors, log_s: Array) -> list[Doubt]:
    """A doubt, if fishing is light and a plateau two ages lower gives another answer.

    If the catches do not wear cohorts down, the stock's size hangs on the few noisy old ages that
    are made to share one q.
    """
    settings = model.settings
    lower = max(settings.q_plateau - 2, settings.power_ages, 2)
    if lower >= settings.q_plateau or lifetime_f(stock, model.tables(log_s)[1]) > WORN_DOWN:
        return []
    now = _last_mean_f(stock, model, log_s)
    then = _last_mean_f_with(stock, model, log_s, replace(settings, q_plateau=lower))
    if then is None or _are_close(now, then):
        return []
    return [
        Doubt(
            "plateau",
            f"The plateau of catchability decides this answer. Mean F in {stock.years[-1]} is {now:.2f}, "
            f"and with q_plateau_age={stock.ages[lower]} it is {then:.2f}. Choose the youngest age from "
            f"which the survey should catch all fish alike. {COMPARE}",
        )
    ]


def _are_close(now: float, then: float) -> bool:
    """Are the two within LARGEST_CHANGE of each other?"""
    return now / LARGEST_CHANGE <= then <= now * LARGEST_CHANGE


def _last_mean_f_with(
    stock: Stock, model: Survivors, log_s: Array, settings: Settings
) -> float | None:
    """The last mean F under other settings, or None if XSA does not settle with them."""
    other = Survivors(model.catch, model.m, model.indices, settings)
    try:
        return _last_mean_f(stock, other, settle(other.renew, log_s, "unsettled"))
    except InputError:
        return None


def _last_mean_f(stock: Stock, model: Survivors, log_s: Array) -> float:
    """The last year's mean F, from these survivors."""
    _, f = with_plus_group(*model.tables(log_s), stock.catch.to_numpy(), stock.m.to_numpy())
    return float(mean_f(stock, f[-1]))
