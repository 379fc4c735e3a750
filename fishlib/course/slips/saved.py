"""Look in the saved notebook for the cell that would have made a name."""

import difflib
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
    side: str  # of the running cell: "above", "below", or empty if that is not known


def unrun_cell(name: str, history: History) -> Unrun | None:
    """The nearest such cell above the running one, or failing that the first of the others."""
    cells = _notebook(history) if history.runs else []
    if not cells:
        return None
    sources = [cell.source.strip() if cell.kind == "code" else "" for cell in cells]
    typed = {run.source.strip() for run in history.runs}
    ran = [place for place, source in enumerate(sources) if source and source in typed]
    here = _place(history.runs[-1].source.strip(), sources)
    passed = max(ran, default=0) if here is None else here
    found, heading = [], ""
    for place, cell in enumerate(cells):
        if cell.kind == "markdown":
            headings = [x.lstrip("# ") for x in cell.source.split("\n") if x.startswith("#")]
            heading = headings[-1] if headings else heading
        elif name in sources[place] and place != here and place not in ran:
            side = "above" if place < passed else "" if here is None else "below"
            for maker in list(makers(name, parsed(cell.source)))[:1]:
                found.append(Unrun(first_line(maker, cell.source), heading, side))
    above = [x for x in found if x.side == "above"]
    return above[-1] if above else next(iter(found), None)


def _place(running: str, sources: list[str]) -> int | None:
    """Where the running cell is. It may have been edited since the notebook was saved."""
    alike = difflib.get_close_matches(running, sources, n=1, cutoff=0.7)
    return sources.index(alike[0]) if alike else None


def _notebook(history: History) -> list[Cell]:
    # JupyterLab and VS Code each say which file it is, though the name is stale after a renaming.
    for told in (os.environ.get("JPY_SESSION_NAME"), history.variables.get("__vsc_ipynb_file__")):
        if type(told) is str and (cells := _cells(Path(Path(told).name))):
            return cells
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
