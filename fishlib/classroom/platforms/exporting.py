"""Write what goes back to the learning platform: the gradebook, and the feedback."""

import re
from pathlib import Path

from ..._checks.inputs import how_many
from ...course.key import Key, key_for
from ...errors import InputError
from ...files.cells.text import Row
from ...files.writing import save
from ..enrolling.class_folder import Classroom
from ..enrolling.class_lists import GOOGLE, PLAIN, WORKSHEET, ClassList
from ..enrolling.enrolment import keep_roster, listed_students
from ..enrolling.platform_record import PlatformRecord
from ..enrolling.worksheet import is_locked
from ..results import typed_marks
from ..results.marks_sheet import held_assignment, warnings_on
from ..results.updating import settled_rows
from .collecting import open_class
from .gradebook import column_for, gradebook, has_scale, points_possible
from .returning import zip_feedback
from .senders import MOODLE
from .totals import refuse_if_stale, totals_of

# What a class list may show in place of a grade.
NO_GRADE = ("", "-", "n/a", "needs grading", "in progress")
EXCUSED = ("ex", "excused", "exempt")


def export(
    folder: Path,
    number: int | None = None,
    column: str | None = None,
    fresh_list: Path | None = None,
    overwrite: bool = False,
    rescale: bool = False,
) -> str:
    """By default, the assignment that was marked last.

    fresh_list: the platform's class list as it is now, which shows the grades already there.
    overwrite: replace those grades. A student who is excused stays so.
    rescale: turn the totals into grades out of the platform's own maximum.
    """
    room = open_class(folder, number)
    key = key_for(number or _marked_last(room), folder)
    fresh = _students_on(room, fresh_list) if fresh_list else set()
    warnings = warnings_on(room, key)
    rows = settled_rows(room, key)
    refuse_if_stale(room, key, rows)
    on_list = keep_roster(room, fresh_list, key.number) if fresh_list else []
    totals, unfinished = totals_of(room, key, rows)
    left = PlatformRecord(folder).left()
    if gone := sorted(totals.keys() & left):
        on_list.append(f"Marked, but no longer in the class, and so left out: {', '.join(gone)}")
        totals = {who: total for who, total in totals.items() if who not in gone}
    listed = _class_list(room, key.number)
    listed.rows = [row for row in listed.rows if row.where not in left]
    if fresh_list and (others := [who for who, _ in listed.rows if who not in fresh]):
        on_list.append(
            f"{fresh_list.name} has only a part of the class, so an earlier list was used for "
            f"{how_many(len(others), 'student')}. A grade given to them since then is not known."
        )
    said, kept = _write_gradebook(room, key, listed, totals, column, overwrite, rescale)
    if not fresh_list and listed.platform not in (PLAIN, GOOGLE):
        said.append(
            "The import will replace any grade that was given on the platform since you downloaded "
            "the class list. To keep those, download it anew and export with --list."
        )
    feedback = zip_feedback(room, key.number, listed, [who for who in totals if who not in kept])
    if kept:
        feedback.append(
            "Not in the zip, since the page's total is not the grade that stays on the platform: "
            f"{', '.join(sorted(kept))}. Their pages are in {folder / 'feedback' / str(key.number)}."
        )
    return "\n".join([*said, *on_list, *feedback, *unfinished, *warnings])


def _students_on(room: Classroom, fresh_list: Path) -> set[str]:
    """The ids on the list. Another class's list is refused before anything is written."""
    ids = {student.id for student in listed_students(room, fresh_list)}
    if ids.isdisjoint(room.students):
        raise InputError(
            f"Nothing was changed, because nobody in {fresh_list.name} is in the class in "
            f"{room.folder}. Is it another class's list? Download this class's, and give that."
        )
    return ids


def _marked_last(room: Classroom) -> int:
    if held := held_assignment(room):
        return int(held)
    raise InputError(f"Nothing has been marked in {room.folder}. Mark it first.")


def _class_list(room: Classroom, number: int) -> ClassList:
    """The newest list knows the most columns, but a worksheet belongs to one assignment."""
    record = PlatformRecord(room.folder)
    lists = record.lists()
    listed = next(reversed(lists.values()), None)
    if listed is None or listed.platform == PLAIN:
        rows = [Row(x.id, [x.id, x.name]) for x in room.students.values()]
        return ClassList(PLAIN, ["id", "name"], {"id": 0, "name": 1}, [], rows)
    if number in lists and WORKSHEET in (listed.platform, lists[number].platform):
        listed = lists[number]
    if listed.platform == WORKSHEET:
        for who, cells in listed.rows:
            # The download has the right numbers, even if this is another assignment's worksheet.
            found = MOODLE.match(record.receipt(who, number).address)
            ours = re.sub(r"\d+$", found["number"], cells[0]) if found else cells[0]
            if ours != cells[0] or number not in lists:
                cells[0], cells[listed.columns["grade"]] = ours, ""
    return listed


