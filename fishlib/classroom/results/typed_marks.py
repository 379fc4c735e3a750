"""Tell what the instructor has typed into a row of marks.csv from what we wrote there.

Each row's last cell records what we wrote, so it stays true however the sheet is sorted, and
whichever copy of it a spreadsheet saves:

    z_last=3 n_last=0* total=62 _text=1a2b _work=3c4d:5e6f _state=done _fishlib=0.3.0 id=007

    z_last=3   the points that the check gave; a star shows that they have been typed over
    _text      checksums of the cells that we rewrite: name, status and flags
    _work      checksums of the submission, and of the marks that were typed for it
    _state     how far the marking has got: see State
    _fishlib   the version that wrote the row
    _kept      a checksum of the submission, and the parts whose points an earlier release gave it

The first release wrote no such cell, and the second wrote no `_state` or `_fishlib`.
"""

import re
import zlib
from dataclasses import dataclass, field
from enum import StrEnum
from urllib.parse import quote, unquote

from ..._version import __version__
from ...course.key import Key
from ...course.rubric import COLUMNS, RECORD, Part
from ...errors import InputError

REWRITTEN = ("name", "status", "flags")
SheetRow = dict[str, str]


class State(StrEnum):
    """How far the marking of one student has got."""

    ABSENT = "absent"  # nothing was handed in
    TO_READ = "to_read"  # written answers are waiting for their marks
    DONE = "done"


@dataclass
class Typed:
    """One student's row, as far as it is the instructor's."""

    marks: dict[str, float] = field(default_factory=dict)  # for written or checked parts
    adjustment: float | None = None
    words: SheetRow = field(
        default_factory=dict
    )  # the comment, and columns of the instructor's own
    unsure: dict[str, float] = field(default_factory=dict)  # typed, or left by the first release
    ignored: list[str] = field(default_factory=list)  # what cannot be kept, in words
    work: str = ""  # the record of which submission the marks were typed for
    earned: list[str] = field(default_factory=list)  # parts that an earlier release found right
    earned_by: str = ""  # and the start of that submission's digest

    def checksum(self) -> str:
        """Changes when any typed mark does."""
        return checksum(repr([sorted(self.marks.items()), self.adjustment]).replace("-", "m"))


def checksum(text: str) -> str:
    """Only plain letters and digits count, since a spreadsheet may alter other characters."""
    return f"{zlib.crc32(re.sub(r'[^A-Za-z0-9]', '', text).encode()):x}"[:5]


def number(text: str) -> float | None:
    """As typed in any country: 7.5, 7,5, +2 or -2."""
    plain = text.strip().removeprefix("'").replace(",", ".").replace("\N{MINUS SIGN}", "-")
    return float(plain) if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)", plain) else None


def record_of(
    row: SheetRow,
    checked: dict[str, float],
    typed: Typed,
    source: str,
    state: State,
    kept: list[str],
) -> str:
    """The last cell of a row that is about to be written."""
    entries = {x: f"{points:g}{'*' if x in typed.marks else ''}" for x, points in checked.items()}
    entries |= {"total": row["total"], "_text": ":".join(checksum(row[x]) for x in REWRITTEN)}
    entries["_work"] = f"{marked_work(typed, source)}:{typed.checksum()}"
    if kept:
        entries["_kept"] = ":".join([source[:6], *kept])
    entries |= {"_state": state, "_fishlib": __version__, "id": quote(row["id"])}
    return " ".join(f"{name}={value}" for name, value in entries.items())


def _record(row: SheetRow) -> SheetRow:
    return dict(entry.partition("=")[::2] for entry in row.get(RECORD, "").split())


def recorded_id(row: SheetRow) -> str:
    """Whose row this was when we wrote it."""
    return unquote(_record(row).get("id", ""))


def state_of(row: SheetRow) -> str:
    """The row's State when we wrote it."""
    if state := _record(row).get("_state"):
        return state
    # The first two releases stored this only as words, which can no longer change.
    status = row.get("status", "")
    if status.startswith("not handed in"):
        return State.ABSENT
    return State.TO_READ if "to mark" in status else State.DONE


