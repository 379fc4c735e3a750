"""IPython with nobody looking: what becomes of %time, %run, !command and their kind."""

import builtins
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.text import SList
from traitlets.config import Config

from ....course.notebook_file import read_cells
from ....files.cells.text import read_text
from .statements import Run, Statement, statements

INSTALLERS = ("pip", "conda", "mamba", "micromamba", "uv")
OTHER_PROGRAMS = ("script", "bash", "sh", "cmd", "perl", "ruby", "python", "python2", "python3")

# Magics that only time the code that they are given, or hide what it prints.
_OPTIONS = r"(?P<options>(?:[ \t]+(?:-[nrplsTD][ \t]*[\w.]+|-[tcqo]+\b|--[\w-]+))*)"
WRAPS_A_CELL = re.compile(
    rf"(?m)^[ \t]*%%(?P<magic>timeit|time|prun|capture)\b{_OPTIONS}(?P<rest>.*)"
)
WRAPS_A_LINE = re.compile(
    rf"(?m)^(?P<start>[ \t]*(?:[\w, ]+=[ \t]*)?)%(?:timeit|time|prun){_OPTIONS}[ \t]+(?P<rest>[^\s#].*)"
)


def unattended_shell(passed_over: Callable[[str], None]) -> Any:
    """Nothing is shown, asked, installed or left to another program. `passed_over` hears of the last."""

    def system(command: object) -> int:
        passed_over(str(command))
        return 0

    def output_of(command: str, split: bool = True, depth: int = 0) -> object:
        passed_over(command)
        return SList() if split else ""

    def stand_in(name: str) -> Callable[..., None]:
        return lambda line, cell=None: passed_over(f"{name} {line}")

    shell: Any = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    shell.display_formatter.format = lambda *_, **__: ({}, {})
    shell.enable_gui = lambda gui=None: None
    shell.system = shell.system_raw = shell.system_piped = os.system = system
    shell.getoutput = output_of
    for name in INSTALLERS:
        shell.register_magic_function(stand_in(f"%{name}"), "line", name)
    for name in OTHER_PROGRAMS:
        shell.register_magic_function(stand_in(f"%%{name}"), "cell", name)
    shell.user_ns.pop("open", None)  # IPython's own, which would bypass the one in laptop.py
    builtins.input = _nobody_types
    return shell


def _nobody_types(prompt: object = "") -> str:
    raise EOFError("it waits for input(), and nobody is there to type. Write the value in the cell")


def as_statements(shell: Any, cells: list[str], file: str = "") -> list[list[Statement]]:
    """Each code cell as plain Python. `file` names a notebook that the marked one runs."""
    # A cell that says only `run` means the variable, if there is one, and not the magic %run.
    variables = set(re.findall(r"(?m)^\s*(\w+)\s*=", "\n".join(cells)))
    found = []
    for k, source in enumerate(cells, 1):
        source = WRAPS_A_LINE.sub(_bare_line, WRAPS_A_CELL.sub(_bare_cell, source))
        if source.strip().partition(" ")[0] not in variables or "\n" in source.strip():
            source = shell.transform_cell(source)
        else:
            source = shell.input_transformer_manager.transform_cell(source)
        found.append([x._replace(file=file) for x in statements(source, k)])
    return found


def _bare_cell(found: re.Match[str]) -> str:
    rest = found["rest"].strip()
    if found["magic"] == "capture" and rest.isidentifier():  # the name for what was printed
        return f"{rest} = __import__('IPython.utils.capture').utils.capture.CapturedIO(None, None)"
    return rest if found["magic"] == "timeit" else ""  # there, the code that sets the timing up


def _bare_line(found: re.Match[str]) -> str:
    if re.search(r"\s-[tcq]*o", found["options"]):  # the student wants the timing itself
        return f"{found['start']}%timeit -o -n1 -r1 {found['rest']}"
    return found["start"] + found["rest"]


def teach_to_run_files(shell: Any, run: Run) -> None:
    """Let %run take another notebook a statement at a time too, and report a script's errors."""
    running: list[str] = []

    def run_file(line: str) -> None:
        # Split by hand, since a shell's rules would drop the backslashes of a Windows path.
        words = [x.strip("\"'") for x in re.findall(r""""[^"]*"|'[^']*'|(?:\\ |\S)+""", line)]
        name = next((x.replace("\\ ", " ") for x in words if not x.startswith("-")), "")
        if "-m" in words or not name:
            ipythons(line)
            return
        path = Path(name if Path(name).suffix else f"{name}.py")
        name = name.removeprefix("./").removeprefix(".\\")
        if name in running:
            raise RecursionError(f"{name} runs itself")
        path.stat()  # so that a missing file is reported as any other is
        running.append(name)
        try:
            if path.suffix.lower() == ".ipynb":
                run_cells([x.source for x in read_cells(path) if x.kind == "code"], name)
            elif "-i" in words or path.suffix == ".ipy":
                run_cells([read_text(path)], name)
            else:
                made = {"__name__": "__main__", "__file__": name}
                exec(compile(path.read_bytes(), "<cell>", "exec"), made)
                run.variables.update({x: made[x] for x in made if not x.startswith("__")})
        finally:
            running.pop()

    def run_cells(cells: list[str], name: str) -> None:
        for cell in as_statements(shell, cells, name):
            run.cell(cell, lambda _: None)

    ipythons = shell.find_line_magic("run")
    shell.register_magic_function(run_file, "line", "run")
