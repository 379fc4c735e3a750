"""The surplus production model and its likelihood, on plain arrays (chapter 13).

r, k and the first biomass may be arrays of one shape, so that many trials run side by side.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...equations import Array

Surplus = Callable[[Array, Array | float, Array | float], Array]  # g, from B, r and K
LEAST_SIGMA = 1e-7  # a perfect fit has no finite likelihood, and below this all is rounding
EASILY_FITTED = 3  # values of an index that r, K and its q can match exactly, however wrong


def biomass(g: Surplus, catch: Array, r: Array, k: Array, first: Array) -> Array:
    """B(y + 1) = B(y) + g(B(y)) - C(y), as [..., year], to the year after the last catch.

    A stock that cannot give the catches is NaN from the year in which it runs out.
    """
    b = [first]
    with np.errstate(all="ignore"):
        for c in catch:
            b.append(b[-1] + g(b[-1], r, k) - c)
    path = np.stack(b, axis=-1)
    return np.where(np.logical_and.accumulate(path > 0, axis=-1), path, np.nan)


def schaefer(b: Array, r: Array | float, k: Array | float) -> Array:
    """Surplus production, g = r B (1 - B / K)."""
    return r * b * (1 - b / k)


def fox(b: Array, r: Array | float, k: Array | float) -> Array:
    """Surplus production, g = r B ln(K / B)."""
    return r * b * np.log(k / b)


class ProductionCurve(NamedTuple):
    """A production curve, and where its peak is."""

    surplus: Surplus
    bmsy_over_k: float
    msy_over_rk: float


CURVES = {
    # Bmsy = K / 2 and MSY = r K / 4
    "schaefer": ProductionCurve(schaefer, bmsy_over_k=1 / 2, msy_over_rk=1 / 4),
    # Bmsy = K / e and MSY = r K / e
    "fox": ProductionCurve(fox, bmsy_over_k=1 / np.e, msy_over_rk=1 / np.e),
}


def during_year(b: Array, timing: float) -> Array:
    """The biomass when the share `timing` of each year has gone: (1 - t) B(y) + t B(y + 1).

    At t = 0.5 this is also the mean over the year. Of the last year, only 1 January is known.
    """
    if timing == 0:
        return b
    next_b = np.concatenate([b[..., 1:], np.full_like(b[..., :1], np.nan)], axis=-1)
    return (1 - timing) * b + timing * next_b


def residuals(index: Array, b: Array) -> Array:
    """e = ln I - ln(q B), in the years with an index. The best ln q is the mean of ln(I / B)."""
    seen = ~np.isnan(index)
    log_ratios = np.log(index[seen] / b[..., seen])
    log_q = log_ratios.mean(axis=-1, keepdims=True)
    return log_ratios - log_q


def best_sigma(squares: Array, n: int) -> Array:
    """The most likely sigma, from the sum of n squared residuals."""
    return np.maximum(np.sqrt(squares / n), LEAST_SIGMA)


def nll(squares: Array, n: int) -> Array:
    """NLL = n ln(sigma sqrt(2 pi)) + sum(e^2) / (2 sigma^2), at the best sigma.

    There sigma^2 is sum(e^2) / n, so the second term is n / 2.
    """
    return n * (np.log(best_sigma(squares, n) * np.sqrt(2 * np.pi)) + 0.5)


def sigmas(squares: Array, n: Array) -> Array:
    """The sigma of each of several indices, from the sum of squares and the count of each.

    The model can pass exactly through a short index. Its sigma would then be zero, and it would
    take all the weight. So a sigma may not fall below 3 / n of the sigma of all indices pooled.
    """
    pooled = np.sqrt(squares.sum(axis=-1, keepdims=True) / n.sum())
    floor = pooled * np.minimum(EASILY_FITTED / n, 1)
    return np.maximum(np.sqrt(squares / n), np.maximum(floor, LEAST_SIGMA))


def joint_nll(squares: Array, n: Array) -> Array:
    """The NLL of several indices is the sum of their own, each with its own sigma."""
    sigma = sigmas(squares, n)
    return (n * np.log(sigma * np.sqrt(2 * np.pi)) + squares / (2 * sigma**2)).sum(axis=-1)


def aic(nll: float, p: int) -> float:
    """Akaike's criterion for a fit of p parameters: AIC = 2 NLL + 2 p."""
    return 2 * nll + 2 * p
