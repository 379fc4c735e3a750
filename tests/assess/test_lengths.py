"""Assessment from lengths: against TropFishR, against a known truth, and on users' labels."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import fishlib as fl
from tests.peers import reference

pytestmark = pytest.mark.filterwarnings("error")

HAKE = fl.dataset("senegal_hake").set_index("lower")
GOATFISH = fl.dataset("goatfish").set_index("lower").catch
GROWTH, GOAT_GROWTH, WEIGHT = fl.Growth(130, 0.1), fl.Growth(23.1, 0.59), (1e-5, 3)


def runs(name):
    peer = reference(name)
    return [(settings, peer["results"][run]) for run, settings in peer["settings"]["runs"].items()]


def jones(catch=HAKE.catch, growth=GROWTH, **settings):
    return fl.length_cohort(catch, growth, **{"m": 0.28, "last_exploitation": 0.5} | settings)


def labelled(labels, catch=(50, 40, 30, 20)):
    return pd.Series(catch, labels)


@pytest.mark.parametrize(
    ("catch", "name"), [(GOATFISH, "manila_bay_goatfish"), (HAKE.catch, "senegal_hake")]
)
def test_catch_curve_equals_tropfishr(catch, name):
    for settings, peer in runs(f"length_catch_curve_{name}"):
        growth = fl.Growth(settings["linf"], settings["k"])
        ours = fl.length_catch_curve(
            catch, growth, (settings["from_length"], settings["to_length"])
        )
        assert_allclose(
            [ours.z, ours.standard_error, ours.intercept, *ours.interval, ours.points.used.sum()],
            [peer["z"], peer["se"], peer["intercept"], *peer["interval_95"], peer["points_used"]],
            rtol=1e-10,
        )
        heights = [x for x in peer["log_catch_over_dt"] if x is not None]
        assert_allclose(ours.points.log_rate, heights, rtol=1e-10)
        assert_allclose(ours.points.line, peer["intercept"] - peer["z"] * ours.points.age)


@pytest.mark.parametrize(("settings", "peer"), runs("length_cohort_senegal_hake"))
def test_jones_equals_tropfishr(settings, peer):
    ours = jones(last_exploitation=settings["terminal_f_over_z"], plus_group=settings["plus_group"])
    assert_allclose(ours.n, peer["n_at_lower_length"], rtol=1e-10)
    assert_allclose(ours.f, peer["f"], rtol=1e-10)


@pytest.mark.parametrize(("settings", "peer"), runs("thompson_bell_senegal_hake"))
def test_thompson_bell_equals_tropfishr(settings, peer):
    cohort = pd.DataFrame({"n": settings["recruits"], "f": settings["f"]}, HAKE.index)
    ours = fl.thompson_bell(
        cohort, GROWTH, 0.28, peer["multiplier"], weight=WEIGHT, price=HAKE.price
    )
    theirs = [peer[name] for name in ("catch", "yield", "value", "mean_biomass")]
    assert_allclose(ours[["catch", "yields", "value", "biomass"]].T, theirs, rtol=1e-10)


def test_a_steady_stock_is_recovered_from_unequal_classes():
    lower = np.array([10, 12, 15, 20, 24, 30, 37, 45])
    n = 1000 * np.exp(-0.58 * GROWTH.age(lower))
    catch = pd.Series(0.3 / 0.58 * (n - np.append(n[1:], 0)), lower)
    catch.index = [f"{a}-{b}" for a, b in zip(lower, lower[1:], strict=False)] + ["45+"]
    found = jones(catch, last_exploitation=0.3 / 0.58)
    assert_allclose(found.n, n, rtol=0.01)
    assert_allclose(found.f, 0.3, rtol=0.01)
    assert fl.length_catch_curve(catch, GROWTH, (10, 45)).z == pytest.approx(0.58, rel=0.01)


def test_an_unfished_stock_holds_its_recruits_for_one_over_m_years():
    unfished = fl.thompson_bell(jones(), GROWTH, 0.28, 0, weight=WEIGHT)
    assert unfished.n.loc[0] == pytest.approx(jones().n.loc[6] / 0.28)


def test_no_effort_gives_a_negative_number():
    efforts = np.r_[np.arange(0, 20, 0.01), np.geomspace(20, 1e100, 50)]
    with pytest.warns(UserWarning, match="From effort 3.2[78], .* class at 18") as caught:
        table = fl.thompson_bell(jones(), GROWTH, 0.28, efforts, weight=WEIGHT)
    assert len(caught) == 1
    assert (np.isfinite(table) & (table >= 0)).all().all()
    assert (table.catch <= jones().n.loc[6] * (1 + 1e-12)).all()
    assert (np.diff(table.biomass) <= 0).all()


def test_units_and_t0_change_nothing():
    in_metres = (HAKE.catch * 1000).set_axis(HAKE.index / 100)
    growth = fl.Growth(1.3, 0.1, t0=-0.7)
    cohort = jones(in_metres, growth)
    assert_allclose(cohort, jones() * [1000, 1])
    landed = fl.thompson_bell(cohort, growth, 0.28, 1, weight=(10, 3)).yields.loc[1]
    middles = np.append(HAKE.index[:-1] + 3, 107)
    assert landed == pytest.approx(1000 * (HAKE.catch * 1e-5 * middles**3).sum())


@pytest.mark.parametrize(
    "labels",
    [
        [30.0, 32.0, 34.0, 36.0],
        ["30", "32", "34", "36+"],
        [30, "32-34", "34–36", " 36 + "],
        ["30 – 32 cm", "32 to 34", "34,0-36,0", ">=36"],
        ["30-31", "32-33", "34-35", "36-37"],
        ["30-31.9", "32-33.9", "34-35.9", "36+"],
        pd.interval_range(30, 38, freq=2, closed="left"),
    ],
)
def test_labels_as_people_write_them(labels):
    assert jones(labelled(labels).iloc[[2, 0, 3, 1]]).equals(jones(labelled([30, 32, 34, 36])))


def test_a_class_that_the_limits_skip_is_empty():
    found = jones(labelled(["30-32", "32-34", "36-38", "38+"]))
    assert found.equals(jones(labelled([30, 32, 34, 36, 38], [50, 40, 0, 30, 20])))
    assert found.f.loc[34] == 0
    assert "No class starts at 34" in found.attrs["notes"][0]


@pytest.mark.parametrize(
    ("catch", "words"),
    [
        (HAKE.catch.set_axis(HAKE.index + 3), "midpoints.*take 3 from each"),
        (HAKE.catch.rename_axis("midLengths"), "If they are midpoints"),
        (labelled([30.5, 31.5, 32.5, 33.5]), "midpoints"),
        (labelled([30, 32, 36, 38]), "jump from 32 to 36"),
        (labelled([3, 4, 5, 6]), "one unit"),
        (labelled([30, 32, 34, 36], [900, 900, 2, 1]), "narrower classes"),
    ],
)
def test_doubts_warn_once_and_travel(catch, words):
    with pytest.warns(UserWarning, match=words) as caught:
        cohort = jones(catch)
    assert len(caught) == 1
    ahead = fl.thompson_bell(cohort, GROWTH, 0.28, 0.5, weight=WEIGHT)
    assert ahead.attrs["doubts"] == cohort.attrs["doubts"] != ()


@pytest.mark.parametrize(
    ("catch", "settings", "words"),
    [
        (labelled([110, 120, 130, 140]), {}, "120-130 .* Linf = 130"),
        (labelled([95, 105, 115, 125]), {"plus_group": False}, "125-135 .* Linf"),
        (labelled([30, 32, 34, "36+"]), {"plus_group": False}, "plus_group is False"),
        (labelled([30, "32+", 34, 36]), {}, "only the last"),
        (labelled(["30-33", "32-34", 34, 36]), {}, "overlaps"),
        (labelled([30, 32, 32, 34]), {}, "two classes"),
        (labelled([30, 32, 34, "Total"]), {}, "'Total' is not a length class"),
        (labelled([30, 32, 34, np.nan]), {}, "not a length class"),
        (labelled([30, 32, 34, 36], [5, np.nan, 3, 1]), {}, "missing in the class 32"),
        (labelled([30, 32, 34, 36], [5, -9, 3, 1]), {}, "-9 in the class 32"),
        (labelled([30, 32, 34, 36], [5, 4, 0, 0]), {}, "End the table at 32"),
        (HAKE.catch.reset_index(drop=True), {}, "row numbers"),
        (HAKE.catch.set_axis(HAKE.index + 3).rename_axis("midLengths"), {}, "lower lengths"),
        (HAKE, {}, "Expected a Series"),
        (HAKE.catch, {"last_exploitation": 1}, "between 0 and 1"),
        (HAKE.catch, {"m": 0}, "natural mortality"),
        (HAKE.catch, {"growth": fl.Growth(130, 1e-6)}, "per year"),
    ],
)
def test_refusals(catch, settings, words):
    with pytest.raises(fl.InputError, match=words):
        jones(catch, **settings)


@pytest.mark.parametrize(
    ("lengths", "words"),
    [((13, 24), "23-24 .* Linf"), ((6, 12), "does not fall"), ((13, 15), "needs 3 classes")],
)
def test_catch_curve_refuses_a_bad_range(lengths, words):
    with pytest.raises(fl.InputError, match=words):
        fl.length_catch_curve(GOATFISH, GOAT_GROWTH, lengths)


def test_catch_curve_doubts_the_rising_side():
    with pytest.warns(UserWarning, match="still rises up to the class at 12"):
        fl.length_catch_curve(GOATFISH, GOAT_GROWTH, (9, 20))


def test_catch_curve_doubts_a_slope_that_may_be_zero():
    with pytest.warns(UserWarning, match="interval of Z includes 0"):
        curve = fl.length_catch_curve(labelled([30, 32, 34, 36], [50, 20, 45, 5]), GROWTH, (30, 36))
    assert curve.interval[0] < 0 < curve.z


def test_another_m_in_the_prediction_is_noticed():
    with pytest.warns(UserWarning, match="had m = 0.28, not 0.4"):
        fl.thompson_bell(jones(), GROWTH, 0.4, 1, weight=WEIGHT)


def test_from_a_users_file(tmp_path):
    path = tmp_path / "lengths.csv"
    path.write_text("length;catch\n30–32;50\n32–34;40\n34–36;30\n36+;20\n", encoding="utf-8")
    catch = fl.read_columns(path).set_index("length")["catch"]
    assert jones(catch).equals(jones(labelled([30, 32, 34, 36])))
