"""The class list, and other small sheets of text, however a spreadsheet saved them."""

import re
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError
from ...files.cells.grids import read_grids
from ...files.cells.text import guessed_code_page
from .class_lists import PLAIN, ClassList

# Windows allows no file or folder of these names.
RESERVED = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")
HEADINGS = {"studentid": "id", "studentname": "name", "fullname": "name"}


class Student(NamedTuple):
    id: str
    name: str
    stock: str = ""


def read_records(path: Path) -> list[tuple[str, dict[str, str]]]:
    """The rows under the heading that has `id` and `name`, each with its place."""
    for rows in (grid.rows for grid in read_grids(path, as_typed=True)):
        for k, (_, cells) in enumerate(rows[:20]):
            plain = [re.sub(r"^#|[\s_]", "", cell.lower()) for cell in cells]
            names = [
                HEADINGS.get(word) or (word if word in ("id", "name", "stock") else cell)
                for word, cell in zip(plain, cells, strict=True)
            ]
            if {"id", "name"} <= set(names):
                if long := [row for row in rows[k + 1 :] if any(row.cells[len(names) :])]:
                    raise InputError(
                        f"{long[0].where} has too many cells. Put a name with a comma in quotes."
                    )
                return [
                    (where, dict(zip(names, cells + [""] * len(names), strict=False)))
                    for where, cells in rows[k + 1 :]
                    if any(cells)
                ]
    raise InputError(f"{path.name} needs a first row with the headings id and name. Add it.")


def check_id(text: str, where: str) -> str:
    """An id becomes the name of a folder, on any system."""
    if not re.fullmatch(r"\w([\w .@+-]{0,62}\w)?", text) or RESERVED.fullmatch(text):
        raise InputError(
            f"{where}: the id {text!r} cannot name a folder. Use letters and digits, with . - _ or @ "
            "only between them."
        )
    return text


def plain_id(text: str) -> str:
    """Folders ignore letter case on most laptops, and spreadsheets turn 007 into 7."""
    return text.lstrip("0") if text.isdigit() else text.casefold()


def students_of(listed: ClassList, file_name: str) -> list[Student]:
    """One for each row, in order."""
    students = []
    seen: dict[str, str] = {}
    for where, cells in listed.rows:
        if listed.platform != PLAIN and not (listed.name(cells) and _id_of(listed, cells)):
            raise InputError(f"{where} names no student. Remove it, or export the list again.")
        who = check_id(_id_of(listed, cells), where)
        student = Student(who, listed.name(cells), listed.cell(cells, "stock"))
        if (same := plain_id(student.id)) in seen:
            raise InputError(f"{where}: the id {student.id} is also in {seen[same]}. Change one.")
        if "\n" in student.name:
            raise InputError(f"{where}: a name runs over several lines. Check its quotation marks.")
        seen[same] = where
        students.append(student)
    if not students:
        raise InputError(f"{file_name} has no students under its heading. Add a row for each.")
    return students


def _id_of(listed: ClassList, cells: list[str]) -> str:
    """Chosen row by row, so that a visitor with no student number changes nobody else's id."""
    if listed.platform == PLAIN and "id" in listed.columns:
        return listed.cell(cells, "id")
    given = (listed.cell(cells, role) for role in ("id", "login", "email", "canvas", "participant"))
    # The instructor did not choose these, and should not have to mend o'brien@ or 21/0417.
    return re.sub(r"[^\w .@+-]", "_", next(filter(None, given), ""))[:64].strip(" .@+-")


def roster_doubts(path: Path, students: list[Student]) -> list[str]:
    """What a spreadsheet may have spoilt when it saved the list."""
    doubts = []
    remedy = 'If that is wrong, save the list as "CSV UTF-8" or .xlsx, and hand out again.'
    accented = [student.name for student in students if not student.name.isascii()]
    spoilt = [x.name for x in students if re.search("[?\ufffd]|[ÃÐÑ][\x80-\xbf]", x.name)]
    if accented and (code_page := guessed_code_page(path)):
        doubts.append(
            f"{path.name} does not say which alphabet it uses. Read as {code_page}, it has "
            f"{', '.join(accented[:5])}. {remedy}"
        )
    elif spoilt:
        doubts.append(f"{path.name} spells a name {spoilt[0]}. {remedy}")
    if rounded := [x.id for x in students if re.fullmatch(r"\d[._]\d+E\+\d+", x.id)]:
        doubts.append(
            f"A spreadsheet has rounded the id {rounded[0]} in {path.name}. Export the list again, "
            "and use it unopened."
        )
    return doubts
