"""Find the parameters that make a sum of squared misfits least (chapters 10 and 11)."""

from collections.abc import Callable

import numpy as np

from ..equations import Array
from ..errors import InputError
from .differences import slopes_along


def slopes(function: Callable[[Array], Array], x: Array) -> Array:
    """The Jacobian: how each result (down) changes with each of `x` (across).

    The function takes many x at once, a row each.
    """
    return slopes_along(function, x, np.eye(len(x))).T


def least_squares(misfits: Callable[[Array], Array], start: Array, failure: str) -> Array:
    """The x, a vector of logs, with the least sum of squared misfits."""
    from scipy import optimize

    with np.errstate(all="ignore"):
        try:
            fit = optimize.least_squares(
                lambda x: misfits(x[None])[0], start, lambda x: slopes(misfits, x),
                ftol=1e-14, xtol=1e-12, gtol=1e-12, max_nfev=200,
            )  # fmt: skip
        except (ValueError, np.linalg.LinAlgError):
            raise InputError(failure) from None
    if fit.status < 1 or _is_flat(fit.jac):
        raise InputError(failure)
    return np.asarray(fit.x)


def standard_errors(jacobian: Array, sigma: float) -> Array:
    """The roots of the diagonal of sigma^2 (J'J)^-1. Infinite if some parameters mimic another."""
    # With every column of length 1, the parameters' units cannot make J look singular.
    lengths = np.linalg.norm(jacobian, axis=0)
    _, singular_values, directions = np.linalg.svd(jacobian / lengths, full_matrices=False)
    if singular_values[-1] < 1e-7:
        return np.full(len(lengths), np.inf)
    return sigma * np.linalg.norm(directions / singular_values[:, None], axis=0) / lengths


def _is_flat(gradient: Array) -> bool:
    """Is the sum level in some direction? Then the search stopped at an arbitrary place."""
    observations, parameters = gradient.shape
    return observations < parameters or np.linalg.svd(gradient, compute_uv=False)[-1] < 1e-4
