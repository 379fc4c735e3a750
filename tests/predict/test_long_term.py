"""`long_term` against eqsim, chapter 05's equilibrium, `simulate` and algebra."""

import itertools
from unittest.mock import MagicMock

import numpy as np
import pytest
from scipy.stats import norm

import fishlib as fl
from tests.peers import reference

from .populations import eqsim_cod, shipped, small

EQSIM = reference("long_term_north_sea_cod")
CURVES = [
    lambda sigma: fl.HockeyStick(2, 500, sigma),
    lambda sigma: fl.BevertonHolt(2, 800, sigma),
    lambda sigma: fl.Ricker(2, 2000, sigma),
    lambda sigma: fl.ConstantRecruitment(1000, sigma),
]
SHAPES = [
    {"recruit_lag": 0, "f_before_spawning": 0.6, "m_before_spawning": 0.6, "plus_group": True},
    {"recruit_lag": 0, "maturity": [0.1, 1, 1]},
    {"recruit_lag": 1, "plus_group": True},
    {"recruit_lag": 4, "f_before_spawning": 0.3, "m_before_spawning": 0.25},
]


@pytest.mark.parametrize("name", EQSIM["results"])
def test_agrees_with_eqsim(name):
    settings, theirs = EQSIM["settings"]["runs"][name], EQSIM["results"][name]
    errors = {key: settings[key] for key in ("f_cv", "f_autocorrelation", "trigger")}
    ours = fl.long_term(
        eqsim_cod(settings), theirs["f"], limit=100_000, autocorrelation=0.3, seed=1, **errors
    )
    np.testing.assert_allclose(ours.risk, theirs["risk"], atol=0.04)
    # In a collapse, two runs of 1,000 futures differ by more than this through luck alone.
    settled = np.array(theirs["risk"]) < 0.3
    for column, key in (("yields", "median_catch"), ("ssb", "median_ssb")):
        np.testing.assert_allclose(ours[column][settled], np.array(theirs[key])[settled], rtol=0.02)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("curve", CURVES)
def test_with_no_noise_it_is_the_equilibrium(curve, shape):
    start, levels = small(recruitment=curve(0), **shape), np.linspace(0, 3, 31)
    ours = fl.long_term(start, levels, limit=400, replicates=1, years=40)
    exact = fl.equilibrium(start, levels)
    np.testing.assert_allclose(ours[["yields", "ssb"]], exact[["yields", "ssb"]], rtol=1e-7)
    assert ours.risk.tolist() == (exact.ssb < 400).tolist()

    # With a trace of noise it starts elsewhere, and has to find its own way there.
    faint = fl.long_term(start.replace(recruitment=curve(1e-9)), [0.3], limit=400, replicates=1)
    assert faint.yields[0.3] == pytest.approx(fl.equilibrium(start, 0.3).yields[0.3], rel=1e-4)


@pytest.mark.parametrize("shape", [SHAPES[0], SHAPES[3]])
def test_with_noise_it_is_the_end_of_a_long_simulation(shape):
    start = small(recruitment=CURVES[1](0.5), **shape)
    start = fl.equilibrium_population(start, 0.4)
    settings = {"years": 80, "replicates": 1000, "autocorrelation": 0.4}
    ours = fl.long_term(start, 0.4, limit=1200, **settings).iloc[0]
    futures = fl.simulate(start, fl.rules.ConstantF(0.4), seed=5, **settings)
    assert ours.yields == pytest.approx(np.median(futures.yields[-20:]), rel=0.03)
    assert ours.risk == pytest.approx((futures.ssb.to_numpy()[-20:] < 1200).mean(), abs=0.03)


def test_the_rule_settles_where_it_meets_the_equilibrium():
    start = small(recruitment=CURVES[1](0), f_before_spawning=0.4)
    ours = fl.long_term(start, 1.0, limit=0, trigger=3000, replicates=1).iloc[0]
    exact = fl.equilibrium(start, ours.ssb / 3000).iloc[0]
    assert ours.ssb < 3000
    assert (ours.yields, ours.ssb) == pytest.approx((exact.yields, exact.ssb))


def test_risk_is_that_of_a_lognormal_when_one_age_spawns():
    start = small(recruitment=fl.ConstantRecruitment(1000, 0.5), maturity=[0, 1, 0])
    median = 1000 * np.exp(-0.2 - 0.5 * 0.4)
    ours = fl.long_term(start, 0.4, limit=400, autocorrelation=0.6).iloc[0]
    assert ours.risk == pytest.approx(norm.cdf(np.log(400 / median) / 0.5), abs=0.01)


