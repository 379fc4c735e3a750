"""Tell what the instructor has typed into a row of marks.csv from what we wrote there.

Each row's last cell records what we wrote, so it stays true however the sheet is sorted, and
whichever copy of it a spreadsheet saves:

    z_last=3 n_last=0* total=62 _text=1a2b _work=3c4d _shown=n_last:2 _seen=1 ... id=007

    z_last=3   the points that the check gave; a star shows that they have been overruled
    _text      checksums of the cells that we rewrite: name, status and flags
    _work      a checksum of the submission
    _shown     the marks that people had given, and checksums of their comments
    _seen      how many entries the ledger had for the student
    _open      the cells that were flagged, which clearing the flags settles
    _run       how many characters of the flags are the marking run's
    _words     the written parts that have an answer
    _state     how far the marking has got: see State
    _fishlib   the version that gave the checks' points
    _kept      a checksum of the submission, and the parts whose points an earlier release gave it
    _partly    the parts that are partly right, each with its share of the points: table@0.5

The first release wrote no such cell. The second wrote only the points, `_text` and `_work`, which
was a checksum of the submission that the marks were typed for, and one of those marks.
"""

import re
import unicodedata
import zlib
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple
from urllib.parse import unquote

from ..._version import __version__
from ...course.key import Key
from ...course.rubric import COLUMNS, RECORD, Part
from ...errors import InputError

REWRITTEN = ("name", "status", "flags")
TO_MARK = "written parts to mark"
SheetRow = dict[str, str]


class State(StrEnum):
    """How far the marking of one student has got."""

    ABSENT = "absent"  # nothing was handed in
    TO_READ = "to_read"  # written answers are waiting for their marks
    DONE = "done"


class Remark(NamedTuple):
    """A reusable comment on a part."""

    id: str
    part: str
    words: str
    points: float | None  # None if it is words alone


@dataclass
class Found:
    """One student's row, as far as it is the marking run's."""

    checked: dict[str, float] = field(default_factory=dict)
    source: str | None = None  # the start of the submission's digest; None if it is not known
    answered: list[str] | None = None  # the written parts with an answer; None if it is not known
    absent: bool = False
    status: str = ""
    flags: str = ""
    release: SheetRow = field(default_factory=dict)  # the record's _fishlib, _kept and _partly


@dataclass
class Typed:
    """One student's row, as far as it is the instructor's."""

    marks: dict[str, float] = field(default_factory=dict)  # for written or checked parts
    adjustment: float | None = None
    words: SheetRow = field(default_factory=dict)  # comments, and the instructor's own columns
    unsure: dict[str, float] = field(default_factory=dict)  # typed, or left by the first release
    ignored: list[str] = field(default_factory=list)  # what cannot be kept, in words
    earned: dict[str, float] = field(default_factory=dict)  # by part, an earlier release's share
    earned_by: str = ""  # and the start of that submission's digest
    # The ledger adds these:
    remarks: dict[str, list[Remark]] = field(default_factory=dict)  # by part
    clashes: dict[str, list[str]] = field(default_factory=dict)  # by column, in words
    given_to: dict[str, set[str]] = field(default_factory=dict)  # by column, submissions' digests
    entries: int = 0

    def given(self, key: Key, checked: dict[str, float]) -> dict[str, float]:
        """By part, the marks that people have given: typed, or else by reusable comments."""
        marks = {
            name: mark_from(remarks, key.parts[name], checked.get(name, 0))
            for name, remarks in self.remarks.items()
        }
        return {name: mark for name, mark in marks.items() if mark is not None} | self.marks

    def cell(self, column: str) -> float | str | None:
        """What was typed under one of the `shared_columns`."""
        if column == "adjustment":
            return self.adjustment
        return self.marks.get(column, self.words.get(column))


@dataclass
class ReadRow:
    """A row of the sheet, with what its record says that we wrote there."""

    typed: Typed = field(default_factory=Typed)
    found: Found = field(default_factory=Found)
    cells: SheetRow = field(default_factory=dict)  # as we last wrote them
    written: SheetRow = field(default_factory=dict)  # by column, for `is_as_written`
    in_sheet: set[str] = field(default_factory=set)  # the columns that were not deleted
    stamp: str = ""  # tells this row from those written earlier or later
    entries: int = 0  # how many the ledger then had
    settled: list[str] = field(default_factory=list)  # columns whose flags have been cleared
    work: str | None = None  # the submission that the row's marks are about


def mark_from(remarks: list[Remark], part: Part, checked: float) -> float | None:
    """Their points, added to full marks or to the check's. None if they are words alone."""
    points = [remark.points for remark in remarks if remark.points is not None]
    start = part.points if part.written else checked
    return round(min(max(start + sum(points), 0), part.points), 3) if points else None


