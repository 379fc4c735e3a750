"""Work out which sheet of a workbook holds what, and read its settings."""

from pathlib import Path

import pandas as pd

from ..._checks import inputs
from ...errors import InputError
from ...survey import TOTALS
from ..cells.grids import read_worksheets
from ..cells.numbers import numbers
from ..cells.text import Row
from ..cells.workbook import has_table
from ..formats.sheet.table import Sheet
from ..formats.years_and_ages import Table
from .clutter import original_of
from .findings import NO_DATA, REPLACED, UNKNOWN_NAME, Findings
from .in_file import is_replaced, listed_if_unreadable, search_sheet, table_for
from .quantities import plain, quantity


def search_workbook(path: Path, column: str | None, found: Findings) -> None:
    """Read the settings, and then each sheet by its title. A lone sheet may have any title."""
    tables = {}
    for title, grid in read_worksheets(path).items():
        rows = grid.rows
        if plain(title) == "settings":
            for row in rows:
                _read_setting(row, found)
        elif has_table(rows):
            tables[title] = grid
        elif not is_blank_form(rows):
            advice = "it needs a heading of ages above its numbers"
            found.pass_over(f"sheet {title}", advice if quantity(title) else NO_DATA)
    for title, grid in tables.items():
        field = "catch" if title == column else quantity(title)
        if is_lone_catch(list(tables)):
            search_sheet(Sheet(grid), column, found)
        elif field is None:
            found.pass_over(f"sheet {title}", UNKNOWN_NAME)
        elif is_replaced(field, found):
            found.pass_over(f"sheet {title}", REPLACED)
        elif original := original_of(Path(title), list(map(Path, tables))):
            found.pass_over(f"sheet {title}", f"named as a copy of {original}")
        else:
            with listed_if_unreadable(f"sheet {title}", field, found):
                table = table_for(field, Sheet(grid), found)
                found.add(field, _one_row_for_all(table, field), title)


def is_blank_form(rows: list[Row]) -> bool:
    """Is a sheet empty, or one of the template's with nothing but its years filled in?"""
    return not rows or (len(rows) > 2 and rows[1].cells[0] == "year")


def is_lone_catch(titles: list[str]) -> bool:
    """Is there one table, whose title names no other quantity? It is often just "Sheet1"."""
    return len(titles) == 1 and quantity(titles[0]) in (None, "catch")


def _read_setting(row: Row, found: Findings) -> None:
    """One row of the settings: a name and one or two values. The fourth column explains them."""
    filled = list(filter(None, row.cells[:3]))
    if len(filled) < 2 or plain(filled[0]) in ("setting", "settings"):
        return
    key, *cells = filled
    if plain(key) == "name":
        found.add("name", cells[0], row.where)
    elif plain(key) == "plusgroup":
        found.add("plus_group", cells[0].lower() in ("true", "yes", "1"), row.where)
    elif plain(key).startswith("survey") and plain(key).endswith("measures"):
        measures = cells[0].lower()
        inputs.choice(measures, f"{row.where}: what the survey measures", list(TOTALS))
        found.measures[plain(key).removesuffix("measures")] = measures
    else:
        _read_numeric_setting(key, Row(row.where, cells), found)


def _read_numeric_setting(key: str, row: Row, found: Findings) -> None:
    """The ages of mean F, a survey's timing, or one number in place of a table."""
    field = {"fbarages": "fbar_ages", "recruitlag": "recruit_lag"}.get(plain(key)) or quantity(key)
    if field is None:
        raise InputError(f"{row.where}: {key!r} is not a setting. See fl.write_template.")
    values = numbers([row], found.decimal)[0].tolist()
    if field == "survey":
        found.timings[plain(key)] = (values[0], values[-1])
    else:
        found.add(field, values if field == "fbar_ages" else values[0], row.where)


def _one_row_for_all(table: Table, field: str) -> Table:
    """On a sheet where only one year is filled in, that row serves for all."""
    if not isinstance(table, pd.DataFrame) or field in ("catch", "survey"):
        return table
    filled = table.dropna(how="all")
    return filled.iloc[0] if len(filled) == 1 < len(table) else table
