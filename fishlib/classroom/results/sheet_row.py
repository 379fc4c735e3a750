"""Put a row of marks.csv together, from what marking found and what people have given."""

from urllib.parse import quote

from ...course.key import Key
from ...course.rubric import RECORD
from .typed_marks import (
    REWRITTEN,
    TO_MARK,
    Found,
    SheetRow,
    State,
    Typed,
    checksum,
    shared_columns,
    token,
)

TO_SETTLE = "change the cell, or clear these flags to keep it"


def total_of(key: Key, found: Found, typed: Typed) -> float:
    """All the marks, and the adjustment."""
    points = found.checked | typed.given(key, found.checked)
    return round(sum(points.values()) + (typed.adjustment or 0), 6)


def flags_on(key: Key, found: Found, typed: Typed) -> list[str]:
    """Whatever about the instructor's marks needs a second look."""
    flags = [*typed.ignored]
    flags += [f"{words}: {TO_SETTLE}" for said in typed.clashes.values() for words in said]
    if outdated := ", ".join(_outdated(found, typed)):
        flags.append(f"handed in again since you marked {outdated}: read it anew, then {TO_SETTLE}")
    if over := [name for name, mark in typed.marks.items() if mark > key.parts[name].points]:
        flags.append(f"the mark for {', '.join(over)} is more than the rubric now allows")
    elif not 0 <= total_of(key, found, typed) <= sum(x.points for x in key.parts.values()):
        flags.append("the adjustment takes the total off the scale")
    return flags


def _outdated(found: Found, typed: Typed) -> list[str]:
    """The columns whose marks were given to another hand-in."""
    return [name for name, works in typed.given_to.items() if works - {found.source}]


def sheet_row(key: Key, student: SheetRow, found: Found, typed: Typed) -> SheetRow:
    """`student` has the id, name and stock."""
    given = typed.given(key, found.checked)
    is_unread = any(name not in given for name in found.answered or [])
    row = typed.words | student | {x: f"{mark:g}" for x, mark in (found.checked | given).items()}
    if typed.adjustment is not None:
        row["adjustment"] = f"{typed.adjustment:g}"
    row["assignment"] = str(key.number)
    row["total"] = f"{total_of(key, found, typed):g}"
    row["status"] = f"{found.status}; {TO_MARK}" if is_unread else found.status
    row["flags"] = "; ".join(filter(None, [found.flags, *flags_on(key, found, typed)]))
    state = State.ABSENT if found.absent else State.TO_READ if is_unread else State.DONE
    return row | {RECORD: _record(row, key, found, typed, state)}


def _record(row: SheetRow, key: Key, found: Found, typed: Typed, state: State) -> str:
    """The last cell, as typed_marks describes it."""
    given = typed.given(key, found.checked)
    # An unsure mark is not in the ledger yet. Left out here, it is entered at the next reading.
    cells = {x: given.get(x, typed.cell(x)) for x in shared_columns(key) if x not in typed.unsure}
    shown = [f"{quote(x)}:{token(value)}" for x, value in cells.items() if value is not None]
    record = {x: f"{points:g}{'*' if x in given else ''}" for x, points in found.checked.items()}
    record |= {
        "total": row["total"],
        "_text": ":".join(checksum(row[x]) for x in REWRITTEN),
        "_work": found.source or "",
        "_shown": ",".join(shown),
        "_seen": str(typed.entries),
        "_open": ",".join(map(quote, [*typed.clashes, *_outdated(found, typed)])),
        "_run": str(len(found.flags)),
        "_words": ",".join(found.answered or []),
        "_state": state,
        **found.release,
        "id": quote(row["id"]),
    }
    return " ".join(f"{name}={value}" for name, value in record.items())
