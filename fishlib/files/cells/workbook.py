"""Excel workbooks: their sheets as rows of cells."""

import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import TYPE_CHECKING

from ...errors import InputError
from .numbers import Exact, is_number
from .text import MOST_BYTES, MOST_CELLS, MOST_LINES, TOO_LARGE, Row, read_bytes

if TYPE_CHECKING:
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet


def is_workbook(path: Path) -> bool:
    """Does a file start as a zip archive, which every .xlsx is?"""
    return read_bytes(path).startswith(b"PK\x03\x04")


def read_sheets(path: Path) -> dict[str, list[Row]]:
    """The rows of each sheet, by its title."""
    data = read_bytes(path)
    try:
        if _unpacked_size(data) > MOST_BYTES:
            raise InputError(f"{path.name}, once unpacked, {TOO_LARGE}")
        with warnings.catch_warnings(action="ignore"):  # about styles, which we do not read
            return _sheets(data, path.name)
    except InputError:
        raise
    except Exception:  # a damaged workbook can raise nearly anything
        raise InputError(
            f"{path.name} is not a sound .xlsx workbook. Save it again as one."
        ) from None


def _unpacked_size(data: bytes) -> int:
    """The size that an archive claims. zipfile never unpacks more than that."""
    return sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())


def _sheets(data: bytes, name: str) -> dict[str, list[Row]]:
    """Open a workbook twice: for the values that Excel stored, and for what was typed."""
    import openpyxl  # slow to import

    values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=False)
    return {
        sheet.title: _rows(sheet, formulas[sheet.title], f"{name}, sheet {sheet.title}")
        for sheet in values.worksheets
    }


def has_table(rows: list[Row]) -> bool:
    """False for a sheet of remarks, and for one of the template's that was left empty."""
    full = [row.cells for row in rows if sum(map(bool, row.cells)) > 1]
    return any(is_number(cell) for cells in full[1:] for cell in cells)


def _rows(values: "ReadOnlyWorksheet", formulas: "ReadOnlyWorksheet", name: str) -> list[Row]:
    """A sheet's rows that are not empty, all of one width."""
    values.reset_dimensions()  # the stated size is often wrong
    formulas.reset_dimensions()
    rows, count = [], 0
    for k, (stored, typed) in enumerate(zip(values.values, formulas.rows, strict=True), 1):
        count += len(stored)
        if k > MOST_LINES or count > MOST_CELLS:
            raise InputError(f"{name} {TOO_LARGE}")
        cells = [_cell(*pair) for pair in zip(stored, typed, strict=True)]
        if any(cells):
            rows.append(Row(f"{name}, row {k}", cells))
    return _padded(rows, name)


def _padded(rows: list[Row], name: str) -> list[Row]:
    """Rows filled out with empty cells to the width of the widest."""
    width = max((len(row.cells) for row in rows), default=0)
    if width * len(rows) > MOST_CELLS:
        raise InputError(f"{name} {TOO_LARGE}")
    return [Row(where, cells + [""] * (width - len(cells))) for where, cells in rows]


def _cell(value: object, typed: "ReadOnlyCell") -> str:
    """A cell as text. A 10 that is formatted to show as 10+ is a plus group."""
    if value is None and '""' not in str(typed.value):
        value = typed.value  # a formula that was never calculated shows as text, not as a gap
    if type(value) is int and re.fullmatch(r'[0#]\\?"?\+"?', typed.number_format or ""):
        return f"{value}+"
    if type(value) is int and re.fullmatch("00+", typed.number_format or ""):
        return Exact(str(value).zfill(len(typed.number_format)))  # the id 00417 is stored as 417
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Exact(f"{value:.0f}" if value % 1 == 0 else repr(value))
    return "" if value is None else str(value).strip()
