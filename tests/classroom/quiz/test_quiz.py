"""`fishlib quiz`, mostly on a small chapter whose answers can be read off its questions."""

import re
from html import escape, unescape
from pathlib import Path

import nh3
import pytest

import fishlib as fl
from fishlib.classroom.quiz import pools, writing
from fishlib.command import main
from fishlib.course.practice.kinds import BOOK_SEEDS, chapters_with_practice, kind, kinds_of
from tests.classroom.quiz.importers import read_canvas, read_moodle

SUFFIX = {"moodle": ".xml", "canvas": ".zip", "paper": ".html"}
ADDED = "You added them: F < Z & <b>þorskur</b> ]]>"
# Tags that even the oldest of Canvas's cleaners keeps. MathML is not among them.
KEPT = {"p", "strong", "em", "code", "sub", "sup", "br", "ul", "ol", "li", "img"}
KEPT |= {"table", "thead", "tbody", "tr", "th", "td", "blockquote", "pre"}


@kind("Yield / recruit", section="")
def product(draw):
    n = draw.number(11, 50)
    return draw.numerical(
        asks=f"If $F < Z$, what is {n} times 700?\n\n| Age | $N_a$ |\n| - | - |\n| 3 | 4 |",
        right=n * 700,
        unit="t",
        mistakes={ADDED: n + 700, "The sign is wrong.": -n * 700},
        nudge="Multiply.",
        worked=f"$$n \\times 700$$ is **{n * 700}**.",
    )


@kind("Catchability", section="")
def tiny(draw):
    n = draw.number(101, 999)
    return draw.numerical(
        asks=f"What is {n} in ten million?",
        right=n / 1e7,
        unit="",
        mistakes={"That is in a million.": n / 1e6},
        nudge="Divide.",
        worked="Divide.",
    )


@kind("Reading a plot", section="")
def slope(draw):
    way, other = draw.one_of([("up", "down"), ("down", "up")])
    return draw.choice(
        asks=f"It goes {way}. Which way is that?",
        right=f"{way} <always>",
        wrong={f"{other} <always>": ADDED, "Neither": "It moves."},
        nudge="Look.",
        worked=f"It is **{way}**.",
        figure=Picture,
    )


class Picture:
    def png(self):
        return b"\x89PNG\r\n"

    def alt_text(self):
        return 'The "stock" by year.'


@pytest.fixture
def small_chapter(monkeypatch):
    monkeypatch.setattr(pools, "kinds_of", lambda _: {x.name: x for x in (product, tiny, slope)})


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(to, *more, out="þorskur", chapters=("2",), versions=3):
    main(["quiz", *chapters, "--to", to, "--versions", str(versions), "--out", out, *more])
    return Path(out).with_suffix(SUFFIX[to])


def bank(to, *more, **options):
    path = run(to, *more, **options)
    return list(read_moodle(path).values()) if to == "moodle" else read_canvas(path).pools


def n_of(text):
    return int(re.search(r"hat is (\d+)", text)[1])


def seats_in(path):
    return Path(path).read_text(encoding="utf-8").split("<section")[1:]


on_both = pytest.mark.parametrize("to", ["moodle", "canvas"])


@on_both
def test_a_number_is_right_within_one_percent(small_chapter, to):
    for question in bank(to)[0]:
        right = n_of(question.text) * 700
        marks = [question.respond(right * x)[0] for x in (0.9899, 0.9901, 1, 1.0099, 1.0101, -1)]
        assert marks == [0, 1, 1, 1, 0, 0]
        assert f"<strong>{right}</strong>" in question.solution
        assert "Unit: t." in question.text


def test_moodle_answers_each_named_mistake(small_chapter):
    question = bank("moodle")[0][0]
    n = n_of(question.text)
    assert question.respond(n + 701) == (0, f"<p>{escape(ADDED)}</p>")
    assert question.respond(-n * 703) == (0, "<p>The sign is wrong.</p>")
    assert question.respond(1) == (0, "")
    assert "Multiply." in question.hint


def test_canvas_lists_the_named_mistakes_and_gives_them_no_marks(small_chapter):
    question = bank("canvas")[0][0]
    wrong = n_of(question.text) + 700
    marks, said = question.respond(wrong)
    assert marks == 0 and f"<li>About {wrong}: {escape(ADDED)}</li>" in said


