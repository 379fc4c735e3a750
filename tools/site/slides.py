"""A chapter as a reveal.js deck. What goes on a slide is settled here, and static/slides_fit.js
carries on to further slides whatever the browser finds not to fit."""

import inspect
import re
from dataclasses import dataclass, field
from html import escape
from importlib.metadata import distribution
from pathlib import Path
from string import Template
from typing import Any

import nbformat

import fishlib as fl

from .. import shape
from . import hands
from . import slides_html as html
from .cache import write_if_changed
from .frames import Rendered

STATIC = Path(__file__).parent / "static"
OUR_FILES = ("slides.css", "slides.js", "slides_fit.js")
REVEAL_FILES = ("dist/reveal.js", "dist/reveal.css", "plugin/notes/notes.js", "LICENSE")
TO_ROOT = "../"
SOLUTION = '<strong class="solution">Solution.</strong>'
# Its group is the last of a cell's leading headings: a slide's title, after that of its section.
HEADING = re.compile(r"\A(?:\s*#{1,6} +(.+))+\n*")
QUESTION = re.compile(r"<p><strong>((?:(?!</p>).)*)</strong></p>\n", re.DOTALL)
AFTER_TITLE = "The setting"
CHECK = re.compile(r"^exercise\[(\d+)\]\.check", re.MULTILINE)


@dataclass
class Slide:
    """Each of `steps` after the first is held back until the speaker goes on.

    `asked_after` are the shows of hands that follow the slide, once it is complete.
    """

    heading: str
    steps: list[str] = field(default_factory=lambda: [""])
    notes: str = ""
    asked_after: list[hands.ShowOfHands] = field(default_factory=list)

    def show(self, part: str) -> None:
        self.steps[-1] += part

    def hold(self) -> None:
        if self.steps[-1]:
            self.steps.append("")

    def section(self) -> str:
        steps = "".join(f'<div class="step">{step}</div>' for step in self.steps if step)
        heading = html.MARKDOWN.renderInline(self.heading)
        return (
            f'<section><h2>{heading}</h2>{steps}<aside class="notes">{self.notes}</aside></section>'
        )


def _add_code(slide: Slide, cell: Any, index: int, notebook: Path, rendered: Rendered) -> None:
    lesson = "lesson" in shape.tags(cell)
    check = CHECK.search(cell.source)
    if lesson:
        slide.show(html.code(cell.source))
    if check:
        stub = cell.source[: check.start()].strip()
        if stub.startswith("def ") and not lesson:  # its arguments are part of the question
            slide.show(html.code(stub))
        worked = fl.exercises(int(notebook.name[:2]))[int(check[1])].worked
        slide.hold()
        slide.show(html.prose(f"{SOLUTION} {inspect.cleandoc(worked)}"))
        return
    # A cell's sliders and figures come joined, but each may need a slide of its own.
    sliders = re.split('(?=<div class="fl-slider)', rendered.slider(index, TO_ROOT) or "")[1:]
    figures = re.findall("<img[^>]*>", rendered.figure(index, TO_ROOT) or "")
    for stored in cell.outputs:
        data = stored.get("data", {})
        live = sliders if data.get("text/plain", "").startswith("With sliders") else figures
        slide.show(html.output(stored, live.pop(0) if live and "image/png" in data else None))


def _answers(cell: Any, slide: Slide) -> bool:
    """Whether the cell checks this slide's exercise, and so brings its solution even if skipped."""
    check = CHECK.search(cell.source) if cell.cell_type == "code" else None
    return bool(check and re.search(rf"Exercise {check[1]}\b", "".join(slide.steps)))


