"""Each answer of chapter 05's practice, found by another route. A test has its kind's name."""

import re
from functools import cache

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import fishlib as fl
from tests.practice.reading import chosen, drawn, numbers_in

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # doubts about such short tables
FEW = 4  # draws, where the route is slow


def fish(f, m, weight, maturity=1, recruitment=1, **more):
    """Its mean F is that of age 1."""
    return fl.Population(
        pd.Series(1.0, range(1, len(f) + 1)),
        1,
        m=m,
        selection=f,
        catch_weight=weight,
        stock_weight=weight,
        maturity=maturity,
        recruitment=recruitment,
        fbar_ages=(1, 1),
        **more,
    )


@cache
def cod():
    run = fl.vpa(fl.load("icelandic_cod"), 0.4, oldest_from=(10, 13))
    return fl.carry_forward(run, fl.fit_recruitment(run.ssb, run.recruits, "beverton_holt", 3))


@cache
def points(**changes):
    return fl.reference_points(cod().replace(**changes)).f


@cache
def steady(times_f_msy):
    return fl.equilibrium(cod(), [times_f_msy * points()["fmsy"]]).iloc[0]


def test_yield_per_recruit():
    for question in drawn(5, "yield_per_recruit")[:FEW]:
        m, young, f_young, old, f_old = numbers_in(question.asks)
        each = fl.per_recruit(fish([f_young, f_old], m, [young, old]), [f_young])
        assert question.right == approx(each.yields.iloc[0])


def test_spawners_per_recruit():
    for question in drawn(5, "spawners_per_recruit")[:FEW]:
        _, _, f, m, *table = numbers_in(question.asks)
        each = fl.per_recruit(fish([f] * 3, m, table[3:6], table[6:]), [f])
        assert question.right == approx(each.ssb.iloc[0])


def test_place_the_f():
    for question in drawn(5, "place_the_f"):
        unfished, _, first, spawners, step = numbers_in(question.asks)
        step *= -1 if "loses" in question.asks else 1
        past = step < 0 if "Fmax" in chosen(question) else 10 * step < first
        sides = re.findall("above|below", chosen(question).lower())
        assert [side == "above" for side in sides] == [past, spawners < 0.3 * unfished]


def test_what_moves_a_point():
    smaller_stock = fl.reference_points(cod().replace(n=0.7 * cod().n)).f
    for question in drawn(5, "what_moves_a_point"):
        point = {"0.1": "f01", "max": "fmax", "30": "f30"}[
            re.search(r"F_{([\w.]+)", question.asks)[1]
        ]
        before = points()
        if "live on" in question.asks:
            after = points(plus_group=True)
        elif "all die" in question.asks:
            before, after = points(plus_group=True), before
        elif "Today's stock" in question.asks:
            after = smaller_stock
        elif "Recruitment" in question.asks:
            after = points(recruitment=100_000)
        else:
            after = points(m=numbers_in(question.asks)[0])
        change = round(after[point] - before[point], 4)
        assert chosen(question).endswith({1: "rises", 0: "stays", -1: "falls"}[np.sign(change)])


def test_recruits_from_curve():
    curves = {"Beverton-Holt": fl.BevertonHolt, "Ricker": fl.Ricker, "hockey": fl.HockeyStick}
    for question in drawn(5, "recruits_from_curve"):
        alpha, k, ssb = numbers_in(question.asks)
        (curve,) = (curve for name, curve in curves.items() if name in question.asks)
        assert 1000 * question.right == approx(curve(alpha, 1000 * k)(1000 * ssb))


def test_residual_with_lag():
    for question in drawn(5, "residual_with_lag"):
        lag, alpha, k, year, recruits, *table = numbers_in(question.asks)
        ssb = dict(zip(table[:4], table[4:], strict=True))[year - lag]
        assert np.exp(question.right) * fl.HockeyStick(alpha, k)(ssb) == approx(recruits)


def test_scatter_of_residuals():
    for question in drawn(5, "scatter_of_residuals"):
        assert question.right == approx(np.std(numbers_in(question.asks), ddof=2))


def test_mean_recruitment():
    draws = stats.norm.ppf((np.arange(20_000) + 0.5) / 20_000)
    for question in drawn(5, "mean_recruitment")[:50]:
        sigma, median = numbers_in(question.asks)
        assert question.right == approx(np.mean(median * np.exp(sigma * draws)), rel=1e-3)


def test_replacement_line():
    for question in drawn(5, "replacement_line")[:FEW]:
        lines = {x.get_label(): x.get_xydata().T / 1000 for x in question.figure().axes[0].lines}
        phi = np.divide(*lines["replacement line"][:, -1])
        ssb = today = numbers_in(question.asks)[0]
        for _ in range(100):
            ssb = phi * np.interp(ssb, *lines["recruitment curve"])
        fate = "nothing" if ssb < 1 else "grows, and" if ssb > today else "shrinks, and"
        assert fate in chosen(question)


def test_equilibrium_yield():
    for question in drawn(5, "equilibrium_yield")[:50]:
        alpha, k, phi, kg = numbers_in(question.asks)
        recruits, curve = 1, fl.BevertonHolt(alpha, k)
        for _ in range(50):
            recruits = curve(recruits * phi)
        assert question.right == approx(recruits * kg)


def test_missing_the_peak():
    for question in drawn(5, "missing_the_peak"):
        f_msy, f = numbers_in(question.asks)
        ratio = steady(round(f / f_msy, 2)) / steady(1)
        assert 0.9 < ratio.yields < 1 or ratio.yields < 0.8
        loss = "Under 10%" if ratio.yields > 0.9 else "Over 20%"
        spawners = "more" if ratio.ssb > 1 else "fewer"
        assert chosen(question) == f"{loss} less yield, and {spawners} spawners"


def test_least_known():
    for question in drawn(5, "least_known"):
        _, smallest, largest = numbers_in(question.asks)
        # Two curves that fit the record equally well, with bends far outside it.
        if "about the same" in question.asks:
            one, other = (fl.HockeyStick(1 / k, k) for k in (smallest / 2, smallest / 10))
        else:
            one, other = (fl.HockeyStick(1, k) for k in (2 * largest, 10 * largest))
        assert [one(smallest), one(largest)] == approx([other(smallest), other(largest)])
        assert ("crash" in chosen(question)) == (one.alpha != other.alpha)
        assert ("unfished" in chosen(question)) == (one(1e5) != approx(other(1e5)))


def test_now_and_later():
    for question in drawn(5, "now_and_later"):
        f_msy, before, after = numbers_in(question.asks)
        old, new = (steady(round(f / f_msy, 1)).yields for f in (before, after))
        sides = re.findall("higher|lower", chosen(question).lower())
        assert [side == "higher" for side in sides] == [after > before, new > old]
