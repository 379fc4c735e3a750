"""What nbval cannot see in the stored notebooks."""

import re

import jupytext
import nbformat
import pytest

import fishlib as fl
from tools.refresh import ROOT, WIDGET, pairs

NOTEBOOKS = sorted(ROOT.glob("notebooks/*.ipynb"))
CHAPTERS = [path for path in NOTEBOOKS if path.name[0].isdigit()]
EXERCISES = [
    pytest.param(exercise, id=f"{chapter:0>2}.{number}")
    for chapter in ["primer", *(int(path.name[:2]) for path in CHAPTERS)]
    for number, exercise in fl.exercises(chapter).items()
]


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


def cells(path, kind):
    return [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == kind]


def test_every_notebook_has_a_twin():
    assert set(NOTEBOOKS) <= set(pairs().values())


@each(pairs())
def test_twin_has_not_drifted(path):
    def content(file):
        return [
            (cell.cell_type, cell.source, cell.metadata.get("slideshow"), cell.metadata.get("tags"))
            for cell in jupytext.read(file).cells
        ]

    assert content(path) == content(pairs()[path]), "Run: python start.py refresh"


@each(pairs().values())
def test_every_cell_was_run_in_order_and_none_is_excused(path):
    code = cells(path, "code")
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert not re.search("nbval|raises-exception", path.read_text(encoding="utf-8"), re.IGNORECASE)


@each(NOTEBOOKS)
def test_stored_outputs_read_well(path):
    assert "jupytext" not in nbformat.read(path, as_version=4).metadata
    for cell in cells(path, "code"):
        for output in cell.outputs:
            data = output.get("data", {})
            assert output.get("name") != "stderr" or output.text.startswith("fishlib:")
            assert WIDGET not in data
            assert "<td>...</td>" not in data.get("text/html", ""), "nbval cannot see hidden rows"
            assert "np.float" not in data.get("text/plain", "") + output.get("text", "")
            if "image/png" in data:
                assert len(output.metadata["image/png"]["alt"]) > 20


@each(NOTEBOOKS)
def test_links_lead_somewhere(path):
    text = "\n".join(cell.source for cell in cells(path, "markdown"))
    links = re.findall(r"\]\((?!https?:)([^)#]+)", text)
    assert [link for link in links if not (path.parent / link).exists()] == []


@each(CHAPTERS)
def test_chapter_has_slides_a_slider_and_exercises(path):
    every = nbformat.read(path, as_version=4).cells
    assert all("slide_type" in cell.metadata.get("slideshow", {}) for cell in every)
    code = "\n".join(cell.source for cell in cells(path, "code"))
    assert "fl.explore(" in code
    assert code.count("].check(") >= (1 if path.name.startswith("00") else 5)


@pytest.mark.parametrize("exercise", EXERCISES)
def test_each_known_mistake_gets_its_own_words(exercise):
    assert exercise.check(...).verdict == "Not answered"
    assert exercise.mistakes or exercise.right is None
    for advice, mistake in exercise.mistakes.items():
        feedback = exercise.check(mistake)
        assert (feedback.verdict, feedback.message) == ("Not yet", advice)
