"""The rows of a small sheet of text, however a spreadsheet or a platform saved it."""

import csv
import io
import locale
import re
import sys
import unicodedata
import warnings
from contextlib import suppress
from pathlib import Path

from ..files.cells.text import Row, likely_encodings, read_bytes, read_text
from ..files.cells.workbook import is_workbook, read_sheets


def readings(path: Path) -> list[list[Row]]:
    """Each sheet of a workbook, or a text file cut at each separator that it might have."""
    if is_workbook(path):
        return _sheets_as_shown(path)
    text = read_text(path)
    if code_page := guessed_code_page(path):
        text = unicodedata.normalize("NFC", read_bytes(path).decode(code_page))
        text = re.sub(r"\r\n?", "\n", text).rstrip("\0\x1a")
    return [_rows(text, separator, path.name) for separator in ",;\t|"]


def guessed_code_page(path: Path) -> str:
    """The likeliest code page of a text file that is not Unicode, or else nothing."""
    data = read_bytes(path)
    if is_workbook(path) or "utf-8" not in likely_encodings(data):
        return ""
    # Excel saves in the code page of its own computer, which is probably this one.
    local = [locale.getencoding()] if sys.platform == "win32" else []
    # No Western word has four accented letters in a row.
    cyrillic = ["cp1251"] if re.search(rb"[\xc0-\xff]{4}", data) else []
    for encoding in ["utf-8", *(x for x in local if x != "cp1252"), *cyrillic, "cp1252"]:
        with suppress(UnicodeError):
            data.decode(encoding)
            return "" if encoding == "utf-8" else encoding
    return "latin-1"


def _rows(text: str, separator: str, name: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        return [
            Row(f"{name}, line {reader.line_num}", [cell.strip() for cell in cells])
            for cells in reader
        ]
    except csv.Error:
        return []


def _sheets_as_shown(path: Path) -> list[list[Row]]:
    """Excel stores the id 00417 as 417, and keeps the zeros in the cell's format, 00000."""
    import openpyxl  # slow to import

    sheets = read_sheets(path)  # first, because it checks the size and soundness
    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(read_bytes(path)), read_only=True, data_only=True)
        for title, rows in sheets.items():
            by_number = {int(where.split()[-1]): cells for where, cells in rows}
            book[title].reset_dimensions()
            for number, stored in enumerate(book[title].rows, 1):
                for k, cell in enumerate(stored):
                    if type(cell.value) is int and re.fullmatch("00+", cell.number_format or ""):
                        by_number[number][k] = str(cell.value).zfill(len(cell.number_format))
    return list(sheets.values())
