"""The Laplace approximation (chapter 16): how likely the data are, whatever the states were.

J is the joint cost, the sum of the costs of all the errors. H is its Hessian, which the chapter also
calls the bend: the table of its second derivatives in the states.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..._numerics.banded import Band, log_determinant, root_of, solve, stiffened_root
from ..._numerics.derivatives import Derivatives
from ..._numerics.differences import slopes_along
from ...equations import Array
from .model import Model, Term

NUDGE = 1e-5  # the step of the finite differences
MOST_STEPS = 150
SETTLED = 1e-7  # the largest step still called for, in any ln N or ln F
LONGEST_STEP = 2.0
AT_ONCE = 2_000_000  # the most second derivatives that one batch of nudges may make


def laplace_nll(j_best: float, log_det_h: float, states: int) -> float:
    """NLL = J at the best states + ln det(H / (2 pi)) / 2, for this number of states."""
    return float(j_best + (log_det_h - states * np.log(2 * np.pi)) / 2)


class LostError(Exception):
    """A search found no lowest point."""


class Evaluation(NamedTuple):
    """All that is known at one choice of the parameters."""

    parameters: Array
    states: Array  # the best ones
    nll: float
    slope: Array  # of nll, in each parameter
    tangent: Array  # how each best state (down) moves with each parameter (across)
    covariance: Array  # of each year's states, were the parameters known

    def states_at(self, parameters: Array) -> Array:
        """A good guess at the best states for other parameters."""
        return self.states + self.tangent @ (parameters - self.parameters)


class Laplace:
    """The likelihood of a model's parameters."""

    def __init__(self, model: Model, count: Callable[[], None] = lambda: None) -> None:
        """Lay out H for this model. `count` is called for each choice of the parameters."""
        self.count = count
        self.model, self.band = model, Band(model.shape, [term.states for term in model.terms])
        self.state_places = np.concatenate([term.states.ravel() for term in model.terms])

    def at(self, parameters: Array, guess: Array) -> Evaluation:
        """The nll and its slopes. The search for the best states begins at `guess`."""
        self.count()
        states, cost, root = self.best_states(parameters, guess)
        nll = laplace_nll(cost, log_determinant(root), len(states))
        covariance = self.band.inverse(root)
        slope, tangent = self._slopes(parameters, states, root, covariance)
        return Evaluation(parameters, states, nll, slope, tangent, covariance[:, : self.band.width])

    def joint_cost(self, parameters: Array, states: Array) -> Derivatives:
        """J, with its slope in each state, and the band of H."""
        costs = [
            term.equation(states[term.states[:, None]], parameters[term.parameters[:, None]])
            for term in self.model.terms
        ]
        slopes = np.concatenate([cost.slope.ravel() for cost in costs])
        return Derivatives(
            np.sum([cost.value.sum() for cost in costs]),
            np.asarray(np.bincount(self.state_places, slopes), dtype=float),
            self.band.add_up([cost.hessian for cost in costs]),
        )

    def best_states(self, parameters: Array, states: Array) -> tuple[Array, float, Array]:
        """Newton's method (chapter 07). Gives the states, their J, and the Cholesky root of H."""
        here = self.joint_cost(parameters, states)
        for _ in range(MOST_STEPS):
            if not np.isfinite(here.value):
                break
            root = root_of(here.hessian)
            # Far from the best states J may bend downwards, and a plain step would go uphill.
            usable = stiffened_root(here.hessian) if root is None else root
            if usable is None:
                break
            step = -solve(usable, here.slope)
            longest = np.abs(step).max()
            if longest < SETTLED and root is not None:
                return states, float(here.value), root
            step /= max(longest / LONGEST_STEP, 1)
            states, here = self._downhill(parameters, states, step, float(here.value))
        raise LostError

    def _downhill(
        self, parameters: Array, states: Array, step: Array, cost: float
    ) -> tuple[Array, Derivatives]:
        """Take the step, or half of it, or a quarter: the first that does not raise the cost."""
        for _ in range(20):
            there = self.joint_cost(parameters, states + step)
            if there.value < cost + 1e-8:  # to allow for rounding
                return states + step, there
            step = step / 2
        raise LostError

    def _slopes(
        self, parameters: Array, states: Array, root: Array, covariance: Array
    ) -> tuple[Array, Array]:
        """The slope of nll, and of the best states, in each parameter.

        A parameter changes nll directly, and also by moving the best states.
        """
        direct, by_state = np.zeros(len(parameters)), np.zeros(len(states))
        tilt = np.zeros((len(states), len(parameters)))  # how J's slopes change with the parameters
        for term, own in zip(self.model.terms, self.band.for_each_term(covariance), strict=True):
            count = len(term.states)
            of_nll, of_slope = _nudged(term, states, parameters, own)
            np.add.at(by_state, term.states, of_nll[:count])
            np.add.at(direct, term.parameters, of_nll[count:])
            np.add.at(tilt, (term.states[:, None], term.parameters), of_slope[:, count:])
        tangent = -solve(root, tilt)
        return direct + by_state @ tangent, tangent


def _nudged(term: Term, states: Array, parameters: Array, covariance: Array) -> tuple[Array, Array]:
    """How a term's part of nll, and its slopes, change with each of its states and parameters.

    Each is nudged up and down. A small change in H changes ln det H by the sum of that change
    times the covariances, so no determinant has to be worked out again.
    """
    values = np.vstack([states[term.states], parameters[term.parameters]])
    count = len(term.states)

    def nll_and_slopes(trials: Array) -> Array:
        by_value = np.ascontiguousarray(trials.swapaxes(0, 1))  # as the equations take them
        cost = term.equation(by_value[:count], by_value[count:])
        nll = cost.value + np.einsum("ijte,ije->te", cost.hessian, covariance) / 2
        return np.concatenate([nll[None], cost.slope]).swapaxes(0, 1)

    directions = np.eye(len(values))[:, :, None]
    batches = np.array_split(
        directions, min(1 + len(values) * covariance.size // AT_ONCE, len(values))
    )
    changes = np.concatenate(
        [slopes_along(nll_and_slopes, values, some, NUDGE) for some in batches]
    )
    return changes[:, 0], changes[:, 1:].swapaxes(0, 1)
