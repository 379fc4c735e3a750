"""Slopes by finite differences: take a very short step, and divide the rise by the run."""

from collections.abc import Callable

import numpy as np

from ..equations import Array

STEP = 1e-6


def slopes_along(
    function: Callable[[Array], Array],
    x: Array,
    directions: Array,
    step: float = STEP,
    at_x: Array | None = None,
) -> Array:
    """The slope of `function` at `x`, with a row for each of the `directions`.

    The function takes many trials of x at once, a row each, and gives a row for each. It is tried
    a step ahead and a step behind. If its value `at_x` is given, it is tried only ahead, which is
    half the work and less exact.
    """
    ahead = x + step * directions
    if at_x is not None:
        return (function(ahead) - at_x) / step
    behind = x - step * directions
    results = function(np.concatenate([ahead, behind]))
    return (results[: len(ahead)] - results[len(ahead) :]) / (2 * step)


def slope(function: Callable[[Array], Array], x: float | Array) -> Array:
    """The slope of a function of one number, at `x` or at each of several x."""

    def one_at_a_time(trials: Array) -> Array:
        return np.array([function(trial) for trial in trials])

    forwards = np.ones((1, *np.shape(x)))
    return slopes_along(one_at_a_time, np.asarray(x), forwards)[0]
