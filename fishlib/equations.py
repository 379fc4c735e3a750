"""The stock and catch equations and their inverses, on plain arrays of any shape.

    stock equation    N' = N exp(-Z),  with Z = F + M
    catch equation    C  = N (F / Z) (1 - exp(-Z))

N is the number alive on 1 January, and N' the number of those alive a year later.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

Array = NDArray[Any]
TINY = 1e-300  # added to Z, so that F = M = 0 gives the limit and not 0/0


def share_caught(f: Array, m: Array) -> Array:
    """C / N: the share of the fish alive on 1 January that is caught during the year."""
    z = f + m + TINY
    return f * (-np.expm1(-z) / z)


def spawning_biomass(n: Array, z_before: Array, mature_weight: Array) -> Array:
    """S = sum over ages of N w p. `z_before` is the mortality between 1 January and spawning."""
    return (n * np.exp(-z_before) * mature_weight).sum(axis=-1)


def aged(survivors: Array, plus_group: bool) -> Array:
    """Next year's N from this year's survivors, with no recruits yet."""
    n = np.zeros_like(survivors)
    n[..., 1:] = survivors[..., :-1]
    if plus_group:
        n[..., -1] += survivors[..., -1]
    return n


def pope_step(survivors: Array, catch: Array, m: Array, pulse: float = 0.5) -> tuple[Array, Array]:
    """N and F one year back, if all the catch is taken at the moment `pulse` of the year.

    N = N' exp(M) + C exp(M pulse), which at mid-year is Pope's (N' exp(M/2) + C) exp(M/2).
    """
    unfished = survivors * np.exp(m)
    taken = catch * np.exp(m * pulse)
    # This is ln(N / N') - M, written so that a zero catch gives exactly zero.
    return unfished + taken, np.log1p(taken / unfished)


def exact_step(survivors: Array, catch: Array, m: Array) -> tuple[Array, Array]:
    """N and F one year back, by the catch equation: solves C / N' = F (exp(Z) - 1) / Z.

    Newton's method from Pope's answer. The right side is convex in F, so this cannot run wild.
    """
    ratio = catch / survivors
    f = np.log1p(ratio * np.exp(-m / 2))
    for _ in range(50):
        z = f + m + TINY
        grown = np.expm1(z)
        mean = grown / z
        change = (f * mean - ratio) / (mean + f * (grown + 1 - mean) / z)
        f = f - change
        if (np.abs(change) <= 1e-10 * f).all():
            return survivors * np.exp(f + m), f
    raise InputError(
        "The catch equation has no solution that a computer can hold. Check that F and M are "
        "rates per year, such as 0.2, and not percentages."
    )
