"""A chapter's shape, in the notebook, the book and the deck. No chapter is run."""

import ast
import json
import re
from functools import cache
from html import unescape

import nbformat
import pytest

from tools import shape
from tools.refresh import ROOT
from tools.site import pages
from tools.site.frames import Rendered

NOTEBOOKS = sorted(ROOT.glob("notebooks/*.ipynb"))
CHAPTERS = [path for path in NOTEBOOKS if path.name[0].isdigit()]
OPENING = CHAPTERS[0]  # a tour of the course, with no section of exercises
FOR_A_LECTURER = (
    r"\b(ask|let|have|tell|show|give|poll) (the class|the room|the students)\b|show of hands"
)
FOR_A_NOTEBOOK = (
    r"shift ?\+ ?enter|\.(hint|solution)\(\)|\brun all\b|\b(restart|interrupt) the kernel"
    r"|\b(re-?)?run (the|this|that|each|every|these)( next| following)? cells?\b"
    r"|\b(change|edit) the code\b"
)


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


@cache
def cells(path):
    return nbformat.read(path, as_version=4).cells


def slide_type(cell):
    return cell.metadata.get("slideshow", {}).get("slide_type")


def found(phrases, text):
    """Each use of the phrases, with enough round it to find it by."""
    text = " ".join(re.sub(r"[*`]", "", text).split())
    uses = re.finditer(phrases, text, re.IGNORECASE)
    return [text[max(use.start() - 30, 0) : use.end() + 30] for use in uses]


def without_tags(html):
    return unescape(re.sub(r"</?[a-z][^>]*>", "", html))


@each(CHAPTERS)
def test_a_chapter_has_a_handful_of_sections(path):
    headings = [
        x for cell in cells(path) if not shape.opens_answer(cell) for x in shape.headings(cell)
    ]
    ranks = [rank for rank, _ in headings]
    assert ranks[:2] == [1, 2] and set(ranks[2:]) <= {2, 3}
    sections = [words for rank, words in headings if rank == 2]
    assert 4 <= len(sections) <= 8, sections
    assert path == OPENING or {"Exercises", "Summary"} <= set(sections)


@each(CHAPTERS)
def test_a_heading_that_ends_an_answer_or_is_on_a_slide_leads_its_cell(path):
    """JupyterLab hides whole cells, and a deck takes a slide's title from the top of one."""
    ends = [answer.stop for answer in shape.answers(cells(path))]
    for k, cell in enumerate(cells(path)):
        if k in ends or slide_type(cell) not in ("notes", "skip"):
            count = len(shape.headings(cell))
            lines = [line for line in cell.source.splitlines() if line.strip()]
            assert all(map(shape.HEADING.match, lines[:count])), cell.source


@each(NOTEBOOKS)
def test_every_guess_holds_its_answer_back(path):
    every = cells(path)
    guesses = [k for k, cell in enumerate(every) if shape.GUESS.search(cell.source)]
    answers = shape.answers(every)
    assert [answer.start - 1 for answer in answers] == guesses
    for answer in answers:
        heading, *held = (every[k] for k in answer)
        assert heading.metadata.get("jp-MarkdownHeadingCollapsed") is True
        assert path not in CHAPTERS or slide_type(heading) == "skip"
        assert held and answer.stop < len(every)
        assert not any(shape.EXERCISE.search(cell.source) for cell in held)


@each(NOTEBOOKS)
def test_every_control_has_a_label_in_words(path):
    code = [
        ast.parse(x.source)
        for x in cells(path)
        if x.cell_type == "code" and "fl.explore(" in x.source
    ]
    for call in (node for tree in code for node in ast.walk(tree)):
        if isinstance(call, ast.Call) and ast.unparse(call.func) == "fl.explore":
            labels = [ast.unparse(label) for label in call.args[1:]]
            assert len(labels) == len(call.keywords), ast.unparse(call)
            assert [label for label in labels if "_" in label] == []


@each(NOTEBOOKS)
def test_code_that_only_draws_is_folded_under_a_comment(path):
    for cell in cells(path):
        hidden = cell.metadata.get("jupyter", {}).get("source_hidden", False)
        assert hidden == shape.is_folded(cell), "Run: python start.py refresh"
        assert not hidden or cell.source.startswith("# "), cell.source


@each(NOTEBOOKS)
def test_a_student_s_text_does_not_speak_to_the_lecturer(path):
    assert found(FOR_A_LECTURER, "\n".join(cell.source for cell in cells(path))) == []


@each(CHAPTERS)
def test_only_the_notebook_s_own_cells_speak_of_its_keys(path):
    shared = [cell.source for cell in cells(path) if not shape.is_notebook_only(cell)]
    assert found(FOR_A_NOTEBOOK, "\n".join(shared)) == []


# The next two also read the outputs, hints and solutions, which takes some seconds.
@pytest.mark.trial
@each(CHAPTERS)
def test_a_page_does_not_speak_of_the_notebook_s_keys(path, tmp_path):
    shown = json.loads(pages.page(path, None, tmp_path))["cells"]
    outputs = [output.get("data", output) for cell in shown for output in cell.get("outputs", [])]
    parts = [cell["source"] for cell in shown]
    parts += [output.get(kind, "") for output in outputs for kind in ("text", "text/plain")]
    text = "\n".join(map("".join, parts))
    assert found(FOR_A_NOTEBOOK, without_tags(text)) == []
    assert text.count(pages.OPEN_ANSWER) == len(shape.GUESS.findall(text))
    assert text.count(pages.ABOUT_EXERCISES) == (0 if path == OPENING else 1)


@pytest.mark.trial
@each(CHAPTERS)
def test_a_deck_does_not_speak_of_them_either_or_repeat_its_title(path, tmp_path):
    pytest.importorskip("sphinx_revealjs", reason="The slides were left out: build the book first")
    from tools.site.slides import write_deck

    deck = write_deck(path, Rendered("", {}), tmp_path).read_text(encoding="utf-8")
    assert found(FOR_A_NOTEBOOK, without_tags(deck)) == []
    title = re.search("<h1>(.*?)</h1>", deck)[1]
    question = re.search('<p class="question">(.+?)</p>', deck, re.DOTALL)[1]
    assert f"<h2>{title}</h2>" not in deck and deck.count(question) == 1


@each(CHAPTERS)
def test_no_slide_says_true_and_hides_the_code_that_asked(path):
    for cell in cells(path):
        on_slide = slide_type(cell) not in ("notes", "skip") and not shape.is_notebook_only(cell)
        if cell.cell_type == "code" and on_slide and "lesson" not in shape.tags(cell):
            printed = [
                x.get("text") or x.get("data", {}).get("text/plain", "") for x in cell.outputs
            ]
            assert not re.search(
                r"(?m)(^|[:?] +)(True|False)\b(?! [a-zA-Z])", "\n".join(printed)
            ), cell.source
