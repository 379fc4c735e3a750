"""Line up the catches and indices by year, or say why they cannot be used."""

import re
from collections.abc import Hashable, Mapping
from numbers import Real
from typing import NamedTuple

import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Detail, Doubt
from ...errors import InputError
from . import slips

BY_YEAR = 'Label it by year: data = table.set_index("year"), and then give two of its columns.'
ONE_STOCK = 'If the table holds several stocks, pick one, as in table[table["stock"] == "cod"].'
CALENDAR = range(1600, 2100)
ONLY = ""  # the name of an index that was given as a Series


class Data(NamedTuple):
    """The catch of every year, and the indices of those years and the next, with NaN in gaps."""

    catch: pd.Series
    indices: pd.DataFrame
    timing: pd.Series
    notes: list[str]


def called(name: Hashable) -> str:
    """An index, as a message speaks of it."""
    return "index" if name == ONLY else f'index "{name}"'


def lined_up(catch: pd.Series, index: object, timing: object, searched: int) -> Data:
    """The checked data, for a fit that searches for this many parameters."""
    given_catch, catch = catch, _catch(catch)
    columns = {name: _by_year(column, called(name)) for name, column in _columns(index).items()}
    timings = _timings(timing, list(columns))
    years = pd.Index([*catch.index, catch.index[-1] + 1], name="year")
    notes: list[str] = [*_doubts_about_years(given_catch, catch.index), *slips.in_catch(catch)]
    used = {}
    for name, column in columns.items():
        # After the last catch, the stock is known on 1 January and no later.
        usable = years if timings[name] == 0 else catch.index
        used[name] = column.reindex(usable)
        _refuse_no_overlap(column.dropna().index, usable, catch.index, name)
        _refuse_zero(used[name], name)
        notes += slips.in_index(used[name], called(name), catch)
        if unused := column.count() - used[name].count():
            where = f"The {called(name)} is used only in {inputs.extent(usable)}"
            notes.append(Detail(f"{where}, which leaves out {unused} of its values."))
    indices = pd.DataFrame(used, years)
    _refuse_too_few(indices, catch, searched)
    return Data(catch, indices, pd.Series(timings, dtype=float), notes)


def _catch(catch: pd.Series) -> pd.Series:
    """The catches from the first to the last that is given, with none missing between."""
    if isinstance(catch, pd.DataFrame):
        raise InputError(
            f"The catch must be one column, not a table. {BY_YEAR} If the table has a column for "
            'each fleet or season, add them up: table.sum(axis="columns", min_count=1).'
        )
    catch = _by_year(catch, "catch")
    if not (catch > 0).any():
        raise InputError("No catch is above zero, and only catches can give the stock a size.")
    catch = catch.loc[catch.first_valid_index() : catch.last_valid_index()]
    if catch.isna().any():
        raise InputError(
            f"The catch is missing {inputs.place(catch, catch.isna())}. The index may have gaps, "
            "but the catch may not: give your best estimate, or 0 if there was no fishing."
        )
    return catch.rename(None)


def _columns(index: object) -> dict[Hashable, pd.Series]:
    """Each index by its name."""
    if not isinstance(index, pd.DataFrame):
        advice = f"Give the index as one column, or several as a table. {BY_YEAR}"
        return {ONLY: inputs.expect(index, pd.Series, advice)}
    if not len(index.columns):
        raise InputError("The table of indices has no columns. Give one for each index.")
    if index.columns.has_duplicates:
        twice = index.columns[index.columns.duplicated()][0]
        raise InputError(f'Two indices are called "{twice}". Give each once, with its own name.')
    return dict(index.items())


def _by_year(series: pd.Series, name: str) -> pd.Series:
    """Numbers of zero or more, or NaN, for every year in order."""
    inputs.expect(series, pd.Series, f"Give the {name} as one column. {BY_YEAR}")
    _refuse_other_labels(series.index, name)
    if series.dtype.kind not in "iuf":
        for year, cell in series.dropna().items():
            inputs.floats(cell, f"The {name} of {year}")
    series = inputs.tidy(series, f"The {name}").rename(series.name)
    inputs.refuse_negative(series, f"The {name}")
    return series


