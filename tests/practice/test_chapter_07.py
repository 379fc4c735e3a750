"""Each answer of chapter 07's practice, found by another route. A test has its kind's name."""

import numpy as np
from pytest import approx
from scipy.optimize import brentq

from fishlib.equations import exact_step, share_caught
from tests.practice.reading import chosen, drawn, numbers_in


def h(f, m):
    return share_caught(f, m) / np.exp(-f - m)


def test_bisection_guess():
    for question in drawn(7, "bisection_guess"):
        ratio, m, low, high, _ = numbers_in(question.asks)
        root = exact_step(np.array(1.0), np.array(ratio), m)[1]
        middles_of_quarters = np.linspace(low, high, 9)[1::2]
        assert question.right == approx(min(middles_of_quarters, key=lambda f: abs(f - root)))


def test_newton_step():
    for question in drawn(7, "newton_step"):
        ratio, m, guess, height, slope = numbers_in(question.asks)
        assert height == approx(h(guess, m), abs=6e-4)
        assert slope == approx((h(guess + 1e-6, m) - h(guess, m)) / 1e-6, abs=6e-3)
        assert height + slope * (question.right - guess) == approx(ratio)


def test_iteration_slope():
    questions = drawn(7, "iteration_slope")[:8]
    for question in questions:
        guesses = numbers_in(question.text.split("The guesses are")[1])[:7]
        slope = np.polyfit(guesses[:-1], guesses[1:], 1)[0]
        ranges = ["Lower than −1", "Between −1 and 0", "Between 0 and 1", "Higher than 1"]
        assert chosen(question) == ranges[np.searchsorted([-1, 0, 1], slope)]


def test_virtual_population():
    for question in drawn(7, "virtual_population"):
        virtual, f, m, percent = numbers_in(question.asks)
        caught = question.right * share_caught(f, m)
        assert caught + question.right * np.exp(-f - m) * percent / 100 == approx(virtual)


def test_solver_failure():
    def root(ratio, m):
        return brentq(lambda f: h(f, m) - ratio, 0, 9)

    for question in drawn(7, "solver_failure"):
        m, *given = numbers_in(question.asks)
        if "narrows an interval" in question.asks:
            assert root(given[0], m) > given[1] + 0.3 and "outside the range" in chosen(question)
        elif "enormous" in question.asks:
            slope = (h(0.5 * np.exp(1e-6), m) - h(0.5, m)) / 1e-6
            assert np.log(0.5) + (given[0] - h(0.5, m)) / slope > np.log(710)  # exp overflows
            assert "first guess" in chosen(question)
        elif "millions" in question.asks:
            assert given[0] != given[1] and "units" in chosen(question)
        else:
            assert root(given[-1], m) == approx(given[0], abs=1e-3)
            assert "nothing is wrong" in chosen(question)
