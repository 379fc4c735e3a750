"""`fl.rules`: ready-made harvest rules. Give one its settings, and it is a function of `seen`.

They use np.clip and np.select in place of `if`, and so decide all futures at once. Chapter 06
explains them. The files beside this one put a rule to the test:

    seen.py            what a rule is shown, and how it is asked
    simulation.py      the yearly loop: look, decide, fish, move on
    futures.py         its result, and the measures by which a rule is judged
    beyond_the_data.py a doubt for futures that outgrow all that was ever observed
    compare_rules.py   several rules on the same futures
"""

from dataclasses import dataclass

import numpy as np

from ..targets import Effort, Quota
from .seen import Seen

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
    """The same true mean F every year, as if effort could be controlled exactly.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> rule = fl.rules.ConstantF(0.3)
    >>> futures = fl.simulate(start, rule, years=3, replicates=1, seed=1)
    >>> futures.fbar[0].round(2).tolist()
    [0.3, 0.3, 0.3]
    """

    f: float

    def __call__(self, seen: Seen) -> Effort:
        """Mean F = f."""
        return Effort(self.f)


@dataclass(frozen=True)
class ConstantCatch:
    """The same quota every year.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> rule = fl.rules.ConstantCatch(200_000)
    >>> futures = fl.simulate(start, rule, years=3, replicates=1, seed=1)
    >>> futures.yields[0].round(-3).tolist()
    [200000.0, 200000.0, 200000.0]
    """

    tonnes: float

    def __call__(self, seen: Seen) -> Quota:
        """quota = tonnes."""
        return Quota(self.tonnes)


@dataclass(frozen=True)
class Glide:
    """Move from the present F to `f` in equal steps over `years`, by quotas.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> rule = fl.rules.Glide(0.2, years=2)
    >>> futures = fl.simulate(start, rule, years=3, replicates=1, seed=1)
    >>> futures.fbar[0].round(2).tolist()
    [0.25, 0.2, 0.2]
    """

    f: float
    years: int = 5

    def __call__(self, seen: Seen) -> Quota:
        """F = last F + (f - last F) / steps left, as a quota."""
        steps_left = max(self.years - seen.years_passed, 1)
        return Quota(seen.catch_at(seen.last_f + (self.f - seen.last_f) / steps_left))


@dataclass(frozen=True)
class Steps:
    """Cut the quota by `step` when `watch` ("ssb" or "cpue") is under `low`; raise it over `high`.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> rule = fl.rules.Steps(low=700_000, high=900_000)
    >>> futures = fl.simulate(start, rule, years=3, replicates=1, seed=1)
    >>> futures.yields[0].round(-3).tolist()
    [230000.0, 195000.0, 166000.0]
    """

    low: float
    high: float
    watch: str = "ssb"
    step: float = 0.15

    def __call__(self, seen: Seen) -> Quota:
        """quota = last quota times (1 - step), 1 or (1 + step)."""
        signal = getattr(seen, self.watch)
        change = np.select([signal < self.low, signal > self.high], [-self.step, self.step], 0)
        return Quota(seen.last_quota * (1 + change))


@dataclass(frozen=True)
class FloorAndCeiling:
    """Take `floor`, plus `slope` times the spawning stock above `trigger`, up to `ceiling`.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> rule = fl.rules.FloorAndCeiling(150_000, 300_000, trigger=200_000)
    >>> futures = fl.simulate(start, rule, years=3, replicates=1, seed=1)
    >>> futures.yields[0].round(-3).tolist()
    [300000.0, 248000.0, 197000.0]
    """

    floor: float
    ceiling: float
    trigger: float
    slope: float = 0.45

    def __call__(self, seen: Seen) -> Quota:
        """quota = floor + slope (S - trigger), kept between floor and ceiling."""
        wanted = self.floor + self.slope * (seen.ssb - self.trigger)
        return Quota(np.clip(wanted, self.floor, self.ceiling))


@dataclass(frozen=True)
class SlidingF:
    """As ICES advises: the quota for F = `f`, with F falling to 0 from `trigger` to `closed`.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> rule = fl.rules.SlidingF(0.3, trigger=600_000)
    >>> futures = fl.simulate(start, rule, years=3, replicates=1, seed=1)
    >>> futures.fbar[0].round(2).tolist()
    [0.29, 0.25, 0.21]
    """

    f: float
    trigger: float
    closed: float = 0

    def __call__(self, seen: Seen) -> Quota:
        """F = f (S - closed) / (trigger - closed), kept between 0 and f, as a quota."""
        share = np.clip((seen.ssb - self.closed) / max(self.trigger - self.closed, 1e-9), 0, 1)
        return Quota(seen.catch_at(self.f * share))


@dataclass(frozen=True)
class BiomassShare:
    """Take `share` of the biomass of age `from_age` and older, steadied by last year's quota.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> rule = fl.rules.BiomassShare(0.2, from_age=4)
    >>> futures = fl.simulate(start, rule, years=3, replicates=1, seed=1)
    >>> futures.yields[0].round(-3).tolist()
    [227000.0, 200000.0, 186000.0]
    """

    share: float
    from_age: int
    stabiliser: float = 0.5  # the weight given to last year's quota

    def __call__(self, seen: Seen) -> Quota:
        """quota = stabiliser times last quota + (1 - stabiliser) times share times biomass."""
        fresh = self.share * seen.biomass_from(self.from_age)
        return Quota(self.stabiliser * seen.last_quota + (1 - self.stabiliser) * fresh)
