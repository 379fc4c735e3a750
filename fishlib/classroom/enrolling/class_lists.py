"""Tell which learning platform wrote a class list, and what its columns hold."""

import re
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError
from ...files.cells.grids import read_grids
from ...files.cells.text import Row
from .worksheet import EMAIL, PARTICIPANT, email_column, grade_column

PLAIN, CANVAS, BLACKBOARD, GOOGLE = "plain", "Canvas", "Blackboard", "Google Classroom"
MOODLE, WORKSHEET = "Moodle", "Moodle's grading worksheet"

# Headings in English, German, French and Spanish, as `squashed` leaves them.
ROLES = {
    "id": "id studentid sisuserid idnumber idnummer matrikelnummer numérodidentification "
    "númeroid númerodeid",
    "name": "name studentname fullname student vollständigername nomcomplet nombrecompleto",
    "first": "firstname givenname vorname prénom nombre",
    "last": "lastname surname familyname nachname nom nomdefamille apellidos apellido",
    "login": "username sisloginid anmeldename nomdutilisateur nombredeusuario",
    "email": "email emailaddress emailadresse adressedecourriel direccióndecorreo",
    "grade": "grade bewertung note calificación",
    "stock": "stock",
}
ROLE_OF = {heading: role for role, headings in ROLES.items() for heading in headings.split()}
ID_AND_NAME = ("id", "studentid", "name", "studentname", "fullname")  # a plain list's headings
IN_A_KNOWN_LANGUAGE = re.compile(r"(?i)(participant|teilnehmer)\D*\d+")
STATUS = ("status", "statut", "estado", "estatus", "stato", "tila")
GROUP = ("group", "gruppe", "groupe", "grupo", "gruppo", "groep", "grupp", "ryhmä")


@dataclass
class ClassList:
    """A class list as the platform laid it out."""

    platform: str
    heading: list[str]
    columns: dict[str, int]  # by role
    preamble: list[list[str]]  # the rows of points and dates under the heading
    rows: list[Row]  # one for each student

    def cell(self, cells: list[str], role: str) -> str:
        """What a row holds in that role, if there is such a column."""
        return cells[self.columns[role]] if role in self.columns else ""

    def name(self, cells: list[str]) -> str:
        """A student's name, with the given name first."""
        name = self.cell(cells, "name")
        if self.platform == PLAIN and "name" in self.columns:
            return name
        if self.platform == CANVAS and ", " in name:
            return " ".join(reversed(name.split(", ", 1)))
        both = f"{self.cell(cells, 'first')} {self.cell(cells, 'last')}".strip()
        if self.is_anonymous:
            return self.cell(cells, "participant")
        return name or both or self.cell(cells, "email") or self.cell(cells, "login")

    @property
    def is_anonymous(self) -> bool:
        """Whether this is a worksheet in which Moodle hides who the participants are."""
        return self.platform == WORKSHEET and not {"name", "email", "id"} & set(self.columns)


def squashed(text: str) -> str:
    """Only the letters and digits, in lower case.

    >>> squashed("E-mail address")
    'emailaddress'
    """
    return re.sub(r"[\W_]", "", text.casefold())


def read_class_list(path: Path) -> ClassList:
    """The first table in a file whose headings say who the students are."""
    attempts = [grid.rows for grid in read_grids(path, as_typed=True)]
    found = [
        (listed, rows[k + 1 :])
        for rows in attempts
        for k in range(min(len(rows), 20))
        if (listed := _recognised(rows[k].cells, rows[k + 1 :]))
    ]
    if found:
        # A title, or a sheet of notes, may pass for the heading of a list of addresses.
        return _filled(*max(found, key=lambda pair: min(len(pair[0].columns), 2)))
    for rows in attempts:
        if rows and all(EMAIL.fullmatch(row.cells[0]) and not any(row.cells[1:]) for row in rows):
            return _filled(ClassList(PLAIN, ["email"], {"email": 0}, [], []), rows)
    raise InputError(
        f"{path.name} needs a first row with the headings id and name. Add it, or give the "
        "gradebook as Canvas, Moodle, Blackboard or Google Classroom exports it."
    )


