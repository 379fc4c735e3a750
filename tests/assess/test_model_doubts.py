"""The doubts of `catch_at_age` and `state_space`, and whether their advice leads nearer the truth."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import fishlib as fl
from fishlib._checks.notes import of_kind
from fishlib.assess.state_space import data
from fishlib.assess.tuning.rerun import attempt
from tests.truth import advised_years, fished
from tools.varied_stocks import varied_stock

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # the tests read .doubts
FAULTS = Path(__file__).parent / "faults"
YEARS, AGES = 24, np.arange(1, 11)
WEIGHT, MATURITY = 3 * (1 - np.exp(-AGES / 4)) ** 3, np.clip((AGES - 2) / 3, 0, 1)


def selection(half=2.5):
    return 1 / (1 + np.exp(-2 * (AGES - half)))


def simulated(seed, f, catch_sd=0.1, survey_sd=0.25, year_sd=0, surveyed_to=5):
    """A stock of 2000-2023 with one survey, and its true spawning stock in the last year."""
    random = np.random.default_rng([seed, 1])
    f = f * random.lognormal(0, 0.15, (YEARS, 1))
    weights = {"catch_weight": WEIGHT, "stock_weight": WEIGHT, "maturity": MATURITY}
    stock, n = fished(f, 0.2, seed, plus_group=True, fbar_ages=(4, 7), **weights)
    noise = random.lognormal(0, survey_sd, n.shape) * random.lognormal(0, year_sd, (YEARS, 1))
    index = pd.DataFrame(n * noise / 1000, stock.years, AGES).loc[:, :surveyed_to]
    catch = stock.catch * random.lognormal(0, catch_sd, n.shape)
    return stock.replace(catch=catch, surveys=[fl.Survey(index, (0, 0))]), n[-1] @ (
        WEIGHT * MATURITY
    )


def miss(run, truth):
    return abs(np.log(run.ssb.iloc[-1] / truth))


def advice(kind, run):
    [doubt] = of_kind(kind, run.doubts)
    return doubt


def test_an_sd_of_zero_alone_is_a_note():
    run = fl.state_space(fl.read_stock(FAULTS / "needless_warning"))
    assert not run.doubts
    assert any("'survival' goes to zero" in note for note in run.notes)


@pytest.mark.parametrize("method", [fl.xsa, fl.adapt, fl.catch_at_age, fl.state_space])
def test_survey_ages_that_are_left_out_are_named(method):
    stock, _ = simulated(0, 0.5 * selection(), surveyed_to=8)
    notes = " ".join(method(stock.between(2012, 2023).with_plus_group(7).with_ages(2, 7)).notes)
    assert "age 1 was left out, as the catch starts at age 2" in notes
    assert "ages 7-8 were left out, as the catch pools ages 7+" in notes


def test_survey_ages_beyond_the_catch_or_summed_are_named():
    stock, _ = simulated(0, 0.5 * selection(), surveyed_to=8)
    assert (
        "age 8 was left out, as the catch ends at age 7"
        in data.surveys_of(stock.with_ages(1, 7))[1][0]
    )
    open_ended = stock.replace(surveys=[stock.surveys[0].replace(plus_group=True)])
    assert "ages 6-8+ were summed" in data.surveys_of(open_ended.with_plus_group(6))[1][0]
    assert data.surveys_of(stock)[1] == []


def test_a_closed_last_year_is_named_and_the_years_before_can_be_fitted():
    stock = fl.read_stock(FAULTS / "closed_last_year")
    with pytest.raises(fl.InputError, match="no catch in 2020") as refusal:
        fl.catch_at_age(stock)
    assert advised_years(refusal.value) == [2009, 2019]
    run = fl.state_space(stock)
    assert "2020" in advice("closed fishery", run)
    assert run.ssb[2020] == pytest.approx(1306, rel=0.02)
    before = fl.catch_at_age(stock.between(2009, 2019))
    assert before.ssb[2019] == pytest.approx(run.ssb[2019], rel=0.05)


def test_a_stock_too_large_for_a_state_space_model_is_refused_with_years_that_pass():
    stock, _ = fished(np.full((300, 40), 0.1), 0.1)
    with pytest.raises(fl.InputError, match="limit of 10,000") as refusal:
        fl.state_space(stock)
    data.check(stock.between(*advised_years(refusal.value)))


def test_old_fish_that_hide_in_the_last_years_only_are_doubted_and_a_survey_settles_them():
    late = np.clip(np.arange(YEARS) - 13, 0, None)[:, None]
    f = 0.4 * selection() * np.exp(-0.09 * late * np.clip(AGES - 5, 0, 4))
    stock, truth = simulated(2, f)
    run = fl.state_space(stock)
    assert (run.f[10] / run.fbar).median() > 0.5
    assert "survey of the old ages" in advice("false optimum", run)
    assert miss(fl.state_space(simulated(2, f, surveyed_to=9)[0]), truth) < miss(run, truth) / 2


@pytest.mark.trial
def test_pooling_as_advised_removes_old_fish_that_are_not_there():
    cod = fl.load("north_sea_cod")
    published = cod.published["summary"].ssb[2015]
    run = fl.state_space(cod, correlated_f=False, start_sd=0.37)
    age = int(re.search(r"with_plus_group\((\d+)\)", advice("false optimum", run))[1])
    pooled = fl.state_space(cod.with_plus_group(age), correlated_f=False, start_sd=0.37)
    assert not of_kind("false optimum", pooled.doubts)
    assert miss(pooled, published) < miss(run, published)


def youngest_badly_sampled(seed):
    level = np.random.default_rng(seed).lognormal(np.log(0.6), 0.4, (YEARS, 1))
    return simulated(seed, level * selection(), np.where(AGES == 1, 4, 0.1), survey_sd=0.4)


@pytest.mark.trial
@pytest.mark.parametrize("method", [fl.catch_at_age, fl.state_space])
def test_leaving_out_a_wild_age_meets_the_tonnes(method):
    stock, truth = youngest_badly_sampled(2)
    run, mended = method(stock), method(stock.with_ages(2, 10))
    assert "with_ages" in advice("missed tonnes", run)
    assert not mended.doubts
    assert miss(mended, truth) < miss(run, truth) / 2


@pytest.mark.trial
def test_an_sd_of_its_own_for_a_wild_age_meets_the_tonnes():
    stock, truth = youngest_badly_sampled(2)
    run, mended = fl.state_space(stock), fl.state_space(stock, sd_breaks=2)
    assert "sd_breaks" in advice("missed tonnes", run)
    assert not of_kind("missed tonnes", mended.doubts)
    assert miss(mended, truth) < miss(run, truth) / 2


@pytest.mark.parametrize("halves", [(6, 1), (1, 6)])
def test_the_years_since_a_change_of_mesh_meet_the_tonnes(halves):
    half = np.where(np.arange(YEARS) < 16, *halves)[:, None]
    stock, truth = simulated(2, 0.6 * selection(half))
    run = fl.catch_at_age(stock)
    assert "the years since" in advice("missed tonnes", run)
    assert miss(run, truth) > 1
    assert miss(fl.catch_at_age(stock.between(2016, 2023)), truth) < 0.2


def test_trusting_the_catches_helps_when_a_noisy_survey_pulls():
    for seed in range(4):
        stock, truth = simulated(seed, 0.6 * selection(), survey_sd=0.6, year_sd=1, surveyed_to=9)
        run, mended = fl.catch_at_age(stock, catch_cv=0.6), fl.catch_at_age(stock, catch_cv=0.05)
        assert "smaller catch_cv" in advice("missed tonnes", run)
        assert not of_kind("missed tonnes", mended.doubts)
        assert miss(mended, truth) < max(miss(run, truth), 0.1) + 0.05


@pytest.mark.trial
def test_a_lower_plateau_helps_a_fit_that_is_poorly_settled():
    before, after = [], []
    for simulation in map(varied_stock, range(1000, 1100)):
        stock, truth = simulation.stock, simulation.last_ssb
        run, _ = attempt(fl.catch_at_age, stock)
        if run is not None and of_kind("poorly settled", run.doubts):
            before.append(miss(run, truth))
            after.append(miss(fl.catch_at_age(stock, plateau_age=stock.fbar_ages[0] + 1), truth))
    assert len(before) >= 4
    assert np.mean(after) < np.mean(before)


@pytest.mark.trial
@pytest.mark.parametrize("method", [fl.catch_at_age, fl.state_space])
def test_more_survey_data_help_a_fit_that_is_poorly_settled(method):
    before, after = [], []
    for seed in range(4):
        stock, truth = simulated(seed, 0.15 * selection(), 0.25, survey_sd=0.9, surveyed_to=2)
        run = method(stock)
        if of_kind("poorly settled", run.doubts):
            better, _ = simulated(seed, 0.15 * selection(), 0.25, survey_sd=0.3, surveyed_to=9)
            before.append(miss(run, truth))
            after.append(miss(method(better), truth))
    assert len(before) >= 2
    assert np.mean(after) < np.mean(before)
