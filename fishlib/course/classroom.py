"""The class folder: who is in the class, which stock each has, and what was handed out."""

import hashlib
import json
import os
import secrets
from pathlib import Path

import tomli_w

from ..errors import InputError
from ..files.catalogue import load, names
from ..files.folder import read_toml, write_stock
from ..files.stocks import read_stock
from ..progress import progress
from ..stock import Stock
from .key import key_for
from .roster import Student, check_id, plain_id, read_roster
from .stocks import prepared, simulated

FORMAT = 1


def save(path: Path, text: str, encoding: str = "utf-8") -> None:
    """Write a whole file or, if interrupted, leave the old one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_text(text, encoding=encoding, errors="replace", newline="")
    os.replace(partial, path)


class Classroom:
    def __init__(self, folder: Path) -> None:
        self.folder, self.record = folder, folder / "class.toml"
        self.seed, self.assignments = secrets.randbelow(2**31) + 2, []
        self.students: dict[str, Student] = {}
        if (folder / "handouts").exists() and not self.record.exists():
            raise InputError(
                f"{folder} has handouts but no class.toml. Restore it, or use a new folder."
            )
        if self.record.exists():
            stored = read_toml(self.record, FORMAT)
            try:
                self.seed, self.assignments = int(stored["seed"]), list(stored["assignments"])
                for entry in stored["students"]:
                    self.students[check_id(entry["id"], "class.toml")] = Student(**entry)
            except (KeyError, TypeError):
                raise InputError(
                    f"{self.record} has been damaged. Restore it from a copy."
                ) from None

    def save(self) -> None:
        students = [student._asdict() for student in self.students.values()]
        stored = {"format": FORMAT, "seed": self.seed, "assignments": self.assignments}
        save(self.record, tomli_w.dumps(stored | {"students": students}))

    def stock_folder(self, student: Student) -> Path:
        return self.folder / "stocks" / student.id


def _fingerprint(stock: Stock) -> bytes:
    return stock.catch.to_numpy().tobytes()


def _allot(
    room: Classroom, roster: list[Student], beside: Path, predicting: bool
) -> dict[str, Stock]:
    """Enrol those who are new. Gives their real stocks; a simulated one is made when it is written."""
    known = {plain_id(same): same for same in room.students}
    new = []
    for student in roster:
        if old := room.students.get(known.get(plain_id(student.id), "")):
            if student.stock not in ("", old.stock):
                raise InputError(
                    f"{student.id} already has the stock {old.stock}. Clear that cell of the roster."
                )
            room.students[old.id] = old._replace(name=student.name)
        else:
            new.append(student)
    taken = {
        _fingerprint(read_stock(room.stock_folder(student))): student.id
        for student in (room.students.values() if new else ())
        if student.stock != "simulated" and room.stock_folder(student).exists()
    }
    chosen: dict[str, tuple[str, Stock]] = {}
    for student in [student for student in new if student.stock not in ("", "simulated")]:
        try:
            name = "_".join(student.stock.lower().split())
            if name not in names() and not (beside / student.stock).exists():
                load(name)  # says which name was meant
            stock = prepared(
                load(name) if name in names() else read_stock(beside / student.stock), predicting
            )
        except InputError as error:
            raise InputError(f"The stock for {student.id}: {error}") from None
        if (owner := taken.setdefault(_fingerprint(stock), student.id)) != student.id:
            raise InputError(f"{owner} and {student.id} would both have {stock.name}. Change one.")
        chosen[student.id] = (student.stock, stock)
    reserved = {student.stock for student in room.students.values()}
    real = ((name, prepared(load(name))) for name in names() if name not in reserved)
    free = (pair for pair in real if _fingerprint(pair[1]) not in taken)
    for student in new:
        if not student.stock and (pair := next(free, None)):
            chosen[student.id] = pair
        room.students[student.id] = student._replace(
            stock=chosen[student.id][0] if student.id in chosen else "simulated"
        )
    return {who: stock for who, (_, stock) in chosen.items()}


def hand_out(number: int, roster: Path, folder: Path) -> str:
    """Write whatever each student does not have yet. Nothing that exists is touched."""
    key, room, listed = key_for(number), Classroom(folder), read_roster(roster)
    stocks = _allot(room, listed, roster.parent, number > 1)
    for student in room.students.values():
        if number > 1 and student.stock not in ("simulated", *names()) and student.id not in stocks:
            prepared(read_stock(room.stock_folder(student)), predicting=True)
    for who, stock in stocks.items():
        # Before the record, so that an interruption never leaves a student without their stock.
        write_stock(stock, room.stock_folder(room.students[who]), overwrite=True)
    room.assignments = sorted({*room.assignments, number})
    room.save()
    wanted, count = {plain_id(student.id) for student in listed}, 0
    for student in progress(
        [x for x in room.students.values() if plain_id(x.id) in wanted], "Handing out"
    ):
        ours, theirs = room.stock_folder(student), folder / "handouts" / student.id
        made = stocks.get(student.id)
        if student.stock == "simulated" and not ours.exists():
            seed = int.from_bytes(hashlib.sha256(student.id.encode()).digest()[:8])
            write_stock(made := simulated(seed), ours)
        if not (theirs / "stock").exists():
            made = made or read_stock(ours)
            write_stock(
                made.replace(published={}) if student.stock == "simulated" else made,
                theirs / "stock",
            )
        if not (theirs / key.notebook.name).exists():
            save(theirs / key.notebook.name, _addressed(key.notebook, student.name))
            count += 1
    (folder / "submissions").mkdir(exist_ok=True)
    return (
        f"Wrote {count} new notebooks for {len(listed)} students in {folder / 'handouts'}.\n"
        f"Put what each hands in under {folder / 'submissions'}, in a folder named by their id."
    )


def _addressed(blank: Path, name: str) -> str:
    notebook = json.loads(blank.read_text(encoding="utf-8"))
    for cell in notebook["cells"]:
        if "whose" in cell["metadata"].get("tags", []):
            # As a Python string, a name stays text whatever is in it.
            cell["source"] = [f"my_name = {name!r}\n", "stock = work.stock()\n", "stock"]
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
