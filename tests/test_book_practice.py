"""Practice in the book. The pages here are made without Sphinx, of the book's own parts and scripts."""

import itertools
import json
import runpy
import shutil
from datetime import timedelta

import nbformat
import pandas as pd
import pytest
from playwright.sync_api import expect

import fishlib as fl
from fishlib.course.exercise import Exercise
from fishlib.course.practice import kinds, review
from fishlib.course.practice.record import Answer, Record, now
from tests.test_book import answers_to_try, browser, checker, small_chapter  # noqa: F401
from tools.site import cache, exercises, frames, pages, practice, versions
from tools.site.contents import contents
from tools.site.slides_html import MARKDOWN

FORBID = "Object.defineProperty(window, 'localStorage', {get() { throw Error('denied') }})"
FULL = "Storage.prototype.setItem = () => { throw Error('quota') }"
DOUBLING = "fishlib.02.doubling.practice"


@kinds.kind("Doubling", section="Sums")
def doubling(draw):
    n = draw.number(10, 30, 10)
    return draw.numerical(
        asks=f"What is twice {n}, in $t$?",
        right=2 * n,
        unit="t",
        mistakes={"That is <b>half</b>.": n / 2},
        nudge="Add it to itself.",
        worked=f"It is {n} + {n}.",
    )


@kinds.kind("Reading a line", section="Lines")
def slope(draw):
    return draw.choice(
        asks="What does the line do?",
        right="It rises",
        wrong={"It <falls>": "Look at its end.", "It stays": "It is not level."},
        nudge="Follow it.",
        worked="It ends above its start.",
        figure=lambda: fl.plot.lines(pd.Series([0, 1, 2]), "f", "A line"),
    )


EXERCISES = {
    1: Exercise(right=1500, nudge="", worked=""),
    2: Exercise(nudge="", worked="", key_points=('F is "high"', "N < C")),
    3: Exercise(right=7, nudge="", worked=""),
}


def use_made_up_kinds(patch, folder):
    patch.setattr(cache, "CACHE", folder / "cache")
    patch.setattr(kinds, "_kinds_in", lambda _: {"doubling": doubling, "slope": slope})
    patch.setattr(versions, "MOST_PICTURES", 2)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    site = tmp_path_factory.mktemp("site")
    checks = "\n".join(f"exercise[{k}].check(x)" for k in EXERCISES)
    with pytest.MonkeyPatch.context() as patch:
        use_made_up_kinds(patch, site)
        patch.setattr(fl, "exercises", lambda _: EXERCISES)
        versions.write(2, site)
        notebook = small_chapter(site, nbformat.v4.new_code_cell(checks))
        texts = {
            "quick": practice.in_page('fl.practice(2, "doubling")'),
            "chapter": '<div style="height:5000px"></div>\n\n' + practice.in_page("fl.practice(2)"),
            "exercises": exercises.in_page(checks, 2),
            "progress": practice.progress_page({2: notebook}),
        }
    shutil.copytree(cache.ROOT / "tools/site/static", site / "_static")
    names = runpy.run_path(str(cache.ROOT / "docs/conf.py"))["html_js_files"]
    scripts = "".join(f'<script src="_static/{name}"></script>' for name in names)
    for name, text in texts.items():
        html = f'<meta charset="utf-8">{scripts}<main>{MARKDOWN.render(text)}</main>'
        (site / f"{name}.html").write_text(html, encoding="utf-8")
    return site


@pytest.fixture
def tab(browser, site):  # noqa: F811
    """Opens a page in a new tab of one reader's browser. No script may fail."""
    context, faults = browser.new_context(offline=True), []
    context.set_default_timeout(20_000)

    def tab(name, before=""):
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.add_init_script(before)
        page.goto((site / f"{name}.html").as_uri())
        return page

    yield tab
    context.close()
    assert faults == []


def number_asked(page):
    return int(page.get_by_text("What is twice").inner_text().split()[3].rstrip(","))


def answer(page, times=2):
    page.get_by_label("Your answer (t)").fill(str(times * number_asked(page)))
    page.keyboard.press("Enter")
    return page.get_by_role("status")


def another(page):
    button = page.get_by_role("button", name="Another one").element_handle()
    button.press("Enter")
    button.wait_for_element_state("hidden")


def stored(page, key):
    return json.loads(page.evaluate("key => localStorage.getItem(key)", key))