def comment_column(part: str) -> str:
    """The heading of the comments on a part or, for "", on the whole script."""
    return f"comment on {part}" if part else "comment"


def shared_columns(key: Key) -> list[str]:
    """Those that can be changed both in the sheet and at the desk."""
    return [*key.parts, "adjustment", *map(comment_column, ("", *key.parts))]


def checksum(text: str) -> str:
    """Only plain letters and digits count, since a spreadsheet may alter other characters."""
    return f"{zlib.crc32(re.sub(r'[^A-Za-z0-9]', '', text).encode()):x}"[:5]


def number(text: str) -> float | None:
    """As typed in any country: 7.5, 7,5, +2 or -2."""
    plain = text.strip().removeprefix("'").replace(",", ".").replace("\N{MINUS SIGN}", "-")
    return float(plain) if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)", plain) else None


def fingerprint(text: str) -> str:
    """Changes with any character of a text, though not with its spacing."""
    plain = unicodedata.normalize("NFC", " ".join(text.split()))
    return f"{zlib.crc32(plain.encode(errors='replace')):x}"


def token(value: float | str) -> str:
    """A cell's value, as the record keeps it."""
    if not isinstance(value, str):
        return f"{value:g}"
    # Where ? may stand for a lost letter, the token also says what the text would then become.
    return f"{fingerprint(value)}~{fingerprint(_in_ascii(value))}".removesuffix(
        f"~{fingerprint(value)}"
    )


def _in_ascii(text: str) -> str:
    return unicodedata.normalize("NFC", text).encode("ascii", "replace").decode()


def is_as_written(value: float | str | None, written: str | None) -> bool:
    """Whether a cell still has the value whose token we recorded."""
    if value is None or written is None:
        return value is None and written is None
    # Saved in a code page that lacks some of its letters, a comment has not been edited.
    if isinstance(value, str) and "~" in written and re.search("[?\ufffd]", value):
        return written.endswith(f"~{fingerprint(_in_ascii(value))}")
    return token(value) == written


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


def found_in(row: SheetRow, key: Key, last_result: dict[str, float] | None) -> Found:
    """What the marking run found, from a row that we wrote."""
    record = _record(row)
    points = record or ({x: f"{v:g}" for x, v in last_result.items()} if last_result else row)
    flags = row.get("flags", "").removeprefix("'") if record else ""
    return Found(
        checked={x: number(points.get(x, "").rstrip("*")) or 0 for x in key.checked},
        source=record.get("_work") if "_seen" in record else None,
        answered=_names(record["_words"]) if "_words" in record else None,
        absent=state_of(row) == State.ABSENT,
        status=row.get("status", "").removeprefix("'").removesuffix(f"; {TO_MARK}"),
        flags=flags[: _count(record, "_run")] if "_run" in record else flags,
        release={x: record[x] for x in ("_kept", "_partly", "_fishlib") if x in record}
        if record
        else {"_fishlib": __version__},  # the first release's marks stand by its stored results
    )


def _names(text: str) -> list[str]:
    return [unquote(name) for name in text.split(",") if name]


def _count(record: SheetRow, name: str) -> int:
    return int(number(record.get(name, "")) or 0)


def read_row(row: SheetRow, key: Key, where: str, last_result: dict[str, float] | None) -> ReadRow:
    """`last_result` holds the checks' points, for a row of the first release, which has no record."""
    record, typed = _record(row), _typed(row, key, where, last_result)
    work, _, marks_then = record.get("_work", "").partition(":")
    marks_now = checksum(repr([sorted(typed.marks.items()), typed.adjustment]).replace("-", "m"))
    return ReadRow(
        typed,
        written=dict(x.partition(":")[::2] for x in _names(record.get("_shown", ""))),
        stamp=fingerprint(row.get(RECORD, "")),
        entries=_count(record, "_seen"),
        settled=[] if row.get("flags") != "" else _names(record.get("_open", "")),
        work=work if "_seen" in record or marks_then == marks_now else None,
    )


def _typed(row: SheetRow, key: Key, where: str, last_result: dict[str, float] | None) -> Typed:
    record = _record(row)
    typed = Typed(adjustment=_adjustment(row, where))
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
        typed.earned_by, typed.earned = _earned(record, key)
    return typed


def _earned(record: SheetRow, key: Key) -> tuple[str, dict[str, float]]:
    """The checksum of a submission, and by part the share that an earlier release gave it."""
    if record.get("_fishlib") == __version__:
        work, *parts = record.get("_kept", "").split(":")
    else:
        work = record.get("_work", "").partition(":")[0]
        parts = [name for name in key.checked if number(record.get(name, "").rstrip("*"))]
    partly = dict(x.partition("@")[::2] for x in record.get("_partly", "").split(":"))
    return work, {name: min(number(partly.get(name, "1")) or 0, 1) for name in parts}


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
    """The comments, and the columns that the instructor has added."""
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
