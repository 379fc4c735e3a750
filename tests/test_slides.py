"""The decks: what the builder puts on a slide, and every slide of the built book in a browser."""

import re
import shutil

import nbformat
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from playwright.sync_api import expect

import fishlib as fl
from fishlib.course.practice.kinds import chapters_with_practice
from tests import lab
from tools.refresh import ROOT

pytest.importorskip("sphinx_revealjs", reason="The slides were left out: build the book first")

from tests.test_book_practice import use_made_up_kinds
from tools.site import versions
from tools.site.frames import Rendered
from tools.site.slides import write_deck

BOOK = ROOT / "book"
CHAPTERS = sorted(path.stem for path in ROOT.glob("notebooks/[0-9][0-9]_*.ipynb"))

# Gives the faults of every slide, with all that is held back shown.
FAULTS = """() => Reveal.getSlides().flatMap((slide, k) => {
    Reveal.slide(k, 0, 99);
    const faults = [], boxes = [];
    const fault = (what, words) => faults.push(`slide ${k + 1}: ${what}: ${words.slice(0, 40)}`);
    const place = (box, words) => box.width > 1 && boxes.push({box, words});
    const walker = document.createTreeWalker(slide, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
        const text = walker.currentNode, parent = text.parentElement;
        if (!text.data.trim() || parent.closest('aside, mjx-container, option, .bare h2')) continue;
        if (parseFloat(getComputedStyle(parent).fontSize) < 24) fault('small', text.data);
        if (!parent.checkVisibility({visibilityProperty: true})) fault('hidden', text.data);
        if (parent.closest('.math')) fault('raw formula', text.data);
        const range = new Range();
        range.selectNode(text);
        for (const box of range.getClientRects()) place(box, text.data);
    }
    for (const part of slide.querySelectorAll('img, input, select, mjx-math > *')) {
        place(part.getBoundingClientRect(), part.alt || part.tagName);
        if (part.matches('mjx-merror')) fault('bad formula', part.textContent);
        if (parseFloat(getComputedStyle(part.parentElement).fontSize) < 24) fault('small', part.tagName);
    }
    boxes.forEach(({box: a, words}, i) => {
        if (a.left < 0 || a.top < 0 || a.right > 1280 || a.bottom > 720) fault('cut off', words);
        for (const {box: b} of boxes.slice(0, i)) {
            const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
            const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
            if (across > 6 && down > 6) fault('overlap', words);
        }
    });
    if (slide.querySelector('.body > .hands:first-child')) fault('options without their question', '');
    if (k && !slide.querySelector('.body > *')) fault('empty', '');
    return faults;
})"""


def text(source, kind="", tags=()):
    metadata = {"slideshow": {"slide_type": kind}, "tags": list(tags)}
    return new_markdown_cell(source, metadata=metadata)


def code(source, *outputs, tags=(), kind=""):
    metadata = {"slideshow": {"slide_type": kind}, "tags": list(tags)}
    return new_code_cell(source, outputs=list(outputs), metadata=metadata)


def printed(words, name="stdout"):
    return new_output("stream", name=name, text=words)


def deck(site, *cells):
    notebook = site / "02_made_up.ipynb"
    nbformat.write(new_notebook(cells=[text("# 02 Title\n\n**Why?**", "slide"), *cells]), notebook)
    return write_deck(notebook, Rendered("", {}), site)


def test_a_slide_shows_outputs_and_only_the_code_that_is_the_lesson(tmp_path):
    page = deck(
        tmp_path,
        text("## One", "slide"),
        code("plumbing", printed("a <b> result"), printed("x:0: UserWarning: Doubt", "stderr")),
        code("the_point", tags=["lesson"]),
        text("An aside", "notes"),
        text("Further reading", "skip"),
        text("## Nothing to see", "slide"),
        code("more_plumbing"),
    ).read_text(encoding="utf-8")
    for shown in ("a &lt;b&gt; result", "Doubt", "the_point", '"notes"><p>An aside'):
        assert shown in page
    for hidden in ("plumbing", "Further reading", "UserWarning", "Nothing to see"):
        assert hidden not in page


def test_a_slide_has_its_own_title_and_nothing_meant_for_the_notebook(tmp_path):
    page = deck(
        tmp_path,
        text("Because."),
        text("## Section\n\n### First\n\nOne", "slide"),
        text("Press a key", tags=["notebook-only"]),
        text("Press another", "notes", tags=["notebook-only"]),
        text("Two", "slide"),
        text("## Lone\n\nThree", "slide"),
    ).read_text(encoding="utf-8")
    assert re.findall("<h2>(.*?)</h2>", page) == ["The setting", "First", "First", "Lone"]
    assert page.count("Why?") == 1 and "Because." in page
    assert "Section" not in page and "Press" not in page


