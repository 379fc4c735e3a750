"""Surplus production with several indices, against simulated truths and a plain likelihood."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize
from scipy.stats import norm

import fishlib as fl
from fishlib._checks.notes import hushed, of_kind
from tests.assess.production_truth import BIOMASS, CATCH, noisy, schaefer

JANUARY = BIOMASS.iloc[:-1]
MEAN = ((BIOMASS + BIOMASS.shift(-1)) / 2).dropna()


def quietly(*arguments, **options):
    with hushed():
        return fl.production(CATCH, *arguments, **options)


def two(seed, sigmas=(0.1, 0.25)):
    rng = np.random.default_rng(seed)
    survey, fleet = noisy(0.01 * JANUARY, sigmas[0], rng), noisy(0.5 * JANUARY, sigmas[1], rng)
    return pd.DataFrame({"survey": survey.drop([1993, 2001]), "fleet": fleet.loc[1998:]})


def plain_nll(r, k, indices):
    total = 0
    for _, index in indices.items():
        ratios = np.log(index / schaefer(r, k, CATCH)).dropna()
        total -= norm.logpdf(ratios, ratios.mean(), ratios.std(ddof=0)).sum()
    return total


def test_indices_of_different_spans_give_back_the_truth():
    survey, fleet = (0.01 * JANUARY.loc[:2004]).round(3), (0.5 * JANUARY.loc[2000:]).round(1)
    fit = fl.production(CATCH, pd.DataFrame({"survey": survey, "fleet": fleet}))
    assert (fit.msy, fit.k) == pytest.approx((100, 1000), rel=1e-3)
    assert fit.q.to_dict() == pytest.approx({"survey": 0.01, "fleet": 0.5}, rel=1e-3)
    assert fit.residuals.count().to_dict() == {"survey": 14, "fleet": 16}
    np.testing.assert_allclose(fit.fitted.fleet, 0.5 * BIOMASS, rtol=1e-3)
    np.testing.assert_allclose(fit.status().stock, JANUARY / 500, rtol=1e-3)
    assert fit.project(50).biomass.iloc[0] == pytest.approx(BIOMASS.iloc[-1], rel=1e-3)
    assert 'Index "fleet": 16 years, q = 0.5' in repr(fit)


def test_the_fit_and_its_profile_are_those_of_a_plain_likelihood():
    indices = two(seed=1)
    fit = fl.production(CATCH, indices)
    plain = minimize(
        lambda x: plain_nll(x[0], 1000 * x[1], indices), [0.4, 1], method="Nelder-Mead"
    )
    assert (fit.r, fit.k / 1000, fit.nll) == pytest.approx((*plain.x, plain.fun), rel=1e-3)
    assert fit.aic == pytest.approx(2 * plain.fun + 2 * 6, abs=1e-3)
    np.testing.assert_allclose(fit.sigma, fit.residuals.std(ddof=0))
    held = minimize(lambda x: plain_nll(x[0], 4 * 104 / x[0], indices), [0.4], method="Nelder-Mead")
    assert fit.profile(104).iloc[0] == pytest.approx(held.fun - plain.fun, abs=1e-2)


def test_a_table_of_one_index_gives_what_the_series_does():
    index = two(seed=2).survey
    alone, table = quietly(index), quietly(index.to_frame())
    assert (table.msy, table.aic, table.q["survey"]) == (alone.msy, alone.aic, alone.q)
    assert type(alone.q) is type(alone.sigma) is float
    assert alone.residuals.equals(table.residuals.survey)


def test_each_index_is_matched_at_its_own_time_of_year():
    october = (0.25 * BIOMASS + 0.75 * BIOMASS.shift(-1)).dropna()
    indices = pd.DataFrame({"winter": BIOMASS, "autumn": 2 * october, "fleet": 3 * MEAN})
    fit = fl.production(CATCH, indices, timing={"autumn": 0.75, "fleet": "mean"})
    assert [fit.r, fit.k, *fit.q] == pytest.approx([0.4, 1000, 1, 2, 3], rel=1e-5)
    np.testing.assert_allclose(fl.production(CATCH, MEAN, timing="mean").biomass, BIOMASS, 1e-5)
    assert quietly(MEAN).biomass.iloc[-1] > 1.05 * BIOMASS.iloc[-1]


def test_a_mean_over_the_year_after_the_last_catch_is_left_out():
    fit = fl.production(CATCH, pd.concat([MEAN, pd.Series({2016: 600.0})]), timing="mean")
    assert fit.k == pytest.approx(1000, rel=1e-5) and "leaves out 1" in fit.notes[0]
    assert fit.fitted.notna().all()


@pytest.mark.parametrize("values", [[5, 4], [5, 4.2, 3.4]])
def test_a_short_index_cannot_take_all_the_weight(values):
    survey = two(seed=3, sigmas=(0.2, 0.2)).survey
    short = pd.Series(values, [2000, 2004, 2008][: len(values)])
    fit = quietly(pd.DataFrame({"survey": survey, "short": short}))
    assert fit.sigma["short"] > 0.1
    assert fit.msy == pytest.approx(quietly(survey).msy, rel=0.03)


def test_a_sigma_that_is_held_at_its_floor_is_mentioned():
    fit = quietly(pd.DataFrame({"survey": two(seed=3).survey, "short": JANUARY.loc[2000:2003]}))
    assert any('"short" is fitted so closely' in note for note in fit.notes)


@pytest.mark.parametrize("fleet", [JANUARY**0.4, JANUARY * 1.04 ** np.arange(25)])
def test_a_catch_rate_that_stays_high_is_doubted(fleet):
    rng = np.random.default_rng(4)
    indices = pd.DataFrame({"survey": noisy(JANUARY, 0.15, rng), "fleet": noisy(fleet, 0.1, rng)})
    (doubt,) = of_kind("indices disagree", quietly(indices).doubts)
    assert '"fleet" gains' in doubt


def test_an_index_that_shares_no_years_is_held_against_the_fitted_stock():
    rng = np.random.default_rng(5)
    early, late = noisy(JANUARY.loc[:2003], 0.1, rng), noisy(JANUARY.loc[2004:], 0.1, rng)
    assert not quietly(pd.DataFrame({"early": early, "late": late})).doubts
    falling = late * 0.8 ** np.arange(12)
    fit = quietly(pd.DataFrame({"early": early, "late": falling}))
    assert '"late"' in of_kind("indices disagree", fit.doubts)[0]


@pytest.mark.parametrize(
    ("indices", "timing", "words"),
    [
        (two(1), {"boats": "mean"}, 'the indices are "survey", "fleet"'),
        (two(1), "average", 'timing must be "mean"'),
        (two(1), 6, "from 0 to 1"),
        (two(1).survey, {"survey": 0.5}, "one timing"),
        (two(1).assign(old=np.nan), 0, '"old" has a value in 0'),
        (two(1)[["fleet", "fleet"]], 0, 'Two indices are called "fleet"'),
        (two(1)[[]], 0, "no columns"),
        (two(1).fillna(0), 0, '"survey" is 0 in 2001'),
        (two(1).fillna(-9), 0, '"survey" is -9 in 2001'),
        (two(1).loc[1998:2000], 0, "at least 7"),
    ],
)
def test_bad_indices_and_timings_are_refused_by_name(indices, timing, words):
    with pytest.raises(fl.InputError, match=words):
        fl.production(CATCH, indices, timing=timing)


@pytest.mark.trial
def test_two_honest_indices_are_seldom_doubted_and_their_interval_holds_the_truth():
    fits = [quietly(two(seed)) for seed in range(25)]
    with hushed():
        intervals = [fit.msy_interval() for fit in fits]
    assert sum(low <= 100 <= high for low, high in intervals) >= 22
    assert sum(bool(fit.doubts) for fit in fits) <= 2
    assert np.mean([fit.sigma for fit in fits], axis=0) == pytest.approx([0.1, 0.25], rel=0.12)
