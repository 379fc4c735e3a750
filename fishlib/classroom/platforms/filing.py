"""Put one student's hand-in in their folder, and keep whatever it replaces."""

import hashlib
import posixpath
import re
import shutil
from itertools import count
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from ...course.notebook_file import read_cells
from ...errors import InputError
from ..enrolling.class_folder import Classroom
from ..enrolling.platform_record import PlatformRecord, Receipt
from ..enrolling.roster import Student
from ..submissions import assignment_of, collected_folder, notebooks_of
from .senders import Sender
from .unpacking import File, safe_name

COPY = re.compile(r"(?:-| ?\()(\d{1,2})\)?(?=\.\w+$)")  # Canvas adds -1 to a name, and Drive (1)
PICTURE = re.compile(r"""!\[[^\]\n]{0,300}\]\(<?([^)>"\n]+)|<img\b[^>]{0,300}?src=["']([^"']+)""")


class Piece(NamedTuple):
    """One file of a hand-in."""

    parts: tuple[str, ...]  # its place within what the student sent
    file: File
    sender: Sender
    digest: str
    is_notebook: bool = False
    number: int | None = None  # of the assignment that it says it is
    worked: bool = False  # readable, and no longer as it was handed out


def examined(
    room: Classroom, who: str, file: File, sender: Sender, parts: tuple[str, ...]
) -> Piece:
    """Find out whether a file is a notebook, and for which assignment."""
    name = parts[-1].lower()
    piece = Piece(parts, file, sender, hashlib.sha256(file.path.read_bytes()).hexdigest())
    sources = _sources(file.path) if ".ipynb" in name else []
    if not sources and not name.endswith(".ipynb"):
        return piece
    said = re.search(r"Assignment\((\d),", "\n".join(sources)) or re.match(r"([1-9])_", name)
    number = int(said[1]) if said else None
    handouts = (room.folder / "handouts" / who).glob(f"{number}_*.ipynb")
    worked = bool(sources) and all(sources != _sources(path) for path in handouts)
    return piece._replace(is_notebook=True, number=number, worked=worked)


def _sources(path: Path) -> list[str]:
    try:
        return [cell.source for cell in read_cells(path)]
    except InputError:
        return []


def file_hand_in(
    room: Classroom, student: Student, number: int, pieces: list[Piece]
) -> tuple[bool, list[str]]:
    """Whether anything was new, and what the instructor should be told."""
    strays = {x.number for x in pieces if x.worked and x.number in room.assignments} - {number}
    flags, remarks = [], []
    for other in sorted(filter(None, strays)):
        theirs = [x for x in pieces if x.number == other]
        if not (present := _present(room, student, other)):
            came = f"it came in the download of assignment {number}"
            rest = [x for x in pieces if not x.is_notebook]
            _file(room, student, other, theirs + rest, [came], addressed=False)
            remarks.append(f"a notebook for assignment {other} was filed as that; {came}")
        elif _sources(max(theirs, key=_rank).file.path) not in map(_sources, present):
            remarks.append(
                f"a different notebook for assignment {other} came too. It is kept in .others, "
                "and does not replace the one that they handed in"
            )
    if strays and not _candidates(pieces, number):
        flags.append(f"handed in a notebook for assignment {max(filter(None, strays))} instead")
    changed, said = _file(room, student, number, pieces, flags)
    return changed, remarks + said


def _present(room: Classroom, student: Student, number: int) -> list[Path]:
    return [path for path in notebooks_of(room, student) if assignment_of(path) == number]


def _candidates(pieces: list[Piece], number: int) -> list[Piece]:
    notebooks = [piece for piece in pieces if piece.is_notebook]
    return [x for x in notebooks if x.number == number] or [x for x in notebooks if not x.number]


def _rank(piece: Piece) -> tuple[bool, str, int, int, tuple[str, ...]]:
    """Work beats a blank or damaged notebook, and then the later beats the earlier."""
    copy = COPY.search(piece.parts[-1])
    return (
        piece.worked,
        piece.sender.attempt,
        int(copy[1]) if copy else 0,
        -len(piece.parts),
        piece.parts,
    )


def _file(
    room: Classroom,
    student: Student,
    number: int,
    pieces: list[Piece],
    flags: list[str],
    addressed: bool = True,
) -> tuple[bool, list[str]]:
    """File these pieces as one assignment. Gives whether they were new, and remarks on them.

    addressed: they came in this assignment's own download, so feedback can go back the same way.
    """
    record, folder = PlatformRecord(room.folder), collected_folder(room, student, number)
    receipt, digest = record.receipt(student.id, number), _digest_of(pieces)
    if digest in receipt.digests and folder.exists():
        if digest == receipt.digests[-1]:
            return False, []
        return False, ["this was collected before, and another hand-in stays in use"]

    present, candidates = _present(room, student, number), _candidates(pieces, number)
    taken = max(candidates, key=_rank, default=None)
    if present and (why := _why_not_to_use(taken, receipt)):
        _write(_free_folder(folder), _layout(pieces, taken))
        folder.mkdir(exist_ok=True)
        flags = [f"{why} came later; it is kept in .earlier, and the notebook stays in use"]
        receipt.digests.insert(0, digest)
        receipt.flags += flags
    else:
        sender = (taken or pieces[0]).sender
        flags = _with_flags_on_notebook([*flags, *sender.flags], taken, candidates, present)
        _replace(folder, present, _layout(pieces, taken))
        receipt.put_in_use(digest, flags)
        if addressed:
            receipt.attempt, receipt.address = sender.attempt, sender.address
    record.save_receipt(student.id, number, receipt)
    return True, flags


