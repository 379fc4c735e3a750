"""Ages in groups and next year's survey in the state-space model, against SAM and algebra."""

from functools import cache, partial

import numpy as np
import pandas as pd
import pytest

import fishlib as fl
from fishlib.assess.state_space import data
from fishlib.assess.state_space.groups import read_groups
from fishlib.assess.state_space.model import Model
from tests.peers import assert_agrees, reference
from tools.bench_state_space import simulated

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SAM = reference("sam_grouped_icelandic_haddock")
TRUTH = simulated(16, seed=1)
STOCK = TRUTH.stock  # ages 1-8+, with a survey of ages 1-6
[SURVEY] = STOCK.surveys
EARLY = STOCK.between(1700, 1714).replace(surveys=[SURVEY])  # the survey has a year more


@cache
def haddock(name):
    return fl.state_space(fl.load("icelandic_haddock"), **SAM["settings"]["runs"][name])


def model_of(stock, shared_q=False, q_plateau_age=None, sd_breaks=(), next_year=False):
    groups = read_groups(stock, shared_q, q_plateau_age, sd_breaks)
    return Model(stock, data.surveys_of(stock, next_year)[0], correlated_f=True, groups=groups)


@pytest.mark.parametrize("name", SAM["results"])
def test_equals_sam(name):
    run, sam = haddock(name), SAM["results"][name]
    assert run.nll == pytest.approx(sam["nll"], abs=1e-3)
    assert model_of(run.stock, **SAM["settings"]["runs"][name]).parameter_count == 23
    for series in ("ssb", "fbar", "recruits"):
        assert_agrees(getattr(run, series), sam[series], 1e-4)
        np.testing.assert_allclose(run.standard_errors[series], sam[series]["se_of_log"], rtol=1e-3)
    if sam["survivors"] is None:
        assert run.survivors is None
    else:
        assert run.survivors.index.tolist() == sam["survivors"]["ages"]
        np.testing.assert_allclose(run.survivors, sam["survivors"]["values"], rtol=1e-4)


def test_each_group_has_its_named_sd_and_the_plateau_one_q():
    run = haddock("grouped")
    assert run.sigmas["catch, age 2"] == pytest.approx(0.80, abs=0.005)  # as SAM has them
    assert run.sigmas["catch, ages 3-7"] == pytest.approx(0.11, abs=0.005)
    for q in run.catchability.values():
        assert q.loc[6:].nunique() == 1 and q.loc[:6].is_unique


def test_next_years_survey_has_residuals_and_its_catch_is_no_gap():
    run = haddock("both")
    spring = run.stock.surveys[0]
    z_and_q = np.log(spring.index.loc[2015, 2:9] / run.survivors.loc[:9])
    z_and_q -= run.residuals[spring.name].loc[2015]
    z = run.f.loc[2014, :9] + run.stock.m.loc[2014, :9]  # F is expected to stay as it was
    expected = np.log(run.catchability[spring.name]) - np.mean(spring.timing) * z
    np.testing.assert_allclose(z_and_q, expected, atol=0.005)
    assert run.residuals["catch"].index[-1] == run.n.index[-1] == 2014
    assert not any("zero or missing" in note or "after 2014" in note for note in run.notes)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"q_plateau_age": 3}, [0, 1, 2, 2, 2, 2]),
        ({"q_plateau_age": 1}, [0, 0, 0, 0, 0, 0]),
        ({"q_plateau_age": 8}, [0, 1, 2, 3, 4, 5]),
        ({"q_plateau_age": 3, "shared_q": True}, [0, 1, 2, 2, 2, 2]),
        ({"q_plateau_age": 8, "shared_q": True}, [0, 1, 2, 3, 4, 4]),
    ],
)
def test_ages_share_a_q_if_either_setting_says_so(settings, expected):
    [q] = model_of(STOCK, **settings).q
    assert (q[:6] - q[0]).tolist() == expected


def test_a_group_without_data_gets_no_sd():
    middle = SURVEY.replace(index=SURVEY.index.loc[:, 3:5], name="middle")
    total = fl.Survey(TRUTH.biomass, name="total")
    model = model_of(STOCK.replace(surveys=[middle, total]), sd_breaks=(2, 5, 7))
    assert model.sd_names[3:] == [
        *("catch, age 1", "catch, ages 2-4", "catch, ages 5-6", "catch, ages 7-8"),
        *("middle, ages 3-4", "middle, age 5", "total"),
    ]


