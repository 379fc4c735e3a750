"""A value together with its exact first and second derivatives, as Newton's method needs them."""

from typing import NamedTuple

import numpy as np

from ..equations import Array


class Derivatives(NamedTuple):
    """A value that depends on some variables. Further axes hold many such values side by side."""

    value: Array
    slope: Array  # the gradient: [i] is the slope in variable i
    hessian: Array  # chapter 16's "bend": [i, j] is how slope i changes with variable j


def zero_derivatives(variables: Array) -> tuple[Array, Array]:
    """A slope and a Hessian of zero in these variables (a row each), to be filled in."""
    return np.zeros(variables.shape), np.zeros((len(variables), *variables.shape))


def linear(value: Array, slopes: list[Array | int]) -> Derivatives:
    """A value that is linear in its variables, so that its Hessian is zero."""
    slope = np.empty((len(slopes), *value.shape))
    for row, number in enumerate(slopes):
        slope[row] = number
    return Derivatives(value, slope, np.zeros((1, 1, 1, 1)))
