import numpy as np
import pytest

import fishlib as fl
from tests.peers import assert_agrees, runs
from tests.truth import fished, surveyed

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
