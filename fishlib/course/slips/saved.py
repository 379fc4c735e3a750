"""Look in the saved notebook for the cell that would have made a name."""

import os
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError
from ..notebook_file import Cell, read_cells
from .history import History, first_line, makers, parsed

MOST_NOTEBOOKS = 40  # to look through, when Jupyter does not say which one is running


class Unrun(NamedTuple):
    """A cell that has not been run: its line that makes the name, and the heading over it."""

    line: str
    heading: str
    is_below: bool


def unrun_cell(name: str, history: History) -> Unrun | None:
    """The nearest such cell above the running one, or failing that the first below it."""
    cells, ran = _notebook(history), {run.source.strip() for run in history.runs}
    sources = [cell.source.strip() for cell in cells]
    running = history.runs[-1].source.strip() if history.runs else None
    here = sources.index(running) if running in sources else None
    found, heading = [], ""
    for place, cell in enumerate(cells):
        if cell.kind == "markdown":
            headings = [x.lstrip("# ") for x in cell.source.split("\n") if x.startswith("#")]
            heading = headings[-1] if headings else heading
        elif cell.kind == "code" and name in cell.source and sources[place] not in ran:
            for maker in list(makers(name, parsed(cell.source)))[:1]:
                is_below = here is not None and place > here
                found.append(Unrun(first_line(maker, cell.source), heading, is_below))
    above = [x for x in found if not x.is_below]
    return above[-1] if above and here is not None else next(iter(found), None)


def _notebook(history: History) -> list[Cell]:
    # JupyterLab and VS Code each say which file it is, though the name is stale after a renaming.
    for told in (os.environ.get("JPY_SESSION_NAME"), history.variables.get("__vsc_ipynb_file__")):
        if type(told) is str and (cells := _cells(Path(Path(told).name))):
            return cells
    if not history.runs:
        return []
    opening = history.runs[0].source.strip()  # it names the chapter or the assignment
    newest_first = sorted(Path().glob("*.ipynb"), key=os.path.getmtime, reverse=True)
    for path in newest_first[:MOST_NOTEBOOKS]:
        cells = _cells(path)
        if any(cell.source.strip() == opening for cell in cells):
            return cells
    return []


def _cells(path: Path) -> list[Cell]:
    try:
        return read_cells(path) if path.is_file() else []
    except (InputError, OSError):
        return []
