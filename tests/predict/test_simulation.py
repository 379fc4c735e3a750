import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
import pytest

import fishlib as fl
from fishlib.predict.rules.futures import Futures
from tests.peers import runs
from tests.predict.populations import peer_curve, peer_population, shipped, without_noise

COD = shipped("icelandic_cod", "ricker")
CALM = without_noise(COD)
NOISY = {"years": 12, "replicates": 40, "seed": 1, "assessment_cv": 0.2, "start_cv": 0.2}
RULES = {
    "f": fl.rules.ConstantF(0.3),
    "catch": fl.rules.ConstantCatch(400_000),
    "glide": fl.rules.Glide(0.2),
    "cpue": fl.rules.Steps(0.9, 1.1, "cpue"),
    "floor": fl.rules.FloorAndCeiling(175_000, 400_000, 200_000),
    "ices": fl.rules.SlidingF(0.3, 500_000),
    "share": fl.rules.BiomassShare(0.2, 4),
}


def calm(rule, years=8, **settings):
    return fl.simulate(CALM, rule, years=years, replicates=1, seed=0, **settings)


@pytest.mark.parametrize("_, settings, results", list(runs("harvest_rule_north_sea_cod")))
def test_frasyr(_, settings, results):
    start = peer_population(settings, peer_curve(settings["stock_recruit"]))
    deviations = np.array(settings["log_deviations"]["values"])
    rule = fl.rules.SlidingF(settings["f_target"], settings["b_trigger"], settings["b_closed"])
    # The peer's first recruits have an error too, so each replicate has its own start.
    for k, column in enumerate(deviations.T):
        n = start.n
        n[1] *= np.exp(column[0])
        ours = fl.simulate(
            start.replace(n=n), rule, years=25, replicates=1, seed=0, log_deviations=column[1:]
        )
        for name, entry in results.items():
            table = getattr(ours, {"catch": "yields"}.get(name, name))
            np.testing.assert_allclose(table[0], np.array(entry["values"])[:, k], rtol=1e-9)


@pytest.mark.parametrize("target", [fl.Effort(0), fl.Effort(0.4), fl.Quota(200_000)])
def test_no_noise_equals_the_forecast(target):
    futures, expected = calm(lambda seen: target), fl.forecast(CALM, [target] * 8)
    for name, column in expected.summary().items():
        np.testing.assert_allclose(getattr(futures, name)[0], column, rtol=1e-12)


def test_the_ready_made_rules_do_what_they_say():
    weights = np.array([0.8, 0.6, 0.4, 0.2, 0, 0])
    glide = calm(RULES["glide"], 6).fbar[0]
    np.testing.assert_allclose(glide, weights * CALM.last_f + (1 - weights) * 0.2)
    for rule, factor in [((1e9, 2e9), 0.85), ((0, 1e9), 1), ((0, 1), 1.15), ((2, 3, "cpue"), 0.85)]:
        catch = calm(fl.rules.Steps(*rule), 2).yields[0]
        np.testing.assert_allclose(catch, CALM.last_catch * factor ** np.array([1, 2]))
    for trigger, tonnes in [(1e9, 100), (0, 900)]:
        assert calm(fl.rules.FloorAndCeiling(100, 900, trigger)).yields[0][2021] == pytest.approx(
            tonnes
        )
    biomass = (CALM.n * CALM.catch_weight).loc[4:].sum()
    expected = (0.2 * biomass + CALM.last_catch) / 2
    assert calm(RULES["share"]).yields[0][2021] == pytest.approx(expected)


def test_overshoot_raises_the_catch_but_not_the_remembered_quota():
    futures = calm(lambda seen: fl.Quota(seen.last_quota), 3, overshoot=0.1)
    np.testing.assert_allclose(futures.yields[0], 1.1 * CALM.last_catch)


def test_if_arrays_and_reductions_all_mean_the_same():
    def with_if(seen):
        if seen.ssb < 500_000:
            return fl.Quota(0.85 * seen.last_quota)
        return fl.Quota(seen.last_quota)

    def mixing(seen):
        return fl.Quota(np.mean([0.2 * seen.biomass_from(4), seen.last_quota]))

    for mine, ready in [(with_if, fl.rules.Steps(500_000, np.inf)), (mixing, RULES["share"])]:
        np.testing.assert_allclose(*(fl.simulate(COD, r, **NOISY).ssb for r in (mine, ready)))


def test_a_rule_may_set_effort_in_some_futures_and_a_quota_in_others():
    futures = fl.simulate(
        COD, lambda s: fl.Effort(0.1) if s.ssb < 900_000 else fl.Quota(5e4), **NOISY
    )
    by_f, by_quota = np.isclose(futures.fbar, 0.1), np.isclose(futures.yields, 5e4)
    assert (by_f ^ by_quota).all() and by_f.any() and by_quota.any()


def test_one_seed_gives_every_rule_the_same_luck():
    start = COD.replace(recruitment=fl.ConstantRecruitment(1e5, 0.5))
    first = fl.simulate(start, RULES["f"], **NOISY)
    second = fl.simulate(start, RULES["ices"], **NOISY, implementation_cv=0.3)
    pd.testing.assert_frame_equal(first.recruits, second.recruits)


