"""Which rows and cells under a plain list's heading are data? What is left out gets a note."""

import re

from ...._checks.notes import Doubt
from ....errors import InputError
from ...cells.grids import Grid
from ...cells.numbers import is_number
from ...cells.rows import count_filled, without_comment
from ...cells.text import Row
from .foot import refuse_second_table, without_foot
from .heading import (
    YEAR,
    Heading,
    has_number,
    has_row_names,
    is_comment,
    is_units,
    numeric_columns,
    uncommented,
)

TAG = re.compile(r"#\d+")


def find_body(grid: Grid, heading: Heading, notes: list[str]) -> tuple[list[str], list[Row]]:
    """The names of the columns, and the rows of data, all of that width. Adds to `notes`."""
    rows = grid.rows[heading.position + 1 :]
    if has_row_names(grid, heading):
        if all(YEAR.fullmatch(row.cells[0]) for row in rows):
            heading = heading._replace(cells=["", *heading.cells])
        else:
            rows = [Row(where, cells[1:]) for where, cells in rows]
            notes.append(f"The row numbers of {grid.name} have no heading, and were left out.")
    refuse_second_table(rows, heading.cells, grid.separator)
    notes += _doubts_on_rows_above(grid.rows[: heading.position])
    rows = _without_commented_rows(rows, notes)
    rows = [Row(where, without_comment(cells, heading.width)) for where, cells in rows]
    numeric = numeric_columns([row.cells for row in rows if has_number(row.cells)])
    while rows and is_units(rows[0].cells):
        rows.pop(0)
    rows = without_foot(rows, numeric, notes)
    notes += _doubts_on_wide_rows(rows, heading)
    if grid.separator == " " and grid.lines:
        notes += _doubts_on_short_rows(rows, heading, dict(grid.lines))
    width = heading.width
    return heading.cells[:width], [Row(x.where, (x.cells + [""] * width)[:width]) for x in rows]


def _without_commented_rows(rows: list[Row], notes: list[str]) -> list[Row]:
    """Leave out the rows that start with "#", unless that is how the fish are numbered."""
    plain = [row.cells for row in rows if has_number(row.cells) and not is_comment(row.cells)]
    if not plain:
        return [Row(where, uncommented(cells)) for where, cells in rows]
    starts_with_names = 0 not in numeric_columns(plain)
    kept, left_out = [], []
    for row in rows:
        if not is_comment(row.cells) or (starts_with_names and TAG.fullmatch(row.cells[0])):
            kept.append(row)
        elif has_number(row.cells):
            left_out.append(row)
    if left_out:
        words = (
            f'{left_out[0].where} starts with "#", and was left out ({len(left_out)} such in all).'
        )
        # Among names, the "#" may be part of one.
        remedy = ' If it is data, take the "#" away.'
        notes.append(Doubt("left out", words + remedy) if starts_with_names else words)
    return kept


def _doubts_on_rows_above(above: list[Row]) -> list[Doubt]:
    """Titles may hold a number, but several rows of figures are another table."""
    figures = [
        row
        for row in above
        if sum(map(is_number, row.cells)) > 1
        and not is_comment(row.cells)
        and 2 * sum(map(is_number, row.cells)) > count_filled(row.cells)
    ]
    words = (
        f"starts {len(figures)} rows of figures above the headings, which were left out. If they "
        "are another table, give it a file or a sheet of its own."
    )
    return [Doubt("left out", f"{figures[0].where} {words}")] if len(figures) > 1 else []


def _doubts_on_wide_rows(rows: list[Row], heading: Heading) -> list[Doubt]:
    """Cells under an empty heading are scratch work. Past the heading's end, they are a slip."""
    wide = [row for row in rows if any(row.cells[heading.width :])]
    for row in wide:
        if any(row.cells[len(heading.cells) :]):
            raise InputError(
                f"{row.where} has more cells than there are headings. Add a heading, or clear them."
            )
    words = (
        f"has cells with no heading, which were left out ({len(wide)} such rows in all). If they "
        "are data, give their column a heading."
    )
    return [Doubt("left out", f"{row.where} {words}") for row in wide[:1]]


def _doubts_on_short_rows(rows: list[Row], heading: Heading, lines: dict[str, str]) -> list[Doubt]:
    """Between spaces, a row that is short does not show which of its values is missing."""
    short = [row for row in rows if len(row.cells) < heading.width and has_number(row.cells)]
    full = [lines[row.where] for row in rows if count_filled(row.cells) == heading.width]
    usual_gap = max(map(_widest_gap, full), default=None)
    for where, cells in short:
        if usual_gap and all(cells) and _widest_gap(lines[where]) > usual_gap + 2:
            raise InputError(
                f"{where} has {len(cells)} values under {heading.width} headings, and does not "
                "line up with them. Write NA in each gap."
            )
    words = (
        f"has fewer values than there are headings ({len(short)} such rows in all). The last ones "
        "were taken to be missing. Write NA in each gap, to be sure."
    )
    return [Doubt("layout", f"{row.where} {words}") for row in short[:1]]


def _widest_gap(line: str) -> int:
    """The longest run of spaces between two cells."""
    return max(map(len, re.findall(r"\s+", line.strip())), default=0)
