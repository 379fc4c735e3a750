import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fishlib as fl
from tests.peers import assert_agrees, runs
from tests.predict.populations import peer_curve, peer_population, shipped
from tests.truth import fished

COD = shipped("icelandic_cod", "ricker")
HERRING = shipped("north_sea_herring", "ricker")
# Recruits at age 0, as if they were spawned in the same year.
HERRING = HERRING.replace(
    recruitment=fl.Ricker(HERRING.recruitment.alpha, HERRING.recruitment.k), recruit_lag=0
)


@pytest.mark.parametrize("_, settings, results", list(runs("forecast_north_sea_cod")))
def test_flash(_, settings, results):
    kinds = {"f": fl.Effort, "catch": fl.Quota}
    targets = [kinds[target["quantity"]](target["value"]) for target in settings["targets"]]
    ours = fl.forecast(peer_population(settings, peer_curve(settings["stock_recruit"])), targets)
    for name, entry in results.items():
        name = {"catch": "yields", "catch_numbers": "catch"}.get(name, name)
        assert_agrees(getattr(ours, name), entry, rtol=2e-11)


def test_the_lectures_haddock():
    given = fl.load("icelandic_haddock").published["prediction_input_2011"]
    f = given.fishing_mortality_2010
    start = fl.Population(
        given.stock_numbers_2010,
        2010,
        m=0.2,
        selection=f,
        catch_weight=given.catch_weight_2010,
        stock_weight=given.stock_weight_2011,
        maturity=given.maturity,
        recruitment=100_000,
        plus_group=True,
        fbar_ages=(4, 7),
    )
    result = fl.forecast(start, [fl.Effort(f.iloc[2:6].mean())] * 2)
    assert (round(result.yields[2011]), round(result.ssb[2011])) == (59_797, 97_316)


@pytest.mark.parametrize("plus_group", [False, True])
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_carrying_forward_finds_the_next_true_year(plus_group):
    biology = {"catch_weight": 1, "stock_weight": 1, "maturity": 1, "plus_group": plus_group}
    stock, n = fished(np.full((7, 5), 0.4), 0.2, first_age=2, **biology)
    run = fl.vpa(stock.between(2000, 2005), 0.4)
    start = fl.carry_forward(run, fl.HockeyStick(2, 1e9))
    assert start.year == 2006
    np.testing.assert_allclose(start.n, [2 * n[4].sum(), *n[6, 1:]])
    assert fl.forecast(start, [fl.Effort(0)] * 2).recruits[2007] == pytest.approx(2 * n[5].sum())
    assert fl.carry_forward(run, 7, recruits=9).n[2] == 9


@given(st.lists(st.just(0.0) | st.floats(1e-6, 3), min_size=1, max_size=3), st.booleans())
def test_the_quota_that_an_f_takes_gives_that_f_back(levels, herring):
    start = HERRING if herring else COD
    by_f = fl.forecast(start, map(fl.Effort, levels))
    by_quota = fl.forecast(start, map(fl.Quota, by_f.yields))
    np.testing.assert_allclose(by_quota.fbar, levels, rtol=1e-6)
    np.testing.assert_allclose(by_quota.n, by_f.n, rtol=1e-6)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_quota_out_of_reach_is_never_shown_as_taken():
    ceiling = fl.forecast(COD, [fl.Effort(5)]).yields[2021]
    with pytest.warns(UserWarning, match=f"2021 cannot be taken.*{ceiling:,.0f} t"):
        result = fl.forecast(COD, [fl.Quota(9e6)])
    assert result.yields[2021] == pytest.approx(ceiling) and "cannot be taken" in repr(result)
    assert "cannot be taken" in fl.catch_options(COD, {"all": fl.Quota(9e6)}).note["all"]


@pytest.mark.parametrize("start", [COD, HERRING])
def test_a_vpa_of_simulated_catches_returns_the_simulated_stock(start):
    rng = np.random.default_rng(3)
    targets = map(fl.Effort, rng.uniform(0.1, 0.8, 20))
    truth = fl.forecast(start, targets, log_deviations=rng.normal(0, 0.5, 19))
    run = fl.vpa(truth.as_stock(), truth.f, f_oldest=truth.f.iloc[:, -1 - start.plus_group])
    np.testing.assert_allclose(run.n, truth.n, rtol=1e-9)
    np.testing.assert_allclose(run.ssb, truth.ssb, rtol=1e-9)


def test_the_largest_catch_has_the_stated_risk():
    limit, settings = 450_000, {"start_cv": 0.2, "seed": 4}
    tonnes = fl.largest_catch(COD, limit, 0.8, **settings)
    options = {"at": fl.Quota(tonnes), "over": fl.Quota(1.05 * tonnes)}
    risk = fl.catch_options(COD, options, limit=limit, **settings).risk
    assert risk["at"] == pytest.approx(0.2, abs=0.001) and risk["over"] > 0.2
    even = fl.largest_catch(
        COD.replace(recruitment=150_000), lambda now, then: then >= now, start_cv=0
    )
    assert fl.catch_options(COD.replace(recruitment=150_000), {"": fl.Quota(even)}).ssb_change.iloc[
        0
    ] == pytest.approx(0, abs=1e-5)


@pytest.mark.parametrize(
    "attempt, words",
    [
        (lambda: fl.forecast(COD, [0.3]), "2021.*fl.Quota"),
        (lambda: fl.forecast(COD, [fl.Effort(0), fl.Quota(-1)]), "Quota for 2022 is -1"),
        (lambda: fl.forecast(COD, [fl.Effort(250_000)]), "a mean F"),
        (lambda: fl.forecast(COD.replace(past_ssb=None), [fl.Effort(0)] * 2), "spawned in 2019"),
        (lambda: fl.forecast(fl.load("icelandic_cod"), [fl.Effort(0)]), "carry_forward"),
        (lambda: COD.replace(maturity=50), "share"),
        (lambda: COD.replace(n=COD.n.drop(4)), "missing for age 4"),
        (lambda: fl.largest_catch(COD, 9e6), "Even with no catch"),
        (lambda: fl.largest_catch(COD, 0), "sets no limit"),
    ],
)
def test_bad_input_is_named(attempt, words):
    with pytest.raises(fl.InputError, match=words):
        attempt()
