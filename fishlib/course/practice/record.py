"""The reader's record: a folder of text files, with a line for each answer.

Each kernel adds lines to a file of its own, and nothing is ever rewritten. So two open notebooks
need no lock, and a file that cannot be understood is never harmed. docs/practice.md has the format.
"""

import json
import os
import secrets
from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import cache
from pathlib import Path
from typing import Any

from ..remarks import running_shell

FORMAT = 1
PRIMER = "primer"


@dataclass(frozen=True)
class Answer:
    """How one question went. `right` means at the first try, with no hint or working."""

    time: datetime
    chapter: int
    kind: str
    seed: int
    right: bool


@dataclass(frozen=True)
class Solved:
    """An exercise that was answered rightly."""

    time: datetime
    chapter: int | str
    exercise: int


Entry = Answer | Solved


def now() -> datetime:
    return datetime.now(UTC)


class NewerFormat(Exception):
    """A later release wrote this line."""


def _line_for(entry: Entry) -> str:
    return json.dumps({"format": FORMAT, **vars(entry), "time": entry.time.isoformat()}) + "\n"


def _entry_in(line: bytes) -> Entry:
    """Raises ValueError if the line is damaged."""
    match json.loads(line):
        case {"format": int(number)} if number > FORMAT:
            raise NewerFormat
        case {"format": 1, "time": str(written), **fields}:
            time = datetime.fromisoformat(written)
            if time.tzinfo and (entry := _entry_of(time, fields)):
                return entry
    raise ValueError("not an entry")


def _entry_of(time: datetime, fields: dict[Any, Any]) -> Entry | None:
    match fields:
        case {"chapter": int(chapter), "kind": str(kind), "seed": int(seed), "right": bool(right)}:
            return Answer(time, chapter, kind, seed, right)
        case {"chapter": int() | "primer" as place, "exercise": int(exercise)}:
            return Solved(time, place, exercise)
    return None


class Record:
    """With no `folder`, it touches no file, and lasts only as long as the object does."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder
        self.troubles: dict[str, str] = {}  # in words, by what they concern
        self._told: set[str] = set()
        self._unsaved: list[Entry] = []
        self._own_name = _new_name()

    def add(self, entry: Entry) -> None:
        self._unsaved.append(entry)
        if self.folder is None:
            return
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            with (self.folder / self._own_name).open("ab") as file:
                file.write("".join(map(_line_for, self._unsaved)).encode())
        except OSError as error:
            self._own_name = _new_name()  # the old file may now end in half a line
            self.troubles["writing"] = (
                f"Your record cannot be saved in {self.folder} ({error.strerror}). You can go on, "
                "but the answers that you give here will be forgotten when this notebook stops."
            )
        else:
            self._unsaved.clear()
            self.troubles.pop("writing", None)

    def entries(self) -> list[Entry]:
        """Oldest first. They are read afresh, since another notebook may have added some."""
        saved = [entry for path in self._files() for entry in self._read(path)]
        return sorted(saved + self._unsaved, key=lambda entry: entry.time)

    def solved(self) -> dict[int | str, set[int]]:
        """The numbers of the exercises that were answered rightly, by chapter."""
        found: dict[int | str, set[int]] = {}
        for entry in self.entries():
            if isinstance(entry, Solved):
                found.setdefault(entry.chapter, set()).add(entry.exercise)
        return found

    def news(self) -> str:
        """The troubles that the reader has not been told of yet."""
        untold = [words for about, words in self.troubles.items() if about not in self._told]
        self._told.update(self.troubles)
        return " ".join(untold)

    def _files(self) -> list[Path]:
        try:
            paths = sorted(self.folder.iterdir()) if self.folder else []
        except (FileNotFoundError, NotADirectoryError):
            return []
        except OSError as error:
            self.troubles["reading"] = (
                f"Your record in {self.folder} cannot be read ({error.strerror}), so earlier "
                "answers are not counted."
            )
            return []
        # macOS puts a hidden file beside each one that it copies to a memory stick.
        return [x for x in paths if x.suffix == ".jsonl" and not x.name.startswith(".")]

    def _read(self, path: Path) -> list[Entry]:
        entries, fault = [], ""
        try:
            lines = path.read_bytes().splitlines()
        except OSError as error:
            lines, fault = [], f"cannot be read ({error.strerror}), and is not counted"
        for line in filter(bytes.strip, lines):
            try:
                entries.append(_entry_in(line))
            except NewerFormat:
                fault = "is from a newer release of fishlib: update to have it counted"
            except ValueError:
                fault = fault or "is damaged, and only its whole lines are counted"
        if fault:
            self.troubles[path.name] = f"Part of your record, {path}, {fault}. It is left as it is."
        else:
            self.troubles.pop(path.name, None)
        return entries


def _new_name() -> str:
    return f"{date.today()}-{secrets.token_hex(6)}.jsonl"


def reader_is_present() -> bool:
    """Whether a person asked for the running cell.

    A notebook's editor tells the kernel that someone is there to answer `input()`. Programs that
    run notebooks (nbclient, nbval) say that no one is, and a script or a bare shell has no kernel.
    """
    request = getattr(running_shell(), "parent_header", None) or {}
    return request.get("content", {}).get("allow_stdin") is True


def readers_record() -> Record:
    """The one way to the record on disk. With no reader, it is a blank one that is thrown away."""
    return _record_on_disk() if reader_is_present() else Record()


@cache
def _record_on_disk() -> Record:
    try:
        folder = os.environ.get("FISHLIB_PRACTICE") or "~/.fishlib/practice"
        return Record(Path(folder).expanduser().absolute())
    except RuntimeError:
        record = Record()
        record.troubles["writing"] = (
            "There is no home folder to keep your record in, so it ends when this notebook stops."
        )
        return record


def keep_solved(chapter: int | str, exercise: int) -> str:
    """Record a right answer, once however often its cell is run. Gives any news of trouble."""
    record = readers_record()
    if exercise not in record.solved().get(chapter, ()):
        record.add(Solved(now(), chapter, exercise))
    return record.news()
