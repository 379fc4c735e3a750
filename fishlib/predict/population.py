"""The Population: a stock on one 1 January, with the biology that its future will have."""

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from .._checks import inputs
from .._checks.inputs import Span, Values, extent
from .._checks.notes import (
    Doubt,
    Notes,
    as_doubts,
    doubts_among,
    hushed,
    joined,
    notes_of,
    worth_printing,
)
from .._frozen import Result
from ..equations import Array
from ..errors import InputError
from ..stock import SHARES
from .recruitment import ConstantRecruitment, Recruitment

BIOLOGY = ("m", "catch_weight", "stock_weight", *SHARES)


class Population(Result):
    """`n` is a Series by age, in thousands on 1 January of `year`, recruits included.

    selection: F by age in any scale; it is rescaled to a mean of 1 over `fbar_ages`.
    recruitment: a curve, or a number of thousands for constant recruitment. Recruits come from
        the spawning stock of `recruit_lag` years before (by default, their age), unless a
        fitted curve has a lag of its own.
    past_ssb: tonnes by year, for the recruits that have been spawned already.
    last_f, last_catch: mean F and tonnes caught in the year before, for rules that look back.
    doubts, notes: sentences that go with every result made from it; doubts are also warned of.
        Those of the curve and of any table given, and any about odd weights or maturity, are added.

    Chapter 04 builds one by hand; `carry_forward` makes one from an assessment.

    >>> import fishlib as fl
    >>> import pandas as pd
    >>> start = fl.Population(
    ...     pd.Series({1: 1000, 2: 500}), 2020, m=0.2, selection=[1, 3], catch_weight=[1, 2],
    ...     stock_weight=[1, 2], maturity=[0, 1], recruitment=1000,
    ... )
    >>> start.selection.tolist()
    [0.5, 1.5]
    """

    n: pd.Series
    year: int
    ages: pd.Index
    m: pd.Series
    selection: pd.Series
    catch_weight: pd.Series
    stock_weight: pd.Series
    maturity: pd.Series
    recruitment: Recruitment
    past_ssb: pd.Series
    plus_group: bool
    fbar_ages: Span
    f_before_spawning: pd.Series
    m_before_spawning: pd.Series
    last_f: float | None
    last_catch: float | None
    recruit_lag: int
    _lag: int  # the one in use: the curve's own, or else `recruit_lag`
    _guessed: Array  # by age, the thousands in `n` that are only what the curve expects
    _given_notes: Notes  # those that came with the inputs
    _notes_without_curve: Notes

    def __init__(
        self,
        n: pd.Series,
        year: int,
        *,
        m: Values,
        selection: Values,
        catch_weight: Values,
        stock_weight: Values,
        maturity: Values,
        recruitment: Recruitment | float,
        past_ssb: pd.Series | Mapping[int, float] | None = None,
        plus_group: bool = False,
        fbar_ages: Span | None = None,
        f_before_spawning: Values = 0,
        m_before_spawning: Values = 0,
        last_f: float | None = None,
        last_catch: float | None = None,
        recruit_lag: int | None = None,
        doubts: Iterable[str] = (),
        notes: Iterable[str] = (),
    ) -> None:
        """Check each input, and keep it as a Series by age where it has ages."""
        n = pd.Series(n) if isinstance(n, Mapping) else n
        inputs.expect(n, pd.Series, "Give n labelled by age: pd.Series(numbers, index=ages).")
        ages = inputs.full_range(inputs.labels_of(n.index, "age", "n"), "n")
        year = inputs.whole(year, "year")
        if plus_group not in (True, False) or len(ages) < 2:
            raise InputError("A population needs two ages or more, and plus_group True or False.")
        fbar_ages = inputs.ages_of_mean_f(fbar_ages, ages, plus_group)
        by_age = {
            "n": n,
            "selection": selection,
            "m": m,
            "catch_weight": catch_weight,
            "stock_weight": stock_weight,
            "maturity": maturity,
            "f_before_spawning": f_before_spawning,
            "m_before_spawning": m_before_spawning,
        }
        self._keep(**{name: _by_age(values, ages, name, year) for name, values in by_age.items()})
        self._keep(year=year, ages=ages, plus_group=bool(plus_group), fbar_ages=fbar_ages)
        self._keep(
            selection=_rescaled(self.selection, fbar_ages),
            past_ssb=_past_ssb(past_ssb),
            last_f=_number_or_none(last_f, "last_f"),
            last_catch=_number_or_none(last_catch, "last_catch"),
            recruitment=_curve(recruitment),
            recruit_lag=inputs.whole(
                ages[0] if recruit_lag is None else recruit_lag, "recruit_lag"
            ),
        )
        curve = self.recruitment
        self._keep(_lag=self.recruit_lag if curve.lag is None else curve.lag)
        self._keep(_guessed=np.zeros(len(ages)))
        self._gather_notes(joined(as_doubts(doubts), notes, notes_of(past_ssb, *by_age.values())))

    def _gather_notes(self, given: Notes, earlier: Notes = ()) -> None:
        """Keep the `given` notes, and add those on the biology and the curve.

        A doubt that is also among the `earlier` ones is kept as it was, and so not warned of again.
        """
        on_biology = joined(_odd_biology(self), _weightless(self))
        still_true = [note for note in earlier if note in on_biology]
        self._keep(_given_notes=given, _notes_without_curve=joined(given, still_true, on_biology))
        self._keep_notes(self._notes_without_curve, self.recruitment.notes)

    def replace(self, **changes: Any) -> "Population":
        """A copy with some inputs changed, as in `start.replace(m=0.3)`.

        A new `n` is taken as known at every age, so simulations no longer draw its recruits afresh.

        >>> import fishlib as fl
        >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
        >>> start = fl.carry_forward(run, recruitment=150_000)
        >>> float(start.replace(m=0.3).m[5])
        0.3
        """
        doubts = changes.pop("doubts", doubts_among(self._given_notes))
        notes = changes.pop("notes", [x for x in self._given_notes if not isinstance(x, Doubt)])
        if isinstance(n := changes.get("n"), pd.Series) and self.recruit_lag == self.ages[0]:
            changes.setdefault(
                "recruit_lag", self.recruit_lag if n.index.equals(self.ages) else None
            )
        with hushed():
            changed = self._remade(changes)
        if "n" not in changes:
            changed._keep(_guessed=self._guessed)
        # What was said of the curve or the biology must go when they do, although this population's
        # own tables still carry it. So take from the new tables only what is news.
        tables = [value for name, value in changes.items() if name != "recruitment"]
        news = [note for note in notes_of(*tables) if note not in self.notes]
        changed._gather_notes(joined(as_doubts(doubts), notes, news), earlier=self.notes)
        return changed

    def _with_guesses(self, thousands: Mapping[int, float], notes: Iterable[str]) -> "Population":
        """A copy with more fish at some ages, which are marked as guessed from the curve."""
        added = np.array([thousands.get(age, 0.0) for age in self.ages])
        changed = self.replace(n=self.n + added, notes=[*self._given_notes, *notes])
        changed._keep(_guessed=self._guessed + added)
        return changed

    def _facts(self) -> tuple[str, dict[str, str]]:
        """The state of the stock, for display."""
        return f"Population on 1 January {self.year}", {
            "Ages": inputs.age_range(self.ages, self.plus_group),
            "Biomass": f"{self.n @ self.stock_weight:,.0f} tonnes",
            "Recruits": f"{self.n.iloc[0]:,.0f} thousand, then {type(self.recruitment).__name__}",
            "Last mean F": f"{self.last_f:.3f} (ages {extent(self.fbar_ages)})"
            if self.last_f
            else "",
            "Last catch": f"{self.last_catch:,.0f} tonnes" if self.last_catch else "",
            "Notes": "\n".join(worth_printing(self.notes)),
        }


