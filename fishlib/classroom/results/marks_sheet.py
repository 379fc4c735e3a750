"""marks.csv: we fill in the checked parts, and keep whatever the instructor has typed."""

import csv
import io
import itertools
import time
from pathlib import Path

from ...course.key import Key
from ...course.rubric import RECORD
from ...errors import InputError
from ...files.cells.text import as_text
from ...files.writing import save
from ..enrolling.class_folder import Classroom
from ..enrolling.roster import plain_id, read_records
from . import stored_results
from .typed_marks import SheetRow, Typed, adds_up, number, read_row, recorded_id

BEFORE = ("id", "name", "assignment", "stock")
AFTER = ("adjustment", "total", "status", "flags", "comment")


def _held(room: Classroom) -> str:
    """The assignment that marks.csv holds, or "" if it does not say."""
    current = room.folder / "marks.csv"
    rows = read_records(current) if current.exists() else []
    numbers = {row.get("assignment", "") for _, row in rows} & set(map(str, room.assignments))
    return next(iter(numbers), "")


def sheet_of(room: Classroom, assignment: int) -> Path:
    """Where an assignment's marks are. The one marked last has marks.csv."""
    current = room.folder / "marks.csv"
    if current.exists() and _held(room) in ("", str(assignment)):
        return current
    return room.folder / f"marks_{assignment}.csv"


def _our_copy(room: Classroom, assignment: int) -> Path:
    """The sheet as we last wrote it."""
    return room.folder / "marking" / f"last_sheet_{assignment}.csv"


def _rows(room: Classroom, key: Key, path: Path) -> dict[str, tuple[str, SheetRow]]:
    """Each student's row, with its place."""
    known = {plain_id(who): who for who in room.students}
    rows: dict[str, tuple[str, SheetRow]] = {}
    for where, row in read_records(path) if path.exists() else []:
        who = _whose(row, known, where)
        if who is not None and who not in rows:
            rows[who] = where, row
        elif any(text for name, text in row.items() if name not in (*BEFORE, "total", "status")):
            raise InputError(
                f"{where}: the id {row['id']!r} is unknown or comes twice. Correct it."
            )
    return rows


def _whose(row: SheetRow, known: dict[str, str], where: str) -> str | None:
    """A spreadsheet may rewrite a long id as 1.2E+11, so the row's record has it too."""
    shown, recorded = (known.get(plain_id(x)) for x in (row["id"], recorded_id(row)))
    if shown and recorded and shown != recorded:
        raise InputError(
            f"{where} has the id {shown}, but its last cell belongs to {recorded}. Were only some "
            "columns sorted? Undo that, or take the last sheet from marking/sheets."
        )
    return shown or recorded


def typed_marks(room: Classroom, key: Key) -> dict[str, Typed]:
    """By student, all that the instructor has typed. A deleted row or column of marks comes back."""
    rows = _rows(room, key, sheet_of(room, key.number))
    before = _rows(room, key, _our_copy(room, key.number))
    typed = {}
    for who in rows | before:
        where, row = rows.get(who) or before[who]
        old = before.get(who, ("", {}))[1]
        row = {x: old[x] for x in (*key.parts, *AFTER, RECORD) if x in old} | row
        if who in before and not row.get(RECORD):
            row[RECORD] = old.get(RECORD, "")
        last_result = (
            None if row.get(RECORD) else stored_results.first_release_points(room, key.number, who)
        )
        typed[who] = read_row(row, key, where, last_result)
    return typed


def write_marks(room: Classroom, key: Key, rows: list[SheetRow]) -> None:
    """Write marks.csv. Another assignment's moves aside, and the sheet replaced is kept."""
    ours = [*BEFORE, *key.parts, *AFTER]
    theirs = dict.fromkeys(name for row in rows for name in row if name not in (*ours, RECORD))
    columns = [*ours, *theirs, RECORD]
    numeric = {*key.parts, "adjustment", "total"}
    writer = csv.writer(text := io.StringIO())
    writer.writerow(map(as_text, columns))
    for row in rows:
        writer.writerow(
            row.get(x, "") if x in numeric else as_text(row.get(x, "")) for x in columns
        )

    current, source = room.folder / "marks.csv", sheet_of(room, key.number)
    if source.exists():
        save(_backup(room), source.read_bytes())
    if current.exists() and source != current:
        current.replace(room.folder / f"marks_{_held(room)}.csv")
    for path in (current, _our_copy(room, key.number)):
        save(path, text.getvalue(), "utf-8-sig")  # the byte order mark tells Excel that it is UTF-8
    if source != current:
        source.unlink(missing_ok=True)


def _backup(room: Classroom) -> Path:
    folder, now = room.folder / "marking" / "sheets", time.strftime("%Y-%m-%d_%H%M%S")
    paths = (folder / f"{now}{'_' * k}.csv" for k in itertools.count())
    return next(path for path in paths if not path.exists())


def settled_rows(room: Classroom, key: Key) -> dict[str, SheetRow]:
    """The sheet's rows by student, if the totals and feedback pages still agree with them."""
    path = sheet_of(room, key.number)
    again = f"Run: fishlib mark {room.folder} --assignment {key.number}"
    if not path.exists():
        raise InputError(f"Assignment {key.number} has not been marked. {again}")
    rows = _rows(room, key, path)
    before = _rows(room, key, _our_copy(room, key.number))
    for who in before.keys() - rows.keys():
        raise InputError(f"{path} has lost the row of {who}. {again}")
    for who, (where, row) in rows.items():
        old = before.get(who, (where, row))[1]
        cells = (*key.parts, "adjustment", "total")
        same = all(number(row.get(x, "")) == number(old.get(x, "")) for x in cells)
        has_parts = set(key.checked) <= set(row)
        if not same or (has_parts and not adds_up(row, key)):
            raise InputError(f"{where} has been changed since it was marked. {again}")
    return {who: row for who, (_, row) in rows.items()}
