"""Practice in the book: the box that stands for `fl.practice`, and the page "Your progress"."""

import json
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import nbformat
from docutils.nodes import make_id

from fishlib.course.practice.kinds import chapters_with_practice, kinds_of
from fishlib.course.practice.review import RULE

from .. import shape
from . import exercises
from .cache import ROOT

HERE = Path(__file__).parent
PROGRESS = "progress.md"
NO_SCRIPT = "<noscript>Practice needs JavaScript.</noscript>"


def _kinds(chapter: int | str) -> list[dict[str, str]]:
    """A kind's `name` is that under which the browser remembers it."""
    if isinstance(chapter, str) or chapter not in chapters_with_practice():
        return []
    page = next(ROOT.glob(f"notebooks/text/{chapter:02d}_*.py")).stem
    return [
        {
            "name": f"{chapter:02d}.{name}",
            "title": kind.title,
            "section": kind.section,
            "taught": f"notebooks/{page}.html#{make_id(kind.section)}",
        }
        for name, kind in kinds_of(chapter).items()
    ]


def _with_data(css_class: str, data: object) -> str:
    attributes = f'class="{css_class} tex2jax_ignore" data-holds="{escape(json.dumps(data))}"'
    return f"<div {attributes}>{NO_SCRIPT}</div>"


def in_page(code: str) -> str:
    """Markdown to stand in place of a cell that calls `fl.practice`."""
    parts = []
    for chapter, kind in shape.PRACTICE.findall(code):
        if not chapter:
            parts.append(f"In this book, the mixed review is under [Your progress](../{PROGRESS}).")
            continue
        kinds = [x for x in _kinds(int(chapter)) if kind in ("", x["name"].partition(".")[2])]
        if not kinds:
            raise ValueError(f"notebooks/practice/ has no question for this cell: {code}")
        parts.append(_with_data("fl-practice", {"kinds": kinds, "quick": bool(kind)}))
        if not kind:
            parts.append(f"[Your progress](../{PROGRESS}) has every chapter, and a mixed review.")
    return "\n\n".join(parts)


def _exercises(chapter: int | str, cells: list[Any]) -> list[dict[str, Any]]:
    """Those that the chapter's page takes an answer to, with what is needed to judge it afresh."""
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    found = []
    for number in dict.fromkeys(exercises.CHECK.findall(code)):
        exercise = exercises.exported(chapter)[number]
        if exercise["marking"] or exercise["in_words"]:
            known = {part: exercise[part] for part in ("marking", "key_points")}
            found.append({"name": exercises.name_of(chapter, number), "number": number} | known)
    return found


def _chapter(chapter: int | str, notebook: Path) -> dict[str, Any]:
    cells = nbformat.read(notebook, as_version=4).cells
    return {
        "title": next(words for cell in cells for _, words in shape.headings(cell)),
        "page": f"notebooks/{notebook.stem}.html",
        "exercises": _exercises(chapter, cells),
        "kinds": _kinds(chapter),
    }


def progress_page(notebooks: dict[int | str, Path]) -> str:
    """The page's Markdown. `notebooks` are by what `fl.exercises` is given for each."""
    chapters = [_chapter(chapter, notebook) for chapter, notebook in notebooks.items()]
    chapters = [chapter for chapter in chapters if chapter["exercises"] or chapter["kinds"]]
    return Template((HERE / PROGRESS).read_text(encoding="utf-8")).substitute(
        rule=RULE,
        review='<div class="fl-review tex2jax_ignore"></div>',
        chapters=_with_data("fl-chapters", chapters),
    )
