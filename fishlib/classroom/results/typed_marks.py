"""Tell what the instructor has typed into a row of marks.csv from what we wrote there.

Each row's last cell records what we wrote, so it stays true however the sheet is sorted, and
whichever copy of it a spreadsheet saves:

    z_last=3 n_last=0* total=62 _text=1a2b _work=3c4d:5e6f id=007

A star marks a part that has been typed over. `_text` is a checksum of the cells that we rewrite,
and `_work` those of the submission and of the marks that were typed for it.
"""

import re
import zlib
from dataclasses import dataclass, field
from urllib.parse import quote, unquote

from ...course.key import Key
from ...course.rubric import COLUMNS, RECORD
from ...errors import InputError

REWRITTEN = ("name", "status", "flags")
Row = dict[str, str]


@dataclass
class Typed:
    """One student's row, as far as it is the instructor's."""

    marks: dict[str, float] = field(
        default_factory=dict
    )  # for written parts, and over checked ones
    adjustment: float | None = None
    words: Row = field(default_factory=dict)  # the comment, and columns of the instructor's own
    unsure: dict[str, float] = field(default_factory=dict)  # may be typed, or an old result
    ignored: list[str] = field(default_factory=list)  # what cannot be kept, in words
    work: str = ""  # the record of which submission the marks were typed for

    def checksum(self) -> str:
        """Changes when any typed mark does."""
        return checksum(repr([sorted(self.marks.items()), self.adjustment]).replace("-", "m"))


def checksum(text: str) -> str:
    """Of the letters and digits that any spreadsheet saves as it found them."""
    return f"{zlib.crc32(re.sub(r'[^A-Za-z0-9]', '', text).encode()):x}"[:5]


def number(text: str) -> float | None:
    """As typed in any country: 7.5, 7,5, +2 or -2."""
    plain = text.strip().removeprefix("'").replace(",", ".").replace("\N{MINUS SIGN}", "-")
    return float(plain) if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)", plain) else None


def record_of(row: Row, checked: dict[str, float], typed: Typed, source: str) -> str:
    """The last cell of a row that is about to be written."""
    entries = {x: f"{points:g}{'*' if x in typed.marks else ''}" for x, points in checked.items()}
    entries |= {"total": row["total"], "_text": ":".join(checksum(row[x]) for x in REWRITTEN)}
    entries["_work"] = f"{marked_work(typed, source)}:{typed.checksum()}"
    entries["id"] = quote(row["id"])
    return " ".join(f"{name}={value}" for name, value in entries.items())


def _record(row: Row) -> Row:
    return dict(entry.partition("=")[::2] for entry in row.get(RECORD, "").split())


def recorded_id(row: Row) -> str:
    """Whose row this was when we wrote it."""
    return unquote(_record(row).get("id", ""))


def marked_work(typed: Typed, source: str) -> str:
    """The submission that the typed marks are about: this one, unless they are older than it."""
    work, _, marks_then = typed.work.partition(":")
    has_marks = typed.marks or typed.adjustment
    return work if has_marks and marks_then == typed.checksum() else source[:6]


def read_row(row: Row, key: Key, where: str, last_result: dict[str, float] | None) -> Typed:
    """`last_result` holds the checks' points, for a sheet from before rows had their record."""
    record = _record(row)
    typed = Typed(work=record.get("_work", ""), adjustment=_adjustment(row, where))
    if not record and last_result is None and not row.get("status", "").startswith("marked"):
        last_result = {}  # nothing was run, so every part was given 0
    for name, text in row.items():
        if not text:
            continue
        if name in key.parts:
            _read_mark(typed, name, text, key, where, record, last_result)
        elif record.get(name) == text:
            continue  # our own mark, for a part that has since been dropped
        elif name == "comment" or name not in (*COLUMNS, RECORD):
            typed.words[name] = text.removeprefix("'")
    if record:
        typed.ignored = _typed_in_our_cells(row, record, key)
    else:
        typed.words |= {"my flags": row["flags"]} if row.get("flags") and RECORD not in row else {}
    if adds_up(row, key):
        typed.unsure = {}  # the total is ours, so a mark typed after it would not fit
    return typed


def _adjustment(row: Row, where: str) -> float | None:
    text = row.get("adjustment", "")
    if text and number(text) is None:
        raise InputError(f"{where}: adjustment is {text!r}. Give points with a sign, such as -2.")
    return number(text)


def _read_mark(
    typed: Typed,
    name: str,
    text: str,
    key: Key,
    where: str,
    record: Row,
    last_result: dict[str, float] | None,
) -> None:
    part, points = key.parts[name], number(text)
    ours = number(record[name]) if name in record else None  # None too if it has a star
    if not record and last_result is not None and not part.written:
        ours = last_result.get(name, 0)
    if points is not None and points == ours:
        return
    if points is None or not 0 <= points <= part.points:
        raise InputError(
            f"{where}: {name} is {text!r}. Give a mark from 0 to {part.points:g}. More or fewer "
            "points can go under adjustment."
        )
    is_unsure = not part.written and not record and last_result is None
    (typed.unsure if is_unsure else typed.marks)[name] = points


def adds_up(row: Row, key: Key) -> bool:
    """Whether the total is the sum of the cells as they stand."""
    total = number(row.get("total", ""))
    cells = [number(row.get(name, "")) or 0 for name in (*key.parts, "adjustment")]
    return total is not None and abs(total - sum(cells)) < 0.005


def _typed_in_our_cells(row: Row, record: Row, key: Key) -> list[str]:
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
