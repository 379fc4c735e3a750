"""Surveys, lined up with the catches for tuning (chapter 11).

A survey at the moment t of the year sees a share q, its catchability, of the fish then alive:

    I[y, a] = q[a] N[y, a] exp(-t Z[y, a])

A survey's plus group sees the sum of that over the older ages, with one q. An index of biomass sees
the sum over all ages, each times its weight; one of the spawning stock, times its maturity too.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...equations import TINY, Array
from ...errors import InputError
from ...stock import Stock, complete, true_ages
from ...survey import TOTALS, Survey

FEWEST_YEARS = 4  # that a survey needs at an age, to estimate the catchability there


class SurveyIndex(NamedTuple):
    """The log of a survey's index on the stock's years, with NaN where it has none.

    Its columns are the stock's true ages, up to the survey's plus group if it has one. An index
    without ages has one column.
    """

    name: str
    log_index: Array
    start: float
    end: float
    columns: pd.Index
    summed: Array | None = None  # if the last column is a sum: what a fish adds, by year and age

    @property
    def single_ages(self) -> Array:
        """The columns that follow one age each."""
        return self.log_index if self.summed is None else self.log_index[:, :-1]

    def log_alive(self, z: Array) -> Array:
        """The log of the share of the fish of 1 January that is alive, on average, during the survey."""
        if self.end == self.start:
            return -self.start * z
        spell = (self.end - self.start) * z + TINY
        return -self.start * z + np.log(-np.expm1(-spell) / spell)

    def log_seen(self, log_n: Array, z: Array) -> Array:
        """The log of what each column would show if q were 1, from tables of all the ages."""
        alive = log_n + self.log_alive(z)
        by_age = alive[..., : self.single_ages.shape[1]]
        if self.summed is None:
            return by_age
        total = np.nansum(np.exp(alive) * self.summed, axis=-1, keepdims=True)
        return np.concatenate([by_age, np.log(np.where(total > 0, total, np.nan))], axis=-1)

    def fit(self, log_n: Array, z: Array) -> tuple[Array, Array]:
        """The residuals, and the ln q by age that makes their squares least: the mean log ratio."""
        log_ratio = self.log_index - self.log_seen(log_n, z)
        log_q = np.nansum(log_ratio, axis=-2) / np.isfinite(log_ratio).sum(axis=-2).clip(1)
        return log_ratio - log_q[..., None, :], log_q


def line_up(
    stock: Stock, extra_years: int = 0, *, sums: bool = True
) -> tuple[list[SurveyIndex], list[str]]:
    """The surveys that can be used, up to `extra_years` after the catch, and notes on the rest.

    A method that follows single cohorts can use no `sums`: neither plus groups nor biomass.
    """
    years = np.arange(stock.years[0], stock.years[-1] + 1 + extra_years)
    lined: list[SurveyIndex] = []
    notes: list[str] = []
    for name, survey in named_surveys(stock).items():
        if survey.index.ndim == 2:
            table, summed, remarks = _by_age(stock, survey, years, sums)
        elif sums:
            table, summed, remarks = _total(stock, survey, years)
        else:
            notes.append(
                f"{name} has no ages, and was not used. fl.adapt and fl.catch_at_age can use it."
            )
            continue
        index, cuts = _usable(table, name)
        notes += cuts + [f"{name}: {remark}" for remark in remarks]
        if not np.isnan(index).all():
            if survey.index.index[-1] > years[-1]:
                notes.append(f"{name} was not used after {years[-1]}.")
            lined.append(SurveyIndex(name, np.log(index), *survey.timing, table.columns, summed))
    if not lined:
        needed = "a survey by age, or an index of biomass" if sums else "a survey by age"
        raise InputError(
            f"{stock.name} cannot be tuned: that needs {needed}. {' '.join(notes)} Add one with "
            "stock.replace(surveys=[fl.Survey(index, timing)]), or use fl.vpa."
        )
    return lined, notes


def named_surveys(stock: Stock) -> dict[str, Survey]:
    """The surveys by name, with a number added to any name that is already taken."""
    named: dict[str, Survey] = {}
    for survey in stock.surveys:
        name, count = survey.name, 1
        while name in named or name == "catch":  # the catches' residuals have that name
            count += 1
            name = f"{survey.name} ({count})"
        named[name] = survey
    return named


def _by_age(
    stock: Stock, survey: Survey, years: Array, sums: bool
) -> tuple[pd.DataFrame, Array | None, list[str]]:
    """The index on the true ages, what its plus group sums if that can be fitted, and remarks."""
    ages = stock.ages[: true_ages(stock)]
    table = survey.index.reindex(index=years, columns=ages)
    single = survey.index.columns[: len(survey.index.columns) - survey.plus_group]
    remarks = ages_left_out(stock, survey, single.difference(ages))
    if not survey.plus_group:
        return table, None, remarks
    plus = survey.index.columns[-1]
    if sums and plus in stock.ages[:-1]:
        summed = np.tile(stock.ages >= plus, (len(years), 1)).astype(float)
        remark = f"its {plus}+ was fitted to ages {plus}-{stock.ages[-1]} together."
        return table.loc[:, :plus], summed, [*remarks, remark]
    table.loc[:, ages >= plus] = np.nan
    return table, None, [*remarks, f"its plus group, {plus}+, was left out."]


def ages_left_out(stock: Stock, survey: Survey, unused: pd.Index) -> list[str]:
    """Remarks that say why these ages of a survey are not used. An age with no data needs none."""
    unused = unused[survey.index[unused].notna().any()]
    first, last = stock.ages[0], stock.ages[-1]
    top = f"pools ages {last}+" if stock.plus_group else f"ends at age {last}"
    reasons = {f"starts at age {first}": unused[unused < first], top: unused[unused >= first]}
    return [
        (f"age {ages[0]} was" if len(ages) == 1 else f"ages {ages[0]}-{ages[-1]} were")
        + f" left out, as the catch {reason}."
        for reason, ages in reasons.items()
        if len(ages)
    ]


def _total(stock: Stock, survey: Survey, years: Array) -> tuple[pd.DataFrame, Array, list[str]]:
    """An index without ages as one column, the weight that each fish adds to it, and remarks."""
    fields = ["stock_weight", "maturity"] if survey.measures == "ssb" else ["stock_weight"]
    table = survey.index.reindex(stock.years).reindex(years).to_frame(survey.measures)
    summed = np.zeros((len(years), len(stock.ages)))
    what = TOTALS[survey.measures]
    try:
        tables = complete(stock, f"An index of {what}", *fields)
    except InputError as lack:  # the other surveys may do without
        return table.iloc[:, :0], summed, [str(lack)]
    summed[: len(stock.years)] = np.prod(tables, axis=0)
    remarks = [f"it was fitted to the {what} at the time of the survey."]
    if stock.years[-1] < survey.index.index[-1] <= years[-1]:
        remarks.append(f"{years[-1]} was not used, as that year's weights are unknown.")
    return table, summed, remarks


def _usable(table: pd.DataFrame, name: str) -> tuple[Array, list[str]]:
    """The index without its zeros and its short columns, and notes on what was cut."""
    index, notes = table.to_numpy(dtype=float, copy=True), []
    zeros = index == 0
    if zeros.any():
        notes.append(f"{name}: {zeros.sum()} zeros have no logarithm, and count as gaps.")
    index[zeros] = np.nan
    counts = np.isfinite(index).sum(axis=0)
    index[:, counts < FEWEST_YEARS] = np.nan
    short = table.columns[(counts > 0) & (counts < FEWEST_YEARS)]
    if not index.size:
        notes.append(f"{name} was not used.")
    elif np.isnan(index).all():
        notes.append(
            f"{name} has under {FEWEST_YEARS} years that can be set against the catch's years and "
            "true ages, and was not used."
        )
    elif len(short):
        ages = ", ".join(map(str, short))
        notes.append(f"{name}: age {ages} has under {FEWEST_YEARS} years, and was not used.")
    return index, notes
