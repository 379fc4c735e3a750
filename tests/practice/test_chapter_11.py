"""Each answer of chapter 11's practice, found by another route. A test has its kind's name."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import fishlib as fl
from fishlib.equations import share_caught
from tests.practice.reading import chosen, drawn, numbers_in

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # doubts about the made-up stock

TRUE_F = 0.5
TRUE_N = pd.DataFrame([1000 * np.exp(-0.7 * np.arange(6))] * 16, range(2000, 2016), range(1, 7))


def steady_stock(**more):
    return fl.Stock(TRUE_N * share_caught(TRUE_F, 0.2), 0.2, **more)


def test_stock_from_index():
    for question in drawn(11, "stock_from_index"):
        *past, today = numbers_in(question.asks)
        indices, fish = np.reshape(past, (3, 2)).T
        assert question.right == approx(np.prod(today * fish / indices) ** (1 / 3))


def test_tune_by_eye():
    last_residual = {"Keep it: the VPA has about enough fish": 0}
    for option, guess in [
        ("Lower it: the VPA has too few fish", 2 * TRUE_F),
        ("Raise it: the VPA has too many fish", TRUE_F / 2),
    ]:
        ratios = np.log(TRUE_N / fl.vpa(steady_stock(), guess).n)
        last_residual[option] = (ratios - ratios.mean()).loc[2015].mean()
    for question in drawn(11, "tune_by_eye")[:10]:
        shown = numbers_in(question.text.split("The last six are")[1].replace("+", ""))[5]
        assert chosen(question) == min(last_residual, key=lambda x: abs(last_residual[x] - shown))


def test_xsa_vote():
    for question in drawn(11, "xsa_vote"):
        votes, sigmas, sums = np.reshape(numbers_in(question.asks), (2, 3)).T
        # A weighted mean is the least-squares fit of one constant.
        fitted = np.polyfit([0, 1], np.log(votes), 0, w=1 / (sigmas * np.exp(sums / 2)))
        assert question.right == approx(np.exp(fitted[0]))


def test_possible_truth():
    for question in drawn(11, "possible_truth"):
        run, replicate = numbers_in(question.asks)
        assert np.sqrt(question.right * replicate) == approx(run)  # the run lies midway, on logs


def test_mohns_rho():
    for question in drawn(11, "mohns_rho"):
        _, peels, full = np.reshape(numbers_in(question.asks)[1:], (3, 3)).T
        assert question.right == approx(np.mean((peels - full) / full))
        rounded = np.mean([float(f"{ratio:.3g}") for ratio in peels / full]) - 1
        assert question.check(rounded).verdict == "Right"


def test_which_check():
    checks = {"creeping": "rounds", "noisy": "bootstrap", "marked": "fewer", "only XSA": "methods"}
    for question in drawn(11, "which_check"):
        (check,) = [check for worry, check in checks.items() if worry in question.asks]
        assert check in chosen(question)


def test_changed_catchability():
    @cache
    def outcome(factor):
        index = TRUE_N.copy()
        index.loc[2013:] *= factor
        run = fl.adapt(steady_stock(surveys=[fl.Survey(index, timing=(0, 0))]))
        size = "large" if run.n.loc[2015].sum() > TRUE_N.loc[2015].sum() else "small"
        rate = "high" if run.f.loc[2015].mean() > TRUE_F else "low"
        return f"The stock is too {size}, and F is too {rate}"

    for question in drawn(11, "changed_catchability")[:6]:
        (percent,) = numbers_in(question.asks)
        assert chosen(question) == outcome(1 + percent / (100 if "more" in question.asks else -100))
