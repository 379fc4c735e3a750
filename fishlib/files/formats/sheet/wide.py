"""The guesses that only a wide table needs: which way round it is, and what else is in it."""

import numpy as np

from ...._checks.inputs import MOST
from ....equations import Array
from ....errors import InputError
from ...cells.text import Row
from ..years_and_ages import Label, label, starts_as

OTHER_KIND = {"year": "age", "age": "year"}


def look_like_years(labels: list[Label]) -> bool:
    """Is the middle label too large to be an age? The middle one, so that a typo cannot decide."""
    return sorted(labels)[len(labels) // 2].value > MOST["age"]


def said_to_run_down(corner: str, first_down: str, first_across: str) -> str | None:
    """What the words call the first column: by its heading, by "age 1" in it, or by the other side."""
    said = starts_as(corner) or starts_as(first_down)
    return said or OTHER_KIND.get(starts_as(first_across) or "")


def kind_running_down(down: list[Label], across: list[Label], said: str | None, where: str) -> str:
    """Whether the rows are years or ages. Size comes first: some files say "Year" above their ages."""
    years_down, years_across = look_like_years(down), look_like_years(across)
    if years_down != years_across:
        return "year" if years_down else "age"
    if said and not years_down:  # simulated years may be numbered from 1
        return said
    raise InputError(
        f"{where}: which are the years, and which the ages? Give years four digits, or "
        'write "year" or "age" above the first column.'
    )


def without_unfilled_ages(across: list[int], names: list[str], rows: list[Row]) -> list[int]:
    """Drop the empty columns after a plus group. In the template, a survey seldom fills every age."""
    plus = next((k for k in across if (one := label(names[k])) and one.plus), len(names))
    return [k for k in across if k <= plus or any(row.cells[k] for row in rows)]


def is_column_of_totals(column: Array, totals: Array) -> bool:
    """Does a column match most rows' sums? A report's totals are rounded, and may have no heading."""
    counted = totals > 0
    matching = np.isclose(column, totals, rtol=0.01)[counted]
    return bool(2 * matching.sum() > counted.sum())
