"""The totals that may go to the platform: none that is stale, and no 0 for work that was not marked."""

from typing import NamedTuple

from ...course.key import Key
from ...errors import InputError
from .. import submissions
from ..enrolling.class_folder import Classroom
from ..enrolling.platform_record import PlatformRecord
from ..enrolling.roster import Student
from ..results import stored_results
from ..results.typed_marks import SheetRow, State, number, state_of
from .pieces import sources_of


class Totals(NamedTuple):
    points: dict[str, float]  # by id, for those who have a total
    said: list[str]  # what the instructor should know before importing them


def refuse_if_stale(room: Classroom, key: Key, rows: dict[str, SheetRow]) -> None:
    """Raise InputError if anyone's files are not the ones that were marked."""
    marked = PlatformRecord(room.folder).marked(key.number)
    stale = [
        who
        for who, student in room.students.items()
        if (
            marked.get(who, "") != submissions.digest_of(room, student, key.number)
            if marked
            else _is_newer_than_result(room, student, key, rows.get(who))
        )
    ]
    if stale:
        raise InputError(
            f"Nothing was written, because the work of {', '.join(stale)} has come or changed since "
            f"it was marked. Run: fishlib mark {room.folder} --assignment {key.number}"
        )


def _is_newer_than_result(
    room: Classroom, student: Student, key: Key, row: SheetRow | None
) -> bool:
    """For a class that was last marked by a release that kept a digest of the notebook at most."""
    was_absent = row is None or state_of(row) == State.ABSENT
    try:
        notebook = submissions.submission(room, student, key.number)
    except InputError as error:
        return was_absent and not isinstance(error, submissions.NotHandedIn)
    if result := stored_results.stored(room, key.number, student.id):
        return not stored_results.is_of(result, notebook, room, key.number, student.id)
    return was_absent or (row or {}).get("status", "").startswith(("no notebook", "several"))


def totals_of(room: Classroom, key: Key, rows: dict[str, SheetRow]) -> Totals:
    """A student may have been given points with no hand-in, for work shown in person."""
    points, unmarked, zeros = {}, [], []
    for who, row in rows.items():
        total = number(row["total"]) or 0
        if total or is_typed(row, key):
            points[who] = total
        elif state_of(row) == State.ABSENT:
            continue
        elif _could_not_be_marked(room, room.students[who], key):
            unmarked.append(f"  {who}: {row.get('status', '')}")
        else:
            points[who] = 0
            zeros.append(who)
    said = [f"Handed in, and earned 0: {', '.join(zeros)}"] if zeros else []
    if unmarked:
        said.append(
            f"Left out, since their work could not be marked: {len(unmarked)}. Mark it yourself, "
            "or type 0 under adjustment to give 0."
        )
    return Totals(points, said + unmarked + _unfinished(key, rows))


def is_typed(row: SheetRow, key: Key) -> bool:
    """Only the instructor fills these cells, so a 0 in one is meant."""
    written = [name for name, part in key.parts.items() if part.written]
    return any(row.get(name) for name in (*written, "adjustment"))


def _could_not_be_marked(room: Classroom, student: Student, key: Key) -> bool:
    """There is no notebook that can be read, or its run went wrong."""
    try:
        if not sources_of(submissions.submission(room, student, key.number)):
            return True
    except InputError as error:
        return not isinstance(error, submissions.NotHandedIn)
    result = stored_results.stored(room, key.number, student.id)
    return result is not None and bool(result.flags or not result.final or not result.marks)


def _unfinished(key: Key, rows: dict[str, SheetRow]) -> list[str]:
    said = []
    if flagged := [who for who, row in rows.items() if row.get("flags")]:
        said.append(
            f"Students with flags: {len(flagged)} ({', '.join(flagged[:10])}"
            f"{', ...' if flagged[10:] else ''}). Read the column flags before you import."
        )
    if unread := [who for who, row in rows.items() if state_of(row) == State.TO_READ]:
        written = [name for name, part in key.parts.items() if part.written]
        count = sum(not rows[who].get(name) for who in unread for name in written)
        said.append(
            f"Written parts with no mark, each counted as 0: {count}. These totals still lack "
            f"marks for written parts: {', '.join(unread)}"
        )
    return said
