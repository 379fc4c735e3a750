"""The league rewards good management."""

import numpy as np
import pytest

import fishlib as fl
from fishlib.course.assignment_stock import prepared
from fishlib.course.key import Paper, key_for


@pytest.mark.parametrize(
    "name", ["icelandic_cod", pytest.param("north_sea_saithe", marks=pytest.mark.trial)]
)
def test_pulses_and_a_last_raid_rank_below_steady_fishing(name):
    key, stock = key_for(3), prepared(fl.load(name))
    ices, _ = key.code["best_ices_rule"](Paper(stock, {}, seed=7), "unseen")

    def steady(seen):
        return fl.Quota(seen.catch_at(0.8 * ices.f * np.minimum(seen.ssb / ices.trigger, 1)))

    def raid(f):
        return lambda seen: fl.Quota(seen.catch_at(f)) if seen.years_passed == 19 else steady(seen)

    rules = {
        "steady": steady,
        "timid": lambda seen: fl.Quota(seen.catch_at(ices.f / 4)),
        "pulse": lambda seen: fl.Quota(seen.catch_at(1.0 if seen.years_passed % 3 == 1 else 0)),
        "raid": raid(3),
        "small raid": raid(3 * ices.f),
    }
    order = {}
    for label, rule in rules.items():
        answers = key.trials({"my_rule": rule, "most_risk": 0.05}, stock, seed=7)
        order[label] = key.code["league"](Paper(stock, answers, seed=7))["order"]
    assert min(order, key=order.get) == "steady"
    assert order["timid"] < min(order["pulse"], order["raid"])
