"""Which row names the columns of a plain list, among the titles above it and the data below?"""

import re
from itertools import pairwise
from statistics import mode
from typing import NamedTuple

from ...cells.grids import Grid
from ...cells.numbers import GAPS, is_number, is_value
from ...cells.rows import COMMENT, count_filled, trimmed, without_comment
from ...cells.text import Row

UNIT = re.compile(r"(?i)|[(\[].*[)\]]|[-%]|t|tonnes|tons|k?g|[cm]m|years?|units?|\w+/\w+")
YEAR = re.compile(r"(18|19|20|21)\d\d")
STARRED = re.compile(r"(.*\d) ?(\*+|[†‡¹²³⁴]\)?)")  # as 2023*, which a footnote explains
TOP = 200  # rows that are enough to show what a list is like
Cells = list[str]


class Heading(NamedTuple):
    """A list's heading, and where it is."""

    position: int
    cells: Cells  # with the empty ones that a spreadsheet pads it with

    @property
    def width(self) -> int:
        """How many columns it names."""
        return len(trimmed(self.cells))


def is_comment(cells: Cells) -> bool:
    """Does the row start with "#"?"""
    return bool(cells and COMMENT.match(cells[0]))


def has_number(cells: Cells) -> bool:
    """Is any cell a number?"""
    return any(map(is_number, cells))


def is_units(cells: Cells) -> bool:
    """Is it a second row of the heading, such as "(t), (kg per hour)"?"""
    return all(UNIT.fullmatch(cell) for cell in cells)


def uncommented(cells: Cells, separator: str = ",") -> Cells:
    """A row without the "#" in front. Between spaces, that "#" is not a cell of its own."""
    if not is_comment(cells):
        return cells
    first = cells[0].lstrip("# ")
    return [first, *cells[1:]] if first or separator != " " else cells[1:]


def numeric_columns(rows: list[Cells]) -> set[int]:
    """The columns in which at least half of what is filled in is numbers."""
    lead: dict[int, int] = {}  # of numbers over words
    for cells in rows[:TOP]:
        for k, cell in enumerate(cells):
            if cell.lower() not in GAPS:
                lead[k] = lead.get(k, 0) + (1 if is_number(cell) or STARRED.fullmatch(cell) else -1)
    return {k for k, count in lead.items() if count >= 0}


def is_unmeasured(cells: Cells, numeric: set[int]) -> bool:
    """Has a row only gaps where the others have numbers, like a fish that was not measured?"""
    return all(cell.lower() in GAPS for k, cell in enumerate(cells) if k in numeric)


def find_heading(rows: list[Row], separator: str = ",") -> Heading | None:
    """The row of names just above the data. A title is narrower than the data, or higher up.

    A heading may be written as a comment, to hide it from NumPy or ADMB.
    """
    top = [row.cells for row in rows[: 5 * TOP]]
    data = [cells for cells in top if has_number(cells)]
    data = [cells for cells in data if not is_comment(cells)] or data
    if not data:
        return None
    width = mode(len(trimmed(without_comment(cells, 1))) for cells in data[:TOP])
    numeric = numeric_columns(data)
    under = _rows_under(top, data, numeric)
    commented = None
    for k, cells in enumerate(top[:-1]):
        names = uncommented(cells, separator)
        if not under[k] or len(trimmed(names)) < width:
            could_head = False
        else:
            is_first = not any(count_filled(x) >= width and not is_comment(x) for x in top[:k])
            could_head = _names_columns(names, under[k], is_first, is_top=k == 0)
        if is_comment(cells):
            is_weaker = is_units(names) or (has_number(names) and not _heads_years(names, under[k]))
            if could_head and not (commented and is_weaker):
                commented = _closer(commented, Heading(k, names), width)
        elif could_head and (commented is None or _is_surely_no_data(names, under[k])):
            return Heading(k, names)
        elif commented and has_number(cells):
            break
    return commented or _narrow_heading(top, width, separator)


def _rows_under(top: list[Cells], data: list[Cells], numeric: set[int]) -> list[list[Cells]]:
    """For each row, the next two rows of data; or none, if other words come before them."""
    counted = set(map(id, data))
    under: list[list[Cells]] = [[]]
    for cells in reversed(top[1:]):
        if id(cells) in counted:
            under.append([cells, *under[-1][:1]])
        elif is_comment(cells) or is_units(cells) or is_unmeasured(cells, numeric):
            under.append(under[-1])
        else:
            under.append([])
    return under[::-1]


