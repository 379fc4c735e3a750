"""What must hold for any stock, tried on the shipped ones and on simulated ones of every kind."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import fishlib as fl
from tests.predict.populations import shipped, small, without_noise
from tests.truth import fished

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
# Share of the year before spawning, first age, plus group, F.
KINDS = list(product([0, 0.7], [0, 2], [False, True], [0.03, 0.6]))
EACH = pytest.mark.parametrize("kind", [*KINDS, *fl.stocks().index], ids=str)


def simulated(early, first_age, plus_group, level, unit=1):
    f = level * np.tile([0.2, 0.6, 1, 1, 1, 1], (12, 1))
    weight = np.array([0.1, 0.4, 0.9, 1.5, 2, 2.4])
    stock, n = fished(
        f,
        0.25,
        first_age=first_age,
        plus_group=plus_group,
        catch_weight=weight,
        stock_weight=weight,
        maturity=[0, 0.3, 0.8, 1, 1, 1],
        f_before_spawning=early,
        m_before_spawning=early,
    )
    run = fl.Assessment(stock.replace(catch=stock.catch * unit), n * unit, f)
    return fl.carry_forward(run, fl.BevertonHolt(8, 2e4 * unit, sigma=0.4))


def population(kind):
    return shipped(kind) if isinstance(kind, str) else simulated(*kind)


def ready_made(start):
    ssb, catch = start.past_ssb.iloc[-1], start.last_catch
    return {
        "catch": fl.rules.ConstantCatch(catch),
        "glide": fl.rules.Glide(0.2),
        "steps": fl.rules.Steps(0.8 * ssb, 1.2 * ssb),
        "cpue": fl.rules.Steps(0.9, 1.1, "cpue"),
        "floor": fl.rules.FloorAndCeiling(catch / 2, 2 * catch, ssb / 2),
        "ices": fl.rules.SlidingF(0.3, ssb),
        "share": fl.rules.BiomassShare(0.1, start.ages[0]),
    }


@EACH
def test_more_catch_never_leaves_more_fish(kind):
    start = population(kind)
    efforts = {f: fl.Effort(f) for f in (0, 0.1, 0.5, 2, 4.5)}
    table = fl.catch_options(start, efforts, limit=start.past_ssb.iloc[-1], replicates=50)
    assert np.isfinite(table).all(axis=None)
    assert table.yields.is_monotonic_increasing and table.risk.is_monotonic_increasing
    assert table.ssb_next.is_monotonic_decreasing and table.ssb_change.is_monotonic_decreasing


@EACH
def test_an_equilibrium_stays_put(kind):
    steady = fl.equilibrium_population(without_noise(population(kind)), 0.05)
    ahead = fl.forecast(steady, [fl.Effort(0.05), fl.Quota(steady.last_catch)] * 3)
    np.testing.assert_allclose(ahead.n, [steady.n] * 6, rtol=1e-6)


@EACH
def test_the_first_quota_is_the_same_whatever_the_truth(kind):
    start = population(kind)
    for rule in ready_made(start).values():
        known = fl.simulate(start, rule, years=1, replicates=1, seed=1).yields.iloc[0, 0]
        futures = fl.simulate(
            start, rule, years=1, replicates=20, seed=1, start_cv=0.3, assessment_cv=0.2
        )
        np.testing.assert_allclose(futures.yields.to_numpy()[~futures.capped], known, rtol=1e-6)


@pytest.mark.parametrize("kind", KINDS[1::3], ids=str)
def test_a_change_of_units_changes_nothing(kind):
    def advice(unit):
        start = simulated(*kind, unit=unit)
        limit = 0.5 * start.past_ssb.iloc[-1]
        errors = {"start_cv": 0.2, "replicates": 20, "seed": 1}
        scores = fl.compare_rules(start, ready_made(start), limit=limit, years=5, **errors)
        largest = fl.largest_catch(start, limit, 0.5, **errors)
        return np.r_[
            fl.reference_points(start).f, scores.risk, scores.mean_yield / unit, largest / unit
        ]

    np.testing.assert_allclose(advice(1e-6), advice(1e3), rtol=1e-5)


@pytest.mark.parametrize("risk", [0.002, 0.05, 0.5])
def test_two_monte_carlo_errors_mostly_cover_the_true_risk(risk):
    sd = np.sqrt(np.log(1 + 0.3**2))
    limit, start, covered = 2000 * np.exp(norm.ppf(risk, -(sd**2) / 2, sd)), small(), []
    for seed in range(100):
        futures = fl.simulate(
            start, fl.rules.ConstantF(0), years=1, replicates=400, seed=seed, start_cv=0.3
        )
        value, error = futures.measures(limit).loc["risk"]
        covered.append(abs(value - risk) <= 2 * error)
    assert np.mean(covered) >= 0.89  # 0.95, less the scatter of 100 trials


def test_autumn_spawners_are_not_fished_down_in_the_name_of_no_change():
    run = fl.adapt(fl.load("north_sea_herring"))
    start = fl.carry_forward(run, run.recruits.median())
    tonnes = fl.largest_catch(start, lambda now, then: then >= now, 0.5, start_cv=0, replicates=1)
    row = fl.catch_options(start, {"": fl.Quota(tonnes)}).iloc[0]
    early = (
        start.f_before_spawning * start.last_f * start.selection + start.m_before_spawning * start.m
    )
    now = (start.n * np.exp(-early) * start.stock_weight * start.maturity).sum()
    assert row.ssb_next == pytest.approx(now) and row.ssb_change == pytest.approx(0, abs=1e-4)
    assert row.fbar < 1


def test_the_stocks_lag_is_used_throughout():
    run = fl.vpa(fl.load("north_sea_herring"), 0.3)
    assert fl.fit_recruitment(run.ssb, run.recruits.loc[1990:], "constant").lag == 1
    start = fl.carry_forward(run, fl.HockeyStick(20, 1e9))
    ahead = fl.forecast(start.replace(m=0.3), [fl.Effort(0.3)] * 2)
    np.testing.assert_allclose(ahead.recruits, [20 * run.ssb.iloc[-1], 20 * ahead.ssb.iloc[0]])
    assert ahead.as_stock().recruit_lag == 1
    with pytest.warns(UserWarning, match="the stock's is 1"):
        fl.fit_recruitment(run.ssb, run.recruits, "ricker", lag=0)
    with pytest.raises(fl.InputError, match="Give the lag"):
        fl.fit_recruitment(run.ssb, pd.Series(run.recruits.to_dict()), "ricker")
