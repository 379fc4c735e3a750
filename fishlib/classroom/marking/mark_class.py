"""Mark a class: find each submission, run it, judge its answers, and write the sheet and the pages."""

import hashlib
import json
import os
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass, field
from functools import cache, reduce
from pathlib import Path
from warnings import catch_warnings

from ..._checks.inputs import how_many
from ..._progress import progress, without_bars
from ..._version import __version__
from ...course.earlier import is_earlier
from ...course.key import RIGHT, Key, key_for
from ...course.report import cells_with_pictures
from ...errors import InputError
from ...files.read_stock import read_stock
from .. import submissions
from ..enrolling.class_folder import Classroom
from ..enrolling.own_version import try_questions
from ..enrolling.platform_record import PlatformRecord
from ..enrolling.roster import Student
from ..results import stored_results
from ..results.class_page import write_class_page
from ..results.earned import earned_before
from ..results.feedback_pages import write_pages
from ..results.ledger import typed_marks
from ..results.marks_sheet import warnings_on, write_marks
from ..results.result import MarkingResult
from ..results.script import Script
from ..results.typed_marks import Typed
from . import flags
from .judging import better_of, judge
from .running import runner
from .running.class_files import ClassFiles
from .running.own_files import OwnFiles, own_files


def mark(
    folder: Path, number: int | None = None, seconds: float = 120, megabytes: int = 2000
) -> str:
    """Results are kept as they come, so a second call runs only what is new or has changed."""
    room = Classroom(folder)
    key = key_for(_assignment(room, number), folder)
    handed_in = {x.id: submissions.digest_of(room, x, key.number) for x in room.students.values()}
    # A slip in the sheet is better found before the long wait.
    typed = typed_marks(room, key)
    scripts = [_found(room, x, key, typed.get(x.id, Typed())) for x in room.students.values()]
    for script in scripts:
        if script.stock is not None:
            try_questions(key, script.stock)
    changes = Marker(room, key, seconds, megabytes).mark_all([x for x in scripts if x.cells])

    flags.add_flags(room, key, scripts)
    typed = typed_marks(room, key)  # again, in case more was entered meanwhile
    warnings = warnings_on(room, key)
    for script in scripts:
        script.accept(typed.get(script.student.id, Typed()))
    scripts = _still_of_interest(room, scripts)
    write_marks(room, key, [script.row() for script in scripts])
    said = [
        f"Marked assignment {key.number} for {how_many(len(scripts), 'student')}, of whom "
        f"{sum(not x.absent for x in scripts)} had handed in: {folder / 'marks.csv'}"
    ]
    said += [*write_pages(room, key, scripts), write_class_page(room, key)]
    said += [*flags.summary(room, key, scripts), *warnings]
    # Last of all, since `export` takes this as the sign that the work is marked.
    PlatformRecord(folder).save_marked(key.number, handed_in)
    return "\n".join(said + changes)


def _still_of_interest(room: Classroom, scripts: list[Script]) -> list[Script]:
    """A student who has left stays only where they have work, marks or comments."""
    left = PlatformRecord(room.folder).left()
    return [
        x
        for x in scripts
        if x.student.id not in left
        or not x.absent
        or any((x.typed.marks, x.typed.remarks, x.typed.words, x.typed.adjustment is not None))
    ]


def _assignment(room: Classroom, number: int | None) -> int:
    if not room.students:
        raise InputError(f"{room.folder} is not a class folder. Give the one that hand-out wrote.")
    if number is None:
        return submissions.latest_handed_in(room)
    if number not in room.assignments:
        raise InputError(
            f"Assignment {number} was not handed out in {room.folder}. Hand it out first."
        )
    return number


def _found(room: Classroom, student: Student, key: Key, typed: Typed) -> Script:
    """The student's notebook and stock, or the reason why there is nothing to mark."""
    script = Script(student, key)
    try:
        script.path = submissions.submission(room, student, key.number)
        script.result.source = stored_results.source_of(script.path)
        script.result.earned = earned_before(room, key.number, student.id, script.path, typed)
        script.stock = read_stock(room.stock_folder(student, key))
        script.cells, missing = cells_with_pictures(script.path)
        if not script.cells:
            raise InputError(f"{script.path.name} is empty")
    except InputError as error:
        script.result.problems = [str(error)]
        script.absent = isinstance(error, submissions.NotHandedIn)
        if not script.absent:
            script.flags.append(str(error))
        if script.path:
            stored_results.store(room, key.number, student.id, script.result)
    else:
        script.flags += [f"the picture {name} was not handed in" for name in missing]
    return script


@cache
def _library_digest() -> bytes:
    """A digest of the code that marks, so that every notebook is run again after an update."""
    files = sorted(Path(__file__).parents[2].rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).digest()


