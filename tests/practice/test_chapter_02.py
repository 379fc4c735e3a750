"""Each answer of chapter 02's practice, found by another route. A test has its kind's name."""

import re

import numpy as np
from pytest import approx

from fishlib.equations import pope_step, spawning_biomass
from tests.practice.reading import chosen, drawn, numbers_in, one_for_each_answer


def fates(alive, f, m, steps=2000):
    """The caught, the naturally dead and the survivors of a year of short steps."""
    at_start = alive * (1 - (f + m) / steps) ** np.arange(steps + 1)
    exposed = at_start[:-1].sum() / steps
    return f * exposed, m * exposed, at_start[-1]


def test_survivors_of_the_years():
    for question in drawn(2, "survivors_of_the_years"):
        alive, f, m, years = numbers_in(question.asks)
        for _ in range(int(years)):
            alive = fates(alive, f, m)[2]
        assert question.right == approx(alive, rel=1e-3)


def test_catch_from_stock():
    for question in drawn(2, "catch_from_stock"):
        assert question.right == approx(fates(*numbers_in(question.asks))[0], rel=1e-3)


def test_competing_deaths():
    for question in drawn(2, "competing_deaths"):
        a, b = np.reshape(numbers_in(question.asks), (2, 3))
        fate = int("naturally" in question.asks)
        ratio = fates(*b)[fate] / fates(*a)[fate]
        assert ratio == approx(2) or 1.3 < ratio < 1.9 or ratio < 0.95
        sign = "twice" if ratio == approx(2) else "not double" if ratio > 1 else "fewer"
        assert sign in chosen(question)


def test_stock_from_catch():
    for question in drawn(2, "stock_from_catch"):
        catch, _, f, m = numbers_in(question.asks)
        assert fates(question.right, f, m)[0] == approx(catch, rel=1e-3)


def test_catch_for_a_trial_f():
    for question in drawn(2, "catch_for_a_trial_f"):
        survivors, f, m = numbers_in(question.asks)
        caught, _, left = fates(1, f, m)
        assert question.right == approx(survivors * caught / left, rel=1e-3)


def test_source_of_f():
    for question in drawn(2, "source_of_f"):
        _, last, _, oldest, age, year = numbers_in(question.asks)
        sign = "guess" if year == last else "mean" if age == oldest else "survivors"
        assert sign in chosen(question)


def test_wrong_last_f():
    for question in drawn(2, "wrong_last_f"):
        true_f, first, last, guess, *_ = numbers_in(question.asks)
        caught, _, left = fates(1, true_f, 0.2)
        found = caught / fates(1, guess, 0.2)[0]
        error = found - 1
        for _ in range(int(last - first)):  # in units of each year's true number
            found = pope_step(found * left, caught, 0.2)[0]
        remains = abs((found - 1) / error)
        assert remains < 0.15 or remains > 0.6
        errs, part = "large" if error > 0 else "small", "most" if remains > 0.5 else "little"
        assert chosen(question).startswith(f"Too {errs}, and {part} of the error")


def test_error_fades():
    # The rule of thumb is exact for Pope's step. For the exact VPA it is only near enough.
    for question in drawn(2, "error_fades"):
        error, f, m, years = numbers_in(question.asks)
        true, found = 1, 1 + error / 100
        for _ in range(int(years)):
            catch = true * (np.exp(f + m / 2) - np.exp(m / 2))
            true, found = true * np.exp(f + m), pope_step(found, catch, m)[0]
        assert question.right == approx(100 * (found / true - 1))


def test_which_converges():
    for question in one_for_each_answer(2, "which_converges"):
        lines = question.figure().axes[0].lines[:2]
        left = {line.get_label()[-1]: line.get_ydata()[0] for line in lines}
        heavy, light = sorted(left, key=left.get)
        assert chosen(question) in (
            f"Stock {heavy} has the higher F",
            f"Stock {light} has the lower F",
        )


def test_selection_at_age():
    for question in drawn(2, "selection_at_age"):
        *table, youngest, oldest, age = numbers_in(question.asks)
        f = dict(zip(table[:6], table[6:], strict=True))
        fbar = np.mean([f[a] for a in f if youngest <= a <= oldest])
        assert question.right * fbar == approx(f[age])


def test_f_from_effort():
    for question in drawn(2, "f_from_effort"):
        fbar, before, now, _, selection = numbers_in(question.asks)
        assert question.right / now == approx(fbar * selection / before), "the same F for each hour"


def test_evidence_for_the_guess():
    for question in drawn(2, "evidence_for_the_guess"):
        outside = [x for x in question.options if re.search("survey|Logbooks|tagged", x)]
        assert outside == [chosen(question)]
        against = "more|larger|rose" if "fell" in question.asks else "fewer|smaller|fell"
        assert not re.search(against, chosen(question))


def test_mature_biomass():
    for question in drawn(2, "mature_biomass"):
        _, n, weight, mature = np.reshape(numbers_in(question.asks), (3, 4)).T
        assert question.right == approx(spawning_biomass(n, np.zeros(3), weight * mature))
