"""Lay out the totals as the platform that wrote the class list imports them."""

import csv
import io
import re

from ...errors import InputError
from ...files.cells.text import as_text
from ..enrolling.class_lists import BLACKBOARD, CANVAS, PLAIN, WORKSHEET, ClassList, squashed
from ..enrolling.roster import plain_id

NOT_FOR_POINTS = re.compile(
    r"(?i)(current|final|override) (score|points|grade)|\((percentage|letter|feedback)\)$"
)


def column_for(listed: ClassList, number: int, title: str, asked: str | None) -> int | None:
    """The assignment's column, if the list has one. `title` is as "assess your stock"."""
    if listed.platform == WORKSHEET:
        return listed.columns["grade"]
    free = {
        k: heading
        for k, heading in enumerate(listed.heading)
        if k not in _identifying(listed) and not NOT_FOR_POINTS.search(heading)
    }
    fits = _columns_called(asked, free) if asked else _columns_about(number, title, free)
    if len(fits) > 1:
        raise InputError(
            f"Assignment {number} could go in {' or '.join(repr(free[k]) for k in fits)}. "
            "Choose one with --column."
        )
    return fits[0] if fits else None


def _columns_called(asked: str, free: dict[int, str]) -> list[int]:
    """Those with exactly that heading, or else with it as a part of their heading."""
    fits = [k for k in free if free[k] == asked]
    fits = fits or [k for k in free if asked.casefold() in free[k].casefold()]
    if not fits:
        choices = ", ".join(free.values()) or "none"
        raise InputError(f"The class list has no column {asked!r}. Its columns: {choices}.")
    return fits


def _columns_about(number: int, title: str, free: dict[int, str]) -> list[int]:
    """Those that give the assignment's title, or else its number."""
    numbered = re.compile(rf"(?i)\b(assignment|aufgabe|devoir|tarea)[ _#]*0?{number}(?!\.?\d)")
    fits = [k for k in free if squashed(title) in squashed(free[k])]
    return fits or [k for k in free if numbered.search(free[k])]


def points_possible(listed: ClassList, column: int) -> float | None:
    """What the platform thinks that a column is out of, where the list says."""
    texts = [row[column] for row in listed.preamble if squashed(row[0]).startswith("points")]
    texts += re.findall(r"\[Total Pts: ([\d.,]+)", listed.heading[column])
    if listed.platform == WORKSHEET:
        texts += listed.rows[0].cells[column + 1 : column + 2]
    numbers = (x.replace(",", ".") for x in texts if re.fullmatch(r"\d+([.,]\d+)?", x))
    return next(map(float, numbers), None)


def _identifying(listed: ClassList) -> list[int]:
    """The columns that say who a student is."""
    words = [squashed(heading) for heading in listed.heading]
    if listed.platform == CANVAS:
        return list(range(words.index("section") + 1))
    named = [k for role, k in listed.columns.items() if role not in ("grade", "stock")]
    if listed.platform == PLAIN:
        return sorted(named)
    return sorted(
        {*named, *(k for k, word in enumerate(words) if word in ("lastaccess", "availability"))}
        | {k for k, word in enumerate(words) if word in ("institution", "department")}
    )


def gradebook(
    listed: ClassList, column: int | None, new_heading: str, points: float, totals: dict[str, str]
) -> bytes:
    """Other assignments' columns are left out, or importing would bring back their old grades."""
    width = len(listed.heading)
    target = width if column is None else column
    kept = list(range(width)) if listed.platform == WORKSHEET else [*_identifying(listed), target]
    rows = [[*listed.heading, new_heading]]
    for cells in listed.preamble:
        rows.append([*cells, f"{points:g}" if squashed(cells[0]).startswith("points") else ""])
    for who, cells in listed.rows:
        rows.append(row := [*cells, ""])
        row[target] = totals.get(who, "")
        if who.isdigit() and plain_id(listed.cell(cells, "id")) == plain_id(who):
            row[listed.columns["id"]] = max(who, listed.cell(cells, "id"), key=len)  # its zeros
    text, quoted = io.StringIO(), listed.platform == BLACKBOARD
    writer = csv.writer(text, quoting=csv.QUOTE_ALL if quoted else csv.QUOTE_MINIMAL)
    writer.writerows([_harmless(row[k]) for k in kept] for row in rows)
    # A byte order mark tells Excel that this is UTF-8, but Canvas then fails to know "LastName".
    return text.getvalue().encode("utf-8" if listed.heading[0] == "LastName" else "utf-8-sig")


def _harmless(cell: str) -> object:
    """Moodle writes a dash for "none". Neither that nor a number is a formula."""
    return cell if re.fullmatch(r"-?[\d.,]*", cell) else as_text(cell)