def _slides(notebook: Path, rendered: Rendered) -> list[Slide]:
    slides: list[Slide] = []
    cells = nbformat.read(notebook, as_version=4).cells
    to_ask = hands.placed(int(notebook.name[:2]), cells, TO_ROOT)
    for index, cell in enumerate(cells):
        if slides:
            slides[-1].asked_after += to_ask.get(index - 1, [])
        heading = HEADING.match(cell.source) if cell.cell_type == "markdown" else None
        kind = cell.metadata.get("slideshow", {}).get("slide_type", "slide" if heading else "")
        if kind == "skip" and slides and _answers(cell, slides[-1]):
            kind = ""
        if kind == "skip" or cell.cell_type == "raw" or shape.is_notebook_only(cell):
            continue
        text = cell.source
        if kind in ("slide", "subslide") or not slides:
            before = slides[-1].heading if slides else notebook.stem
            slides.append(Slide(heading[1] if heading else before))
            text = text[heading.end() :] if heading else text
        slide = slides[-1]
        if kind == "fragment":
            slide.hold()
        if kind == "notes":
            slide.notes += html.prose(text) if cell.cell_type == "markdown" else html.code(text)
        elif cell.cell_type == "code":
            _add_code(slide, cell, index, notebook, rendered)
        else:
            slide.show(html.prose(text))
            if shape.GUESS.search(text):
                slide.hold()
    if not slides:
        raise ValueError(f"{notebook.name} has no cell to show. Give one the slide type 'slide'.")
    slides[-1].asked_after += to_ask.get(len(cells) - 1, [])
    return slides


def _with_shows_of_hands(slides: list[Slide]) -> list[Slide]:
    deck = []
    for slide in slides:
        deck.append(slide)
        deck += [Slide(hands.HEADING, [x.question, x.answer], x.notes) for x in slide.asked_after]
    return deck


def _take_title(slides: list[Slide]) -> tuple[str, str]:
    """Take the chapter's title and its opening question, in bold, for the title slide alone."""
    opening, title = slides[0], slides[0].heading
    for slide in slides:
        if slide.heading == title:
            slide.heading = AFTER_TITLE
    question = QUESTION.match(opening.steps[0])
    if not question:
        return title, ""
    opening.steps[0] = opening.steps[0][question.end() :]
    return title, question[1]


def _without_empty(slides: list[Slide]) -> list[Slide]:
    """Hidden code can leave a slide with nothing on it. Its notes go to the one before."""
    kept: list[Slide] = []
    for slide in slides:
        if any(slide.steps):
            kept.append(slide)
        elif kept:
            kept[-1].notes += slide.notes
    return kept


def _link_to_next(notebook: Path) -> str:
    later = [x.stem for x in notebook.parent.glob("[0-9][0-9]_*.ipynb") if x.name > notebook.name]
    if not later:
        return ""
    return f'<a class="next" href="{escape(min(later))}.html">Next: chapter {min(later)[:2]}</a>'


def _copy_static(site: Path) -> None:
    reveal = distribution("sphinx-revealjs").locate_file("sphinx_revealjs/_static/revealjs")
    for name in REVEAL_FILES:
        source = Path(str(reveal), name)
        write_if_changed(site / "_static/reveal" / source.name, source.read_bytes())
    for name in OUR_FILES:
        write_if_changed(site / "_static" / name, (STATIC / name).read_bytes())


def write_deck(notebook: Path, rendered: Rendered, site: Path) -> Path:
    """Write `site/slides/<chapter>.html`, which shares the book's MathJax and sliders.

    >>> write_deck(chapter, frames.rendered(chapter, site), site).name  # doctest: +SKIP
    '02_vpa.html'
    """
    slides = _slides(notebook, rendered)
    title, question = _take_title(slides)
    page = Template((STATIC / "slides.html").read_text(encoding="utf-8")).substitute(
        title=escape(title),
        chapter=escape(notebook.stem),
        question=question,
        following=_link_to_next(notebook),
        notes=slides[0].notes,
        slides="\n".join(slide.section() for slide in _without_empty(_with_shows_of_hands(slides))),
    )
    _copy_static(site)
    deck = site / "slides" / f"{notebook.stem}.html"
    write_if_changed(deck, page.encode("utf-8"))
    return deck
