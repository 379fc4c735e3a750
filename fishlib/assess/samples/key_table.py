"""A key that was kept as a table of counts, with lengths down and ages across (chapter 14)."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Doubt, Notes
from ...equations import Array
from ...errors import InputError
from .codes import coded_counts, coded_values
from .columns import column
from .labels import DIGITS, limits_of, midpoints, named_otherwise
from .units import ages_not_in_years

AGE = re.compile(r"(?i)(?:age|a|x)?[\s._]*(\d+)(?:\.0)?\s*(\+?)")
LAYOUT = "A table of counts has length classes down and ages across, with no totals."


class KeyTable(NamedTuple):
    """The age, lower length and count of each cell, and what the labels say of the key."""

    age: Array
    length: Array
    fish: Array
    width: float
    plus_age: int | None
    notes: Notes


def key_table(table: pd.DataFrame, width: float | None) -> KeyTable:
    """The checked cells of the table. A blank cell has no fish."""
    if not table.index.name and table.index.equals(pd.RangeIndex(len(table))):
        if table.empty or AGE.fullmatch(str(table.columns[0])):
            raise InputError(f"The counts have no column of lengths. {LAYOUT}")
        table = table.set_index(table.columns[0])
    if len(table) < 2 or table.empty or re.match(r"(?i)ages?\b", str(table.index.name)):
        raise InputError(f"{LAYOUT} It needs two classes or more. If ages go down, flip it: .T.")
    ages, plus_age = _ages(table.columns)
    lower, stated = np.round([limits_of(label) for label in table.index], DIGITS).T
    width = _width(lower, stated, width)
    cells = [column(counts, f"The count at age {age}") for age, counts in table.items()]
    fish = np.nan_to_num(cells)  # as [age, class]
    notes: Notes = named_otherwise(table.index.name, lower, stated) or midpoints(lower, stated)
    notes += coded_values(ages, "ages", "drop that column") + ages_not_in_years(ages)
    notes += coded_values(lower, "length classes", "drop that row")
    for at_age in fish:
        notes += coded_counts(at_age, lower)
    if (fish % 1).any():
        words = (
            "The counts are not whole numbers. Shares of each length class give the right key, but "
            "shares of each age do not. Give the numbers of aged fish, if you have them."
        )
        totals = fish.sum(axis=0)[fish.any(axis=0)]
        notes += (words if np.allclose(totals, totals[0], rtol=0.03) else Doubt("shares", words),)
    age, length = np.repeat(ages, len(lower)), np.tile(lower, len(ages))
    return KeyTable(age, length, fish.ravel(), width, plus_age, notes)


def _ages(headings: pd.Index) -> tuple[Array, int | None]:
    """The ages in headings such as 3, "age3" or "8+", and the plus age if one is marked."""
    ages, marked = [], []
    for heading in headings:
        if not (found := AGE.fullmatch(str(heading).strip())):
            raise InputError(
                f"The heading {inputs.brief(heading)} is not an age. {LAYOUT} Leave it out with "
                f".drop(columns={heading!r})."
            )
        ages.append(float(found[1]))
        if found[2]:
            marked.append(int(found[1]))
    return np.array(ages), min(marked, default=None)


def _width(lower: Array, stated: Array, given: float | None) -> float:
    """The one width of all the classes: unless it is given, the least step between them."""
    steps = np.round(np.diff(np.sort(lower)), DIGITS)
    if not steps.all():
        raise InputError(
            "The counts have two rows for one length class. Add them up with "
            '.groupby("length").sum(), or make a key for each sample.'
        )
    width = float(steps.min()) if given is None else given
    spans = np.round(stated - lower, DIGITS)
    spans = spans[np.isfinite(spans)]
    if (np.round(steps / width, 6) % 1).any() or (spans > width).any() or len(set(spans)) > 1:
        raise InputError(
            f"The classes of the counts are not all {width:g} wide. Give their true width, or add "
            "up rows until all have one width. To widen a key, add up its rows too."
        )
    return width
