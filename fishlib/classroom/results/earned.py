"""The marks that an earlier release gave to the very same file. A later release never lowers them.

Both the stored result and the sheet's record tell of them, so either may be lost.
"""

from pathlib import Path

from ..._version import __version__
from ..enrolling.class_folder import Classroom
from . import stored_results
from .typed_marks import Typed


def earned_before(
    room: Classroom, assignment: int, who: str, notebook: Path, typed: Typed
) -> dict[str, float]:
    """By part, the share of its points that an earlier release gave to this notebook."""
    shares: list[tuple[str, float]] = []
    if typed.earned_by and stored_results.source_of(notebook).startswith(typed.earned_by):
        shares += typed.earned.items()
    result = stored_results.stored(room, assignment, who)
    if result and stored_results.is_of(result, notebook, room, assignment, who):
        shares += result.earned.items()
        if result.version != __version__:
            shares += [(mark.part, mark.share or 1.0) for mark in result.marks if mark.points]
    return dict(sorted(shares))  # a part's largest share comes last, and stays
