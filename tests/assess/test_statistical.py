import sys

import numpy as np
import pandas as pd
import pytest

import fishlib as fl
from fishlib._numerics.least_squares import slopes
from fishlib.assess.catch_at_age import uncertainty
from fishlib.assess.catch_at_age.model import Model
from fishlib.assess.catch_at_age.slopes import Slopes
from fishlib.assess.catch_at_age.weighting import shares_of_tonnes
from fishlib.assess.tuning.survey_indices import line_up
from fishlib.stock import mean_f, spawners
from tests.peers import assert_agrees, runs
from tests.truth import advised_years, fished, surveyed

LEVEL = 0.5 + 0.3 * np.sin(np.arange(12) / 2)
F = np.outer(LEVEL, [0.1, 0.5, 1, 1, 1, 1])
STOCK, N = fished(F, 0.2, fbar_ages=(3, 5), stock_weight=[1, 2, 3, 4, 5, 6], maturity=1)


@pytest.mark.filterwarnings("ignore:The model's own catch")  # one selection does not fit 33 years
@pytest.mark.parametrize(("stock", "settings", "theirs"), list(runs("separable_north_sea_cod")))
def test_flassess(stock, settings, theirs):
    run = fl.separable_vpa(
        stock.between(*settings["years"]),
        settings["f_last_year_reference_age"],
        reference_age=settings["reference_age"],
        selection_oldest=settings["selectivity_last_age"],
    )
    assert_agrees(run.f, theirs["f"], 0.01)
    assert_agrees(run.n, theirs["n"], 0.01)
    assert run.residuals["catch"].sum().abs().max() < 1e-7


def test_exact_catches_give_the_truth():
    np.testing.assert_allclose(fl.separable_vpa(STOCK, LEVEL[-1], reference_age=3).n, N, rtol=1e-7)
    catch = STOCK.catch
    catch.iloc[5, 2] = np.nan
    np.testing.assert_allclose(
        fl.catch_at_age(STOCK.replace(catch=catch), LEVEL[-1]).n, N, rtol=1e-7
    )


@pytest.mark.parametrize("row", [5, -1])
def test_a_fit_that_stepped_over_a_gap_can_be_carried_forward(row):
    catch = STOCK.catch
    catch.iloc[row, 2] = np.nan
    run = fl.catch_at_age(STOCK.replace(catch=catch, catch_weight=2), LEVEL[-1])
    tonnes = 2 * STOCK.catch.sum(axis="columns")
    np.testing.assert_allclose(run.yields, tonnes, rtol=1e-6)
    assert any(".yields uses the model's own" in note for note in run.notes)
    start = fl.carry_forward(run, run.recruits.mean())
    assert start.last_catch == pytest.approx(tonnes.iloc[-1], rel=1e-6)


@pytest.mark.trial
@pytest.mark.filterwarnings("ignore::UserWarning")  # noise raises a doubt in a few of the 150
def test_95_percent_intervals_cover_the_truth_about_that_often():
    truth, covered = fl.Assessment(STOCK, N, F).summary(), []
    for seed in range(150):
        noise = np.random.default_rng([seed, 1]).lognormal(0, 0.2, N.shape)
        survey = fl.Survey(surveyed(STOCK, N, F, (0, 0), 0.3, seed))
        run = fl.catch_at_age(STOCK.replace(catch=STOCK.catch * noise, surveys=[survey]))
        errors = run.standard_errors
        covered.append(
            (abs(np.log(run.summary() / truth))[errors.columns] < 1.96 * errors).iloc[[0, 6, -1]]
        )
    share = np.mean(covered, axis=0)
    assert share.min() > 0.88
    assert share.mean() == pytest.approx(0.95, abs=0.025)


def test_a_cohort_with_no_data_is_refused():
    catch = STOCK.catch
    catch.iloc[-1, 0] = 0
    with pytest.raises(fl.InputError, match="Every cohort"):
        fl.catch_at_age(STOCK.replace(catch=catch), 0.4)
    with pytest.raises(fl.InputError, match="0 in 2011 at age 1"):
        fl.separable_vpa(STOCK.replace(catch=catch), 0.4, reference_age=3)


