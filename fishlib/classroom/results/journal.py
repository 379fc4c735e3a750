"""The files in entries/: every mark and comment that was ever entered, one to a line.

Each writer appends to a file of its own, so two of them need no lock, even in a synced folder.
Nothing is rewritten. An entry names the entries that it replaces, so the order does not rest on
anyone's clock, and two entries made in ignorance of each other are both still current.
"""

import json
import os
import secrets
import time
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import InputError

FORMAT = 1


class Entry(NamedTuple):
    """A value for one cell. A line of the file holds these fields and `format`, as JSON."""

    id: str
    who: str  # the student, or "" for the wording of a reusable comment
    column: str
    value: Any  # None clears the cell
    replaces: list[str]
    at: float  # seconds since 1970
    by: str = ""  # the marker
    work: str | None = None  # the start of the digest of the hand-in that it is about
    row: str = ""  # if it was typed in marks.csv, a checksum of that row's record
    held: bool = False  # it clashed with the desk, and is kept without counting


class Journal:
    """The entries for one assignment."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.problems: list[str] = []
        self.count: Counter[str] = Counter()  # of entries, by student
        self._cells: dict[str, dict[str, dict[str, Entry]]] = defaultdict(dict)
        self._read_to: dict[Path, int] = {}
        self._own: Path | None = None

    def read(self) -> None:
        """Take in whatever has been appended since the last call."""
        for path in sorted(self.folder.glob("[!.]*.jsonl")):
            start = self._read_to.get(path, 0)
            if path.stat().st_size == start:
                continue
            with path.open("rb") as file:
                file.seek(start)
                *lines, unfinished = file.read().split(b"\n")
            for line in lines:
                if line.strip() and not self._take(line, path):
                    self.problems.append(
                        f"A line of {path} is damaged, and is passed over. Restore the file from "
                        "a copy, or enter that mark again."
                    )
            self._take(unfinished, path)  # being written now, or torn when its writer was killed
            self._read_to[path] = start + sum(len(line) + 1 for line in lines)

    def _take(self, line: bytes, path: Path) -> bool:
        try:
            fields = json.loads(line)
            is_newer = fields["format"] > FORMAT
            if not is_newer:
                self._keep(Entry(**{x: fields[x] for x in Entry._fields}))
        except (ValueError, KeyError, TypeError):
            return False
        if is_newer:
            raise InputError(f"{path} was written by a newer fishlib. Update fishlib to open it.")
        return True

    def _keep(self, entry: Entry) -> None:
        cell = self._cells[entry.who].setdefault(entry.column, {})
        if entry.id not in cell:  # a syncing program may make a second copy of a file
            cell[entry.id] = entry
            self.count[entry.who] += 1

    def append(self, entries: list[Entry]) -> None:
        """They are on the disk when this returns."""
        if not entries:
            return
        lines = "".join(json.dumps({"format": FORMAT} | x._asdict()) + "\n" for x in entries)
        # A failed write may leave half a line, so the file is ours again only once this one is whole.
        path, self._own = self._own or self._new_file(), None
        try:
            with path.open("ab") as file:
                file.write(lines.encode())
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from error
        self._own = path
        for entry in entries:
            self._keep(entry)

    def _new_file(self) -> Path:
        self.folder.mkdir(parents=True, exist_ok=True)
        return self.folder / f"{time.strftime('%Y-%m-%d')}_{secrets.token_hex(6)}.jsonl"

    def columns(self, who: str) -> list[str]:
        """Those in which anything was ever entered."""
        return list(self._cells[who])

    def history(self, who: str, column: str) -> list[Entry]:
        """All of a cell's entries."""
        return list(self._cells[who].get(column, {}).values())

    def current(self, who: str, column: str) -> list[Entry]:
        """Those that nothing replaces. The first counts: the desk's, and of those the latest."""
        history = self.history(who, column)
        replaced = {name for entry in history for name in entry.replaces}
        current = [entry for entry in history if entry.id not in replaced]
        return sorted(current, key=lambda x: (x.held, bool(x.row), -x.at, x.id))

    def counting(self, who: str, column: str) -> Entry | None:
        """The entry that gives a cell its value."""
        return next((entry for entry in self.current(who, column) if not entry.held), None)

    def value(self, who: str, column: str) -> Any:
        """None for an empty cell."""
        entry = self.counting(who, column)
        return entry.value if entry else None
