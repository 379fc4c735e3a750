"""Stock: the data of an assessment, checked once and then trusted."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ._checks import inputs
from ._checks.inputs import Span, Values, extent
from ._checks.review import Review, noticed_on_reading, review
from ._frozen import Frozen, each_detached
from .equations import Array, spawning_biomass
from .errors import InputError
from .survey import Survey, is_marked_plus

# Each table by year and age, and what to call it in a message.
TABLES = {
    "catch": "catch",
    "m": "M",
    "catch_weight": "catch weight",
    "stock_weight": "stock weight",
    "maturity": "maturity",
    "f_before_spawning": "share of F before spawning",
    "m_before_spawning": "share of M before spawning",
}
SHARES = ("maturity", "f_before_spawning", "m_before_spawning")


class Stock(Frozen):
    """Catches by year and age, and what is known of the fish.

    Numbers are in thousands, weights in kg, landings in tonnes. Only `catch` and `m` are
    required. An input by age may be one number, a list, a Series by age or a whole table; each
    becomes a table like `catch`, with NaN for gaps. Mean F is taken over `fbar_ages`, by default
    all true ages. `plus_group` is False unless the last age of `catch` was marked with a "+".
    `recruit_lag` is the years from spawning to the youngest age's first 1 January. It is that age,
    unless the fish spawn late in the year and their age counts winters: then it is one more.
    `published` holds other people's results, as tables by name.

    >>> import fishlib as fl
    >>> import pandas as pd
    >>> catch = pd.DataFrame([[10, 30, 8], [20, 25, 9]], [2000, 2001], ["1", "2", "3+"])
    >>> stock = fl.Stock(catch, m=0.2, catch_weight=[0.5, 1, 2])
    >>> stock.plus_group, stock.fbar_ages
    (True, (1, 2))
    """

    catch: pd.DataFrame
    m: pd.DataFrame
    catch_weight: pd.DataFrame | None
    stock_weight: pd.DataFrame | None
    maturity: pd.DataFrame | None
    landings: pd.Series | None
    plus_group: bool
    fbar_ages: Span
    recruit_lag: int
    f_before_spawning: pd.DataFrame
    m_before_spawning: pd.DataFrame
    surveys: tuple[Survey, ...]
    name: str
    description: str
    notes: str
    credit: str
    years: pd.Index
    ages: pd.Index
    _larger: tuple[str, ...]
    _published: dict[str, pd.DataFrame]

    def __init__(
        self,
        catch: pd.DataFrame,
        m: Values,
        *,
        catch_weight: Values | None = None,
        stock_weight: Values | None = None,
        maturity: Values | None = None,
        landings: Values | None = None,
        plus_group: bool | None = None,
        fbar_ages: Span | None = None,
        recruit_lag: int | None = None,
        f_before_spawning: Values = 0,
        m_before_spawning: Values = 0,
        surveys: Iterable[Survey] = (),
        name: str = "Unnamed stock",
        description: str = "",
        notes: str = "",
        credit: str = "",
        published: Mapping[str, pd.DataFrame] | None = None,
    ) -> None:
        """Check each input, and spread it over the years and ages of the catch."""
        inputs.expect(catch, pd.DataFrame, "The catch needs years down and ages across.")
        marked, catch = catch, inputs.tidy(catch, "The catch")
        years, ages = catch.index, catch.columns
        plus_group = _has_plus_group(plus_group, marked, ages)
        if m is None:
            raise InputError("A stock needs its natural mortality. Give it as, say, m=0.2.")
        given = {
            "catch": catch,
            "m": m,
            "catch_weight": catch_weight,
            "stock_weight": stock_weight,
            "maturity": maturity,
            "f_before_spawning": f_before_spawning,
            "m_before_spawning": m_before_spawning,
        }
        self._keep(**{field: _table(given[field], catch, what) for field, what in TABLES.items()})
        self._keep(
            _larger=tuple(
                what for field, what in TABLES.items() if _is_larger(given[field], catch)
            ),
            years=years,
            ages=ages,
            landings=_landings(landings, years),
            surveys=_surveys(surveys),
            plus_group=plus_group,
            fbar_ages=inputs.ages_of_mean_f(fbar_ages, ages, plus_group),
            recruit_lag=inputs.whole(
                ages[0] if recruit_lag is None else recruit_lag, "recruit_lag"
            ),
        )
        self._keep(name=str(name), description=str(description))
        self._keep(notes=str(notes), credit=str(credit))
        # Copied first, because a table may be built on an array that its owner can still edit.
        own = {key: table.copy() for key, table in (published or {}).items()}
        self._keep(_published=each_detached(own))

    @property
    def published(self) -> dict[str, pd.DataFrame]:
        """Other people's results for this stock, as tables by name.

        >>> import fishlib as fl
        >>> cod = fl.load("icelandic_cod")
        >>> "ssb" in cod.published["summary"]
        True
        """
        return each_detached(self._published)

    def replace(self, **changes: Any) -> "Stock":
        """A copy with some inputs changed, as in `cod.replace(m=0.3)`.

        >>> import fishlib as fl
        >>> cod = fl.load("icelandic_cod")
        >>> float(cod.replace(m=0.3).m.loc[2000, 5])
        0.3
        """
        if "catch" not in changes or "recruit_lag" in changes:
            return self._remade(changes)
        # With another youngest age, the recruits are that much older.
        stock = self._remade(changes)
        stock._keep(recruit_lag=max(0, self.recruit_lag + int(stock.ages[0] - self.ages[0])))
        return stock

    def review(self) -> Review:
        """A second look at the data: gaps, zeros, doubtful units and stray weights.

        >>> import fishlib as fl
        >>> herring = fl.load("icelandic_herring")
        >>> herring.replace(m=[4] + [0.1] * 10).review()
        - M reaches 4. It should be a rate per year.
        """
        cut = [
            f"The {what} covers more years or ages than the catch. The rest was left out."
            for what in self._larger
        ]
        return Review([*review(self, TABLES, SHARES), *cut, *noticed_on_reading(self.notes)])

    def cohort(self, born: int) -> pd.Series:
        """The catches from the fish born in one year, by age: a diagonal of `catch`.

        >>> import fishlib as fl
        >>> cod = fl.load("icelandic_cod")
        >>> bool(cod.cohort(1990)[5] == cod.catch.loc[1995, 5])
        True
        """
        born, catch, years = inputs.whole(born, "The year of birth"), self.catch, self.years
        ages = self.ages[:-1] if self.plus_group else self.ages
        seen = {age: catch.at[born + age, age] for age in ages if born + age in years}
        if not seen:
            raise InputError(
                f"No fish born in {born} are in the table. Choose a year from "
                f"{years[0] - ages[-1]} to {years[-1] - ages[0]}."
            )
        return pd.Series(seen, name="catch").rename_axis("age")

    def between(self, first: int, last: int) -> "Stock":
        """The stock, and its surveys, from year `first` to year `last`, both included.

        >>> import fishlib as fl
        >>> cod = fl.load("icelandic_cod")
        >>> cod.between(1990, 1992).years.tolist()
        [1990, 1991, 1992]
        """
        first, last = inputs.span((first, last), self.years, "between")
        cut = [(survey.index.loc[first:last], survey) for survey in self.surveys]
        surveys = [was.replace(index=index) for index, was in cut if len(index)]
        return self._narrowed(catch=self.catch.loc[first:last], surveys=surveys)

    def with_ages(self, first: int, last: int) -> "Stock":
        """The stock with only these ages. Older fish are dropped, not pooled.

        >>> import fishlib as fl
        >>> cod = fl.load("icelandic_cod")
        >>> cod.with_ages(4, 7).ages.tolist()
        [4, 5, 6, 7]
        """
        first, last = inputs.span((first, last), self.ages, "with_ages")
        plus_group = self.plus_group and last == self.ages[-1]
        return self._narrowed(catch=self.catch.loc[:, first:last], plus_group=plus_group)

    def with_plus_group(self, age: int) -> "Stock":
        """The stock with all fish of `age` and older pooled in one last column.

        Catches are summed and weights averaged by catch. M and maturity are those of `age`.

        >>> import fishlib as fl
        >>> cod = fl.load("icelandic_cod")
        >>> pooled = cod.with_plus_group(10)
        >>> int(pooled.ages[-1]), pooled.plus_group
        (10, True)
        """
        age = inputs.whole(age, "The age of the plus group")
        if not self.ages[0] < age <= self.ages[-1]:
            raise InputError(
                f"{self.name} has ages {extent(self.ages)}, so it cannot have a plus group at age "
                f"{age}. Choose an age from {self.ages[0] + 1} to {self.ages[-1]}."
            )
        old = self.catch.loc[:, age:]
        total = old.sum(axis=1, skipna=False)
        pooled = {"catch": total}
        for field in ("catch_weight", "stock_weight"):
            if (weight := getattr(self, field)) is not None:
                tonnes = (weight.loc[:, age:].where(old != 0, 0) * old).sum(axis=1, skipna=False)
                pooled[field] = (tonnes / total).where(total > 0, weight[age])
        tables = {field: getattr(self, field).loc[:, :age].copy() for field in pooled}
        for field, column in pooled.items():
            tables[field][age] = column
        return self._narrowed(**tables, plus_group=True)

    def _narrowed(self, catch: pd.DataFrame, **changes: Any) -> "Stock":
        """The stock cut to this catch, with the ages of mean F moved inside it if need be."""
        first, last = np.clip(self.fbar_ages, catch.columns[0], catch.columns[-1])
        if (first, last) != self.fbar_ages:
            note = f"Mean F is now over ages {first}-{last}, because ages were cut."
            changes["notes"] = f"{self.notes}\n{note}".strip()
        stock = self.replace(catch=catch, fbar_ages=(first, last), **changes)
        stock._keep(_larger=())  # cut on purpose
        return stock

    def _facts(self) -> tuple[str, dict[str, str]]:
        """What the stock holds, for display."""
        low, high = self.m.min(axis=None), self.m.max(axis=None)
        tables = ("catch", "catch_weight", "stock_weight", "maturity", "landings")
        return self.name, {
            "About": self.description,
            "Years": extent(self.years),
            "Ages": inputs.age_range(self.ages, self.plus_group),
            "Natural mortality M": f"{low:g}" if low == high else f"{low:.2f} to {high:.2f}",
            "Ages of mean F": extent(self.fbar_ages),
            "Recruits' lag": "" if self.recruit_lag == self.ages[0] else str(self.recruit_lag),
            "Tables": ", ".join(field for field in tables if getattr(self, field) is not None),
            "Units": "numbers in thousands, weights in kg, landings in tonnes",
            "Surveys": ", ".join(f"{s.name} ({extent(s.index.index)})" for s in self.surveys),
            "Published": ", ".join(self._published),
            "See also": ", ".join(f".{key}" for key in ("notes", "credit") if getattr(self, key)),
        }


def _has_plus_group(stated: bool | None, catch: pd.DataFrame, ages: pd.Index) -> bool:
    """What the user stated, or else whether the last age of the catch was marked with a "+"."""
    if stated is None:
        stated = is_marked_plus(catch, ages)
    if stated not in (True, False) or (stated and len(ages) == 1):
        raise InputError(
            "plus_group must be True or False, and needs a true age below it. To pool old "
            "ages, use stock.with_plus_group(age)."
        )
    return bool(stated)


def _table(values: Values | None, catch: pd.DataFrame, what: str) -> pd.DataFrame | None:
    """One input as a checked table with the years and ages of the catch."""
    if values is None:
        return None
    table = inputs.table_like(values, catch, f"The {what}")
    inputs.refuse_negative(table, f"The {what}")
    return table


def _is_larger(values: Values | None, catch: pd.DataFrame) -> bool:
    """Does this table have to be cut to fit the catch? If so, `review` will mention it."""
    return isinstance(values, pd.DataFrame) and bool((np.array(values.shape) > catch.shape).any())


def _landings(values: Values | None, years: pd.Index) -> pd.Series | None:
    """The landings as a checked Series by year. Only labelled ones may have gaps."""
    if values is None:
        return None
    if not isinstance(values, pd.Series | Mapping):
        return pd.Series(inputs.vector(values, years, "landings"), years)
    landings = inputs.tidy(pd.Series(values), "The landings").reindex(years)
    inputs.refuse_negative(landings, "The figure for landings")
    return landings


def _surveys(given: Survey | Iterable[Survey]) -> tuple[Survey, ...]:
    """One survey or several, as a checked tuple."""
    surveys = (given,) if isinstance(given, Survey) else tuple(given)
    for survey in surveys:
        inputs.expect(survey, Survey, "Make each with fl.Survey(index, timing, name).")
    return surveys


def true_ages(stock: Stock) -> int:
    """How many of the stock's ages are not a plus group."""
    return len(stock.ages) - stock.plus_group