@pytest.mark.parametrize("phi", [0, 0.8])
def test_the_advice_error_is_wider_than_each_years_new_part(phi):
    # Only age 2 spawns, so S = 1000 exp(-0.2 - F / 2), and it is under the limit when F > 0.6.
    start, limit = small(maturity=[0, 1, 0]), 1000 * np.exp(-0.2 - 0.6 / 2)
    ours = fl.long_term(start, 0.4, limit=limit, f_cv=0.25, f_autocorrelation=phi, years=80)
    sd_of_u = 0.25 / np.sqrt(1 - phi**2)
    assert ours.risk[0.4] == pytest.approx(norm.sf(np.log(0.6 / 0.4) / sd_of_u), abs=0.02)


def test_a_row_depends_on_neither_the_other_rows_nor_the_units():
    settings = {"f_cv": 0.2, "replicates": 30, "years": 40}
    start, larger = (small(recruitment=fl.HockeyStick(2, k, 0.5)) for k in (500, 500_000))
    one = fl.long_term(start, 0.5, limit=900, trigger=1200, **settings)
    many = fl.long_term(larger, [0.9, 0.5, 0], limit=900_000, trigger=1_200_000, **settings)
    np.testing.assert_allclose(many.loc[0.5], one.loc[0.5] * [1000, 1000, 1, 1000])


def test_doubts_travel_and_a_collapse_is_named():
    with pytest.warns(UserWarning, match="The survey is odd") as heard:
        start = small(recruitment=CURVES[0](0.3), doubts=["The survey is odd."])
        notes = fl.long_term(start, [0.2, 3], limit=400, replicates=50).attrs["notes"]
    assert len(heard) == 1
    assert notes[0] == "The survey is odd." and "lowest being 3, the stock is still" in notes[1]
    with pytest.warns(UserWarning, match="cannot replace itself"):
        fl.long_term(small(recruitment=fl.Ricker(0.01, 500)), 0.1, limit=1, replicates=1)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"f": []}, "at least one"),
        ({"f": [0.1, np.nan]}, "F must be"),
        ({"f": 30_000}, "F must be"),
        ({"limit": -1}, "limit"),
        ({"trigger": "high"}, "trigger"),
        ({"f_cv": 21.2}, "a share"),
        ({"f_autocorrelation": 1}, "f_autocorrelation"),
        ({"replicates": 10**8}, "GB"),
        ({"years": 3}, "years"),
        ({"population": "cod"}, "carry_forward"),
        ({"population": small(recruitment=fl.Ricker(2, np.inf))}, "never bends"),
    ],
)
def test_bad_input_is_named(change, words):
    with pytest.raises(fl.InputError, match=words):
        fl.long_term(**{"population": small(), "f": 0.2, "limit": 100} | change)


def test_the_fifth_percentile_is_that_of_a_lognormal_and_has_a_risk_of_one_in_twenty():
    start = small(recruitment=fl.ConstantRecruitment(1000, 0.5), maturity=[0, 1, 0])
    table = fl.long_term(start, 0.4, limit=400)
    assert list(table) == ["yields", "ssb", "risk", "ssb_p05"]
    p05 = table.ssb_p05[0.4]
    assert p05 == pytest.approx(1000 * np.exp(-0.2 - 0.5 * 0.4 - 1.645 * 0.5), rel=0.02)
    assert fl.long_term(start, 0.4, limit=p05).risk[0.4] == pytest.approx(0.05, abs=1e-4)


@pytest.mark.filterwarnings("ignore::UserWarning")  # the assessment's doubts are beside the point
def test_the_autocorrelation_is_the_curves_own_unless_given_and_a_note_says_so():
    start = shipped("icelandic_herring")
    curve = start.recruitment
    rho = curve.pairs.residual.autocorr()

    def table(population=start, **settings):
        return fl.long_term(population, 0.3, limit=curve.k, replicates=50, **settings)

    estimated, given, none = table(), table(autocorrelation=rho), table(autocorrelation=0)
    np.testing.assert_allclose(estimated, given)
    assert estimated.ssb_p05[0.3] < none.ssb_p05[0.3]
    assert f"autocorrelation is taken as {rho:.2f}" in estimated.attrs["notes"][-1]
    assert "autocorrelation" not in " ".join(none.attrs["notes"])
    typed = table(start.replace(recruitment=fl.HockeyStick(curve.alpha, curve.k, curve.sigma)))
    np.testing.assert_allclose(typed, none)
    assert "taken as 0, since the curve was typed by hand" in typed.attrs["notes"][-1]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("call", "label"),
    [
        (lambda start: fl.long_term(start, [0.2, 0.4], limit=400, replicates=5), "Long term"),
        (lambda start: fl.advice_points(start, 500, replicates=1), "Years simulated"),
    ],
)
def test_a_slow_run_shows_one_progress_bar(call, label, monkeypatch):
    bar = MagicMock()
    monkeypatch.delenv("TQDM_DISABLE", raising=False)
    monkeypatch.setattr("tqdm.auto.tqdm", bar)
    monkeypatch.setattr("fishlib._progress.monotonic", itertools.count().__next__)
    call(small(recruitment=CURVES[0](0.3)))
    assert [made.kwargs["desc"] for made in bar.call_args_list] == [label]