LINES = [text("## Lines\n\nOne", "slide"), text("### More\n\nTwo", "slide")]


@pytest.mark.parametrize(
    ("cells", "titles"),
    [
        ([*LINES, text("## End\n\nThree", "slide")], "Lines More Show End"),
        (LINES, "Lines More Show"),
        (
            [
                LINES[0],
                code('fl.practice(2, "slope")', kind="skip"),
                text("On"),
                text("2", "slide"),
            ],
            "Lines Show Lines",
        ),
    ],
)
def test_a_show_of_hands_is_at_its_quick_question_or_ends_its_section(
    tmp_path, tmp_path_factory, monkeypatch, cells, titles
):
    use_made_up_kinds(monkeypatch, tmp_path_factory.getbasetemp())
    page = deck(tmp_path, text("## Sums\n\nNo options here", "slide"), *cells)
    page = page.read_text(encoding="utf-8")
    assert re.findall(r"<h2>(\w+)", page) == ["Sums", *titles.split()]
    shown, notes = re.search("<h2>Show(.*?)<aside(.*?)</aside>", page, re.DOTALL).groups()
    assert "It &lt;falls&gt;" in shown and "Look at its end." not in shown and ">On<" not in shown
    assert "Look at its end." in notes and "It is not level." in notes


@pytest.fixture(scope="module")
def page():
    if not lab.BROWSER:
        pytest.skip("The browser test was left out: install Chromium, or set FISHLIB_BROWSER")
    if not (BOOK / "slides").exists():
        pytest.skip("The slides were left out: build the book first")
    with lab.browser_page() as first:
        context = first.context.browser.new_context(viewport=first.viewport_size, offline=True)
        page = context.new_page()
        page.errors = []
        page.on("pageerror", lambda error: page.errors.append(error.message))
        page.on("requestfailed", lambda r: "ABORTED" in r.failure or page.errors.append(r.url))
        yield page


def show(page, path, query=""):
    page.goto("about:blank")
    page.errors.clear()
    page.goto(path.as_uri() + query)
    page.wait_for_selector("html.started", state="attached")


def show_made_up(page, site, *cells, query=""):
    path = deck(site, *cells)
    shutil.copytree(BOOK / "_static/mathjax/output", site / "_static/mathjax/output")
    for name in ("mathjax/tex-chtml.js", "sliders.js", "sliders.css"):
        shutil.copy(BOOK / "_static" / name, site / "_static" / name)
    show(page, path, query)


def go_to(page, selector):
    page.evaluate(
        "css => Reveal.slide(Reveal.getSlides().findIndex(s => s.querySelector(css)), 0, 99)",
        selector,
    )
    return page.locator("section.present")


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_every_slide_is_large_and_whole(page, chapter):
    show(page, BOOK / "slides" / f"{chapter}.html")
    assert page.evaluate(FAULTS) == []
    words = page.locator(".slides").text_content()
    assert "Not answered" not in words
    assert page.locator(".solution").count() == len(fl.exercises(int(chapter[:2])))
    if int(chapter[:2]) in chapters_with_practice():
        asked = sum(bool(x.options) for x in fl.questions(int(chapter[:2]), seed=0))
        assert page.locator(".hands").count() == page.locator(".answer").count() == asked
    for address in page.evaluate("[...document.links].map(a => a.getAttribute('href'))"):
        if not address.startswith(("http", "?", "#")):
            assert (BOOK / "slides" / address.partition("#")[0]).exists()
    assert page.errors == []


def test_what_does_not_fit_is_carried_on_and_nothing_is_lost(page, tmp_path):
    cells = pd.DataFrame([[f"cell_{r}_{c}" for c in range(14)] for r in range(22)])
    table = new_output("display_data", {"text/html": fl.table(cells)._repr_html_()})
    lines = "\n".join(f"line_{k} = " + "1234567 + " * 14 + "0" for k in range(30))
    show_made_up(
        page,
        tmp_path,
        text("## Much\n\n" + " ".join(f"word_{k}" for k in range(400)), "slide"),
        code("", table),
        code(lines, tags=["lesson"]),
        text("\n".join(f"1. item_{k}" for k in range(30))),
        text("$$" + " + ".join(f"N_{{{k}}}" for k in range(50)) + "$$"),
    )
    assert page.evaluate(FAULTS) == []
    assert set(page.locator("h2").all_text_contents()) == {"Much"}
    words = page.locator(".slides").inner_html()
    for kind, count in {"word": 400, "cell": 308, "line": 30, "item": 30}.items():
        found = re.findall(rf"{kind}_[\d_]+", words)
        assert len(found) == len(set(found)) == count
    assert page.locator("table:not(:has(thead)), tbody tr:not(:has(th))").count() == 0