@dataclass
class Marker:
    """Runs and judges submissions, under limits."""

    room: Classroom
    key: Key
    seconds: float
    megabytes: int
    stop: threading.Event = field(default_factory=threading.Event)
    _own: dict[str, tuple[OwnFiles, bytes]] = field(default_factory=dict)  # and their digest, by id
    _unguarded: set[str] = field(default_factory=set)  # the ids of those who started workers

    def mark_all(self, scripts: list[Script]) -> list[str]:
        """Mark what is new, and say which of the class's files changed meanwhile."""
        self._own = {x.student.id: self._own_files(x) for x in scripts}
        results = {x.student.id: self._kept(x) for x in scripts}
        to_run = [who for who, result in results.items() if result is None or not result.final]
        if not to_run:
            self._run_all(scripts, results)
            return []
        stored = [stored_results.place(self.room, self.key.number, who) for who in to_run]
        before = ClassFiles(self.room.folder, stored + [x.with_suffix(".first") for x in stored])
        try:
            # What numpy thinks of a student's numbers is not for the instructor's terminal.
            with catch_warnings(action="ignore"):
                self._run_all(scripts, results)
        finally:
            undone, said = before.settle()
        for script in scripts:
            if any(name.parts[1] == script.student.id for name in undone):
                script.flags.append("our copy of the stock changed during marking: mark again")
            if said and script.student.id in self._unguarded:
                script.flags.append(
                    "started processes of its own, and the class's files changed during marking: "
                    "compare them with those in marking/changed"
                )
        return said

    def _own_files(self, script: Script) -> tuple[OwnFiles, bytes]:
        assert script.path is not None
        folder = submissions.own_folder(self.room, script.student)
        code = "\n".join(cell.source for cell in script.code_cells)
        own = own_files(folder, script.path, self.key.number, code)
        return own, own.digest()

    def _run_all(self, scripts: list[Script], results: dict[str, MarkingResult | None]) -> None:
        """Mark on all cores. A notebook that runs out of time is then run again, alone."""
        new = [script for script in scripts if results[script.student.id] is None]
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        with ThreadPoolExecutor(cores) as pool:
            jobs = {pool.submit(self._mark_one, script): script.student.id for script in new}
            try:
                for job in progress(as_completed(jobs), "Marking", len(jobs), wait=0):
                    results[jobs[job]] = job.result()
            except BaseException:
                self.stop.set()
                pool.shutdown(cancel_futures=True)
                raise
        for script in scripts:
            result = results[script.student.id]
            assert result is not None
            script.take(result if result.final else self._mark_one(script, before=result))

    def _job(self, script: Script) -> dict[str, object]:
        return {
            "assignment": self.key.number,
            # The seed would give the secret away to the notebook that is being run.
            "seed": 0 if self.key.has_secret else self.room.seed,
            "cells": [cell.source for cell in script.code_cells],
            "earlier": bool(self.key.changed) and is_earlier(script.cells),
            "undrawn": script.undrawn(),
            "seconds": self.seconds,
            "megabytes": self.megabytes,
        }

    def _digest(self, script: Script) -> str:
        files = sorted(self.room.stock_folder(script.student, self.key).glob("*.*"))
        files += [*sorted(self.key.folder.glob("*.py")), self.key.rubric_file]
        contents = [json.dumps(self._job(script)).encode(), *map(Path.read_bytes, files)]
        contents.append(self._own[script.student.id][1])
        return hashlib.sha256(b"".join([_library_digest(), *contents])).hexdigest()

    def _kept(self, script: Script) -> MarkingResult | None:
        """The stored result, if nothing that it depends on has changed."""
        result = stored_results.stored(self.room, self.key.number, script.student.id)
        if result is None or result.digest != self._digest(script):
            return None
        ours = script.result.source, script.result.earned
        if (result.source, result.earned) != ours:  # only the words, or the sheet, have changed
            result.source, result.earned = ours
            stored_results.store(self.room, self.key.number, script.student.id, result)
        return result

    def _run(self, script: Script, job: dict[str, object]) -> MarkingResult:
        assert script.stock is not None
        folder = self.room.stock_folder(script.student, self.key)
        own, _ = self._own[script.student.id]
        transcript = runner.run(job, self.key, folder, own, self.room.folder, self.stop)
        if self.stop.is_set():
            return MarkingResult()
        if transcript.workers:
            self._unguarded.add(script.student.id)
        with without_bars():
            return judge(self.key, script.stock, self.room.seed, transcript, bool(job["earlier"]))

    def _mark_one(self, script: Script, before: MarkingResult | None = None) -> MarkingResult:
        job = self._job(script)
        runs = [self._run(script, job)]
        if job["earlier"] and any(mark.verdict != RIGHT for mark in runs[0].marks):
            # The student may have updated fishlib, and worked by today's numbers.
            runs.append(self._run(script, job | {"earlier": False}))
        if self.stop.is_set():
            return MarkingResult()
        result = reduce(better_of, runs)
        if before is not None and before.points > result.points:
            result = before
        result.version, result.earned = __version__, script.result.earned
        result.source, result.digest = script.result.source, self._digest(script)
        stored_results.store(self.room, self.key.number, script.student.id, result)
        return result
