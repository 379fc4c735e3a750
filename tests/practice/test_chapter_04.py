"""Each answer of chapter 04's practice, found by another route. A test has its kind's name."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from scipy.optimize import brentq

import fishlib as fl
from tests.practice.reading import chosen, drawn, numbers_in

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # doubts about such short tables
FEW = 8  # draws, where the route is slow


def forecast(n, f, m=0.2, years=1, **biology):
    """At the given F by age, for a stock that starts at age 2 and ends in a plus group."""
    given = dict(catch_weight=1, stock_weight=1, maturity=1, recruitment=1) | biology
    ages = range(2, 2 + len(n))
    start = fl.Population(
        pd.Series(n, ages), 1, m=m, selection=f, plus_group=True, fbar_ages=(2, 2), **given
    )
    return fl.forecast(start, [fl.Effort(f[0])] * years)


def caught(f, m=0.2):
    """The share of a cohort, in a thousand small steps."""
    return f / 1000 * ((1 - (f + m) / 1000) ** np.arange(1000)).sum()


def test_next_years_numbers():
    for question in drawn(4, "next_years_numbers")[:FEW]:
        m, *_ = numbers = numbers_in(question.asks)
        n = forecast(numbers[-6:-3], numbers[-3:], m, years=2).n.loc[2]
        assert question.right == approx(n[4 if "in the plus group" in question.asks else 3])


def test_yield_at_mean_f():
    for question in drawn(4, "yield_at_mean_f"):
        n, _, selection, m, _, kg, mean_f = numbers_in(question.asks)
        assert question.right == approx(n * caught(mean_f * selection, m) * kg, rel=1e-3)


def test_spawning_stock():
    for question in drawn(4, "spawning_stock")[:FEW]:
        _, f, *table = numbers_in(question.asks)
        _, n, kg, catch_kg, mature = np.reshape(table, (5, 3))
        result = forecast(n, [f] * 3, stock_weight=kg, catch_weight=catch_kg, maturity=mature)
        assert question.right == approx(result.ssb[1])


def test_quota_and_f():
    for question in drawn(4, "quota_and_f"):
        quota, f, other = numbers_in(question.asks)
        needed = brentq(lambda x, share: caught(x) - share, 0, 5, caught(f) * other / quota)
        (offered,) = numbers_in(chosen(question))
        assert chosen(question).startswith("More" if needed > offered else "Less")


def test_quota_or_effort():
    for question in drawn(4, "quota_or_effort"):
        _, f, percent = numbers_in(question.asks)
        stock = 1 + percent / 100 * (1 if "larger" in question.asks else -1)
        short = stock * caught(f) < caught(f)
        if "quota" in question.asks:
            assert chosen(question).endswith(f"F is {'higher' if short else 'lower'}")
        else:
            assert chosen(question).endswith(f"catch is {'lower' if short else 'higher'}")


def test_recruits_from_survey():
    for question in drawn(4, "recruits_from_survey"):
        numbers = numbers_in(question.asks)
        index, recruits = dict(enumerate(numbers[-8:-4])), dict(enumerate(numbers[-4:], -1))
        both = index.keys() & recruits.keys()  # labelled by cohort
        per_unit = np.average(
            [recruits[k] / index[k] for k in both], weights=[index[k] for k in both]
        )
        assert question.right == approx(per_unit * index[3])


def test_guessed_cohorts():
    assert {numbers_in(x.asks)[2] for x in drawn(4, "guessed_cohorts")} == {2, 3, 4}
    for question in drawn(4, "guessed_cohorts")[:FEW]:
        assumed, _, year, came, *table = numbers_in(question.asks)
        planned, real = (
            forecast([r, 50, 40, 30, 20], [0.3] * 5, years=4, recruitment=r).catch.loc[int(year)]
            for r in (assumed, came)
        )
        assert question.right == approx((real / planned) @ table[-5:])


def test_coefficient_of_variation():
    for question in drawn(4, "coefficient_of_variation"):
        estimates = np.array(numbers_in(question.asks))
        assert question.right == approx(100 * estimates.std(ddof=1) / estimates.mean())


def test_typical_recruits():
    for question in drawn(4, "typical_recruits"):
        assert question.right == approx(np.prod(numbers_in(question.asks)) ** 0.25)


def test_risk_from_fan():
    for question in drawn(4, "risk_from_fan")[: FEW // 2]:
        ax = question.figure().axes[0]
        _, lowest, highest = numbers_in(ax.get_label())
        scatter = np.log(highest / lowest) / (2 * stats.norm.ppf(0.95))
        limit = numbers_in(question.asks)[-1]
        risk = 100 * stats.lognorm.cdf(limit, scatter, scale=np.sqrt(lowest * highest))
        low, high = numbers_in(chosen(question))
        assert low < risk < high


def test_largest_safe_quota():
    for question in drawn(4, "largest_safe_quota"):
        ssb, sure, *table = numbers_in(
            question.asks.replace("th percentile", "").replace("Median", "50")
        )
        quotas, rows = table[:4], np.reshape(table[4:], (5, 5))[::-1]
        risks = [np.interp(ssb, rows[:, k + 1], rows[:, 0], left=0, right=100) for k in range(4)]
        safe = [quota for quota, risk in zip(quotas, risks, strict=True) if risk <= 100 - sure]
        assert numbers_in(chosen(question)) == [max(safe)]


def test_which_assumption_failed():
    for question in drawn(4, "which_assumption_failed"):
        catch, ssb = np.reshape(numbers_in(question.asks)[-8:], (2, 4))
        if abs(ssb[0]) > 10:  # the first spawning stock depends on the assessment alone
            word = "larger" if ssb[0] > 0 else "smaller"
        elif abs(catch[0]) > 10:
            word = "harder" if catch[0] > 0 > ssb[1] else "lighter"
        else:
            word = "more" if ssb[3] > 10 else "fewer"
        assert word in chosen(question).lower()
