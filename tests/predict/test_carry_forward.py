"""What passes from an assessment into the future, and when recruits appear."""

import numpy as np
import pandas as pd
import pytest

import fishlib as fl
from tests.predict.populations import small
from tests.truth import fished

# Every year differs from the others, so that a wrong year shows.
F = np.random.default_rng(0).uniform(0.2, 0.8, (7, 4))
M = np.random.default_rng(1).uniform(0.1, 0.4, (7, 4))
BIOLOGY = {"catch_weight": 2, "stock_weight": 1, "maturity": [0, 1, 1, 1]}


def known_history(**settings):
    """A perfect assessment of 2000-2005, and the true N up to 2006."""
    stock, n = fished(F, M, **BIOLOGY, **settings)
    return fl.Assessment(stock.between(2000, 2005), n[:6], F[:6]), n


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_last_year_and_the_last_three_are_the_ones_carried():
    run, n = known_history()
    start = fl.carry_forward(run, 100)
    np.testing.assert_allclose(start.n.loc[2:], n[6, 1:])
    np.testing.assert_allclose(start.m, M[3:6].mean(axis=0))
    np.testing.assert_allclose(start.selection, np.mean([f / f.mean() for f in F[3:6]], axis=0))
    assert start.last_f == pytest.approx(F[5].mean())
    assert start.last_catch == pytest.approx(2 * run.stock.catch.loc[2005].sum())


def test_parents_of_age_0_are_fished_as_last_year_until_they_spawn():
    run, n = known_history(first_age=0, f_before_spawning=0.5, m_before_spawning=0.25)
    start = fl.carry_forward(run, fl.HockeyStick(2, 1e9), average_years=1)
    spawners = (n[6] * np.exp(-0.5 * F[5] - 0.25 * M[5]))[1:].sum()
    assert start.n[0] == pytest.approx(2 * spawners)


def test_a_fitted_lag_overrules_the_age_of_the_recruits():
    ssb = pd.Series([100.0, 400, 200, 900, 700, 300], range(1994, 2000))
    ricker = fl.Ricker(3, 500)
    curve = fl.fit_recruitment(ssb, ricker(ssb).set_axis(ssb.index + 3), "ricker", lag=3)
    future = fl.forecast(small(recruitment=curve, past_ssb=ssb), [fl.Effort(0)] * 4)
    np.testing.assert_allclose(future.recruits.loc[2001:], ricker(np.array([700, 300, 2000])))


@pytest.mark.parametrize("first_age", [0, 1])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_deviation_multiplies_the_recruits(first_age):
    start = fl.carry_forward(known_history(first_age=first_age)[0], 100)
    future = fl.forecast(start, [fl.Effort(0.3)] * 3, log_deviations=np.log([2, 0.25]))
    np.testing.assert_allclose(future.recruits, [100, 200, 25])


@pytest.mark.parametrize("age", [1, 2])
def test_an_uncaught_cohort_is_filled_from_the_recruitment(age):
    f = F.copy()
    f[5, age - 1] = f[6 - age, 0] = 0
    stock, _ = fished(f, 0.2, **BIOLOGY)
    run = fl.vpa(stock.between(2000, 2005), 0.4)
    with pytest.warns(UserWarning, match="filled from the recruitment"):
        start = fl.carry_forward(run, 1e5)
    assert start.n[age + 1] == pytest.approx(1e5 * np.exp(-0.2 * age)) and len(start.doubts) == 1


def test_a_weight_of_zero_is_left_out_of_the_mean():
    run, n = known_history()
    weight = run.stock.catch_weight
    weight.loc[2004, 3] = 0
    start = fl.carry_forward(
        fl.Assessment(run.stock.replace(catch_weight=weight), n[:6], F[:6]), 1e5
    )
    assert start.catch_weight[3] == 2 and "at age 3" in start.notes[0]


def test_mature_recruits_of_age_0_count_among_their_own_parents():
    run, n = known_history(first_age=0)
    run = fl.Assessment(run.stock.replace(maturity=[0.1, 1, 1, 1]), n[:6], F[:6])
    with pytest.warns(UserWarning, match="age 0 are mature"):
        start = fl.carry_forward(run, fl.HockeyStick(2, 1e9))
    assert start.n[0] == pytest.approx(2 * n[6, 1:].sum() / (1 - 2 * 0.1))
