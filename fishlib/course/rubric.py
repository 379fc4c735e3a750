"""An assignment's parts and points, from our rubric.toml or from an instructor's own version."""

import ast
import keyword
import re
import tomllib
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, NamedTuple

from .._checks import inputs
from ..errors import InputError
from ..files.cells.text import read_text

# The other columns of marks.csv, which no part may be called.
COLUMNS = ("id", "name", "assignment", "stock", "adjustment", "total", "status", "flags", "comment")
RECORD = "as_marked"


@dataclass(frozen=True)
class Part:
    """One line of the rubric. docs/own_course.md describes each setting."""

    name: str
    title: str
    points: float
    asks: str = ""
    hint: str = ""
    written: bool = False
    shows: str = ""  # the variables that the reader sees beside a written answer
    taught: str = ""  # a chapter's number and one of its headings: "03 Pope's step"
    # Only for a question that an instructor has added:
    question: str = ""
    right: str = ""  # a Python expression for the answer, whose variable is named as the part is
    tolerance: float = 0.005
    secret: bool = False


class Section(NamedTuple):
    """A place in the course."""

    chapter: int
    heading: str


def section(taught: str) -> Section | None:
    """The place that a part's `taught` names, if it names one."""
    found = re.fullmatch(r"(\d{1,2}) +(\S.*)", taught.strip())
    return Section(int(found[1]), found[2]) if found else None


def own_rubric(number: int, folder: Path) -> Path:
    """Where a class's own version lies, in the class folder and beside each student's notebook."""
    return folder / f"rubric_{number}.toml"


def read_rubric(path: Path) -> tuple[str, dict[str, Part]]:
    """The title, and the parts by name."""
    try:
        stored = tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} cannot be read: {error}. Correct that line.") from None
    for setting in stored:
        inputs.choice(setting, f"A heading in {path}", ("title", "parts"))
    title, tables = stored.get("title"), stored.get("parts")
    if not isinstance(title, str) or not isinstance(tables, dict) or not tables:
        raise InputError(f"{path} needs a title and at least one [parts.name]. Put them back.")
    return title, {
        name: _part(name, table, f"{path}, part {name}") for name, table in tables.items()
    }


def _part(name: str, table: Any, where: str) -> Part:
    if not re.fullmatch(r"[a-z][a-z0-9_]*", name) or keyword.iskeyword(name):
        raise InputError(f"{where}: a part's name needs small letters, digits and _. Rename it.")
    if name in (*COLUMNS, RECORD):
        raise InputError(f"{where}: marks.csv has a column of that name already. Rename the part.")
    if not isinstance(table, dict) or not {"title", "points"} <= set(table):
        raise InputError(f"{where}: give it a title and points.")
    _check_settings(table, where)
    part = Part(name, **table)
    if part.taught and not section(part.taught):
        raise InputError(
            f'{where}: taught needs a chapter\'s number and a heading, as in "04 A forecast".'
        )
    try:
        ast.parse(part.right.strip() or "0", mode="eval")
    except SyntaxError as error:
        raise InputError(f"{where}: right must be one Python expression ({error.msg}).") from None
    return part


def _check_settings(table: dict[str, Any], where: str) -> None:
    """Each must be a field of Part, and of that field's type."""
    kinds = {field.name: field.type for field in fields(Part) if field.name != "name"}
    for setting, value in table.items():
        inputs.choice(setting, f"{where}: a setting", kinds)
        if kinds[setting] is float:
            inputs.number(value, f"{where}: {setting}", 0, 10_000)
        elif type(value) is not kinds[setting]:
            wanted = "true or false" if kinds[setting] is bool else "text in quotation marks"
            raise InputError(f"{where}: {setting} must be {wanted}.")


def rubric_table(parts: dict[str, Part]) -> str:
    """What earns the marks, as Markdown."""
    rows = [["Part", "Full marks for", "Points", "Marked by"], ["---"] * 4]
    for part in parts.values():
        marker = "a reader" if part.written else "the checks"
        rows.append([part.title, part.asks, f"{part.points:g}", marker])
    cells = [[" ".join(cell.split()).replace("|", r"\|") for cell in row] for row in rows]
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)
