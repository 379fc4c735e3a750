"""Many assessments of one stock, as `vpa_replicates` and `bootstrap` return them."""

from collections.abc import Callable, Iterable

import pandas as pd

from .._checks import inputs
from .._checks.inputs import extent
from .._checks.notes import worth_printing
from .._frozen import Result
from ..equations import Array
from ..errors import InputError
from ..stock import Stock, mean_f, spawners

Series = Callable[[Stock, Array, Array], Array]  # from N and F to one number a year

MOST_BYTES = 3.5e9  # which leaves Python itself room in 4 GB


class Replicates(Result):
    """Tables `ssb`, `fbar` and `recruits`, with years down and replicates across.

    `notes` and `doubts` are those of the run that was repeated, and any that the replicates raised.

    >>> import fishlib as fl
    >>> cod = fl.load("north_sea_cod").between(2011, 2015)
    >>> many = fl.vpa_replicates(cod, catch_cv=0.1, replicates=20, seed=1, f_last=0.4)
    >>> many.ssb.shape
    (5, 20)
    """

    _stock: Stock
    _n: Array
    _f: Array

    def __init__(self, stock: Stock, n: Array, f: Array, notes: Iterable[str] = ()) -> None:
        """Keep N and F, as arrays [replicate, year, age]."""
        self._keep(_stock=stock, _n=n, _f=f)
        self._keep_notes(notes)

    def _values(self, series: Series) -> Array:
        """The series of each replicate, as an array [replicate, year]."""
        return series(self._stock, self._n, self._f)

    def _table(self, series: Series) -> pd.DataFrame:
        """The same, as a table with years down."""
        values = self._values(series)
        return pd.DataFrame(
            values.T, self._stock.years, pd.RangeIndex(len(values), name="replicate")
        )

    @property
    def ssb(self) -> pd.DataFrame:
        """The spawning stock in tonnes.

        >>> import fishlib as fl
        >>> cod = fl.load("north_sea_cod").between(2011, 2015)
        >>> many = fl.vpa_replicates(cod, catch_cv=0.1, replicates=20, seed=1, f_last=0.4)
        >>> many.ssb.quantile([0.05, 0.95], axis="columns").shape  # a band for each year
        (2, 5)
        """
        return self._table(spawners)

    @property
    def fbar(self) -> pd.DataFrame:
        """Mean F.

        >>> import fishlib as fl
        >>> cod = fl.load("north_sea_cod").between(2011, 2015)
        >>> many = fl.vpa_replicates(cod, catch_cv=0.1, replicates=20, seed=1, f_last=0.4)
        >>> print(f"{many.fbar.loc[2015].max():.2f}")  # assumed, so the same in all
        0.40
        """
        return self._table(lambda stock, n, f: mean_f(stock, f))

    @property
    def recruits(self) -> pd.DataFrame:
        """Thousands of fish of the youngest age.

        >>> import fishlib as fl
        >>> cod = fl.load("north_sea_cod").between(2011, 2015)
        >>> many = fl.vpa_replicates(cod, catch_cv=0.1, replicates=20, seed=1, f_last=0.4)
        >>> many.recruits.loc[2015].nunique()
        20
        """
        return self._table(lambda stock, n, f: n[..., 0])

    def _facts(self) -> tuple[str, dict[str, str]]:
        """The heading and rows that a notebook shows."""
        heading = f"{len(self._n):,} assessments of {self._stock.name}, {extent(self._stock.years)}"
        notes = "\n".join(worth_printing(self.notes))
        return heading, {"Holds": ".ssb, .fbar, .recruits", "Notes": notes}


def read_count(replicates: int, stock: Stock) -> int:
    """The number of replicates, unless their tables would not fit in a laptop's memory."""
    cells = inputs.whole(replicates, "replicates", 1) * stock.catch.size
    size = 6 * 8 * cells  # a run holds about six tables at once, of 8 bytes a cell
    if size > MOST_BYTES:
        raise InputError(
            f"{replicates:,} replicates would need about {size / 1e9:,.1f} GB. Ask for fewer: the "
            f"limit for this stock is {int(replicates * MOST_BYTES / size):,}."
        )
    return int(replicates)
