"""Each answer of chapter 09's practice, found by another route. A test has its kind's name."""

import numpy as np
from pytest import approx
from scipy.optimize import brentq

from fishlib.equations import pope_step, share_caught
from tests.practice.reading import chosen, drawn, numbers_in


def error_after(error, fs, m):
    """In percent, once Pope's step has gone back through years with these true F."""
    true, found = 1, 1 + error / 100
    for f in fs:
        catch = true * np.expm1(f) * np.exp(m / 2)
        true, found = pope_step(true, catch, m)[0], pope_step(found, catch, m)[0]
    return 100 * (found / true - 1)


def assessed(f, m, assumed_f, assumed_m):
    """An exact VPA of a cohort of nine ages: its N over the truth, youngest first."""

    def gap(trial, ratio):
        return share_caught(trial, assumed_m) * np.exp(trial + assumed_m) - ratio

    truth = np.exp(-(f + m) * np.arange(9))
    catch = truth * share_caught(f, m)
    found = [catch[-1] / share_caught(assumed_f, assumed_m)]
    for caught in catch[-2::-1]:
        year_f = brentq(gap, 0, 5, args=(caught / found[-1],))
        found.append(found[-1] * np.exp(year_f + assumed_m))
    return found[::-1] / truth


def test_error_left():
    for question in drawn(9, "error_left"):
        error, *fs, m = numbers_in(question.asks)
        assert question.right == approx(error_after(error, fs, m))


def test_years_to_converge():
    for question in drawn(9, "years_to_converge"):
        f, m, error, wanted = numbers_in(question.asks)
        years, part = divmod(question.right, 1)
        assert error_after(error, [f] * int(years) + [f * part], m) == approx(wanted)


def test_which_error():
    for question in drawn(9, "which_error")[:10]:
        f, m = numbers_in(question.asks)
        shown = question.figure().axes[0].lines[0].get_ydata()
        assumed = {
            "The last F was too low": (0.6 * f, m),
            "The last F was too high": (1.8 * f, m),
            "The value of M was too low": (f, m - 0.1),
            "The value of M was too high": (f, m + 0.1),
        }
        assert 100 * (assessed(f, m, *assumed[chosen(question)]) - 1) == approx(shown, abs=1e-6)
        assert (abs(shown[0]) < abs(shown[-1])) == ("last F" in chosen(question))


def test_one_wrong_catch():
    for question in drawn(9, "one_wrong_catch"):
        n, _, _, catch, error, m, _ = numbers_in(question.asks)
        young_catch = 0.1 * n
        at_4 = n * np.exp(-m) - young_catch * np.exp(-m / 2)
        at_5 = at_4 * np.exp(-m) - catch * np.exp(-m / 2)
        found = pope_step(pope_step(at_5, catch * (1 + error / 100), m)[0], young_catch, m)[0]
        assert at_5 > 0 and question.right == approx(100 * (found / n - 1))


def test_two_values_of_m():
    for question in drawn(9, "two_values_of_m")[:40]:
        true_m, true_f, their_m, their_f = numbers_in(question.asks)
        ratio = assessed(true_f, true_m, their_f, their_m)[0]
        size = ["a smaller", "much the same", "a larger"][np.searchsorted([0.95, 1.05], ratio)]
        assert chosen(question) == f"It fits the catches just as well, with {size} stock"
