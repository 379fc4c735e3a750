"""Each answer of chapter 14's practice, found by another route. A test has its kind's name."""

import numpy as np
from pytest import approx
from scipy.stats import lognorm, norm

import fishlib as fl
from tests.practice.reading import chosen, drawn, numbers_in


def test_length_at_age():
    for question in drawn(14, "length_at_age"):
        linf, k, t0, age = numbers_in(question.asks)
        assert fl.Growth(linf=linf, k=k, t0=t0).age(question.right) == approx(age)


def test_catch_from_key(draws=25):
    for question in drawn(14, "catch_from_key")[:draws]:
        tonnes, kg, age, *table = map(int, numbers_in(question.asks))
        measured, aged, found = np.reshape(table, (2, 3)).T
        ages = np.repeat([age, age - 1, age, age + 1], np.ravel([found, aged - found], order="F"))
        key = fl.AgeLengthKey(ages, np.repeat([35, 45], aged), width=10)
        lengths = np.repeat([35, 45], measured)
        raised = key.raise_to(tonnes, lengths, np.full(len(lengths), kg / len(lengths)))
        assert question.right == approx(raised.catch[age])


def test_better_sample():
    for question in drawn(14, "better_sample"):
        _, trips = numbers_in(question.asks)
        lacks = {
            "old fish": "Not one is over three" in question.asks,
            "more trips": trips < 10,
            "this year's": "two years old" in question.asks,
        }
        (cure,) = (cure for cure, needed in lacks.items() if needed)
        assert cure in chosen(question)


def test_smeared_cohort():
    ages = np.arange(1, 11)
    mean = fl.Growth(linf=80, k=0.2)(ages + 0.5)
    by_length = norm.pdf(np.arange(5, 110)[:, None], mean, 0.08 * mean)
    for question in drawn(14, "smeared_cohort"):
        (age,) = map(int, numbers_in(question.asks))
        size = 5 if "five times" in question.asks else 0.2
        truth, last_year = np.where(ages == age, size, 1), np.where(ages == age - 1, size, 1)
        if "misread" in question.asks:
            found = np.convolve(truth, [0.1, 0.8, 0.1], "same")
        else:
            key = by_length * last_year / (by_length @ last_year)[:, None]
            found = (by_length @ truth) @ key
        younger, own = np.where(found > truth, "high", "low")[age - 2 : age]
        assert chosen(question) == f"Too {own} at age {age}, and too {younger} at age {age - 1}"


def test_index_by_strata():
    for question in drawn(14, "index_by_strata"):
        bank, a, b, c, d, deep, *tows = numbers_in(question.asks)
        area_per_tow = [bank / 4] * 4 + [deep / 3] * 3
        assert question.right == approx(np.average([a, b, c, d, *tows], weights=area_per_tow))


def test_m_from_oldest():
    for question in drawn(14, "m_from_oldest"):
        _, oldest, sd, _ = numbers_in(question.asks)
        tail = 0.975 if "upper" in question.asks else 0.025
        assert question.right == approx(lognorm.ppf(tail, sd, scale=5.4 / oldest), rel=1e-4)