def _write_gradebook(
    room: Classroom,
    key: Key,
    listed: ClassList,
    totals: dict[str, float],
    asked: str | None,
    overwrite: bool,
    rescale: bool,
) -> tuple[list[str], set[str]]:
    """Gives what to say, and the students whose grade on the platform stands."""
    record, points = PlatformRecord(room.folder), sum(x.points for x in key.parts.values())
    column, heading = _place_for_totals(listed, key, asked)
    grades, on_scale = _on_their_scale(listed, column, points, totals, rescale)
    kept, on_kept = _theirs(listed, column, grades, record.exported(key.number), overwrite)
    grades = {who: grades[who] for who, _ in listed.rows if who in grades and who not in kept}
    path = room.folder / "export" / "gradebook.csv"
    save(path, gradebook(listed, column, heading, points, grades))
    record.add_exported(key.number, grades)

    layout = "" if listed.platform == PLAIN else f", laid out for {listed.platform}"
    said = [
        f"Wrote {how_many(len(grades), 'total')} of assignment {key.number}, for a list of "
        f"{len(listed.rows)}, under {heading!r} in {path}{layout}.",
        *on_scale,
        *on_kept,
        *_advice_on_import(listed, totals),
    ]
    return said, kept


def _place_for_totals(listed: ClassList, key: Key, asked: str | None) -> tuple[int | None, str]:
    """The list's column for this assignment, or None if it needs a new one, and its heading."""
    if listed.platform == PLAIN:
        return None, asked or "total"
    column = column_for(listed, key.number, key.notebook.stem[2:], asked)
    return column, f"Assignment {key.number}" if column is None else listed.heading[column]


def _on_their_scale(
    listed: ClassList, column: int | None, points: float, totals: dict[str, float], rescale: bool
) -> tuple[dict[str, float], list[str]]:
    """The grades that the platform can take, and advice if its column is not like the rubric."""
    if listed.platform == PLAIN:
        return totals, []
    if column is None:
        return totals, ["That is a new column. To fill one of the class list's own, give --column."]
    if has_scale(listed):
        return {}, [
            "Moodle grades this assignment on a scale, and would take no points. Set its grade "
            f"to {points:g} points, download the worksheet anew, and export with --list."
        ]
    most, said = points_possible(listed, column), []
    if most and most != points and rescale:
        totals = {who: round(total * most / points, 2) for who, total in totals.items()}
        said.append(f"The totals were rescaled from {points:g} points to that column's {most:g}.")
    elif most is not None and most != points:
        said.append(
            f"The totals are out of {points:g}, but that column is out of {most:g}. Set it to "
            f"{points:g} on the platform before you import, or export with --rescale."
        )
    outside = [who for who, total in totals.items() if most and not 0 <= total <= most]
    if outside and listed.platform == WORKSHEET:
        said.append(f"Moodle skips a grade outside 0 to {most:g}: {', '.join(outside)}")
    return totals, said


def _theirs(
    listed: ClassList,
    column: int | None,
    grades: dict[str, float],
    exported: dict[str, list[float]],
    overwrite: bool,
) -> tuple[set[str], list[str]]:
    """The students whose grade on the platform must stand, and the reasons."""
    excused, graded = {}, {}
    for who, cells in listed.rows:
        text = "" if column is None else cells[column].strip()
        if who not in grades or text.casefold() in NO_GRADE:
            continue
        if text.casefold() in EXCUSED:
            excused[who] = text
        elif not (overwrite or _is_one_of(text, [grades[who], *exported.get(who, [])])):
            graded[who] = f"{who} has {text} there and {grades[who]:g} here"
    said = [f"Excused on the platform, and so left out: {', '.join(excused)}"] if excused else []
    if graded:
        said.append(
            f"Left out, to keep a grade that was given on the platform: {'; '.join(graded.values())}"
            ". To replace these, export with --overwrite."
        )
    return {*excused, *graded}, said


def _is_one_of(text: str, grades: list[float]) -> bool:
    """The platform shows a grade rounded, to as many decimals as it is set to."""
    shown, decimals = typed_marks.number(text), len(re.sub(r"^[^.,]*[.,]?", "", text))
    return shown is not None and any(abs(shown - x) <= 0.5001 / 10**decimals for x in grades)


def _advice_on_import(listed: ClassList, totals: dict[str, float]) -> list[str]:
    said, rows = [], dict(listed.rows)
    if missing := [who for who in totals if who not in rows]:
        said.append(
            f"Marked, but not on the platform's list, and so left out: {', '.join(missing)}. "
            "Download the list anew, and export with --list."
        )
    if listed.platform == WORKSHEET:
        grade = listed.columns["grade"]
        if locked := [who for who in totals if who in rows and is_locked(rows[who], grade)]:
            said.append(f"Locked in Moodle, which skips them until unlocked: {', '.join(locked)}")
    if listed.platform == GOOGLE:
        said.append("We know of no import in Google Classroom: copy the totals in from this sheet.")
    return said
