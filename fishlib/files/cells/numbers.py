"""From cells to numbers: gaps, decimal commas and thousands marks."""

import math
import re

import numpy as np

from ..._checks.inputs import brief
from ...equations import Array
from ...errors import InputError
from .text import Row

GAPS = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", ".", "..", "-", "–", "—"}
FIGURES = re.compile(r"[-+]?[.,]?[0-9][0-9.,' ]*(?:[eEdD][-+]?[0-9]+)?")
DATE = re.compile(
    r"\d\d?\. ?\d\d?\.( ?\d\d| ?\d{4})?\.?|\d{4}([-.])\d\d?\2\d\d?\.?"
)  # as 14.03.2021
SAME = str.maketrans({"−": "-", "’": "'", "\xa0": " ", "\u202f": " ", "\u2009": " "})
SAME |= {0xFEE0 + k: chr(k) for k in range(0x21, 0x7F)}  # the full-width forms of East Asia
# 1,234 can be read in either way. FORMS has a number's shape under each decimal mark.
EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
FORMS = {
    point: re.compile(rf"[-+]?(\d*|[1-9]\d{{0,2}}([{other}' ]\d{{3}})+)([{point}]\d*)?([eEdD].*)?")
    for point, other in (".,", ",.")
}
OTHER_MARK = {".": ",", ",": "."}


class Exact(str):
    """A cell that a workbook stored as a number, so that its point is beyond doubt."""


def is_number(cell: str) -> bool:
    """Is a cell a number, in any country's way of writing one?"""
    cell = cell if cell.isascii() else cell.translate(SAME)
    return bool(FIGURES.fullmatch(cell)) and not DATE.fullmatch(cell)


def is_value(cell: str) -> bool:
    """Is a cell a number or a gap?"""
    return is_number(cell) or cell.lower() in GAPS


def numbers(rows: list[Row], decimal: str | None, separator: str = " ") -> Array:
    """Rows of equal length as floats. Gaps and negative codes become NaN."""
    cells = [(row.where, cell) for row in rows for cell in row.cells]
    point = decimal or find_decimal_mark(_typed_numbers(cells), separator)
    return np.array([_number(where, cell, point) for where, cell in cells]).reshape(len(rows), -1)


def _typed_numbers(cells: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """The cells that are numbers written as text, each after its place."""
    typed = [(where, cell.translate(SAME)) for where, cell in cells if not isinstance(cell, Exact)]
    return [(where, cell) for where, cell in typed if is_number(cell)]


def _number(where: str, cell: str, point: str) -> float:
    """One cell's value. A negative one is a code for a gap, such as -1 or -9."""
    if cell.lower() in GAPS:
        return math.nan
    if not isinstance(cell, Exact):
        cell = _as_python_writes(where, cell, point)
    value = float(cell)
    if math.isinf(value):
        raise InputError(f"{where}: {brief(cell)} is too large to be right. Correct it.")
    return abs(value) if value >= 0 else math.nan  # abs, because of -0


def _as_python_writes(where: str, cell: str, point: str) -> str:
    """A number with a decimal point, no thousands marks, and "e" for Fortran's "D"."""
    if not is_number(cell):
        raise InputError(f"{where}: {brief(cell)} is not a number. Correct it, or write NA.")
    cell = cell.translate(SAME)
    if not FORMS[point].fullmatch(cell):
        raise InputError(
            f'{where}: {brief(cell)} is not a number if "{point}" is the decimal mark, as it '
            "is taken to be in this table. Write all the numbers in one way."
        )
    return re.sub(rf"[^-+\deE{point}]", "", cell.lower().replace("d", "e")).replace(",", ".")


def find_decimal_mark(cells: list[tuple[str, str]], separator: str) -> str:
    """The decimal mark of some numbers, each given after its place. If none shows it, refuse."""
    marked = [(where, cell) for where, cell in cells if "." in cell or "," in cell]
    if mark := mark_by_vote([cell for _, cell in marked]):
        return mark
    where, cell = marked[0]
    mark = cell[-4]
    if found := mark_by_habit(mark, [cell for _, cell in cells], separator):
        return found
    raise InputError(
        f"{where}: {cell} could mean {cell.replace(mark, '')} or about {cell[:-4]}. Add the argument "
        f'decimal="{OTHER_MARK[mark]}" for the first, or decimal="{mark}" for the second.'
    )


def mark_by_vote(marked: list[str]) -> str | None:
    """The mark under which more cells are numbers, as 0,25 shows. None if all are like 1,234."""
    if marked and all(map(EITHER.fullmatch, marked)):
        return None
    points, commas = (sum(bool(FORMS[mark].fullmatch(cell)) for cell in marked) for mark in ".,")
    return "," if commas > points else "."


def mark_by_habit(mark: str, cells: list[str], separator: str) -> str | None:
    """The decimal mark when every marked cell is like 1.234, from how such files are written."""
    if mark == "." and is_point_above_suspicion(cells, separator):
        return "."
    if looks_grouped(cells) and (mark == "," or separator == ";"):
        return OTHER_MARK[mark]
    return None


def is_point_above_suspicion(cells: list[str], separator: str) -> bool:
    """Is 1.234 surely a decimal? Commas between cells go with points, and semicolons with commas."""
    if separator in (",", ";"):
        return separator == ","
    return not looks_grouped(cells) and not may_be_pasted(cells, separator)


def looks_grouped(cells: list[str]) -> bool:
    """Are many numbers like 1,234, and the rest whole and below 1000? Then the mark parts thousands."""
    lengths = _lengths_of_whole(cells)
    marked = sum(bool(EITHER.fullmatch(cell)) for cell in cells)
    return marked >= 20 and lengths.count(3) >= 3 and max(lengths) == 3


def may_be_pasted(cells: list[str], separator: str) -> bool:
    """Is 1.234 beside 85 or 850, between tabs? It may be 1234, from a German spreadsheet."""
    return separator == "\t" and max(_lengths_of_whole(cells), default=0) in (2, 3)


def _lengths_of_whole(cells: list[str]) -> list[int]:
    """How many digits each number has that is nothing but digits."""
    return [len(cell) for cell in cells if cell.isdigit()]
