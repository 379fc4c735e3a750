"""`advice_points` against eqsim and algebra, and where a point does not exist."""

import warnings

import numpy as np
import pytest

import fishlib as fl
from tests.peers import reference

from .populations import eqsim_cod, shipped, small

HOCKEY = fl.HockeyStick(2, 500, 0.3)


def test_agrees_with_eqsim():
    file = reference("long_term_north_sea_cod")
    settings, theirs = file["settings"]["runs"]["advice_rule"], file["results"]
    points = fl.advice_points(eqsim_cod(settings), 100_000, autocorrelation=0.3, seed=1)
    assert list(points.index) == ["blim", "bpa", "btrigger", "flim", "fp05", "fmsy"]
    assert "only loosely determined" in points.attrs["notes"][0]
    assert points.bpa == points.btrigger == pytest.approx(settings["bpa"])
    assert points.flim == pytest.approx(theirs["no_error"]["f_at_50_percent_risk"], abs=0.015)
    assert points.fp05 == pytest.approx(theirs["advice_rule"]["f_at_5_percent_risk"], abs=0.02)
    assert points.fmsy == pytest.approx(
        theirs["advice_error"]["f_at_largest_median_catch"], abs=0.03
    )


def test_with_no_noise_the_points_are_those_of_the_equilibrium():
    start = small(recruitment=fl.BevertonHolt(2, 800), plus_group=True)
    points = fl.advice_points(
        start, 300, f_cv=0, ssb_sigma=0.3, btrigger=600, replicates=1, max_f=5
    )
    assert points.bpa == pytest.approx(300 * np.exp(1.645 * 0.3))
    assert fl.equilibrium(start, points.flim).ssb.iloc[0] == pytest.approx(300, rel=0.005)
    # At Blim the rule halves F, so the target may be twice Flim.
    assert points.fp05 == pytest.approx(2 * points.flim, rel=0.005)
    assert points.fmsy == pytest.approx(fl.reference_points(start).f["fmsy"], rel=0.02)


def test_a_risky_peak_is_capped():
    start = small(recruitment=fl.BevertonHolt(2, 800, 0.3), plus_group=True)
    points = fl.advice_points(start, 6000, replicates=40)
    assert points.fmsy == points.fp05 < fl.reference_points(start).f["fmsy"]
    assert any("too risky" in note for note in points.attrs["notes"])


@pytest.mark.parametrize(
    ("changes", "settings", "missing", "words"),
    [
        ({}, {"blim": 1e6}, ["flim", "fp05", "fmsy"], "even with no fishing"),
        ({}, {"blim": 500, "max_f": 0.1}, ["flim", "fp05", "fmsy"], "no peak at any F up to 0.1"),
        ({"recruitment": 1000}, {"blim": 1}, ["flim", "fp05"], "Constant recruitment never fails"),
        (
            {"past_ssb": dict.fromkeys(range(1990, 2000), 1500)},
            {"blim": 500},
            [],
            "rest on a guess",
        ),
        ({"doubts": ["M is odd."]}, {"blim": 500}, [], "M is odd"),
    ],
)
def test_what_cannot_be_determined_says_so(changes, settings, missing, words):
    with warnings.catch_warnings(record=True, action="always") as heard:
        start = small(**{"recruitment": HOCKEY, "plus_group": True} | changes)
        points = fl.advice_points(start, replicates=10, **settings)
    doubts = points.attrs["doubts"]
    assert len(heard) == len({doubt.kind for doubt in doubts}) and words in " ".join(doubts)
    assert points.index[points.isna()].tolist() == missing


@pytest.mark.trial
@pytest.mark.parametrize("name", fl.stocks().index)
def test_every_shipped_stock_gets_points_or_a_reason(name):
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        start = shipped(name)
        points = fl.advice_points(start, start.recruitment.k, replicates=10)
    notes = " ".join(points.attrs["notes"]).lower()
    assert (points.dropna() > 0).all() and not points.fmsy > points.fp05
    for point in points.index[points.isna()]:
        assert f"there is no {point}" in notes


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"blim": 0}, "blim is 0"),
        ({"blim": np.nan}, "blim"),
        ({"btrigger": 100}, "btrigger"),
        ({"ssb_sigma": 20}, "a share"),
        ({"population": small(recruitment=fl.Ricker(0.01, 500))}, "cannot replace itself"),
    ],
)
def test_bad_input_is_named(change, words):
    with pytest.raises(fl.InputError, match=words):
        fl.advice_points(**{"population": small(), "blim": 500} | change)


@pytest.mark.filterwarnings("ignore:There is no Fp05")
def test_fmsy_is_found_without_the_rule():
    # With the rule on, so high a trigger would put the best target at twice the best F.
    start = small(recruitment=fl.BevertonHolt(2, 800), plus_group=True)
    msy = fl.reference_points(start).loc["fmsy"]
    points = fl.advice_points(start, 300, btrigger=2 * msy.ssb, f_cv=0, replicates=1, max_f=8)
    assert points.fmsy == pytest.approx(msy.f, rel=0.02)


@pytest.mark.filterwarnings("ignore::UserWarning")  # constant recruitment is doubted
def test_flim_has_no_advice_error_and_fp05_has_a_risk_of_one_in_twenty():
    # Only age 2 spawns, and ln S is normal about ln 1000 - 0.2 - F / 2, with an sd of 0.3.
    start = small(recruitment=fl.ConstantRecruitment(1000, 0.3), maturity=[0, 1, 0])
    flim = 2 * (np.log(1000 / 300) - 0.2)
    exact = fl.advice_points(start, 300, btrigger=300, f_cv=0, replicates=100)
    assert exact.flim == pytest.approx(flim, abs=0.03)
    assert exact.fp05 == pytest.approx(flim - 2 * 1.645 * 0.3, abs=0.06)
    assert fl.advice_points(start, 300, f_cv=0.5, replicates=100).flim == exact.flim


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_flim_is_for_a_hockey_stick_that_breaks_at_blim_whatever_was_fitted():
    run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    ricker = fl.fit_recruitment(run.ssb, run.recruits, "ricker")
    stick = fl.fit_recruitment(run.ssb, run.recruits, "hockey_stick", break_at=200_000)
    points = fl.advice_points(fl.carry_forward(run, ricker), 200_000, replicates=20)
    at_flim = fl.long_term(fl.carry_forward(run, stick), points.flim, limit=200_000, replicates=20)
    assert at_flim.risk.iloc[0] == pytest.approx(0.5, abs=0.01)
    notes = " ".join(points.attrs["notes"])
    assert "Flim is for a hockey stick that breaks at Blim" in notes
    assert f"autocorrelation is taken as {ricker.autocorrelation:.2f}" in notes


@pytest.mark.trial
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_fp05_has_its_stated_risk_where_poor_years_come_in_runs():
    run = fl.xsa(fl.load("icelandic_herring"))
    curve = fl.fit_recruitment(run.ssb, run.recruits, "hockey_stick")
    start = fl.carry_forward(run, curve)
    points = fl.advice_points(start, curve.k, replicates=400)
    errors = {"f_cv": 0.212, "f_autocorrelation": 0.423}
    errors["autocorrelation"] = curve.pairs.residual.autocorr()
    fresh = fl.long_term(start, points.fp05, limit=curve.k, trigger=points.bpa, seed=7, **errors)
    assert fresh.risk.iloc[0] == pytest.approx(0.05, abs=0.015)
