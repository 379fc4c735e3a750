import numpy as np
import pytest

import fishlib as fl
from tests.peers import runs
from tests.predict.populations import peer_curve, peer_population, shipped, small, without_noise


@pytest.mark.parametrize("_, settings, results", list(runs("per_recruit_north_sea_cod")))
@pytest.mark.parametrize("model", ["beverton_holt", "ricker"])
def test_flbrp(_, settings, results, model):
    population = peer_population(settings, peer_curve(settings["stock_recruit"][model]))
    each = fl.per_recruit(population, settings["f_grid"])
    np.testing.assert_allclose(each.yields, results["yield_per_recruit"], rtol=1e-10)
    np.testing.assert_allclose(each.ssb, results["ssb_per_recruit"], rtol=1e-10)
    points, msy = fl.reference_points(population), results["msy"][model]
    # The tolerances are those of the peer's own searches.
    for name, tolerance in {"f01": 1.5e-4, "fmax": 1.5e-5, "f30": 1.5e-5}.items():
        assert points.f[name] == pytest.approx(results[name]["f"], rel=tolerance)
    ours = [*points.loc["fmsy", ["f", "yields", "ssb"]], points.f["fcrash"]]
    np.testing.assert_allclose(ours, [msy[k] for k in ("f", "yield", "ssb", "f_crash")], rtol=2e-7)


@pytest.mark.parametrize("name", ["icelandic_cod", "north_sea_herring", "icelandic_herring"])
def test_a_long_run_ends_on_the_equilibrium_and_stays_there(name):
    start = without_noise(shipped(name, "ricker"))
    expected = fl.equilibrium(start, 0.25).iloc[0]
    end = fl.forecast(start, [fl.Effort(0.25)] * 400).summary().iloc[-1]
    np.testing.assert_allclose(end[expected.index], expected, rtol=1e-7)
    steady = fl.forecast(fl.equilibrium_population(start, 0.25), [fl.Effort(0.25)] * 8)
    np.testing.assert_allclose(steady.ssb, expected.ssb, rtol=1e-8)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_points_that_do_not_exist_have_a_note_and_no_number():
    start = shipped("icelandic_cod", "constant").replace(catch_weight=1)  # no growth, so no peak
    points = fl.reference_points(start, ssb_share=0.4)
    missing = ["fmax", "fmsy", "fcrash"]
    assert points.f[missing].isna().all() and (points.note[missing] != "").all()
    assert points.ssb["f40"] == pytest.approx(0.4 * fl.equilibrium(start, 0).ssb.iloc[0])
    endless = fl.reference_points(start.replace(recruitment=fl.Ricker(1, np.inf)))
    assert np.isnan(endless.f["fmsy"]) and "never bends" in endless.note["fmsy"]
    doomed = fl.reference_points(start.replace(recruitment=fl.Ricker(1e-3, 1e5)))
    assert "even with no fishing" in doomed.note["fcrash"]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_hockey_stick_can_peak_at_its_cliff():
    start = shipped("icelandic_cod").replace(catch_weight=1)
    points = fl.reference_points(start)
    assert points.f["fmsy"] == pytest.approx(points.f["fcrash"]) and points.yields["fmsy"] > 0
    assert "edge of collapse" in points.note["fmsy"]


def test_a_steady_population_remembers_the_catch_that_it_goes_on_giving():
    steady = fl.equilibrium_population(small(), 0.3)
    assert steady.last_catch == pytest.approx(fl.forecast(steady, [fl.Effort(0.3)]).yields[2000])


def test_on_the_level_of_a_hockey_stick_recruits_are_constant_and_fmsy_is_fmax():
    start = small(recruitment=fl.HockeyStick(50, 20), catch_weight=[0.1, 2, 9])
    assert fl.equilibrium(start, 0.1).recruits.iloc[0] == pytest.approx(50 * 20)
    f = fl.reference_points(start).f
    assert f["fmsy"] == f["fmax"] < f["fcrash"]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_doubt_about_the_curve_reaches_the_points_that_rest_on_it():
    notes = fl.reference_points(shipped("north_sea_cod")).note
    assert "never bend" in notes["fcrash"] and not notes["f01"]


@pytest.mark.parametrize("alpha", range(44, 52))  # rounding lands on either side of the cliff
def test_at_fcrash_a_recruit_just_replaces_itself_and_nothing_is_left(alpha):
    start = small(recruitment=fl.HockeyStick(alpha, 20), catch_weight=[0.1, 2, 9])
    crash = fl.reference_points(start).loc["fcrash"]
    assert alpha * fl.per_recruit(start, crash.f).ssb.iloc[0] == pytest.approx(1)
    assert crash.yields == crash.ssb == 0
