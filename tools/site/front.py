"""The book's front page: the words of front.md, a live figure, and the course to download."""

from pathlib import Path
from string import Template

import nbformat

from . import download, frames
from .cache import CACHE, write_if_changed

HERE = Path(__file__).parent
DOWNLOAD = f"downloads/{download.FOLDER}.zip"


def _figure(site: Path) -> str:
    """The slider is recorded as a chapter's are, from a notebook of one cell."""
    cell = nbformat.v4.new_code_cell((HERE / "front_figure.py").read_text(encoding="utf-8"))
    notebook = CACHE / "front.ipynb"
    write_if_changed(notebook, nbformat.writes(nbformat.v4.new_notebook(cells=[cell])))
    return str(frames.rendered(notebook, site).slider(0, ""))


def front_page(site: Path) -> str:
    """The page's Markdown. Its pictures and the download are written under `site`."""
    course = download.course_zip()
    write_if_changed(site / DOWNLOAD, course)
    return Template((HERE / "front.md").read_text(encoding="utf-8")).substitute(
        download=DOWNLOAD, megabytes=round(len(course) / 1e6), figure=_figure(site)
    )
