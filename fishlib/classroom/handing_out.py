"""Give each student a notebook, and a stock that nobody else has."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from .._checks.inputs import how_many
from .._progress import progress
from ..course.assignment_stock import prepared
from ..course.key import Key, key_for
from ..course.secret.dealing import class_stock, practice_stock
from ..course.secret.truth import hidden
from ..errors import InputError
from ..files.catalogue import load, names
from ..files.folder import write_stock
from ..files.read_stock import read_stock
from ..files.writing import save
from ..stock import Stock
from .enrolling.class_folder import Classroom
from .enrolling.enrolment import keep_roster, listed_students
from .enrolling.own_version import (
    agrees,
    is_untouched,
    keep_rubric,
    notebook_for,
    try_questions,
    write_students_rubric,
)
from .enrolling.roster import Student, plain_id
from .enrolling.simulated_stock import simulated
from .platforms.returning import zip_handouts

SIMULATED = "simulated"


def hand_out(number: int, roster: Path, folder: Path, stock: str | None = None) -> str:
    """Write whatever each student does not have yet. Nothing that they have worked in is touched.

    stock: one for the whole class, latecomers included: a name of ours, or a path. An assignment
        with a secret still gives each student a simulated stock of their own.
    """
    key, room = key_for(number, folder), Classroom(folder)
    listed, is_new = listed_students(room, roster), not room.students
    predicting = number > 1 and not key.has_secret
    shared = _shared_stock(room, stock, predicting)
    if shared is not None:
        listed = [student._replace(stock=student.stock or room.shared) for student in listed]
    stocks = _enrol(room, _newcomers(room, listed), roster.parent, predicting, shared)
    try_questions(key, _sample_stock(key, stocks))
    if predicting:
        _check_own_stocks(room, just_checked=set(stocks))
    if shared is not None and not room.shared_folder.exists():
        write_stock(shared, room.shared_folder)
    keep_rubric(number, folder)
    for who, theirs in stocks.items():
        # Before the record, so that an interruption never leaves a student without their stock.
        write_stock(theirs, room.stock_folder(room.students[who]), overwrite=True)
    room.assignments = sorted({*room.assignments, number})
    room.save()
    doubts = keep_roster(room, roster, number)

    outcomes = _give_all(room, listed, stocks, key)
    (folder / "submissions").mkdir(exist_ok=True)
    said = [_account(room, key, outcomes), zip_handouts(room, number), *doubts]
    if is_new:
        said.append(
            f"This started a new class, in {folder.resolve()}. If you meant a class that you have "
            "already, hand out again with its folder, so that each student keeps their stock."
        )
    return "\n".join(said)


def _give_all(
    room: Classroom, listed: list[Student], stocks: dict[str, Stock], key: Key
) -> Counter[str]:
    """Write each listed student's stock and notebook. Counts what `_give_notebook` says."""
    wanted = {plain_id(student.id) for student in listed}
    students = [student for student in room.students.values() if plain_id(student.id) in wanted]
    outcomes: Counter[str] = Counter()
    for student in progress(students, "Handing out"):
        if key.has_secret:
            _give_secret_stock(room, student, key)
        else:
            _give_stock(room, student, stocks.get(student.id))
        outcomes[_give_notebook(room, student, key)] += 1
    return outcomes


def _account(room: Classroom, key: Key, outcomes: Counter[str]) -> str:
    """What the instructor is told."""
    folder = room.folder
    said = (
        f"Wrote {how_many(outcomes['written'], 'new notebook')} for "
        f"{how_many(outcomes.total(), 'student')} in {folder / 'handouts'}.\n"
        f"Give their work to `fishlib collect`, or put it under {folder / 'submissions'}, in a folder "
        "named by each student's id."
    )
    if outcomes["outdated"]:
        said += (
            f"\nYour latest rubric was not put in {how_many(outcomes['outdated'], 'notebook')} "
            "that may hold work. Tell those students what has changed."
        )
    if key.has_secret and room.shared:
        said += (
            f"\nIn assignment {key.number} each student has a simulated stock of their own. The class's "
            f"stock, {room.shared}, is for the other assignments."
        )
    return said


def _sample_stock(key: Key, stocks: dict[str, Stock]) -> Stock:
    """A stock like the students', on which to try the instructor's own questions."""
    if key.has_secret:
        return practice_stock(1)
    return next(iter(stocks.values()), None) or prepared(load(names()[0]))


def _shared_stock(room: Classroom, asked: str | None, predicting: bool) -> Stock | None:
    """The stock that the whole class has, if it has one."""
    has_stocks = room.shared or room.students
    if asked and has_stocks and asked != room.shared:
        raise InputError(f"The class in {room.folder} has its stocks already. Use a new folder.")
    room.shared = room.shared or asked or ""
    if not room.shared:
        return None
    if room.shared_folder.exists():
        return prepared(read_stock(room.shared_folder), predicting)
    if room.shared == SIMULATED:
        raise InputError("The stock for a whole class must be a name from fl.stocks(), or a path.")
    return _asked_for(Student("the class", "", room.shared), Path(), predicting)


