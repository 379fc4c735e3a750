"""The cells of a marks sheet, however a spreadsheet saved it and whatever columns were added."""

import csv
import io
import re
from pathlib import Path
from typing import NamedTuple

from ...course.rubric import RECORD
from ...errors import InputError
from ...files.cells.grids import read_grids
from ...files.cells.text import Row, as_text
from ..enrolling.roster import HEADINGS
from .typed_marks import SheetRow, number


class Sheet(NamedTuple):
    """Every column has a heading of its own here, so that none is lost."""

    columns: list[str]
    rows: list[tuple[str, SheetRow]]  # each with its place
    separator: str = ","
    above: tuple[str, ...] = ()  # the places of any rows above the headings


def read_sheet(path: Path, ours: list[str]) -> Sheet:
    """`ours` are the headings that we write, in order. A sheet that is not there is empty."""
    if not path.exists():
        return Sheet([], [])
    for grid in read_grids(path, as_typed=True):
        for k, (_, cells) in enumerate(grid.rows[:20]):
            if {"id", "name"} <= set(headings := _respelt(cells, ours)):
                rows = grid.rows[k + 1 :]
                columns = _distinct(headings, rows, ours)
                return Sheet(
                    [name for name in columns if name],
                    [(row.where, _by_heading(row, columns, len(headings))) for row in rows],
                    grid.separator if grid.separator in ";\t" else ",",
                    tuple(row.where for row in grid.rows[:k]),
                )
    raise InputError(f"{path.name} needs a first row with the headings id and name. Add it.")


def _respelt(headings: list[str], ours: list[str]) -> list[str]:
    """A heading such as Student ID or Z Last stands for one of ours only if that one is gone."""
    headings = [name.removeprefix("'") for name in headings]
    spellings = HEADINGS | {"id": "id", "name": "name"}
    # The first release wrote no record, and an Adjustment in its sheet is the instructor's own.
    if _plain(RECORD) in map(_plain, headings):
        spellings |= {_plain(name): name for name in ours}
    for k, name in enumerate(headings):
        if name not in ours and (meant := spellings.get(_plain(name), name)) not in headings:
            headings[k] = meant
    return headings


def _plain(heading: str) -> str:
    return re.sub(r"^#|[\s_]", "", heading.lower())


def _distinct(headings: list[str], rows: list[Row], ours: list[str]) -> list[str]:
    """A second `note` becomes `note (2)`, and a column with cells but no heading `column 7`."""
    names = headings + [""] * (max((len(row.cells) for row in rows), default=0) - len(headings))
    filled = {k for row in rows for k, cell in enumerate(row.cells) if cell}
    columns = [""] * len(names)
    # Of two with one of our headings, ours is the one that still stands beside its neighbours.
    for k in sorted(range(len(names)), key=lambda k: -_neighbours(names, k, ours)):
        name = wanted = names[k] or (f"column {k + 1}" if k in filled else "")
        copy = 1
        while name and (name in columns or (name != names[k] and name in names)):
            copy += 1
            name = f"{wanted} ({copy})"
        columns[k] = name
    return columns


def _neighbours(names: list[str], k: int, ours: list[str]) -> int:
    if names[k] not in ours:
        return 0
    place = ours.index(names[k])
    before = k > 0 and place > 0 and names[k - 1] == ours[place - 1]
    return before + (names[k + 1 : k + 2] == ours[place + 1 : place + 2])


def _by_heading(row: Row, columns: list[str], headed: int) -> SheetRow:
    cells = row.cells + [""] * (len(columns) - len(row.cells))
    by_heading = {name: cell for name, cell in zip(columns, cells, strict=True) if name}
    if any(cells[headed:]) and "_work=" not in by_heading.get(RECORD, ""):
        raise InputError(f"{row.where} has too many cells. Put text with a comma in quotes.")
    return by_heading


def lookalikes(sheet: Sheet, ours: list[str]) -> dict[str, str]:
    """The filled columns that might be taken for one of `ours`, each with that one."""
    plain = {_plain(name).removesuffix("s"): name for name in ours}
    added = [x for x in sheet.columns if x not in ours and any(row[x] for _, row in sheet.rows)]
    stems = {x: re.sub(r"s?(\(\d+\))?$", "", _plain(x)) for x in added}
    return {name: plain[stem] for name, stem in stems.items() if stem in plain}


def sheet_text(columns: list[str], rows: list[SheetRow], numeric: list[str], like: Sheet) -> str:
    """As CSV, with the separator and the decimal mark of the sheet that it replaces."""
    figures = "".join(row.get(x, "") for _, row in like.rows for x in numeric)
    has_commas = "," in figures or (like.separator == ";" and "." not in figures)
    decimal = "," if has_commas and like.separator != "," else "."

    def cell(column: str, text: str) -> object:
        if column in numeric:
            return text.replace(".", decimal)
        return as_text(text) if number(text) is None or text.startswith("'") else text

    writer = csv.writer(text := io.StringIO(), delimiter=like.separator)
    writer.writerow(map(as_text, columns))
    writer.writerows([cell(x, row.get(x, "")) for x in columns] for row in rows)
    return text.getvalue()
