"""Which ages, years and weights each method uses: choices that exact, even data cannot reveal."""

import numpy as np
import pandas as pd
import pytest

import fishlib as fl
from fishlib.assess.tuning.fitted import Fitted
from fishlib.assess.tuning.survey_indices import line_up
from fishlib.assess.vpa.plus_group import with_plus_group
from fishlib.assess.vpa_replicates import disturbed
from tests.truth import fished, surveyed

LEVEL = np.array([0.3, 0.5, 0.4, 0.7, 0.2, 0.6, 0.35, 0.5])
F = np.outer(LEVEL, [0.2, 0.5, 0.8, 1, 1])
STOCK, N = fished(F, 0.2)
INDEX = surveyed(STOCK, N, F, (0, 0))


def test_a_plus_group_above_an_uncaught_age_takes_the_mean_f_of_the_last_four():
    f = np.array([[0.9, 0.1, 0.2, 0.5, 0]])
    n, f = with_plus_group(np.ones((1, 5)), f, np.full((1, 6), 10.0), np.full((1, 6), 0.2))
    assert f[0, -1] == pytest.approx(0.2)
    assert n[0, -1] == pytest.approx(10 / (0.5 * (1 - np.exp(-0.4))))


def test_the_oldest_age_keeps_next_years_f_if_the_ages_below_were_not_caught():
    f = F.copy()
    f[3, 1:4] = 0
    run = fl.vpa(fished(f, 0.2)[0], 0.4)
    assert run.f.loc[2003, 5] == run.f.loc[2004, 5] > 0


def test_the_oldest_age_of_the_last_year_is_blamed_on_f_last():
    with pytest.raises(fl.InputError, match="2007 at age 5.*f_last"):
        fl.vpa(STOCK, [0.4, 0.4, 0.4, 0.4, 0])


def test_mean_years_averages_that_many_years_before_the_last():
    f = F.copy()
    f[-1] = f[-4:-1].mean(axis=0)
    run = fl.vpa(fished(f, 0.2)[0], mean_years=3, f_oldest=f[:, -1])
    np.testing.assert_allclose(run.f, f, rtol=1e-6)


def test_yields_use_the_weight_in_the_catch():
    run = fl.Assessment(STOCK.replace(catch_weight=2, stock_weight=1), N, F)
    np.testing.assert_allclose(run.yields, 2 * STOCK.catch.sum(axis=1))


def test_selection_is_the_mean_over_its_own_years():
    f = np.array([[0.1, 0.3], [0.1, 0.3], [0.4, 0.1], [0.3, 0.3], [1, 1]])
    stock, n = fished(f, 0.2)
    revised = fl.Assessment(stock, n, f).revised_f((2003, 2003), selection_years=(2000, 2002))
    np.testing.assert_allclose(revised, 0.3 * np.array([2.6, 3.4]) / 3)


def test_large_catch_errors_have_the_cv_asked_for():
    errors = disturbed(np.ones(1), 1.0, 20_000, np.random.default_rng(1))
    assert np.log(errors).var() == pytest.approx(np.log(2), rel=0.03)


def test_a_separable_vpa_recovers_a_falling_selection():
    f = np.outer(LEVEL, [0.2, 0.5, 1, 0.9, 0.6])
    run = fl.separable_vpa(fished(f, 0.2)[0], 0.5, reference_age=3, selection_oldest=0.6)
    np.testing.assert_allclose(run.f, f, rtol=1e-6)


def test_catch_at_age_takes_f_last_as_the_mean_and_levels_off_before_the_last_age():
    np.testing.assert_allclose(fl.catch_at_age(STOCK, F[-1].mean()).f, F, rtol=1e-6)


def test_catch_at_age_follows_the_data_with_the_smaller_cv():
    noisy = STOCK.replace(surveys=[fl.Survey(surveyed(STOCK, N, F, (0, 0), 0.05))])
    run = fl.catch_at_age(noisy, catch_cv=0.01, survey_cv=0.3)
    assert run.residuals["catch"].abs().max().max() < 1e-3


def test_adapt_gives_an_unseen_cohort_the_f_of_three_years_before():
    run = fl.adapt(STOCK.replace(surveys=[fl.Survey(INDEX.loc[:, 2:])]), oldest_from=(4, 4))
    assert run.f.loc[2007, 1] == pytest.approx(F[-4:-1, 0].mean(), rel=1e-6)


def test_adapt_uses_the_survey_after_the_last_catch():
    stock = STOCK.between(2000, 2006).replace(surveys=[fl.Survey(INDEX)])
    run = fl.adapt(stock, oldest_from=(4, 4))
    np.testing.assert_allclose(run.n, N[:-1], rtol=1e-6)
    np.testing.assert_allclose(run.residuals["survey"].loc[2007, 2:], 0, atol=1e-6)


def test_an_age_needs_four_years_of_a_survey():
    index = INDEX.loc[2004:].copy()
    index.loc[2004, 1] = np.nan
    [survey], _ = line_up(STOCK.replace(surveys=[fl.Survey(index)]))
    assert np.isfinite(survey.log_index).sum(axis=0).tolist() == [0, 4, 4, 4, 4]


def test_fishing_is_doubted_below_a_third_of_m():
    def notes(f):
        residuals = {"s": 0 * N, "catch": 0 * N}
        return Fitted(STOCK, N, np.full_like(F, f), "", [], residuals, {"s": np.zeros(5)}).notes

    assert notes(0.07) == ()
    with pytest.warns(UserWarning, match="far under M"):
        notes(0.06)


def test_a_vpa_is_doubted_if_fishing_does_not_halve_a_cohort():
    def notes(f):
        return Fitted(STOCK, N, np.full_like(F, f), "", [], {"s": 0 * N}, {"s": np.zeros(5)}).notes

    assert notes(0.15) == ()
    with pytest.warns(UserWarning, match="sums to only 0.65"):
        notes(0.13)


def test_a_diet_is_read_by_age_whatever_the_first_age():
    stock, _ = fished(F, 0.2, first_age=0, stock_weight=1)
    diet = {("a", "a"): pd.DataFrame({0: [0.1]}, index=[3])}
    sea = fl.msvpa({"a": stock}, {"a": 0.4}, rations={"a": 1}, other_food=1e6, suitability=diet)
    assert sea.suitability["a", "a"][0].tolist() == [0, 0, 0, 0.1, 0]