def _refuse_other_labels(labels: pd.Index, name: str) -> None:
    """The model takes one stock, in steps of a year. Say what else the labels seem to be."""
    if labels.dtype.kind == "f" and labels.hasnans:
        raise InputError(
            f"The {name} has a row with no year, such as a total. Fill in its year, or leave it "
            "out: data = data[data.index.notna()]."
        )
    if labels.dtype.kind == "f" and len(within := labels[labels % 1 > 0]):
        by_year = "x.groupby(x.index.astype(int))"
        remedy = (
            f"Add up each whole year: {by_year}.sum(), where x is the catch."
            if name == "catch"
            else f"Label it by year with {by_year}.mean(), where x is the index, and give its time "
            f"of year apart, such as timing={within[0] % 1:.2g}. If it has two seasons, make a "
            "column of each."
        )
        raise InputError(
            f"The {name} has the time {within[0]:g}, but this model moves in whole years. {remedy} "
            "To model the seasons themselves, use the R package spict."
        )
    if labels.dtype.kind not in "iuf":
        for label in labels:
            if not re.fullmatch(r"\s*\d{1,6}(\.0)?\s*", str(label)):
                raise InputError(
                    f"The {name} has a row labelled {inputs.brief(label)}, which is not a year. "
                    "Label each row with one whole year, such as 1990 for the season 1990/91, "
                    "and leave out any row of totals."
                )
    if labels.name is None and len(labels) > inputs.MOST["year"]:
        raise InputError(
            f"The {name} has {len(labels):,} rows, too many to be years. {ONE_STOCK} {BY_YEAR}"
        )
    if labels.has_duplicates:
        year = labels[labels.duplicated()][0]
        raise InputError(
            f"The {name} has {(labels == year).sum()} rows for {year}, and needs one. {ONE_STOCK} "
            "If it holds fleets or seasons, add up each year's catches, and give each index a "
            "column of its own."
        )


def _timings(timing: object, names: list[Hashable]) -> dict[Hashable, float]:
    """The share of the year that has gone when each index is measured."""
    if not isinstance(timing, Mapping | pd.Series):
        return dict.fromkeys(names, _share_of_year(timing))
    if names == [ONLY]:
        raise InputError('There is one index, so give one timing, such as timing="mean".')
    shares = dict.fromkeys(names, 0.0)
    for name, when in timing.items():
        if name not in shares:
            listed = ", ".join(f'"{each}"' for each in names)
            raise InputError(f'timing names "{name}", but the indices are {listed}.')
        shares[name] = _share_of_year(when)
    return shares


def _share_of_year(when: object) -> float:
    """One timing as a number. The stock moves in a straight line, so its mean is at mid-year."""
    if isinstance(when, str) and when == "mean":
        return 0.5
    if isinstance(when, Real) and not isinstance(when, bool) and 0 <= float(when) <= 1:
        return float(when)
    raise InputError(
        'timing must be "mean", for a mean over the year, or the share of the year that has gone, '
        f'from 0 to 1, not {inputs.brief(when)}. For several indices: {{"fleet": "mean"}}.'
    )


def _refuse_no_overlap(own: pd.Index, usable: pd.Index, years: pd.Index, name: Hashable) -> None:
    """Most often, only one of the two tables was labelled by year."""
    if len(own) and not own.isin(usable).any():
        raise InputError(
            f"The catches are of {inputs.extent(years)}, and the {called(name)} has a value in 0 of "
            f"those years: it is of {inputs.extent(own)}. Label both by year, with "
            'table.set_index("year"), and leave out an index of other years.'
        )


def _refuse_zero(index: pd.Series, name: Hashable) -> None:
    if (index == 0).any():
        raise InputError(
            f"The {called(name)} is 0 in {inputs.stretches(index.index[index == 0])}, which has no "
            'log. Make a gap of it, with .replace(0, float("nan")) on the index.'
        )


def _refuse_too_few(indices: pd.DataFrame, catch: pd.Series, searched: int) -> None:
    """There must be more values than parameters, and each index brings a q and a sigma."""
    counts, years = indices.count(), f"The catches are of {inputs.extent(catch.index)}"
    least = searched + 2 * len(counts) + 1
    if len(counts) > 1 and counts.min() < 2:
        raise InputError(
            f"{years}, and the {called(counts.idxmin())} has a value in {counts.min()} of those "
            "years. It takes two to show a change: leave that column out, or check its years."
        )
    if not counts.any():
        raise InputError(
            "The index has no values. Catches alone cannot tell how large a stock is: methods that "
            "try, such as CMSY, rest on a guess at how depleted it is, and fishlib has none."
        )
    if counts.sum() < least:
        have = f"the index has a value in {counts.sum()} of those years"
        if len(counts) > 1:
            have = f"the indices have {counts.sum()} values in those years"
        raise InputError(
            f"{years}, and {have}. This fit needs at least {least}: give longer series, both "
            "labelled by year."
        )


def _doubts_about_years(given: pd.Series, years: pd.Index) -> list[Doubt]:
    """Are the labels just the numbers of a table's rows? In part of a table they need not start at 0."""
    from_a_table = given.name is not None and given.index.name is None
    if years[0] != 0 and (not from_a_table or years[0] in CALENDAR):
        return []
    words = f"The catch is labelled from {years[0]}, so its rows were taken as years in order."
    return [Doubt("labels", f"{words} {BY_YEAR}")]
