"""One future, with a target for each year (chapter 04)."""

from collections.abc import Iterable, Iterator
from itertools import repeat
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._checks.inputs import extent
from .._checks.notes import Doubt, hushed, worth_printing
from .._frozen import Result
from ..equations import Array
from ..errors import InputError
from ..stock import Stock
from .population import BIOLOGY, Population
from .projection import MAX_F, Projection, Year
from .random_errors import given_deviations
from .targets import Effort, Quota, read_target


def forecast(
    population: Population,
    targets: Iterable[Quota | Effort],
    *,
    max_f: float = MAX_F,
    log_deviations: ArrayLike | None = None,
) -> "Forecast":
    """Project the population through one `Quota(tonnes)` or `Effort(f)` a year.

    A quota that would need a mean F above `max_f` is not taken: the forecast fishes at `max_f`,
    and warns. Recruits follow the median curve, times exp(`log_deviations`) if those are given
    for the years after the first.

    Each year follows chapter 04, with F = mean F times the selection, and Z = F + M:

        Y = sum over ages of w (F / Z) (1 - exp(-Z)) N
        N[a + 1, y + 1] = N[a, y] exp(-Z)

    `fl.predict.projection.Year` does this arithmetic. The mean F that takes a quota is found by
    `fl.predict.f_for_quota.QuotaSolver`.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> future = fl.forecast(start, [fl.Quota(200_000), fl.Effort(0.3)])
    >>> future.fbar.round(2).tolist(), future.yields.round(-3).tolist()
    ([0.25, 0.3], [200000.0, 219000.0])
    """
    targets = list(targets) if isinstance(targets, Iterable) else [targets]
    if not targets:
        raise InputError("Give a target for at least one year, such as [fl.Effort(0.3)].")
    future = Projection(population, np.ones(1), len(targets), max_f)
    deviations: Iterator[Array] = repeat(np.zeros(1))
    if log_deviations is not None:
        deviations = given_deviations(log_deviations, len(targets), 1)
    years: list[Year] = []
    shortfalls = []
    for target in targets:
        if years:
            future.next_year(np.exp(next(deviations)))
        value, is_quota = read_target(target, future.year, 1)
        years.append(future.fish(value, is_quota))
        if years[-1].capped[0]:
            shortfalls.append(
                Doubt(
                    "quota",
                    f"The quota of {value[0]:,.0f} t for {future.year} cannot be taken. The ceiling is "
                    f"{years[-1].yields[0]:,.0f} t, at a mean F of {max_f:g}. Try a smaller quota.",
                )
            )
    return Forecast(population, years, shortfalls)


class Forecast(Result):
    """Tables `n`, `f` and `catch` by year and age; `yields`, `ssb`, `fbar`, `recruits` by year.

    `doubts` names each quota that could not be taken. It and `notes` also have the population's.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> future = fl.forecast(start, [fl.Effort(0.3)] * 3)
    >>> future.fbar.to_dict()
    {2021: 0.3, 2022: 0.3, 2023: 0.3}
    """

    population: Population
    n: pd.DataFrame
    f: pd.DataFrame
    catch: pd.DataFrame
    yields: pd.Series
    ssb: pd.Series
    fbar: pd.Series
    recruits: pd.Series
    _shortfalls: tuple[Doubt, ...]

    def __init__(self, population: Population, years: list[Year], shortfalls: list[Doubt]) -> None:
        """Label what happened in each year."""
        self._keep(_shortfalls=tuple(shortfalls))
        self._keep_notes(shortfalls, population.notes)
        index = pd.Index(population.year + np.arange(len(years)), name="year")
        for name in ("n", "catch"):
            rows = np.concatenate([getattr(year, name) for year in years])
            self._keep(**{name: pd.DataFrame(rows, index, population.ages)})
        for name in ("yields", "ssb", "fbar"):
            values = np.concatenate([getattr(year, name) for year in years])
            self._keep(**{name: pd.Series(values, index, name=name)})
        f = pd.DataFrame(np.outer(self.fbar, population.selection), index, population.ages)
        self._keep(population=population, f=f)
        self._keep(recruits=self.n.iloc[:, 0].rename("recruits"))

    def summary(self) -> pd.DataFrame:
        """The four series side by side.

        >>> import fishlib as fl
        >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
        >>> start = fl.carry_forward(run, recruitment=150_000)
        >>> future = fl.forecast(start, [fl.Effort(0.3)] * 3)
        >>> list(future.summary())
        ['recruits', 'ssb', 'yields', 'fbar']
        """
        return self._noted(pd.concat([self.recruits, self.ssb, self.yields, self.fbar], axis=1))

    def as_stock(self, name: str = "Simulated stock") -> Stock:
        """These catches as a Stock, to try a method where the truth is known.

        >>> import fishlib as fl
        >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
        >>> start = fl.carry_forward(run, recruitment=150_000)
        >>> future = fl.forecast(start, [fl.Effort(0.3)] * 3)
        >>> future.as_stock().years.tolist()
        [2021, 2022, 2023]
        """
        settings = {
            key: getattr(self.population, key) for key in (*BIOLOGY, "plus_group", "fbar_ages")
        }
        settings["recruit_lag"] = self.population._lag
        about = "Simulated: these are not real catches."
        return Stock(self.catch, landings=self.yields, name=name, description=about, **settings)

    def _facts(self) -> tuple[str, dict[str, str]]:
        """The first ten years, for display."""
        rows = {str(year): _in_words(row) for year, row in self.summary().iloc[:10].iterrows()}
        more = {"Later years": "see .summary()" if len(self.ssb) > 10 else ""}
        notes = {"Notes": "\n".join(worth_printing(self.notes))}
        return f"Forecast, {extent(self.ssb.index)}", rows | more | notes


def _in_words(year: pd.Series) -> str:
    """One row of a forecast's summary."""
    return f"mean F {year.fbar:.3f}, catch {year.yields:,.0f} t, spawners {year.ssb:,.0f} t"


def quiet_forecast(
    population: Population, targets: Iterable[Quota | Effort], **settings: Any
) -> Forecast:
    """As `forecast`, but with no warning: for callers that report its doubts in their own way."""
    with hushed():
        return forecast(population, targets, **settings)
