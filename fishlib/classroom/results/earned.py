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
) -> list[str]:
    """The names of the parts that an earlier release found right in this notebook."""
    parts = set()
    if typed.earned_by and stored_results.source_of(notebook).startswith(typed.earned_by):
        parts.update(typed.earned)
    result = stored_results.stored(room, assignment, who)
    if result and stored_results.is_of(result, notebook, room, assignment, who):
        parts.update(result.earned)
        if result.version != __version__:
            parts.update(mark.part for mark in result.marks if mark.points)
    return sorted(parts)
