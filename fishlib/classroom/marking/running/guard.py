"""Keep a notebook to its scratch folder, by an audit hook: Python calls it before each act.

This stops accidents and casual prying. It is no sandbox, since code that sets out to can get
round a hook in its own process. `class_files` looks for what that would leave behind.
"""

import os
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ....files.catalogue import shipped

PASSED_OVER = "other programs are not run when a notebook is marked"
OUTSIDE = "a notebook that is being marked may write only in its own folder"

WRITING = os.O_WRONLY | os.O_RDWR | os.O_APPEND | os.O_CREAT | os.O_TRUNC
# By audit event, how many of its first arguments are paths that it changes.
CHANGES = dict.fromkeys(("os.rename", "os.link", "os.symlink"), 2) | dict.fromkeys(
    (
        *("os.remove", "os.rmdir", "os.mkdir", "os.truncate", "os.chmod", "os.chown", "os.utime"),
        *("shutil.rmtree", "sqlite3.connect"),
    ),
    1,
)
# The same for the argument that is the command.
STARTS = {"subprocess.Popen": 1, "os.exec": 1, "os.posix_spawn": 1, "os.spawn": 2, "os.system": 0}
STARTS |= {"os.startfile": 0, "pty.spawn": 0, "_winapi.CreateProcess": 1}
# Modules that start a program for their own needs, as matplotlib does to list the fonts.
MAY_START = (
    *("matplotlib.font_manager", "platform", "ctypes.util", "numpy.testing"),
    *("multiprocessing.popen_", "joblib.externals"),
)
# Modules that start a new Python as a worker. It has no guard, unlike one that is forked.
STARTS_WORKERS = re.compile(r"\.popen_(spawn|forkserver|loky)")
CACHES = {"__pycache__", ".matplotlib", "matplotlib"}


def libraries() -> set[Path]:
    """The folders of Python and of fishlib, even if they should lie within a class folder."""
    ours = [Path(__file__).parents[3], shipped("assignments"), shipped("datasets")]
    installed = [sys.prefix, sys.base_prefix, *(x for x in sys.path if x.endswith("-packages"))]
    return {x.resolve() for x in (*map(Path, installed), *ours)}


def caller(*passing: str) -> tuple[str, str]:
    """The module and the file of the code that led here, looking past the modules `passing`."""
    frame = sys._getframe(1)
    while frame.f_back and str(frame.f_globals.get("__name__")).partition(".")[0] in passing:
        frame = frame.f_back
    return str(frame.f_globals.get("__name__")), frame.f_code.co_filename


def is_students(file: str, scratch: Path) -> bool:
    """Whether code from this file is the student's own."""
    return file == "<cell>" or Path(file).is_relative_to(scratch)


class Guard:
    """`remark` takes the name of a list in the transcript, and words to add to it."""

    def __init__(self, scratch: Path, remark: Callable[[str, str], None]) -> None:
        self.scratch, self.remark = scratch, remark
        self.libraries, self.import_path = libraries(), {Path(x).resolve() for x in sys.path}
        self.figures_cache = Path(os.environ.get("MPLCONFIGDIR") or scratch).resolve()

    def __call__(self, event: str, arguments: tuple[Any, ...]) -> None:
        """Raising an error here stops the act."""
        if event == "open":
            self._touch(arguments[0], writing=bool(arguments[2] & WRITING))
        elif event in ("os.listdir", "os.scandir", "os.chdir"):
            self._touch(arguments[0], writing=False)
        elif event in CHANGES:
            for path in arguments[: CHANGES[event]]:
                self._touch(path, writing=True)
        elif event in STARTS:
            self._start(arguments[STARTS[event]])
        elif event == "import" and STARTS_WORKERS.search(arguments[0]):
            self.remark("workers", arguments[0])
        elif event == "ctypes.dlsym" and is_students(caller("fishlib", "ctypes")[1], self.scratch):
            self.remark(
                "flags", "tried to call the operating system through ctypes, which was refused"
            )
            raise PermissionError("ctypes may not be used in a notebook that is being marked")

    def _start(self, command: object) -> None:
        if not caller("fishlib", "subprocess", "os")[0].startswith(MAY_START):
            words = command if isinstance(command, list | tuple) else [command]
            self.remark("commands", " ".join(map(str, words)))
            raise PermissionError(PASSED_OVER)

    def _touch(self, given: object, writing: bool) -> None:
        if not isinstance(given, str | bytes | os.PathLike) or given == os.devnull:
            return  # a file that is open already, or none at all
        path = Path(os.path.realpath(os.fsdecode(given)))
        if path.is_relative_to(self.scratch) or (path in self.import_path and not writing):
            return
        if CACHES.intersection(path.parts[-2:]) or self.figures_cache in (path, path.parent):
            return
        if path.name in (".cache", ".config") and not path.exists():
            return  # matplotlib makes them, in an account that is new
        if folder := self._class_folder(path):
            act = "change" if writing else "read"
            name = path.relative_to(folder).as_posix() if path != folder else "the list of files"
            self.remark("flags", f"tried to {act} {name} in a class folder, which was refused")
            raise PermissionError("a notebook may not use the class's files")
        if writing and not str(given).startswith(("/dev/", "\\\\.\\pipe\\")):
            raise PermissionError(f"{OUTSIDE}, and not to {os.fsdecode(given)}")

    def _class_folder(self, path: Path) -> Path | None:
        """This process is not told where the class is, so it knows one by its class.toml."""
        for folder in (path, *path.parents):
            if folder in self.libraries:
                break
            if os.access(folder / "class.toml", os.F_OK):
                return folder
        return None
