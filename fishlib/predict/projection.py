"""The forward step that forecasts, simulations and simulated stocks all share (chapter 04)."""

from collections import deque
from typing import NamedTuple

import numpy as np

from .._checks import inputs
from ..equations import TINY, Array, aged
from ..errors import InputError
from .biology import Biology
from .f_for_quota import QuotaSolver
from .population import Population, parents

MAX_F = 5.0  # the mean F at which a fleet gives up on its quota


class Year(NamedTuple):
    """What happened in one year: [future, age] for the first two, [future] for the rest."""

    n: Array
    catch: Array
    fbar: Array
    ssb: Array
    yields: Array
    capped: Array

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
        self.luck: Array | None = None

    def fish(self, value: Array, is_quota: bool | Array) -> Year:
        """Fish for a year. `value` is tonnes where `is_quota`, and mean F elsewhere.

        deaths = N (1 - exp(-Z)),  C = deaths F / Z,  Y = sum of w C
        """
        biology, n = self.biology, self.n
        if biology.lag == 0 and self.luck is not None:
            fbar, capped = self._settle_recruits(value, is_quota, self.luck)
        else:
            fbar, capped = self._mean_f(value, is_quota)
        ssb = biology.ssb(n, fbar)
        f = biology.f_at_age(fbar)
        z = f + (biology.m + TINY)
        deaths = n * -np.expm1(-z)
        catch = deaths * (f / z)
        self.survivors, self.fbar = n - deaths, fbar
        self.waiting.append(ssb)
        return Year(n, catch, fbar, ssb, catch @ biology.weight, capped)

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
        """Age the survivors, and add recruits: the curve's, times `luck`."""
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