def _names_columns(names: Cells, under: list[Cells], is_first: bool, is_top: bool) -> bool:
    """Is this row, which is wide enough and has data under it, a heading?

    is_first: whether no row above it is as full as the data.
    is_top: whether there is no row above it at all.
    """
    if _heads_years(under[0], under[1:]):
        return False
    filled = [cell for cell in names if cell]
    if all(map(is_value, names)):
        return is_first and len(filled) > 1 and _are_years(filled) and not _are_years(under[0][:1])
    if is_number(names[0]):
        return False
    has_few_numbers = 2 * sum(map(is_number, filled)) < len(filled)
    labels = [cell for cell in names if is_number(cell)]
    are_labels = (len(labels) > 1 and _are_years(labels)) or _are_classes(labels)
    if is_first and (are_labels or _is_word_over_number(names, under)):
        return True
    return is_top or has_few_numbers or _heads_years(names, under)


def _is_surely_no_data(names: Cells, under: list[Cells]) -> bool:
    """Is a row plainly a heading, so that a comment above it is only a comment?"""
    heads_classes = _is_word_over_number(names, under) and _are_classes(names[1:])
    return not has_number(names) or _heads_years(names, under) or heads_classes


def _is_word_over_number(names: Cells, under: list[Cells]) -> bool:
    """Does a row start with a word, and the row of data under it with a number?"""
    return bool(under) and not is_value(names[0]) and is_number(under[0][0])


def _are_classes(cells: Cells) -> bool:
    """Are these three or more whole numbers in equal steps, as ages or length classes are?"""
    if len(cells) < 3 or not all(re.fullmatch("[0-9]{1,4}", cell) for cell in cells):
        return False
    steps = {int(b) - int(a) for a, b in pairwise(cells)}
    return len(steps) == 1 and min(steps) > 0


def _are_years(cells: Cells) -> bool:
    """Are these all years, rising or falling?"""
    years = [cell for cell in cells if cell]
    if not years or not all(map(YEAR.fullmatch, years)):
        return False
    return sorted(set(years)) in (years, years[::-1])


def _heads_years(names: Cells, under: list[Cells]) -> bool:
    """Is this a word above a number, and then years, as "length, 2019, 2020" is?"""
    has_years = _is_word_over_number(names, under) and _are_years(names[1:])
    return has_years and not _are_years(under[0][1:])


def _closer(best: Heading | None, lower: Heading, width: int) -> Heading:
    """Of two comments, the lower, unless only the upper has the data's width."""
    return best if best and best.width == width != lower.width else lower


def _narrow_heading(top: list[Cells], width: int, separator: str) -> Heading | None:
    """Words just above the data that leave some columns unnamed: row names, or scratch work."""
    start = next(k for k, cells in enumerate(top) if has_number(cells))
    names = uncommented(top[start - 1], separator) if start else []
    if count_filled(names) > 1 and len(names) + 1 >= width:
        return Heading(start - 1, names)
    return None


def numbers_that_fit(grid: Grid) -> int:
    """How many numbers stand in rows no wider than the heading. The right separator gives most."""
    rows = grid.rows[:TOP]
    heading = find_heading(rows, grid.separator)
    if heading is None:
        return -1
    width = len(heading.cells) + has_row_names(grid, heading)
    below = [without_comment(row.cells, width) for row in rows[heading.position + 1 :]]
    fitting = [cells for cells in below if len(trimmed(cells)) <= width]
    return sum(is_number(cell) and cell[-1] != "," for cells in fitting for cell in cells)


def has_row_names(grid: Grid, heading: Heading) -> bool:
    """Does each row start with a number that has no heading, as R's write.table prints it?

    It must be quoted or count from 1. Otherwise a heading is missing, or commas are decimal marks.
    """
    start = heading.position + 1
    rows = [row.cells for row in grid.rows[start : start + TOP]]
    if not grid.lines or any(len(x) != heading.width + 1 or not x[0].isdigit() for x in rows):
        return False
    lines = [line.text for line in grid.lines[start : start + TOP]]
    if all(line.startswith('"') and line.count('"') < 2 * (heading.width + 1) for line in lines):
        return True
    counts = [cells[0] for cells in rows] == [str(k + 1) for k in range(len(rows))]
    return counts and len(rows) > 1 and grid.separator != ","
