"""The `term` command: one sheet that totals the assignments, with the instructor's weights."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

import tomli_w

from .._checks import inputs
from ..course.key import Key, key_for
from ..course.restore import keep_beside
from ..errors import InputError
from ..files.cells.text import as_text
from ..files.folder import read_toml
from ..files.writing import save
from .enrolling.class_folder import Classroom
from .enrolling.platform_record import PlatformRecord
from .platforms.totals import is_typed, refuse_if_stale
from .results.marks_sheet import sheet_of
from .results.typed_marks import SheetRow, State, number, state_of
from .results.updating import settled_rows

FORMAT = 1
Weights = dict[int, float]


def total_term(folder: Path, typed_weights: Sequence[str] | None = None) -> str:
    """Write term.csv. Weights that are given are remembered; with none, all count alike."""
    room = Classroom(folder)
    if not room.students:
        raise InputError(f"{folder} is not a class folder. Give the one that hand-out wrote.")
    weights = _read_weights(typed_weights) if typed_weights else _remembered(room)
    marked = [x for x in sorted(room.assignments) if sheet_of(room, x).exists()]
    counted = {x: weights[x] for x in marked if weights.get(x)}
    if not counted:
        raise InputError(f"No assignment with a weight has been marked. Run: fishlib mark {folder}")
    keys = {x: key_for(x, folder) for x in counted}
    sheets = {x: _current_rows(room, keys[x]) for x in counted}
    left = PlatformRecord(folder).left()
    gone = {who for who in left if not any(_has_a_mark(sheets[x].get(who), keys[x]) for x in keys)}
    students = [who for who in room.students if who not in gone]
    rows = [_row(room, who, keys, sheets, counted, has_left=who in left) for who in students]
    if typed_weights:
        stored = {"format": FORMAT, "weights": {str(x): weight for x, weight in weights.items()}}
        save(folder / "weights.toml", tomli_w.dumps(stored))
    said = [*_write(folder, rows), _weights_in_words(weights, counted, marked)]
    if noted := sum(bool(row["notes"]) for row in rows):
        everyone = inputs.how_many(len(rows), "student")
        said.append(f"Look at the column notes: it is filled for {noted} of {everyone}.")
    return "\n".join(said + _about_leavers(left - gone, gone))


def _has_a_mark(row: SheetRow | None, key: Key) -> bool:
    """They handed something in, or were given points without doing so."""
    if row is None:
        return False
    return state_of(row) != State.ABSENT or bool(number(row["total"])) or is_typed(row, key)


def _about_leavers(kept: set[str], gone: set[str]) -> list[str]:
    fates = {"but kept in the sheet for their marks": kept, "and left out, with no marks": gone}
    said = [f"Taken to have left, {x}: {', '.join(sorted(ids))}" for x, ids in fates.items() if ids]
    if said:
        said.append("If any of them has not left, hand out again with a class list that has them.")
    return said


def _current_rows(room: Classroom, key: Key) -> dict[str, SheetRow]:
    rows = settled_rows(room, key)
    refuse_if_stale(room, key, rows)
    return rows


def _read_weights(typed: Sequence[str]) -> Weights:
    weights = {}
    for text in typed:
        name, _, weight = text.partition("=")
        value = number(weight.removesuffix("%"))
        if not name.isdecimal() or value is None or int(name) in weights:
            raise InputError(
                f"--weights cannot use {text!r}. Give each assignment once, with its weight, as in "
                "--weights 1=30 2=30 3=40"
            )
        weights[key_for(int(name)).number] = inputs.number(
            value, f"The weight of assignment {name}", 0
        )
    return weights


def _remembered(room: Classroom) -> Weights:
    path = room.folder / "weights.toml"
    if not path.exists():
        return dict.fromkeys(room.assignments, 1.0)
    try:
        stored = read_toml(path, FORMAT)["weights"].items()
        return _read_weights([f"{name}={weight}" for name, weight in stored])
    except (KeyError, AttributeError, InputError) as error:
        raise InputError(f"{path} cannot be used ({error}) Give --weights again.") from None


def _row(
    room: Classroom,
    who: str,
    keys: dict[int, Key],
    sheets: dict[int, dict[str, SheetRow]],
    weights: Weights,
    *,
    has_left: bool,
) -> SheetRow:
    """Each assignment as a percentage of its points, and their weighted mean."""
    row = {"id": str(as_text(who)), "name": str(as_text(room.students[who].name))}
    notes, total = ["taken to have left the class"] if has_left else [], 0.0
    for assignment, weight in weights.items():
        marks = sheets[assignment].get(who)
        most = sum(part.points for part in keys[assignment].parts.values())
        percent = 100 * (number(marks["total"]) or 0) / most if marks and most else 0
        total += weight * percent
        row[f"assignment {assignment} (%), weight {weight:g}"] = f"{percent:.1f}"
        notes += [f"{assignment}: {note}" for note in _notes(marks, has_left)]
    return row | {"term (%)": f"{total / sum(weights.values()):.1f}", "notes": "; ".join(notes)}


def _notes(marks: SheetRow | None, has_left: bool) -> list[str]:
    if marks is None and has_left:  # marking drops the empty row of one who has left
        return ["not handed in"]
    if marks is None:
        return ["not in the sheet, and counted as 0: mark again"]
    notes = {
        "not handed in": state_of(marks) == State.ABSENT,
        "written parts are not marked yet": state_of(marks) == State.TO_READ,
        "flagged": bool(marks.get("flags")),
    }
    return [note for note, applies in notes.items() if applies]


def _write(folder: Path, rows: list[SheetRow]) -> list[str]:
    """A sheet that the instructor has changed since we wrote it is kept beside the new one."""
    writer = csv.DictWriter(text := io.StringIO(), list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    path, ours = folder / "term.csv", folder / "marking" / "last_term.csv"
    said = [f"Wrote {path}."]
    if path.exists() and not (ours.exists() and ours.read_bytes() == path.read_bytes()):
        said.append(f'The one that you had changed is now "{keep_beside(path).name}".')
    for place in (path, ours):
        save(
            place, text.getvalue(), "utf-8-sig"
        )  # the byte order mark tells Excel that it is UTF-8
    return said


def _weights_in_words(weights: Weights, counted: Weights, marked: list[int]) -> str:
    whole = sum(counted.values())
    shares = ", ".join(f"assignment {x} is {weight / whole:.0%}" for x, weight in counted.items())
    said = [f"Of the total, {shares}. To change that, add --weights 1=30 2=70, or the like."]
    said += [f"Assignment {x} has no weight, and is left out." for x in marked if x not in counted]
    said += [
        f"Assignment {x} has not been marked, and is left out so far."
        for x, weight in weights.items()
        if weight and x not in marked
    ]
    return "\n".join(said)
