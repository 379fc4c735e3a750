"""Each slip in slips.txt gets the right advice. When the short errors come on, and what they may not do.

These share one file so that they share one IPython, which is slow to start.
"""

import subprocess
import sys
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

import fishlib as fl
from fishlib.course.slips.hook import cause_and_remedy

from .student import CHAPTER, ROOT, read_stories, shown

SLIPS = read_stories(Path(__file__).with_name("slips.txt"))
NEWER_PANDAS = "[pandas 3] "
SWAPPED, ADVICE = "catch.loc[5, 1977]", "The years come first"
SPY = """\
ran = []
class Spy:
    @property
    def table(self):
        ran.append("property")
        return catch
    def __repr__(self):
        ran.append("repr")
        return "spy"
    def __dir__(self):
        ran.append("dir")
        return []
def year():
    ran.append("call")
    return 1980
spy = Spy()"""
COUNT = "raise ValueError(str(ran))"
BREAK = """\
from fishlib.course.slips import tables
tables.EXPLAINERS.insert(0, lambda slip: 1 / 0)"""
SLIDER = """\
from fishlib.show.sliders import Explorer
def draw(m=0.2):
    start.replace(m=m)
    return fl.plot.lines(run.ssb, "ssb")
slider = Explorer(draw, {"m": (0.1, 0.3, 0.1)})"""
BORROWING = {
    "left over": ["Z = 0.8", "x = 5000 * Z\nsaid = exercise[1].check(x)"],
    "carried": ["x = 7", "for k in [1, 2]:\n    x += k\nsaid = exercise[1].check(x)"],
    "outside": ["def t(n, F, M, w):\n    return n_1979.sum()\nsaid = exercise[4].check(t)"],
    "own": ["Z = k = 1", "Z = 2\nx = sum(k * Z for k in [1])\nsaid = exercise[1].check(x)"],
    "only checked": ["x = 7", "said = exercise[1].check(x)"],
    "handed": ["def t(n, F, M, w):\n    return n.sum() * M\nsaid = exercise[4].check(t)"],
}
STORIES = {
    "off": ["fl.explain_errors(False)", "fl.exercises(1); fl.Assignment(1, {})", SWAPPED],
    "on again": ["fl.explain_errors(False)", "fl.explain_errors()", SWAPPED],
    "full": [SWAPPED, "%tb"],
    "full of ours": ["cod.between(1979, 1974)", "%tb"],
    "ours": ["cod.between(1979, 1974)"],
    "spied": [
        SPY,
        "spy.table.loc[year(), 5]",
        "spy.tabel",
        "for x in [spy]:\n    x + 1",
        "np.allclose(spy.table, n_1979.loc[:5])",
        COUNT,
    ],
    "escapes": ["x = '\x1b]8;;<b>' + 1"],
    "long": [f"x = [{'1, ' * 80}catch.loc[5, 1977], {'2, ' * 80}]"],
    "wordy": ["raise ValueError('word\\n' * 500)"],
    "comprehension": ["age = 3", "[[1, 2][age] / age for age in [0]]"],
    "folded": ["answer_f * 2"],
    "edited": ["cought = 5\nexercise[1].check(caught)"],
    "below": ["later * 2"],
    "checked": [
        "def tonnes(n, F, M, weight):\n    return n * F^2",
        "raise ValueError(exercise[4].check(tonnes).message[-100:])",
    ],
    **{
        story: [*cells[:-1], f"{cells[-1]}\nraise fl.InputError(said.message[-190:])"]
        for story, cells in BORROWING.items()
    },
    "slider": [
        "start = fl.carry_forward(run, 150_000)",
        SLIDER,
        "start = fl.forecast(start, [fl.Effort(0.3)])  # <b>",
        "slider.redraw()\nraise fl.InputError(slider.advice.value)",
    ],
    "faulty": [BREAK, SWAPPED],
}


BARE = [["2.7^2"], ["fl.Assignment(1, globals())", "2.7^2"]]