def mean_f(stock: Stock, f: Array) -> Array:
    """The plain mean of F over the stock's `fbar_ages`, which are on the last axis."""
    return f[..., inputs.within(stock.ages, stock.fbar_ages)].mean(axis=-1)


def spawners(stock: Stock, n: Array, f: Array) -> Array:
    """S = sum over ages of N w p, with N as it is at spawning time."""
    fields = ("stock_weight", "maturity", "m", "f_before_spawning", "m_before_spawning")
    weight, mature, m, f_share, m_share = complete(stock, "The spawning stock", *fields)
    return spawning_biomass(n, f_share * f + m_share * m, weight * mature)


def complete(stock: Stock, purpose: str, *fields: str) -> list[Array]:
    """The named tables as arrays, or an error that says what `purpose` is short of."""
    inputs.expect(stock, Stock, "Use fl.load(name), or fl.Stock(catch, m) for your own table.")
    tables = {field: getattr(stock, field) for field in fields}
    _refuse_absent(stock, purpose, [field for field, table in tables.items() if table is None])
    arrays = [table.to_numpy() for table in tables.values()]
    for field, array in zip(fields, arrays, strict=True):
        gaps = np.isnan(array)
        if gaps.any():
            more = f" ({gaps.sum()} gaps in all)" if gaps.sum() > 1 else ""
            raise InputError(
                f"{stock.name} has no {TABLES[field]} {inputs.place(tables[field], gaps)}{more}. "
                f"{purpose} needs every cell. {_way_round(stock, np.isnan(sum(arrays)))}"
            )
        if field in SHARES:
            _refuse_percentages(stock, field, array)
    return arrays


