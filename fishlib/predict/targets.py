"""The two things that a manager can set (chapter 04)."""

from dataclasses import dataclass

import numpy as np

from .._checks.inputs import brief
from ..equations import Array
from ..errors import InputError


@dataclass(frozen=True)
class Quota:
    """Catch this many tonnes.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> round(fl.forecast(start, [fl.Quota(200_000)]).yields[2021])
    200000
    """

    tonnes: float | Array


@dataclass(frozen=True)
class Effort:
    """Fish at this mean F.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> float(fl.forecast(start, [fl.Effort(0.3)]).fbar[2021])
    0.3
    """

    f: float | Array


def read_target(target: object, year: int, count: int) -> tuple[Array, bool]:
    """The target's value in each of `count` futures, and whether it is a quota."""
    if not isinstance(target, Quota | Effort):
        raise InputError(
            f"For {year} the decision is {brief(target)}. It must be fl.Quota(tonnes) or "
            "fl.Effort(f); in a rule, every branch must return one."
        )
    kind, is_quota = type(target).__name__, isinstance(target, Quota)
    given = target.tonnes if isinstance(target, Quota) else target.f
    value = np.asarray(given)
    if value.dtype.kind not in "fiu" or value.shape not in ((), (1,), (count,)):
        raise InputError(f"The {kind} for {year} holds {brief(given)}. Give it one number.")
    # An Effort in the hundreds is a quota in the wrong wrapper.
    too_much = np.inf if is_quota else 100
    good = (value >= 0) & (value < too_much)
    if not good.all():
        allowed = "tonnes, zero or more" if is_quota else "a mean F, such as 0.3"
        raise InputError(f"The {kind} for {year} is {value[~good].flat[0]:g}. Give {allowed}.")
    return np.full(count, value, dtype=float), is_quota