def test_versions_are_distinct_and_are_drawn_again_only_after_a_change(site, monkeypatch):
    use_made_up_kinds(monkeypatch, site)
    assert sorted(x.right for x, _ in versions.drawn(doubling, site).values()) == [20, 40, 60]
    assert (site / "_practice/02/slope.js").read_text(encoding="utf-8").count('"id"') == 1
    monkeypatch.delattr(versions, "_make")
    assert list(versions.for_slides(2)) == ["slope"]
    names = {path.name for path in versions._sources(2) if path.parent.name == "practice"}
    assert "chapter_02.py" in names and "chapter_06.py" not in names


def test_a_cell_of_practice_is_neither_run_nor_shown(tmp_path):
    still = [nbformat.v4.new_output("display_data", {"text/plain": "Run this cell"})]
    calls = ['fl.practice(2, "catch_from_stock")', "fl.practice(2)", "fl.practice()"]
    chapter = small_chapter(tmp_path, *(nbformat.v4.new_code_cell(x, outputs=still) for x in calls))
    assert frames.code_cells(chapter) == {}
    page = pages.page(chapter, None, tmp_path)
    assert page.count("fl-practice") == 2 and page.count("../progress.md") == 2
    assert "Run this cell" not in page and "fl.practice" not in page
    with pytest.raises(ValueError, match="misspelt"):
        practice.in_page('fl.practice(2, "misspelt")')
    assert contents(["assignments/README", "progress"])["Your turn"][0] == "progress"


@pytest.mark.parametrize(
    "chapter",
    [
        x if x == 2 else pytest.param(x, marks=pytest.mark.trial)
        for x in kinds.chapters_with_practice()
    ],
)
def test_the_page_and_python_say_the_same_to_an_answer(checker, chapter):  # noqa: F811
    for question in fl.questions(chapter, seed=kinds.BOOK_SEEDS[0]):
        version = json.loads(json.dumps(versions.for_page(question)))
        if question.options:
            answers, in_page = question.options, version["options"]
        else:
            answers = [x.item() for x in answers_to_try(question)]
            in_page = checker.evaluate(
                "([all, marking]) => all.map(x => fishlibExercises.check([String(x)], marking))",
                [answers, version["marking"]],
            )
        for given, said in zip(answers, in_page, strict=True):
            python = question.check(given)
            assert (said["verdict"], said["message"]) == (python.verdict, python.message)


def test_the_page_and_python_keep_the_same_rule(tab):
    histories = [x for n in range(5) for x in itertools.product([True, False], repeat=n)]
    ages = [timedelta(hours=x) for x in (0, 23, 25, 13 * 24, 15 * 24, -400 * 24)]
    cases, expected = [], []
    for history, age in itertools.product(histories, ages):
        record, time = Record(), now() - age
        for seed, right in enumerate(history):
            record.add(Answer(time, 2, "doubling", seed, right))
        standing = review.Standings(record).of(2, doubling)
        expected.append([standing.words, standing.mastered, standing.due])
        cases.append([history, age / timedelta(milliseconds=1)])
    in_page = tab("exercises").evaluate(
        """cases => cases.map(([history, age], k) => {
            const kind = {name: k};
            history.forEach(right => fishlibMastery.count(kind, right));
            const {words, mastered, due} = fishlibMastery.standing(kind, Date.now() + age);
            return [words, mastered, due];
        })""",
        cases,
    )
    assert in_page == expected


def test_only_the_first_thing_done_counts_and_new_versions_come_first(tab):
    page = tab("quick")
    met = [number_asked(page)]
    expect(answer(page, times=0.5)).to_contain_text("Not yet. That is <b>half</b>.")
    expect(answer(page)).to_contain_text("Doubling: to try again.")
    expect(page.get_by_text(f"It is {met[0]} + {met[0]}.")).to_be_visible()
    another(page)
    met.append(number_asked(page))
    page.get_by_role("button", name="Hint").press("Enter")
    expect(page.locator(":focus")).to_contain_text("Add it to itself.")
    expect(answer(page)).to_contain_text("Doubling: to try again.")
    page.reload()
    met.append(number_asked(page))
    assert sorted(met) == [10, 20, 30] and page.get_by_text("repeat").count() == 0
    page.get_by_role("button", name="Check").press("Enter")  # an empty box is no try
    expect(answer(page)).to_contain_text("Doubling: right once.")
    another(page)
    expect(page.locator(":focus")).to_contain_text("met all 3 of this kind")
    assert number_asked(page) == met[0]
    expect(answer(page)).to_contain_text("Doubling: mastered.")


