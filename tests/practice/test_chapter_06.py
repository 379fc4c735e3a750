"""Each answer of chapter 06's practice, found by another route. A test has its kind's name."""

import re
from types import SimpleNamespace

import numpy as np
from pytest import approx

import fishlib as fl
from tests.practice.reading import chosen, drawn, numbers_in

FEW = 8  # draws, where the route is slow


def test_rule_that_can_be_followed():
    for question in drawn(6, "rule_that_can_be_followed"):
        unseen = [x for x in question.options if re.search("in the sea| will |on the day", x)]
        seen = [x for x in question.options if x not in unseen]
        assert [chosen(question)] == (unseen if "**not**" in question.asks else seen)


def test_quota_by_steps():
    for question in drawn(6, "quota_by_steps"):
        step, low, _, high, quota, *estimates = numbers_in(question.asks)
        rule = fl.rules.Steps(low, high, step=step / 100)
        for ssb in estimates:
            quota = rule(SimpleNamespace(ssb=ssb, last_quota=quota)).tonnes
        assert question.right == approx(quota)


def test_calm_test():
    for question in drawn(6, "calm_test"):
        aim, *table = numbers_in(question.asks)
        miss = max(abs(ssb / aim - 1) for ssb in table[-2:])
        assert miss < 0.05 or miss > 0.5
        assert chosen(question).startswith("Change" if miss > 0.5 else "Keep the rule, and test")


def test_floor_and_ceiling_quota():
    for question in drawn(6, "floor_and_ceiling_quota"):
        floor, ceiling, slope, trigger, ssb = numbers_in(question.asks)
        rule = fl.rules.FloorAndCeiling(floor, ceiling, trigger, slope)
        assert question.right == approx(rule(SimpleNamespace(ssb=ssb)).tonnes)


def test_ices_rule():
    for question in drawn(6, "ices_rule"):
        f_msy, trigger, ssb = numbers_in(question.asks)
        seen = SimpleNamespace(ssb=ssb, catch_at=lambda f: f)  # so the quota shows the F
        assert question.right == approx(fl.rules.SlidingF(f_msy, trigger)(seen).tonnes)


def test_share_with_stabiliser():
    for question in drawn(6, "share_with_stabiliser"):
        percent, age, total, young, _, last = numbers_in(question.asks)
        seen = SimpleNamespace(biomass_from={age: total - young}.get, last_quota=last)
        rule = fl.rules.BiomassShare(percent / 100, from_age=int(age))
        assert question.right == approx(rule(seen).tonnes)


def test_cliff_edge():
    for question in drawn(6, "cliff_edge")[: FEW // 2]:
        lines = {x.get_label(): x.get_xydata().T / 1000 for x in question.figure().axes[0].lines}
        (ssb,) = numbers_in(question.asks)
        for _ in range(300):
            ssb += np.interp(ssb, *lines["equilibrium"]) - np.interp(ssb, *lines["the rule"])
        assert numbers_in(chosen(question)) == ([approx(ssb, rel=0.01)] if ssb > 0 else [])


def test_run_of_luck():
    for question in drawn(6, "run_of_luck"):
        usual, last, carried, fresh = numbers_in(question.asks)
        assert question.right == approx(usual ** (1 - carried) * last**carried * np.exp(fresh))


def test_fair_test():
    signs = {
        "luck": "of its own",
        "too few": " 5 futures|run once",
        "know more": r"simulated stock\.",
        "obedient": r"is the quota\.",
    }
    for question in drawn(6, "fair_test"):
        (fault,) = (fault for fault, sign in signs.items() if re.search(sign, question.asks))
        assert fault in chosen(question)


def test_two_risks():
    for question in drawn(6, "two_risks"):
        futures, *table = map(int, numbers_in(question.asks))
        collapsed = np.zeros((4, futures), dtype=bool)
        for year, (under, new) in enumerate(zip(table[4:8], table[8:], strict=True)):
            before = collapsed.any(axis=0).sum()
            assert 0 <= under - new <= before
            collapsed[year, before - (under - new) : before + new] = True
        ever, worst = collapsed.any(axis=0).mean(), collapsed.mean(axis=1).max()
        assert question.right == approx(100 * (ever if "*ever*" in question.asks else worst))


def test_score_sheet():
    for question in drawn(6, "score_sheet"):
        limit, most_risk, *table = numbers_in(question.asks)
        rule, catch, score, risk, poorer = np.reshape(table, (5, 4))
        allowed = (score <= limit) & (np.maximum(risk, poorer) <= most_risk)
        assert chosen(question) == f"Rule {rule[np.argmax(catch * allowed)]:.0f}"