def _odd_biology(population: Population) -> list[Doubt]:
    """Doubts about fish that count for nothing, or that are their own parents."""
    doubts = []
    for name, share, result in (
        ("catch_weight", population.selection, "are caught but add nothing to the yield"),
        ("stock_weight", population.maturity, "are mature but add nothing to the spawning stock"),
    ):
        ages = population.ages[(getattr(population, name).to_numpy() == 0) & (share.to_numpy() > 0)]
        if len(ages):
            doubts.append(
                Doubt(
                    "zero weight",
                    f"{name} is 0 at age {', '.join(map(str, ages))}, so those fish {result}. If the 0 "
                    f"stands for a gap, give a weight with population.replace({name}=...).",
                )
            )
    if population.ages[0] == 0 and population.maturity.iloc[0] > 0:
        doubts.append(
            Doubt(
                "mature recruits",
                "Some fish of age 0 are mature, so recruits count as spawners in their own first year. "
                "Check that the maturities are not one age out, or set that of age 0 to 0.",
            )
        )
    return doubts


def _weightless(population: Population) -> list[str]:
    """Notes on zero weights that leave the yield and the spawning stock as they should be."""
    notes = []
    for name, share in (("catch_weight", "selection"), ("stock_weight", "maturity")):
        weights, shares = (getattr(population, key).to_numpy() for key in (name, share))
        if len(ages := population.ages[(weights == 0) & (shares == 0)]):
            notes.append(
                f"{name} is 0 at age {', '.join(map(str, ages))}. So is the {share}, so only a "
                "total biomass leaves those fish out."
            )
    return notes


