"""Turn what a user typed into checked arrays, or say what is wrong with it."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any, TypeAlias, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..equations import Array
from ..errors import InputError
from .commas import IN_A_LIST, has_decimal_commas, with_comma_advice

# One number, a list, a Series (or dict) with labels, or a whole table.
Values: TypeAlias = float | Sequence[float] | Mapping[int, float] | Array | pd.Series | pd.DataFrame
Span = tuple[int, int]
MOST = {"year": 500, "age": 200}
T = TypeVar("T")


def extent(labels: Sequence[int] | Array | pd.Index) -> str:
    """The first and last label in words, such as "1990-2010"."""
    return f"{labels[0]}" if labels[0] == labels[-1] else f"{labels[0]}-{labels[-1]}"


def stretches(labels: pd.Index) -> str:
    """Labels in words, with neighbours joined, such as "1990-1993, 1998"."""
    breaks = np.flatnonzero(np.diff(labels) > 1) + 1
    return ", ".join(map(extent, np.split(labels.to_numpy(), breaks)))


def age_range(ages: pd.Index, plus_group: bool) -> str:
    """The ages in words, such as "3-14", or "3-14+" with a plus group."""
    return f"{extent(ages)}+" if plus_group else extent(ages)


def roughly(value: float, digits: int = 2) -> str:
    """A number to so many significant digits, written out in full, such as "1,800,000"."""
    return f"{float(f'{value:.{digits}g}'):,.10g}"


def plural(noun: str, count: int) -> str:
    """The noun, with an s if there are several."""
    return f"{noun}s" if count > 1 else noun


def how_many(count: int, noun: str) -> str:
    """Such as "1 student" or "0 students"."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def number(value: object, what: str, low: float = 0, high: float = math.inf) -> float:
    """One finite number from `low` to `high`. `what` names it in the error."""
    if not isinstance(value, Real) or not (low <= float(value) <= high and math.isfinite(value)):
        allowed = f"from {low:g} to {high:g}" if high < math.inf else f"of {low:g} or more"
        fault = f"{what} must be one number {allowed}, not {brief(value)}."
        raise InputError(with_comma_advice(fault, what, value, high / 2 if high < 1e9 else 1000))
    return float(value)


def whole(value: object, what: str, low: int = 0) -> int:
    """One whole number of `low` or more; 3.0 will do for 3."""
    if isinstance(value, Real) and math.isfinite(value) and not value % 1 and float(value) >= low:
        return int(value) if isinstance(value, Integral) else int(float(value))
    raise InputError(f"{what} must be a whole number of {low} or more, not {brief(value)}.")


def choice(value: object, what: str, options: Iterable[str]) -> None:
    """Refuse anything but one of the `options`."""
    if not isinstance(value, str) or value not in options:
        listed = ", ".join(f'"{option}"' for option in options)
        meant = [x for x in options if isinstance(value, str) and x.lower() == value.lower()]
        capitals = f' Capitals count: write "{meant[0]}".' if meant else ""
        raise InputError(f"{what} must be one of {listed}, not {brief(value)}.{capitals}")


def expect(value: object, kind: type[T], advice: str) -> T:
    """The value, if it is of this kind; otherwise an error that ends with `advice`."""
    if not isinstance(value, kind):
        raise InputError(f"Expected {_a(kind)} here, not {brief(value)}. {advice}")
    return value


def _a(kind: type) -> str:
    """A type's name with its article, such as "an Assessment"."""
    return f"{'an' if kind.__name__[0] in 'AEIOUaeiou' else 'a'} {kind.__name__}"


def brief(value: object) -> str:
    """A value as a message can quote it, or its type if it is too long."""
    text = str(value) if isinstance(value, Real) else repr(value)
    return text if len(text) <= 40 and "\n" not in text else _a(type(value))


