"""A tuned run that is far off says so, its advice works, and a sound run stays quiet."""

import warnings

import numpy as np
import pytest

import fishlib as fl
from tests.truth import fished, surveyed

WEIGHT = [0.2, 0.5, 1, 1.5, 2, 2.5, 3]
TUNED = [fl.xsa, fl.adapt, fl.catch_at_age]

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def simulated(seed, level=0.6, **settings):
    """A stock with noise in its catches and its survey, and the truth."""
    f = np.outer(level * (1 + 0.4 * np.sin(np.arange(20) / 3)), [0.1, 0.5, 1, 1, 1, 1, 1])
    stock, n = fished(
        f, 0.2, seed, stock_weight=WEIGHT, catch_weight=WEIGHT, maturity=1, **settings
    )
    survey = fl.Survey(surveyed(stock, n, f, (0.2, 0.3), 0.3, seed + 999), (0.2, 0.3))
    catch = stock.catch * np.random.default_rng([seed, 5]).lognormal(0, 0.1, n.shape)
    return stock.replace(catch=catch, surveys=[survey]), fl.Assessment(stock, n, f)


def says(result, words):
    return any(words in doubt for doubt in result.doubts)


@pytest.mark.parametrize("method", TUNED)
@pytest.mark.parametrize("seed", range(4))
def test_sound_runs_are_quiet_and_near_the_truth(method, seed):
    spawning = dict.fromkeys(["f_before_spawning", "m_before_spawning"], 0.2 * seed)
    stock, truth = simulated(seed, plus_group=bool(seed % 2), first_age=seed, **spawning)
    run = method(stock)
    assert run.doubts == ()
    assert run.ssb.iloc[-1] == pytest.approx(truth.ssb.iloc[-1], rel=0.35)


def test_shrinkage_that_decides_is_named():
    cod = fl.load("gulf_of_maine_cod")
    with pytest.warns(UserWarning, match="Shrinkage decides"):
        shares = fl.xsa(cod).weight_shares
    assert shares.columns.tolist() == ["nefsc_spring", "nefsc_autumn", "shrinkage"]
    np.testing.assert_allclose(shares.sum(axis=1), 1)
    assert says(fl.xsa(cod, shrink_f_se=2), "leaps")


def test_the_shares_of_a_cohort_seen_once():
    stock, _ = simulated(0)
    run = fl.xsa(stock, min_se=2, shrink_f_se=0.5)  # so the survey's variance is 4
    survey = np.exp(-run.f.iloc[-1, 0]) / 4
    assert run.weight_shares.survey[1] == pytest.approx(survey / (survey + 4))


def test_a_plateau_that_decides_is_named_and_a_lower_one_helps():
    stock, truth = simulated(13, level=0.25, plus_group=True)
    run, lower = fl.xsa(stock), fl.xsa(stock, q_plateau_age=3)
    assert run.ssb.iloc[-1] > 1.5 * truth.ssb.iloc[-1]
    assert says(run, "plateau of catchability")
    assert lower.ssb.iloc[-1] == pytest.approx(truth.ssb.iloc[-1], rel=0.3)


def test_the_fitted_tonnes_follow_the_observed_or_say_so():
    cod = fl.load("north_sea_cod")
    run = fl.catch_at_age(cod)
    fitted = cod.catch * np.exp(-run.residuals["catch"]) * cod.catch_weight
    np.testing.assert_allclose(run.fitted_yields[2015], fitted.loc[2015].sum())
    assert (run.fitted_yields / run.yields).between(0.8, 1.25).all()
    assert run.doubts == ()
    assert says(fl.catch_at_age(cod, catch_cv=2), "smaller catch_cv")


def test_a_separable_vpa_that_misses_the_tonnes_is_mended_by_fewer_years():
    cod = fl.load("north_sea_cod").with_ages(1, 8)
    haddock = fl.load("icelandic_haddock")
    assert says(fl.separable_vpa(haddock, 0.4, reference_age=4), "own catch")
    assert not fl.separable_vpa(haddock.between(2007, 2014), 0.4, reference_age=4).doubts
    assert not fl.separable_vpa(cod.between(2006, 2015), 0.45, reference_age=3).doubts


def test_a_poorly_settled_f_is_mended_by_a_lower_plateau():
    plaice = fl.load("north_sea_plaice")
    assert says(fl.catch_at_age(plaice), "lower plateau_age")
    assert not fl.catch_at_age(plaice, plateau_age=5).doubts


@pytest.mark.parametrize("method", TUNED)
def test_a_survey_whose_gear_changed_is_mended_by_its_later_years(method):
    stock, _ = simulated(1)
    [survey] = stock.surveys
    changed = survey.index.mul(np.where(stock.years < 2010, 1, 4), axis=0)
    assert says(method(stock.replace(surveys=[survey.replace(index=changed)])), "loc[2010:]")
    assert not method(stock.replace(surveys=[survey.replace(index=changed.loc[2010:])])).doubts


def test_surveys_that_disagree_are_named():
    stock, _ = simulated(1)
    [survey] = stock.surveys
    soaring = survey.index.mul(np.where(stock.years < 2017, 1, 3), axis=0)
    run = fl.adapt(stock.replace(surveys=[survey, survey.replace(index=soaring, name="other")]))
    assert says(run, "last years other has")
    assert says(run, "times the fish that survey has")


@pytest.mark.parametrize(
    "rerun",
    [
        lambda s: fl.bootstrap(s, fl.xsa, replicates=3, seed=1),
        lambda s: fl.retrospective(s, fl.xsa, 3),
    ],
)
def test_reruns_keep_the_doubts_and_warn_once(rerun):
    cod = fl.load("gulf_of_maine_cod")
    with warnings.catch_warnings(record=True, action="always") as given:
        result = rerun(cod)
    assert result.doubts[0] == fl.xsa(cod).doubts[0]
    assert [str(warning.message) for warning in given] == list(result.doubts)


def test_a_retrospective_pattern_is_a_doubt():
    assert says(fl.retrospective(fl.load("cape_cod_yellowtail_flounder"), fl.xsa), "too high")
    assert not fl.retrospective(fl.load("icelandic_haddock"), fl.xsa).doubts
