"""Any file as rows of cells: a workbook's sheets, or a text file cut at its separator."""

from pathlib import Path
from typing import NamedTuple

from ..._checks.notes import Notes
from .splitting import possible_separators, separator_of, split_as_typed, split_lines
from .text import Line, Row, Text, read_lines
from .workbook import is_workbook, read_sheets

LONGEST_TYPED_LINE = 130_000  # a gradebook has many columns, and a comment may be an essay


class Grid(NamedTuple):
    """The cells of a worksheet, or of a text file."""

    name: str  # for messages
    rows: list[Row]  # without the empty ones
    separator: str = " "  # which hints at the decimal mark
    notes: Notes = ()
    title: str = ""  # of a worksheet
    lines: tuple[Line, ...] = ()  # of a text file: each row as it was written


def read_grids(path: Path, *, as_typed: bool = False) -> list[Grid]:
    """Each sheet of a workbook, or a text file cut at each separator that it might have.

    The caller takes the grid in which it finds its headings.

    as_typed: for names, ids and comments. Spaces part no cells, and quotes in a cell all stay.
    """
    if is_workbook(path):
        return list(read_worksheets(path).values())
    if as_typed:
        text = read_lines(path, LONGEST_TYPED_LINE)
        return [_cut_as_typed(text, x) for x in possible_separators(text) or [","]]
    text = read_lines(path)
    return [cut(text, separator) for separator in [*possible_separators(text), " "]]


def read_worksheets(path: Path) -> dict[str, Grid]:
    """The sheets of a workbook, by their titles."""
    return {
        title: Grid(f"{path.name}, sheet {title}", rows, title=title)
        for title, rows in read_sheets(path).items()
    }


def cut(text: Text, separator: str | None = None) -> Grid:
    """A file of data, cut at this separator or else at the one that suits its figures."""
    separator = separator or separator_of(text)
    rows = split_lines(text.lines, separator)
    return Grid(text.name, rows, separator, text.notes, lines=tuple(text.lines))


def _cut_as_typed(text: Text, separator: str) -> Grid:
    """A file of words, cut at this separator."""
    rows = [Row(where, split_as_typed(line, separator)) for where, line in text.lines]
    return Grid(text.name, [row for row in rows if any(row.cells)], separator, text.notes)
