"""The chapters as plain pages, to link to from a class folder that has no book."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

from ...course.notebook_file import Cell, read_cells
from ...course.report import is_picture, shown
from ...course.restore import originals
from ...course.rubric import Section
from ...files.writing import save
from ...show.page import element, page
from ...show.prose import prose

FOLDER = "chapters"


@cache
def _notebook(chapter: int) -> Path | None:
    return next((x for name, x in originals().items() if name.startswith(f"{chapter:02d}_")), None)


@cache
def _sections(chapter: int) -> dict[str, list[Cell]]:
    """The chapter's cells, by the heading of their section."""
    path, sections = _notebook(chapter), dict[str, list[Cell]]()
    current: list[Cell] = []
    for cell in read_cells(path) if path else []:
        if cell.kind == "markdown" and cell.source.startswith("## "):
            current = sections[cell.source[3:].partition("\n")[0].strip()] = []
        current.append(cell)
    return sections


def _anchor(section: Section) -> str:
    return "-".join("".join(x if x.isalnum() else " " for x in section.heading.lower()).split())


def _file(chapter: int) -> str:
    return f"{FOLDER}/{Path(str(_notebook(chapter))).stem}.html"


def address(section: Section) -> str | None:
    """From the class folder. None if the course has no such section."""
    if section.heading not in _sections(section.chapter):
        return None
    return f"{_file(section.chapter)}#{_anchor(section)}"


def _cell(cell: Cell) -> str:
    if "notebook-only" in cell.tags or cell.source.startswith(
        ("fl.practice", "### Quick question")
    ):
        return ""
    if cell.kind != "code":
        return prose(cell.source)
    only_draws = "drawing" in cell.tags or any(map(is_picture, cell.outputs))
    code = "" if only_draws and "lesson" not in cell.tags else element("pre", cell.source)
    return code + "".join(map(shown, cell.outputs))


def write_sections(folder: Path, sections: Iterable[Section]) -> None:
    """Write their whole chapters, since another assignment's page may link to other sections."""
    for chapter in {section.chapter for section in sections if address(section)}:
        save(folder / _file(chapter), _chapter_page(chapter))


@cache
def _chapter_page(chapter: int) -> str:
    body = [
        f'<section id="{_anchor(Section(chapter, heading))}">{"".join(map(_cell, cells))}</section>'
        for heading, cells in _sections(chapter).items()
    ]
    return page(f"Chapter {chapter:02d}", body)
