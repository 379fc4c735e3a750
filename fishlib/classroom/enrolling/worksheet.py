"""Find the columns of Moodle's grading worksheet, in whatever language it was written.

Their order is fixed, though some are optional (Moodle's mod/assign/gradingtable.php):

    identifier, [name, address...], status, [group], [marker], grade, maximum or scale,
    [workflow], can be changed, [time of the hand-in], [online text], time of the grade, [comments]
"""

import re

PARTICIPANT = re.compile(r"\D+(\d+)")  # "Participant 7001"
EMAIL = re.compile(r"[^@\s,;]+@[^@\s,;]+")
NUMBER = re.compile(r"\d+([.,]\d+)?")
TIME = re.compile(r"-|(?=.*\d{4})(?=.*\d[:.h] ?\d\d).{8,70}")  # a dash stands for "never"
NO = {"no", "nein", "non", "não", "nee", "nej", "nei", "ei", "nie", "ne", "нет"}

Rows = list[list[str]]


def _column(rows: Rows, k: int) -> list[str]:
    return [cells[k] if k < len(cells) else "" for cells in rows]


def grade_column(rows: Rows) -> int | None:
    """Found by what follows it: the same maximum or scale in every row, and later a time."""
    for k in reversed(
        range(3, len(rows[0]))
    ):  # from the right, since ids and grades are numbers too
        first, *others = set(_column(rows, k))
        is_range = NUMBER.fullmatch(first) or "\n" in first
        if is_range and not others and _times(rows, k + 2):
            return k - 1
    return None


def _times(rows: Rows, start: int) -> list[int]:
    columns = range(start, len(rows[0]))
    return [k for k in columns if all(TIME.fullmatch(cell) for cell in _column(rows, k))]


def email_column(rows: Rows, grade: int) -> int | None:
    """The first that holds only e-mail addresses."""
    return next((k for k in range(grade) if all(map(EMAIL.fullmatch, _column(rows, k)))), None)


def modified_column(heading: list[str], rows: Rows, grade: int) -> int | None:
    """That of "Last modified (grade)". A comment may look like a time, so headings come first."""
    bracketed = [k for k in range(grade + 1, len(heading)) if re.search("[(（]", heading[k])]
    named = [k for k in bracketed if heading[grade].casefold() in heading[k].casefold()]
    times = _times(rows, grade + 1) if rows else []
    return max(named or [k for k in times if k in bracketed] or times, default=None)


def is_locked(cells: list[str], grade: int) -> bool:
    """Whether "Grade can be changed" says no."""
    return any(cell.casefold() in NO for cell in cells[grade + 2 : grade + 4])
