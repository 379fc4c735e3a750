"""The standard errors of a catch-at-age model: each observation's error, carried through the fit.

The weights are a choice, and not a measure of precision. So the size of a typical error comes from
the residuals, for each age of the catch and of each survey.
"""

from contextlib import suppress

import numpy as np
import pandas as pd

from ...equations import Array
from ...errors import InputError
from ...stock import complete
from .slopes import Slopes, weighted


def standard_errors(best: Slopes) -> pd.DataFrame:
    """Of the log of each series, by year."""
    gradient = best.of_residuals()
    effects = _effects(gradient, *best.weighting())
    effects *= _error_sizes(best, _left_in_residuals(gradient, effects))[:, None]
    covariance = effects.T @ effects
    errors = {
        name: np.sqrt(((slopes @ covariance) * slopes).sum(axis=1).clip(0)).round(8)
        for name, slopes in _of_log_series(best).items()
    }
    return pd.DataFrame(errors, best.model.stock.years)


def _effects(gradient: Array, weights: Array, totals: Array) -> Array:
    """How far an error of 1 in each observation (down) moves each parameter (across)."""
    jacobian = weighted(gradient, weights, totals)
    inverse = np.linalg.inv(jacobian.T @ jacobian)
    pulls, of_totals = np.split(jacobian, [len(weights)])
    pulls *= weights[:, None]
    pulls[: totals.shape[1]] += totals.T @ of_totals  # a catch pulls through its year's tonnes too
    return pulls @ inverse


def _left_in_residuals(gradient: Array, effects: Array) -> Array:
    """The fit absorbs part of each error. This is the share of its variance left in the residual.

    It is the sum of squares along each row of I - gradient effects', multiplied out so that no
    table of observations by observations is needed.
    """
    own = np.einsum("op,op->o", gradient, effects)
    return 1 - 2 * own + np.einsum("op,op->o", gradient @ (effects.T @ effects), gradient)


def _error_sizes(best: Slopes, left: Array) -> Array:
    """The sd of each observation, from the residuals at its age."""
    residuals = best.model.residuals(best.x[None])[0]
    catches, *surveyed = best.model.observed()
    sizes, start = np.empty(len(residuals)), 0
    for cells in (catches, *surveyed):
        ages = np.nonzero(cells)[1]
        for age in np.unique(ages):
            own = start + np.flatnonzero(ages == age)
            freedom = left[own].sum() - (cells is not catches)  # a survey's q takes one
            sizes[own] = np.sqrt((residuals[own] ** 2).sum() / max(freedom, 0.5))
        start += len(ages)
    return sizes


def _of_log_series(best: Slopes) -> dict[str, Array]:
    """The slopes of the log of each series. The spawning stock needs weights and maturity."""
    stock = best.model.stock
    years, ages = best.f.shape
    # The last parameters are the logs of mean F themselves.
    first_f = ages + years - 1 + best.model.plateau
    series = {"recruits": best.log_n[:, 0], "fbar": np.eye(years, len(best.x), first_f)}
    with suppress(InputError):
        fields = ("stock_weight", "maturity", "f_before_spawning", "m_before_spawning")
        weight, mature, f_share, m_share = complete(stock, "The spawning stock", *fields)
        parts = best.n * np.exp(-f_share * best.f - m_share * best.model.m) * weight * mature
        series["ssb"] = best.of_log_sum(parts, -f_share * best.f)
    return series