@pytest.mark.trial
def test_a_chapter_loads_each_kind_as_it_is_needed_and_goes_round_them(tab):
    page, loaded = tab("chapter"), []
    page.on("request", lambda request: loaded.append(request.url.rpartition("/")[2]))
    page.reload()
    assert "doubling.js" not in loaded
    page.keyboard.press("Tab")
    expect(page.locator(":focus")).to_contain_text("What is twice")
    assert "doubling.js" in loaded and "slope.js" not in loaded
    another(page)
    page.wait_for_function("document.images[0].naturalWidth > 0")
    page.get_by_role("button", name="It <falls>").press("Enter")
    expect(page.get_by_role("status")).to_contain_text("Not yet. Look at its end.")
    page.get_by_role("button", name="It rises").click()
    expect(page.get_by_text("It ends above its start.")).to_be_visible()
    another(page)
    expect(page.get_by_text("What is twice")).to_be_visible()


@pytest.mark.trial
def test_two_tabs_lose_nothing_and_the_review_brings_back_a_miss(tab):
    one, other, progress = tab("quick"), tab("quick"), tab("progress")
    expect(progress.locator(".fl-review")).to_contain_text("Nothing is due")
    answer(one)
    expect(progress.locator(".fl-chapters")).to_contain_text("Doubling: right once")
    answer(other, times=3)
    expect(progress.get_by_text("Kinds due for review: 1.")).to_be_visible()
    answer(progress)
    assert [x["right"] for x in stored(progress, DOUBLING)["answers"]] == [True, False, True]
    another(progress)
    expect(progress.locator(".fl-review")).to_contain_text("Nothing is due")


@pytest.mark.trial
@pytest.mark.parametrize("storage", [FORBID, FULL], ids=["forbidden", "full"])
def test_practice_works_without_storage_and_says_so(tab, storage):
    page = tab("quick", before=storage)
    expect(answer(page)).to_contain_text("not keeping your answers")
    another(page)
    expect(answer(page)).to_contain_text("mastered.")
    expect(tab("progress", before=storage).get_by_text("not keeping your answers")).to_be_visible()


@pytest.mark.trial
def test_a_damaged_record_starts_afresh_and_a_newer_one_is_left_alone(tab):
    page, newer = tab("quick"), '{"format":3,"answers":"other"}'
    for record in ["{", '{"format":2,"answers":[null],"seen":7}', newer]:
        page.evaluate("x => localStorage.setItem(...x)", [DOUBLING, record])
        page.reload()
        expect(answer(page)).to_contain_text("right once")
    assert stored(page, DOUBLING) == json.loads(newer)


def test_what_the_last_release_saved_is_kept_and_counted(tab):
    saved = {"02.1": ["1 500"], "02.2.words": "The <guess> fades.", "02.3": ["8"]}
    page = tab("exercises")
    page.evaluate(  # as `remember` did, in that release's exercises.js
        "all => Object.entries(all).forEach(([name, value]) =>"
        " localStorage.setItem(`fishlib.${name}`, JSON.stringify(value)))",
        saved,
    )
    page.reload()
    expect(page.get_by_role("form", name="Exercise 1")).to_contain_text("Right.")
    expect(page.locator("textarea")).to_have_value(saved["02.2.words"])
    # An answer is judged afresh, so one to an exercise that has changed is not counted.
    summary = tab("progress").locator("summary")
    expect(summary).to_contain_text("Exercises right: 1 of 2.")
    expect(summary).to_contain_text("Answered in words: 1 of 1.")
    assert {name: stored(page, f"fishlib.{name}") for name in saved} == saved


@pytest.mark.trial
def test_the_reader_ticks_their_words_against_the_key_points(tab):
    page, other = tab("exercises"), tab("exercises")
    expect(page.get_by_text("N < C")).to_be_hidden()
    page.locator("textarea").fill("My words")
    page.get_by_text("Check your words").press("Enter")
    page.get_by_label('F is "high"').press("Space")
    expect(other.locator("textarea")).to_have_value("My words")
    expect(other.get_by_label('F is "high"')).to_be_checked()
    expect(tab("progress").locator(".fl-chapters")).to_contain_text("with 1 of its 2 points")