@pytest.fixture(scope="module")
def sittings(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hook")
    cells = [
        new_code_cell(CHAPTER),
        new_markdown_cell("#### The answer"),
        new_code_cell("answer_f = 0.4"),
        new_code_cell("answer_f * 2"),
        new_code_cell("later * 2"),
        new_markdown_cell("## Summary"),
        new_code_cell("later = 1"),
        new_code_cell("caught = ...\nexercise[1].check(caught)"),
    ]
    nbformat.write(new_notebook(cells=cells), folder / "mine.ipynb")
    (folder / "damaged.ipynb").write_text("{")
    bare, slips = ("import fishlib as fl", BARE), (CHAPTER, [cells for cells, _ in SLIPS])
    # The last of STORIES breaks an explainer for good.
    return shown([bare, slips, (CHAPTER, list(STORIES.values()))], folder)


@pytest.fixture
def errors(sittings):
    return dict(zip(STORIES, sittings[2], strict=True))


@pytest.mark.parametrize("k", range(len(SLIPS)))
def test_a_slip_is_explained(sittings, k):
    error = sittings[1][k]
    (cells, words), lines = SLIPS[k], error.split("\n")
    if words.startswith(NEWER_PANDAS) and pd.__version__ < "3":
        assert error == ""
        return
    assert len(lines) <= 12
    assert max(map(len, lines)) <= 93
    assert lines[0].startswith("In line ")
    assert lines[1].strip() in "\n".join([CHAPTER, *cells])
    if words == "nothing":
        assert "Error" in lines[-2].partition(":")[0]
    else:
        assert words.removeprefix(NEWER_PANDAS) in " ".join(error.split())
    assert "%tb" in lines[-1] or "InputError" in error


def test_switched_off_it_stays_off_until_asked(errors):
    assert "Traceback" in errors["off"] and ADVICE not in errors["off"]
    assert ADVICE in errors["on again"]


def test_the_full_traceback_is_one_step_away(errors):
    assert "indexing.py" in errors["full"]
    assert "stock.py" in errors["full of ours"]


def test_an_input_error_is_their_line_and_our_message(errors):
    assert errors["ours"].split("\n") == [
        "In line 1:",
        "    cod.between(1979, 1974)",
        "InputError: between runs backwards. Write it as (1974, 1979).",
    ]


def test_none_of_their_code_is_run_again(errors):
    assert "ValueError: ['property', 'call', 'property']" in errors["spied"]


def test_their_text_stays_text_and_stays_short(errors):
    assert "\x1b" not in errors["escapes"]
    _, line, marks, *_ = errors["long"].split("\n")
    assert line[marks.index("^") : marks.rindex("^") + 1] == SWAPPED
    assert len(errors["wordy"].split("\n")) <= 6


def test_a_comprehensions_name_is_not_taken_for_the_notebooks(errors):
    assert "You divide by age" in errors["comprehension"]
    assert "age = 3" not in errors["comprehension"]


def test_a_skipped_cell_is_found_in_the_saved_notebook(errors):
    folded = " ".join(errors["folded"].split())
    assert 'under "The answer", which may be folded away' in folded
    assert "answer_f = 0.4" in folded
    assert 'further down, under "Summary"' in " ".join(errors["below"].split())
    assert "Run" not in errors["below"]


def test_the_running_cell_as_it_was_saved_is_not_a_skipped_one(errors):
    assert "Did you mean cought?" in errors["edited"]


def test_a_check_says_why_their_function_stopped(errors):
    assert "Use two stars" in " ".join(errors["checked"].split())


def test_a_wrong_answer_is_told_what_it_took_from_other_cells(errors):
    said = {story: " ".join(errors[story].split()) for story in BORROWING}
    assert "uses Z = 0.8, from another cell" in said["left over"]
    assert "the old value of x" in said["carried"]
    assert "takes n_1979 from elsewhere" in said["outside"]
    for story in ("own", "only checked", "handed"):
        assert "too low. For a nudge" in said[story] or "too high. For a nudge" in said[story]


def test_a_slider_says_which_name_was_overwritten(errors):
    words = " ".join(errors["slider"].split())
    assert "start was a Population until cell [" in words
    assert "which has: start = fl.carry_forward(run, 150_000)" in words
    assert "&lt;b&gt;" in words


def test_a_fault_in_an_explainer_hides_nothing(errors):
    assert "KeyError: 1977" in errors["faulty"] and "ZeroDivision" not in errors["faulty"]


def test_an_import_does_not_switch_it_on_and_an_assignment_does(sittings):
    bare, in_assignment = sittings[0]
    assert "Traceback" in bare and "two stars" not in bare
    assert "two stars" in in_assignment


@pytest.mark.trial
def test_outside_ipython_nothing_changes():
    code = "import fishlib as fl; fl.exercises(1); fl.explain_errors(); 2.7^2"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)
    assert done.stderr.startswith("Traceback") and "two stars" not in done.stderr


def test_the_switch_refuses_text():
    with pytest.raises(fl.InputError, match="no quotes"):
        fl.explain_errors("False")


def test_a_function_whose_text_is_not_kept_gets_no_advice():
    variables = {}
    exec(compile("def square(x):\n    return x^2", "<cell>", "exec"), variables)
    with pytest.raises(TypeError) as stopped:
        variables["square"](0.5)
    assert cause_and_remedy(stopped.value, variables["square"]) == ""


@pytest.mark.trial
def test_in_a_kernel_the_cell_still_fails(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    cells = [
        new_code_cell("import fishlib as fl\nexercise = fl.exercises(1)"),
        new_code_cell("if True\n    pass", metadata={"tags": ["raises-exception"]}),
        new_code_cell("x = (1 + 2", metadata={"tags": ["raises-exception"]}),
        new_code_cell("2.7^2"),
        new_code_cell("print('went on')"),
    ]
    notebook = new_notebook(cells=cells)
    with pytest.raises(CellExecutionError):
        NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    (syntax,), (bracket,), (caret,), after = (cell.outputs for cell in notebook.cells[1:])
    assert (syntax.ename, caret.ename, after) == ("SyntaxError", "TypeError", [])
    assert "must end with a colon" in syntax.traceback[0]
    assert "never closed" in bracket.traceback[0]
    assert "two stars" in caret.traceback[0]
