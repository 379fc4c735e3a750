"""The course as a student meets it, in a real browser."""

import math

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from fishlib.course.practice.record import Record
from tests import lab
from tests.practice.reading import numbers_in
from tools import shape

pytestmark = pytest.mark.skipif(
    not lab.BROWSER,
    reason="The browser test was left out: install Chromium, or set FISHLIB_BROWSER",
)
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    with lab.jupyterlab(folder) as address, lab.browser_page() as page:
        page.outside = []
        page.on(
            "request",
            lambda r: (
                r.url.startswith(("http://127.", "data:", "blob:")) or page.outside.append(r.url)
            ),
        )
        page.address, page.folder = address, folder
        lab.open_and_run(page, address("notebooks/03_cohort_analysis.ipynb"))
        yield page


def test_a_chapter_opens_with_no_question_and_nothing_to_save(page):
    first = page.context.browser.new_page()
    first.goto(page.address("notebooks/00_start_here.ipynb").replace("/lab/", "/lab/workspaces/a/"))
    first.get_by_text("| Idle").wait_for(timeout=90_000)
    context = "jupyterapp.shell.currentWidget.context"
    first.evaluate(f"{context}.sessionContext.session.kernel.info")
    first.wait_for_timeout(1000)
    assert not first.evaluate(f"{context}.model.dirty")
    expect(first.get_by_text("Jupyter news")).to_have_count(0)
    first.close()


GUESS = [
    new_markdown_cell("## Guess\n\n**Guess first:** how many?"),
    new_markdown_cell(shape.ANSWER),
    new_code_cell("# Counts them.\ncount = 6 * 7", metadata={"tags": ["drawing"]}),
    new_markdown_cell("Dozens of them."),
    new_markdown_cell("### Afterwards"),
    new_code_cell("print('There are', count)"),
]


@pytest.fixture
def guess(page, request):
    """A page that has just opened a notebook with a guess and folded code in it."""
    name = request.node.name
    kernel = {"name": "python3", "display_name": "Python 3"}
    notebook = new_notebook(cells=GUESS, metadata={"kernelspec": kernel})
    for cell in notebook.cells:
        cell.metadata.update(shape.lab_metadata(cell))
    nbformat.write(notebook, page.folder / f"{name}.ipynb")
    own = page.context.browser.new_page()
    own.goto(page.address(f"{name}.ipynb").replace("/lab/", f"/lab/workspaces/{name}/"))
    own.get_by_text("| Idle").wait_for(timeout=90_000)
    yield own
    own.close()


def test_stepping_stops_at_an_answer_then_opens_it_and_skips_nothing(guess):
    guess.get_by_text("how many?").last.click()
    guess.keyboard.press("Shift+Enter")
    expect(guess.locator(".jp-Cell.jp-mod-active")).to_contain_text("2 cells hidden")
    expect(guess.locator("p", has_text="Dozens")).to_be_hidden()
    for reached in ("Counts them", "Dozens", "Afterwards", "There are"):
        guess.keyboard.press("Shift+Enter")
        expect(guess.locator(".jp-Cell.jp-mod-active")).to_contain_text(reached)
    guess.keyboard.press("Shift+Enter")
    expect(guess.get_by_text("There are 42")).to_be_visible()
    expect(guess.locator("p", has_text="Dozens")).to_be_visible()


def test_run_all_runs_an_answer_and_a_click_shows_it_with_its_code_folded(guess):
    lab.command(guess, "notebook:run-all-cells")
    expect(guess.get_by_text("There are 42")).to_be_visible()
    expect(guess.locator("p", has_text="Dozens")).to_be_hidden()
    guess.get_by_text("2 cells hidden").click()
    expect(guess.locator("p", has_text="Dozens")).to_be_visible()
    code = guess.locator(".cm-line", has_text="6 * 7")
    expect(code).to_be_hidden()
    guess.locator(".jp-PlaceholderText", has_text="# Counts them.").click()
    expect(code).to_be_visible()


def test_a_whole_chapter_keeps_its_answers_hidden_through_run_all(page):
    hidden = page.evaluate(
        """heading => jupyterapp.shell.currentWidget.content.widgets.flatMap((cell, k, cells) =>
            cell.model.sharedModel.source == heading ? [cells[k + 1].isHidden] : [])""",
        shape.ANSWER,
    )
    assert hidden and all(hidden)


def test_a_slider_changes_its_one_picture(page):
    cell = lab.show_cell(page, "fl.explore(try_a_guess")
    picture = cell.locator("img.widget-image")
    before = picture.get_attribute("src")
    cell.locator(".noUi-handle").press("ArrowLeft")
    expect(picture).not_to_have_attribute("src", before)
    expect(cell.locator(".jp-OutputArea img")).to_have_count(1)


def test_dragging_drops_stale_frames(page):
    cell = lab.show_cell(page, "fl.explore(try_a_guess")
    cell.locator("img.widget-image").evaluate(
        "img => { window.drawn = 0;"
        " new MutationObserver(() => drawn++).observe(img, {attributeFilter: ['src']}) }"
    )
    # Twenty values, far faster than they can be drawn.
    cell.locator(".noUi-target").evaluate(
        "async bar => { for (let k = 0; k < 20; k++) {"
        " bar.noUiSlider.set(0.2 + 0.05 * k); await new Promise(go => setTimeout(go, 1)) } }"
    )
    lab.command(page, "notebook:insert-cell-below")
    answer(page, "print('caught', 'up')", "caught up")
    assert 1 <= page.evaluate("drawn") < 10


def answer(page, code, expected):
    page.evaluate(
        "code => jupyterapp.shell.currentWidget.content.activeCell.model.sharedModel.setSource(code)",
        code,
    )
    lab.command(page, "notebook:run-cell")
    expect(page.locator(".jp-Cell.jp-mod-active .jp-Cell-outputArea")).to_contain_text(expected)


def test_an_exercise_answered_wrongly_and_then_rightly(page):
    lab.show_cell(page, "exercise[1].check")
    answer(
        page,
        "exercise[1].check(20_000 * np.exp(0.075) + 15_457)",
        "Not yet. That is the number at mid-year",
    )
    answer(page, "exercise[1].check(39_898)", "Right.")


def test_practice_is_answered_with_enter_and_remembered(page):
    lab.show_cell(page, "exercise[1].check")
    answer(page, 'fl.practice(2, "catch_from_stock")', "How many")
    box = page.locator(".jp-Cell.jp-mod-active .fl-practice")
    N, F, M = numbers_in(box.locator("p").first.inner_text())
    catch = F / (F + M) * N * (1 - math.exp(-F - M))
    box.get_by_placeholder("Your answer").press_sequentially(f"{catch:.1f}".replace(".", ","))
    page.keyboard.press("Enter")
    expect(box).to_contain_text("right once")
    assert Record(page.folder / ".practice").entries()[-1].right


def test_slides_keep_the_slider_and_need_no_network(page):
    lab.show_cell(page, "plaice = fl.load")
    lab.command(page, "deck:start")
    expect(page.get_by_role("heading", name="The data")).to_be_in_viewport(ratio=1)
    page.keyboard.press("PageDown")
    expect(page.get_by_role("heading", name="All the fishing on one day")).to_be_in_viewport(
        ratio=1
    )
    cell = lab.show_cell(page, "fl.explore(")
    expect(cell.locator(".noUi-handle")).to_be_in_viewport()
    expect(page.get_by_role("heading", name="The data")).to_be_hidden()
    assert page.outside == []