def _newcomers(room: Classroom, roster: list[Student]) -> list[Student]:
    """Those not yet enrolled. The others take the roster's spelling of their name."""
    enrolled = {plain_id(student.id): student for student in room.students.values()}
    new = []
    for student in roster:
        old = enrolled.get(plain_id(student.id))
        if old is None:
            new.append(student)
        elif student.stock in ("", old.stock, room.shared):
            room.students[old.id] = old._replace(name=student.name)
        else:
            raise InputError(
                f"{student.id} already has the stock {old.stock}. Clear that cell of the roster."
            )
    return new


def _enrol(
    room: Classroom, new: list[Student], beside: Path, predicting: bool, shared: Stock | None
) -> dict[str, Stock]:
    """Gives the newcomers' real stocks, by id. A simulated one is made when it is written."""
    if not new:
        return {}
    owners = _owners(room)
    stocks = {}
    for student in new:
        if shared is not None and student.stock == room.shared:
            stocks[student.id] = shared
        elif student.stock not in ("", SIMULATED):
            stocks[student.id] = _asked_for(student, beside, predicting)
            _claim(stocks[student.id], student, owners)
    free = _free_stocks({student.stock for student in room.students.values()}, owners)
    for student in new:
        name = student.stock
        if not name:
            name, stock = next(free, (SIMULATED, None))
            if stock is not None:
                stocks[student.id] = stock
        room.students[student.id] = student._replace(stock=name)
    return stocks


def _fingerprint(stock: Stock) -> bytes:
    """Two stocks with the same catches are one, whatever they are called."""
    return stock.catch.to_numpy().tobytes()


def _owners(room: Classroom) -> dict[bytes, str]:
    """Who has each real stock that is already handed out."""
    return {
        _fingerprint(read_stock(room.stock_folder(student))): student.id
        for student in room.students.values()
        if student.stock != SIMULATED and room.stock_folder(student).exists()
    }


def _asked_for(student: Student, beside: Path, predicting: bool) -> Stock:
    """The stock that the roster names: one of ours, or a path from the roster's folder."""
    name = "_".join(student.stock.lower().split())
    try:
        if name not in names() and (beside / student.stock).exists():
            return prepared(read_stock(beside / student.stock), predicting)
        return prepared(load(name), predicting)
    except InputError as error:
        raise InputError(f"The stock for {student.id}: {error}") from None


def _claim(stock: Stock, student: Student, owners: dict[bytes, str]) -> None:
    owner = owners.setdefault(_fingerprint(stock), student.id)
    if owner != student.id:
        raise InputError(f"{owner} and {student.id} would both have {stock.name}. Change one.")


def _free_stocks(reserved: set[str], owners: dict[bytes, str]) -> Iterator[tuple[str, Stock]]:
    """Our real stocks that nobody has, with their names."""
    for name in names():
        if name not in reserved:
            stock = prepared(load(name))
            if _fingerprint(stock) not in owners:
                yield name, stock


def _check_own_stocks(room: Classroom, just_checked: set[str]) -> None:
    """An instructor's own stock may have served for an assessment, yet lack what a forecast needs."""
    for student in room.students.values():
        if student.stock not in (SIMULATED, *names()) and student.id not in just_checked:
            prepared(read_stock(room.stock_folder(student)), predicting=True)


def _give_stock(room: Classroom, student: Student, stock: Stock | None) -> None:
    """`stock` spares reading it again, if it is at hand."""
    ours, theirs = room.stock_folder(student), room.folder / "handouts" / student.id / "stock"
    if student.stock == SIMULATED and not ours.exists():
        stock = simulated(int.from_bytes(hashlib.sha256(student.id.encode()).digest()[:8]))
        write_stock(stock, ours)
    if not theirs.exists():
        stock = stock or read_stock(ours)
        if student.stock == SIMULATED:
            stock = stock.replace(published={})  # the truth is for the feedback page
        write_stock(stock, theirs)


def _give_secret_stock(room: Classroom, student: Student, key: Key) -> None:
    """Our copy holds the truth, and theirs does not."""
    ours = room.stock_folder(student, key)
    theirs = room.folder / "handouts" / student.id / key.stock_folder
    stock = None
    if not ours.exists():
        write_stock(stock := class_stock(room.seed, student.id), ours)
    if not theirs.exists():
        write_stock(hidden(stock or read_stock(ours)), theirs)


def _give_notebook(room: Classroom, student: Student, key: Key) -> str:
    """Says whether the notebook was "written", is "there" already, or is there but "outdated"."""
    path = room.folder / "handouts" / student.id / key.notebook.name
    write_students_rubric(key, path.parent)
    if path.exists() and agrees(path, key):
        return "there"
    if path.exists() and not is_untouched(path):
        return "outdated"
    save(path, json.dumps(notebook_for(key, student.name), indent=1, ensure_ascii=False) + "\n")
    return "written"
