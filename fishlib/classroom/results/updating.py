"""Bring marks.csv and the pages that show marks up to date with the ledger, running no notebook."""

from contextlib import suppress
from typing import NamedTuple

from ...course.key import Key
from ...course.notebook_file import Cell, read_cells
from ...errors import InputError
from ...files.read_stock import read_stock
from ...files.writing import save
from .. import submissions
from ..enrolling.class_folder import Classroom
from ..enrolling.roster import Student
from . import marks_sheet, stored_results
from .class_page import write_class_page
from .feedback_pages import feedback_page, stamp_of, truth_in
from .ledger import Ledger
from .result import MarkingResult
from .script import Script
from .sheet_row import sheet_row
from .typed_marks import Found, ReadRow, SheetRow, Typed


class Updated(NamedTuple):
    rows: dict[str, SheetRow]
    behind: list[str]  # the students whose pages need a marking run
    said: list[str]


def update(room: Classroom, key: Key) -> str:
    """Say what was done. If the sheet is locked, that is said too, and the pages are still written."""
    updated = _update(Ledger(room, key))
    return "\n".join([*updated.said, *([_behind(room, key, updated)] if updated.behind else [])])


def settled_rows(room: Classroom, key: Key) -> dict[str, SheetRow]:
    """The rows by student, once they and the feedback pages have every mark and comment."""
    ledger = Ledger(room, key)
    for who, row in ledger.rows.items():
        for words in row.typed.ignored:  # such as a total, which they would expect to be exported
            raise InputError(f"{who}: {words}. {_again(room, key)}")
    updated = _update(ledger)
    if updated.behind:
        raise InputError(_behind(room, key, updated))
    return updated.rows


def _again(room: Classroom, key: Key) -> str:
    return f"Run: fishlib mark {room.folder} --assignment {key.number}"


def _behind(room: Classroom, key: Key, updated: Updated) -> str:
    return (
        f"The feedback for {', '.join(updated.behind[:10])} cannot be brought up to date, because "
        f"marking/ lacks their results, or has others than the sheet. {_again(room, key)}"
    )


def _update(ledger: Ledger) -> Updated:
    room, key = ledger.room, ledger.key
    if ledger.slip:
        raise ledger.slip
    if not ledger.rows:
        raise InputError(f"Assignment {key.number} has not been marked. {_again(room, key)}")
    marked = {who: ledger.typed(who) for who in room.students if who in ledger.rows}
    if unsure := [who for who in marked if ledger.rows[who].typed.unsure]:
        raise InputError(
            f"The marks of {unsure[0]} have been changed since the first release of fishlib wrote "
            f"them. {_again(room, key)}"
        )
    rows = {who: _row(room, key, who, ledger.rows[who], typed) for who, typed in marked.items()}
    warnings = [*marks_sheet.warnings_on(room, key), *ledger.journal.problems]
    warnings += [f"{who}: {words}." for who, typed in marked.items() for words in typed.ignored]
    if clashing := [who for who, typed in marked.items() if typed.clashes]:
        warnings.append(f"Marked twice, differently: {', '.join(clashing)}. See the column flags.")
    try:
        said = f"{marks_sheet.rewrite_marks(room, key, list(rows.values()))} is up to date."
    except PermissionError as error:
        said = (
            f"{error.filename} is open in another program, and was not updated. Nothing is lost: "
            "close it, and update or mark again."
        )
    behind = [
        who
        for who, typed in marked.items()
        if not _write_page(room, key, room.students[who], ledger.rows[who].found, typed)
    ]
    newcomers = {who: ledger.typed(who) for who in room.students if who not in marked}
    behind += [who for who, x in newcomers.items() if x.marks or x.remarks or x.words]
    pages = [] if behind else ["The feedback pages are up to date."]
    return Updated(rows, behind, [said, *pages, *warnings, write_class_page(room, key)])


def _row(room: Classroom, key: Key, who: str, read: ReadRow, typed: Typed) -> SheetRow:
    student = room.students[who]
    if read.found.answered is None:  # the first two releases did not record it
        read.found.answered = Script(student, key, cells=_cells(room, key, student)).answered()
    stock = read.cells.get("stock", "").removeprefix("'")
    return sheet_row(key, student._asdict() | {"stock": stock}, read.found, typed)


def _cells(room: Classroom, key: Key, student: Student) -> list[Cell]:
    with suppress(InputError):
        return read_cells(submissions.submission(room, student, key.number))
    return []


def _write_page(room: Classroom, key: Key, student: Student, found: Found, typed: Typed) -> bool:
    """False if there is no stored result from which to write it."""
    path = room.folder / "feedback" / str(key.number) / f"{student.id}.html"
    old = path.read_text(encoding="utf-8", errors="replace") if path.exists() else ""
    stamp = stamp_of(key, found.checked, found.source or "", typed)
    if stamp in old:
        return True
    result = MarkingResult(problems=[found.status])  # there was no notebook to run
    if found.source:
        if (stored := stored_results.stored(room, key.number, student.id)) is None:
            return False
        result = stored
        result.source = result.source or found.source  # the first release kept none
    script = Script(student, key, result, typed=typed)
    if not old and found.source:
        script.cells = _cells(room, key, student)
        script.stock = read_stock(room.stock_folder(student, key))
    # Reading a stock again for its truth would take far longer than all the rest.
    page = feedback_page(script, truth_in(old) if old else None)
    if stamp in page:
        save(path, page)
    return stamp in page