def _curve(recruitment: Recruitment | float) -> Recruitment:
    """The recruitment as a curve: a plain number means constant recruitment."""
    if isinstance(recruitment, Real):
        return ConstantRecruitment(float(recruitment))
    return inputs.expect(
        recruitment, Recruitment, "Use fl.fit_recruitment, or give a number of thousands."
    )


def _by_age(values: Values, ages: pd.Index, name: str, year: int) -> pd.Series:
    """One input as a checked Series by age."""
    array = inputs.vector(values, ages, name, year)
    if name in SHARES and array.max() > 1:
        raise InputError(
            f"{name} is {array.max():g} at age {ages[array.argmax()]}. Give it as a "
            "share, from 0 to 1."
        )
    return pd.Series(array, ages, name=name)


def _rescaled(selection: pd.Series, fbar_ages: Span) -> pd.Series:
    """The selection s with a mean of 1 over `fbar_ages`, so that F at age is mean F times s."""
    level = selection.loc[fbar_ages[0] : fbar_ages[1]].mean()
    if not level:
        raise InputError(f"selection is 0 at ages {extent(fbar_ages)}. Choose other fbar_ages.")
    return selection / level


def _past_ssb(given: pd.Series | Mapping[int, float] | None) -> pd.Series:
    """Earlier spawning stocks as a checked Series by year, which may be empty."""
    if given is None:
        given = {}
    if not isinstance(given, Mapping):
        inputs.expect(given, pd.Series, "Give past_ssb labelled by year.")
    past = pd.Series(given, dtype=float).copy()
    if len(past):
        past = inputs.tidy(past, "past_ssb")
        inputs.refuse_negative(past, "past_ssb")
    return past


def _number_or_none(value: float | None, name: str) -> float | None:
    """A checked number, where the user need not give one."""
    return None if value is None else inputs.number(value, name)


def parents(population: Population, year: int) -> float:
    """The spawning stock of a past year, if the recruitment depends on it."""
    if isinstance(population.recruitment, ConstantRecruitment):
        return 0
    if np.isnan(ssb := population.past_ssb.get(year, np.nan)):
        raise InputError(
            f"Coming recruits were spawned in {year}, but the spawning stock of that year is not "
            f"known. Add it to past_ssb, or assess more years."
        )
    return float(ssb)
