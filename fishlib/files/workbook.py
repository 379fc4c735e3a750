"""Excel workbooks: their sheets as rows of cells, and a template to fill in."""

import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any

from .. import inputs
from ..errors import InputError
from ..inputs import Span
from .labels import axis
from .numbers import Exact, is_number
from .text import MOST_BYTES, MOST_CELLS, MOST_LINES, TOO_LARGE, Row, read_bytes

SHEETS = {
    "catch": "Catch in thousands of fish. If the last age is a plus group, write it as 10+.",
    "natural mortality": "M per year. If it is one number, give it in the settings instead.",
    "catch weights": "Mean weight in the catch, in kg. A single row serves for all years.",
    "stock weights": "Mean weight in the stock, in kg. A single row serves for all years.",
    "maturity": "Share that is mature, from 0 to 1. A single row serves for all years.",
    "landings": "Reported landings in tonnes.",
    "survey": "An index by age. For more, copy this sheet as 'survey spring' and so on.",
}
SETTINGS = {
    "name": "The name of the stock",
    "m": "Natural mortality, if it is the same for all years and ages",
    "fbar ages": "The first and last age of mean F, in two cells",
    "f before spawning": "Share of the year's F that comes before spawning (0 if empty)",
    "m before spawning": "Share of the year's M that comes before spawning (0 if empty)",
    "survey": "Start and end of the survey on that sheet as fractions of the year, in two cells",
}


def is_workbook(path: Path) -> bool:
    return read_bytes(path).startswith(b"PK\x03\x04")


def read_sheets(path: Path) -> dict[str, list[Row]]:
    import openpyxl  # slow to import

    data = read_bytes(path)
    try:
        # zipfile never unpacks more than the size that is claimed.
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
            > MOST_BYTES
        ):
            raise InputError(f"{path.name}, once unpacked, {TOO_LARGE}")
        with warnings.catch_warnings(action="ignore"):  # about styles, which we do not read
            books = [
                openpyxl.load_workbook(io.BytesIO(data), True, data_only=v) for v in (True, False)
            ]
            return {
                sheet.title: _rows(
                    sheet, books[1][sheet.title], f"{path.name}, sheet {sheet.title}"
                )
                for sheet in books[0].worksheets
            }
    except InputError:
        raise
    except Exception:  # a damaged workbook can raise nearly anything
        raise InputError(
            f"{path.name} is not a sound .xlsx workbook. Save it again as one."
        ) from None


def has_table(rows: list[Row]) -> bool:
    """False for a sheet of remarks, and for one of the template's that was left empty."""
    full = [row.cells for row in rows if sum(map(bool, row.cells)) > 1]
    return any(is_number(cell) for cells in full[1:] for cell in cells)


def _rows(values: Any, formulas: Any, name: str) -> list[Row]:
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
    width = max((len(row.cells) for row in rows), default=0)
    if width * len(rows) > MOST_CELLS:
        raise InputError(f"{name} {TOO_LARGE}")
    return [Row(where, cells + [""] * (width - len(cells))) for where, cells in rows]


def _cell(value: Any, typed: Any) -> str:
    if value is None and '""' not in str(typed.value):
        value = typed.value  # a formula that was never calculated shows as text, not as a gap
    if type(value) is int and re.fullmatch(r'[0#]\\?"?\+"?', typed.number_format or ""):
        return f"{value}+"
    if type(value) in (int, float):
        return Exact(f"{value:.0f}" if value % 1 == 0 else repr(value))
    return "" if value is None else str(value).strip()


def write_template(path: str | Path, years: Span = (2000, 2024), ages: Span = (1, 10)) -> None:
    """An empty workbook for `read_stock`. Only the catch and M have to be filled in."""
    import openpyxl

    down = axis("year", *inputs.pair(years, "years"), "The template").tolist()
    across = axis("age", *inputs.pair(ages, "ages"), "The template").tolist()
    book = openpyxl.Workbook()
    book.active.title = "settings"
    for key, meaning in SETTINGS.items():
        book.active.append([key, None, None, meaning])
    for column, width in zip("ABCD", (20, 24, 8, 80), strict=True):
        book.active.column_dimensions[column].width = width
    for title, advice in SHEETS.items():
        sheet = book.create_sheet(title)
        sheet.append([advice])
        sheet.append(["year", *(["landings"] if title == "landings" else across)])
        for year in down:
            sheet.append([year])
        sheet.freeze_panes = "B3"
    try:
        with open(path, "xb") as file:
            book.save(file)
    except OSError as error:
        raise InputError(f"Cannot write {path} ({error.strerror}). Choose another name.") from None
