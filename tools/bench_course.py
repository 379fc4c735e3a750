"""The benchmark's rows for what a user waits for: chapters, sliders, importing and marking."""

import contextlib
import io
import os
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import cycle
from pathlib import Path
from typing import Any
from unittest import mock

import nbformat
from nbclient import NotebookClient

from fishlib.classroom.handing_out import hand_out
from fishlib.classroom.marking.mark_class import mark
from fishlib.course.key import key_for
from fishlib.show.sliders import Explorer

from .refresh import ROOT, built
from .timing import Row, ratio, seconds


def seconds_to_run(twin: Path) -> float:
    """The processor time of a new kernel that runs the chapter, its start included."""

    def clock() -> float:
        if sys.platform == "win32":  # it keeps no count of a child process's time
            return time.perf_counter()
        return os.times().children_user + os.times().children_system

    started = clock()
    built(twin, ROOT / "notebooks")
    return clock() - started


def chapters() -> Iterator[Row]:
    twins = {twin.name[:2]: twin for twin in sorted(ROOT.glob("notebooks/text/[0-9]*.py"))}
    standard = twins.pop("02")
    # The better of two, since the first run may have to fill the caches of Python and matplotlib.
    yardstick = min(seconds_to_run(standard) for _ in range(2))
    for number, twin in twins.items():
        took = seconds_to_run(twin)
        measured = f"{took / yardstick:.2f} ({took:.1f} / {yardstick:.1f} s)"
        yield f"Chapter {number} / chapter 02", "3", measured


def explorers_of(path: Path) -> list[Explorer]:
    found: list[Explorer] = []
    names: dict[str, Any] = {}
    collect = mock.patch(
        "fishlib.explore",
        lambda draw, *labels, **ranges: found.append(Explorer(draw, ranges)),
        create=True,
    )
    with contextlib.chdir(path.parent), contextlib.redirect_stdout(io.StringIO()), collect:
        for cell in nbformat.read(path, as_version=4).cells:
            if cell.cell_type == "code":
                exec(cell.source, names)
    return found


def sliders() -> Iterator[Row]:
    warnings.simplefilter("ignore", UserWarning)
    for path in sorted(ROOT.glob("notebooks/[0-9]*.ipynb")):
        for explorer in explorers_of(path):
            control, first = next(iter(explorer.controls.values())), explorer.figure()
            values = cycle(getattr(control, "options", None) or (control.min, control.max))

            def move(control: Any = control, values: Any = values) -> None:
                control.value = next(value for value in values if value != control.value)

            def empty(first: Any = first) -> None:
                # With no layout to work out, as for a slider's later frames: the harder yardstick.
                fig = type(first)(figsize=first.get_size_inches())
                fig.subplots(1, len(first.axes))
                fig.png()

            yield (
                f"Slider {path.name[:2]} `{explorer.draw.__name__}` / empty figure",
                "2",
                ratio(move, empty, 12),
            )


def importing() -> Iterator[Row]:
    ours, pandas = (
        partial(subprocess.check_call, [sys.executable, "-c", f"import {x}"])
        for x in ("fishlib", "pandas")
    )
    yield "`import fishlib` / `import pandas`", "1.5", ratio(ours, pandas, 7)


def classes() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        roster, folder = Path(name, "roster.csv"), Path(name, "class")
        roster.write_text("id,name\n" + "".join(f"s{k},Student\n" for k in range(40)))
        [took] = seconds(partial(hand_out, 1, roster, folder), rounds=1)
        yield "Handing out to 40, in seconds", "a few", f"{took:.1f}"
        for number in (1, 2, 3, 4):
            hand_out(number, roster, folder)
            master, class_of = (
                key_for(number).folder / "master.ipynb",
                [f"s{k}" for k in range(8, 16)],
            )
            for who in class_of:
                (folder / "submissions" / who).mkdir(exist_ok=True)
                shutil.copy(master, folder / "submissions" / who / f"{number}_done.ipynb")

            def run_one(who: str, master: Path = master) -> None:
                NotebookClient(
                    nbformat.read(master, 4), extra_arguments=["--log-level=ERROR"]
                ).execute(cwd=folder / "handouts" / who)

            with ThreadPoolExecutor(os.cpu_count()) as pool:
                plain = partial(lambda run, ids: list(pool.map(run, ids)), run_one, class_of)
                measured = ratio(partial(mark, folder, number), plain, 1)
            yield f"Marking 8 of assignment {number} / running them on all cores", "1.5", measured
