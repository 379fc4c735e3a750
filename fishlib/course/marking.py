"""Mark a class: find each submission, run it, judge its answers, and keep the result."""

import hashlib
import json
import os
import re
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..files.stocks import read_stock
from ..progress import progress
from . import results, runner
from .classroom import Classroom, save
from .key import Key, Paper, Wrong, key_for
from .marks import typed_marks, write_marks
from .report import read_cells, report_page, written_answers
from .roster import Student


def _notebooks(room: Classroom, student: Student) -> list[Path]:
    place = room.folder / "submissions"
    who, found = student.id.casefold(), []
    for entry in place.glob("*"):
        if entry.name.casefold() == who:
            found += [path for path in entry.rglob("*") if ".ipynb" in path.name.lower()]
        if entry.suffix == ".ipynb" and entry.stem.casefold() == who:
            found.append(entry)
    visible = [x for x in found if not any(part[0] == "." for part in x.relative_to(place).parts)]
    return sorted(path for path in visible if path.is_file() and not path.is_symlink())


def _number(path: Path) -> int | None:
    """The assignment that a notebook says it is, by its code or else by its name."""
    with suppress(InputError):
        for cell in read_cells(path):
            if found := re.search(r"Assignment\((\d),", cell.source):
                return int(found[1])
    return int(path.name[0]) if re.match(r"[1-9]_", path.name) else None


def _submission(room: Classroom, student: Student, key: Key) -> Path:
    every = {path: _number(path) for path in _notebooks(room, student)}
    ours = [path for path, number in every.items() if number == key.number]
    ours = ours or [path for path, number in every.items() if number is None]
    if len(ours) > 1:
        raise InputError(f"several notebooks ({', '.join(x.name for x in ours)}): keep only one")
    if not ours:
        others = [x.name for x in (room.folder / "submissions" / student.id).glob("[!.]*")]
        raise InputError(
            f"no notebook for this assignment among {', '.join(others)}"
            if others
            else "not handed in"
        )
    return ours[0]


def _mark_one(
    room: Classroom, student: Student, key: Key, limits: dict[str, Any], stop: threading.Event
) -> dict[str, Any]:
    try:
        path = _submission(room, student, key)
        cells, folder = read_cells(path), room.stock_folder(student)
        stock = read_stock(folder)
    except InputError as error:
        return {"problems": [str(error)]}
    code = [cell.source for cell in cells if cell.kind == "code"]
    job = {"assignment": key.number, "seed": room.seed, "cells": code} | limits
    files = [*sorted(folder.iterdir()), key.script, key.folder / "rubric.toml"]
    digest = hashlib.sha256(
        b"".join([json.dumps(job).encode(), *map(Path.read_bytes, files)])
    ).hexdigest()
    kept, result = room.folder / "marking" / str(key.number) / f"{student.id}.json", {}
    with suppress(OSError, ValueError):
        result = json.loads(kept.read_text(encoding="utf-8"))
    if result.get("digest") != digest:
        answers, problems = runner.run(job, folder, stop)
        if stop.is_set():
            return {}
        paper = Paper(stock, answers, room.seed)
        result = {
            "digest": digest,
            "problems": problems,
            "marks": key.marks(paper) if answers else [],
        }
        if "league" in key.code:
            with suppress(Wrong, LookupError, TypeError, ValueError):
                result["league"] = key.code["league"](paper)
        save(kept, json.dumps(result))
    report = room.folder / "reports" / str(key.number) / f"{student.id}.html"
    save(report, report_page(cells, key, f"{student.name} ({student.id})"))
    notes = [f"handed in as {path.name}"] * (path.name != key.notebook.name)
    return result | {"written": written_answers(cells, key), "stock": stock, "notes": notes}


def mark(
    folder: Path, number: int | None = None, seconds: float = 120, megabytes: int = 2000
) -> str:
    """Results are kept as they come, so a second call runs only what is new or has changed."""
    room = Classroom(folder)
    if not room.students:
        raise InputError(f"{folder} is not a class folder. Give the one that hand-out wrote.")
    if number is None:
        seen = {
            _number(path)
            for student in room.students.values()
            for path in _notebooks(room, student)
        }
        number = max([k for k in room.assignments if k in seen] or room.assignments)
    if number not in room.assignments:
        raise InputError(f"Assignment {number} was not handed out in {folder}. Hand it out first.")
    key, stop = key_for(number), threading.Event()
    typed_marks(room, key)  # a slip in the sheet is better found before the long wait
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    limits = {"seconds": seconds, "megabytes": megabytes}
    with ThreadPoolExecutor(cores) as pool:
        jobs = {
            who: pool.submit(_mark_one, room, x, key, limits, stop)
            for who, x in room.students.items()
        }
        try:
            for job in progress(as_completed(jobs.values()), "Marking", len(jobs)):
                job.result()
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
    done, typed = {who: job.result() for who, job in jobs.items()}, typed_marks(room, key)
    rows = [results.row(x, key, done[who], typed.get(who, {})) for who, x in room.students.items()]
    write_marks(room, key, rows)
    said = [f"Marked assignment {number} for {len(rows)} students: {folder / 'marks.csv'}"]
    said += results.write_pages(room, key, done, rows)
    enrolled = {who.casefold() for who in room.students}
    if stray := [
        x.name
        for x in (folder / "submissions").glob("[!.]*")
        if x.name.casefold().removesuffix(".ipynb") not in enrolled
    ]:
        said.append(f"Not marked, because these are not folders named by an id: {', '.join(stray)}")
    return "\n".join(said)
