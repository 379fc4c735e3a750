"""Lay out the totals as the platform that wrote the class list imports them."""

import csv
import io
import re
from datetime import UTC, datetime

from ...errors import InputError
from ...files.cells.text import as_text
from ..enrolling.class_lists import (
    BLACKBOARD,
    CANVAS,
    GOOGLE,
    PLAIN,
    WORKSHEET,
    ClassList,
    squashed,
)
from ..enrolling.roster import plain_id
from ..enrolling.worksheet import modified_column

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
        texts += [x for _, cells in listed.rows for x in cells[column + 1 : column + 2]]
    numbers = (x.replace(",", ".") for x in texts if re.fullmatch(r"\d+([.,]\d+)?", x))
    return next(map(float, numbers), None)


def has_scale(listed: ClassList) -> bool:
    """In place of a maximum, Moodle's worksheet then lists the scale's steps, one to a line."""
    if listed.platform != WORKSHEET:
        return False
    after = listed.columns["grade"] + 1
    return any("\n" in cell for cell in listed.rows[0].cells[after : after + 1])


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
    listed: ClassList, column: int | None, new_heading: str, points: float, grades: dict[str, float]
) -> bytes:
    """Only what we have to say: an import takes a blank, or an old value, as an order to write it."""
    if listed.platform == WORKSHEET:
        rows = _worksheet(listed, grades)
    else:
        rows = _one_column(listed, column, new_heading, points, grades)
    text, quoted = io.StringIO(), listed.platform == BLACKBOARD
    writer = csv.writer(text, quoting=csv.QUOTE_ALL if quoted else csv.QUOTE_MINIMAL)
    writer.writerows(map(_harmless, row) for row in rows)
    # A byte order mark tells Excel that this is UTF-8, but Canvas then fails to know "LastName".
    return text.getvalue().encode("utf-8" if listed.heading[0] == "LastName" else "utf-8-sig")


def _worksheet(listed: ClassList, grades: dict[str, float]) -> list[list[str]]:
    """Moodle skips a row that is older than its own record, which even a feedback file makes.

    So each row bears the present time, in a form that PHP reads in any language and time zone.
    The column of comments is left out, and Moodle then leaves the comments alone.
    """
    grade = listed.columns["grade"]
    modified = modified_column(listed.heading, [cells for _, cells in listed.rows], grade)
    kept, now = _identifying(listed), datetime.now(UTC).isoformat(timespec="seconds")
    point = "," if "," in "".join(listed.rows[0].cells[grade + 1 : grade + 2]) else "."
    last = "Last modified (grade)" if modified is None else listed.heading[modified]
    return [[*(listed.heading[k] for k in (*kept, grade)), last]] + [
        [*(cells[k] for k in kept), f"{grades[who]:g}".replace(".", point), now]
        for who, cells in listed.rows
        if who in grades
    ]


def _one_column(
    listed: ClassList, column: int | None, new_heading: str, points: float, grades: dict[str, float]
) -> list[list[str]]:
    target = len(listed.heading) if column is None else column
    rows = [[*listed.heading, new_heading]]
    for cells in listed.preamble:
        rows.append(
            row := [*cells, f"{points:g}" if squashed(cells[0]).startswith("points") else ""]
        )
        if listed.platform == CANVAS and column is not None:
            row[column] = ""  # Canvas would set the assignment's points back to these
    for who, cells in listed.rows:
        if who in grades or listed.platform in (PLAIN, GOOGLE):  # those two are read by a person
            rows.append(row := [*cells, ""])
            row[target] = f"{grades[who]:g}" if who in grades else ""
            if who.isdigit() and plain_id(listed.cell(cells, "id")) == plain_id(who):
                row[listed.columns["id"]] = max(who, listed.cell(cells, "id"), key=len)  # its zeros
    return [[row[k] for k in (*_identifying(listed), target)] for row in rows]


def _harmless(cell: str) -> object:
    """Moodle writes a dash for "none". Neither that nor a number is a formula."""
    return cell if re.fullmatch(r"-?[\d.,]*", cell) else as_text(cell)
