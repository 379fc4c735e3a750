"""The class folder: who is in the class, which stock each has, and what was handed out."""

import secrets
from pathlib import Path

import tomli_w

from ...course.key import Key
from ...errors import InputError
from ...files.folder import read_toml
from ...files.writing import save
from .roster import Student, check_id

FORMAT = 1


class Classroom:
    """The record in `folder`, or an empty one if the class is new."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.record = folder / "class.toml"
        self.seed = secrets.randbelow(2**31) + 2  # of the unseen futures, and the secret stocks
        self.assignments: list[int] = []
        self.students: dict[str, Student] = {}
        self.shared = ""  # the stock that the whole class has, as the instructor named it
        self.shared_folder = folder / "class_stock"
        if self.record.exists():
            self._read()
        elif (folder / "handouts").exists():
            raise InputError(
                f"{folder} has handouts but no class.toml. Restore it, or use a new folder."
            )

    def _read(self) -> None:
        stored = read_toml(self.record, FORMAT)
        try:
            self.seed = int(stored["seed"])
            self.assignments = list(stored["assignments"])
            self.shared = str(stored.get("stock", ""))
            for entry in stored["students"]:
                self.students[check_id(entry["id"], "class.toml")] = Student(**entry)
        except (KeyError, TypeError):
            raise InputError(f"{self.record} has been damaged. Restore it from a copy.") from None

    def save(self) -> None:
        """Write the record."""
        students = [student._asdict() for student in self.students.values()]
        stored: dict[str, object] = {
            "format": FORMAT,
            "seed": self.seed,
            "assignments": self.assignments,
        }
        if self.shared:
            stored["stock"] = self.shared
        save(self.record, tomli_w.dumps(stored | {"students": students}))

    def stock_folder(self, student: Student, key: Key | None = None) -> Path:
        """Our copy of a student's stock, which they cannot edit: the term's, or that for `key`."""
        if key is not None and key.has_secret:
            return self.folder / f"stocks_{key.number}" / student.id
        return self.folder / "stocks" / student.id
