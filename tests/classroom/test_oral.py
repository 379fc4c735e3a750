"""The oral's questions come from the student's own numbers, however far they got."""

import math
import re

import pytest

import fishlib as fl
from fishlib.classroom.enrolling.roster import Student
from fishlib.classroom.marking import oral
from fishlib.classroom.results.oral_page import drawn, oral_page
from fishlib.classroom.results.result import MarkingResult
from fishlib.classroom.results.script import Script
from fishlib.course.key import key_for
from fishlib.course.paper import Paper
from fishlib.files.catalogue import shipped
from tests.course.students import worked

NUMBERS = sorted(int(x.stem[5:]) for x in shipped("assignments").glob("*/oral_*.py"))


def paper_of(number, stock):
    if key_for(number).has_secret:
        stock = {"icelandic_haddock": 1, "north_sea_saithe": 3}[stock]
    return worked(number, stock)[0]["work"]._paper()


@pytest.mark.parametrize("number", NUMBERS)
def test_every_question_can_be_asked_and_depends_on_the_stock(number):
    key = key_for(number)
    haddock, saithe = (
        oral.questions(key, paper_of(number, x)) for x in ("icelandic_haddock", "north_sea_saithe")
    )
    assert len(haddock) == len(saithe) == len(oral.settings(key)["QUESTIONS"])
    assert not set(haddock) & set(saithe)
    assert len({tuple(drawn(haddock, f"s{k}")) for k in range(20)}) > 10


@pytest.mark.parametrize("number", NUMBERS)
@pytest.mark.parametrize("rest", [None, math.nan, "words", [0.0]])
def test_unfinished_work_still_gets_three(number, rest):
    whole = paper_of(number, "icelandic_haddock")
    for done in (1, len(whole._answers) // 2):
        answers = {x: v if k < done else rest for k, (x, v) in enumerate(whole._answers.items())}
        asked = drawn(oral.questions(key_for(number), Paper(whole.stock, answers)), "s1")
        assert len(set(asked)) == 3
        assert not re.search(r"\b(nan|inf|None)\b", str(asked))


def test_an_answer_agrees_with_the_catch_equation():
    paper = Paper(fl.load("north_sea_saithe"), {"M": 0.2, "f_last": 0.8, "f_oldest": 0.5})
    rise = 0.8 * (1 - math.exp(-1)) / (0.4 / 0.6 * (1 - math.exp(-0.6))) - 1
    assert f"rises by {rise:.0%}" in oral.questions(key_for(1), paper)[0][1]


def test_the_page_keeps_text_as_text():
    key = key_for(1)
    asked = Script(Student("1", "<b>Jo"), key, MarkingResult(oral=[("<i>Why?", "Because.")]))
    page = oral_page(key, [asked, Script(Student("2", "Al"), key)])
    assert "&lt;b&gt;Jo" in page and "&lt;i&gt;Why?" in page and "no marked work" in page
