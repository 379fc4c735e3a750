"""A doubt reaches all that is made from it, and is warned of once. Sound runs stay quiet."""

import pickle
import warnings

import numpy as np
import pandas as pd
import pytest

import fishlib as fl
from fishlib._checks.notes import doubts_among, hushed
from tests.predict.populations import shipped, small

DOUBT = "The survey is <odd>. Try another."
DETAIL = "The survey of 1999 was left out."
SOUND = fl.vpa(fl.load("icelandic_cod"), 0.3)
FEW = {"years": 3, "replicates": 5, "seed": 1, "start_cv": 0.2}
RULES = {"light": fl.rules.ConstantF(0.2), "ices": fl.rules.SlidingF(0.3, 2e5)}
OPTIONS = {"none": fl.Effort(0), "some": fl.Quota(1e5)}
CALLS = {
    "forecast": lambda p: fl.forecast(p, [fl.Effort(0.3)] * 2),
    "summary": lambda p: fl.forecast(p, [fl.Effort(0.3)]).summary(),
    "simulate": lambda p: fl.simulate(p, RULES["ices"], **FEW),
    "measures": lambda p: fl.simulate(p, RULES["ices"], **FEW).measures(1e5),
    "options": lambda p: fl.catch_options(p, OPTIONS, limit=1e5, replicates=5),
    "largest": lambda p: fl.largest_catch(p, 4e5, replicates=5),
    "points": fl.reference_points,
    "per_recruit": lambda p: fl.per_recruit(p, 0.3),
    "equilibrium": lambda p: fl.equilibrium(p, [0.2, 0.3]),
    "steady": lambda p: fl.equilibrium_population(p, 0.3),
    "long_term": lambda p: fl.long_term(p, 0.3, limit=1e5, replicates=2, years=20),
    "numbers": lambda p: p.n,
    "forecast's numbers": lambda p: fl.forecast(p, [fl.Effort(0.3)]).n,
    "compare": lambda p: fl.compare_rules(p, RULES, limit=1e5, **FEW),
}