def _recognised(heading: list[str], below: list[Row]) -> ClassList | None:
    """A list with no rows yet, if this is the heading of one."""
    words = [squashed(cell) for cell in heading]
    columns = _first_column_of_each_role(words)
    own_columns = {ROLE_OF[word]: k for k, word in enumerate(words) if word in ID_AND_NAME}
    if _is_canvas(words):
        platform, columns = CANVAS, _canvas_columns(words, columns)
    elif len(own_columns) == 2:
        platform, columns = PLAIN, columns | own_columns
    elif found := _worksheet_columns(words, columns, [row.cells for row in below]):
        platform, columns = WORKSHEET, found
    elif {"first", "last"} <= set(columns) and {"id", "login", "email"} & set(columns):
        platform = _by_columns(words, columns)
    elif "email" in columns or {"login", "name"} <= set(columns):
        platform = PLAIN
    else:
        return None
    return ClassList(platform, heading, columns, [], [])


def _first_column_of_each_role(words: list[str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    for k, word in enumerate(words):
        if word in ROLE_OF:
            columns.setdefault(ROLE_OF[word], k)
    return columns


def _is_canvas(words: list[str]) -> bool:
    return "section" in words and "id" in words and words[0] in ("student", "lastname")


def _canvas_columns(words: list[str], columns: dict[str, int]) -> dict[str, int]:
    """Canvas's "ID" is a number of its own. The student's number is "SIS User ID"."""
    columns = columns | {"canvas": words.index("id")}
    del columns["id"]
    if "sisuserid" in words:
        columns["id"] = words.index("sisuserid")
    return columns


def _worksheet_columns(
    words: list[str], columns: dict[str, int], below: list[list[str]]
) -> dict[str, int]:
    """Empty unless this is Moodle's grading worksheet, whose rows begin like "Participant 7001"."""
    if not (below and below[0] and PARTICIPANT.fullmatch(below[0][0])):
        return {}
    # The first column is the participant, even where it is headed "ID", as in German.
    found = {role: k for role, k in columns.items() if k > 0} | {"participant": 0}
    if not ("grade" in found and IN_A_KNOWN_LANGUAGE.fullmatch(below[0][0])):
        rows = [cells for cells in below if cells and PARTICIPANT.fullmatch(cells[0])]
        grade = grade_column(rows)
        if grade is None or grade >= len(words) or not words[grade].isalpha():
            return {}
        found["grade"] = grade
    grade = found["grade"]
    if groups := [k for k, word in enumerate(words[:grade]) if word in GROUP]:
        found["group"] = groups[0]
    if "email" not in found and (email := email_column(below, grade)) is not None:
        found["email"] = email
    if "name" not in found and found.get("group", grade) > 2 and words[1] not in STATUS:
        found["name"] = 1
    return found


def _by_columns(words: list[str], columns: dict[str, int]) -> str:
    """Which of the layouts that give the first and last names apart."""
    if columns["last"] < columns["first"] and "login" in columns:
        return BLACKBOARD
    if words[:3] == ["lastname", "firstname", "emailaddress"]:
        return GOOGLE
    return MOODLE if "email" in columns else PLAIN


def _filled(listed: ClassList, rows: list[Row]) -> ClassList:
    width = len(listed.heading)
    for where, cells in rows:
        if any(cells[width:]):
            raise InputError(f"{where} has too many cells. Put a name with a comma in quotes.")
        cells = [str(cell) for cell in cells + [""] * width][:width]
        if _describes_columns(listed, cells):
            listed.preamble.append(cells)
        elif not _is_test_student(listed, cells):
            listed.rows.append(Row(where, cells))
    return listed


def _describes_columns(listed: ClassList, cells: list[str]) -> bool:
    """Such as Points Possible, Manual Posting, Date, Points or Class average."""
    if any(listed.cell(cells, role) for role in ("id", "canvas", "login", "email")):
        return False
    labels = ("", "pointspossible", "date", "points", "classaverage")
    return listed.platform in (CANVAS, GOOGLE) and (
        squashed(cells[0]) in labels or (listed.platform == CANVAS and not listed.rows)
    )


def _is_test_student(listed: ClassList, cells: list[str]) -> bool:
    """The account with which an instructor sees the course as a student does."""
    login = listed.cell(cells, "login")
    if listed.platform == CANVAS and not listed.cell(cells, "id"):
        return listed.name(cells) == "Test Student" or bool(re.fullmatch("[0-9a-f]{40}", login))
    return listed.platform == BLACKBOARD and login.endswith("_previewuser")
