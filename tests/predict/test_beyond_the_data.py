"""Futures that outgrow the data say so, and requests that are too big say why."""

import re

import pytest

import fishlib as fl
from fishlib._checks.notes import hushed, of_kind
from fishlib.predict.rules.simulation import refuse_too_big

from .populations import small

with hushed():
    RUN = fl.xsa(fl.load("north_sea_cod"))
    STRAIGHT, LEVEL = (
        fl.fit_recruitment(RUN.ssb, RUN.recruits, model)
        for model in ("beverton_holt", "hockey_stick")
    )
WORLD = dict(years=30, replicates=20, seed=1)
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def beyond(notes):
    return of_kind("beyond the data", notes)


def test_a_curve_that_never_bends_is_doubted_for_the_rules_that_run_away():
    rules = {"light": fl.rules.ConstantF(0.33), "heavy": fl.rules.ConstantF(2)}
    with pytest.warns(UserWarning, match="leave the range of the data"):
        scores = fl.compare_rules(fl.carry_forward(RUN, STRAIGHT), rules, limit=1, **WORLD)
    [doubt] = beyond(scores.attrs["notes"])
    assert f"{RUN.ssb.max():,.0f} t" in doubt and doubt.endswith("This concerns: light.")


def test_so_is_one_typed_by_hand_and_one_in_a_closed_loop():
    typed, rule = fl.BevertonHolt(STRAIGHT.alpha, 1e9), fl.rules.ConstantF(0.1)
    assert beyond(fl.simulate(fl.carry_forward(RUN, typed), rule, **WORLD).notes)
    assert beyond(fl.closed_loop(RUN, typed, rule, years=6, replicates=1, seed=1).notes)


def test_both_remedies_work_and_a_stock_that_only_rebuilds_is_not_doubted():
    rule = fl.rules.ConstantF(0.33)
    rebuilt = fl.simulate(fl.carry_forward(RUN, LEVEL), rule, **WORLD)
    assert rebuilt.ssb.iloc[-1].mean() > 3 * RUN.ssb.max() and not beyond(rebuilt.notes)
    short = fl.simulate(fl.carry_forward(RUN, STRAIGHT), rule, **WORLD | {"years": 3})
    assert not beyond(short.notes)


def test_a_huge_stock_from_the_usual_recruits_gets_a_note():
    closed = fl.simulate(fl.carry_forward(RUN, LEVEL), fl.rules.ConstantF(0), **WORLD)
    assert not beyond(closed.notes) and any("over 10 times" in note for note in closed.notes)


def test_each_size_refusal_gives_its_own_reason():
    rule = fl.rules.ConstantF(0.3)
    with pytest.raises(fl.InputError, match=r"^years is 1,000,000, and the limit is 10,000"):
        fl.simulate(small(), rule, years=10**6, replicates=1, seed=1)
    with pytest.raises(fl.InputError, match="4 GB") as refusal:
        fl.simulate(small(), rule, years=100, replicates=10**8, seed=1)
    room = int(re.search(r"room for ([\d,]+)", str(refusal.value))[1].replace(",", ""))
    refuse_too_big(100, room, 3)
    with pytest.raises(fl.InputError, match="4 GB"):
        refuse_too_big(100, room + 1, 3)
