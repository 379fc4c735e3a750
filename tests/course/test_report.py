"""A report says what it holds, and warns when that is not the student's latest work."""

import os
import time
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

NOTEBOOK = Path("1_assess_your_stock.ipynb")
CELLS = ["import fishlib as fl\nwork = fl.Assignment(1, globals())", "M = 0.2", "print(M)"]


def save(counts=(1, 2, 3), failed=False, seconds_ago=0):
    cells = [new_code_cell(x, execution_count=k) for x, k in zip(CELLS, counts, strict=True)]
    cells[0].outputs = [new_output("stream", text="0.2")]
    if failed:
        cells[1].outputs = [new_output("error", ename="NameError", evalue="", traceback=[])]
    cells += [new_markdown_cell("I chose M with great care."), new_code_cell("# work.report()")]
    nbformat.write(new_notebook(cells=cells), NOTEBOOK)
    os.utime(NOTEBOOK, (time.time() - seconds_ago,) * 2)


@pytest.fixture
def run(notebook_shell, recwarn):
    """Runs a cell after those of the notebook. Gives what it shows, and its warnings."""

    def run(source, cell_id=None):
        recwarn.clear()
        shown = notebook_shell.run(source, cell_id)
        return shown, " ".join(str(x.message) for x in recwarn if x.category is UserWarning)

    for k, source in enumerate(CELLS):
        run(source, str(k))
    return run


def page():
    return NOTEBOOK.with_suffix(".html").read_text(encoding="utf-8")


def test_it_says_what_it_holds_and_from_when(run):
    save()
    run("work.score")
    said, warned = run("work.report()")
    assert not warned and time.strftime("%Y-%m-%d") in said and "as it was saved" in page()
    assert '6 words, ending "I chose M with great care."' in said and "no text" in said


def test_running_all_again_unchanged_is_no_old_draft(run):
    save(seconds_ago=7300)
    said, warned = run("work.report()")
    assert not warned and "2 hours ago" in said


@pytest.mark.parametrize("source, words", [("M = 0.3", "code that it lacks"), ("M = 0.2", "older")])
def test_what_was_run_since_saving_is_warned_of_until_it_is_saved(run, source, words):
    save(seconds_ago=1)
    run(source, "1")
    warned = run("work.report()")[1]
    assert words in warned and source in warned and "old draft" in page()
    save()
    assert not run("work.report()")[1] and "old draft" not in page()


def test_a_run_that_stopped_half_way_is_warned_of(run):
    save(counts=(1, 2, None))
    assert '"print(M)" had not been run' in run("work.report()")[1]
    run("del M", "other")
    run("print(M)", "2")
    save()
    assert '"print(M)" ended in an error' in run("work.report()")[1]


def test_an_error_saved_by_an_earlier_kernel_is_warned_of(notebook_shell):
    save(failed=True)
    with pytest.warns(UserWarning, match='"M = 0.2" ended in an error'):
        notebook_shell.run(f"{CELLS[0]}\nwork.report()")


def test_an_error_says_once_that_the_report_is_left_as_it_was(run):
    assert not run("1 / 0")[1]
    save()
    run("work.report()")
    assert "is still the report written" in run("1 / 0")[1]
    assert not run("1 / 0")[1]
