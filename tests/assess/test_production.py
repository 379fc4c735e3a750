"""Surplus production, against MQMF, algebra and simulated truths."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize_scalar
from scipy.stats import t as student

import fishlib as fl
from fishlib._checks.notes import hushed, of_kind
from fishlib._numerics import descent
from tests.peers import reference

HAKE, LOBSTER = "namibian_hake", "new_zealand_rock_lobster"
STOCKS = [HAKE, LOBSTER, "south_atlantic_albacore", "eastern_pacific_yellowfin"]
SURPLUS = {
    "schaefer": lambda b, r, k: r * b * (1 - b / k),
    "fox": lambda b, r, k: r * b * np.log(k / b),
}


def data(name):
    return fl.dataset(name).set_index("year")


def quietly(function, *arguments):
    with hushed():
        return function(*arguments)


def schaefer(r, k, catch):
    b = [k]
    for c in catch.iloc[:-1]:
        b.append(max(b[-1] + r * b[-1] * (1 - b[-1] / k) - c, 1e-9))
    return pd.Series(b, catch.index)


def coverage(truth, replicates, seed):
    """The share of 95% intervals that hold the MSY of a fit taken as the truth."""
    rng, hits = np.random.default_rng(seed), 0
    expected = truth.fitted[truth.index.notna()]
    for _ in range(replicates):
        index = expected * rng.lognormal(0, truth.sigma, len(expected))
        fit = quietly(fl.production, truth.catch, index, truth.curve, truth.start)
        low, high = quietly(fit.msy_interval)
        hits += low <= truth.msy <= high
    return hits / replicates


hake = data(HAKE)


@pytest.fixture(scope="module")
def fit():
    return fl.production(hake.catch, hake.cpue)


@pytest.mark.parametrize("start", ["k", "free"])
@pytest.mark.parametrize("curve", ["schaefer", "fox"])
@pytest.mark.parametrize("name", STOCKS)
def test_equals_mqmf(name, curve, start):
    results = reference(f"production_{name}")["results"]
    peer = results[curve + ("_free_start" if start == "free" else "")]
    ours = quietly(fl.production, data(name).catch, data(name).cpue, curve, start)
    assert ours.nll == pytest.approx(peer["nll"], abs=1e-3)
    estimated = ["r", "K", "q", "sigma", *(["first biomass"] if start == "free" else [])]
    assert ours.aic == pytest.approx(2 * peer["nll"] + 2 * len(estimated), abs=2e-3)
    np.testing.assert_allclose(ours.biomass, peer["biomass"]["values"], rtol=1e-3)
    if peer.get("no_finite_optimum"):
        assert "cannot determine MSY" in ours.doubts[0]
    else:
        for key in ["r", "K", "q", "sigma", "msy"]:
            assert getattr(ours, key.lower()) == pytest.approx(peer[key], rel=1e-3)


@pytest.mark.parametrize("curve", SURPLUS)
def test_msy_bmsy_and_fmsy_are_at_the_peak_of_the_curve(curve):
    found = fl.production(hake.catch, hake.cpue, curve)
    b = np.linspace(1, found.k, 100_000)
    surplus = SURPLUS[curve](b, found.r, found.k)
    msy, bmsy = surplus.max(), b[surplus.argmax()]
    assert (found.msy, found.bmsy, found.fmsy) == pytest.approx((msy, bmsy, msy / bmsy), rel=1e-4)


def test_status_and_the_display_give_the_true_stock():
    b = schaefer(0.45, 2600, hake.catch)
    found = fl.production(hake.catch, 0.002 * b)
    np.testing.assert_allclose(found.status().stock, b / (2600 / 2), rtol=1e-4)
    np.testing.assert_allclose(found.status().fishing, hake.catch / b / (0.45 / 2), rtol=1e-4)
    after = b[1988] + SURPLUS["schaefer"](b[1988], 0.45, 2600) - hake.catch[1988]
    assert found.project(0).biomass[1989] == pytest.approx(after, rel=1e-4)
    assert f"Biomass in 1989: {after:,.0f}, or {after / 2600:.0%} of K" in repr(found)


def test_a_residual_is_the_log_of_observed_over_fitted(fit):
    expected = fit.q * schaefer(fit.r, fit.k, hake.catch)
    np.testing.assert_allclose(fit.fitted.loc[:1988], expected)
    np.testing.assert_allclose(fit.residuals, np.log(hake.cpue / expected))


def test_a_stock_that_was_never_seen_near_bmsy_is_doubted():
    b = pd.Series(np.resize([100.0, 120, 150, 130, 110], 11), range(1980, 1991))
    catch = (b + SURPLUS["schaefer"](b, 0.5, 1000) - b.shift(-1)).dropna()
    found = quietly(fl.production, catch, b, "schaefer", "free")
    assert found.bmsy == pytest.approx(500, rel=1e-3)
    assert of_kind("extrapolated", found.doubts)


def test_an_exact_index_with_gaps_gives_back_the_truth():
    index = 0.002 * schaefer(0.45, 2600, hake.catch).drop([1965, 1966, 1975, 1988])
    found = fl.production(hake.catch, index)
    assert (found.r, found.k, found.q) == pytest.approx((0.45, 2600, 0.002), rel=1e-5)
    assert found.residuals.index.equals(index.index)
    assert not found.notes


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_units_order_and_float_years_change_nothing(fit, unit):
    table = hake.set_axis(hake.index.astype(float)).sample(frac=1, random_state=1)
    other = fl.production(table.catch * unit, table.cpue / unit)
    assert (other.r, other.k / unit, other.nll) == pytest.approx((fit.r, fit.k, fit.nll), rel=1e-5)


@pytest.mark.parametrize("level", [0.8, 0.95])
def test_the_interval_ends_where_a_plain_profile_crosses(fit, level):
    def squares(r, msy):
        return np.log(hake.cpue / schaefer(r, 4 * msy / r, hake.catch)).var(ddof=0)

    t = student.ppf((1 + level) / 2, 21)  # 24 years, less r, K and q
    for end in fit.msy_interval(level):
        least = minimize_scalar(squares, bounds=(0.25, 0.47), args=(end,)).fun
        assert least / fit.sigma**2 == pytest.approx(1 + t**2 / 21, rel=1e-3)
        rise = 24 / 2 * np.log(least / fit.sigma**2)
        assert fit.profile(end).iloc[0] == pytest.approx(rise, rel=1e-3)


def test_a_free_start_costs_the_interval_a_degree_of_freedom():
    found = fl.production(hake.catch, hake.cpue, start="free")
    rise = 24 / 2 * np.log(1 + student.ppf(0.975, 20) ** 2 / 20)
    np.testing.assert_allclose(found.profile(found.msy_interval()), rise, rtol=5e-3)


def test_the_profile_finds_the_narrow_valley_of_a_depleted_stock():
    b, catch = 540.0, []
    shares = np.interp(range(39), [0, 28, 39], [0.02, 0.52, 0.09])
    for share in shares:
        catch.append(share * b)
        b += 0.43 * b * (1 - b / 1000) - catch[-1]
    catch = pd.Series(catch, range(1970, 2009))
    errors = np.random.default_rng(1).normal(0, 0.25, 39)
    found = quietly(fl.production, catch, catch / shares * np.exp(errors), "schaefer", "free")
    at_truth = 39 * (np.log(errors.std() * np.sqrt(2 * np.pi)) + 0.5)
    assert found.nll + found.profile(0.43 * 1000 / 4).iloc[0] <= at_truth


@pytest.mark.trial
def test_intervals_cover_the_truth(fit):
    assert 0.87 <= coverage(fit, replicates=40, seed=1) < 1


@pytest.mark.parametrize("start", ["k", "free"])
def test_a_one_way_trip_has_an_upper_limit_only(start):
    with pytest.warns(UserWarning, match="cannot determine MSY") as caught:
        lobster = fl.production(data(LOBSTER).catch, data(LOBSTER).cpue, start=start)
    assert len(caught) == 1
    with pytest.warns(UserWarning, match="no lower limit"):
        low, high = lobster.msy_interval()
    assert low == 0 and 2000 < high < 5000
    assert lobster.project(0).attrs["doubts"] == lobster.doubts


@pytest.mark.parametrize(("last", "kinds"), [(1, []), (2, ["start"])])  # no stock doubles from K
def test_an_index_that_ignores_the_catches_gives_no_size(last, kinds):
    found = quietly(fl.production, hake.catch, pd.Series(np.linspace(1, last, 24), hake.index))
    assert "cannot determine MSY" in found.doubts[0]
    assert [doubt.kind for doubt in found.doubts[1:]] == kinds


def test_an_unsettled_search_says_so(monkeypatch):
    monkeypatch.setattr(descent, "MOST_STEPS", 2)
    with pytest.warns(UserWarning, match="did not settle"):
        fl.production(hake.catch, hake.cpue)


def test_catches_after_the_last_index_must_be_possible():
    catch = pd.concat([hake.catch, pd.Series({1989: 1500, 1990: 1500})])
    found = quietly(fl.production, catch, hake.cpue)
    assert "whole of the fitted stock" in of_kind("stock emptied", found.doubts)[0]
    assert (found.biomass > 0).all()


def test_a_quota_under_msy_settles_where_it_equals_the_surplus(fit):
    expected = fit.k / 2 * (1 + np.sqrt(1 - 200 / fit.msy))
    assert fit.project(200, years=200).biomass.iloc[-1] == pytest.approx(expected)
    assert fit.project([10, 20], years=2).catch.to_dict() == {1989: 10, 1990: 20}


@pytest.mark.parametrize("curve", ["schaefer", "fox"])
@pytest.mark.parametrize("quota", [450, 1e9])
def test_no_quota_gives_a_negative_stock(curve, quota):
    with pytest.warns(UserWarning, match="runs out in") as caught:
        ahead = fl.production(hake.catch, hake.cpue, curve).project(quota, years=30)
    assert len(caught) == 1
    assert (ahead.to_numpy() >= 0).all() and ahead.iloc[-1].tolist() == [0, 0]


@pytest.mark.parametrize(
    ("catch", "index", "words"),
    [
        (hake.catch.drop(1970), hake.cpue, "catch is missing in 1970"),
        (hake.catch * 0, hake.cpue, "No catch is above zero"),
        (hake.catch, hake.cpue.replace(0.9, 0), "index is 0 in 1970"),
        (hake.catch, hake.cpue.replace(0.9, -99), "-99 in 1970"),
        (hake.catch, hake.cpue.astype(object).replace(0.9, "poor"), "index of 1970"),
        (hake.catch, hake.cpue.head(4), "at least 5"),
        (hake.catch, hake.cpue.reset_index(drop=True), "in 0 of those years"),
        (hake.catch.tolist(), hake.cpue, "set_index"),
    ],
)
def test_bad_data_are_refused_by_name(catch, index, words):
    with pytest.raises(fl.InputError, match=words):
        fl.production(catch, index)


def test_row_numbers_for_years_and_an_unused_index_are_mentioned():
    with pytest.warns(UserWarning, match="set_index"):
        fl.production(fl.dataset(HAKE).catch, fl.dataset(HAKE).cpue)
    assert "leaves out 2" in quietly(fl.production, hake.catch.loc[:1985], hake.cpue).notes[0]
