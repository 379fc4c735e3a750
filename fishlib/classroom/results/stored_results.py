"""The result of each submission, kept in the class folder so that it need not be run again."""

import hashlib
import json
from dataclasses import asdict, fields
from pathlib import Path

from ...course.key import Mark
from ...files.writing import save
from ..enrolling.class_folder import Classroom
from .result import MarkingResult


def place(room: Classroom, assignment: int, who: str) -> Path:
    """The file for one student's result."""
    return room.folder / "marking" / str(assignment) / f"{who}.json"


def store(room: Classroom, assignment: int, who: str, result: MarkingResult) -> None:
    """Keep a result."""
    path = place(room, assignment, who)
    if (old := _read(path)) and not old.source:
        path.replace(path.with_suffix(".first"))
    save(path, json.dumps(asdict(result)))


def stored(room: Classroom, assignment: int, who: str) -> MarkingResult | None:
    """The result that was kept, by whichever release, if it can be read."""
    return _read(place(room, assignment, who))


def _read(path: Path) -> MarkingResult | None:
    try:
        kept = json.loads(path.read_text(encoding="utf-8"))
        result = MarkingResult(
            **{x.name: kept[x.name] for x in fields(MarkingResult) if x.name in kept}
        )
        marks = [Mark(*mark) for mark in result.marks]
        result.marks = [mark._replace(mistakes=tuple(mark.mistakes)) for mark in marks]
        if isinstance(result.earned, list):  # from before a part could be partly right
            result.earned = dict.fromkeys(result.earned, 1.0)
    except (OSError, ValueError, TypeError):
        return None
    return result


def first_release_points(room: Classroom, assignment: int, who: str) -> dict[str, float] | None:
    """What the first release's checks gave each part. Its sheets do not record that themselves."""
    path = place(room, assignment, who)
    for result in map(_read, (path.with_suffix(".first"), path)):
        if result and not result.source:
            return {mark.part: mark.points for mark in result.marks}
    return None


def is_of(
    result: MarkingResult, notebook: Path, room: Classroom, assignment: int, who: str
) -> bool:
    """Whether this student's stored result is that of the notebook as it now is."""
    if result.source:
        return result.source == source_of(notebook)
    # The first release kept no digest of the file.
    return notebook.stat().st_mtime <= place(room, assignment, who).stat().st_mtime


def source_of(notebook: Path) -> str:
    """A digest that changes whenever a notebook is handed in anew."""
    with notebook.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
