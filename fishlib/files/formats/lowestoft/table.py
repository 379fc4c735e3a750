"""A Lowestoft table: a title, two codes, the years, the ages, an identifier, and the numbers."""

import re

import numpy as np
import pandas as pd

from ...._checks.notes import Doubt, noted
from ....errors import InputError
from ...cells.numbers import is_number, is_value
from ...cells.text import Row
from ..years_and_ages import Table, axis
from .block import read_block
from .header import Lowestoft, marks_plus_group, whole_numbers

# The identifier says how the numbers are laid out.
BY_YEAR_AND_AGE, BY_AGE, ONE_VALUE, BY_YEAR = 1, 2, 3, 5


def read_lowestoft_table(source: Lowestoft, decimal: str | None) -> Table:
    """The table, with a note if the file has more than its header calls for."""
    years = _range_at(source, source.start + 1, "year")
    layout = _identifier(source)
    data = source.rows[source.start + 4 :]
    if data and is_line_of_units(data[0]):
        data, decimal = data[1:], decimal or "."
    if layout == BY_YEAR:
        data = _as_column(data, len(years))
        table = _read_by_year(source, data, years, decimal)
    else:
        table = _read_by_age(source, data, years, layout, decimal)
    table.attrs = {"plus_group": None}
    if table.ndim == 2 and marks_plus_group(source.rows[source.start + 2]):
        table.attrs = {"plus_group": True, "plus_age": int(table.columns[-1])}
    note = _note_on_spare_rows(data, len(years), layout) or _note_on_ages(data, table, layout)
    return noted(table, source.notes, note or "")


def is_by_year(source: Lowestoft) -> bool:
    """Has the table one value for each year, and so no ages?"""
    return whole_numbers(source.rows, source.start + 3) == [BY_YEAR]


def _range_at(source: Lowestoft, k: int, kind: str) -> pd.Index:
    """The years or ages between the two numbers in row k."""
    first, last = whole_numbers(source.rows, k)
    return axis(kind, first, last, source.rows[k].where)


def _identifier(source: Lowestoft) -> int:
    """The header's last number."""
    k = source.start + 3
    [layout] = whole_numbers(source.rows, k)
    if layout not in (BY_YEAR_AND_AGE, BY_AGE, ONE_VALUE, BY_YEAR):
        raise InputError(f"{source.rows[k].where}: the identifier must be 1, 2, 3 or 5.")
    return layout


def is_line_of_units(row: Row) -> bool:
    """Is this "in thousands" or the like? InterCatch writes it, and always uses decimal points."""
    return bool(re.match(r"(?i)in \w+", " ".join(row.cells)))


def _as_column(data: list[Row], years: int) -> list[Row]:
    """A row for each year, even if the yearly landings were typed along one line."""
    if data and len(data[0].cells) >= years > len(data):
        return [Row(data[0].where, [cell]) for cell in data[0].cells]
    return data


def _read_by_year(
    source: Lowestoft, data: list[Row], years: pd.Index, decimal: str | None
) -> pd.Series:
    """One value for each year."""
    where = source.rows[source.start + 1].where
    values = read_block(source, data, years=years, width=1, decimal=decimal, where=where)
    return pd.Series(values[:, 0], years)


def _read_by_age(
    source: Lowestoft, data: list[Row], years: pd.Index, layout: int, decimal: str | None
) -> pd.DataFrame:
    """A whole table, over which a single row or a single value is spread."""
    ages = _range_at(source, source.start + 2, "age")
    values = read_block(
        source,
        data,
        years=years if layout == BY_YEAR_AND_AGE else [0],
        width=1 if layout == ONE_VALUE else len(ages),
        decimal=decimal,
        where=source.rows[source.start + 1].where,
    )
    return pd.DataFrame(np.broadcast_to(values, (len(years), len(ages))), years, ages, copy=True)


def _note_on_spare_rows(data: list[Row], years: int, layout: int) -> str | None:
    """Say so if rows of numbers were left over, unless they only repeat a row that serves for all."""
    one_row = layout in (BY_AGE, ONE_VALUE)
    spare = [row for row in data[1 if one_row else years :] if all(map(is_value, row.cells))]
    if not spare or (one_row and all(row.cells == data[0].cells for row in spare)):
        return None
    note = f"{spare[0].where} is more than the header calls for, and was left out."
    if one_row:
        return Doubt("left out", f"{note} If each year has its own row, make the identifier 1.")
    return note


def _note_on_ages(data: list[Row], table: Table, layout: int) -> str | None:
    """Say so if the first row has numbers past the last age, other than its own year."""
    if layout != BY_YEAR_AND_AGE:
        return None
    (where, cells), year = data[0], str(table.index[0])
    values = cells[1:] if cells[0] == year else cells
    if any(is_number(cell) and cell != year for cell in values[len(table.columns) :]):
        return f"{where} has more ages than the header. They were left out."
    return None