def by_name(values: object) -> dict[Any, Any]:
    """The columns of a table, the entries of a dictionary, or one Series with no name."""
    if not hasattr(values, "items"):
        raise InputError(
            f"Give a Series or a table, such as run.ssb or run.n, not {brief(values)}. For "
            'several, name each: {"first": ..., "second": ...}. For one number, use print.'
        )
    return {"": values} if isinstance(values, pd.Series) else dict(values.items())


def pair(ends: object, what: str, example: str = "") -> Span:
    """Two whole numbers (first, last), in order."""
    if not isinstance(ends, tuple | list) or len(ends) != 2:
        raise InputError(f"{what} must be a pair (first, last){example}, not {brief(ends)}.")
    first, last = (whole(end, f"Each end of {what}") for end in ends)
    if first > last:
        raise InputError(f"{what} runs backwards. Write it as ({last}, {first}).")
    return first, last


def span(ends: object, labels: pd.Index, what: str) -> Span:
    """An inclusive (first, last) that lies within `labels`."""
    kind = f"{labels.name}s"
    first, last = pair(ends, what, f" of {kind}, such as ({labels[0]}, {labels[-1]})")
    if first < labels[0] or last > labels[-1]:
        raise InputError(
            f"{what} asks for {kind} {first}-{last}, but only {kind} {extent(labels)} are there. "
            "Choose within those."
        )
    return first, last


def ages_of_mean_f(fbar_ages: Span | None, ages: pd.Index, plus_group: bool) -> Span:
    """The checked `fbar_ages`; by default, all ages but a plus group."""
    if fbar_ages is None:
        fbar_ages = (ages[0], ages[-2] if plus_group else ages[-1])
    return span(fbar_ages, ages, "fbar_ages")


def within(labels: pd.Index, ends: Span) -> slice:
    """The positions of an inclusive range of labels."""
    return slice(ends[0] - labels[0], ends[1] - labels[0] + 1)


def labels_of(index: pd.Index, kind: str, what: str) -> pd.Index:
    """Years or ages as integers. Text such as "1970" and "10+" is understood."""
    if index.dtype.kind != "i":
        found = [re.fullmatch(r"\s*(\d{1,6})(\.0)?\s*\+?\s*", str(label)) for label in index]
        if None in found:
            raise InputError(
                f"{what}: {brief(index[found.index(None)])} is not a whole-number {kind}. "
                "A table needs years as row labels, ages as column labels, and nothing else."
            )
        index = pd.Index([int(match[1]) for match in found if match], dtype=int)
    if index.has_duplicates:
        raise InputError(f"{what} has {kind} {index[index.duplicated()][0]} twice. Keep one.")
    return index.rename(kind)


def full_range(labels: pd.Index, what: str) -> pd.Index:
    """Every year or age from the lowest label to the highest."""
    kind = str(labels.name)
    if not len(labels):
        raise InputError(f"{what} has no {kind}s. Give at least one.")
    first, last = int(labels.min()), int(labels.max())
    if first < 0 or last - first >= MOST[kind] or (kind == "age" and last > MOST[kind]):
        raise InputError(
            f"{what} has {kind}s from {first} to {last}. Years go down and ages across, with at "
            f"most {MOST['year']} years and {MOST['age']} ages: check the labels, or flip the table."
        )
    return pd.Index(np.arange(first, last + 1), name=kind)


def floats(values: Values | ArrayLike, what: str) -> Array:
    """A new array of floats, or an error that names what is not a number."""
    try:
        if isinstance(values, pd.DataFrame | pd.Series):
            return values.to_numpy(dtype=float, na_value=np.nan, copy=True)
        return np.array(values, dtype=float)
    except (TypeError, ValueError):
        if isinstance(values, pd.DataFrame):
            _refuse_text(values, what)
        raise InputError(f"{what} must hold only numbers, but is {brief(values)}.") from None


def _refuse_text(table: pd.DataFrame, what: str) -> None:
    """Name the first cell that is not a number."""
    for year, row in table.iterrows():
        for age, cell in row.dropna().items():
            floats(cell, f"{what} in {year} at age {age}")