def _refuse_absent(stock: Stock, purpose: str, absent: list[str]) -> None:
    """Name the tables that the stock lacks altogether, if there are any."""
    if absent:
        raise InputError(
            f"{purpose} needs {' and '.join(absent)}, which {stock.name} does not have. Add with "
            f"stock.replace({', '.join(f'{field}=...' for field in absent)})."
        )


def _refuse_percentages(stock: Stock, field: str, shares: Array) -> None:
    """Name the first share that is above 1."""
    over = shares > 1
    if over.any():
        raise InputError(
            f"The {TABLES[field]} of {stock.name} is {shares[over][0]:g} "
            f"{inputs.place(getattr(stock, field), over)}, but a share cannot exceed 1. If it is "
            f"in percent, use stock.replace({field}=stock.{field} / 100)."
        )


def _way_round(stock: Stock, gaps: Array) -> str:
    """Name the longest stretch of years, or failing that of ages, that has no gap."""
    for call, labels, axis in (("between", stock.years, 1), ("with_ages", stock.ages, 0)):
        edges = np.flatnonzero(np.r_[True, gaps.any(axis=axis), True])
        longest = np.diff(edges).argmax()
        if len(kept := labels[edges[longest] : edges[longest + 1] - 1]):
            return f"Fill the gaps, or leave them out with stock.{call}({kept[0]}, {kept[-1]})."
    return "Fill the gaps."