def _digest_of(pieces: list[Piece]) -> str:
    """The same whenever the same hand-in is downloaded."""
    contents = sorted(piece.sender.attempt + piece.digest for piece in pieces)
    return hashlib.sha256("".join(contents).encode()).hexdigest()


def _why_not_to_use(taken: Piece | None, receipt: Receipt) -> str:
    """What a new hand-in is, if it must not replace the notebook that is already filed."""
    if taken is None:
        return "a hand-in with no notebook"
    if taken.sender.attempt and taken.sender.attempt < receipt.attempt:
        return "an earlier attempt"
    return ""


def _with_flags_on_notebook(
    flags: list[str], taken: Piece | None, candidates: list[Piece], present: list[Path]
) -> list[str]:
    """Add a flag if there was no notebook, a choice of several, or an earlier one to replace."""
    if taken is None:
        return flags or ["no notebook among the files handed in"]
    if (several := len({piece.digest for piece in candidates})) > 1:
        flags = [*flags, f"{several} attempts or notebooks; took {taken.file.shown}"]
    if present and _sources(taken.file.path) not in map(_sources, present):
        flags = [*flags, "handed in again; the earlier notebook is kept in .earlier"]
    return flags


def _layout(pieces: list[Piece], taken: Piece | None) -> dict[str, Piece]:
    """Where each file goes. The notebook is on top, with its pictures where it looks for them."""
    places: dict[str, Piece] = {}
    if taken:
        name = re.sub(r"(?i)\.ipynb.*", ".ipynb", taken.parts[-1])
        places[safe_name(COPY.sub("", name) if taken.sender.attempt else name)] = taken
        places |= _pictures(pieces, taken)
    for piece in sorted(pieces, key=_rank, reverse=True):
        if piece not in places.values():
            # Marking would take a second notebook for a rival, unless it is hidden.
            hidden = ".others/" if ".ipynb" in piece.parts[-1].lower() else ""
            name = safe_name(piece.parts[-1])
            used = {place.casefold().split("/")[0 if not hidden else -1] for place in places}
            names = (f"{k}-{name}" if k > 1 else name for k in count(1))
            places[hidden + next(x for x in names if x.casefold() not in used)] = piece
    return places


def _pictures(pieces: list[Piece], notebook: Piece) -> dict[str, Piece]:
    """A platform flattens folders and renames files, which would break the notebook's links."""
    places: dict[str, Piece] = {}
    for found in PICTURE.finditer("\n".join(_sources(notebook.file.path))):
        link = posixpath.normpath(unquote((found[1] or found[2])[:300].strip()).replace("\\", "/"))
        steps = tuple(link.split("/"))
        if any(step != safe_name(step) for step in steps) or ".ipynb" in link.lower():
            continue
        wanted = steps[-1].casefold().replace(" ", "_")
        fits = [
            (x.parts == notebook.parts[:-1] + steps, x.sender.attempt, name == wanted, k)
            for k, x in enumerate(pieces)
            if wanted in (name := x.parts[-1].casefold().replace(" ", "_"), COPY.sub("", name))
        ]
        clash = any(f"{x}/".startswith(f"{link}/") or link.startswith(f"{x}/") for x in places)
        if fits and not clash:
            places[link] = pieces[max(fits)[-1]]
    return places


def _free_folder(folder: Path) -> Path:
    """A new place for a hand-in that is not in use."""
    places = (folder.parent / ".earlier" / f"{folder.name}_{k}" for k in count(1))
    return next(place for place in places if not place.exists())


def _write(folder: Path, places: dict[str, Piece]) -> None:
    for place, piece in places.items():
        (folder / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(piece.file.path, folder / place)


def _replace(folder: Path, present: list[Path], places: dict[str, Piece]) -> None:
    """The new files are whole before the old ones move."""
    partial, earlier = folder.with_name(".partial"), _free_folder(folder)
    shutil.rmtree(partial, ignore_errors=True)
    _write(partial, places)
    if folder.exists():
        earlier.parent.mkdir(exist_ok=True)
        folder.rename(earlier)
    for path in present:
        if path.exists():  # one that the instructor put there by hand
            earlier = _free_folder(folder)
            earlier.mkdir(parents=True)
            path.rename(earlier / path.name)
    partial.rename(folder)
