"""The forward step that forecasts, simulations and simulated stocks all share."""

from collections import deque
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .. import inputs
from ..equations import TINY, Array
from ..errors import InputError
from .population import Biology, Population, aged, parents
from .targets import QuotaSolver


class Year(NamedTuple):
    """What happened in one year: [future, age] for the first two, [future] for the rest."""

    n: Array
    catch: Array
    fbar: Array
    ssb: Array
    yields: Array
    capped: Array


class Projection:
    """Many futures of one population. Call `fish`, then `next_year`, and so on."""

    def __init__(self, population: Population, scale: Array, years: int, max_f: float) -> None:
        self.biology = biology = Biology(population)
        self.solve = QuotaSolver(biology, inputs.number(max_f, "max_f", 0.01, 20))
        self.year = population.year
        # Futures lie side by side in memory, because NumPy is quickest along a long axis.
        self.n = np.multiply.outer(population.n.to_numpy(), scale).T
        self.fbar = np.full(len(scale), population.last_f or 0.0)
        spawned = range(self.year + 1 - biology.lag, self.year)
        self.waiting: deque[Any] = deque(parents(population, year) for year in spawned[: years - 1])
        self.luck: Array | None = None

    def fish(self, value: Array, is_quota: Any) -> Year:
        """Fish for a year. `value` is tonnes where `is_quota`, and mean F elsewhere."""
        biology, n = self.biology, self.n
        for _ in range(200):
            fbar, capped = value, np.zeros(len(n), dtype=bool)
            if np.any(is_quota):
                solved, capped = self.solve(n, value * is_quota)
                fbar = np.where(is_quota, solved, value)
            ssb = biology.ssb(n, fbar)
            if biology.lag or self.luck is None:
                break
            # Recruits of age 0 depend on this year's F, and under a quota F depends on them.
            recruits = biology.curve(ssb) * self.luck
            if (np.abs(recruits - n[:, 0]) <= 1e-9 * recruits + 1e-200).all():
                break
            n[:, 0] = recruits
        else:
            raise InputError(
                f"In {self.year} the recruits of age 0 and their parents cannot be made to agree. "
                "Set maturity at age 0 to 0, or fit the recruitment with lag=1."
            )
        f = biology.f_at_age(fbar)
        z = f + (biology.m + TINY)
        deaths = n * -np.expm1(-z)
        catch = deaths * (f / z)
        self.survivors, self.fbar = n - deaths, fbar
        self.waiting.append(ssb)
        return Year(n, catch, fbar, ssb, catch @ biology.weight, capped)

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


def given_deviations(log_deviations: Any, years: int, count: int) -> Iterator[Array]:
    """The user's own recruitment errors: a row for each year after the first."""
    table = inputs.floats(log_deviations, "log_deviations")
    table = table[:, None] if table.ndim == 1 else table
    if table.shape not in ((years - 1, 1), (years - 1, count)):
        raise InputError(
            f"log_deviations has shape {table.shape}. It needs a row for each of the {years - 1} "
            f"years after the first, and a column for each of the {count} replicates, or just one."
        )
    if not (good := np.abs(table) < 20).all():
        raise InputError(
            f"log_deviations holds {table[~good][0]:g} in row {np.argwhere(~good)[0][0] + 1}. "
            "Give logs of observed over expected recruits, with no gaps."
        )
    return iter(table)
