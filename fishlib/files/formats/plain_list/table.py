"""A plain list as a DataFrame: numbers where a column holds them, and otherwise text."""

import re
from collections import Counter

import numpy as np
import pandas as pd

from ...._checks.notes import Doubt, noted
from ....errors import InputError
from ...cells.grids import Grid
from ...cells.numbers import GAPS, is_number, numbers
from ...cells.text import Row
from .body import find_body
from .heading import STARRED, find_heading

CLASS_LABEL = re.compile(r"\d[\d.,]* *(\+|[-–] *\d[\d.,]*)")  # as 60+ or 10-12
Columns = dict[str, list[Row]]  # each cell is a Row of its own, which knows its line


def read_list(grid: Grid, decimal: str | None) -> pd.DataFrame:
    """The columns under the heading. One with neither a name nor a value is a margin."""
    heading = find_heading(grid.rows, grid.separator)
    if heading is None:
        raise InputError(
            f"{grid.name} needs a row of headings, with numbers under it. Add one. If a heading "
            "is itself a number, such as 2015, it looks like data: write length_2015 or the like."
        )
    notes = list(grid.notes)
    cells, body = find_body(grid, heading, notes)
    columns = {
        name: [Row(row.where, [row.cells[k]]) for row in body]
        for k, name in enumerate(_names(cells, grid.rows[heading.position].where))
        if cells[k] or any(row.cells[k] for row in body)
    }
    columns = {name: _without_stars(cells, notes) for name, cells in columns.items()}
    # A lone column has no separator, and may have been pasted from a spreadsheet as tabs are.
    separator = "\t" if grid.lines and len(cells) == 1 else grid.separator
    return noted(_typed(columns, decimal, separator, notes), notes)


def _names(cells: list[str], where: str) -> list[str]:
    """The headings, each different."""
    names = [cell or f"column {k + 1}" for k, cell in enumerate(cells)]
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"{where}: two columns are headed {twice[0]}. Rename one.")
    return [str(name) for name in names]


def _without_stars(cells: list[Row], notes: list[str]) -> list[Row]:
    """A column of numbers without the marks that point to footnotes. Adds to `notes`."""
    stars = {k: match for k, row in enumerate(cells) if (match := STARRED.fullmatch(row.cells[0]))}
    if not stars:
        return cells
    bare = [Row(x.where, [stars[k][1]]) if k in stars else x for k, x in enumerate(cells)]
    if not _holds_numbers(bare):
        return cells
    k, first = next(iter(stars.items()))
    notes.append(f"{cells[k].where}: {first[0]} was read as {first[1]} ({len(stars)} such in all).")
    return bare


def _holds_numbers(cells: list[Row]) -> bool:
    """Is a column mostly numbers, so that a stray word is a slip? Length classes are not."""
    filled = [row.cells[0] for row in cells if row.cells[0].lower() not in GAPS]
    if any(map(CLASS_LABEL.fullmatch, filled)):
        return False
    return 2 * sum(map(is_number, filled)) >= len(filled)


def _typed(columns: Columns, decimal: str | None, separator: str, notes: list[str]) -> pd.DataFrame:
    """The table, with one decimal mark for all its numbers. Adds to `notes`."""
    table = pd.DataFrame({name: [x.cells[0] for x in cells] for name, cells in columns.items()})
    numeric = [name for name, cells in columns.items() if _holds_numbers(cells)]
    cells = [cell for name in numeric for cell in columns[name]]
    if not cells:
        return table
    values = numbers(cells, decimal, separator).ravel()
    gaps = (cell for cell, value in zip(cells, values, strict=True) if np.isnan(value))
    if coded := [cell for cell in gaps if is_number(cell.cells[0])]:
        where, [code] = coded[0]
        words = f"{where}: {code} was taken as a gap ({len(coded)} such in all)."
        notes.append(Doubt("negative values", words))
    for name, column in zip(numeric, values.reshape(len(numeric), -1), strict=True):
        is_whole = (column % 1 == 0).all() and column.max() < 2**53
        table[name] = column.astype("int64") if is_whole else column
    return table
