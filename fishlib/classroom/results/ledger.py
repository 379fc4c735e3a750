"""The marks and comments that people have given, whether at the desk or in marks.csv.

The journal holds them all. A cell that has been changed in marks.csv is entered there as soon as
it is seen, so the desk and the sheet are two views of the same entries.
"""

import hashlib
import math
import secrets
import time
from dataclasses import replace
from typing import Any, NamedTuple

from ...course.key import Key
from ...course.rubric import Part
from ...errors import InputError
from ..enrolling.class_folder import Classroom
from . import marks_sheet
from .journal import Entry, Journal
from .typed_marks import (
    ReadRow,
    Remark,
    Typed,
    comment_column,
    is_as_written,
    mark_from,
    shared_columns,
)


class Standing(NamedTuple):
    """One part of one student's work, as it is marked now."""

    points: float | None  # what counts; None for a written part that is not marked yet
    typed: float | None
    checked: float | None  # what the check gave; None for a written part
    comment: str
    remarks: list[Remark]
    flags: list[str]


class Ledger:
    """One assignment's entries. What a method enters is on the disk before it returns."""

    def __init__(self, room: Classroom, key: Key, marker: str = "") -> None:
        self.room, self.key, self.marker = room, key, marker
        self.journal = Journal(room.folder / "entries" / str(key.number))
        self.problems: list[str] = []
        self.slip: InputError | None = None  # why marks.csv cannot be read
        self.rows: dict[str, ReadRow] = {}
        self._files: object = None
        self.reload()

    def reload(self) -> None:
        """Take in other markers' entries, and whatever has been typed in marks.csv."""
        self.journal.read()
        if (files := marks_sheet.state_of_files(self.room, self.key)) != self._files:
            try:
                self.rows, self.slip = marks_sheet.read_rows(self.room, self.key), None
            except InputError as error:
                self.slip = error  # tried again next time, as Excel may only have been saving
                self.rows = self.rows or marks_sheet.read_rows(self.room, self.key, only_ours=True)
            else:
                self.journal.append([x for who in self.rows for x in self._sheet_edits(who)])
                self._files = files
        self.problems = [str(self.slip)] if self.slip else []
        self.problems += self.journal.problems + marks_sheet.other_sheets(self.room)

    # The marks as they stand

    def standing(self, who: str, part: str) -> Standing:
        """How one part is marked."""
        checked = None if self._part(part).written else self._row(who).found.checked.get(part, 0)
        given, columns = self._given(who, part), (part, comment_column(part))
        return Standing(
            points=checked if given is None else given,
            typed=self._typed_mark(who, part),
            checked=checked,
            comment=self.comment(who, part),
            remarks=self._remarks_of(who, part),
            flags=[x for column in columns for x in self._clashes(who, column)]
            + ["handed in again since this was marked"] * self._is_outdated(who, part),
        )

    def comment(self, who: str, part: str = "") -> str:
        """The comment on a part, or on the whole script."""
        return self.journal.value(who, comment_column(part)) or ""

    def total(self, who: str) -> float:
        """All the marks, and the adjustment."""
        points = [self.standing(who, part).points or 0 for part in self.key.parts]
        return round(sum(points) + (self.journal.value(who, "adjustment") or 0), 6)

    def typed(self, who: str) -> Typed:
        """All that people have given one student."""
        row, parts, columns = self._row(who).typed, self.key.parts, shared_columns(self.key)
        marks = {x: mark for x in parts if (mark := self.journal.value(who, x)) is not None}
        words = {name: text for name, text in row.words.items() if name not in columns}
        words |= {comment_column(x): text for x in ("", *parts) if (text := self.comment(who, x))}
        return replace(
            row,
            marks=marks,
            adjustment=self.journal.value(who, "adjustment"),
            words=words,
            unsure={x: row.unsure[x] for x in row.unsure if not self.journal.history(who, x)},
            remarks={x: remarks for x in parts if (remarks := self._remarks_of(who, x))},
            clashes={x: said for x in columns if (said := self._clashes(who, x))},
            given_to={x: works for x in columns if (works := self._works(who, x))},
            entries=self.journal.count[who],
        )

    def _row(self, who: str) -> ReadRow:
        if who not in self.room.students and who not in self.rows:
            raise InputError(f"There is no student {who!r} in {self.room.folder}.")
        return self.rows.get(who) or ReadRow()

    def _part(self, name: str) -> Part:
        if name not in self.key.parts:
            raise InputError(f"Assignment {self.key.number} has no part called {name!r}.")
        return self.key.parts[name]

    def _typed_mark(self, who: str, part: str) -> float | None:
        mark: float | None = self.journal.value(who, part)
        return mark

    def _given(self, who: str, column: str) -> Any:
        """What people have put in a cell, by typing or through reusable comments."""
        value = self.journal.value(who, column)
        if value is None and column in self.key.parts:
            checked = self._row(who).found.checked.get(column, 0)
            return mark_from(self._remarks_of(who, column), self.key.parts[column], checked)
        return value

    def _clashes(self, who: str, column: str) -> list[str]:
        current = self.journal.current(who, column)
        if len(current) < 2 and not any(entry.held for entry in current):
            return []
        counting, value = self.journal.counting(who, column), self._given(who, column)
        return [
            f"{column} was given twice: {_shown(value)} counts, and not {_shown(x.value)} from "
            + ("marks.csv" if x.row else x.by or "another desk")
            for x in current
            if x is not counting and x.value != value
        ]

    def _marking_entries(self, who: str, column: str) -> list[Entry]:
        """The entries from which a cell has its points."""
        if column != "adjustment" and column not in self.key.parts:
            return []
        columns = [column]
        if self.journal.value(who, column) is None:
            columns = [_has(x.id) for x in self._remarks_of(who, column) if x.points is not None]
        return [entry for x in columns if (entry := self.journal.counting(who, x))]

    def _works(self, who: str, column: str) -> set[str]:
        return {x.work for x in self._marking_entries(who, column) if x.work is not None}

    def _is_outdated(self, who: str, column: str) -> bool:
        source = self._row(who).found.source
        return source is not None and bool(self._works(who, column) - {source})

    # Entering

    def set_mark(self, who: str, part: str, points: float | None, work: str = "") -> None:
        """Type a mark, or clear it with None. `work` is the digest of the hand-in that was read."""
        most = self._part(part).points
        if points is not None and not (_is_number(points) and 0 <= points <= most):
            raise InputError(f"Give {part} a mark from 0 to {most:g}.")
        self._enter(who, part, _as_in_sheet(points), work)

    def set_comment(self, who: str, part: str, text: str) -> None:
        """Comment on a part or, if `part` is "", on the whole script."""
        self._enter(who, comment_column(part and self._part(part).name), _words(text) or None)

    def settle(self, who: str, part: str, work: str = "") -> None:
        """Keep a part's mark and comment as they stand, and so take away their flags."""
        self.journal.append(
            self._settling(who, part, work) + self._settling(who, comment_column(part), work)
        )

    def _settling(self, who: str, column: str, work: str = "") -> list[Entry]:
        columns = {entry.column for entry in self._marking_entries(who, column)}
        columns |= {column} if self.journal.current(who, column) else set()
        return [self._entry(who, x, self.journal.value(who, x), work) for x in sorted(columns)]

    def _entry(self, who: str, column: str, value: Any, work: str = "") -> Entry:
        replaces = [entry.id for entry in self.journal.current(who, column)]
        about = (work[:6] or self._row(who).found.source) if who else None
        name = secrets.token_hex(8)
        return Entry(name, who, column, value, replaces, time.time(), self.marker, about)

    def _enter(self, who: str, column: str, value: Any, work: str = "") -> None:
        if who:
            self._row(who)
        entry = self._entry(who, column, value, work)
        now = [(x.value, x.work, x.held) for x in self.journal.current(who, column)]
        if now != [(value, entry.work, False)] and (now or value is not None):
            self.journal.append([entry])

    # Reusable comments

    def remarks(self, part: str) -> list[Remark]:
        """Those that have been made for a part, oldest first."""
        found = map(self._remark, sorted(self.journal.columns("")))
        return [remark for remark in found if remark and remark.part == part]

    def add_remark(self, part: str, words: str, points: float | None) -> Remark:
        """Make a reusable comment. With None for its points, it is words alone."""
        name = f"{time.time_ns():x}{secrets.token_hex(2)}"  # sorts by age
        self._word_remark(name, part, words, points)
        return self._known_remark(name)

    def change_remark(self, remark: str, words: str, points: float | None) -> None:
        """Change it for everyone who has it."""
        self._word_remark(remark, self._known_remark(remark).part, words, points)

    def delete_remark(self, remark: str) -> None:
        """Take it from everyone who has it."""
        self._enter("", self._known_remark(remark).id, None)

    def give(self, who: str, remark: str, has: bool = True, work: str = "") -> None:
        """Give a student a reusable comment, or take it back."""
        self._row(who)
        self._enter(who, _has(self._known_remark(remark).id), has or None, work)

    def holders(self, remark: str) -> list[str]:
        """The students who have it."""
        return [who for who in self.room.students if self.journal.value(who, _has(remark))]

    def _word_remark(self, name: str, part: str, words: str, points: float | None) -> None:
        most = self._part(part).points
        if not _words(words):
            raise InputError("A reusable comment needs some words.")
        if points is not None and not (_is_number(points) and abs(points) <= most):
            raise InputError(f"Give the comment points from -{most:g} to {most:g}.")
        self._enter("", name, [part, _words(words), _as_in_sheet(points)])

    def _remark(self, name: str) -> Remark | None:
        value = self.journal.value("", name)
        return Remark(name, *value) if value else None

    def _known_remark(self, name: str) -> Remark:
        if remark := self._remark(name):
            return remark
        raise InputError("That reusable comment has been deleted. Make it again if you need it.")

    def _remarks_of(self, who: str, part: str) -> list[Remark]:
        columns = [x for x in self.journal.columns(who) if x.startswith(_has(""))]
        names = [x.removeprefix(_has("")) for x in columns if self.journal.value(who, x)]
        return [x for x in map(self._remark, sorted(names)) if x and x.part == part]

    # What has been typed in marks.csv

    def _sheet_edits(self, who: str) -> list[Entry]:
        row, edits = self.rows[who], []
        for column in shared_columns(self.key):
            if edit := self._sheet_edit(who, column):
                edits.append(edit)
            elif column in row.settled and self.journal.count[who] == row.entries:
                edits += self._settling(who, column)
        return edits

    def _sheet_edit(self, who: str, column: str) -> Entry | None:
        """The entry for a cell that is not as we wrote it, or as we last saw it in this very row."""
        row, history = self.rows[who], self.journal.history(who, column)
        value, current = row.typed.cell(column), self.journal.current(who, column)
        # The sheet knows of entries that we lack if entries/ was lost, or has not synced yet.
        is_ahead = row.entries > self.journal.count[who]
        written = None if is_ahead else row.written.get(column)
        seen = max((x for x in history if x.row == row.stamp), key=lambda x: x.at, default=None)
        if seen is None and is_as_written(value, written):
            return None
        if seen and column not in row.in_sheet:
            return None
        if seen and (
            value == seen.value or (is_as_written(value, written) and seen not in current)
        ):
            return None

        given = self._given(who, column)
        counting = self.journal.counting(who, column)
        is_from_sheet = counting is not None and bool(counting.row) and counting.value is not None
        desk_agrees = is_from_sheet or given == value or is_as_written(given, written)
        desk_agrees = desk_agrees or (seen is not None and seen is counting)
        replaces = sorted(x.id for x in current if desk_agrees or x.held)
        # Two programs that see the same edit make the same entry.
        edit = [who, column, value, row.stamp, replaces, seen and seen.id]
        name = hashlib.sha256(repr(edit).encode()).hexdigest()
        at = max([time.time(), *(x.at + 0.001 for x in history)])
        return Entry(
            name[:16], who, column, value, replaces, at, "", row.work, row.stamp, not desk_agrees
        )


def typed_marks(room: Classroom, key: Key) -> dict[str, Typed]:
    """By student, all that people have given. A slip in marks.csv is an error."""
    ledger = Ledger(room, key)
    if ledger.slip:
        raise ledger.slip
    return {who: ledger.typed(who) for who in room.students}


def _has(remark: str) -> str:
    """The column that says whether a student has a reusable comment."""
    return f"has {remark}"


def _is_number(points: object) -> bool:
    return isinstance(points, int | float) and math.isfinite(points)


def _as_in_sheet(points: float | None) -> float | None:
    return None if points is None else round(float(points), 3) + 0.0  # the sum turns -0 into 0


def _words(text: str) -> str:
    """Without what a sheet or a page cannot hold."""
    if len(text) > 5000:
        raise InputError("A comment may have up to 5000 characters. Shorten it.")
    lines = text.encode(errors="replace").decode().splitlines()
    return "\n".join("".join(x if x >= " " else " " for x in line) for line in lines).strip()


def _shown(value: Any) -> str:
    if value is None:
        return "a blank"
    return f'"{value[:300]}"' if isinstance(value, str) else f"{value:g}"