def test_a_tiny_answer_survives_the_four_decimals_of_canvas(small_chapter):
    for question in bank("canvas")[1]:
        assert "Multiply your answer by 1,000 " in question.text
        typed = n_of(question.text) / 1e4
        assert [question.respond(x)[0] for x in (typed, 0, typed * 1.02)] == [1, 0, 0]
    for question in bank("moodle")[1]:
        assert [question.respond(x)[0] for x in (n_of(question.text) / 1e7, 0)] == [1, 0]


@on_both
def test_each_option_has_its_mark_and_its_reply_as_plain_words(small_chapter, to):
    def written(words, tag):
        return f"<{tag}>{escape(words)}</{tag}>" if to == "moodle" else words

    for question in bank(to)[2]:
        way, other = ("up", "down") if "goes up" in question.text else ("down", "up")
        assert question.respond(written(f"{way} <always>", "span")) == (1, "")
        assert question.respond(written(f"{other} <always>", "span")) == (0, written(ADDED, "p"))
        assert question.respond(written("Neither", "span")) == (0, written("It moves.", "p"))


@on_both
def test_pictures_tables_and_formulas_arrive(small_chapter, to):
    sums, _, plots = bank(to)
    address, alt = re.search(r'<img src="(.*?)" alt="(.*?)"', plots[0].text).groups()
    assert (plots[0].files[address], unescape(alt)) == (Picture().png(), Picture().alt_text())
    assert r"\(F &lt; Z\)" in sums[0].text and r"\(N_a\)</th>" in sums[0].text
    assert r"\(\displaystyle n \times 700\)" in sums[0].solution


def test_a_second_run_shares_no_category_or_identifier_with_the_first(small_chapter):
    first, second = (read_moodle(run("moodle", out=name)) for name in "ab")
    assert not first.keys() & second.keys()
    assert [len(names) for names in first] == [4, 4, 4]
    assert next(iter(first))[-1].endswith("Yield / recruit")
    first, second = (read_canvas(run("canvas", out=name)) for name in "ab")
    assert len({*first.idents, *second.idents}) == 2 * len(first.idents)
    assert first.picks == ["1", "1", "1"]
    assert first.settings.findtext("{*}available") == "false"


@pytest.mark.parametrize("to", SUFFIX)
def test_the_printed_seed_repeats_a_run_and_students_do_not_get_it(small_chapter, capsys, to):
    first = run(to, out="a").read_bytes()
    seed = re.search(r"--seed (\d+)", capsys.readouterr().out)[1]
    assert run(to, "--seed", seed, out="b").read_bytes() == first
    assert run(to, out="c").read_bytes() != first
    assert seed.encode() not in first


def test_a_pool_has_no_repeat_and_nothing_from_the_book_and_says_if_it_is_short(
    small_chapter, capsys
):
    sums, fractions, plots = bank("moodle", "--seed", "0", versions=45)
    unseen = set(range(11, 51)) - {n_of(product.question(k).asks) for k in BOOK_SEEDS}
    assert sorted(n_of(x.text) for x in sums) == sorted(unseen)
    assert (len({x.text for x in fractions}), len(plots)) == (45, 2)
    said = capsys.readouterr().out
    assert f"Yield / recruit: {len(unseen)}\n" in said and "Reading a plot: 2\n" in said
    assert "Catchability" not in said