def heard(call, *arguments):
    """The result, its notes as one text, and the warnings."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        result = call(*arguments)
    notes, doubts = (
        result.attrs[name] if hasattr(result, "attrs") else getattr(result, name)
        for name in ("notes", "doubts")
    )
    assert doubts == doubts_among(notes) and all(doubt.heard and doubt.kind for doubt in doubts)
    return result, " ".join(notes), [str(warning.message) for warning in caught]


@pytest.mark.parametrize("doubts", [(), (DOUBT,)])
@pytest.mark.parametrize("name", CALLS)
def test_an_assessments_doubt_reaches_everything_once(name, doubts):
    run, _, said = heard(fl.Assessment, SOUND.stock, SOUND.n, SOUND.f, "", [DETAIL], doubts)
    assert said == list(doubts)
    fitted = heard(fl.fit_recruitment, run.ssb, run.recruits.loc[:2015], "beverton_holt")
    carried = heard(fl.carry_forward, run, fitted[0])
    start = carried[0].replace(m=0.21)
    assert start.doubts == doubts and (DOUBT in repr(start)) == bool(doubts)
    for result, notes, said in (fitted, carried, heard(CALLS[name], start)):
        assert notes.count(DOUBT) == len(doubts) and notes.count(DETAIL) == 1 and not said
        assert DETAIL not in repr(result)


@pytest.mark.parametrize("name", [name for name in CALLS if name != "numbers"])
def test_a_doubt_that_nobody_has_heard_is_warned_of_by_the_next_step(name):
    with hushed():
        start = fl.carry_forward(SOUND, 150_000).replace(doubts=[DOUBT])
    assert heard(CALLS[name], start)[2] == [DOUBT]
    assert not heard(CALLS[name], start)[2]


def test_a_population_made_by_hand_has_the_doubts_of_its_tables():
    run, *_ = heard(fl.Assessment, SOUND.stock, SOUND.n, SOUND.f, "", (), [DOUBT])
    plain = dict.fromkeys(["m", "selection", "catch_weight", "stock_weight", "maturity"], 0.5)
    assert fl.Population(run.n.loc[2020], 2020, recruitment=1e5, **plain).doubts == (DOUBT,)
    later = fl.carry_forward(SOUND, 150_000).replace(selection=run.selection((2018, 2020)))
    assert later.replace(m=0.3).doubts == (DOUBT,) and not later.replace(doubts=()).doubts


def test_a_table_shows_the_notes_as_text():
    options, *_ = heard(lambda: fl.catch_options(small(doubts=[DOUBT]), {"none": fl.Effort(0)}))
    for values in (options, options.yields, {"a": options.yields, "b": options.ssb}):
        assert repr(fl.table(values)).count(DOUBT) == 1
        assert "&lt;odd&gt;" in fl.table(values)._repr_html_()


def test_a_curves_doubt_comes_and_goes_with_the_curve():
    start = shipped("north_sea_cod")
    _, notes, said = heard(CALLS["forecast"], start)
    assert "never bend" in notes and not said
    assert "never bend" in start.recruitment.mean_curve().doubts[0]
    assert not start.replace(recruitment=1e5).doubts
    assert "never bend" not in heard(CALLS["per_recruit"], start)[1]


def test_a_quota_out_of_reach_is_one_warning():
    huge = {tonnes: fl.rules.ConstantCatch(tonnes) for tonnes in (1e6, 2e6)}
    for call in (
        lambda p: fl.catch_options(p, {t: fl.Quota(t) for t in huge}, limit=1, replicates=5),
        lambda p: fl.simulate(p, huge[1e6], **FEW),
        lambda p: fl.compare_rules(p, huge, limit=1, **FEW),
    ):
        _, notes, said = heard(call, small())
        assert "cannot be taken" in notes and len(said) == 1


@pytest.mark.parametrize(
    "changes, words",
    [
        ({"catch_weight": [1, 0, 3]}, "catch_weight is 0 at age 2"),
        ({"stock_weight": [1, 2, 0]}, "stock_weight is 0 at age 3"),
        ({"n": pd.Series([9, 6, 3]), "fbar_ages": (0, 2)}, "age 0 are mature"),
    ],
)
def test_odd_biology_is_doubted(changes, words):
    plain = {"m": 0.2, "selection": 1, "catch_weight": 1, "stock_weight": 1, "maturity": 0.5}
    plain |= {"f_before_spawning": 0, "m_before_spawning": 0}
    odd, notes, said = heard(lambda: small(**plain | changes))
    assert words in notes and len(said) == 1
    _, notes, said = heard(lambda: CALLS["forecast"](odd.replace(m=0.3).replace(n=odd.n * 2)))
    assert notes.count(words) == 1 and not said
    mended = {"catch_weight": 1, "stock_weight": 1, "maturity": [0, 1, 1]}
    assert not odd.replace(n=odd.n * 2).replace(**mended).doubts


def test_another_zero_weight_is_a_new_doubt():
    odd, *_ = heard(lambda: small(catch_weight=[1, 0, 3]))
    with pytest.warns(UserWarning, match="catch_weight is 0 at age 3"):
        odd.replace(catch_weight=[1, 2, 0])


def test_a_harmless_zero_weight_is_only_a_note():
    _, notes, said = heard(CALLS["forecast"], small(stock_weight=[0, 1, 4]))
    assert "stock_weight is 0 at age 1" in notes and not said


def test_recruits_in_the_wrong_unit_are_doubted():
    with pytest.warns(UserWarning, match="in thousands"):
        fl.carry_forward(SOUND, 150)


def test_recruits_that_outlive_the_table_are_noted():
    start = fl.carry_forward(SOUND, 150_000)
    points, notes, said = heard(fl.reference_points, start)
    longer, after, _ = heard(fl.reference_points, start.replace(plus_group=True))
    assert f"{np.exp(-12 * 0.2):.0%}" in notes and f"{longer.f['f01']:.3f}" in points.note["f01"]
    assert not said and "outlive" not in after
    assert not points.note["fmax"]  # copies of chapter 05 read any note there as "no Fmax"


@pytest.mark.parametrize(
    "curve, words",
    [(fl.HockeyStick(1, 1e5), "edge of collapse"), (fl.Ricker(1e-3, 1e5), "cannot replace")],
)
def test_an_fmsy_that_is_no_target_is_warned_of(curve, words):
    start = fl.carry_forward(SOUND, 150_000).replace(recruitment=curve, catch_weight=1)
    _, notes, said = heard(fl.reference_points, start)
    assert words in notes and len(said) == 1


def test_an_fmsy_beyond_the_record_says_so():
    start = fl.carry_forward(SOUND, 150_000).replace(recruitment=fl.BevertonHolt(2, 1e7))
    assert "recruitment there is a guess" in heard(fl.reference_points, start)[2][0]


def test_a_drastic_catch_is_doubted_and_is_still_a_number():
    tonnes, notes, said = heard(lambda: fl.largest_catch(small(), 300, start_cv=0, replicates=1))
    assert "takes a mean F of" in notes and len(said) == 1
    assert isinstance(tonnes, float) and pickle.loads(pickle.dumps(tonnes)).notes == tonnes.notes
