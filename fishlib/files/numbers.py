"""From cells to numbers: gaps, decimal commas and thousands marks."""

import math
import re

import numpy as np

from ..equations import Array
from ..errors import InputError
from ..inputs import brief
from .text import Row

GAPS = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", ".", "..", "-", "–", "—"}
FIGURES = re.compile(r"[-+]?[.,]?[0-9][0-9.,' ]*(?:[eEdD][-+]?[0-9]+)?")
SAME = str.maketrans({"−": "-", "’": "'", "\xa0": " ", "\u202f": " ", "\u2009": " "})
SAME |= {0xFEE0 + k: chr(k) for k in range(0x21, 0x7F)}  # the full-width forms of East Asia
EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
FORMS = {
    point: re.compile(rf"[-+]?(\d*|[1-9]\d{{0,2}}([{other}' ]\d{{3}})+)([{point}]\d*)?([eEdD].*)?")
    for point, other in (".,", ",.")
}


class Exact(str):
    """A cell that a workbook stored as a number, so that its point is beyond doubt."""


def is_number(cell: str) -> bool:
    return bool(FIGURES.fullmatch(cell if cell.isascii() else cell.translate(SAME)))


def is_value(cell: str) -> bool:
    return is_number(cell) or cell.lower() in GAPS


def numbers(rows: list[Row], decimal: str | None, separator: str = " ") -> Array:
    """Rows of equal length as floats. Gaps and negative codes become NaN."""
    cells = [(row.where, cell) for row in rows for cell in row.cells]
    written = [(where, c.translate(SAME)) for where, c in cells if not isinstance(c, Exact)]
    point = decimal or _find_point([pair for pair in written if is_number(pair[1])], separator)
    return np.array([_number(where, cell, point) for where, cell in cells]).reshape(len(rows), -1)


def _number(where: str, cell: str, point: str) -> float:
    if cell.lower() in GAPS:
        return math.nan
    if not isinstance(cell, Exact):
        if not is_number(cell):
            raise InputError(f"{where}: {brief(cell)} is not a number. Correct it, or write NA.")
        if not FORMS[point].fullmatch(cell := cell.translate(SAME)):
            raise InputError(
                f'{where}: {brief(cell)} is not a number if "{point}" is the decimal mark, as it '
                "is taken to be in this table. Write all the numbers in one way."
            )
        cell = re.sub(rf"[^-+\deE{point}]", "", cell.lower().replace("d", "e")).replace(",", ".")
    if math.isinf(value := float(cell)):
        raise InputError(f"{where}: {brief(cell)} is too large to be right. Correct it.")
    return abs(value) if value >= 0 else math.nan


def _find_point(cells: list[tuple[str, str]], separator: str) -> str:
    """The decimal mark, from the cells that can be read in only one way."""
    marked = [pair for pair in cells if "." in pair[1] or "," in pair[1]]
    votes = {point: sum(bool(FORMS[point].fullmatch(c)) for _, c in marked) for point in ".,"}
    unclear = [pair for pair in marked if EITHER.fullmatch(pair[1])]
    if votes["."] != votes[","] or not unclear or len(unclear) < len(marked):
        return max(votes, key=votes.__getitem__)
    where, cell = unclear[0]
    mark = cell[-4]
    bare = [len(cell) for _, cell in cells if cell.isdigit()]
    # Whole numbers below 1000 and marked ones above it: that is how thousands marks look.
    grouped = len(unclear) >= 20 and bare.count(3) >= 3 and max(bare) == 3
    mixed = separator == "\t" and max(bare, default=0) in (2, 3)
    if mark == "." and separator != ";" and (separator == "," or not (grouped or mixed)):
        return "."
    if grouped and (mark == "," or separator == ";"):
        return "." if mark == "," else ","
    raise InputError(
        f"{where}: {cell} could mean {cell.replace(mark, '')} or about {cell[:-4]}. Add the argument "
        f'decimal="{".,".replace(mark, "")}" for the first, or decimal="{mark}" for the second.'
    )
