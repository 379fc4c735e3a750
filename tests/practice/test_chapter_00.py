"""Each answer of chapter 00's practice, found by another route. A test has its kind's name."""

import numpy as np
import pandas as pd
from pytest import approx

from tests.practice.reading import chosen, drawn, numbers_in

FIGURES = 6  # a figure is slow to draw


def table_in(text):
    ages, _, *rows = [numbers_in(line) for line in text.splitlines() if line.startswith("|")]
    return {(row[0], age): x for row in rows for age, x in zip(ages, row[1:], strict=True)}


def test_read_the_table():
    for question in drawn(0, "read_the_table"):
        *_, youngest, wanted = numbers_in(question.asks)
        cells = table_in(question.asks).items()
        fish = sum(1000 * x for (year, age), x in cells if year == wanted and age >= youngest)
        assert question.right == approx(fish / 1e6)


def test_catch_in_tonnes():
    for question in drawn(0, "catch_in_tonnes"):
        young, light, old, heavy, kg_in_tonne = numbers_in(question.asks)
        assert question.right == approx(
            np.dot([1000 * young, 1000 * old], [light, heavy]) / kg_in_tonne
        )


def test_same_cohort():
    def born(text):
        age, year = numbers_in(text)
        return year - age

    for question in drawn(0, "same_cohort"):
        assert [x for x in question.options if born(x) == born(question.asks)] == [chosen(question)]


def test_follow_a_cohort():
    for question in drawn(0, "follow_a_cohort"):
        born, cells = numbers_in(question.asks)[-1], table_in(question.asks).items()
        assert question.right == sum(x for (year, age), x in cells if year - age == born)


def test_streak_in_the_catches():
    for question in drawn(0, "streak_in_the_catches")[:FIGURES]:
        circles = question.figure().axes[0].collections[0]
        (years, ages), sizes = circles.get_offsets().T, pd.Series(circles.get_sizes())
        large = (sizes > 2 * sizes.groupby(np.asarray(ages)).transform("median")).to_numpy()
        shared = years - ages if "cohort" in chosen(question) else years
        assert set(shared[large]) == set(numbers_in(chosen(question)))
