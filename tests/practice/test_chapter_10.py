"""Each answer of chapter 10's practice, found by another route. A test has its kind's name."""

from itertools import product

import numpy as np
from pytest import approx
from scipy.stats import lognorm

from tests.practice.reading import chosen, drawn, numbers_in


def test_catch_curve_f():
    for question in drawn(10, "catch_curve_f"):
        _, _, first, age, last, last_age, full, m = numbers_in(question.asks)
        slope = np.polyfit([age, last_age], np.log([first, last]), 1)[0]
        assert age == full and question.right == approx(-slope - m)


def test_leslie_line():
    for question in drawn(10, "leslie_line"):
        start, removed, now = numbers_in(question.asks)
        assert question.right == approx(np.roots(np.polyfit([0, removed], [start, now], 1))[0])


def test_data_to_spare():
    for question in drawn(10, "data_to_spare"):
        years, ages, _ = map(int, numbers_in(question.asks))
        cells = list(product(range(years), range(ages)))
        unknowns = {x for y, a in cells for x in [("level", y), ("selection", a), ("born", y - a)]}
        assert question.right == len(cells) - len(unknowns - {("selection", 0)})
        assert question.check(question.right + 1).verdict == "Not yet"


def test_residual_pattern():
    for question in drawn(10, "residual_pattern")[:10]:
        row = np.array(numbers_in(question.text.split("the years have")[1].replace("+", ""))[:12])
        large, changes_of_sign = (abs(row) > 0.13).sum(), np.count_nonzero(np.diff(row > 0))
        along_an_age = "has changed" if changes_of_sign == 1 else "poorly sampled"
        assert {0: "fits as well", 1: "slip", 12: along_an_age}[large] in chosen(question)


def test_what_a_model_gives():
    summary = {  # the chapter's table
        "catch curve": "One total mortality",
        "ordinary VPA": "no residuals",
        "separable": "a guessed last year",
        "survey": "a fitted last year",
    }
    for question in drawn(10, "what_a_model_gives"):
        (gives,) = [gives for model, gives in summary.items() if model in question.asks]
        assert gives in chosen(question)


def test_interval_on_logs():
    for question in drawn(10, "interval_on_logs"):
        ssb, se, _ = numbers_in(question.asks)
        below = lognorm.cdf(question.right, se, scale=ssb)
        assert below == approx(0.025 if "lower" in question.asks else 0.975, abs=1e-4)
