"""The files of one hand-in: what each is, and which notebook is the one to mark."""

import hashlib
import re
from pathlib import Path
from typing import NamedTuple

from ...course.notebook_file import read_cells
from ...errors import InputError
from ..enrolling.class_folder import Classroom
from .senders import Sender
from .unpacking import File

COPY = re.compile(r"(?:-| ?\()(\d{1,2})\)?(?=\.\w+$)")  # Canvas adds -1 to a name, and Drive (1)
DRAFT = {"draft", "old", "backup", "wip", "scratch", "entwurf", "brouillon", "borrador"}
FINAL = {"final", "finale", "finished", "submit", "submission"}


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
    sources = sources_of(file.path) if ".ipynb" in name else []
    if not sources and not name.endswith(".ipynb"):
        return piece
    said = re.search(r"Assignment\((\d),", "\n".join(sources)) or re.match(r"([1-9])_", name)
    number = int(said[1]) if said else None
    handouts = (room.folder / "handouts" / who).glob(f"{number}_*.ipynb")
    worked = bool(sources) and all(sources != sources_of(path) for path in handouts)
    return piece._replace(is_notebook=True, number=number, worked=worked)


def sources_of(path: Path) -> list[str]:
    """The text of each cell, or nothing if the notebook is damaged."""
    try:
        return [cell.source for cell in read_cells(path)]
    except InputError:
        return []


def finality(name: str) -> int:
    """1 if a file's name says that it is final, -1 if it says that it is a draft, or else 0.

    >>> finality("workFINAL2.ipynb"), finality("old draft.ipynb"), finality("Goldberg.ipynb")
    (1, -1, 0)
    """
    words = {word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name)}
    return bool(words & FINAL) - bool(words & DRAFT)


def rank(piece: Piece) -> tuple[bool, bool, str, int, str, int, int, tuple[str, ...]]:
    """Work beats a blank or damaged notebook. Then its name counts, and then how late it came."""
    copy, attempt = COPY.search(piece.parts[-1]), piece.sender.attempt
    named = finality(piece.parts[-1]) or finality(" ".join(piece.parts[:-1]))
    # Blackboard's times part one attempt from the next. Canvas's numbers only order the uploads.
    time = "" if attempt.isdigit() else attempt
    return (
        piece.worked,
        named >= 0,
        time,
        named,
        attempt,
        int(copy[1]) if copy else 0,
        -len(piece.parts),
        piece.parts,
    )
