"""Tell a text file's format from its content, whatever the file is called."""

from pathlib import Path

from ...errors import InputError
from ..cells.grids import cut
from ..cells.text import Text, read_lines
from .foreign import refuse_foreign
from .lowestoft.header import Lowestoft, as_lowestoft
from .lowestoft.table import read_lowestoft_table
from .sheet.table import Sheet
from .years_and_ages import Table

Source = Sheet | Lowestoft


def open_text(path: Path) -> Source:
    """A file as the first format that knows it. A sheet has no mark of its own, so it is last."""
    text = read_lines(path)
    return _lowestoft_or_foreign(text) or Sheet(cut(text))


def _lowestoft_or_foreign(text: Text) -> Lowestoft | None:
    """A Lowestoft file, or an error for another program's. VPA-2box starts like an untitled fleet."""
    source = as_lowestoft(text)
    if source is None or (source.kind == "fleets" and source.start == 0):
        refuse_foreign(text.lines, text.name)
    return source


def refuse_if_foreign(path: Path) -> None:
    """Name the program that a file is for, if it is one that we know but do not read."""
    try:
        text = read_lines(path)
    except InputError:
        return
    _lowestoft_or_foreign(text)


def peek(path: Path) -> Lowestoft | None:
    """A file as a Lowestoft file, or None if it is anything else or cannot be read."""
    try:
        return _lowestoft_or_foreign(read_lines(path))
    except InputError:
        return None


def table_of(source: Source, column: str | None, decimal: str | None) -> Table:
    """The table in an opened file, or an error that says what the file holds instead."""
    if isinstance(source, Sheet):
        return source.table(column, decimal)
    where = source.lines[0].where
    if source.kind == "fleets":
        raise InputError(f"{where} starts a file of surveys. Use fl.read_surveys for it.")
    if source.kind == "index":
        raise InputError(f"{where} starts a file of names. Use fl.read_stock for it.")
    return read_lowestoft_table(source, decimal)
