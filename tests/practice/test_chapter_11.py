"""Each answer of chapter 11's practice, found by another route. A test has its kind's name."""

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


@np.vectorize
def rounded(number):
    return float(f"{number:.3g}")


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
        weights = rounded(rounded(np.exp(-sums)) / rounded(sigmas**2))
        total = rounded(rounded(weights * rounded(np.log(votes))).sum())
        by_calculator = rounded(np.exp(rounded(total / rounded(weights.sum()))))
        assert question.check(float(by_calculator)).verdict == "Right"


def test_possible_truth():
    for question in drawn(11, "possible_truth"):
        run, replicate = numbers_in(question.asks)
        assert np.sqrt(question.right * replicate) == approx(run)  # the run lies midway, on logs


def test_mohns_rho():
    for question in drawn(11, "mohns_rho"):
        _, peels, full = np.reshape(numbers_in(question.asks)[1:], (3, 3)).T
        assert question.right == approx(np.mean((peels - full) / full))
        assert question.check(rounded(peels / full).mean() - 1).verdict == "Right"


def test_which_check():
    checks = {
        "creeping": "rounds",
        "noisy": "bootstrap",
        "marked": "without its last years",
        "only XSA": "methods",
        "same story": "one survey",
    }
    for question in drawn(11, "which_check"):
        (check,) = [check for worry, check in checks.items() if worry in question.asks]
        assert check in chosen(question)


def test_changed_catchability():
    one_of_each = {chosen(x): x for x in drawn(11, "changed_catchability")}
    assert len(one_of_each) == 3
    for option, question in one_of_each.items():
        (percent,) = numbers_in(question.asks)
        index, since = TRUE_N.copy(), 2013 if "Three years ago" in question.asks else 2000
        index.loc[since:] *= 1 + percent / (100 if "more" in question.asks else -100)
        run = fl.adapt(steady_stock(surveys=[fl.Survey(index, timing=(0, 0))]))
        ratios = [run.n.loc[2015].sum() / TRUE_N.loc[2015].sum(), run.f.loc[2015].mean() / TRUE_F]
        outcomes = {
            (1, -1): "too large, and F is too low",
            (-1, 1): "too small, and F is too high",
            (0, 0): "about right",
        }
        assert outcomes[tuple(np.sign(np.round(np.log(ratios), 2)))] in option
