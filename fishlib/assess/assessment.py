"""The Assessment: tables of N and F, and all that follows from them (chapter 02)."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from .._checks import inputs
from .._checks.data import data_doubts
from .._checks.inputs import Span, extent
from .._checks.notes import Detail, as_doubts, joined
from .._frozen import Result
from ..equations import Array
from ..errors import InputError
from ..stock import Stock, complete, mean_f, spawners


class Assessment(Result):
    """The history of a stock: `n` (thousands on 1 January) and `f`, by year and age.

    `doubts` are reasons not to trust it, and each is given as a warning. `notes` holds those, and
    names any cell where the method had to depart from its usual course. Both are passed on to
    whatever is made from it.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("north_sea_cod"), f_last=0.4)
    >>> print(f"{run.f.loc[2015, 3]:.2f}")  # year, then age
    0.40
    """

    stock: Stock
    n: pd.DataFrame
    f: pd.DataFrame
    method: str

    def __init__(
        self,
        stock: Stock,
        n: Array,
        f: Array,
        method: str = "",
        notes: Iterable[str] = (),
        doubts: Iterable[str] = (),
    ) -> None:
        """Label N and F like the stock's catch."""
        like = stock.catch
        self._keep(n=inputs.table_like(n, like, "N"), f=inputs.table_like(f, like, "F"))
        self._keep(stock=stock, method=method)
        self._keep_notes(data_doubts(stock), as_doubts(doubts), map(Detail, joined(notes)))

    def _by_year(self, values: Array, name: str) -> pd.Series:
        """The values as a Series by year."""
        return pd.Series(values, self.stock.years, name=name)

    @property
    def fbar(self) -> pd.Series:
        """The plain mean of F over the stock's `fbar_ages`.

        >>> import fishlib as fl
        >>> run = fl.vpa(fl.load("north_sea_cod"), f_last=0.4)
        >>> print(f"{run.fbar[2015]:.2f}")
        0.40
        """
        return self._by_year(mean_f(self.stock, self.f.to_numpy()), "fbar")

    @property
    def recruits(self) -> pd.Series:
        """Thousands of fish of the youngest age.

        >>> import fishlib as fl
        >>> run = fl.vpa(fl.load("north_sea_cod"), f_last=0.4)
        >>> run.recruits.equals(run.n[1])
        True
        """
        recruits = self._by_year(self.n.iloc[:, 0].to_numpy(copy=True), "recruits")
        recruits.attrs["recruit_lag"] = self.stock.recruit_lag  # for fit_recruitment
        return recruits

    @property
    def biomass(self) -> pd.Series:
        """Tonnes of all ages on 1 January: B = sum over ages of N w.

        >>> import fishlib as fl
        >>> run = fl.vpa(fl.load("north_sea_cod"), f_last=0.4)
        >>> print(f"{run.biomass[2015]:,.0f} tonnes")
        188,550 tonnes
        """
        [weight] = complete(self.stock, "The biomass", "stock_weight")
        return self._by_year((self.n.to_numpy() * weight).sum(axis=1), "biomass")

    @property
    def ssb(self) -> pd.Series:
        """Spawning stock biomass: tonnes of mature fish at spawning time.

            S = sum over ages of N w p,   with p the share mature

        N is what is left at spawning: `fl.equations.spawning_biomass??` shows the arithmetic.

        >>> import fishlib as fl
        >>> run = fl.vpa(fl.load("north_sea_cod"), f_last=0.4)
        >>> print(f"{run.ssb[2015]:,.0f} tonnes")
        117,691 tonnes
        """
        return self._by_year(spawners(self.stock, self.n.to_numpy(), self.f.to_numpy()), "ssb")

    @property
    def yields(self) -> pd.Series:
        """The catch in tonnes: numbers caught times their weight.

        >>> import fishlib as fl
        >>> run = fl.vpa(fl.load("north_sea_cod"), f_last=0.4)
        >>> print(f"{run.yields[2015]:,.0f} tonnes")
        49,995 tonnes
        """
        catch, weight = complete(self.stock, "The yield", "catch", "catch_weight")
        return self._by_year((catch * weight).sum(axis=1), "yields")

    def summary(self) -> pd.DataFrame:
        """The main series by year, without those that need weights that the stock lacks.

        >>> import fishlib as fl
        >>> run = fl.vpa(fl.load("north_sea_cod"), f_last=0.4)
        >>> list(run.summary())
        ['recruits', 'biomass', 'ssb', 'yields', 'fbar']
        """
        columns = {}
        for name in ("recruits", "biomass", "ssb", "yields", "fbar"):
            try:
                columns[name] = getattr(self, name)
            except InputError:
                continue
        return self._noted(pd.DataFrame(columns))

    def selection(self, years: Span | None = None) -> pd.Series:
        """F at age over that year's mean F, averaged over `years` (first, last), or over all.

        This is the s of F[y, a] = mean F[y] s[a].

        >>> import fishlib as fl
        >>> run = fl.vpa(fl.load("north_sea_cod"), f_last=0.4)
        >>> run.selection((2010, 2014)).loc[1:3].round(2).tolist()
        [0.14, 0.65, 1.2]
        """
        every = self.stock.years
        first, last = inputs.span((every[0], every[-1]) if years is None else years, every, "years")
        fbar = self.fbar.loc[first:last]
        if not fbar.any():
            raise InputError(
                f"Mean F is 0 in {first}-{last}. Choose years in which fish were caught."
            )
        selection = self.f.loc[first:last].div(fbar, axis=0)[fbar > 0].mean()
        return self._noted(selection.rename("selection"))

    def revised_f(
        self, years: Span, *, selection_years: Span | None = None, effort: pd.Series | None = None
    ) -> pd.Series:
        """A better guess at F by age in the last year, to pass as `f_last` to the next run.

        It is the mean F of `years` times the selection of `selection_years` (by default the
        same years). With `effort`, a Series by year, it is scaled by the last year's effort
        over the mean effort of `years`:

            F[a] = earlier mean F x (last effort / earlier effort) x s[a]

        >>> import fishlib as fl
        >>> run = fl.vpa(fl.load("north_sea_cod"), f_last=0.4)
        >>> again = fl.vpa(run.stock, f_last=run.revised_f((2010, 2012)))
        >>> print(f"{again.fbar[2015] / run.fbar.loc[2010:2012].mean():.2f}")
        1.00
        """
        every = self.stock.years
        first, last = inputs.span(years, every, "years")
        if last == every[-1]:
            raise InputError(f"F in {last} is the guess being revised. End years at {last - 1}.")
        level = self.fbar.loc[first:last].mean()
        if effort is not None:
            level *= _change_in_effort(effort, first, last, every[-1])
        return self._noted((level * self.selection(selection_years or years)).rename("f"))

    def _facts(self) -> tuple[str, dict[str, str]]:
        """The heading and rows that a notebook shows."""
        year, last = self.stock.years[-1], self.summary().iloc[-1]
        more = [f"... and {len(self.notes) - 3} more in .notes"] if len(self.notes) > 3 else []
        return f"{self.stock.name}, {extent(self.stock.years)}: {self.method}", {
            f"Mean F in {year}": f"{last.fbar:.3f} (ages {extent(self.stock.fbar_ages)})",
            f"Recruits in {year}": f"{last.recruits:,.0f} thousand at age {self.stock.ages[0]}",
            f"Spawning stock in {year}": f"{last.ssb:,.0f} tonnes" if "ssb" in last else "",
            "Holds": ".n, .f, .fbar, .recruits, .ssb, .biomass, .yields, .summary()",
            "Notes": "\n".join([*self.notes[:3], *more]),
        }


def _change_in_effort(effort: pd.Series, first: int, last: int, now: int) -> float:
    """The effort of the year `now` over the mean effort from `first` to `last`."""
    effort = pd.Series(effort) if isinstance(effort, dict) else effort
    inputs.expect(effort, pd.Series, "Give effort labelled by year.")
    needed = pd.Index([*range(first, last + 1), now], name="year")
    *before, latest = inputs.vector(effort, needed, "effort")
    if not any(before):
        raise InputError(f"effort is 0 in {first}-{last}. Choose years with fishing.")
    return latest / np.mean(before)
