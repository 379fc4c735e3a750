"""Put one student's hand-in in their folder, and keep whatever it replaces."""

import hashlib
import shutil
from itertools import count
from pathlib import Path

from ..enrolling.class_folder import Classroom
from ..enrolling.platform_record import PlatformRecord, Receipt
from ..enrolling.roster import Student
from ..submissions import COMPANIONS, assignment_of, collected_folder, notebooks_of
from .layout import OTHERS, layout
from .pieces import Piece, finality, rank, sources_of
from .senders import GROUP_FLAG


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
            _file(room, student, other, pieces, [came], addressed=False)
            remarks.append(f"a notebook for assignment {other} was filed as that; {came}")
        elif sources_of(max(theirs, key=rank).file.path) not in map(sources_of, present):
            remarks.append(
                f"a different notebook for assignment {other} came too. It is kept with this "
                "hand-in, and does not replace the one that they handed in"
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
    candidates = _candidates(pieces, number)
    taken = max(candidates, key=rank, default=None)
    sender = (taken or pieces[0]).sender
    if digest in receipt.digests and folder.exists():
        if digest != receipt.digests[-1]:
            return False, ["this was collected before, and another hand-in stays in use"]
        if addressed:  # its group may have been named since
            _address(receipt, pieces, taken)
            receipt.flags = [x for x in receipt.flags if not x.startswith(GROUP_FLAG)]
            receipt.flags += [x for x in sender.flags if x.startswith(GROUP_FLAG)]
            record.save_receipt(student.id, number, receipt)
        return False, []

    present, places = _present(room, student, number), layout(pieces, taken, candidates)
    if present and (why := _why_not_to_use(taken, receipt, present)):
        _write(_free_folder(folder), places)
        folder.mkdir(exist_ok=True)
        flags = [f"{why} came later; it is kept in .earlier, and the notebook stays in use"]
        receipt.digests.insert(0, digest)
        receipt.flags += flags
        if addressed and sender.address and sender.attempt > receipt.attempt:
            _address(receipt, pieces, taken)  # Canvas takes feedback on the newest hand-in only
    else:
        flags = _with_flags_on_notebook([*flags, *sender.flags], taken, candidates, present)
        _replace(folder, present, places)
        receipt.put_in_use(digest, flags)
        if addressed:
            receipt.attempt = sender.attempt
            _address(receipt, pieces, taken)
    record.save_receipt(student.id, number, receipt)
    return True, flags


def _address(receipt: Receipt, pieces: list[Piece], taken: Piece | None) -> None:
    """Canvas names a returned page after the file that it answers, so that should be a page too."""
    pages = [x for x in pieces if x.sender.rest.lower().endswith((".html", ".htm"))]
    sender = max(
        (x for x in pages if x.sender.address), key=rank, default=taken or pieces[0]
    ).sender
    receipt.address, receipt.group = sender.address, sender.group
    receipt.page_name = sender.rest if sender.attempt else ""


def _digest_of(pieces: list[Piece]) -> str:
    """The same whenever the same hand-in is downloaded."""
    contents = sorted(
        piece.sender.attempt + piece.digest for piece in pieces if not piece.file.is_zip
    )
    return hashlib.sha256("".join(contents).encode()).hexdigest()


def _why_not_to_use(taken: Piece | None, receipt: Receipt, present: list[Path]) -> str:
    """What a new hand-in is, if it must not replace the notebook that is already filed."""
    if taken is None:
        return "a hand-in with no notebook"
    if taken.sender.attempt and taken.sender.attempt < receipt.attempt:
        return "an earlier attempt"
    if not taken.worked and any(map(sources_of, present)):
        return "a blank or damaged notebook"
    if finality(taken.parts[-1]) < 0 and any(finality(path.name) > 0 for path in present):
        return f"a draft, {taken.parts[-1]},"
    return ""


def _with_flags_on_notebook(
    flags: list[str], taken: Piece | None, candidates: list[Piece], present: list[Path]
) -> list[str]:
    """Add a flag if there was no notebook, a choice of several, or an earlier one to replace."""
    if taken is None:
        return flags or ["no notebook among the files handed in"]
    if (several := len({piece.digest for piece in candidates})) > 1:
        flags = [*flags, f"{several} attempts or notebooks; took {taken.file.shown}"]
    if present and sources_of(taken.file.path) not in map(sources_of, present):
        flags = [*flags, "handed in again; the earlier notebook is kept in .earlier"]
    return flags


def _free_folder(folder: Path) -> Path:
    """A new place for a hand-in that is not in use."""
    places = (folder.parent / ".earlier" / f"{folder.name}_{k}" for k in count(1))
    return next(place for place in places if not place.exists())


def _write(folder: Path, places: dict[str, Piece]) -> None:
    for place, piece in places.items():
        (folder / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(piece.file.path, folder / place)
    # The first is the notebook to mark. Marking must not take the others for its rivals.
    beside = [x for x in list(places)[1:] if ".ipynb" in x.lower() and not x.startswith(OTHERS)]
    if beside:
        (folder / COMPANIONS).write_text("\n".join(beside), encoding="utf-8")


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
