"""One future, with a target for each year."""

from collections.abc import Iterable
from itertools import repeat
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError, warn
from ..frozen import Frozen
from ..inputs import extent
from ..stock import Stock
from .population import BIOLOGY, Population
from .projection import Projection, Year, given_deviations
from .targets import Effort, Quota, read_target

MAX_F = 5.0


class Forecast(Frozen):
    """Tables `n`, `f` and `catch` by year and age; `yields`, `ssb`, `fbar`, `recruits` by year.

    `notes` names each quota that could not be taken.
    """

    population: Population
    n: pd.DataFrame
    f: pd.DataFrame
    catch: pd.DataFrame
    yields: pd.Series
    ssb: pd.Series
    fbar: pd.Series
    recruits: pd.Series
    notes: tuple[str, ...]

    def __init__(self, population: Population, years: list[Year], notes: list[str]) -> None:
        index = pd.Index(population.year + np.arange(len(years)), name="year")
        for name in ("n", "catch", "yields", "ssb", "fbar"):
            values = np.concatenate([getattr(year, name) for year in years])
            if values.ndim == 2:
                self._keep(**{name: pd.DataFrame(values, index, population.ages)})
            else:
                self._keep(**{name: pd.Series(values, index, name=name)})
        f = pd.DataFrame(np.outer(self.fbar, population.selection), index, population.ages)
        self._keep(population=population, f=f, notes=tuple(notes))
        self._keep(recruits=self.n.iloc[:, 0].rename("recruits"))

    def summary(self) -> pd.DataFrame:
        """The four series side by side."""
        return pd.concat([self.recruits, self.ssb, self.yields, self.fbar], axis=1)

    def as_stock(self, name: str = "Simulated stock") -> Stock:
        """These catches as a Stock, to try a method where the truth is known."""
        settings = {
            key: getattr(self.population, key) for key in (*BIOLOGY, "plus_group", "fbar_ages")
        }
        about = "Simulated: these are not real catches."
        return Stock(self.catch, landings=self.yields, name=name, description=about, **settings)

    def _facts(self) -> tuple[str, dict[str, str]]:
        rows = {
            str(
                year
            ): f"mean F {row.fbar:.3f}, catch {row.yields:,.0f} t, spawners {row.ssb:,.0f} t"
            for year, row in self.summary().iloc[:10].iterrows()
        }
        more = {"Later years": "see .summary()" if len(self.ssb) > 10 else ""}
        return f"Forecast, {extent(self.ssb.index)}", rows | more | {"Notes": "\n".join(self.notes)}


def forecast(
    population: Population,
    targets: Iterable[Quota | Effort],
    *,
    max_f: float = MAX_F,
    log_deviations: Any = None,
) -> Forecast:
    """Project the population through one `Quota(tonnes)` or `Effort(f)` a year.

    A quota that would need a mean F above `max_f` is not taken: the forecast fishes at `max_f`,
    and warns. Recruits follow the median curve, times exp(`log_deviations`) if those are given
    for the years after the first.
    """
    result = quiet_forecast(population, targets, max_f, log_deviations)
    if result.notes:
        warn(result.notes[0] + " Later years fall short too." * (len(result.notes) > 1))
    return result


def quiet_forecast(
    population: Population, targets: Any, max_f: float = MAX_F, log_deviations: Any = None
) -> Forecast:
    targets = list(targets) if isinstance(targets, Iterable) else [targets]
    if not targets:
        raise InputError("Give a target for at least one year, such as [fl.Effort(0.3)].")
    future = Projection(population, np.ones(1), len(targets), max_f)
    deviations: Any = repeat(0.0)
    if log_deviations is not None:
        deviations = given_deviations(log_deviations, len(targets), 1)
    years: list[Year] = []
    notes = []
    for target in targets:
        if years:
            future.next_year(np.exp(next(deviations)))
        value, is_quota = read_target(target, future.year, 1)
        years.append(future.fish(value, is_quota))
        if years[-1].capped[0]:
            notes.append(
                f"The quota of {value[0]:,.0f} t for {future.year} cannot be taken. The ceiling is "
                f"{years[-1].yields[0]:,.0f} t, at a mean F of {max_f:g}."
            )
    return Forecast(population, years, notes)
