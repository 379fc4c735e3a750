"""The files that a student handed in with their notebook, which go with it into its scratch folder.

On the student's computer all the assignments lie in one folder. `collect` files each in a folder
of its own, so those are laid over one another again here, with the latest on top.
"""

import os
import re
import shutil
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ....files.folder import FILES
from ...results.stored_results import source_of

MOST_MEGABYTES = 50
MOST_FILES = 1000
CLUTTER = ("__pycache__", "__MACOSX")


@dataclass
class OwnFiles:
    """Places are relative to the top of what was handed in."""

    home: Path = Path()  # the place of the notebook's folder
    files: dict[Path, Path] = field(default_factory=dict)  # from its place, to where it lies now
    notes: list[str] = field(default_factory=list)  # what was left out, and why

    def digest(self) -> bytes:
        """Changes whenever a file does."""
        files = [(x.as_posix(), source_of(path)) for x, path in sorted(self.files.items())]
        return ascii([self.home.as_posix(), files, self.notes]).encode()

    def copy_to(self, top: Path, stock_folder: str) -> list[str]:
        """Add them to a folder that already holds ours, and say what was left out."""
        home, failed = top / self.home, []
        stock = {path.name.casefold() for path in (home / stock_folder).iterdir()}
        for place, path in self.files.items():
            if _is_ours(place, self.home, stock_folder, stock):
                continue
            try:
                (top / place).parent.mkdir(parents=True, exist_ok=True)
                if not (top / place).exists():
                    shutil.copyfile(path, top / place)
            except (FileExistsError, NotADirectoryError, FileNotFoundError, PermissionError):
                failed.append(place)
        return self.notes + _left_out(failed, "they could not be copied")


def _is_ours(place: Path, home: Path, stock_folder: str, stock: set[str]) -> bool:
    """Whether a file would be taken for the class's rubric, or for part of the student's stock."""
    name, folder = place.name.casefold(), place.parent.as_posix().casefold()
    if folder == (home / stock_folder).as_posix().casefold():
        return name in stock or name in FILES.values()
    return bool(re.fullmatch(r"rubric_\d\.toml", name))


def own_files(folder: Path, notebook: Path, number: int, code: str) -> OwnFiles:
    """Those in `folder`, which is the student's alone, that go with assignment `number`.

    If there are too many, those that the notebook's `code` names come first, and then the smallest.
    """
    found: dict[Path, Path] = {}
    links, code = [], code.casefold()
    home = _placed(notebook, folder)[1].parent if notebook.is_relative_to(folder) else Path()
    # Those that lie with the notebook come last, and so take the place of any others.
    with_it = _placed(notebook, folder)[0] if notebook.is_relative_to(folder) else 0
    placed = [(*_placed(path, folder), path) for path in _walk(folder) if path != notebook]
    for filed, place, path in sorted(placed, key=lambda x: (x[0] == with_it, x[0], x[1])):
        if filed > number and filed != with_it:
            continue
        if path.is_symlink() or not path.resolve().is_relative_to(folder.resolve()):
            links.append(place)
        elif path.is_file() and os.access(path, os.R_OK):
            found[place] = path

    own, room, too_much = OwnFiles(home), MOST_MEGABYTES * 10**6, []
    sizes = {place: path.stat().st_size for place, path in found.items()}
    for place in sorted(found, key=lambda x: (x.stem.casefold() not in code, sizes[x], x)):
        if sizes[place] > room or len(own.files) == MOST_FILES:
            too_much.append(place)
        else:
            own.files[place] = found[place]
            room -= sizes[place]
    limits = f"a notebook may take {MOST_MEGABYTES} MB and {MOST_FILES} files with it"
    own.notes = _left_out(too_much, limits) + _left_out(links, "links are not followed")
    return own


def _placed(path: Path, folder: Path) -> tuple[int, Path]:
    """The assignment under which a file was collected, or 0, and its place within that."""
    first, *rest = path.relative_to(folder).parts
    if rest and (filed := re.fullmatch(r"assignment_(\d)", first)):
        return int(filed[1]), Path(*rest)
    return 0, Path(first, *rest)


def _walk(folder: Path) -> Iterator[Path]:
    """Files and links, but not what is hidden, nor a whole Python environment."""
    for parent, folders, files in os.walk(folder):
        if "pyvenv.cfg" in files and Path(parent) != folder:
            folders.clear()
            continue
        folders[:] = [x for x in folders if not x.startswith(".") and x not in CLUTTER]
        yield from (Path(parent, x) for x in folders if Path(parent, x).is_symlink())
        yield from (Path(parent, x) for x in files if not x.startswith("."))


def _left_out(places: list[Path], why: str) -> list[str]:
    names = [place.as_posix() for place in places[:5]]
    more = f" and {len(places) - 5} more" if len(places) > 5 else ""
    return [f"Left out when the notebook ran, since {why}: {', '.join(names)}{more}."] * bool(names)
