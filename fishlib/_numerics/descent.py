"""Many small least-squares searches at once, by the method of Levenberg and Marquardt.

A profile needs hundreds of fits. SciPy makes one at a time, which is too slow for a slider.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..equations import Array
from .differences import slopes_along

Residuals = Callable[[Array], Array]  # [..., parameter] to [..., residual]; NaN if impossible
MOST_STEPS = 150
STEP = 1e-7  # of the finite differences
DAMPINGS = np.array([0.01, 0.2, 5, 200])  # tried at each step, as multiples of the last best


class Found(NamedTuple):
    """Where each search ended, its sum of squares, and whether it had stopped improving."""

    x: Array
    squares: Array
    settled: Array


def sum_of_squares(residuals: Array) -> Array:
    """Infinite for an impossible trial, so that any other beats it."""
    squares = (residuals**2).sum(axis=-1)
    return np.where(np.isnan(squares), np.inf, squares)


def descend(residuals: Residuals, starts: Array, lowest: Array, highest: Array) -> Found:
    """Go downhill from each row of `starts`, within limits. Equal limits hold a parameter fixed."""
    x = starts.copy()
    lowest, highest = np.broadcast_to(lowest, x.shape), np.broadcast_to(highest, x.shape)
    at_x = residuals(x)
    squares = sum_of_squares(at_x)
    damping = np.ones(len(x))
    going = np.flatnonzero(np.isfinite(squares))
    for _ in range(MOST_STEPS):
        if not len(going):
            break
        dampings = damping[going, None] * DAMPINGS
        trials = _trials(residuals, x[going], at_x[going], lowest[going], highest[going], dampings)
        at_trials = residuals(trials)
        scores = sum_of_squares(at_trials)
        best = np.arange(len(going)), scores.argmin(axis=1)
        gain = squares[going] - scores[best]
        better = gain > 0
        moved = going[better]
        x[moved], at_x[moved] = trials[best][better], at_trials[best][better]
        squares[moved] = scores[best][better]
        # A step that fails is tried again, shorter.
        damping[going] = np.where(better, np.maximum(dampings[best], 1e-10), 1e4 * damping[going])
        done = np.where(better, gain < 1e-10 * squares[going], damping[going] > 1e10)
        going = going[~done]
    return Found(x, squares, ~np.isin(np.arange(len(x)), going))


def _trials(
    residuals: Residuals, x: Array, at_x: Array, lowest: Array, highest: Array, dampings: Array
) -> Array:
    """The next point for each search and each damping, as [search, damping, parameter]."""
    identity = np.eye(x.shape[1])
    # The slopes are [search, parameter, residual], and 0 where a step ahead is impossible.
    slopes = np.nan_to_num(slopes_along(residuals, x, identity[:, None], STEP, at_x)).swapaxes(0, 1)
    downhill = -(slopes @ at_x[..., None])[..., 0]
    free = np.where(downhill > 0, x < highest, x > lowest)
    slopes = slopes * free[..., None]
    hessian = (slopes @ slopes.swapaxes(1, 2))[:, None]  # as Gauss and Newton approximate it
    # The second term keeps the equations solvable where a slope is enormous.
    damped = hessian + identity * (dampings[..., None, None] + 1e-12 * hessian)
    steps = np.linalg.solve(damped, (downhill * free)[:, None, :, None])[..., 0]
    return np.clip(x[:, None] + steps, lowest[:, None], highest[:, None])
