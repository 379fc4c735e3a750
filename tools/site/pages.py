"""A notebook as the book shows it: live sliders, checked exercises, and plotting code folded."""

import json
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat

from .. import shape
from . import exercises
from .cache import write_if_changed
from .frames import Rendered

TO_ROOT = ".."


def chapter_number(notebook: Path) -> int | None:
    """None for an assignment, and for a notebook with no number."""
    number = notebook.stem.partition("_")[0]
    return int(number) if notebook.parent.name == "notebooks" and number.isdigit() else None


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


def page(path: Path, rendered: Rendered | None, site: Path) -> str:
    """The text of the notebook that Sphinx is to read."""
    notebook, chapter = nbformat.read(path, as_version=4), chapter_number(path)
    for k, cell in enumerate(notebook.cells):
        if cell.cell_type != "code":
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
    first = next(cell for cell in notebook.cells if cell.cell_type == "markdown")
    title, _, rest = first.source.partition("\n")
    first.source = f"{title}\n\n{_offers(path, site)}\n\n{rest}"
    return str(nbformat.writes(notebook))
