"""The search for the parameters with the least nll, and for how well they are known (chapter 16)."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._numerics.differences import slopes_along
from ...equations import Array
from .laplace import Evaluation, Laplace, LostError
from .model import Model

SMALLEST_SD, LARGEST_SD = 0.002, 10.0
LARGEST_RHO = 0.9995
NO_SD = 0.01  # an sd under this has gone to zero, for all that the data can tell
FULL_RHO = 0.998  # and a correlation over this, to one
SMALL_SD = 0.05  # a search that stalled near zero starts again here, where nll has a slope
NUDGE = 1e-4  # the step of the finite differences
ARRIVED = 1e-3  # the most by which a further Newton step may promise to lower nll


class Optimum(NamedTuple):
    """The best point, and the covariance of its parameters: zero for those at the end of their range."""

    point: Evaluation
    covariance: Array


def nearest_minimum(laplace: Laplace, states: Array, parameters: Array) -> Evaluation:
    """Go downhill from this start to the nearest lowest point, which may not be the lowest of all."""
    point = _slide(laplace, states, parameters)
    # Near zero, nll is almost level in ln sd. A search may stall there, though a larger sd is better.
    stalled = at_an_end(laplace.model, point.parameters) & (point.slope < 0)
    stalled[len(laplace.model.sd_names) :] = False
    if not stalled.any():
        return point
    again = _slide(laplace, point.states, np.where(stalled, np.log(SMALL_SD), point.parameters))
    return again if again.nll < point.nll else point


def _slide(laplace: Laplace, states: Array, parameters: Array) -> Evaluation:
    """The lowest point that SciPy's search meets."""
    from scipy.optimize import minimize

    best = laplace.at(parameters, states)
    scale = 4 * laplace.model.shape[0]  # makes the first steps about the right length

    def nll_and_slope(trial: Array) -> tuple[float, Array]:
        nonlocal best
        try:
            point = laplace.at(trial.copy(), best.states_at(trial))
        except LostError:
            return best.nll / scale + 1, np.zeros(len(trial))  # so that a shorter step is tried
        if point.nll < best.nll:
            best = point
        return point.nll / scale, point.slope / scale

    options = {"maxcor": 40, "ftol": 1e-9, "gtol": 2e-5, "maxfun": 300}
    limits = _limits(laplace.model)
    minimize(nll_and_slope, parameters, jac=True, method="L-BFGS-B", bounds=limits, options=options)
    return best


def confirm(laplace: Laplace, point: Evaluation) -> Optimum:
    """Check that nll rises in every direction, and finish with a step of Newton's method."""
    free = np.flatnonzero(~at_an_end(laplace.model, point.parameters))

    def slopes_at(trials: Array) -> Array:
        return np.array([laplace.at(trial, point.states_at(trial)).slope for trial in trials])

    # This Hessian is of nll in the parameters. Its inverse is their covariance.
    directions = np.eye(len(point.parameters))[free]
    hessian = slopes_along(slopes_at, point.parameters, directions, NUDGE, at_x=point.slope)[
        :, free
    ]
    hessian = (hessian + hessian.T) / 2
    if not np.isfinite(hessian).all() or np.linalg.eigvalsh(hessian)[0] <= 0:
        raise LostError
    covariance = np.zeros((len(point.parameters),) * 2)
    covariance[np.ix_(free, free)] = np.linalg.inv(hessian)

    last = np.clip(point.parameters - covariance @ point.slope, *_limits(laplace.model).T)
    with suppress(LostError):
        stepped = laplace.at(last, point.states_at(last))
        point = stepped if stepped.nll < point.nll else point
    if point.slope @ covariance @ point.slope / 2 > ARRIVED:
        raise LostError
    return Optimum(point, covariance)


def at_an_end(model: Model, parameters: Array) -> NDArray[np.bool_]:
    """Which parameters are sds that have gone to zero, or a correlation that has gone to one?"""
    ended = np.zeros(len(parameters), dtype=bool)
    sds = len(model.sd_names)
    ended[:sds] = np.exp(parameters[:sds]) < NO_SD
    if model.rho is not None:
        ended[model.rho] = abs(np.tanh(parameters[model.rho])) > FULL_RHO
    return ended


def _limits(model: Model) -> Array:
    """The least and the most of each parameter. An sd of exactly zero would make H infinite."""
    limits = np.tile([-np.inf, np.inf], (model.parameter_count, 1))
    limits[: len(model.sd_names)] = np.log([SMALLEST_SD, LARGEST_SD])
    if model.rho is not None:
        limits[model.rho] = np.arctanh([-LARGEST_RHO, LARGEST_RHO])
    return limits
