"""Find the student's files and modules as their own computer would.

There, a name may have backslashes, its capitals may not matter, and it may be a whole path such
as C:\\Users\\per\\m.csv. Each is tried as it is written, and sought only if that fails.
"""

import builtins
import genericpath
import io
import os
import sys
import unicodedata
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import wraps
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path, PureWindowsPath
from typing import Any

from .guard import caller, is_students, libraries

# The checks rely on these, as on Python's own modules, so no file of the student's stands in for one.
RELIED_ON = {"fishlib", "numpy", "pandas", "scipy", "matplotlib", "IPython", "openpyxl", "tqdm"}


class OwnModules:
    """A finder that gives the student's modules to their own code, and never to a library's."""

    def __init__(self, scratch: Path) -> None:
        self.scratch, self.installed = scratch, list(sys.path)

    def install(self) -> None:
        """Python's built-in modules still come first."""
        finders: list[Any] = sys.meta_path
        finders.insert(finders.index(PathFinder), self)
        sys.path.append(os.getcwd())

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: object = None
    ) -> ModuleSpec | None:
        """Where a top-level module is. None leaves the search to Python."""
        if path is not None:
            return None
        importer = caller("fishlib", "importlib", "_frozen_importlib")[1]
        is_free = name not in RELIED_ON and name not in sys.stdlib_module_names
        if is_free and is_students(importer, self.scratch):
            spec = PathFinder.find_spec(name, [os.getcwd()])
            # A folder is a package only if it holds code.
            return spec if spec and (spec.origin or any(Path(name).rglob("*.py"))) else None
        spec = PathFinder.find_spec(name, self.installed)
        return spec if spec and spec.origin else None


class OwnPaths:
    """`top` holds all the student's files. `note` hears what the student should be told."""

    def __init__(self, top: Path, note: Callable[[str], None]) -> None:
        self.top, self.home, self.note = top, Path.cwd(), note
        self.libraries, self.listdir = libraries(), os.listdir

    def install(self) -> None:
        """pathlib, pandas and the rest all come to these in the end."""
        builtins.open = io.open = self._forgiving(io.open, opens=True)
        for name in ("stat", "listdir", "scandir", "chdir"):
            setattr(os, name, self._forgiving(getattr(os, name), opens=False))
        for name in ("exists", "isfile", "isdir"):  # on Windows they go round os.stat
            setattr(os.path, name, getattr(genericpath, name))
        with suppress(KeyError, AttributeError):  # np.loadtxt kept hold of the old `open`
            sys.modules["numpy.lib._datasource"]._file_openers._file_openers[None] = io.open

    def _forgiving(self, function: Callable[..., Any], opens: bool) -> Any:
        @wraps(function)
        def forgiving(*arguments: Any, **options: Any) -> Any:
            given = arguments[0] if arguments else None
            if not isinstance(given, str | Path) or options.get("dir_fd") is not None:
                return function(*arguments, **options)
            if Path(given).parent == Path("/tmp") and opens:  # each notebook has its own
                return function(
                    self.top.parent / "tmp" / Path(given).name, *arguments[1:], **options
                )
            try:
                return function(*arguments, **options)
            except FileNotFoundError as error:
                mode = options.get("mode", arguments[1] if len(arguments) > 1 else "r")
                if opens and "r" not in mode and (place := self._made_room(str(given))):
                    return function(place, *arguments[1:], **options)
                if found := self._sought(str(given)):
                    return function(found, *arguments[1:], **options)
                if opens and self._is_on_a_laptop(str(given)):
                    error.strerror = (
                        "this is a place on your own computer. Hand the file in with the notebook, "
                        "and give only its name"
                    )
                raise

        return forgiving

    def _made_room(self, given: str) -> Path | None:
        """Where to write a file whose folder, such as figures/, stayed on the student's computer."""
        path = PureWindowsPath(given)
        if path.anchor:
            return self.home / path.name if self._is_on_a_laptop(given) else None
        folder = self._below(Path.cwd(), path.parts[:-1]) or Path(*path.parts[:-1])
        folder.mkdir(parents=True, exist_ok=True)
        return folder / path.name

    def _is_on_a_laptop(self, given: str) -> bool:
        path = PureWindowsPath(given)
        if not path.anchor or any(part.startswith(".") for part in path.parts):
            return False
        return not any(map(Path(given).is_relative_to, (self.top.parent, *self.libraries)))

    def _sought(self, given: str) -> Path | None:
        """The file or folder that the student means, if they handed it in."""
        path = PureWindowsPath(given)  # which takes either kind of slash
        if Path(given).is_relative_to(self.top):
            return self._below(self.top, path.parts[len(self.top.parts) :])
        if not path.anchor:
            return self._below(Path.cwd(), path.parts) or self._flattened(path.parts)
        if not self._is_on_a_laptop(given):
            return None
        if Path(given).parent == Path("/tmp"):
            return self._below(self.top.parent / "tmp", [path.name])
        endings = (self._below(self.home, path.parts[k:]) for k in range(1, len(path.parts)))
        if found := next(filter(None, endings), None):
            ours = Path(os.path.relpath(found, self.home)).as_posix()
            self.note(f"{given} is a place on your own computer, so {ours} was read instead.")
        return found

    def _flattened(self, parts: Sequence[str]) -> Path | None:
        """A platform that takes single files loses their folders: data/m.csv comes as m.csv."""
        if len(parts) < 2 or self._below(Path.cwd(), parts[:-1]) not in (None, self.home.parent):
            return None
        found = self._below(self.home, parts[-1:])
        return found if found and found.suffix else None

    def _below(self, folder: Path, parts: Sequence[str]) -> Path | None:
        """Follow the names from a folder, whatever their capitals, within the scratch folder."""
        for part in parts:
            if part == "..":
                folder = folder.parent
                continue
            try:
                names = self.listdir(folder) if folder.is_relative_to(self.top.parent) else []
            except OSError:
                return None
            alike = [part] if part in names else [x for x in names if _plain(x) == _plain(part)]
            if not alike:
                return None
            folder /= min(alike)
        return folder if parts else None


def _plain(name: str) -> str:
    # A Mac may store ó as two characters, o and an accent.
    return unicodedata.normalize("NFC", name).casefold()