@pytest.mark.parametrize("breaks", [3, 3.0, [3, 3], (3, 1), np.array(3), np.array([3]), {3}])
def test_breaks_may_be_written_in_many_ways(breaks):
    assert model_of(STOCK, sd_breaks=breaks).sd_names[3:5] == ["catch, ages 1-2", "catch, ages 3-8"]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"sd_breaks": (3, 9)}, "sd_breaks.* from 1 to 8, not 9"),
        ({"sd_breaks": 2.5}, "sd_breaks"),
        ({"sd_breaks": "3, 8"}, "sd_breaks"),
        ({"sd_breaks": True}, "sd_breaks"),
        ({"sd_breaks": [(1, 2), (3, 8)]}, "sd_breaks"),
        ({"q_plateau_age": 0}, "q_plateau_age.* from 1 to 8, not 0"),
        ({"q_plateau_age": (3, 4)}, "q_plateau_age"),
        ({"next_year": 1716}, "next_year must be True or False"),
    ],
)
def test_refusals_say_why(settings, words):
    with pytest.raises(fl.InputError, match=words):
        fl.state_space(STOCK, **settings)


def test_next_year_without_a_survey_by_age_changes_nothing_and_says_so():
    stock = STOCK.between(1700, 1714)
    noise = np.random.default_rng(1).lognormal(0, 0.2, 16)
    stock = stock.replace(surveys=[*stock.surveys, fl.Survey(TRUTH.biomass * noise, name="total")])
    run = fl.state_space(stock, next_year=True)
    pd.testing.assert_frame_equal(run.n, fl.state_space(stock).n)
    assert run.survivors is None
    assert "no survey by age can be used in 1715" in repr(run)


def test_a_forecast_starts_from_sams_survivors_and_recruits():
    start = fl.carry_forward(haddock("both"), fl.ConstantRecruitment(50_000, 0.8))
    np.testing.assert_allclose(start.n, SAM["results"]["both"]["survivors"]["values"], rtol=1e-4)
    assert not start._guessed.any()
    assert "informed by that year's survey. So are the recruits." in repr(start)


def test_given_recruits_overrule_the_surveys():
    start = fl.carry_forward(haddock("both"), 50_000, recruits=30_000)
    assert start.n.tolist() == [30_000, *haddock("both").survivors.loc[3:]]
    assert "those that you gave" in repr(start)


def test_recruits_that_next_years_survey_missed_are_still_a_guess():
    index = SURVEY.index.copy()
    index.loc[1715, 1] = np.nan
    run = fl.state_space(EARLY.replace(surveys=[SURVEY.replace(index=index)]), next_year=True)
    assert run.survivors[1] == pytest.approx(run.recruits[1714])  # a random walk, with no news
    start = fl.carry_forward(run, 70_000)
    assert start.n.tolist() == [70_000, *run.survivors.loc[2:]]
    assert start._guessed.tolist() == [70_000, *[0] * 7]
    assert "No survey saw age 1" in repr(start)


GROUPED = partial(fl.state_space, q_plateau_age=3, sd_breaks=4, next_year=True)


def test_each_peel_of_a_retrospective_has_its_own_next_year():
    peel = fl.retrospective(EARLY, GROUPED, peels=1).runs[1713]
    assert peel.residuals["survey"].index[-1] == 1714
    assert peel.survivors is not None


@pytest.mark.trial
def test_feeds_a_bootstrap_a_comparison_and_a_closed_loop():
    run, seen = GROUPED(EARLY), []

    def watched(stock):
        seen.append(stock.surveys[0].index.loc[1715])
        return GROUPED(stock)

    assert fl.bootstrap(EARLY, watched, replicates=2, seed=1).failures == 0
    assert (seen[1] != seen[0]).all()  # next year's survey is redrawn too
    compared = fl.compare_methods(EARLY, {"grouped": GROUPED, "adapt": fl.adapt})
    np.testing.assert_allclose(compared.ssb["grouped"], run.ssb)
    rule = fl.rules.SlidingF(0.3, trigger=1)
    futures = fl.closed_loop(run, 1e5, rule, GROUPED, years=2, replicates=1, seed=1)
    assert not futures.failed.to_numpy().any()
    spawners = run.survivors @ (EARLY.stock_weight * EARLY.maturity).iloc[-1]
    assert futures.ssb.iloc[0, 0] == pytest.approx(spawners)


@pytest.mark.trial
def test_next_years_survey_brings_the_forecasts_start_nearer_the_truth():
    misses = []
    for seed in range(12):
        truth = simulated(21, seed)
        stock = truth.stock.between(1700, 1719).replace(surveys=truth.stock.surveys)
        runs = [fl.state_space(stock, next_year=switch) for switch in (False, True)]
        starts = [fl.carry_forward(run, run.recruits[1719]) for run in runs]
        misses.append([np.mean(np.log(start.n / truth.n.loc[1720]) ** 2) for start in starts])
    without, with_survey = np.sqrt(np.mean(misses, axis=0))
    assert with_survey < 0.85 * without
