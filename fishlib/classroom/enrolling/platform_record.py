"""What a class folder remembers of the learning platform, in its folder `platform`."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...files.cells.text import Row
from ...files.writing import save
from .class_lists import ClassList

FORMAT = 1


@dataclass
class Receipt:
    """What was collected from one student for one assignment."""

    digests: list[str] = field(default_factory=list)  # of each hand-in seen; the last is in use
    attempt: str = ""  # sorts by time, where the platform tells
    address: str = ""  # how a file's name must start, to go back to this hand-in
    page_name: str = ""  # the name that Canvas will give a file that goes back to that address
    group: str = ""  # that handed it in
    flags: list[str] = field(default_factory=list)
    mix_ups: list[str] = field(default_factory=list)  # files that may be theirs, and were not filed

    def put_in_use(self, digest: str, flags: list[str]) -> None:
        """Note that this hand-in is now the one to mark."""
        self.digests = [*(x for x in self.digests if x != digest), digest]
        self.flags = flags


class PlatformRecord:
    """Empty for a class that has kept no class list and collected nothing."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder / "platform"

    def _read(self, name: str) -> dict[str, Any]:
        path = self.folder / f"{name}.json"
        if not path.exists():
            return {}
        try:
            stored = json.loads(path.read_text(encoding="utf-8"))
            newer, content = stored["format"] > FORMAT, dict(stored["content"])
        except (ValueError, LookupError, TypeError):
            raise InputError(f"{path} has been damaged. Restore it from a copy.") from None
        if newer:
            raise InputError(f"{path} was written by a newer fishlib. Update yours.")
        return content

    def _write(self, name: str, content: dict[str, Any]) -> None:
        stored = {"format": FORMAT, "content": content}
        save(self.folder / f"{name}.json", json.dumps(stored, ensure_ascii=False, indent=1))

    def aliases(self) -> dict[str, list[str]]:
        """By id, all that the platform has called a student, such as "login:alind"."""
        return self._read("aliases")

    def save_aliases(self, aliases: dict[str, list[str]]) -> None:
        self._write("aliases", aliases)

    def lists(self) -> dict[int, ClassList]:
        """By assignment, with the newest last. Each row's `where` is its student's id."""
        return {
            int(number): ClassList(**stored | {"rows": [Row(*row) for row in stored["rows"]]})
            for number, stored in self._read("class_lists").items()
        }

    def save_list(self, number: int, listed: ClassList) -> None:
        others = {k: x for k, x in self._read("class_lists").items() if k != str(number)}
        self._write("class_lists", others | {str(number): asdict(listed)})

    def left(self) -> set[str]:
        """The ids of those who are no longer on the class list."""
        return set(self._read("left"))

    def save_left(self, left: set[str]) -> None:
        if left != self.left():
            self._write("left", dict.fromkeys(sorted(left), True))

    def marked(self, number: int) -> dict[str, str]:
        """By id, a digest of all that was handed in when the assignment was last marked."""
        return self._read(f"marked/{number}")

    def save_marked(self, number: int, digests: dict[str, str]) -> None:
        self._write(f"marked/{number}", digests)

    def exported(self, number: int) -> dict[str, list[float]]:
        """By id, each grade that has been exported. Any other on the platform is someone's own."""
        return self._read(f"exported/{number}")

    def add_exported(self, number: int, grades: dict[str, float]) -> None:
        before = self.exported(number)
        added = {who: sorted({*before.get(who, []), grade}) for who, grade in grades.items()}
        self._write(f"exported/{number}", before | added)

    def receipt(self, who: str, number: int) -> Receipt:
        return Receipt(**self._read(f"collected/{number}/{who}"))

    def save_receipt(self, who: str, number: int, receipt: Receipt) -> None:
        if receipt != self.receipt(who, number):
            self._write(f"collected/{number}/{who}", asdict(receipt))

    def flags(self, who: str, number: int) -> list[str]:
        receipt = self.receipt(who, number)
        return receipt.flags + receipt.mix_ups
