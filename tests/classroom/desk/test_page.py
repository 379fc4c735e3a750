"""The desk in a real browser, by the keyboard alone."""

import pytest
from playwright.sync_api import expect

from fishlib.classroom.desk.serving import open_desk
from tests import lab
from tests.classroom.classes import page as text_of
from tests.classroom.classes import sheet
from tests.classroom.desk.desks import THORA, handle_of, running

pytestmark = pytest.mark.skipif(
    not lab.BROWSER,
    reason="The browser test was left out: install Chromium, or set FISHLIB_BROWSER",
)
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    with lab.browser_page() as page:
        yield page.context.browser


@pytest.fixture
def visit(browser):
    context, errors = browser.new_context(), []
    context.on("weberror", lambda error: errors.append(error.error))

    def visit(address):
        page = context.new_page()
        page.goto(address)
        expect(page.locator("#answer")).to_have_attribute("aria-busy", "false")
        return page

    yield visit
    context.close()
    assert not errors


def keys(page, *strokes):
    """Each is a key's name, or a list of texts to type."""
    for stroke in strokes:
        page.keyboard.type(*stroke) if isinstance(stroke, list) else page.keyboard.press(stroke)


def shows(page, **texts):
    for name, text in texts.items():
        expect(page.locator(f"#{name}")).to_contain_text(text)


def test_a_question_is_marked_and_a_check_overruled(folder, visit):
    first, second, third = open_desk(folder).ids.values()
    with running(folder) as door:
        page = visit(door.address())
        shows(page, left="3 of 3 left", asks="a reason for each", model="A model", answer="f_last")
        keys(page, ["3,5"], "c", ["Well put."], "Enter")
        shows(page, who="Answer 2 of 3", left="2 of 3 left")
        keys(page, "r", ["No source for M."], "Enter", ["1"], "Enter")
        expect(page.locator("#editor-trouble")).to_contain_text("Give a sign")
        expect(page.locator("#points-rule")).to_contain_text("0 gives full marks")
        keys(page, "ArrowLeft", "-", "Enter")
        shows(page, counts="3, from the comments")
        keys(page, "n", "a")
        shows(page, who="Answer 3 of 3", left="0 of 3 left", remarks="(2)")
        keys(page, "Shift+A", "Enter", ["-1.5"], "Enter")
        shows(page, counts="2.5, from the comments")

        axe = pytest.importorskip("axe_playwright_python.sync_playwright").Axe()
        assert axe.run(page, options={"preload": False}).response["violations"] == []

        keys(page, "q", *["ArrowDown"] * 4, "Enter")
        shows(page, answer="z_last = f_last - M", counts="The check gave 0", model="f_last + M")
        keys(page, ["9"], "Enter")
        shows(page, trouble="NOT SAVED: your mark “9”", who="Answer 3 of 3")
        keys(page, ["2"], "i")
        shows(page, who=third, saved="All saved", checked="1 overruled")
        keys(page, "u")
        expect(page.locator("#problems")).not_to_contain_text("You can go on")
    rows = sheet(folder)
    assert [rows[who]["reasons"] for who in (first, second, third)] == ["3.5", "2.5", "2.5"]
    assert rows[third]["z_last"] == "2"
    assert "Well put." in text_of(folder, f"feedback/1/{first}.html")
    assert "No source for M." in text_of(folder, f"feedback/1/{second}.html")


@pytest.mark.parametrize("before", [None, 1])
def test_a_refused_or_half_typed_mark_leaves_the_mark_as_it_was(folder, visit, before):
    desk = open_desk(folder)
    handle, who = next(iter(desk.ids.items()))
    desk.ledger.set_mark(who, "reasons", before)

    def saved():
        return open_desk(folder).ledger.standing(who, "reasons").typed

    with running(folder) as door:
        page = visit(f"{door.address()}#reasons/{handle}")
        keys(page, "2")
        page.wait_for_timeout(900)  # longer than the pause after which a comment is sent
        shows(page, saved="Not saved yet")
        keys(page, "5", "Enter")
        shows(page, trouble="NOT SAVED: your mark “25”", who="Answer 1 of 3")
        assert saved() == before
        keys(page, "e", "3", "Escape")
        shows(page, saved="All saved")
        expect(page.locator("#mark")).to_have_value(str(before or ""))
        assert saved() == before
        keys(page, "3")
        page.locator("#comment").click()
        shows(page, saved="All saved")
        assert saved() == 3


@pytest.mark.trial
def test_nothing_typed_is_lost_or_replaced_in_silence(folder, visit):
    first = next(iter(open_desk(folder).ids.values()))

    def saved():
        return open_desk(folder).ledger.standing(first, "reasons")

    with running(folder) as door:
        page = visit(door.address())
        other = open_desk(folder)
        page.route("**/state?*", lambda route: route.abort())  # so that this tab stays stale
        other.ledger.set_mark(first, "reasons", 1)
        keys(page, "4", "i")
        shows(page, trouble="changed elsewhere to “1”", saved="NOT SAVED")
        assert saved().typed == 1
        page.unroute("**/state?*")
        keys(page, "m")
        shows(page, saved="All saved")
        keys(page, "c", ["Half a sen"])
        page.close()
        page = visit(door.address() + f"#reasons/{next(iter(other.ids))}")
        assert (saved().typed, saved().comment) == (4, "Half a sen")
    keys(page, "c", ["tence."])
    shows(page, trouble="NOT SAVED. The desk does not answer")
    page.close()
    with running(folder, door.port) as door:
        shows(visit(door.address()), saved="All saved")
    assert saved().comment == "Half a sentence."


def test_nothing_that_a_student_wrote_runs_or_loads(folder, visit):
    with running(folder) as door:
        page, asked = visit(f"{door.address()}#reasons/{handle_of(open_desk(folder), THORA)}"), []
        page.on("request", lambda request: asked.append(request.url))
        keys(page, "w")
        shows(page, answer="<script>window.ran")
        shows(page, answer="z_last = f_last - M")
        assert page.locator("#answer :is(a, img, script, iframe, style, form, input)").count() == 0
        # Even markup that had passed the cleaning would meet the content policy.
        refused = """() => new Promise(told => {
            addEventListener("securitypolicyviolation", event => told(event.effectiveDirective));
            document.getElementById("answer").innerHTML = "<img src=data:, onerror='window.ran=1'>";
        })"""
        assert page.evaluate(refused) == "script-src-attr"
        assert page.evaluate("window.ran") is None
        assert asked and all(
            x.startswith(door.address() + "answer?") or "/state?" in x for x in asked
        )
