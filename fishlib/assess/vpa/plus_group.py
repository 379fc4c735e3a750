"""The plus group: the last column, which holds all the oldest fish together (chapter 08).

"catch"    F+ is the F of the age below, and N+ follows from its own catch
"linked"   F+ is the same, and next year's N+ is the survivors of both
           They are shared between the two in proportion to their catches: see `linked`.
"steady"   the column holds the fish that enter the group, C+ Z / F
           The whole group would be that over 1 - exp(-Z).

Under each rule F+ can instead be a stated ratio of the F of the age below.
"""

import numpy as np

from ...equations import Array
from ...errors import InputError
from .steps import Step, n_from_f

PLUS_RULES = ("catch", "linked", "steady")


def with_plus_group(n: Array, f: Array, catch: Array, m: Array) -> tuple[Array, Array]:
    """Tables of the true ages, with the plus group added by the rule "catch" if there is one."""
    if n.shape[1] == catch.shape[1]:
        return n, f
    # Where the oldest true age was not caught, the plus group takes the mean F of the last four.
    f_plus = np.where(f[:, -1] > 0, f[:, -1], f[:, -4:].mean(axis=1))
    n_plus = n_from_f(f_plus, catch[:, -1], m[:, -1])
    return np.column_stack([n, n_plus]), np.column_stack([f, f_plus])


def entering(f: Array, catch: Array, m: Array) -> Array:
    """C Z / F: in a steady state, as many enter a plus group each year as die in it."""
    return catch * (f + m) / f


def linked(
    survivors: Array, catch: Array, m: Array, step: Step, ratio: float = 1
) -> tuple[Array, Array]:
    """Share next year's plus group between the two ages that it came from, so that F+ = ratio x F.

    The share is found by Newton's method on its log odds. Where the ratio is 1 and the two have
    the same M, the first guess, in proportion to the catches, is exactly right.
    """
    # The plus group's survivors over those of the age below: at first, C+ / C.
    odds = catch[..., 1] / catch[..., 0] / ratio
    for _ in range(200):
        shares = np.stack([1 / (1 + odds), odds / (1 + odds)], axis=-1)
        n, f = step(survivors[..., None] * shares, catch, m)
        excess = np.log(f[..., 1] / (ratio * f[..., 0]))
        if not (np.abs(excess) > 1e-11).any():
            return n, f
        # One per cent more survivors lower F by (1 - exp(-F)) / F per cent.
        slope = (shares[..., ::-1] * -np.expm1(-f) / f).sum(axis=-1)
        odds = odds * np.exp(np.clip(excess / slope, -2, 2))
    raise InputError('No one F fits the plus group and the age below it. Use plus_rule="catch".')
