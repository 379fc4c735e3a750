"""`fl.rules`: ready-made harvest rules. Give one its settings, and it is a function of `seen`.

They use np.clip and np.where in place of `if`, and so decide all futures at once.
"""

from dataclasses import dataclass

import numpy as np

from .seen import Seen
from .targets import Effort, Quota

__all__ = [
    "BiomassShare",
    "ConstantCatch",
    "ConstantF",
    "FloorAndCeiling",
    "Glide",
    "SlidingF",
    "Steps",
]


@dataclass(frozen=True)
class ConstantF:
    """The same true mean F every year, as if effort could be controlled exactly."""

    f: float

    def __call__(self, seen: Seen) -> Effort:
        return Effort(self.f)


@dataclass(frozen=True)
class ConstantCatch:
    """The same quota every year."""

    tonnes: float

    def __call__(self, seen: Seen) -> Quota:
        return Quota(self.tonnes)


@dataclass(frozen=True)
class Glide:
    """Move from the present F to `f` in equal steps over `years`, by quotas."""

    f: float
    years: int = 5

    def __call__(self, seen: Seen) -> Quota:
        steps_left = max(self.years - seen.years_passed, 1)
        return Quota(seen.catch_at(seen.last_f + (self.f - seen.last_f) / steps_left))


@dataclass(frozen=True)
class Steps:
    """Cut the quota by `step` when `watch` ("ssb" or "cpue") is under `low`; raise it over `high`."""

    low: float
    high: float
    watch: str = "ssb"
    step: float = 0.15

    def __call__(self, seen: Seen) -> Quota:
        signal = getattr(seen, self.watch)
        change = np.where(signal < self.low, -self.step, np.where(signal > self.high, self.step, 0))
        return Quota(seen.last_quota * (1 + change))


@dataclass(frozen=True)
class FloorAndCeiling:
    """Take `floor`, plus `slope` times the spawning stock above `trigger`, up to `ceiling`."""

    floor: float
    ceiling: float
    trigger: float
    slope: float = 0.45

    def __call__(self, seen: Seen) -> Quota:
        wanted = self.floor + self.slope * (seen.ssb - self.trigger)
        return Quota(np.clip(wanted, self.floor, self.ceiling))


@dataclass(frozen=True)
class SlidingF:
    """As ICES advises: the quota for F = `f`, with F falling to 0 from `trigger` to `closed`."""

    f: float
    trigger: float
    closed: float = 0

    def __call__(self, seen: Seen) -> Quota:
        share = np.clip((seen.ssb - self.closed) / max(self.trigger - self.closed, 1e-9), 0, 1)
        return Quota(seen.catch_at(self.f * share))


@dataclass(frozen=True)
class BiomassShare:
    """Take `share` of the biomass of age `from_age` and older, steadied by last year's quota."""

    share: float
    from_age: int
    stabiliser: float = 0.5  # the weight given to last year's quota

    def __call__(self, seen: Seen) -> Quota:
        fresh = self.share * seen.biomass_from(self.from_age)
        return Quota(self.stabiliser * seen.last_quota + (1 - self.stabiliser) * fresh)
