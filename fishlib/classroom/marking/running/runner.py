"""Run one submission in its own process and scratch folder, under limits."""

import json
import os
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
from .transcript import Transcript, read_transcript

MOST_CHARACTERS = 100_000_000


def run(job: dict[str, Any], key: Key, stock: Path, stop: threading.Event) -> Transcript:
    """What the notebook did. `job` is as `student_process` reads it."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        if key.has_secret:
            write_stock(hidden(read_stock(stock)), scratch / key.stock_folder)
        else:
            shutil.copytree(stock, scratch / key.stock_folder)
        write_students_rubric(key, scratch, for_marking=True)
        (scratch / "job.json").write_text(json.dumps(job), encoding="utf-8")
        quiet = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "TQDM_DISABLE": "1"}
        child = psutil.Popen(
            [sys.executable, "-m", "fishlib.classroom.marking.running.student_process"],
            cwd=scratch,
            env=os.environ | quiet | {"MPLBACKEND": "Agg", "IPYTHONDIR": str(scratch / ".ipython")},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl+C is for the marker, and must not look like a slow cell
        )
        reason, too_slow = _watch(child, job["seconds"], job["megabytes"], stop)
        stopped = reason or "crashed, or told Python to exit"
        transcript = read_transcript(_lines(scratch / "events.jsonl"), key.functions, stopped)
    transcript.late |= too_slow
    return transcript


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
