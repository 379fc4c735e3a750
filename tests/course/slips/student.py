"""Run cells in IPython as a student would, and give back what each error showed.

It runs in a process of its own, since a process can have only one IPython and never loses it.
"""

import contextlib
import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[3]
CHAPTER = """\
import math
import numpy as np
import pandas as pd
from scipy.optimize import brentq
import fishlib as fl
exercise = fl.exercises(2)
cod = fl.load("icelandic_cod").between(1974, 1979)
catch = cod.catch
catches = pd.Series([2614, 16286, 13772, 15119, 12710], index=range(3, 8))
M, oldest, last = 0.2, 14, 1979
guess = pd.Series(0.5, index=cod.ages)
run = fl.vpa(cod, f_last=guess, oldest_from=(10, 13))
n, f = run.n, run.f
n_1979 = n.loc[1979]
def share_caught(F, M):
    Z = F + M
    return F / Z * (1 - np.exp(-Z))
"""


def shown(sittings, folder):
    """For each story of each sitting, the last error shown.

    A sitting is an opening cell and its stories. A story is a list of cells, run after that one.
    """
    environment = {k: v for k, v in os.environ.items() if k != "JPY_SESSION_NAME"}
    done = subprocess.run(
        [sys.executable, __file__],
        input=json.dumps(sittings),
        capture_output=True,
        text=True,
        cwd=folder,
        env=environment | {"PYTHONPATH": str(ROOT), "IPYTHONDIR": str(folder)},
    )
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def read_stories(path):
    """The (cells, expected words) of each slip in a file such as slips.txt."""
    text = re.sub(r"(?m)^##.*\n", "", path.read_text(encoding="utf-8"))
    found = re.findall(r"(?ms)\n*(.+?)\n=> ([^\n]*)", text)
    return [(code.split("\n---\n"), words) for code, words in found]


def _run(opening, stories):
    from IPython.core.interactiveshell import InteractiveShell
    from traitlets.config import Config

    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    shell.InteractiveTB.set_mode("Plain")  # the usual mode takes ten times as long
    shell.reset()
    if hook := vars(shell).pop("_fishlib_hook", None):  # left by the sitting before
        shell.events.unregister("pre_run_cell", hook._before_cell)
        shell.events.unregister("post_run_cell", hook._after_cell)
    errors = []
    shell._showtraceback = lambda kind, error, lines: errors.append("\n".join(lines))
    shell.run_cell(opening, store_history=True).raise_error()
    start = dict(shell.user_ns)
    for cells in stories:
        errors[:] = [""]
        for cell in cells:
            shell.run_cell(cell, store_history=True)
        yield re.sub(r"\x1b\[[\d;]*m", "", errors[-1])
        shell.user_ns.clear()
        shell.user_ns.update({k: v.copy() if k in ("n", "f") else v for k, v in start.items()})
        if hook := vars(shell).get("_fishlib_hook"):
            del hook.history.runs[1:]
            hook.history.take_stock()
            hook.history.replaced.clear()
            hook.on = True


if __name__ == "__main__":
    with contextlib.redirect_stdout(io.StringIO()):
        results = [list(_run(*sitting)) for sitting in json.load(sys.stdin)]
    print(json.dumps(results))
