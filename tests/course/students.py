"""Students made from the worked solution, with or without slips."""

import contextlib
import io
import json
import re
import warnings
from functools import cache

import nbformat

from fishlib.course.key import key_for

# Assignment 3's solution searches 20 values of F. Where that is beside the point, two will do.
FEW_RULES = ("np.geomspace(0.02, 1.5, 20)", "(0.25, 0.45)")


def solution(number, *changes):
    """The master notebook, with each (old, new) text replaced."""
    notebook = nbformat.read(key_for(number).folder / "master.ipynb", as_version=4)
    for old, new in changes:
        assert any(old in cell.source for cell in notebook.cells), old
        for cell in notebook.cells:
            cell.source = cell.source.replace(old, new)
    return notebook


def undrawn(notebook):
    """The notebook without its calls for figures, which take half of a marker's time on it."""
    for cell in notebook.cells:
        cell.source = re.sub(r"(?m)^fl\.plot\..*\)$", "", cell.source)
    return notebook


def sit(number, stock, *changes):
    """Run the solution here on `stock`. Gives its variables, and its marks by part.

    In assignment 4, `stock` is the number of a practice stock.
    """
    names = {"STOCK": stock}
    chosen = (
        ("work.stock(1)", "work.stock(STOCK)") if number == 4 else ('"north_sea_saithe"', "STOCK")
    )
    notebook = solution(number, chosen, *changes)
    with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
        for cell in notebook.cells:
            if cell.cell_type == "code":
                exec(re.sub(r"(?m)^(fl\.plot|work\.check|work\.score).*", "", cell.source), names)
        return names, {mark.part: mark for mark in key_for(number).marks(names["work"]._paper())}


@cache
def worked(number, stock):
    """`sit`, once for all the tests that only read its result."""
    return sit(number, stock, *([FEW_RULES] if number == 3 else []))


def hand_in(folder, who, notebook, name="1_assess_your_stock.ipynb"):
    (place := folder / "submissions" / who).mkdir(parents=True, exist_ok=True)
    (place / name).write_text(notebook if isinstance(notebook, str) else json.dumps(notebook))
