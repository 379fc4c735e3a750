"""List whatever in a folder no plan has dealt with, so that nothing is passed over in silence."""

import os
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from ..._checks.inputs import plural
from .clutter import HIDDEN, clutter
from .findings import NO_DATA, RESULTS, Findings

RESULT_FOLDERS = ("output", "report", "model", "res", "run", "results", "library", "software")
MOST_FILES = 2000  # someone may give their whole home folder


def list_leftovers(folder: Path, reason: str, found: Findings, prefix: str = "") -> None:
    """Record each file that was not met. A subfolder of which nothing was used is one entry."""
    for path in sorted(folder.glob("*")):
        name = prefix + path.name
        if path in found.met:
            continue
        if not path.is_dir():
            found.pass_over(name, clutter(path) or reason)
        elif any(path in met.parents for met in found.met):
            list_leftovers(path, reason, found, f"{name}/")
        else:
            _list_subfolder(path, f"{name}/", found)


def _list_subfolder(folder: Path, name: str, found: Findings) -> None:
    """Record a subfolder, with the names of its first data files."""
    if clutter(folder) == HIDDEN:
        found.pass_over(name, HIDDEN)
    elif folder.name.lower() in RESULT_FOLDERS:
        found.pass_over(name, RESULTS)
    elif data := [path.name for path in files_under(folder) if not clutter(path)]:
        more = len(data) - 12
        rest = f" and {more} more {plural('file', more)}" if more > 0 else ""
        found.pass_over(name, f"not the folder that was read; it has {', '.join(data[:12])}{rest}")
    else:
        found.pass_over(name, NO_DATA)


def files_under(folder: Path) -> list[Path]:
    """The files in a folder and its subfolders, other than hidden ones and those of results."""
    return list(islice(_walk(folder), MOST_FILES))


def _walk(folder: Path) -> Iterator[Path]:
    """Each file, in order of name."""
    for here, folders, names in islice(os.walk(folder), MOST_FILES):
        folders[:] = sorted(
            name
            for name in folders
            if clutter(Path(name)) != HIDDEN and name.lower() not in RESULT_FOLDERS
        )
        yield from (Path(here, name) for name in sorted(names))
