"""The two things that a manager can set, and the F that takes a quota."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..equations import TINY, Array, share_caught
from ..errors import InputError
from ..inputs import brief
from .population import Biology


@dataclass(frozen=True)
class Quota:
    """Catch this many tonnes."""

    tonnes: Any


@dataclass(frozen=True)
class Effort:
    """Fish at this mean F."""

    f: Any


def read_target(target: Any, year: int, count: int) -> tuple[Array, bool]:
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
    if not (good := (value >= 0) & (value < (np.inf if is_quota else 100))).all():
        allowed = "tonnes, zero or more" if is_quota else "a mean F, such as 0.3"
        raise InputError(f"The {kind} for {year} is {value[~good].flat[0]:g}. Give {allowed}.")
    return np.full(count, value, dtype=float), is_quota


class QuotaSolver:
    """Finds the mean F that takes a quota, in all futures at once."""

    def __init__(self, biology: Biology, max_f: float) -> None:
        self.biology = biology
        self.grid = max_f * np.linspace(0, 1, 24) ** 2.5
        self.kg_per_fish = (share_caught(biology.f_at_age(self.grid), biology.m) * biology.weight).T

    def __call__(self, n: Array, tonnes: Array) -> tuple[Array, Array]:
        """Mean F, and where it had to be capped because the quota is out of reach."""
        biology, grid = self.biology, self.grid
        # One matrix product gives the yield at every F of a grid, and so a close first guess.
        table = n @ self.kg_per_fish
        capped = tonnes > table[:, -1]
        tonnes = np.minimum(tonnes, table[:, -1])
        above = np.maximum((table >= tonnes[:, None]).argmax(axis=1), 1)
        rows = np.arange(len(n))
        low, high = table[rows, above - 1], table[rows, above]
        fbar = grid[above - 1] + np.diff(grid)[above - 1] * (tonnes - low) / (high - low + TINY)

        # Newton's method. Yield is F times the mean fishable biomass, and is concave in F.
        fishable = n * (biology.selection * biology.weight)
        for _ in range(50):
            z = biology.f_at_age(fbar) + (biology.m + TINY)
            dead = -np.expm1(-z)
            mean = dead / z
            biomass = np.einsum("ra,ra->r", fishable, mean)
            bend = (fishable * (1 - dead - mean) / z) @ biology.selection
            miss = fbar * biomass - tonnes
            change = miss / (biomass + fbar * bend + TINY)
            fbar = np.clip(fbar - change, 0, grid[-1])
            # The error left after a step is about the square of that step.
            if (capped | (np.abs(miss) <= 1e-5 * tonnes + 1e-200)).all():
                return np.where(capped, grid[-1], fbar), capped
        raise InputError("No F could be found for a quota. Try a lower max_f.")
