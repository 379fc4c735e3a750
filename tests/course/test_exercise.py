import numpy as np
import pandas as pd
import pytest

from fishlib.course.exercise import Exercise

RIGHT = pd.Series([10.0, 20.0], pd.Index([3, 4], name="age"))
BY_AGE = Exercise(right=RIGHT, nudge="", worked="")
DOUBLE = Exercise(right=lambda x: 2 * x, trial=lambda function: function(4), nudge="", worked="")


@pytest.mark.parametrize(
    "answer", [[10, 20.01], np.array([10, 20]), RIGHT[::-1], {4: 20, 3: 10}, pd.Series([10, 20])]
)
def test_any_fair_form_is_right(answer):
    assert BY_AGE.check(answer).verdict == "Right"


@pytest.mark.parametrize(
    "answer, words",
    [
        ([10, 25], "age 4: it is 25, which is too high"),
        ([10, np.nan], "age 4: it is missing"),
        (10, "should be 2 numbers, but is one number"),
        ("<b>ten", "should be 2 numbers"),
        (RIGHT.set_axis([4, 5]), "labels run from 4 to 5"),
    ],
)
def test_a_wrong_answer_is_located(answer, words):
    feedback = BY_AGE.check(answer)
    assert feedback.verdict == "Not yet" and words in feedback.message
    assert "<b>ten" not in feedback._repr_html_()


def test_functions_are_tried():
    assert DOUBLE.check(lambda x: x + x).verdict == "Right"
    assert DOUBLE.check(lambda x: None).verdict == "Not answered"
    assert "ZeroDivisionError" in DOUBLE.check(lambda x: x / 0).message
    assert "no brackets" in DOUBLE.check(8).message


def test_an_unforeseen_answer_to_a_list_is_placed():
    feedback = Exercise(right=[0.8, 1], nudge="", worked="").check([0.8, 0.8])
    assert "Value number 2 is 0.8, which is too low" in feedback.message
