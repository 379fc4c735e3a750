"""marks.csv: we fill in the checked parts, and keep whatever the instructor has typed."""

import itertools
import re
import time
from contextlib import suppress
from pathlib import Path

from ...course.key import Key
from ...course.rubric import RECORD
from ...errors import InputError
from ...files.writing import save
from .. import submissions
from ..enrolling.class_folder import Classroom
from ..enrolling.roster import plain_id
from . import stored_results
from .sheet_file import Sheet, lookalikes, read_sheet, sheet_text
from .typed_marks import ReadRow, SheetRow, comment_column, found_in, read_row, recorded_id

BEFORE = ("id", "name", "assignment", "stock")
AFTER = ("adjustment", "total", "status", "flags", "comment")
OUR_SHEETS = re.compile(r"marks(_\d+)?\.csv")
ANY_SHEET = re.compile(r"(?i)(?![.~]).*(?<![a-z])marks.*\.(csv|tsv|txt|xls[xmb]?|f?ods|numbers)")


def held_assignment(room: Classroom) -> str:
    """The assignment that marks.csv holds, or "" if it does not say."""
    rows = read_sheet(room.folder / "marks.csv", list(BEFORE)).rows
    numbers = {row.get("assignment", "") for _, row in rows} & set(map(str, room.assignments))
    return next(iter(numbers), "")


def sheet_of(room: Classroom, assignment: int) -> Path:
    """Where an assignment's marks are. The one marked last has marks.csv."""
    current = room.folder / "marks.csv"
    if current.exists() and held_assignment(room) in ("", str(assignment)):
        return current
    return room.folder / f"marks_{assignment}.csv"


def _our_copy(room: Classroom, assignment: int) -> Path:
    """The sheet as we last wrote it."""
    return room.folder / "marking" / f"last_sheet_{assignment}.csv"


def _columns(key: Key) -> list[str]:
    return [*BEFORE, *key.parts, *AFTER]


def _read(path: Path, key: Key) -> Sheet:
    return read_sheet(path, [*_columns(key), RECORD])


def _rows(room: Classroom, key: Key, path: Path) -> dict[str, tuple[str, SheetRow]]:
    """Each student's row, with its place."""
    known = {plain_id(who): who for who in room.students}
    rows: dict[str, tuple[str, SheetRow]] = {}
    for where, row in _read(path, key).rows:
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


def state_of_files(room: Classroom, key: Key) -> list[bytes]:
    """Changes whenever `read_rows` might."""
    sheets = (room.folder / name for name in ("marks.csv", f"marks_{key.number}.csv"))
    contents = []
    for path in (*sheets, _our_copy(room, key.number)):
        with suppress(OSError):
            contents.append(path.read_bytes())
    return contents


def read_rows(room: Classroom, key: Key, *, only_ours: bool = False) -> dict[str, ReadRow]:
    """By student, the row as it now stands. A deleted row or column of marks comes back."""
    rows = {} if only_ours else _rows(room, key, sheet_of(room, key.number))
    before = _rows(room, key, _our_copy(room, key.number))
    comes_back = (*key.parts, *AFTER, *map(comment_column, key.parts), RECORD)
    read = {}
    for who in rows | before:
        where, row = rows.get(who) or before[who]
        old, in_sheet = before.get(who, ("", {}))[1], set(row if who in rows else ())
        # An old copy of the sheet lacks the newer columns of comments, but has not deleted them.
        is_current = row.get(RECORD, "") in ("", old.get(RECORD))
        row = {x: old[x] for x in comes_back if x in old and is_current} | row
        if who in before and not row.get(RECORD):
            row[RECORD] = old.get(RECORD, "")
        last_result = (
            None if row.get(RECORD) else stored_results.first_release_points(room, key.number, who)
        )
        read[who] = one = read_row(row, key, where, last_result)
        one.written = {name: token for name, token in one.written.items() if name in row}
        one.in_sheet = in_sheet
        one.cells = old or row  # the sheet may be an old copy, from before the last marking
        one.found = found_in(one.cells, key, last_result)
        if one.found.source is None:
            one.found.source = _source_of_released(room, key, who, one.work)
        if one.work is None:
            one.work = one.found.source
    return read


