"""Read a plain list with named columns: catches by year, or one row for each measured fish."""

import re
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

from ..errors import InputError, warn
from .cells.numbers import GAPS, is_number, is_value, numbers
from .cells.text import Line, Row, read_lines, split
from .cells.workbook import is_workbook, read_sheets
from .read_file import as_path, check_options

SEPARATORS = "\t;|, "
CLASS_LABEL = re.compile(r"\d[\d.,]* *(\+|[-–] *\d[\d.,]*)")  # as 60+ or 10-12
UNIT = re.compile(r"(?i)|[(\[].*[)\]]|[-%]|t|tonnes|tons|k?g|[cm]m|years?|units?|\w+/\w+")
TOTAL = re.compile(r"(?i)(grand )?(totals?|sum|mean|average)\b")


def read_columns(
    path: str | Path, sheet: str | None = None, *, decimal: str | None = None
) -> pd.DataFrame:
    """The columns of a CSV file or workbook, by their headings. Gaps are NaN.

    Titles above the headings and notes below the rows are passed over. A negative number is taken
    as a code for a gap, with a warning.

    sheet: which sheet of a workbook, if it has several.
    decimal: "." or ",", for a file in which 1,234 could be read in two ways.

    >>> import fishlib as fl
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "hake.csv")
    ...     _ = path.write_text("year;catch;cpue\\n2001;93,5;\\n2002;212,4;1,3", encoding="utf-8")
    ...     hake = fl.read_columns(path).set_index("year")
    >>> hake.catch.to_dict()
    {2001: 93.5, 2002: 212.4}
    """
    check_options(sheet, decimal)
    path = as_path(path)
    rows, separator = (_worksheet(path, sheet), " ") if is_workbook(path) else _text(path)
    start = _heading_at(rows)
    if start is None:
        raise InputError(f"{path.name} needs a row of headings, with numbers under it. Add one.")
    names, body = _names(rows[start]), _body(rows[start + 1 :], _width(rows[start]))
    columns = {
        name: [Row(row.where, [row.cells[k]]) for row in body]
        for k, name in enumerate(names)
        if rows[start].cells[k] or any(row.cells[k] for row in body)
    }
    return _typed(columns, decimal, separator)


def _worksheet(path: Path, sheet: str | None) -> list[Row]:
    """The sheet that was asked for, or else the only one with a list on it."""
    sheets = {name: x for name, x in read_sheets(path).items() if _heading_at(x) is not None}
    chosen = [name for name in sheets if sheet is None or name.lower() == sheet.lower()]
    if len(chosen) != 1:
        listed = ", ".join(sheets) or "none with headings and numbers"
        raise InputError(
            f'{path.name} has these sheets: {listed}. Choose one with sheet="its name".'
        )
    return sheets[chosen[0]]


def _text(path: Path) -> tuple[list[Row], str]:
    """The rows, cut at the separator that puts the most numbers under a heading."""
    lines = [line for line in read_lines(path) if not re.fullmatch(r'"?sep=."?', line.text)]
    separator = max(SEPARATORS, key=lambda x: _fit(_cut(lines[:200], x)))
    return _cut(lines, separator), separator


def _cut(lines: list[Line], separator: str) -> list[Row]:
    """Lines as rows. A heading may be written as a comment."""
    return [Row(where, split(text.lstrip("# "), separator)) for where, text in lines]


def _fit(rows: list[Row]) -> int:
    """How many numbers stand in rows that are no wider than the heading."""
    start = _heading_at(rows)
    if start is None:
        return -1
    fitting = [row for row in rows[start + 1 :] if _width(row) <= _width(rows[start])]
    return sum(is_number(x) and x[-1] != "," for row in fitting for x in row.cells)


def _width(row: Row) -> int:
    """Up to its last cell that is not empty."""
    return max((k + 1 for k, cell in enumerate(row.cells) if cell), default=0)


def _heading_at(rows: list[Row]) -> int | None:
    """The last row of words above the first full row of data. A title is narrower than the data."""
    data = [k for k, row in enumerate(rows) if any(map(is_number, row.cells))]
    if not data:
        return None
    [(usual, _)] = Counter(_width(rows[k]) for k in data).most_common(1)
    for k, row in enumerate(rows[:-1]):
        is_words = not any(map(is_number, row.cells[:1])) and not all(map(is_value, row.cells))
        below = next((x for x in rows[k + 1 : k + 3] if not _is_units(x)), row)
        if is_words and _width(row) >= usual and any(map(is_number, below.cells)):
            filled = [cell for cell in row.cells if cell]
            if 2 * sum(map(is_number, filled)) < len(filled) or k == 0:
                return k
    return None


def _is_units(row: Row) -> bool:
    """Is it a second row of the heading, such as "(t), (kg per hour)"?"""
    return all(UNIT.fullmatch(cell) for cell in row.cells)


def _names(heading: Row) -> list[str]:
    """The headings, each different."""
    names = [x or f"column {k + 1}" for k, x in enumerate(heading.cells[: _width(heading)])]
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"{heading.where}: two columns are headed {twice[0]}. Rename one.")
    return names


def _body(rows: list[Row], width: int) -> list[Row]:
    """The rows of data, all of one width, without totals or closing notes."""
    while rows and not any(map(is_number, rows[-1].cells)):
        rows = rows[:-1]
    body: list[Row] = []
    for row in rows:
        if _width(row) > width:
            raise InputError(
                f"{row.where} has more cells than there are headings. Add a heading, or clear them."
            )
        if TOTAL.match(next(filter(None, row.cells), "")):
            warn(f"{row.where} looks like a total, and was left out.")
        elif body or not _is_units(row):
            body.append(Row(row.where, (row.cells + [""] * width)[:width]))
    return body


def _holds_numbers(cells: list[Row]) -> bool:
    """Mostly numbers, so that a stray word in it is a slip; and not labels of length classes."""
    filled = [row.cells[0] for row in cells if row.cells[0].lower() not in GAPS]
    if any(map(CLASS_LABEL.fullmatch, filled)):
        return False
    return 2 * sum(map(is_number, filled)) >= len(filled)


def _typed(columns: dict[str, list[Row]], decimal: str | None, separator: str) -> pd.DataFrame:
    """Numbers where a column holds them, all with one decimal mark, and otherwise text."""
    table = pd.DataFrame({name: [x.cells[0] for x in cells] for name, cells in columns.items()})
    numeric = [name for name, cells in columns.items() if _holds_numbers(cells)]
    cells = [cell for name in numeric for cell in columns[name]]
    if not cells:
        return table
    values = numbers(cells, decimal, separator).ravel()
    coded = [
        x
        for x, value in zip(cells, values, strict=True)
        if np.isnan(value) and is_number(x.cells[0])
    ]
    if coded:
        warn(
            f"{coded[0].where}: {coded[0].cells[0]} was taken as a gap ({len(coded)} such in all)."
        )
    for name, column in zip(numeric, values.reshape(len(numeric), -1), strict=True):
        is_whole = (column % 1 == 0).all() and column.max() < 2**53
        table[name] = column.astype("int64") if is_whole else column
    return table