def tidy(table: pd.DataFrame | pd.Series, what: str) -> pd.DataFrame | pd.Series:
    """A table, or a Series by year, of floats with every label in order; skipped ones are NaN."""
    years = labels_of(table.index, "year", what)
    if isinstance(table, pd.Series):
        return pd.Series(floats(table, what), years).reindex(full_range(years, what))
    ages = labels_of(table.columns, "age", what)
    table = pd.DataFrame(floats(table, what), years, ages)
    return table.reindex(index=full_range(years, what), columns=full_range(ages, what))


def vector(values: Values, labels: pd.Index, what: str, year: int | None = None) -> Array:
    """One number of zero or more for each label. From a whole table, the row of `year`."""
    kind = str(labels.name)
    if isinstance(values, pd.DataFrame) and year is not None:
        values = tidy(values, what).reindex([year]).iloc[0]
    if isinstance(values, Mapping):
        values = pd.Series(values)
    if isinstance(values, pd.Series):
        values = _lined_up(values, labels, what)
    array = floats(values, what)
    if array.ndim == 0:
        array = np.full(len(labels), array)
    if array.shape != (len(labels),):
        fault = (
            f"{what} has {array.size} values, but there are {len(labels)} {kind}s "
            f"({extent(labels)}). Give one for each {kind}, or a single number for all."
        )
        if has_decimal_commas(array, np.ones(len(labels))):
            fault += f" {IN_A_LIST}"
        raise InputError(with_comma_advice(fault, what, values))
    _refuse_unusable(array, labels, what, year)
    return array


def _lined_up(values: pd.Series, labels: pd.Index, what: str) -> pd.Series:
    """The values in the order of `labels`, with NaN for any that are missing."""
    given = labels_of(values.index, str(labels.name), what)
    # Spare years do no harm, but a spare age means that the ages are out of step.
    if labels.name == "age" and len(spare := given.difference(labels)):
        raise InputError(
            f"{what} has a value for age {spare[0]}, but the ages are {extent(labels)}. "
            "Label it with those ages."
        )
    return values.set_axis(given).reindex(labels)


def _refuse_unusable(array: Array, labels: pd.Index, what: str, year: int | None) -> None:
    """Name the first value that is missing, infinite or negative."""
    bad = ~(np.isfinite(array) & (array >= 0))
    if bad.any():
        shown = "missing" if np.isnan(array[bad][0]) else f"{array[bad][0]:g}"
        when = "" if year is None else f" in {year}"
        raise InputError(
            f"{what} is {shown} for {labels.name} {labels[bad][0]}{when}. Give a number of zero or more."
        )


def table_like(values: Values, like: pd.DataFrame, what: str) -> pd.DataFrame:
    """`values` spread over the years and ages of `like`. What a table does not cover is NaN."""
    if isinstance(values, pd.DataFrame):
        return tidy(values, what).reindex(index=like.index, columns=like.columns)
    if not isinstance(values, pd.Series | Mapping) and (array := floats(values, what)).ndim > 1:
        if array.shape != like.shape:
            raise InputError(
                f"{what} has shape {array.shape}, but years {extent(like.index)} by ages "
                f"{extent(like.columns)} need {like.shape}."
            )
    else:
        array = np.tile(vector(values, like.columns, what), (len(like), 1))
    return pd.DataFrame(array, like.index, like.columns)


def place(table: pd.DataFrame | pd.Series, where: Array | pd.DataFrame | pd.Series) -> str:
    """The first True cell of `where`, in words."""
    cell = np.argwhere(np.asarray(where))[0]
    age = f" at age {table.columns[cell[1]]}" if len(cell) > 1 else ""
    return f"in {table.index[cell[0]]}{age}"


def refuse_negative(table: pd.DataFrame | pd.Series, what: str) -> None:
    """Name the first cell that is negative or infinite. Gaps may stay."""
    array = table.to_numpy()
    if (bad := (array < 0) | np.isinf(array)).any():
        raise InputError(
            f"{what} is {array[bad][0]:g} {place(table, bad)}. Correct it, or put NaN there if "
            "it is a code for a missing value."
        )
