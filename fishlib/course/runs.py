"""What this kernel has run, and how far the saved notebook is behind it."""

import re
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from .notebook_file import Cell
from .remarks import running_shell

# Lines that leave nothing in a report: comments, and calls of ours.
IDLE = re.compile(r"\s*(#.*|work\.(report|score|check|hint|solution|rubric)\b[^;]*)?")


class Run(NamedTuple):
    source: str
    number: int | None  # shown beside the cell
    ended: float
    failed: bool


class History:
    """The latest run of each cell."""

    def __init__(self) -> None:
        self.runs: dict[str, Run] = {}  # by the cell's id, or by its code if the editor sends none
        self.on_error: Callable[[], None] | None = None  # is called once, at the next failure

    def follow(self) -> None:
        """Start to keep the record, if this is a notebook."""
        shell = running_shell()
        if shell is not None and self._note not in shell.events.callbacks["post_run_cell"]:
            shell.events.register("post_run_cell", self._note)

    def _note(self, result: Any) -> None:
        if result is None or result.info is None or not result.info.store_history:
            return
        source = result.info.raw_cell.strip()
        cell = getattr(result.info, "cell_id", None) or source
        self.runs.pop(cell, None)  # so that the latest comes last
        self.runs[cell] = Run(source, result.execution_count, time.time(), not result.success)
        if not result.success and self.on_error:
            tell, self.on_error = self.on_error, None
            tell()


HISTORY = History()  # a kernel has one


def behind(cells: list[Cell], saved: float, runs: list[Run]) -> str:
    """How a file that was saved at the time `saved` lags the kernel, or "" if no lag shows."""
    code = [cell for cell in cells if cell.kind == "code"]
    sources = {cell.source.strip() for cell in code}
    # A second Run All after a restart repeats both code and numbers, and so the results.
    stored = {(cell.source.strip(), cell.number) for cell in code if not cell.failed}
    later = [run for run in runs if run.ended > saved and not _is_idle(run.source)]
    if new := [run.source for run in later if run.source not in sources]:
        return f"Since it was saved, you have run code that it lacks, such as {_quoted(new[-1])}."
    if again := [run.source for run in later if (run.source, run.number) not in stored]:
        return f"Its results are older than your last run of {_quoted(again[-1])}."
    return ""


def stopped(cells: list[Cell], saved: float, runs: list[Run]) -> str:
    """Which cell ended in an error, or "". The kernel knows better than the file."""
    failed = {cell.source.strip(): cell.failed for cell in cells if cell.kind == "code"}
    # A failed cell that was run before saving, and is not in the file, has been deleted.
    failed |= {x.source: x.failed for x in runs if x.source in failed or x.ended > saved}
    source = next((x for x in failed if failed[x] and not _is_idle(x)), None)
    if source is None:
        return ""
    return (
        f"The cell {_quoted(source)} ended in an error, and Run All stops there. Mend or delete it."
    )


def never_run(cells: list[Cell]) -> str:
    """Which cells the saved file holds no run of, or ""."""
    code = [cell for cell in cells if cell.kind == "code" and not _is_idle(cell.source)]
    if not (unrun := [cell for cell in code if cell.number is None and not cell.outputs]):
        return ""
    others = f", nor had {len(unrun) - 1} more" if len(unrun) > 1 else ""
    return f"The cell {_quoted(unrun[0].source)} had not been run when it was saved{others}."


def _is_idle(source: str) -> bool:
    return all(IDLE.fullmatch(line) for line in source.splitlines())


def _quoted(source: str) -> str:
    """Enough of a cell to know it by."""
    line = next(line.strip() for line in source.splitlines() if not IDLE.fullmatch(line))
    return f'"{line}"' if len(line) <= 50 else f'"{line[:47]}..."'
