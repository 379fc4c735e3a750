"""Growth curves against R's, against a simulated truth, and on data that cannot give one."""

import numpy as np
import pandas as pd
import pytest

import fishlib as fl
from fishlib._checks.notes import hushed
from tests.peers import reference

ERRORS = ["additive", "lognormal"]
PINFISH = fl.dataset("pinfish")


def peer_fits():
    files = {"pinfish": "growth_tampa_bay_pinfish", "pacific_hake_growth": "growth_pacific_hake"}
    for data, name in files.items():
        file = reference(name)
        for run, settings in file["settings"]["runs"].items():
            if "error" in settings:
                yield pytest.param(data, settings, file["results"][run], id=f"{data}-{run}")


@pytest.mark.parametrize(("data", "settings", "theirs"), list(peer_fits()))
def test_fit_equals_the_peers(data, settings, theirs):
    fish = fl.dataset(data)
    if settings["subset"] != "all":
        fish = fish[fish.sex == settings["subset"][-1]]
    growth = fl.fit_growth(fish.age, fish.length, settings["error"])
    for name in ("linf", "k", "t0", "sigma"):
        assert getattr(growth, name) == pytest.approx(theirs[name], rel=1e-3)
    assert growth.standard_errors.to_dict() == pytest.approx(theirs["se"], rel=1e-3)
    assert not growth.notes


@pytest.mark.parametrize("error", ERRORS)
@pytest.mark.parametrize("truth", [(12, 2.5, 0.1), (900, 0.03, -4), (60, 0.3, 0)])
def test_exact_lengths_give_their_own_curve(truth, error):
    ages = np.linspace(0.5, 4, 9) / truth[1]
    growth = fl.fit_growth(ages, fl.Growth(*truth)(ages), error)
    assert (growth.linf, growth.k, growth.t0) == pytest.approx(truth, abs=1e-5)


@pytest.mark.parametrize("error", ERRORS)
def test_units_and_order_change_nothing(error):
    first = fl.fit_growth(PINFISH.age, PINFISH.length, error)
    fish = PINFISH.sample(frac=1, random_state=1)
    with pytest.warns(UserWarning, match="ages / 365"):
        other = fl.fit_growth(fish.age * 365, fish.length / 1000, error)
    assert (other.linf * 1000, other.k * 365, other.t0 / 365) == pytest.approx(
        (first.linf, first.k, first.t0), rel=1e-5
    )


@pytest.mark.parametrize("error", ERRORS)
def test_young_fish_alone_cannot_determine_the_curve(error):
    young = PINFISH[PINFISH.age < 2]
    with pytest.warns(UserWarning, match="cannot determine.*Add older fish") as caught:
        growth = fl.fit_growth(young.age, young.length, error)
    assert len(caught) == len(growth.doubts) == 1
    assert "cannot determine" in repr(growth)


def test_grown_fish_alone_cannot_determine_the_curve():
    with pytest.warns(UserWarning, match="Add younger fish"):
        fl.fit_growth([10, 11, 12, 13, 14, 15], [58, 61, 59, 61, 59, 60])


@pytest.mark.parametrize("error", ERRORS)
def test_noise_gives_a_usable_curve_or_a_clear_error(error):
    rng = np.random.default_rng(0)
    for _ in range(25):
        ages, lengths = rng.uniform(0, 10, 8), rng.lognormal(3, 1, 8)
        with hushed():
            try:
                growth = fl.fit_growth(ages, lengths, error)
            except fl.InputError as refusal:
                assert "no longer than the young" in str(refusal)
                continue
        assert np.isfinite(growth(ages)).all()
        assert growth.doubts
        assert growth.standard_errors.notna().all()


def test_gaps_are_left_out_with_a_note():
    growth = fl.fit_growth(PINFISH.age.mask(PINFISH.index < 5), PINFISH.length)
    assert growth.linf == pytest.approx(fl.fit_growth(PINFISH.age[5:], PINFISH.length[5:]).linf)
    assert "5 of 670" in growth.notes[0]


def test_age_is_the_inverse_and_keeps_labels():
    growth, ages = fl.Growth(80, 0.25, -0.6), pd.Series({"a": 0.0, "b": 7.5})
    pd.testing.assert_series_equal(growth.age(growth(ages)), ages)
    assert growth(-0.6 + np.log(2) / 0.25) == pytest.approx(40)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fl.Growth(0, 0.2), "above 0"),
        (lambda: fl.Growth(80, 0.2, np.nan), "t0"),
        (lambda: fl.Growth(80, 0.2).age([10, 80]), "never reaches a length of 80"),
        (lambda: fl.fit_growth([1, 1, 2, 2], [5, 6, 8, 9]), "3 different ages"),
        (lambda: fl.fit_growth([1, 2, 3, 4], [9, 8, 7, 6]), "no longer"),
        (lambda: fl.fit_growth([1, 2, 3, 4], [9, 9, 9, 9]), "no longer"),
        (lambda: fl.fit_growth([1, 2, 3, -9], [5, 7, 8, 9]), "-9 in row 3"),
        (lambda: fl.fit_growth([1, 2, 3, 4], [0, 7, 8, 9]), "length of 0"),
        (lambda: fl.fit_growth([1, 2, 3], [5, 7, 8, 9]), "3 ages but 4 lengths"),
        (lambda: fl.fit_growth(pd.Series([1, 2, "8+"]), [5, 7, 8]), "in row 2"),
        (lambda: fl.fit_growth(PINFISH.age.sort_values(), PINFISH.length), "row labels"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(fl.InputError, match=words):
        call()
