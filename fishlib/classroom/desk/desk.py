"""What the desk's page may ask for and enter. All that goes to it or comes from it is plain data.

The page knows a student only by a handle, which tells nothing of their id or their place in the
roster. Handles and their order are the same at every start, and for every marker.
"""

import hmac
from collections.abc import Callable
from typing import Any

from ...course.key import Key
from ...course.notebook_file import read_cells
from ...course.report import cells_with_pictures
from ...course.rubric import Part
from ...errors import InputError
from .. import submissions
from ..enrolling.class_folder import Classroom
from ..marking.copying.ownership import MY_NAME
from ..results import stored_results
from ..results.ledger import Ledger, Remark, Standing
from ..results.script import Script
from ..results.typed_marks import number
from . import answers
from .names import ClassNames, Mask

Data = dict[str, Any]


class Newer(Exception):
    """The page would replace an entry that it has not seen. Its one argument is that entry."""


class Desk:
    """One assignment of one class."""

    def __init__(self, room: Classroom, key: Key, marker: str = "") -> None:
        self.key, self.marker = key, marker
        self._enrol(room)

    def _enrol(self, room: Classroom) -> None:
        self.room, self.enrolled = room, room.record.stat().st_mtime_ns
        self.ledger = Ledger(room, self.key, self.marker)
        self._known: dict[str, tuple[object, dict[str, Standing]]] = {}
        self.ids = dict(sorted((self._handle(who), who) for who in room.students))
        course = "\n".join(x.source for x in read_cells(self.key.folder / "master.ipynb"))
        self.names = ClassNames(room.students.values(), course)
        self.unnamed = Mask(self.names, [], [])  # for messages about the whole class

    def _handle(self, who: str) -> str:
        text = f"{self.key.number} {who}".encode()
        return hmac.new(str(self.room.seed).encode(), text, "sha256").hexdigest()[:12]

    def catch_up(self) -> None:
        """Take in latecomers, other markers' entries, and edits to marks.csv."""
        if self.room.record.stat().st_mtime_ns != self.enrolled:
            self._enrol(Classroom(self.room.folder))
        self.ledger.reload()

    def marked(self) -> dict[str, str]:
        """By handle, when each hand-in was last run. Those who have not been run are left out."""
        found = {}
        for handle, who in self.ids.items():
            try:
                stat = stored_results.place(self.room, self.key.number, who).stat()
            except FileNotFoundError:
                continue
            found[handle] = str(stat.st_mtime_ns)
        return found

    def assignment(self) -> Data:
        """What does not change while the desk is open."""
        parts = [
            {
                "name": part.name,
                "title": part.title,
                "points": part.points,
                "written": part.written,
                "asks": part.asks,
                "question": answers.inert(answers.question(self.key, part)),
                "model": answers.inert(answers.model_answer(self.key, part)),
            }
            for part in self.key.parts.values()
        ]
        return {"title": self.key.title, "id": self._handle(""), "parts": parts}

    def state(self, part: str) -> Data:
        """The class's marks for one part, and how far each part has got."""
        name, marked = self._part(part).name, self.marked()
        standings = {handle: self._standings(self.ids[handle]) for handle in marked}
        return {
            "part": name,
            "scripts": [
                {"handle": x, "run": marked[x], **_entry(standings[x][name])} for x in marked
            ],
            "others": len(self.ids) - len(marked),
            "progress": {x: _progress([s[x] for s in standings.values()]) for x in self.key.parts},
            "remarks": [self._remark(remark) for remark in self.ledger.remarks(name)],
            "problems": [self.unnamed(problem) for problem in self.ledger.problems],
        }

    def _standings(self, who: str) -> dict[str, Standing]:
        """By part. The page asks after every entry, so only those that may have changed are redone."""
        entries = self.ledger.journal.count
        version = (entries[who], entries[""], self.ledger.rows.get(who))  # "" has the remarks
        if who not in self._known or self._known[who][0] != version:
            self._known[who] = version, {x: self.ledger.standing(who, x) for x in self.key.parts}
        return self._known[who][1]

    def _remark(self, remark: Remark) -> Data:
        return {
            "id": remark.id,
            "words": remark.words,
            "points": _as_typed(remark.points),
            "holders": len(self.ledger.holders(remark.id)),
        }

    def answer(self, handle: str, part: str, named: bool = False, whole: bool = False) -> Data:
        """One student's answer to a part, or their whole notebook."""
        script, work = self._script(self._who(handle))
        mask: Callable[[str], str] = str if named else self._mask(script)
        html = answers.whole_notebook(script) if whole else answers.answer(script, self._part(part))
        # A flag may name anyone or any file, so until names are shown it only says that it is there.
        row = self.ledger.rows.get(script.student.id)
        flags = row.cells.get("flags", "") if row else ""
        if flags and not named:
            flags = "press I to show names and read why."
        return {
            "who": f"{script.student.name} ({script.student.id})" if named else "",
            "notices": script.flags + ([f"Flagged: {flags}"] if flags else []),
            "html": answers.inert(html, mask),
            "work": work,
        }

    def _script(self, who: str) -> tuple[Script, str]:
        """The hand-in as it is now, with its stored result; and the notebook's digest."""
        room, number, work = self.room, self.key.number, ""
        script = Script(room.students[who], self.key)
        try:
            script.path = submissions.submission(room, script.student, number)
            work = stored_results.source_of(script.path)
            script.cells, _ = cells_with_pictures(script.path)
        except InputError as error:
            script.result.problems = [str(error)]
            return script, work
        result = stored_results.stored(room, number, who)
        if result and stored_results.is_of(result, script.path, room, number, who):
            script.take(result)
        else:
            script.flags.append(
                "This notebook is newer than its checks. Run fishlib mark again: the desk can stay "
                "open meanwhile."
            )
        return script, work

    def _mask(self, script: Script) -> Mask:
        student = script.student
        signed = [name for cell in script.code_cells for _, name in MY_NAME.findall(cell.source)]
        names = [student.name, *(x[:80] for x in signed if x.casefold() != "your name")]
        folder = self.room.folder / "submissions" / student.id
        files = [path.name for path in folder.rglob("*.*") if path.is_file()]
        return Mask(self.names, names, files)

    def enter(self, asked: Data) -> None:
        """Save one box. `seen` has what the page may have found or left in it."""
        who, part = self._who(asked["script"]), self._part(asked["part"]).name
        box, value = asked["box"], asked["value"]
        work = {"work": str(asked["work"])} if asked.get("work") else {}
        if box == "remark":
            self.ledger.give(who, str(asked["remark"]), bool(value), **work)
        elif box == "settle":
            self.ledger.settle(who, part, **work)
        elif box == "mark":
            points, now = _points(value), self.ledger.standing(who, part).typed
            seen = [number(x) for x in asked["seen"] if number(x) is not None or not x.strip()]
            if now not in (points, *seen):
                raise Newer(_as_typed(now))
            self.ledger.set_mark(who, part, points, **work)
        elif box == "comment":
            words = self.ledger.standing(who, part).comment
            if words.split() not in (x.split() for x in (value, *asked["seen"])):
                raise Newer(words)
            self.ledger.set_comment(who, part, value)
        else:
            raise InputError(f"The desk has no box called {box!r}.")

    def keep_remark(self, asked: Data) -> str:
        """Add a reusable comment, or change or delete one for all who have it. Gives its id."""
        part = self._part(asked["part"]).name
        if not asked.get("id"):
            return self.ledger.add_remark(part, asked["words"], _points(asked["points"])).id
        remark = next((x for x in self.ledger.remarks(part) if x.id == asked["id"]), None)
        if remark is None:
            raise InputError("That comment has been deleted meanwhile.")
        if (now := [remark.words, _as_typed(remark.points)]) != asked["seen"]:
            raise Newer(now)
        if asked.get("delete"):
            self.ledger.delete_remark(remark.id)
        else:
            self.ledger.change_remark(remark.id, asked["words"], _points(asked["points"]))
        return remark.id

    def _who(self, handle: str) -> str:
        if handle not in self.ids:
            raise InputError("That student is not in the class. Load the page again.")
        return self.ids[handle]

    def _part(self, name: str) -> Part:
        if name not in self.key.parts:
            raise InputError(f"The rubric has no part called {name!r}. Load the page again.")
        return self.key.parts[name]


def _entry(standing: Standing) -> Data:
    return {
        "points": standing.points,
        "mark": _as_typed(standing.typed),
        "checked": standing.checked,
        "comment": standing.comment,
        "remarks": [remark.id for remark in standing.remarks],
        "flags": standing.flags,
    }


def _progress(standings: list[Standing]) -> Data:
    return {
        "left": sum(x.points is None for x in standings),
        "flagged": sum(bool(x.flags) for x in standings),
        "overruled": sum(x.checked is not None and x.points != x.checked for x in standings),
    }


def _points(text: str) -> float | None:
    if text.strip() and number(text) is None:
        raise InputError(f"{text!r} is not a number. Give points such as 3 or 2.5.")
    return number(text)


def _as_typed(points: float | None) -> str:
    return "" if points is None else f"{points:.15g}"
