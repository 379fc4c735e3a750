"""The book: what its build redoes, and its pages in a real browser with the network off."""

import json
import math
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import ipywidgets as widgets
import nbformat
import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

import fishlib as fl
from tests import lab
from tools.site import cache, exercises, frames, pages, recording
from tools.site.contents import contents

SITE = cache.ROOT / "book"
CHAPTERS = sorted(twin.stem for twin in cache.ROOT.glob("notebooks/text/[0-9]*.py"))
PHONE, LAPTOP = {"width": 360, "height": 740}, {"width": 1280, "height": 720}
POPE = "notebooks/03_cohort_analysis"
needs_book = pytest.mark.skipif(
    not (SITE / "_static/exercises.js").exists(), reason="The book was left out: build it first"
)


def test_new_chapters_and_pages_find_their_place():
    new = ["notebooks/16_b", "notebooks/15_a", "assignments/4_c", "docs/platforms"]
    old = ["docs/developing", "docs/glossary", "assignments/README", "notebooks/12_z"]
    assert contents(new + old) == {
        "Part II: going deeper": ["notebooks/12_z"],
        "Part III: when there are few data": ["notebooks/15_a"],
        "Part IV: at the working group": ["notebooks/16_b"],
        "Your turn": ["assignments/README", "assignments/4_c"],
        "To look up": ["docs/glossary", "docs/platforms", "docs/developing"],
    }


def test_the_primer_follows_chapter_00_and_has_its_exercises_checked(tmp_path):
    names = ["notebooks/00_start_here", "notebooks/python_primer", "notebooks/01_back_calculation"]
    assert contents(sorted(names)) == {"Part I: the course": names}
    page = pages.page(cache.ROOT / "notebooks/python_primer.ipynb", None, tmp_path)
    assert page.count("<summary>Solution</summary>") == len(fl.exercises("primer"))
    assert "primer.1" in page


@pytest.mark.parametrize("start", [0.0, 0.05, 0.33, 0.5, 0.95, 1.0])
def test_a_coarser_grid_keeps_the_ends_the_start_and_every_choice(start):
    slider = widgets.FloatSlider(start, min=0, max=1, step=0.05)
    grid = recording.grid([slider, widgets.Dropdown(options=list("abcde")), slider])
    assert math.prod(map(len, grid)) <= recording.MOST_FRAMES
    assert grid[1] == list("abcde")
    assert {0, start, 1} <= set(grid[0]) & set(grid[2])


def test_a_lone_control_keeps_every_step():
    assert recording.grid([widgets.IntSlider(1, min=1, max=72)]) == [list(range(1, 73))]


def test_a_chapter_depends_only_on_the_diagrams_that_it_draws():
    diagrams = cache.ROOT / "notebooks/diagrams/chapter_01.py"
    assert diagrams in cache.drawing('fl.plot.diagram("three_fates")')
    assert diagrams not in cache.drawing("fl.plot.lines(run.ssb)")


DRAW = """import pandas as pd, fishlib as fl
def draw(top=2, name="<b>"):
    if top == 3:
        raise ValueError("too high")
    return fl.plot.lines(pd.Series([0, 1, top]), "f", name)
fl.explore(draw, top=(1, 3, 1), name=["<b>", 'a "b"'])"""


def start_of_draw(folder):
    fig = fl.plot.lines(pd.Series([0, 1, 2]), "f", "<b>")
    return recording.Recorder(folder).picture(fig, recording.FRAME_DPI, "")


def small_chapter(folder, *cells):
    path = folder / "notebooks" / "19_new.ipynb"
    path.parent.mkdir(exist_ok=True)
    title = nbformat.v4.new_markdown_cell("# 19 New")
    nbformat.write(nbformat.v4.new_notebook(cells=[title, *cells]), path)
    return path


