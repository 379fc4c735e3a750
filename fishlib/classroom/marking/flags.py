"""What a person should look at. A flag never changes a mark."""

from contextlib import suppress

from ...course.earlier import is_earlier, saved_as_right
from ...course.key import NOT_YET, PARTLY, Key
from ...course.notebook_file import read_cells
from ...course.student_work import lost_questions, written_answers
from ...errors import InputError
from .. import submissions
from ..enrolling.class_folder import Classroom
from ..enrolling.roster import Student
from ..results import stored_results
from ..results.script import Script
from .copying import alike


def add_flags(room: Classroom, key: Key, scripts: list[Script]) -> None:
    """Give each script the flags of its run, of its words, and of earlier assignments."""
    for script in scripts:
        script.flags += script.result.flags + submissions.flags(room, script.student, key.number)
        if script.cells:
            script.flags += _misplaced_words(script) + _missing_questions(script)
            script.flags += _right_when_saved(script) + _older_than_handout(room, script)
        else:
            script.flags += _never_handed_out(room, script.student)
        script.unmarked = _unmarked(room, script.student, key.number)
        script.flags += [
            f"assignment {number} has been handed in or changed, and is not marked"
            for number in script.unmarked
        ]
    alike.add_flags(key, scripts)


def _never_handed_out(room: Classroom, student: Student) -> list[str]:
    numbers = {
        x.name: submissions.assignment_of(x) for x in submissions.notebooks_of(room, student)
    }
    return [
        f"{name} is for assignment {number}, which was not handed out"
        for name, number in numbers.items()
        if number is not None and number not in room.assignments
    ]


def _misplaced_words(script: Script) -> list[str]:
    written = written_answers(script.cells, script.key)
    parts = [name for name, part in script.key.parts.items() if part.written]
    flags = []
    if in_code := [name for name in parts if name not in written and script.words_in_code(name)]:
        flags.append(f"the only words for {', '.join(in_code)} are in code cells")
    if written and (lost := lost_questions(script.cells, script.key)):
        flags.append(
            f"the notebook has lost the question for {', '.join(lost)}, so its text may stand "
            "under another: read the whole report"
        )
    return flags


def _missing_questions(script: Script) -> list[str]:
    """A question may have been added after the student got their notebook."""
    there = " ".join(" ".join([cell.source, *cell.tags]) for cell in script.cells)
    return [
        f"the notebook lacks your question {x.name}"
        for x in script.key.added
        if x.name not in there
    ]


def _right_when_saved(script: Script) -> list[str]:
    """The student may have worked with another release than the marker's, whichever wrote the file."""
    saved = set(saved_as_right(script.cells)) - set(script.key.sealed)
    lost = [x.part for x in script.marks() if x.verdict in (NOT_YET, PARTLY) and x.part in saved]
    if not (lost and script.key.changed):
        return []
    return [
        f"the notebook's saved checks say Right for {', '.join(lost)}, but marking does not: was "
        "it edited afterwards, or run with another release of fishlib?"
    ]


def _older_than_handout(room: Classroom, script: Script) -> list[str]:
    """An earlier release's checks may be kinder, so nobody should choose them unnoticed."""
    handout = room.folder / "handouts" / script.student.id / script.key.notebook.name
    with suppress(InputError, OSError):
        if script.result.earlier and not is_earlier(read_cells(handout)):
            return ["judged as an earlier release's notebook, though the handout is this release's"]
    return []


def _unmarked(room: Classroom, student: Student, current: int) -> list[int]:
    """The earlier assignments for which the student's notebook is not the one that was marked."""
    found = []
    for number in room.assignments:
        if number >= current:
            continue
        try:
            path = submissions.submission(room, student, number)
        except InputError:  # there is none, or several, which that assignment's sheet says
            continue
        result = stored_results.stored(room, number, student.id)
        if result is None or not stored_results.is_of(result, path, room, number, student.id):
            found.append(number)
    return found


def summary(room: Classroom, key: Key, scripts: list[Script]) -> list[str]:
    """For the terminal."""
    flagged = [script for script in scripts if script.flags]
    said = ["No student is flagged."]
    if flagged:
        count = "1 student is" if len(flagged) == 1 else f"{len(flagged)} students are"
        said = [f"{count} flagged for you to look at: see the column flags."]
    for number in room.assignments:
        if late := [x.student.id for x in scripts if number in x.unmarked]:
            said.append(
                f"Handed in late for assignment {number}, or not yet marked: {len(late)} "
                f"({', '.join(late[:10])}). Mark again with --assignment {number}."
            )
    if kept := [x.student.id for x in scripts if x.kept()]:
        said.append(
            f"Marks that an earlier release gave were kept for {len(kept)} "
            f"({', '.join(kept[:10])}): see the column status."
        )
    said += [f"{x.student.id}: {words}." for x in scripts for words in x.typed.ignored]
    if stray := submissions.strays(room):
        said.append(f"Not marked, because these are not folders named by an id: {', '.join(stray)}")
    return said
