"""What must hold for every kind of question, on hundreds of draws."""

import re
from collections import Counter
from importlib import import_module
from itertools import combinations

import numpy as np
import pytest

import fishlib as fl
from fishlib.course.practice.kinds import chapters_with_practice, kinds_of
from fishlib.files.catalogue import shipped
from tests.practice.reading import DRAWS, chosen, drawn, numbers_in

CHAPTERS = chapters_with_practice()
KINDS = [(chapter, name) for chapter in CHAPTERS for name in kinds_of(chapter)]
WITH_OPTIONS = [(c, name) for c, name in KINDS if kinds_of(c)[name].question(0).options]
NUMERICAL = [kind for kind in KINDS if kind not in WITH_OPTIONS]
UNFINISHED = re.compile(r"\b(nan|inf|None)\b|np\.|\d\.\d{7}|\de[-+]\d|-0\.0+\b(?!\d)")


def each(kinds):
    return pytest.mark.parametrize(("chapter", "name"), kinds)


def twin(chapter):
    return next(shipped("notebooks").glob(f"text/{chapter:02d}_*.py")).read_text(encoding="utf-8")


def three_figures(number):
    return float(f"{number:.3g}")


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_chapter_has_enough_kinds_of_both_sorts(chapter):
    questions = fl.questions(chapter, seed=1)
    numerical = sum(not question.options for question in questions)
    assert len(questions) >= (8 if 1 <= chapter <= 6 else 4)
    assert len(questions) / 2 <= numerical < len(questions)
    assert [x.asks for x in questions] == [x.asks for x in fl.questions(chapter, seed=1)]


@each(KINDS)
def test_a_kind_names_its_section_and_has_a_test_of_its_answer(chapter, name):
    assert f"\n# ## {kinds_of(chapter)[name].section}\n" in twin(chapter)
    assert hasattr(import_module(f"tests.practice.test_chapter_{chapter:02d}"), f"test_{name}")


@each(KINDS)
def test_each_answer_gets_its_own_words(chapter, name):
    for question in drawn(chapter, name):
        assert question.check(question.right).verdict == "Right"
        assert len(question.mistakes) >= 2
        for reply, wrong in question.mistakes.items():
            feedback = question.check(wrong)
            assert (feedback.verdict, feedback.message) == ("Not yet", reply)


@each(KINDS)
def test_the_words_are_finished(chapter, name):
    for question in drawn(chapter, name):
        plain = " ".join([*question.options, *question.mistakes, question.unit])
        assert not re.search(r"[$`\\]|\*\*", plain), "Options and replies are plain text"
        assert not UNFINISHED.search(f"{plain} {question.asks} {question.nudge} {question.worked}")
    shown = drawn(chapter, name)[0].html()
    assert "$" not in shown and "<code>" not in shown


@each(NUMERICAL)
def test_three_figures_are_enough_and_no_answer_passes_for_another(chapter, name):
    for question in drawn(chapter, name):
        assert question.check(three_figures(question.right)).verdict == "Right"
        for one, other in combinations([question.right, *question.mistakes.values()], 2):
            assert abs(one - other) > question.tolerance * (abs(one) + abs(other))
        result = numbers_in(re.findall(r"(?s)\*\*(.+?)\*\*", question.worked)[-1])[0]
        assert result == pytest.approx(question.right, rel=0.005), "The working ends on it, in bold"


@each(NUMERICAL)
def test_the_numbers_are_new(chapter, name):
    questions = drawn(chapter, name)
    assert len({question.asks for question in questions}) > 0.75 * DRAWS
    assert Counter(three_figures(x.right) for x in questions).most_common(1)[0][1] < 0.25 * DRAWS


@each(WITH_OPTIONS)
def test_neither_place_nor_length_gives_the_option_away(chapter, name):
    questions = drawn(chapter, name)
    places = Counter(question.right for question in questions)
    assert max(places.values()) / DRAWS < 1 / len(questions[0].options) + 0.13
    standing_out = 0
    for question in questions:
        assert len(question.mistakes) == len(set(question.options)) - 1
        others = [len(option) for option in question.options if option != chosen(question)]
        standing_out += not 0.9 * min(others) - 2 <= len(chosen(question)) <= 1.1 * max(others) + 2
    assert standing_out / DRAWS < 0.4
    assert len({question.asks + chosen(question) for question in questions}) >= 4


@pytest.mark.parametrize("pick", [max, min])
def test_always_picking_the_longest_or_the_shortest_is_no_better_than_chance(pick):
    questions = [question for kind in WITH_OPTIONS for question in drawn(*kind)]
    score = np.mean([pick(x.options, key=len) == chosen(x) for x in questions])
    assert score < np.mean([1 / len(x.options) for x in questions]) + 0.1


def test_an_option_is_named_by_its_letter_or_its_words():
    question = drawn(2, "wrong_last_f")[0]
    for answer in (question.right.upper(), f" ({question.right})", chosen(question)):
        assert question.check(answer).verdict == "Right"
    for answer in ("e", 1, "", ..., None, ["a", "b"]):
        assert question.check(answer).verdict == "Not answered"


@pytest.mark.parametrize(("chapter", "seed"), [(40, 1), ("two", 1), (2, -1), (2, 0.5)])
def test_a_wrong_chapter_or_seed_is_refused(chapter, seed):
    with pytest.raises(fl.InputError):
        fl.questions(chapter, seed)
