"""Columns with a row for each fish, checked and lined up (chapter 14)."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._checks import inputs
from ..._checks.notes import Notes
from ...equations import Array
from ...errors import InputError
from .codes import coded_counts, coded_values
from .units import ages_not_in_years, mixed_lengths


def column(values: ArrayLike, what: str) -> Array:
    """One number of zero or more for each fish. Gaps stay, as NaN."""
    if isinstance(values, pd.Series):
        text = values[pd.to_numeric(values, errors="coerce").isna() & values.notna()]
        if len(text):
            raise InputError(
                f"{what} has {inputs.brief(text.iloc[0])} in row {text.index[0]}. Put a number "
                "there, or leave it empty."
            )
    array = inputs.floats(values, what)
    if array.ndim != 1:
        raise InputError(f"{what} must be one list or column, with a value for each fish.")
    bad = np.flatnonzero((array < 0) | np.isinf(array))
    if len(bad):
        row = values.index[bad[0]] if isinstance(values, pd.Series) else bad[0]
        raise InputError(
            f"{what} has {array[bad[0]]:g} in row {row}. Correct it, or put NaN there if it is a "
            "code for a missing value."
        )
    return array


def aged_fish(
    ages: ArrayLike, lengths: ArrayLike, counts: ArrayLike | None = None
) -> tuple[Array, Array, Array, Notes]:
    """The age, length and count of the rows that have them all, with notes and doubts."""
    age, length = column(ages, "ages"), column(lengths, "lengths")
    refuse_other_fish(ages, "ages", lengths)
    refuse_zero_length(length)
    count = counts_of(counts, lengths)
    whole = ~np.isnan(age + length + count)
    if not whole.any():
        raise InputError("No fish has both an age and a length. Check the two columns.")
    lack = "an age or a length" if counts is None else "an age, a length or a count"
    note = f"Left out for lack of {lack}: {(~whole).sum():,} of {len(whole):,} fish."
    age, length, count = age[whole], length[whole], count[whole]
    notes: Notes = () if whole.all() else (note,)
    notes += coded_values(age, "ages") + coded_values(length, "lengths", beside=age)
    notes += coded_counts(count, length)
    notes += ages_not_in_years(age, getattr(ages, "name", None)) + mixed_lengths(age, length)
    return age, length, count, notes


def counts_of(counts: ArrayLike | None, lengths: ArrayLike) -> Array:
    """How many fish each row stands for: one, unless counts are given."""
    if counts is None:
        return np.ones(np.size(lengths))
    count = column(counts, "counts")
    refuse_other_fish(counts, "counts", lengths)
    return count


def refuse_other_fish(values: ArrayLike, what: str, lengths: ArrayLike) -> None:
    """Refuse a column whose rows are not those of the lengths."""
    if np.size(values) != np.size(lengths):
        raise InputError(
            f"There are {np.size(values)} {what} but {np.size(lengths)} lengths. Give columns of "
            "one table, gaps and all."
        )
    if not (isinstance(values, pd.Series) and isinstance(lengths, pd.Series)):
        return
    if not values.index.equals(lengths.index):
        raise InputError(
            f"The {what} and lengths have different row labels, so they may not be of the same "
            "fish. Give columns of one table."
        )


def refuse_zero_length(length: Array) -> None:
    """A length of 0 is nearly always a code for a fish that was not measured."""
    if (length == 0).any():
        raise InputError(
            "A fish has a length of 0. If that means not measured, use lengths.replace(0, np.nan)."
        )