def _source_of_released(room: Classroom, key: Key, who: str, recorded: str | None) -> str:
    """The submission that a row is about, which the first two releases did not record there."""
    result = stored_results.stored(room, key.number, who)
    if source := (result and result.source) or recorded:
        return source[:6]
    with suppress(InputError):
        notebook = submissions.submission(room, room.students[who], key.number)
        return stored_results.source_of(notebook)[:6]
    return ""


def other_sheets(room: Classroom) -> list[str]:
    """A warning for each file in which marks may have been saved by mistake."""
    names = sorted(path.name for path in room.folder.iterdir())
    return [
        f"{name} is not read. If it has marks that marks.csv lacks, save it as CSV over marks.csv. "
        "Then move it out of the class folder."
        for name in names
        if ANY_SHEET.fullmatch(name) and not OUR_SHEETS.fullmatch(name.lower())
    ]


def warnings_on(room: Classroom, key: Key) -> list[str]:
    """What the instructor may believe to count, though it does not."""
    path = sheet_of(room, key.number)
    sheet = _read(path, key)
    counting = [*key.parts, "adjustment", "total", *map(comment_column, ("", *key.parts))]
    said = [
        f"The column {name!r} of {path.name} is kept as your own. Only {ours!r} counts."
        for name, ours in lookalikes(sheet, counting).items()
    ]
    said += [f"{x} is above the headings, and is kept only in marking/sheets." for x in sheet.above]
    return said + other_sheets(room)


def _text(key: Key, rows: list[SheetRow], replaced: Sheet, like: Sheet) -> bytes:
    comments = [x for x in map(comment_column, key.parts) if any(x in row for row in rows)]
    ours = [*_columns(key), *comments]
    # An empty column of the instructor's stays too, but not ours for a part that has been dropped.
    empty = [x for x in replaced.columns if not any(row[x] for _, row in replaced.rows)]
    filled = dict.fromkeys(name for row in rows for name in row)
    theirs = [x for x in replaced.columns if x in filled or x in empty] + list(filled)
    columns = list(dict.fromkeys([*ours, *(x for x in theirs if x != RECORD), RECORD]))
    text = sheet_text(columns, rows, [*key.parts, "adjustment", "total"], like)
    return text.encode("utf-8-sig", "replace")  # the byte order mark tells Excel that it is UTF-8


def write_marks(room: Classroom, key: Key, rows: list[SheetRow]) -> None:
    """Write marks.csv. Another assignment's moves aside, and the sheet replaced is kept."""
    current, source = room.folder / "marks.csv", sheet_of(room, key.number)
    replaced = _read(source, key)
    text = _text(key, rows, replaced, replaced if source.exists() else _read(current, key))
    _back_up(room, source)
    if current.exists() and source != current:
        _back_up(room, aside := room.folder / f"marks_{held_assignment(room)}.csv")
        current.replace(aside)
    for path in (current, _our_copy(room, key.number)):
        save(path, text)
    if source != current:
        source.unlink(missing_ok=True)


def rewrite_marks(room: Classroom, key: Key, rows: list[SheetRow]) -> Path:
    """Write an assignment's sheet where it is, unless it would stay the same."""
    path = sheet_of(room, key.number)
    if not path.exists() and not (room.folder / "marks.csv").exists():
        path = room.folder / "marks.csv"
    replaced = _read(path, key)
    text = _text(key, rows, replaced, replaced)
    if not path.exists() or path.read_bytes() != text:
        _back_up(room, path)
        for place in (path, _our_copy(room, key.number)):
            save(place, text)
    return path


def _back_up(room: Classroom, sheet: Path) -> None:
    if sheet.exists():
        folder, now = room.folder / "marking" / "sheets", time.strftime("%Y-%m-%d_%H%M%S")
        paths = (folder / f"{now}{'_' * k}.csv" for k in itertools.count())
        save(next(path for path in paths if not path.exists()), sheet.read_bytes())
