import numpy as np
import pandas as pd
import pytest

import fishlib as fl
from tests.peers import reference

CURVES = {"beverton_holt": fl.BevertonHolt, "ricker": fl.Ricker, "hockey_stick": fl.HockeyStick}


def fit(name, model):
    published = fl.load(name).published["summary"]
    return fl.fit_recruitment(published.ssb, published.recruits, model, fl.load(name).ages[0])


@pytest.mark.parametrize("model", CURVES)
def test_flcore(model):
    theirs = reference("stock_recruit_icelandic_cod")["results"]["published"][model]
    a, b = theirs["a"], theirs["b"]
    expected = {"beverton_holt": (a / b, b), "ricker": (a, 1 / b), "hockey_stick": (a, b)}[model]
    curve = fit("icelandic_cod", model)
    np.testing.assert_allclose((curve.alpha, curve.k), expected, rtol=1e-7)
    assert curve.sigma**2 * (63 - 2) == pytest.approx(theirs["sum_of_squares"], rel=1e-9)
    assert not curve.note


@pytest.mark.parametrize("model", CURVES)
def test_north_sea_cod_never_bends_and_says_so(model):
    line = reference("stock_recruit_north_sea_cod")["results"]["published"]["hockey_stick"]
    with pytest.warns(UserWarning, match="never bend"):
        curve = fit("north_sea_cod", model)
    assert curve.alpha == pytest.approx(line["a"]) and "never bend" in repr(curve)


@pytest.mark.parametrize("model", CURVES)
def test_a_known_curve_comes_back_only_with_the_right_lag(model):
    ssb = pd.Series(np.random.default_rng(1).uniform(10, 300, 20), range(1990, 2010))
    recruits = CURVES[model](3, 100)(ssb).set_axis(ssb.index + 2)
    curve = fl.fit_recruitment(ssb, recruits, model, lag=2)
    np.testing.assert_allclose((curve.alpha, curve.k, curve.sigma), (3, 100, 0), atol=1e-7)


def test_the_curve_is_the_median_and_the_mean_is_on_offer():
    years = range(400)
    recruits = pd.Series(np.random.default_rng(2).lognormal(5, 0.7, 400), years)
    curve = fl.fit_recruitment(pd.Series(1.0, years), recruits, "constant", lag=0)
    assert curve.r == pytest.approx(np.exp(5), rel=0.07)
    assert curve.mean_curve()(1.0) == pytest.approx(recruits.mean(), rel=0.02)


def test_level_recruitment_leaves_the_slope_open():
    ssb = pd.Series([100.0, 200, 300, 400])
    with pytest.warns(UserWarning, match="cannot determine alpha"):
        curve = fl.fit_recruitment(ssb, pd.Series([52.0, 51, 50, 49]), "beverton_holt", 0)
    assert curve(250) == pytest.approx(50.5, rel=0.001)


@pytest.mark.parametrize(
    "recruits, lag, words", [([5, 0, 5, 5], 0, "recruits is 0 in 1"), ([5, 5, 5, 5], 2, "only 2")]
)
def test_bad_input(recruits, lag, words):
    with pytest.raises(fl.InputError, match=words):
        fl.fit_recruitment(pd.Series([1, 2, 3, 4]), pd.Series(recruits), "ricker", lag)


@pytest.mark.parametrize("model", ["constant", "ricker"])
def test_residuals_are_observed_over_expected_and_the_mean_curve_keeps_the_lag(model):
    curve = fit("icelandic_cod", model)
    pairs = curve.pairs
    np.testing.assert_allclose(pairs.residual, np.log(pairs.recruits / curve(pairs.ssb)))
    assert curve.mean_curve().lag == 3


def test_a_constant_uses_up_one_degree_of_freedom():
    curve = fl.fit_recruitment(pd.Series([1, 2, 3]), pd.Series(np.exp([1, 2, 3])), "constant", 0)
    assert (curve.r, curve.sigma) == pytest.approx((np.exp(2), 1))


def on_a_stick(residuals):
    """Spawners from 100 to 900 t, and their recruits about a stick that breaks at 400 t."""
    ssb = pd.Series(np.linspace(100, 900, len(residuals)), 1000 + np.arange(len(residuals)))
    return ssb, 2 * np.minimum(ssb, 400) * np.exp(residuals)


def test_a_fixed_break_leaves_only_the_level_to_fit():
    ssb, recruits = on_a_stick(np.tile([0.3, -0.3], 6))
    curve = fl.fit_recruitment(ssb, recruits, "hockey_stick", 0, break_at=400)
    assert (curve.alpha, curve.k, curve.sigma) == pytest.approx((2, 400, 0.3 * np.sqrt(12 / 11)))
    assert curve.autocorrelation == -0.99
    assert fl.fit_recruitment(ssb, recruits, "hockey_stick", 0, break_at=700).k == 700
    for far_off in (0.4, 400_000):
        with pytest.warns(UserWarning, match="Check that it is in tonnes"):
            fl.fit_recruitment(ssb, recruits, "hockey_stick", 0, break_at=far_off)
    for model, break_at in (("ricker", 400), ("hockey_stick", 0), ("hockey_stick", np.nan)):
        with pytest.raises(fl.InputError, match="break_at"):
            fl.fit_recruitment(ssb, recruits, model, 0, break_at=break_at)


def test_the_autocorrelation_is_between_neighbouring_years_only():
    shocks, residuals = np.random.default_rng(1).normal(0, 0.3, 480), [0.0]
    for shock in shocks:
        residuals.append(0.6 * residuals[-1] + shock)
    ssb, recruits = on_a_stick(residuals)

    def estimate(recruits):
        return fl.fit_recruitment(ssb, recruits, "hockey_stick", 0, break_at=400).autocorrelation

    assert estimate(recruits) == pytest.approx(np.corrcoef(residuals[:-1], residuals[1:])[0, 1])
    gapped = recruits[recruits.index % 3 > 0]
    assert estimate(gapped) == pytest.approx(np.corrcoef(residuals[0:-1:3], residuals[1::3])[0, 1])
    assert estimate(recruits.iloc[175:184]) == 0  # too few to tell
    assert estimate(2 * np.minimum(ssb, 400)) == 0 == fl.HockeyStick(2, 400, 0.5).autocorrelation
