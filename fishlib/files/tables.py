"""Tell one file's format from its content, and read it."""

import re
from pathlib import Path
from typing import Any

from .. import inputs
from ..errors import InputError, warn
from ..stock import Survey
from .labelled import Sheet
from .lowestoft import Lowestoft
from .text import Row, find_separator, read_lines, split
from .workbook import has_table, is_workbook, read_sheets


def as_path(path: Any) -> Path:
    if not isinstance(path, str | Path) or "\0" in str(path):
        raise InputError(
            f'Give the name of a file in quotes, as in "catch.csv", not {inputs.brief(path)}.'
        )
    return Path(path).expanduser()


def open_text(path: Path) -> Sheet | Lowestoft:
    lines = read_lines(path)
    if (lowestoft := Lowestoft(lines)).kind:
        return lowestoft
    hint = re.fullmatch(r'"?sep=(.)"?', lines[0][1])  # Excel's own
    separator = (
        hint[1] if hint and hint[1] in "\t;,|" else find_separator(x[:300] for _, x in lines[:200])
    )
    return Sheet(
        [Row(where, split(line, separator)) for where, line in lines], path.name, separator
    )


def check_options(column: Any, decimal: Any) -> None:
    if decimal is not None:
        inputs.choice(decimal, "decimal", [".", ","])
    if column is not None:
        inputs.expect(column, str, "Give the column's heading in quotes.")


def table_of(source: Sheet | Lowestoft, column: str | None, decimal: str | None) -> Any:
    if isinstance(source, Sheet):
        return source.table(column, decimal)
    if source.kind != "table":
        what, call = (
            ("surveys", "read_surveys") if source.kind == "fleets" else ("names", "read_stock")
        )
        raise InputError(f"{source.lines[0][0]} starts a file of {what}. Use fl.{call} for it.")
    return source.table(decimal)


def read_table(path: str | Path, column: str | None = None, *, decimal: str | None = None) -> Any:
    """A table by year and age from a file of any known format; a Series if it has no ages.

    Gaps are NaN. `.attrs["plus_group"]` says whether the last age had a "+", and is None where
    the format cannot say.

    column: which quantity to read, if a long table has several; or which sheet of a workbook.
    decimal: "." or ",", for a file in which 1,234 could be read in two ways.
    """
    check_options(column, decimal)
    if not is_workbook(path := as_path(path)):
        return table_of(open_text(path), column, decimal)
    sheets = {title: rows for title, rows in read_sheets(path).items() if has_table(rows)}
    named = [title for title in sheets if title.lower() == str(column).lower()]
    if len(sheets) != 1 and not named:
        listed = ", ".join(sheets) or "none with a table in it"
        raise InputError(
            f'{path.name} has these sheets: {listed}. Choose one with column="its name".'
        )
    title = (named or list(sheets))[0]
    sheet = Sheet(sheets[title], f"{path.name}, sheet {title}")
    return sheet.table(None if named and column not in sheet.columns else column, decimal)


def read_surveys(path: str | Path, *, decimal: str | None = None) -> list[Survey]:
    """The fleets of a Lowestoft tuning file, each divided by its effort; or one labelled table."""
    check_options(None, decimal)
    source = None if is_workbook(path := as_path(path)) else open_text(path)
    if isinstance(source, Lowestoft) and source.kind == "fleets":
        return source.fleets(decimal)
    survey = Survey(read_table(path, decimal=decimal), name=path.stem)
    warn(
        f"{path.name} does not say when the survey was made, so 1 January is assumed. To set it, "
        "use fl.Survey(fl.read_table(path), timing=(start, end))."
    )
    return [survey]
