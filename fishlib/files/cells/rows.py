"""What people write around their data: comments, totals, notes and margins."""

import re

from .text import Row

COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?])")  # but not a spreadsheet's error, such as #REF!
NUMBER_AND_COMMENT = re.compile(r"([-+\d.,]+)\s+# ")
NOTE = re.compile(r"(?i)\*|note|source")
# The first is for a cell where a number should be. Among names, it would take in "Summer".
TOTAL = re.compile(r"(?i)(grand |row ?)?(total|tot\b|sum|mean|average|avg|all\b|samtals|alls|合計)")
TOTAL_AMONG_NAMES = re.compile(
    r"(?i)(grand )?(totals?|sum|mean|average|totalt|totaal|totale|summe|gesamt|samtals|i alt|合計)\b"
)


def without_comment(cells: list[str], columns_kept: int = 0) -> list[str]:
    """A row up to its comment. In the first `columns_kept` cells, a "#" starts none."""
    for k, cell in enumerate(cells):
        if "#" not in cell:
            continue
        if k >= columns_kept and COMMENT.match(cell):
            return cells[:k]
        if k + 1 >= columns_kept and (number := NUMBER_AND_COMMENT.match(cell)):
            return [*cells[:k], number[1]]
    return cells


def count_filled(cells: list[str]) -> int:
    """How many cells have something in them."""
    return sum(map(bool, cells))


def trimmed(cells: list[str]) -> list[str]:
    """Without the empty cells at the end, with which a spreadsheet pads its short rows."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def without_margin(rows: list[Row]) -> list[Row]:
    """Drop the empty columns at the left: on a worksheet, a table often starts at B3 or C5."""
    full = [row.cells for row in rows[:200] if count_filled(row.cells) > 1]
    margin = min(map(_first_filled, full), default=0)
    if not margin:
        return rows
    return [Row(where, cells[margin:]) for where, cells in rows if any(cells[margin:])]


def _first_filled(cells: list[str]) -> int:
    """The place of the first cell that is not empty."""
    return next(k for k, cell in enumerate(cells) if cell)