def test_each_seat_has_its_own_paper_and_its_own_answers(small_chapter):
    papers, keys = seats_in(run("paper")), seats_in("þorskur-answers.html")
    assert len({n_of(paper) for paper in papers}) == len(keys) == 3
    assert ("goes up" in papers[0]) != ("goes up" in papers[1])
    for seat, (paper, key) in enumerate(zip(papers, keys, strict=True), 1):
        assert paper.count(f"Seat {seat}, set") == key.count(f"Seat {seat}, set") == 3
        n = n_of(paper)
        assert f"{n * 700} t</strong>. Accept {n * 693}\xa0to\xa0{n * 707}." in key
        way = re.search("goes (up|down)", paper)[1]
        assert re.search(rf"\(.\) {way} &lt;always", paper)[0] in key
        assert escape(ADDED) in key and "You added" not in paper and "<strong>" not in paper


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("2 40 --to moodle --out a", "Chapter 40 has no practice"),
        ("2 --to moodle --out a --versions 0", "--versions must be a whole number of 1"),
        ("2 --to moodle --out a --versions 5000", "1000 at most"),
        ("2 --to moodle --out a --seed -1", "--seed must be"),
        ("2 --to paper --out a.pdf", "Try --out a.html"),
        ("2 --to canvas --out old-answers.html/a", "is a file, not a folder"),
        ("2 --to paper --out old.html", "old-answers.html is already there"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(arguments, words):
    Path("old-answers.html").write_text("Last year's")
    with pytest.raises(SystemExit, match=words):
        main(["quiz", *arguments.split()])
    assert [x.read_text() for x in Path().iterdir()] == ["Last year's"]


def test_a_folder_gets_a_file_named_for_the_run(small_chapter):
    run("moodle", out="term/week 2.xml", chapters=["2", "02"])
    assert len(read_moodle(Path("term/week 2.xml"))) == 3
    run("canvas", "--seed", "1", out="term")
    run("canvas", "--seed", "2", out="term")
    assert len(list(Path("term").glob("quiz-*.zip"))) == 2
    with pytest.raises(SystemExit, match="already there"):
        run("canvas", "--seed", "1", out="term")


def test_papers_are_not_left_without_their_answers(small_chapter, monkeypatch):
    def room_for_one(path, content):
        if "answers" in path.name:
            raise OSError(28, "No space left on device", str(path))
        path.write_bytes(content)

    monkeypatch.setattr(writing, "save_new", room_for_one)
    with pytest.raises(SystemExit, match="The disk is full, so .*-answers.html was not written"):
        run("paper")
    assert not list(Path().iterdir())


@on_both
@pytest.mark.parametrize(
    "chapters", [[2], pytest.param(chapters_with_practice(), marks=pytest.mark.trial)]
)
def test_a_platform_marks_the_real_questions_as_the_notebook_does(to, chapters):
    read = bank(to, "--seed", "7", chapters=map(str, chapters), versions=1)
    assert len(read) == sum(len(kinds_of(chapter)) for chapter in chapters)
    for (theirs,), pool in zip(read, pools.draw_quiz(chapters, 1, 7).pools, strict=True):
        (ours,) = pool.questions
        scale = re.search(r"Multiply your answer by ([\d,]+)", theirs.text)
        for reply, answer in {"": ours.right, **ours.mistakes}.items():
            if not ours.options:
                typed = float(f"{answer:.3g}") * int(scale[1].replace(",", "") if scale else 1)
            elif to == "moodle":
                typed = f"<span>{escape(ours.lettered[answer])}</span>"
            else:
                typed = ours.lettered[answer]
            marks, said = theirs.respond(typed)
            assert marks == (not reply) and reply in unescape(said), pool.title
        html = theirs.text + theirs.solution
        assert set(re.findall(r"<(\w+)", html)) <= KEPT and "$" not in nh3.clean(html, tags=set())
        assert len(theirs.text) < 16 * 1024, "Canvas drops a longer text"


@pytest.mark.trial
def test_in_print_each_seat_starts_a_sheet_and_each_question_fits_on_one():
    from tests.lab import BROWSER, browser_page  # the oldest packages are tried without Playwright

    if not BROWSER:
        pytest.skip("needs Chromium")
    path = run("paper", "--seed", "7", chapters=map(str, chapters_with_practice()), versions=2)
    with browser_page() as page:
        page.set_viewport_size({"width": 658, "height": 900})  # A4, less the margins
        page.emulate_media(media="print")
        page.goto(path.resolve().as_uri())
        questions = page.eval_on_selector_all(
            ".question",
            "all => all.map(x => [x.offsetHeight, x.scrollWidth, getComputedStyle(x).breakInside])",
        )
        second = page.locator(".seat").nth(1).evaluate("x => getComputedStyle(x).breakBefore")
    assert second == "page"
    assert len(questions) == 2 * sum(len(fl.questions(c, 1)) for c in chapters_with_practice())
    for height, width, inside in questions:
        assert height < 780 and width <= 658 and inside == "avoid"  # US Letter, under the title


def test_a_short_exam_takes_its_questions_from_each_chapter_in_turn():
    picks = [pools.draw_quiz([1, 2, 3], 1, seed, most=7).pools for seed in (1, 2)]
    for picked in picks:
        chapters = [pool.chapter for pool in picked]
        assert chapters == sorted(chapters)
        assert sorted(map(chapters.count, (1, 2, 3))) == [2, 2, 3]
    assert [pool.title for pool in picks[0]] != [pool.title for pool in picks[1]]