def test_a_chapter_is_run_again_only_when_its_code_changes(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "CACHE", tmp_path / "cache")
    code = nbformat.v4.new_code_cell(DRAW)
    first = frames.rendered(small_chapter(tmp_path, code), tmp_path / "site")
    drawn = first.cells[1]["sliders"][0]["frames"]
    assert "to 1 at 2" in drawn[0]["alt"] and "to 2 at 2" in drawn[2]["alt"]
    assert drawn[4] == {"note": "Cannot draw this: too high"}
    assert len(list(tmp_path.glob("site/_frames/19_new/*.webp"))) == 4
    assert "<b>" not in first.slider(1, "..")
    # At the start, a frame is the plain figure, with its axis labels in the same places.
    frame, plain = (
        np.array(Image.open(tmp_path / "site" / first.folder / picture["file"]), dtype=int)
        for picture in (drawn[2], start_of_draw(tmp_path / "site" / first.folder))
    )
    assert (abs(frame - plain) > 100).mean() < 0.001

    with monkeypatch.context() as no_python:
        no_python.delattr(frames, "_run")
        reworded = small_chapter(tmp_path, nbformat.v4.new_markdown_cell("More words"), code)
        assert frames.rendered(reworded, tmp_path / "site").slider(2, "..") == first.slider(1, "..")
    broken = small_chapter(tmp_path, nbformat.v4.new_code_cell("1 / 0"))
    with pytest.raises(frames.ChapterError, match=r"19_new.*Cell 2.*ZeroDivisionError"):
        frames.rendered(broken, tmp_path / "site")


def test_only_code_that_draws_is_folded(tmp_path):
    picture = [nbformat.v4.new_output("display_data", {"image/png": ""})]
    cells = [
        nbformat.v4.new_code_cell("plot", outputs=picture),
        nbformat.v4.new_code_cell("plot", outputs=picture, metadata={"tags": ["lesson"]}),
        nbformat.v4.new_code_cell("plot", outputs=picture, metadata={"tags": ["unfolded"]}),
        nbformat.v4.new_code_cell("prepare", metadata={"tags": ["drawing"]}),
        nbformat.v4.new_code_cell("calculate"),
    ]
    shown = json.loads(pages.page(small_chapter(tmp_path, *cells), None, tmp_path))["cells"]
    folded = ["hide-input" in x["metadata"].get("tags", []) for x in shown[1:]]
    assert folded == [True, False, False, True, False]


def test_an_answer_runs_to_the_next_heading_and_the_notebook_s_own_words_are_left_out(tmp_path):
    text, only = nbformat.v4.new_markdown_cell, {"tags": ["notebook-only"]}
    fenced = "```python\n# a comment\n```"
    cells = [text("#### The answer"), text(fenced), text("### Keys", metadata=only)]
    cells += [text("After"), text("#### The answer"), text("Last")]
    shown = json.loads(pages.page(small_chapter(tmp_path, *cells), None, tmp_path))["cells"]
    assert ["".join(x["source"]) for x in shown[1:]] == [
        *(pages.OPEN_ANSWER, fenced, "</details>", "After"),
        *(pages.OPEN_ANSWER, "Last", "</details>"),
    ]


@pytest.fixture(scope="module")
def browser():
    if not lab.BROWSER:
        pytest.skip("The browser test was left out: install Chromium, or set FISHLIB_BROWSER")
    with lab.browser_page() as page:
        yield page.context.browser


@pytest.fixture(scope="module")
def checker(browser):
    """An empty page with the scripts that check an answer."""
    page = browser.new_page(offline=True)
    for name in ("numbers.js", "storage.js", "exercises.js"):
        page.add_script_tag(path=cache.ROOT / "tools/site/static" / name)
    return page


@pytest.fixture
def visit(browser):
    """Opens a page of the book. Afterwards, no script may have failed and no file be missing."""
    faults, opened = [], []

    def visit(name, viewport=LAPTOP, before="", **options):
        page = browser.new_page(offline=True, viewport=viewport, **options)
        opened.append(page)
        page.files = set()
        page.add_init_script(before)
        page.on("request", lambda request: page.files.add(request.url))
        page.on("requestfailed", lambda r: "ABORTED" in r.failure or faults.append(r.url))
        # With no storage the theme's own scripts complain, which is not ours to mend.
        page.on("pageerror", lambda error: before or faults.append(error))
        page.goto((SITE / f"{name}.html").as_uri())
        page.evaluate("Promise.resolve(window.MathJax?.startup?.promise).then(() => null)")
        page.evaluate("document.fonts.ready.then(() => null)")
        return page

    yield visit
    for page in opened:
        page.close()
    assert faults == []


