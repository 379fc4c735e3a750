"""Find the parameters that make a sum of squared misfits least (chapters 10 and 11)."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ..equations import TINY, Array
from ..errors import InputError
from .differences import slopes_along

MOST_TRIALS = 200
FIRST_REACH = 4.0  # the length of the first step, at most
FLAT = 1e-8  # the least that a step of length 1, in any direction, must add to the sum of squares


def slopes(function: Callable[[Array], Array], x: Array) -> Array:
    """The Jacobian: how each result (down) changes with each of `x` (across).

    The function takes many x at once, a row each.
    """
    return slopes_along(function, x, np.eye(len(x))).T


def least_squares(
    misfits: Callable[[Array], Array],
    start: Array,
    failure: str,
    jacobian: Callable[[Array], Array] | None = None,
) -> Array:
    """The x, a vector of logs, with the least sum of squared misfits.

    `jacobian(x)` gives the misfits' exact slopes. Without it they are found by finite differences.
    """
    with np.errstate(all="ignore"):
        try:
            best, hessian = _descend(misfits, jacobian or partial(slopes, misfits), start)
            # If the sum is level in some direction, the search stopped at an arbitrary place.
            if np.linalg.eigvalsh(hessian)[0] > FLAT:
                return best
        except np.linalg.LinAlgError:
            pass
    raise InputError(failure)


def _descend(
    misfits: Callable[[Array], Array], jacobian: Callable[[Array], Array], x: Array
) -> tuple[Array, Array]:
    """Gauss and Newton's steps, each kept within a reach that grows while they do as promised.

    Gives the last x and J'J. That is all it needs of J, so many observations cost little.
    """
    here, reach, moved = misfits(x[None])[0], FIRST_REACH, True
    for _ in range(MOST_TRIALS):
        if moved:
            gradient = jacobian(x)
            hessian, downhill = gradient.T @ gradient, -here @ gradient
            if not np.isfinite(hessian).all() or not np.isfinite(downhill).all():
                break
        step = _step_within(reach, hessian, downhill)
        length, promised = np.linalg.norm(step), step @ (2 * downhill - hessian @ step)
        if length < 1e-9 or promised < 1e-15 * (here @ here):
            return x + step, hessian
        there = misfits((x + step)[None])[0]
        gain = (here - there) @ (here + there)  # NaN if the trial is impossible
        if not gain > promised / 4:
            reach = length / 4
        elif gain > promised * 3 / 4:
            reach = max(reach, 2 * length)
        if moved := gain > 0:
            x, here = x + step, there
    raise np.linalg.LinAlgError("The search found no lowest point.")


def _step_within(reach: float, hessian: Array, downhill: Array) -> Array:
    """The best step that is little longer than `reach`. Adding to the Hessian's diagonal shortens it."""
    from scipy.linalg import cho_solve

    damping = 1e-13 * hessian.diagonal().max() + TINY  # lets a level direction be solved for
    while True:
        root = np.linalg.cholesky(hessian + damping * np.eye(len(hessian))), True
        step = cho_solve(root, downhill, check_finite=False)
        length = np.linalg.norm(step)
        if not length > 1.1 * reach:
            return np.asarray(step)
        # Newton's method on 1 / length, which is nearly a straight line in the damping.
        shrinking = step @ cho_solve(root, step, check_finite=False) / length**2
        damping += (length / reach - 1) / shrinking


def standard_errors(jacobian: Array, sigma: float) -> Array:
    """The roots of the diagonal of sigma^2 (J'J)^-1. Infinite if some parameters mimic another."""
    # With every column of length 1, the parameters' units cannot make J look singular.
    lengths = np.linalg.norm(jacobian, axis=0)
    _, singular_values, directions = np.linalg.svd(jacobian / lengths, full_matrices=False)
    if singular_values[-1] < 1e-7:
        return np.full(len(lengths), np.inf)
    return sigma * np.linalg.norm(directions / singular_values[:, None], axis=0) / lengths
