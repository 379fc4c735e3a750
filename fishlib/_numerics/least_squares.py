"""Find the parameters that make a sum of squared misfits least (chapters 10 and 11)."""

from collections.abc import Callable

import numpy as np

from ..equations import Array
from ..errors import InputError


def slopes(function: Callable[[Array], Array], x: Array) -> Array:
    """How each result changes with each of `x`. The function takes many x at once, a row each."""
    results = function(x + 1e-6 * np.vstack([np.eye(len(x)), -np.eye(len(x))]))
    return (results[: len(x)] - results[len(x) :]).T / 2e-6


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


def _is_flat(gradient: Array) -> bool:
    """Is the sum level in some direction? Then the search stopped at an arbitrary place."""
    observations, parameters = gradient.shape
    return observations < parameters or np.linalg.svd(gradient, compute_uv=False)[-1] < 1e-4
