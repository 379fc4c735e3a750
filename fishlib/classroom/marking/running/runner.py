"""Run one submission in its own process and scratch folder, under limits."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from ....course.key import Key
from ....course.secret.truth import hidden
from ....files.folder import write_stock
from ....files.read_stock import read_stock
from ...enrolling.own_version import write_students_rubric
from .own_files import OwnFiles
from .transcript import Transcript, read_transcript

MOST_CHARACTERS = 100_000_000
# The environment variables that Python and its libraries need. The rest are none of a notebook's
# business: PWD, for one, may tell where the class folder is.
NEEDED = re.compile(
    r"PATH|PATHEXT|HOME|USER|LOGNAME|LANG|TZ|(LC|XDG|LD|DYLD|CONDA|PROCESSOR)_\w+|(PYTHON|MPL|WINE)\w+"
    r"|SYSTEMROOT|SYSTEMDRIVE|WINDIR|COMSPEC|USERNAME|USERPROFILE|HOMEDRIVE|HOMEPATH|PROGRAMDATA"
    r"|(LOCAL)?APPDATA|NUMBER_OF_PROCESSORS"
)


def run(
    job: dict[str, Any], key: Key, stock: Path, own: OwnFiles, room: Path, stop: threading.Event
) -> Transcript:
    """What the notebook did. `job` is as `student_process` reads it, and `room` the class folder."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        base = Path(name).resolve()
        top, temporary = base / "scratch" / "work", base / "scratch" / "tmp"
        if key.has_secret:
            write_stock(hidden(read_stock(stock)), base / key.stock_folder)
        else:
            shutil.copytree(stock, base / key.stock_folder)
        shutil.copytree(base / key.stock_folder, top / own.home / key.stock_folder)
        for folder in (base, top / own.home):
            write_students_rubric(key, folder, for_marking=True)
        left_out = own.copy_to(top, key.stock_folder)
        temporary.mkdir()
        job = job | {"top": str(top), "home": str(own.home)}
        (base / "job.json").write_text(json.dumps(job), encoding="utf-8")
        child = psutil.Popen(
            [sys.executable, "-P", "-m", "fishlib.classroom.marking.running.student_process"],
            cwd=base,
            env=_environment(room, temporary),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl+C is for the marker, and must not look like a slow cell
        )
        reason, too_slow = _watch(child, job["seconds"], job["megabytes"], stop)
        stopped = reason or "crashed, or told Python to exit"
        transcript = read_transcript(_lines(base / "events.jsonl"), key.functions, stopped)
    transcript.late |= too_slow
    transcript.notes += left_out
    return transcript


def _environment(room: Path, temporary: Path) -> dict[str, str]:
    """Ours, with no pointer to the class folder, and with all that is temporary kept in one place."""

    def points_there(entry: str) -> bool:
        path = Path(os.path.realpath(entry)) if os.path.isabs(entry) else None
        # Python itself may have been installed within the class folder.
        return bool(path and path.is_relative_to(room) and not path.is_relative_to(python))

    room, python, kept = room.resolve(), Path(sys.prefix).resolve(), {}
    if room.is_relative_to(python):
        python = temporary
    for name, value in os.environ.items():
        entries = [x for x in value.split(os.pathsep) if not points_there(x)]
        if entries and NEEDED.fullmatch(name.upper()):
            kept[name] = os.pathsep.join(entries)
    places = ("TMPDIR", "TEMP", "TMP", "IPYTHONDIR", "FISHLIB_PRACTICE")
    quiet = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "TQDM_DISABLE": "1"}
    return kept | quiet | dict.fromkeys(places, str(temporary)) | {"MPLBACKEND": "Agg"}


def _lines(path: Path) -> list[str]:
    try:
        with path.open(encoding="utf-8", errors="replace") as file:
            return file.read(MOST_CHARACTERS).split("\n")
    except OSError:
        return []


def _watch(
    child: psutil.Popen, seconds: float, megabytes: int, stop: threading.Event
) -> tuple[str, bool]:
    """Wait for the process, and then end it and all that it started.

    Gives the limit that it broke, in words, and whether that was the time limit.
    """
    deadline, family = time.monotonic() + seconds, {child}
    reason, too_slow = "", False
    while child.poll() is None and not reason and not stop.wait(0.05):
        with suppress(psutil.Error):
            living = [child, *child.children(recursive=True)]
            family.update(living)
            if sum(process.memory_info().rss for process in living) > megabytes * 1e6:
                reason = f"was stopped for using over {megabytes} MB of memory"
        if time.monotonic() > deadline:
            reason, too_slow = f"was stopped at the time limit of {seconds:g} s", True
    for process in family:
        with suppress(psutil.Error):
            process.kill()
    if sys.platform != "win32":
        with suppress(OSError):
            os.killpg(child.pid, 9)
    child.wait()
    return reason, too_slow