QUESTIONS = [
    text("## Guess\n\n**Guess first:** how many?", "slide"),
    text("#### The answer", "skip"),
    code("", printed("Forty-two")),
    text("**Exercise 1.** How many are caught?", "slide"),
    code("exercise[1].check(...)", printed("Not answered"), kind="skip"),
]


def test_answers_are_held_back_until_the_clicker_is_pressed(page, tmp_path):
    show_made_up(page, tmp_path, *QUESTIONS)
    for question, answer in [("how many?", "Forty-two"), ("are caught?", "Z is 0.6")]:
        page.keyboard.press("PageDown")
        expect(page.locator(".slides").get_by_text(question)).to_be_visible()
        expect(page.locator(".slides").get_by_text(answer)).to_be_hidden()
        page.keyboard.press("PageDown")
        expect(page.locator(".slides").get_by_text(answer)).to_be_visible()


def test_a_handout_can_leave_the_answers_out(page, tmp_path):
    show_made_up(page, tmp_path, *QUESTIONS, query="?print-pdf&no-answers")
    words = page.locator(".slides").text_content()
    assert "are caught?" in words and "Z is 0.6" not in words and "Forty-two" not in words


@pytest.mark.trial
def test_a_show_of_hands_fits_one_slide_and_holds_its_answer_back(page, tmp_path, monkeypatch):
    use_made_up_kinds(monkeypatch, tmp_path)
    versions.write(2, tmp_path)
    show_made_up(page, tmp_path, LINES[0])
    page.evaluate("Reveal.slide(2)")
    slide = page.locator("section.present")
    for part in (slide.get_by_text("What does the line do?"), slide.locator("img, li").last):
        expect(part).to_be_visible()
    assert slide.locator("img").evaluate("x => x.decode().then(() => x.naturalWidth)")
    expect(slide.get_by_text("It ends above its start.")).to_be_hidden()
    page.keyboard.press("PageDown")
    letter = "abc"[slide.locator("li").all_text_contents().index("It rises")]
    expect(slide.get_by_text(f"The answer is ({letter}). It ends above")).to_be_visible()
    assert page.evaluate(FAULTS) == []
    show(page, tmp_path / "slides/02_made_up.html", "?print-pdf&no-answers")
    words = page.locator(".slides").inner_text()
    assert "It rises" in words and "answer is" not in words and "its end" not in words


def test_a_slider_moves_by_mouse_and_keys_and_the_clicker_still_works(page):
    show(page, BOOK / "slides/02_vpa.html")
    slide = go_to(page, "input[type=range]")
    place = page.evaluate("Reveal.getIndices().h")
    picture, slider = slide.locator("img"), slide.locator("input").first
    for move in (slider.click, lambda: page.keyboard.press("ArrowLeft")):
        before = picture.evaluate("img => img.src")
        move()
        expect(picture).not_to_have_js_property("src", before)
        assert page.evaluate("Reveal.getIndices().h") == place
    handle, value = slider.element_handle(), slider.input_value()
    page.keyboard.press("PageDown")
    assert page.evaluate("Reveal.getIndices().h") == place + 1
    assert handle.input_value() == value


def test_the_speaker_has_notes_the_next_slide_a_clock_and_the_sliders(page):
    show(page, BOOK / "slides/00_start_here.html")
    slide = go_to(page, "section:has(aside p) input[type=range]")
    page.evaluate("Reveal.navigateFragment(-1)")
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    speaker = opened.value
    notes = slide.locator("aside p").first.text_content()
    expect(speaker.locator(".speaker-controls-notes")).to_contain_text(notes[:20], timeout=30_000)
    expect(speaker.locator(".clock-value")).to_contain_text(re.compile(r"\d:\d\d"))
    for frame in ("#current-slide iframe", "#upcoming-slide iframe"):
        speaker.frame_locator(frame).locator("html.started").wait_for(state="attached")
    page.keyboard.press("PageDown")  # brings the slider, which "Guess first" held back
    following = page.locator("section.present + section .number").text_content()
    upcoming = speaker.frame_locator("#upcoming-slide iframe").locator(".present .number")
    expect(upcoming).to_have_text(following, timeout=30_000)
    current = speaker.frame_locator("#current-slide iframe")
    current.locator(".present input").first.press("End")
    slider = slide.locator("input").first
    expect(slider).to_have_value(slider.get_attribute("max"))
    speaker.close()


def test_the_handout_has_a_page_for_each_slide(page):
    path = BOOK / "slides/01_back_calculation.html"
    show(page, path)
    slides = page.evaluate("Reveal.getTotalSlides()")
    show(page, path, "?print-pdf")
    assert page.evaluate("[...document.images].every(image => image.naturalWidth)")
    pdf = page.pdf(prefer_css_page_size=True)
    assert len(re.findall(rb"/Type\s*/Page\b", pdf)) == slides
