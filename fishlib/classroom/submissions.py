"""Find the notebook that a student handed in."""

import hashlib
import itertools
import re
from contextlib import suppress
from pathlib import Path

from ..course.notebook_file import read_cells
from ..errors import InputError
from .enrolling.class_folder import Classroom
from .enrolling.platform_record import PlatformRecord
from .enrolling.roster import Student

# In a collected folder, this file lists the notebooks that only came along with the one to mark.
COMPANIONS = ".companions"


class NotHandedIn(InputError):
    """The student has handed in nothing for this assignment."""


def notebooks_of(room: Classroom, student: Student) -> list[Path]:
    """Those in the folder that is named by the student's id, or named so themselves."""
    place, who = room.folder / "submissions", student.id.casefold()
    found = []
    for entry in place.glob("*"):
        if entry.name.casefold() == who:
            found += [path for path in entry.rglob("*") if ".ipynb" in path.name.lower()]
        if entry.suffix == ".ipynb" and entry.stem.casefold() == who:
            found.append(entry)
    companions = {
        listing.parent / name
        for listing in (place / student.id).glob(f"*/{COMPANIONS}")
        for name in listing.read_text(encoding="utf-8").splitlines()
    }
    return sorted(x for x in found if _is_plain_file(x, place) and x not in companions)


def own_folder(room: Classroom, student: Student) -> Path:
    """The folder that holds this student's files and nobody else's. It need not exist."""
    place, who = room.folder / "submissions", student.id.casefold()
    return next((x for x in place.glob("*") if x.name.casefold() == who), place / student.id)


def _is_plain_file(path: Path, place: Path) -> bool:
    """Not a link, nor hidden as Jupyter's checkpoints are."""
    hidden = any(part.startswith(".") for part in path.relative_to(place).parts)
    return path.is_file() and not path.is_symlink() and not hidden


def collected_folder(room: Classroom, student: Student, number: int) -> Path:
    """Each assignment has its own, so that their pictures may share a name."""
    return room.folder / "submissions" / student.id / f"assignment_{number}"


def _filed_under(folder: Path) -> int | None:
    found = re.fullmatch(r"assignment_(\d)", folder.name)
    return int(found[1]) if found else None


def assignment_of(path: Path) -> int | None:
    """The assignment that a notebook says it is, by its code or else by its name or folder."""
    with suppress(InputError):
        for cell in read_cells(path):
            if found := re.search(r"Assignment\((\d),", cell.source):
                return int(found[1])
    if re.match(r"[1-9]_", path.name):
        return int(path.name[0])
    within = itertools.takewhile(lambda folder: folder.name != "submissions", path.parents)
    return next(filter(None, map(_filed_under, within)), None)


def submission(room: Classroom, student: Student, number: int) -> Path:
    """The student's one notebook for this assignment."""
    every = {path: assignment_of(path) for path in notebooks_of(room, student)}
    ours = [path for path in every if every[path] == number]
    ours = ours or [path for path in every if every[path] is None]
    ours = _not_run_by_another(ours) if len(ours) > 1 else ours
    if len(ours) == 1:
        return ours[0]
    if ours:
        raise InputError(f"several notebooks ({', '.join(x.name for x in ours)}): keep only one")
    if others := _other_files(room, student, number, set(every)):
        raise InputError(f"no notebook for this assignment among {', '.join(others)}")
    raise NotHandedIn("not handed in")


def _not_run_by_another(notebooks: list[Path]) -> list[Path]:
    """A notebook that another runs with %run is a helper, and not the one to mark."""
    helpers = set()
    for path in notebooks:
        with suppress(InputError):
            code = "\n".join(cell.source for cell in read_cells(path) if cell.kind == "code")
            runs = " ".join(re.findall(r"(?m)^\s*%run\b.*", code.casefold()))
            helpers |= {x for x in notebooks if x != path and x.name.casefold() in runs}
    return [path for path in notebooks if path not in helpers] or notebooks


def _other_files(room: Classroom, student: Student, number: int, notebooks: set[Path]) -> list[str]:
    """The names of what the student has handed in besides notebooks."""
    folder = collected_folder(room, student, number)
    paths = sorted(folder.glob("[!.]*")) + sorted(folder.parent.glob("[!.]*"))
    return [path.name for path in paths if not _filed_under(path) and path not in notebooks]


def digest_of(room: Classroom, student: Student, number: int) -> str:
    """Changes with the notebook or any file beside it. Empty if nothing has been handed in."""
    place = room.folder / "submissions"
    paths = set(collected_folder(room, student, number).rglob("*"))
    try:
        notebook = submission(room, student, number)
    except NotHandedIn:
        return ""
    except InputError as error:
        digest = hashlib.sha256(str(error).encode())
    else:
        digest = hashlib.sha256()
        paths.add(notebook)
        if notebook.parent != place:  # put there by hand, perhaps among other assignments' work
            paths |= {x for x in notebook.parent.glob("*") if x.suffix != ".ipynb"}
    for path in sorted(paths, key=Path.as_posix):
        if _is_plain_file(path, place):
            digest.update(path.relative_to(place).as_posix().encode(errors="replace"))
            digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


def flags(room: Classroom, student: Student, number: int) -> list[str]:
    """What a person should look at, from when this hand-in was collected."""
    return PlatformRecord(room.folder).flags(student.id, number)


def latest_handed_in(room: Classroom) -> int:
    """The last assignment that anyone has handed in, or else the last handed out."""
    paths = [path for student in room.students.values() for path in notebooks_of(room, student)]
    seen = {assignment_of(path) for path in paths}
    return max([number for number in room.assignments if number in seen] or room.assignments)


def strays(room: Classroom) -> list[str]:
    """What lies among the submissions and is named by nobody's id."""
    enrolled = {who.casefold() for who in room.students}
    names = [entry.name for entry in (room.folder / "submissions").glob("[!.]*")]
    return [name for name in names if name.casefold().removesuffix(".ipynb") not in enrolled]
