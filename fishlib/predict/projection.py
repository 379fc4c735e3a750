"""The one forward step, which every forecast and simulation takes (chapter 04)."""

from collections import deque
from functools import cached_property
from typing import Self

import numpy as np

from .._checks import inputs
from ..equations import TINY, Array, aged
from ..errors import InputError
from .biology import Biology
from .f_for_quota import QuotaSolver
from .population import Population, parents

MAX_F = 5.0  # the mean F at which a fleet gives up on its quota


class Year:
    """A year of fishing, in many futures at once. Arrays are [future, age], or just [future].

        F = mean F times the selection s,  Z = F + M
        survivors = N exp(-Z)
        C = (F / Z) (1 - exp(-Z)) N,  Y = sum over ages of w C

    `capped` marks the futures whose quota was out of reach.
    """

    f: Array
    z: Array
    survival: Array

    def __init__(
        self, n: Array, fbar: Array, biology: Biology, capped: Array, before: "Year | None"
    ) -> None:
        """Fish N at this mean F. `before` is the year before, if there was one."""
        self.n, self.fbar, self.biology, self.capped = n, fbar, biology, capped
        if before is None or fbar is not before.fbar:
            self.f = biology.f_at_age(fbar)
            self.z = self.f + (biology.m + TINY)
            self.survival = np.exp(-self.z)
        else:  # a long run at one F hands in the same array every year, and exp is slow
            self.f, self.z, self.survival = before.f, before.z, before.survival
        self.survivors = n * self.survival
        self.ssb = biology.ssb(n, fbar)

    @property
    def catch(self) -> Array:
        """C, in thousands. Worked out only when asked for: a long run needs few of its catches."""
        return self.f / self.z * (self.n - self.survivors)

    @cached_property
    def yields(self) -> Array:
        """Y, in tonnes."""
        return self.catch @ self.biology.weight

    @property
    def recruits(self) -> Array:
        """The youngest age of N."""
        return self.n[:, 0]


class Projection:
    """Many futures of one population. Call `fish`, then `next_year`, and so on."""

    def __init__(self, population: Population, scale: Array, years: int, max_f: float) -> None:
        """Start a future for each number in `scale`, which multiplies N at every age.

        `waiting` queues the spawning stocks whose recruits have yet to appear.
        """
        self.biology = biology = Biology(population)
        self.solve = QuotaSolver(biology, inputs.number(max_f, "max_f", 0.01, 20))
        self.year = population.year
        # Futures lie side by side in memory, because NumPy is quickest along a long axis.
        self.n = np.multiply.outer(population.n.to_numpy(), scale).T
        self.fbar = np.full(len(scale), population.last_f or 0.0)
        spawned = range(self.year + 1 - biology.lag, self.year)
        self.waiting: deque[float | Array] = deque(
            parents(population, year) for year in spawned[: years - 1]
        )
        self.luck: Array | None = None  # this year's recruits, over what the curve expects
        self._last_fished: Year | None = None

    @classmethod
    def from_steady_past(cls, population: Population, n: Array, fbar: Array) -> Self:
        """Start from N by [future, age], as if earlier years had had this N and this mean F."""
        futures = cls(population, np.ones(len(n)), 1, MAX_F)
        futures.n, futures.fbar = n, fbar
        futures.waiting = deque([futures.biology.ssb(n, fbar)] * (futures.biology.lag - 1))
        return futures

    def fish(self, value: Array, is_quota: bool | Array) -> Year:
        """Fish for a year. `value` is tonnes where `is_quota`, and mean F elsewhere."""
        if self.biology.lag == 0 and self.luck is not None:
            fbar, capped = self._settle_recruits(value, is_quota, self.luck)
        else:
            fbar, capped = self._mean_f(value, is_quota)
        year = self._last_fished = Year(self.n, fbar, self.biology, capped, self._last_fished)
        self.survivors, self.fbar = year.survivors, fbar
        self.waiting.append(year.ssb)
        return year

    def _mean_f(self, value: Array, is_quota: bool | Array) -> tuple[Array, Array]:
        """The mean F that meets each target, and where a quota is out of reach."""
        if not np.any(is_quota):
            return value, np.zeros(len(self.n), dtype=bool)
        solved, capped = self.solve(self.n, np.where(is_quota, value, 0.0))
        return np.where(is_quota, solved, value), capped

    def _settle_recruits(
        self, value: Array, is_quota: bool | Array, luck: Array
    ) -> tuple[Array, Array]:
        """As `_mean_f`, for recruits that are spawned this very year.

        They depend on this year's F, and under a quota F depends on them: repeat until both hold.
        """
        for _ in range(200):
            fbar, capped = self._mean_f(value, is_quota)
            recruits = self.biology.curve(self.biology.ssb(self.n, fbar)) * luck
            if (np.abs(recruits - self.n[:, 0]) <= 1e-9 * recruits + 1e-200).all():
                return fbar, capped
            self.n[:, 0] = recruits
        raise InputError(
            f"In {self.year} the recruits of age 0 and their parents cannot be made to agree. "
            "Set maturity at age 0 to 0, or fit the recruitment with lag=1."
        )

    def next_year(self, luck: Array) -> None:
        """The birthday: N[a + 1] = survivors[a], and the recruits are curve(S) times `luck`."""
        self.year, self.luck = self.year + 1, luck
        self.n = aged(self.survivors, self.biology.plus_group)
        ssb = self.waiting.popleft()
        if self.biology.lag == 0:  # a first guess, which `fish` puts right
            ssb = self.biology.ssb(self.n, self.fbar)
        self.n[:, 0] = self.biology.curve(ssb) * luck
        if not self.n[:, 0].max() < 1e30:
            raise InputError(
                f"By {self.year} the stock has grown beyond all reason. Use a recruitment curve "
                "that levels off, or fewer years."
            )
