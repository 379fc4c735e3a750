"""The process in which one submission runs. It reports answers, and judges nothing.

It starts in a folder that holds job.json, and the marker's own copies of the stock and the rubric.
After each cell and at each check it adds a line to events.jsonl there, so that a crash loses nothing
that came before. The notebook runs further down, in the scratch folder, among the student's files.
"""

import base64
import io
import json
import os
import signal
import sys
import threading
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from ....course.answers import Plain
from ....course.assignment import Assignment
from ....course.earlier import take_all_guesses_as_known
from ....course.key import Key, key_for
from ....course.reach import reach
from ....course.remarks import Feedback
from ....files.read_stock import read_stock
from .guard import Guard
from .laptop import OwnModules, OwnPaths
from .magics import as_statements, teach_to_run_files, unattended_shell
from .statements import Run

MOST_CHECKS = 100  # a check inside a loop would otherwise fill the disk
MOST_FIGURES = 20
MOST_REMARKS = 5  # of each kind


def _limit(megabytes: int, seconds: float) -> None:
    """Limits that make only the guilty statement fail. The marker enforces its own from outside."""
    # A marker started in the background ignores SIGINT. We inherit that, but need it for time-outs.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (megabytes * 10**6,) * 2)
        resource.setrlimit(resource.RLIMIT_FSIZE, (10**8,) * 2)
    orphaned = threading.Timer(seconds + 10, os._exit, [1])  # in case the marker itself is killed
    orphaned.daemon = True
    orphaned.start()


class Events:
    """The file that the marker reads afterwards."""

    def __init__(self) -> None:
        self.file = Path("events.jsonl").open("w", encoding="utf-8")  # noqa: SIM115
        self.remarks: dict[str, set[str]] = {}

    def add(self, event: dict[str, object]) -> None:
        self.file.write(json.dumps(event) + "\n")
        self.file.flush()

    def remark(self, kind: str, words: str) -> None:
        """`kind` is the list in the transcript that these words go to."""
        made = self.remarks.setdefault(kind, set())
        if words not in made and len(made) < MOST_REMARKS:
            made.add(words)
            self.add({"remark": kind, "words": words})


class Reporter:
    """Writes down the answers as they stand. Each line holds only what has changed."""

    def __init__(self, key: Key, run: Run, seed: int, events: Events) -> None:
        self.key, self.run, self.seed, self.events = key, run, seed, events
        self.stock = read_stock(key.stock_folder)
        self.told: dict[str, Plain] = {}
        self.tried_on: object = None
        self.checks = self.figures = 0

    def tell(self, trials: bool = False, **event: object) -> None:
        answers = self.key.values(self.run.variables) | (self._trials() if trials else {})
        changed = {x: value for x, value in answers.items() if self.told.get(x) != value}
        self.told |= changed
        absent = [x for x in self.key.names + self.key.functions if x not in self.run.variables]
        event |= {"changed": changed, "absent": absent, "causes": self.run.causes}
        event |= {"errors": self.run.errors[:20], "late": self.run.late}
        self.events.add(event)

    def _trials(self) -> dict[str, Plain]:
        """Trials are slow, so they are repeated only if a function or what it reads has changed."""
        variables = self.run.variables
        functions = [variables.get(name) for name in self.key.functions]
        read = [value for x in functions for value in reach(x, variables).values()]
        state = [(id(thing), repr(thing)) for thing in functions + read]
        if state == self.tried_on:
            return {}
        self.tried_on, self._kept = state, functions + read  # kept, so that no id is used again
        stale = dict.fromkeys(set(self.told) - set(self.key.names))
        return stale | self.key.trials(variables, self.stock, self.seed)

    def check(self, part: str) -> Feedback:
        """Stands in for `work.check`."""
        self.checks += 1
        if self.checks <= MOST_CHECKS:
            self.tell(trials=True, check=str(part))
        return Feedback("Noted", "")

    def drawn(self, value: object) -> list[str]:
        """The cell's figures, for a notebook that was saved without them."""
        figures: list[Any] = [value] if hasattr(value, "savefig") else []
        if pyplot := sys.modules.get("matplotlib.pyplot"):
            figures += [x for x in map(pyplot.figure, pyplot.get_fignums()) if x is not value]
        pictures = []
        for figure in figures[: max(0, MOST_FIGURES - self.figures)]:
            with suppress(Exception):  # a figure that cannot be drawn costs no marks
                figure.savefig(picture := io.BytesIO(), format="png", dpi=80)
                pictures.append(base64.b64encode(picture.getvalue()).decode())
        self.figures += len(pictures)
        return pictures


def _move_in(job: dict[str, Any], events: Events) -> None:
    """Go to the notebook's folder. From here on, the process is kept to the scratch folder."""
    top = Path(job["top"]).resolve()
    os.chdir(top / job["home"])
    OwnModules(top.parent).install()
    OwnPaths(top, partial(events.remark, "notes")).install()
    sys.addaudithook(Guard(top.parent, events.remark))


def main() -> None:
    """Run the job in this folder."""
    job = json.loads(Path("job.json").read_text(encoding="utf-8"))
    _limit(job["megabytes"], job["seconds"])
    if job.get("earlier"):
        take_all_guesses_as_known()
    events = Events()
    shell = unattended_shell(partial(events.remark, "commands"))
    cells = as_statements(shell, job["cells"])
    run = Run(cells, shell.user_ns, turn=job["seconds"] / 4)
    reporter = Reporter(key_for(job["assignment"], Path()), run, job["seed"], events)
    teach_to_run_files(shell, run)
    stand_ins = {
        "check": lambda _, part: reporter.check(part),
        "_sign_of_a_class": lambda _: "this notebook is being marked",  # so no solution is given
    }
    for name in ("check", "score", "report", "_sign_of_a_class"):
        setattr(Assignment, name, stand_ins.get(name, lambda *_, **__: None))

    _move_in(job, events)
    with shell.builtin_trap:
        for k, cell in enumerate(cells):
            shown: list[object] = [None]
            run.cell(cell, shown.append)
            pictures = reporter.drawn(shown[-1]) if k in job["undrawn"] else []
            if pyplot := sys.modules.get("matplotlib.pyplot"):
                pyplot.close("all")  # as a notebook does after each cell
            reporter.tell(cell=k, pictures=pictures)
        with suppress(KeyboardInterrupt), run.timed():
            reporter.tell(trials=True)
    reporter.tell(finished=True)
    os._exit(0)  # without waiting for threads that the notebook started


if __name__ == "__main__":
    main()
