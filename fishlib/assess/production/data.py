"""Line up the catches and indices by year, or say why they cannot be used."""

from collections.abc import Hashable, Mapping
from numbers import Real
from typing import NamedTuple

import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Detail, Doubt
from ...errors import InputError

BY_YEAR = 'Label it by year: data = table.set_index("year"), and then give two of its columns.'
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
    catch = _catch(catch)
    columns = {name: _by_year(column, called(name)) for name, column in _columns(index).items()}
    timings = _timings(timing, list(columns))
    years = pd.Index([*catch.index, catch.index[-1] + 1], name="year")
    notes: list[str] = [*_doubts_about_years(catch)]
    used = {}
    for name, column in columns.items():
        # After the last catch, the stock is known on 1 January and no later.
        usable = years if timings[name] == 0 else catch.index
        used[name] = column.reindex(usable)
        _refuse_zero(used[name], name)
        if unused := column.count() - used[name].count():
            where = f"The {called(name)} is used only in {inputs.extent(usable)}"
            notes.append(Detail(f"{where}, which leaves out {unused} of its values."))
    indices = pd.DataFrame(used, years)
    _refuse_too_few(indices, catch, searched)
    return Data(catch, indices, pd.Series(timings, dtype=float), notes)


def _catch(catch: pd.Series) -> pd.Series:
    """The catches from the first to the last that is given, with none missing between."""
    catch = _by_year(catch, "catch")
    if not (catch > 0).any():
        raise InputError("No catch is above zero, and only catches can give the stock a size.")
    catch = catch.loc[catch.first_valid_index() : catch.last_valid_index()]
    if catch.isna().any():
        raise InputError(
            f"The catch is missing {inputs.place(catch, catch.isna())}. The index may have gaps, "
            "but the catch may not: give your best estimate, or 0 if there was no fishing."
        )
    return catch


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
    if series.dtype.kind not in "iuf":
        for year, cell in series.dropna().items():
            inputs.floats(cell, f"The {name} of {year}")
    series = inputs.tidy(series, f"The {name}")
    inputs.refuse_negative(series, f"The {name}")
    return series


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
    if counts.sum() < least:
        have = f"the index has a value in {counts.sum()} of those years"
        if len(counts) > 1:
            have = f"the indices have {counts.sum()} values in those years"
        raise InputError(
            f"{years}, and {have}. This fit needs at least {least}: give longer series, both "
            "labelled by year."
        )


def _doubts_about_years(catch: pd.Series) -> list[Doubt]:
    """Are the labels just the numbers of a table's rows?"""
    if catch.index[0] != 0:
        return []
    words = f"The catch is labelled from 0, so its rows were taken as years in order. {BY_YEAR}"
    return [Doubt("labels", words)]