def awkward_model(plus_group, f_last):
    """Gaps, a survey over a spell with a plus group, and an index of the spawning stock."""
    stock, n = fished(
        F,
        0.2,
        plus_group=plus_group,
        fbar_ages=(2, 5),
        catch_weight=[1, 2, 3, 4, 5, 6],
        stock_weight=[1, 2, 3, 4, 5, 6],
        maturity=[0, 0.5, 1, 1, 1, 1],
        f_before_spawning=0.3,
        m_before_spawning=0.4,
    )
    index = surveyed(stock, n, F, (0.2, 0.7), 0.2)
    by_age = index.iloc[2:, 1:4].copy()
    by_age.iloc[3, 1] = np.nan
    catch = stock.catch * np.random.default_rng(1).lognormal(0, 0.2, n.shape)
    catch.iloc[4, 3] = 0
    surveys = [
        fl.Survey(by_age, (0.2, 0.7), "by age", plus_group=True),
        fl.Survey(index.sum(axis=1), (0.5, 0.5), "spawners", measures="ssb"),
    ]
    stock = stock.replace(catch=catch, surveys=surveys)
    return Model(
        stock=stock,
        m=stock.m.to_numpy(),
        log_catch=np.log(catch.where(catch > 0).to_numpy()),
        shares=shares_of_tonnes(stock),
        surveys=line_up(stock)[0],
        survey_weight=0.7,
        plateau=3,
        f_last=f_last,
    )


@pytest.mark.parametrize(("plus_group", "f_last"), [(True, None), (False, 0.4)])
def test_the_exact_slopes_and_errors_are_those_that_nudging_the_plain_model_gives(
    plus_group, f_last
):
    model = awkward_model(plus_group, f_last)
    x = model.first_guess()
    x += np.random.default_rng(2).normal(0, 0.2, len(x))
    exact = Slopes(model, x)
    np.testing.assert_allclose(exact.of_misfits(), slopes(model.misfits, x), atol=1e-6)

    residuals = model.residuals(x[None])[0]
    weighting, gradient = slopes(model.weighted, residuals), slopes(model.residuals, x)
    effects = np.linalg.pinv(weighting @ gradient) @ weighting
    left = ((np.eye(len(residuals)) - gradient @ effects) ** 2).sum(axis=1)
    effects *= uncertainty._error_sizes(exact, left)
    series = {
        "recruits": lambda n, f: n[..., 0],
        "fbar": lambda n, f: mean_f(model.stock, f),
        "ssb": lambda n, f: spawners(model.stock, n, f),
    }
    errors = uncertainty.standard_errors(exact)
    for name, of in series.items():
        effect = slopes(lambda trials, of=of: np.log(of(*model.tables(trials))), x)
        np.testing.assert_allclose(
            errors[name], np.linalg.norm(effect @ effects, axis=1), atol=1e-6
        )


def long_lived(years, ages):
    """A lightly fished stock whose catch curve is far flatter than a cod's, and its true N."""
    selection = np.minimum(np.arange(1, ages + 1) / 6, 1)
    f = np.outer(0.05 + 0.015 * np.sin(np.arange(years) / 4), selection)
    stock, n = fished(f, 0.05, fbar_ages=(6, 12))
    index = pd.DataFrame(0.01 * n, stock.years, stock.ages)
    return stock.replace(surveys=[fl.Survey(index, (0, 0))]), n


def test_a_stock_with_forty_ages_is_fitted():
    stock, n = long_lived(60, 40)
    np.testing.assert_allclose(fl.catch_at_age(stock).n, n, rtol=1e-6)


def test_data_too_large_are_refused_with_years_that_fit(monkeypatch):
    monkeypatch.setattr(sys.modules[fl.catch_at_age.__module__], "MOST_SLOPES", 100_000)
    stock, n = long_lived(50, 14)
    with pytest.raises(fl.InputError, match="limit of 100,000") as refusal:
        fl.catch_at_age(stock)
    run = fl.catch_at_age(stock.between(*advised_years(refusal.value)))
    np.testing.assert_allclose(run.n.iloc[-1], n[-1], rtol=1e-6)