def marked_work(typed: Typed, source: str) -> str:
    """The submission that the typed marks are about: this one, unless they are older than it."""
    work, _, marks_then = typed.work.partition(":")
    has_marks = typed.marks or typed.adjustment
    return work if has_marks and marks_then == typed.checksum() else source[:6]


def read_row(row: SheetRow, key: Key, where: str, last_result: dict[str, float] | None) -> Typed:
    """`last_result` holds the checks' points, for a row of the first release, which has no record."""
    record = _record(row)
    typed = Typed(work=record.get("_work", ""), adjustment=_adjustment(row, where))
    ours = _our_points(row, key, last_result)
    for name, part in key.parts.items():
        text = row.get(name, "")
        if not text or _is_our_mark(text, name, ours):
            continue
        cannot_tell = ours is None and not part.written
        (typed.unsure if cannot_tell else typed.marks)[name] = _valid_mark(text, part, where)
    if adds_up(row, key):
        typed.unsure = {}  # a mark typed after our total would not add up to it
    typed.words = _instructors_words(row, key)
    if record:
        typed.ignored = _typed_in_our_cells(row, record, key)
        typed.earned_by, *typed.earned = _earned(record, key)
    return typed


def _earned(record: SheetRow, key: Key) -> list[str]:
    """The checksum of a submission, and then the parts that an earlier release found right in it."""
    if record.get("_fishlib") == __version__:
        return record.get("_kept", "").split(":")
    right = [name for name in key.checked if number(record.get(name, "").rstrip("*"))]
    return [record.get("_work", "").partition(":")[0], *right]


def _our_points(
    row: SheetRow, key: Key, last_result: dict[str, float] | None
) -> dict[str, float | None] | None:
    """The points that we wrote in this row, or None if nothing tells. A starred entry is None."""
    if record := _record(row):
        return {name: number(text) for name, text in record.items()}
    if last_result is not None:
        return {name: last_result.get(name, 0) for name in key.checked}
    # The first release began the status with this word, unless it ran nothing and gave all 0.
    return None if row.get("status", "").startswith("marked") else dict.fromkeys(key.checked, 0)


def _is_our_mark(text: str, name: str, ours: dict[str, float | None] | None) -> bool:
    return ours is not None and number(text) is not None and number(text) == ours.get(name)


def _instructors_words(row: SheetRow, key: Key) -> SheetRow:
    """The comment, and the columns that the instructor has added."""
    record, words = _record(row), {}
    for name, text in row.items():
        is_theirs = name == "comment" or name not in (*COLUMNS, RECORD, *key.parts)
        # Our own mark for a part that has since been dropped is in the record, and is let go.
        if text and is_theirs and record.get(name) != text:
            words[name] = text.removeprefix("'")
    if RECORD not in row and row.get("flags"):  # their own column, from before we had one
        words["my flags"] = row["flags"]
    return words


def _adjustment(row: SheetRow, where: str) -> float | None:
    text = row.get("adjustment", "")
    if text and number(text) is None:
        raise InputError(f"{where}: adjustment is {text!r}. Give points with a sign, such as -2.")
    return number(text)


def _valid_mark(text: str, part: Part, where: str) -> float:
    points = number(text)
    if points is None or not 0 <= points <= part.points:
        raise InputError(
            f"{where}: {part.name} is {text!r}. Give a mark from 0 to {part.points:g}. More or "
            "fewer points can go under adjustment."
        )
    return points


def adds_up(row: SheetRow, key: Key) -> bool:
    """Whether the total is the sum of the cells as they stand."""
    total = number(row.get("total", ""))
    cells = [number(row.get(name, "")) or 0 for name in (*key.parts, "adjustment")]
    return total is not None and abs(total - sum(cells)) < 0.005


def _typed_in_our_cells(row: SheetRow, record: SheetRow, key: Key) -> list[str]:
    ignored = []
    total = row.get("total", "")
    if total and number(total) != number(record.get("total", "")) and not adds_up(row, key):
        ignored.append(
            f"the total that you typed, {total}, is not used: give an adjustment instead"
        )
    for name, ours in zip(REWRITTEN, record.get("_text", "").split(":"), strict=False):
        if row.get(name) and checksum(row[name]) != ours:
            place = "the roster" if name == "name" else "comment, or a column of your own"
            ignored.append(f'"{row[name]}" under {name} is not kept: use {place}')
    return ignored
