"""Know the same students again in each new export of the class list."""

from pathlib import Path

from ...errors import InputError
from ...files.cells.text import Row
from .class_folder import Classroom
from .class_lists import PLAIN, WORKSHEET, ClassList, read_class_list
from .platform_record import PlatformRecord
from .roster import Student, plain_id, roster_doubts, students_of
from .worksheet import PARTICIPANT

LASTING = ("canvas", "id", "login", "email")  # Moodle numbers participants anew in each assignment


def listed_students(room: Classroom, roster: Path) -> list[Student]:
    """The roster's students. Those already enrolled keep their ids, whatever it now shows."""
    return _known_again(room, read_class_list(roster), roster.name)


def keep_roster(room: Classroom, roster: Path, number: int) -> list[str]:
    """Keep the list for `collect` and `export`. Gives what the instructor should be told."""
    record, listed = PlatformRecord(room.folder), read_class_list(roster)
    students, aliases = _known_again(room, listed, roster.name), record.aliases()
    rows = {x.id: row.cells for x, row in zip(students, listed.rows, strict=True)}
    for who, cells in rows.items():
        aliases[who] = sorted({*aliases.get(who, []), *_aliases(listed, cells)})
    record.save_aliases(aliases)
    lists, said = record.lists(), _note_who_left(room, listed, set(rows))
    if (earlier := lists.get(number)) and earlier.heading == listed.heading:
        rows = dict(earlier.rows) | rows  # this one may hold only the latecomers
    # A list typed for a latecomer must not displace the layout that the platform imports.
    if listed.platform != PLAIN or all(x.platform == PLAIN for x in lists.values()):
        listed.rows = [Row(*row) for row in rows.items()]
        record.save_list(number, listed)
    return said + roster_doubts(roster, students)


def _note_who_left(room: Classroom, listed: ClassList, present: set[str]) -> list[str]:
    """Nothing of theirs is removed, and they are back as soon as a list has them again."""
    record = PlatformRecord(room.folder)
    left, lists = record.left(), record.lists().values()
    # One who was added by a typed list is not missed from the platform's, nor the reverse.
    alike = [x for x in lists if (x.platform == PLAIN) == (listed.platform == PLAIN)]
    expected = {who for x in alike for who, _ in x.rows}
    if not lists:  # the first release kept none
        expected = {path.name for path in (room.folder / "handouts").glob("*")}
    expected = (expected & set(room.students)) - left
    gone = expected - present
    if len(gone) > len(expected) / 2:
        gone = set()  # a list of latecomers, or of one section
    record.save_left((left | gone) - present)
    said = [f"Back in the class: {', '.join(sorted(left & present))}."] if left & present else []
    if gone:
        said.append(
            f"Not on this list, so taken to have left: {', '.join(sorted(gone))}. Their stocks and "
            "marks are kept. If that is wrong, hand out again with a list that has them."
        )
    return said


def _aliases(listed: ClassList, cells: list[str]) -> list[str]:
    found = [f"{x}:{plain_id(listed.cell(cells, x))}" for x in LASTING if listed.cell(cells, x)]
    if participant := PARTICIPANT.fullmatch(listed.cell(cells, "participant")):
        found.append(f"participant:{participant[1]}")
    return found


def _known_again(room: Classroom, listed: ClassList, file_name: str) -> list[Student]:
    """The list's students, each under the id that they were first enrolled with."""
    enrolled = {plain_id(who): who for who in room.students}
    owners = _owners_of_aliases(room)
    students: dict[str, Student] = {}
    for student, (where, cells) in zip(students_of(listed, file_name), listed.rows, strict=True):
        matches = _matches_by_alias(listed, cells, owners)
        if not any(matches) and _has_only_a_name(listed, cells):
            matches = [_by_name_alone(room, student, where)]
        who = _first_sure(matches) or enrolled.get(plain_id(student.id), student.id)
        if who in students:
            raise InputError(f"{where}: this is a second row for the student {who}. Remove one.")
        students[who] = student._replace(id=who)
    if room.students and not students.keys() & room.students.keys():
        _refuse_if_anonymous(room, listed, file_name)
    return list(students.values())


def _refuse_if_anonymous(room: Classroom, listed: ClassList, file_name: str) -> None:
    """A list that shares nobody with the class may yet be the same people, with names hidden."""
    why = "Moodle numbers its participants anew in each assignment"
    if listed.is_anonymous:
        raise InputError(
            f"{file_name} is from an assignment with anonymous submissions, and {why}, so its rows "
            "cannot be matched to this class. Turn that setting off or reveal the identities, and "
            "download the worksheet again; or give this assignment a class folder of its own."
        )
    lists = PlatformRecord(room.folder).lists().values()
    if lists and all(x.is_anonymous for x in lists):
        raise InputError(
            f"This class is known only by the numbers of an anonymous assignment, and {why}. Reveal "
            f"the identities there, hand that one out again with its worksheet, and then give {file_name}."
        )


def _owners_of_aliases(room: Classroom) -> dict[str, set[str]]:
    """For each alias, such as "login:alind", the ids of the enrolled students who have had it."""
    owners: dict[str, set[str]] = {}
    aliases = PlatformRecord(room.folder).aliases()
    for who in room.students:
        for alias in aliases.get(who, []):
            owners.setdefault(alias, set()).add(who)
    for who in room.students:  # an id from a plain list may itself be a login or an address
        for kind in ("login", "email"):
            owners.setdefault(f"{kind}:{plain_id(who)}", {who})
    return owners


def _matches_by_alias(
    listed: ClassList, cells: list[str], owners: dict[str, set[str]]
) -> list[set[str]]:
    """Whom each of a row's aliases fits, with the most reliable alias first."""
    if listed.platform == PLAIN and "id" in listed.columns:
        return []  # the instructor chose these ids, so they stand
    return [owners.get(alias, set()) for alias in _aliases(listed, cells)]


def _has_only_a_name(listed: ClassList, cells: list[str]) -> bool:
    return listed.platform == WORKSHEET and not any(listed.cell(cells, x) for x in LASTING)


def _first_sure(matches: list[set[str]]) -> str | None:
    """The id from the first match that fits exactly one student."""
    return next((min(ids) for ids in matches if len(ids) == 1), None)


def _by_name_alone(room: Classroom, student: Student, where: str) -> set[str]:
    """For a worksheet from a site that hides addresses."""
    named = {x.id for x in room.students.values() if x.name == student.name}
    if len(named) > 1:
        raise InputError(
            f"{where}: several students are called {student.name}, and the worksheet has no "
            "address or ID number to tell them apart. Have Moodle show one of these."
        )
    return named
