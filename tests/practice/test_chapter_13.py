"""Each answer of chapter 13's practice, found by another route. A test has its kind's name."""

import numpy as np
from pytest import approx
from scipy.optimize import brentq, minimize_scalar
from scipy.stats import chi2, norm

from tests.practice.reading import chosen, drawn, numbers_in


def test_catch_from_surplus():
    for question in drawn(13, "catch_from_surplus"):
        r, k, b, gain = numbers_in(question.asks)
        surplus = r * k / 4 - r / k * (b - k / 2) ** 2  # the hump, measured from its peak
        assert b + surplus - question.right == approx(b + gain)


def test_nll_at_best_sigma(draws=40):
    def nll(sd, residuals):
        return -norm.logpdf(residuals, scale=sd).sum()

    for question in drawn(13, "nll_at_best_sigma")[:draws]:
        n, squares = numbers_in(question.asks)
        residuals = np.arange(n) * np.sqrt(squares / (np.arange(n) ** 2).sum())
        best = minimize_scalar(nll, bounds=(0.01, 1), args=(residuals,))
        assert question.right == approx(best.fun, rel=1e-4)


def test_limits_from_profile(draws=12):
    for question in drawn(13, "limits_from_profile")[:draws]:
        rise = question.figure().axes[0].lines[0].get_ydata()
        lower, upper = rise[[0, -1]] > chi2.ppf(0.95, 1) / 2
        starts = [["Neither", "An upper"], ["A lower", "Both"]][int(lower)][int(upper)]
        assert chosen(question).startswith(starts)


def test_gap_in_aic():
    for question in drawn(13, "gap_in_aic"):
        few, nll_few, many, nll_many = numbers_in(question.asks)
        likelihood_ratio = np.exp(-nll_many) / np.exp(-nll_few)
        assert question.right == approx(2 * (many - few) - 2 * np.log(likelihood_ratio))


def test_stock_behind_catch_rate():
    for question in drawn(13, "stock_behind_catch_rate"):
        given = tuple(numbers_in(question.asks))
        share = brentq(lambda b, first, last, beta: first * b**beta - last, 0, 1, args=given)
        assert question.right == approx(100 * share)


def test_fault_in_fit():
    signs = {
        "straight line": "counted as surplus",
        "fallen steadily": "both r and K",
        "Warm and cold": "Process error",
        "compromise": "more precise index",
    }
    for question in drawn(13, "fault_in_fit"):
        (fault,) = (fault for sign, fault in signs.items() if sign in question.asks)
        assert fault in chosen(question)
        assert "straight line" not in question.asks or "both r and K" not in question.text
