"""What a person should look at. A flag never changes a mark."""

from ...course.key import Key
from ...course.student_work import written_answers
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
    if in_code := [name for name in parts if name not in written and script.words_in_code(name)]:
        return [f"the only words for {', '.join(in_code)} are in code cells"]
    return []


def _missing_questions(script: Script) -> list[str]:
    """A question may have been added after the student got their notebook."""
    there = " ".join(" ".join([cell.source, *cell.tags]) for cell in script.cells)
    return [
        f"the notebook lacks your question {x.name}"
        for x in script.key.added
        if x.name not in there
    ]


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
        if result is None:
            found.append(number)
        elif result.source:
            found += [number] if result.source != stored_results.source_of(path) else []
        elif path.stat().st_mtime > stored_results.place(room, number, student.id).stat().st_mtime:
            found.append(number)  # the first release kept no digest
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
    said += [f"{x.student.id}: {words}." for x in scripts for words in x.typed.ignored]
    if stray := submissions.strays(room):
        said.append(f"Not marked, because these are not folders named by an id: {', '.join(stray)}")
    return said
