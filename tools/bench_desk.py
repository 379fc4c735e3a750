"""The benchmark's rows for the desk, on a made-up class in a temporary folder."""

import json
import shutil
import tempfile
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path

from fishlib.classroom.desk.desk import Desk
from fishlib.classroom.desk.serving import open_desk
from fishlib.classroom.enrolling.class_folder import Classroom
from fishlib.classroom.enrolling.roster import Student
from fishlib.classroom.handing_out import hand_out
from fishlib.classroom.marking.mark_class import mark
from fishlib.classroom.results import stored_results
from fishlib.course.key import key_for

from .bench_practice import empty_figure
from .timing import Row, ratio


def marked_class(folder: Path, notebooks: dict[Student, str]) -> None:
    """Only the first notebook is run. Its result stands for all that have the same code."""
    first, *others = notebooks
    roster = folder.parent / "roster.csv"
    roster.write_text(f"id,name\n{first.id},{first.name}\n", "utf-8")
    hand_out(1, roster, folder, "north_sea_saithe")
    _hand_in(folder, first, notebooks[first])
    mark(folder)
    room = Classroom(folder)
    for student in others:
        room.students[student.id] = student._replace(stock="north_sea_saithe")
        _hand_in(folder, student, notebooks[student])
        shutil.copytree(room.stock_folder(first), room.stock_folder(student))
        shutil.copy(*(stored_results.place(room, 1, x.id) for x in (first, student)))
    room.save()
    mark(folder)


def _hand_in(folder: Path, student: Student, notebook: str) -> None:
    (place := folder / "submissions" / student.id).mkdir(parents=True, exist_ok=True)
    (place / key_for(1).notebook.name).write_text(notebook, "utf-8")


def desk() -> Iterator[Row]:
    master = (key_for(1).folder / "master.ipynb").read_text("utf-8")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name, "class")
        marked_class(folder, {Student(f"s{k:03}", "A Student"): master for k in range(300)})
        yield from desk_rows(folder)


def desk_rows(folder: Path) -> Iterator[Row]:
    def start() -> Desk:
        opened = open_desk(folder)
        opened.assignment()
        opened.answer(opened.state("report")["scripts"][0]["handle"], "report")
        return opened

    opened = start()
    handles = cycle(opened.ids)

    def read() -> None:
        opened.catch_up()
        json.dumps(opened.answer(next(handles), "report"))

    def enter() -> None:
        opened.catch_up()
        opened.enter(
            {"script": next(handles), "part": "report", "box": "mark", "value": "12", "seen": [""]}
        )
        json.dumps(opened.state("report"))

    for work, target, job in [
        ("Opening the desk for 300, to the first answer", "20", start),
        ("The next report of those 300, with its figures", "2", read),
        ("Saving a mark, and counting what is left", "2", enter),
    ]:
        yield f"{work} / empty figure", target, ratio(job, empty_figure, 5)
