"""A Lowestoft tuning file: for each fleet a name, a header, and rows of effort and catch."""

from itertools import pairwise

import numpy as np
import pandas as pd

from ...._checks.notes import Doubt, noted
from ....equations import Array
from ....errors import InputError
from ....survey import Survey
from ...cells.numbers import is_value, numbers
from ...cells.text import Row
from ..years_and_ages import Table, axis
from .block import read_block
from .header import Lowestoft, leading_numbers, marks_plus_group, starts_fleet, whole_numbers

FLEET = "Each fleet starts with a name, its two years, a line of four numbers, and its two ages."


def read_fleets(source: Lowestoft, decimal: str | None) -> list[Survey]:
    """Each fleet as a survey. They are found by their headers, as the count on line 2 is often wrong."""
    rows = source.rows
    starts = [k for k in range(len(rows)) if starts_fleet(rows, k)]
    for k in range(starts[0]):
        if len(leading_numbers(rows, k)) > 3:
            raise InputError(f"{rows[k].where} is in no fleet. {FLEET}")
    line_above = {line.where: above.text for above, line in pairwise(source.lines)}
    surveys = []
    for start, end in pairwise([*starts, len(rows)]):
        name = line_above.get(rows[start].where, "fleet").strip(' \t,;"#')
        surveys.append(_timed(source, start + 1, _read_index(source, start, end, decimal), name))
    return surveys


def _read_index(source: Lowestoft, start: int, end: int, decimal: str | None) -> Table:
    """One fleet's catch per unit of effort. A negative age marks an index with no ages."""
    rows, where = source.rows, source.rows[start].where
    first, last = whole_numbers(rows, start)
    years = axis("year", first, last, where)
    span = whole_numbers(rows, start + 2)
    ages = None if span[0] < 0 else axis("age", span[0], span[-1], rows[start + 2].where)
    data = _without_closing_words(rows[start + 3 : end])
    width = 2 if ages is None else len(ages) + 1
    values = read_block(source, data, years=years, width=width, decimal=decimal, where=where)
    doubts = _doubts_on_spare_rows(data[len(years) :], last)
    index = _per_effort(values)
    table = pd.Series(index[:, 0], years) if ages is None else pd.DataFrame(index, years, ages)
    return noted(table, source.notes, doubts)


def _without_closing_words(rows: list[Row]) -> list[Row]:
    """A fleet's rows without the next fleet's name, or a closing note."""
    end = len(rows)
    while end and not all(map(is_value, rows[end - 1].cells[:2])):
        end -= 1
    return rows[:end]


def _doubts_on_spare_rows(spare: list[Row], last_year: int) -> list[Doubt]:
    """Doubt years past the header's. Many rows with words among them are a fleet with a bad header."""
    if len(spare) > 3 and not all(is_value(row.cells[0]) for row in spare):
        raise InputError(f"{spare[0].where} is in no fleet. {FLEET}")
    words = f"is past the fleet's last year, {last_year}, and was left out."
    return [Doubt("left out", f"{row.where} {words}") for row in spare[:1]]


def _per_effort(values: Array) -> Array:
    """The catches divided by the effort in the first column. A year with no effort is a gap."""
    effort, catches = values[:, :1], values[:, 1:]
    with np.errstate(over="ignore"):
        return catches / np.where(effort > 0, effort, np.nan)


def _timed(source: Lowestoft, k: int, index: Table, name: str) -> Survey:
    """A survey with the timing that ends row k."""
    where = source.rows[k].where
    timing = Row(where, [cell.replace(",", ".") for cell in leading_numbers(source.rows, k)[2:]])
    # Unless its settings say otherwise, SAM fits an index with no ages to the spawning stock.
    measures = "ssb" if index.ndim == 1 else None
    plus_group = marks_plus_group(source.rows[k + 1])
    try:
        return Survey(index, tuple(numbers([timing], ".")[0]), name, plus_group, measures)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
