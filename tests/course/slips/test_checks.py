"""A check names a general slip only where the answer shows it."""

import pandas as pd
import pytest

import fishlib as fl
from fishlib.course.exercise import Exercise

TABLE = pd.DataFrame(1.0, pd.Index([1977, 1978, 1979], name="year"), pd.Index([3, 4], name="age"))
BY_YEAR, BY_AGE = TABLE.sum(axis="columns"), TABLE.sum()


def check(answer, right, **more):
    return Exercise(right=right, nudge="Look.", worked="So.", **more).check(answer)


@pytest.mark.parametrize(
    ("answer", "right", "said", "unsaid"),
    [
        ((1.6, 3.2), 1.6, "several results", "comma"),
        ((20, 15.0, 492.3), 39_898, "comma", "several results"),
        ([range(3, 6)], [3, 4, 5], "list(range(...))", "too"),
        (fl.table(BY_YEAR), BY_YEAR, "only for show", "axis"),
        (32.5, 32_500, "point between thousands", "too"),
        (32_500, 32.5, "unit", "point"),
        (BY_AGE.sum, 6, "sum()", "comma"),
        (TABLE * BY_YEAR, TABLE, 'a.mul(b, axis="index")', "both years and ages"),
        (BY_YEAR / BY_AGE, BY_YEAR, "both years and ages", ".div"),
        (BY_AGE, BY_YEAR, 'axis="columns"', ".div"),
        (BY_YEAR, BY_AGE, 'axis="index"', ".div"),
        (BY_YEAR.loc[1978:], BY_YEAR, "is 2 numbers", "axis"),
    ],
)
def test_the_advice_fits_the_answer(answer, right, said, unsaid):
    message = check(answer, right).message
    assert said in message and unsaid not in message


def test_a_function_that_returns_only_sometimes_is_told_so():
    def limited(x):
        if x > 1:
            return 1

    said = check(limited, lambda x: min(x, 1), trial=lambda f: [f(0), f(2)])
    assert said.verdict == "Not yet" and "when no if holds" in said.message
    assert "Hint" in said.folded


def test_a_list_does_not_pass_for_a_dictionary():
    assert "should be a dictionary, but is a list" in check([3, 3], BY_AGE, form=dict).message
    assert check({3: 3, 4: 3}, BY_AGE, form=dict).verdict == "Right"
