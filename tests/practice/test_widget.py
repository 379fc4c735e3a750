"""The widget, worked as the browser works it. tests/test_browser.py has the browser itself."""

from dataclasses import replace
from itertools import repeat

import pytest

import fishlib as fl
from fishlib._checks.commas import read_typed
from fishlib.course.exercise import Exercise
from fishlib.course.practice import widget as module
from fishlib.course.practice.kinds import kinds_of
from fishlib.course.practice.overview import overview, where_taught
from fishlib.course.practice.record import Record
from fishlib.course.practice.review import RULE, Standings, mixed_review
from fishlib.course.practice.widget import Practice
from fishlib.files.catalogue import shipped

from .test_record import CATCH, GUESS, SAMPLE, answered


def practising(kind=CATCH, record=None):
    return Practice(repeat((2, kind)), record or Record(), 2)


def press_enter(widget, text):
    widget.box._handle_custom_msg({"event": "submit"}, [])
    widget.box.value = str(text)


def right(widget):
    return widget.attempt.question.right


def a_mistake(widget):
    return next(iter(widget.attempt.question.mistakes.items()))


def counted(widget):
    return [entry.right for entry in widget.record.entries()]


def test_two_right_in_a_row_master_a_kind():
    widget, seeds = practising(), set()
    for standing in ("right once", "mastered"):
        assert not (widget.box.value or widget.verdict.value or widget.worked.value)
        seeds.add(widget.attempt.seed)
        press_enter(widget, f"{right(widget):.3g}")
        assert "Right." in widget.verdict.value and f": {standing}." in widget.verdict.value
        assert "<math" in widget.worked.value
        widget.check.click()
        widget.another.click()
    assert counted(widget) == [True, True] and len(seeds) == 2


def test_a_mistake_is_named_and_a_second_try_is_a_miss():
    widget = practising()
    reply, number = a_mistake(widget)
    press_enter(widget, number)
    assert reply in widget.verdict.value and not widget.worked.value
    press_enter(widget, right(widget))
    assert "Right." in widget.verdict.value and counted(widget) == [False]


@pytest.mark.parametrize("button", ["hint", "working"])
def test_an_answer_after_help_is_a_miss(button):
    widget = practising()
    getattr(widget, button).click()
    assert button in widget.worked.value.lower()
    press_enter(widget, right(widget))
    assert "Right." in widget.verdict.value and counted(widget) == [False]


def test_skipping_leaving_the_box_and_unreadable_text_do_not_count():
    widget = practising()
    widget.another.click()
    widget.box.value = "12"
    assert not widget.verdict.value
    widget.box.value = "<b>12 t"
    widget.check.click()
    assert "&lt;b&gt;12 t&quot; cannot be read" in widget.verdict.value and counted(widget) == []


def test_half_a_number_left_in_the_box_is_not_held_against_the_whole():
    widget = practising()
    widget.box.value = "1"
    press_enter(widget, right(widget))
    assert Standings(widget.record).of(2, CATCH).words == "right once"


def test_text_that_comes_long_after_enter_is_no_answer(monkeypatch):
    monkeypatch.setattr(module, "SAME_PRESS", 0)
    widget = practising()
    press_enter(widget, right(widget))
    assert counted(widget) == []


def test_options_are_answered_by_a_click():
    widget = practising(GUESS)
    reply, letter = a_mistake(widget)
    widget.options[letter].click()
    assert reply in widget.verdict.value
    widget.another.click()
    widget.options[right(widget)].click()
    assert counted(widget) == [False, True]


def test_the_review_ends_kindly():
    record = answered(False)
    widget = Practice(mixed_review(record), record)
    press_enter(widget, right(widget))
    widget.another.click()
    assert "Nothing is due" in widget.asks.value and widget.another.layout.display == "none"
    assert f"{CATCH.title}: right once" in widget.progress.value


def test_a_chapter_offers_the_review_and_then_goes_on():
    widget = practising(CATCH, answered(False, kind=GUESS))
    widget.mastered.click()
    assert "due for review: 1" in widget.progress.value and widget.review.layout.display is None
    widget.review.click()
    widget.options[right(widget)].click()
    widget.another.click()
    widget.mastered.click()
    assert widget.attempt.kind == CATCH and widget.review.layout.display == "none"


def test_an_error_in_a_callback_is_shown_and_the_next_question_comes():
    broken = replace(CATCH, make=lambda draw: 1 / 0)
    widget = Practice(iter([(2, CATCH), (2, broken), (2, GUESS)]), Record())
    widget.another.click()
    assert "ZeroDivisionError" in widget.trouble.value
    widget.another.click()
    assert widget.attempt.kind == GUESS and not widget.trouble.value


def test_a_record_that_cannot_be_saved_is_said_once(tmp_path):
    (tmp_path / "home").touch()
    widget, said = practising(record=Record(tmp_path / "home" / "practice")), []
    for _ in range(2):
        press_enter(widget, right(widget))
        said.append("cannot be saved" in widget.trouble.value)
        widget.another.click()
    assert said == [True, False]


def test_the_overview_goes_chapter_by_chapter():
    shown = overview(Record(SAMPLE))
    assert "Python primer</b>. Exercises right: 3." in shown and RULE in shown
    assert f"02</b>. Exercises right: 1. Kinds mastered: 1 of {len(kinds_of(2))}." in shown


def test_the_section_is_a_link_only_if_the_chapter_is_there(tmp_path, monkeypatch):
    monkeypatch.chdir(shipped("notebooks"))
    assert 'href="02_vpa.ipynb#The-two-equations"' in where_taught(
        2, replace(CATCH, section="The two equations")
    )
    monkeypatch.chdir(tmp_path)
    assert "href" not in where_taught(2, CATCH) and CATCH.section in where_taught(2, CATCH)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [((99,), "no practice"), ((2, "catch"), "catch_from_stock"), ((None, "x"), "chapter too")],
)
def test_a_wrong_chapter_or_kind_is_named(arguments, said):
    with pytest.raises(fl.InputError, match=said):
        fl.practice(*arguments)


def test_numbers_are_read_as_the_book_reads_them():
    meant = {
        39898: ["39,898", "39 898", "39\u202f898", "39'898", "39_898", " +39898. ", "3.9898E4"],
        39897.5: ["39,897.5", "39.897,5", "39 897,5", "39897,5", "39 897.5"],
        0.25: ["0,25", ".25", ",25", "0,250", "2,5e-1", "\uff10.\uff12\uff15"],
        1234567: ["1,234,567", "1.234.567"],
        39.898: ["39.898"],
        1.3612: ["1,3612"],
        -1.5: ["\u22121,5", "- 1.5"],
    }
    for value, ways in meant.items():
        assert [read_typed(typed, 40_000)[0] for typed in ways] == [value] * len(ways)
    for typed in ["", "25%", "1,2,3", "1 2", "3/8", "12 t", "1e999", "1,234,56", ".", "nan", "--1"]:
        with pytest.raises(fl.InputError):
            read_typed(typed, 40_000)
    assert read_typed("1,361", 1400) == (1361, "1,361 was read as 1361.")
    with pytest.raises(fl.InputError, match=r"Is that 1361 or 1\.361\?"):
        read_typed("1,361", 1.36)


def test_key_points_are_ticked_only_once_something_is_written():
    exercise = Exercise(nudge="", worked="", key_points=("F < M", "It fades."))
    shown = exercise.check("My own words.")._repr_html_()
    assert shown.count('type="checkbox"') == 2 and "F &lt; M" in shown
    for blank in (..., "", " ... "):
        assert "fades" not in exercise.check(blank)._repr_html_()