def answers_to_try(exercise):
    right = np.ravel(exercise.right).astype(float)
    edges = [1 + side * exercise.tolerance * x for side in (1, -1) for x in (0, 0.99, 1.01)]
    for known in [exercise.right, *exercise.mistakes.values()]:
        if np.size(known) == right.size:  # the page has just one box for each number
            yield from (np.ravel(known) * factor for factor in edges)
    for factor in (1.024, 1.026, 0.976, 0.974, 1000, 1009, 1011, 0.001, 0, -1, 1e-9, 1e9):
        yield right * factor
    yield np.append(right[:-1], 7 * right[-1])
    yield from (np.full(right.size, half) for half in (1234565, 100000.5, 999999.5))


@pytest.mark.parametrize("chapter", [*CHAPTERS, "python_primer"])
def test_the_page_and_python_say_the_same(checker, chapter):
    for exercise in fl.exercises(pages.exercises_of(cache.ROOT / "notebooks" / chapter)).values():
        if not (marking := exercises.marking(exercise)):
            assert exercise.trial or np.size(exercise.right) != 1 or exercise.right is None
            continue
        answers = [answer.tolist() for answer in answers_to_try(exercise)]
        in_page = checker.evaluate(
            "([all, marking]) => all.map(x => fishlibExercises.check(x.map(String), marking))",
            [answers, marking],
        )
        assert in_page[0]["verdict"] == "Right"
        for answer, said in zip(answers, in_page, strict=True):
            python = exercise.check(answer)
            assert (said["verdict"], said["message"]) == (python.verdict, python.message)


def test_numbers_are_read_as_people_type_them(checker):
    def read(typed, expected=40_000):
        return checker.evaluate("x => fishlibNumbers.read(...x)", [typed, expected])

    meant = {
        39898: ["39,898", "39 898", "39\u202f898", "39'898", "39_898", " +39898. ", "3.9898E4"],
        39897.5: ["39,897.5", "39.897,5", "39 897,5", "39897,5", "39 897.5"],
        0.25: ["0,25", ".25", ",25", "0,250", "2,5e-1", "０.２５"],
        1234567: ["1,234,567", "1.234.567"],
        39.898: ["39.898"],
        1.3612: ["1,3612"],
        -1.5: ["−1,5", "- 1.5"],
    }
    for value, ways in meant.items():
        assert [read(typed).get("value") for typed in ways] == [value] * len(ways)
    for typed in ["", "25%", "1,2,3", "1 2", "3/8", "12 t", "0x10", "1e999", "1,234,56", "."]:
        assert list(read(typed)) == ["problem"], typed
    assert read("1,361", 1.36) == {"problem": "Is that 1361 or 1.361? Type it with no comma."}


@needs_book
def test_the_book_has_mathematics_search_and_folded_solutions_offline(visit):
    page = visit(POPE)
    expect(page.locator("mjx-container").first).to_be_visible()
    expect(page.get_by_text("exp(M / 2) is")).to_be_hidden()
    page.get_by_text("Solution", exact=True).first.press("Enter")
    expect(page.get_by_text("exp(M / 2) is")).to_be_visible()
    expect(page.locator(".fl-needs-code").first).to_contain_text("needs Python")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download the notebook").click()
    assert download.value.path().read_bytes() == (cache.ROOT / f"{POPE}.ipynb").read_bytes()
    page.goto((SITE / "search.html").as_uri() + "?q=suitability")
    expect(page.locator("#search-results")).to_contain_text("Multispecies VPA")


def open_answers(page):
    for control in page.locator(".fl-answer > summary").all():
        control.press("Enter")
    return page


@needs_book
def test_the_answer_to_a_guess_waits_for_a_touch_or_for_the_printer(visit):
    page = visit(POPE, PHONE, has_touch=True)
    answer = page.locator(".fl-answer:has(img)").first
    picture = answer.locator("img").first
    expect(picture).to_be_hidden()
    assert page.locator("a[href='#the-answer']").count() == 0
    page.evaluate(
        "addEventListener('beforeprint', () => window.printed ="
        " [...document.querySelectorAll('.fl-answer')].every(answer => answer.open))"
    )
    page.pdf(page_ranges="1")
    assert page.evaluate("printed")
    expect(picture).to_be_hidden()
    answer.locator("> summary").tap()
    expect(picture).to_be_visible()


