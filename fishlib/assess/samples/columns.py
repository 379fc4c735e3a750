"""Columns with a row for each fish, checked and lined up (chapter 14)."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._checks import inputs
from ...equations import Array
from ...errors import InputError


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


def aged_fish(ages: ArrayLike, lengths: ArrayLike) -> tuple[Array, Array, tuple[str, ...]]:
    """The ages and lengths of the fish that have both, and a note on any that do not."""
    age, length = column(ages, "ages"), column(lengths, "lengths")
    refuse_other_fish(ages, "ages", lengths)
    refuse_zero_length(length)
    both = ~np.isnan(age + length)
    if not both.any():
        raise InputError("No fish has both an age and a length. Check the two columns.")
    note = f"Left out for lack of an age or a length: {(~both).sum():,} of {len(both):,} fish."
    return age[both], length[both], () if both.all() else (note,)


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
