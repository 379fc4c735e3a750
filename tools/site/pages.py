"""A notebook as the book shows it: live sliders, checked exercises, and answers held back."""

import json
import re
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat

from .. import shape
from . import exercises, practice
from .cache import write_if_changed
from .frames import Rendered

TO_ROOT = ".."
OPEN_ANSWER = '<details class="fl-answer"><summary>Made your guess? Show the answer</summary>'
EXERCISES = re.compile(r"^## Exercises$", re.MULTILINE)
ABOUT_EXERCISES = "A hint and a worked solution are folded under each exercise."


def chapter_number(notebook: Path) -> int | None:
    """None for an assignment, and for a notebook with no number."""
    number = notebook.stem.partition("_")[0]
    return int(number) if notebook.parent.name == "notebooks" and number.isdigit() else None


def exercises_of(notebook: Path) -> int | str | None:
    """What `fl.exercises` is given for this notebook, or None if it has no exercises."""
    return "primer" if notebook.stem == "python_primer" else chapter_number(notebook)


def _offers(notebook: Path, site: Path) -> str:
    """The links under a page's title."""
    write_if_changed(site / "downloads" / notebook.name, notebook.read_bytes())
    for_disk = f"fishlibSave({json.dumps(notebook.read_bytes().decode())});"  # see reading.js
    write_if_changed(site / "downloads" / f"{notebook.name}.js", for_disk)
    links = (
        f'<a href="{TO_ROOT}/downloads/{quote(notebook.name)}" '
        f'download="{escape(notebook.name)}">Download the notebook</a>'
    )
    if (site / "slides" / f"{notebook.stem}.html").exists():
        links += f'<a href="{TO_ROOT}/slides/{quote(notebook.stem)}.html">Slides</a>'
    return f'<p class="fl-offers">{links}</p>'


def _show_pictures(cell: Any, html: str) -> None:
    """Put `html` where the first of the cell's stored pictures is, and drop them all."""
    place = next((k for k, x in enumerate(cell.outputs) if shape.is_picture(x)), len(cell.outputs))
    cell.outputs = [output for output in cell.outputs if not shape.is_picture(output)]
    cell.outputs.insert(place, nbformat.v4.new_output("display_data", {"text/html": html}))


def _for_a_reader(cells: list[Any]) -> list[Any]:
    """Leave out what speaks of the notebook, and put each answer to a guess behind a control."""
    cells = list(cells)
    for answer in reversed(shape.answers(cells)):
        name = cells[answer.start].id
        cells[answer.start] = nbformat.v4.new_markdown_cell(OPEN_ANSWER, id=name)
        cells.insert(answer.stop, nbformat.v4.new_markdown_cell("</details>", id=f"{name}-end"))
    return [cell for cell in cells if not shape.is_notebook_only(cell)]


def page(path: Path, rendered: Rendered | None, site: Path) -> str:
    """The text of the notebook that Sphinx is to read."""
    notebook, chapter = nbformat.read(path, as_version=4), exercises_of(path)
    for k, cell in enumerate(notebook.cells):
        if cell.cell_type == "markdown" and chapter is not None:
            cell.source = EXERCISES.sub(rf"\g<0>\n\n{ABOUT_EXERCISES}\n", cell.source)
        if cell.cell_type != "code" or shape.is_notebook_only(cell):
            continue
        if shape.PRACTICE.search(cell.source):
            text = practice.in_page(cell.source)
            notebook.cells[k] = nbformat.v4.new_markdown_cell(text, id=cell.id)
            continue
        if chapter is not None and exercises.CHECK.search(cell.source):
            text = exercises.in_page(cell.source, chapter)
            notebook.cells[k] = nbformat.v4.new_markdown_cell(text, id=cell.id)
            continue
        if shape.is_folded(cell):
            cell.metadata.tags = [*shape.tags(cell), "hide-input"]
        pictures = [rendered.figure(k, TO_ROOT), rendered.slider(k, TO_ROOT)] if rendered else []
        if any(pictures):
            _show_pictures(cell, "".join(filter(None, pictures)))
    notebook.cells = _for_a_reader(notebook.cells)
    first = next(cell for cell in notebook.cells if cell.cell_type == "markdown")
    title, _, rest = first.source.partition("\n")
    first.source = f"{title}\n\n{_offers(path, site)}\n\n{rest}"
    return str(nbformat.writes(notebook))