def answer_first_exercise(page, typed):
    form = page.get_by_role("form", name="Exercise 1")
    form.get_by_label("Your answer").fill(typed)
    page.keyboard.press("Enter")
    return form.get_by_role("status")


@needs_book
def test_the_page_remembers_what_was_right(visit):
    page = visit(POPE)
    expect(answer_first_exercise(page, "<b>1")).to_contain_text('"<b>1" cannot be read')
    expect(answer_first_exercise(page, "37 015")).to_contain_text("That is the number at mid-year")
    expect(page.locator(".fl-score")).to_be_empty()
    expect(answer_first_exercise(page, "39,898")).to_contain_text("Right.")
    page.reload()
    expect(page.locator(".fl-exercise .fl-feedback").first).to_contain_text("Right.")
    expect(page.locator(".fl-score")).to_contain_text("1 of")


@needs_book
def test_an_answer_is_checked_where_storage_is_forbidden(visit):
    forbid = "Object.defineProperty(window, 'localStorage', {get() { throw Error('denied') }})"
    page = visit(POPE, before=forbid)
    expect(answer_first_exercise(page, "39898")).to_contain_text("Right.")
    expect(page.locator(".fl-score")).to_contain_text("1 of")


@needs_book
def test_a_slider_moves_by_touch(visit):
    slider = open_answers(visit(POPE, PHONE, has_touch=True)).locator(".fl-slider").last
    before = slider.locator("img").get_attribute("alt")
    width = slider.get_by_role("slider").bounding_box()["width"]
    slider.get_by_role("slider").tap(position={"x": 0.8 * width, "y": 20})
    expect(slider.locator("img")).not_to_have_attribute("alt", before)


@needs_book
@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_chapter_is_light_fits_a_phone_and_its_sliders_move_by_keyboard(visit, chapter):
    page = visit(f"notebooks/{chapter}", PHONE)
    files = [Path(url2pathname(urlparse(x).path)) for x in page.files if x.startswith("file:")]
    assert sum(path.stat().st_size for path in files) < 3e6
    open_answers(page)
    for box in page.locator(".fl-practice").all():
        box.scroll_into_view_if_needed()
        expect(box.get_by_role("button", name="Another one")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    code = frames.code_cells(cache.ROOT / f"notebooks/{chapter}.ipynb").values()
    sliders = page.locator(".fl-slider").all()
    assert len(sliders) == sum(cell.count("fl.explore(") for cell in code)
    for slider in sliders:
        data = json.loads(slider.get_attribute("data-slider"))
        assert [frame["note"] for frame in data["frames"] if "file" not in frame] == []
        for key, frame in (("Home", data["frames"][0]), ("End", data["frames"][-1])):
            for control in slider.locator("input, select").all():
                control.press(key)
            expect(slider.locator("img")).to_have_attribute("alt", frame["alt"])
            assert slider.locator("img").get_attribute("src").endswith(frame["file"])


@needs_book
@pytest.mark.parametrize(
    ("name", "viewport", "scheme"),
    [
        (POPE, PHONE, "light"),
        (POPE, LAPTOP, "dark"),
        ("docs/agreement", PHONE, "dark"),
        ("progress", PHONE, "dark"),
    ],
)
def test_an_accessibility_checker_finds_nothing_serious(visit, name, viewport, scheme):
    axe = pytest.importorskip("axe_playwright_python.sync_playwright").Axe()
    page = visit(name, viewport, color_scheme=scheme)
    page.evaluate("document.querySelectorAll('article details').forEach(x => x.open = true)")
    for box in page.locator(".fl-practice").all():
        box.scroll_into_view_if_needed()
        box.get_by_role("button", name="Hint").click()
    # The checker would fetch the styles a second time, which a page on disk may not do.
    found = axe.run(page, options={"preload": False}).response["violations"]
    assert [x["id"] for x in found if x["impact"] in ("serious", "critical")] == []