def test_errors_have_the_sizes_asked_for():
    start = COD.replace(recruitment=fl.ConstantRecruitment(1e5, 0.5), f_before_spawning=0)
    looks = {}

    def rule(seen):
        looks.setdefault(seen.year, (seen.ssb, seen.cpue))
        return fl.Effort(0.3)

    errors = {"assessment_cv": 0.2, "cpue_cv": 0.3, "implementation_cv": 0.1}
    futures = fl.simulate(
        start, rule, years=4, replicates=20_000, seed=2, autocorrelation=0.6, **errors
    )
    ratios = (looks[2021][0] / futures.ssb.loc[2021], looks[2021][1], futures.fbar.loc[2021] / 0.3)
    for ratio, cv in zip(ratios, errors.values(), strict=True):
        np.testing.assert_allclose((ratio.mean(), ratio.std()), (1, cv), rtol=0.03)
    logs = np.log(futures.recruits.loc[2023:] / 1e5)
    np.testing.assert_allclose(logs.std(axis=1), 0.5, rtol=0.03)
    assert np.corrcoef(logs)[0, 1] == pytest.approx(0.6, abs=0.02)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_collapse_is_capped_counted_and_finite():
    futures = fl.simulate(COD, fl.rules.ConstantCatch(2e6), **NOISY | {"years": 150})
    assert futures.capped.all(axis=None) and (futures.fbar == 5).all(axis=None)
    assert (futures.ssb >= 0).all(axis=None) and (futures.yields < 2e6).all(axis=None)
    assert "6,000 of 6,000" in repr(futures)


def test_measures_by_hand():
    ssb = np.array([[5.0, 5, 5, 5], [1, 5, 1, 9], [5, 1, 9, 5]])
    catch = np.array([[10.0] * 4, [20] * 4, [10] * 4])
    tables = {"ssb": ssb, "yields": catch, "capped": ssb < 0}
    measures = Futures(pd.Index([1, 2, 3]), tables).measures(limit=2, target=8)
    np.testing.assert_allclose(measures["value"], [40 / 3, 40, 2 / 3, 0.75, 0.5, 0, 0.5, 1.5])
    assert measures["error"]["risk"] == pytest.approx(np.sqrt(0.75 * 0.25 / 3))


@pytest.mark.parametrize(
    "bad", [None, 5.0, fl.Quota(np.nan), fl.Quota(-1), fl.Effort("a lot"), fl.Quota([1, 2])]
)
def test_nonsense_from_a_rule_names_the_year(bad):
    with pytest.raises(fl.InputError, match="2024"):
        fl.simulate(COD, lambda seen: bad if seen.year == 2024 else fl.Effort(0.2), **NOISY)


def test_a_misspelt_name_lists_the_right_ones():
    with pytest.raises(fl.InputError, match="2021.*'SSB'.*last_quota"):
        calm(lambda seen: fl.Quota(seen.SSB))


def test_a_request_too_big_is_refused():
    with pytest.raises(fl.InputError, match="GB"):
        fl.simulate(COD, RULES["f"], years=1000, replicates=10**8, seed=1)


@pytest.mark.parametrize("name", fl.stocks().index)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_every_shipped_stock_gets_advice_and_a_fair_test(name):
    start = shipped(name)
    points = fl.reference_points(start)
    assert (points.f.notna() | (points.note != "")).all()
    limit = start.past_ssb.min()
    options = fl.catch_options(start, {"none": fl.Effort(0), "same": fl.Effort(0.4)}, limit=limit)
    assert np.isfinite(options).all(axis=None) and options.ssb_next.is_monotonic_decreasing
    table = fl.compare_rules(start, RULES, limit=limit, **NOISY)
    assert np.isfinite(table).all(axis=None)


@pytest.mark.trial
def test_processes_and_dask_give_the_same_numbers():
    distributed = pytest.importorskip("distributed")
    settings = NOISY | {"limit": 300_000, "target": 700_000}
    alone = fl.compare_rules(COD, RULES, **settings)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert fl.compare_rules(COD, RULES, executor=pool, **settings).equals(alone)
    local = {"n_workers": 2, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**local) as cluster, cluster.get_client() as client:
        assert fl.compare_rules(COD, RULES, executor=client.get_executor(), **settings).equals(
            alone
        )


def test_the_limit_itself_is_safe_and_capping_counts_years():
    ssb = np.array([[2.0, 5], [5, 1]])
    tables = {"ssb": ssb, "yields": ssb, "capped": ssb == 1}
    measures = Futures(pd.Index([1, 2]), tables).measures(limit=2)["value"]
    assert (measures["risk"], measures["capped"]) == (1 / 2, 1 / 4)


def test_the_score_sheet_gives_each_mean_its_standard_error():
    totals = fl.simulate(COD, RULES["f"], **NOISY).yields.sum()
    row = fl.compare_rules(COD, {"f": RULES["f"]}, limit=1, **NOISY).loc["f"]
    np.testing.assert_allclose(
        [row.total_yield, row.total_yield_error], [totals.mean(), totals.sem()]
    )


def test_a_seed_is_needed_only_where_something_is_random():
    calm = fl.carry_forward(fl.vpa(fl.load("icelandic_cod"), 0.3), 150_000)
    noisy = calm.replace(recruitment=fl.ConstantRecruitment(150_000, 0.4))
    rule, size = fl.rules.ConstantF(0.3), {"years": 3, "replicates": 1}
    forecast = fl.forecast(calm, [fl.Effort(0.3)] * 3).ssb.to_numpy()
    assert fl.simulate(calm, rule, **size).ssb[0].to_numpy() == pytest.approx(forecast)
    replayed = fl.simulate(noisy, rule, log_deviations=[0.1, -0.2], **size)
    assert replayed.ssb.equals(
        fl.simulate(noisy, rule, log_deviations=[0.1, -0.2], seed=5, **size).ssb
    )
    with pytest.raises(fl.InputError, match=r"scatter of the recruits.*Add seed=1"):
        fl.simulate(noisy, rule, **size)
    for cv in ("start_cv", "assessment_cv", "cpue_cv", "implementation_cv"):
        with pytest.raises(fl.InputError, match=rf"{cv}.*Add seed=1"):
            fl.simulate(calm, rule, **size, **{cv: 0.1})
