"""Read files whose quantities are known, and a lone file or table that should be the catch."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...errors import InputError
from ..cells.grids import read_worksheets
from ..cells.workbook import has_table
from ..formats.lowestoft.fleets import read_fleets
from ..formats.lowestoft.header import Lowestoft
from ..formats.recognise import Source, open_text, table_of
from ..formats.sheet.table import Sheet
from ..formats.years_and_ages import Table
from .findings import REPLACED, UNCERTAINTY, UNKNOWN_NAME, Entry, Findings, TwoVersions
from .quantities import NOT_AN_INDEX, NUMBERS_AT_AGE, coded_as, quantity


def follow_plan(plan: list[Entry], found: Findings) -> None:
    """Read each file of a folder or an index, or record why it is not read."""
    for entry in plan:
        found.met.add(entry.path)
        if entry.quantity is None:
            found.pass_over(entry.path.name, entry.reason)
        elif is_replaced(entry.quantity, found):
            found.pass_over(entry.path.name, REPLACED)
        else:
            _read_as(entry.path, entry.quantity, found)


def is_replaced(field: str, found: Findings) -> bool:
    """Did the user give this quantity, so that its file need not even be sound?"""
    return ("surveys" if field == "survey" else field) in found.given


@contextmanager
def listed_if_unreadable(name: str, field: str, found: Findings) -> Iterator[None]:
    """List a table that cannot be read as unused, and go on.

    An unreadable catch, or two versions of a table, still raise.
    """
    try:
        yield
    except InputError as error:
        if field in NUMBERS_AT_AGE or isinstance(error, TwoVersions):
            raise
        found.pass_over(name, f"it could not be read as {field}: {error}", unread_as=field)


def _read_as(path: Path, field: str, found: Findings) -> None:
    """Read one file as a quantity. Tuning fleets are surveys, whatever their file is called."""
    with listed_if_unreadable(path.name, field, found):
        source = _only_sheet(path, found) if path.suffix.lower() == ".xlsx" else open_text(path)
        if isinstance(source, Sheet):
            found.add(field, table_for(field, source, found), path.name)
        elif source.kind == "fleets":
            found.add_surveys(read_fleets(source, found.decimal), path.name)
        else:
            found.add(field, table_of(source, None, found.decimal), path.name)


def _only_sheet(path: Path, found: Findings) -> Sheet:
    """The table of a workbook that is one file of a folder: its only one, or the one named alike."""
    sheets = {title: grid for title, grid in read_worksheets(path).items() if has_table(grid.rows)}
    titles = [title for title in sheets if title == found.column] or [
        title for title in sheets if len(sheets) == 1 or quantity(title) == quantity(path.stem)
    ]
    if len(titles) != 1:
        raise InputError(f"{path.name} has {len(sheets)} sheets with tables. Keep one in it.")
    for title in sheets:
        if title not in titles:
            found.pass_over(f"{path.name}, sheet {title}", "one sheet of a folder's file is read")
    return Sheet(sheets[titles[0]])


def table_for(field: str, sheet: Sheet, found: Findings) -> Table:
    """The table of a known quantity. Of several columns, one is read and the others are listed."""
    if len(sheet.columns) < 2:
        return sheet.table(None, found.decimal)
    values = [name for name in sheet.columns if not NOT_AN_INDEX.search(name)]
    asked = [name for name in sheet.columns if name.lower() == str(found.column).lower()]
    chosen = asked or [name for name in values if quantity(name) == field] or values
    if len(chosen) != 1:
        remedy = "Keep only one of them in it"
        if field in NUMBERS_AT_AGE:
            remedy = f'Say which one to read, as in column="{sheet.columns[0]}"'
        raise InputError(f"{sheet.name} has the columns {', '.join(sheet.columns)}. {remedy}.")
    table = sheet.table(chosen[0], found.decimal)
    _list_other_columns(sheet, chosen[0], found)
    return table


def _list_other_columns(sheet: Sheet, read: str, found: Findings) -> None:
    """Record the columns beside the one that was read."""
    for name in sheet.columns:
        if name.lower() != read.lower():
            reason = UNCERTAINTY if NOT_AN_INDEX.search(name) else f"the column {read} was read"
            found.pass_over(f"column {name} of {sheet.name}", reason)


def search_file(path: Path, source: Source, column: str | None, found: Findings) -> None:
    """Take a lone text file as the catch, unless its name or its code says otherwise."""
    field = quantity(path.stem)
    if field is None and isinstance(source, Lowestoft):
        field = coded_as(path, source)
    if field not in (None, "catch", "landed", "landings"):
        raise InputError(
            f"{path.name} seems to hold {field}, not the catch. Give the stock's folder, or read "
            "this one file with fl.read_table."
        )
    if isinstance(source, Sheet):
        search_sheet(source, column, found)
    else:
        found.add("catch", table_of(source, None, found.decimal), path.name)


def search_sheet(sheet: Sheet, column: str | None, found: Findings) -> None:
    """Take a lone table as the catch, unless its columns name several quantities."""
    if not column:
        _refuse_other_quantity(sheet)
    if column or not holds_whole_stock(sheet.columns):
        found.add("catch", sheet.table(column, found.decimal), sheet.name)
        if column:
            _list_other_columns(sheet, column, found)
        return
    for name in sheet.columns:
        if field := quantity(name):
            with listed_if_unreadable(name, field, found):
                found.add(field, sheet.table(name, found.decimal), name)
        else:
            found.pass_over(name, UNKNOWN_NAME)


def holds_whole_stock(columns: list[str]) -> bool:
    """Is the catch one column of several, as in a data frame with weights and maturity beside it?"""
    return len(columns) > 1 and "catch" in map(quantity, columns)


def is_not_numbers_caught(column: str) -> bool:
    """Does a heading name another quantity, or a weight? Official statistics are in tonnes."""
    is_weight = bool(re.search("(?i)weight|ton|kg|biomass", column))
    return is_weight or quantity(column) not in (None, "catch", "landings")


def _refuse_other_quantity(sheet: Sheet) -> None:
    """Do not take a long table's only column for the catch if its heading says otherwise."""
    if len(sheet.columns) == 1 and is_not_numbers_caught(name := sheet.columns[0]):
        raise InputError(
            f'{sheet.name} holds "{name}". If those are thousands caught, add column="{name}".'
        )
