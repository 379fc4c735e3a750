"""The table of options and the largest catch, against algebra."""

import numpy as np
import pytest
from scipy.stats import norm

import fishlib as fl
from tests.predict.populations import small

F = 0.4 * np.array([0.5, 1, 1.5])
Z = F + 0.2
TONNES = (np.array([1000 * 1, 600 * 2, 350 * 3]) * F / Z * (1 - np.exp(-Z))).sum()
NEXT_SPAWNERS = np.array([1000 * 1, 600 * 4]) * np.exp(-Z[:2])  # ages 2 and 3, on 1 January
EARLY = small(f_before_spawning=0.5)
NEXT_EARLY = NEXT_SPAWNERS @ np.exp(-0.5 * F[1:])


def test_changes_are_new_over_old():
    row = fl.catch_options(small(), {"same": fl.Effort(0.4)}).loc["same"]
    assert row.ssb_change == pytest.approx(100 * (NEXT_SPAWNERS.sum() - 2000) / 2000)
    assert row.catch_change == pytest.approx(100 * (TONNES - 500) / 500)


@pytest.mark.parametrize("margin, risk", [(0.999, 0), (1.001, 1)])
def test_next_years_spawners_are_fished_at_the_same_f(margin, risk):
    table = fl.catch_options(EARLY, {"": fl.Quota(TONNES)}, limit=margin * NEXT_EARLY, start_cv=0)
    assert table.ssb_next[""] == pytest.approx(NEXT_EARLY) and table.risk[""] == risk


def test_with_no_catch_the_risk_is_that_of_the_starting_error():
    unfished, sd = 3400 * np.exp(-0.2), np.sqrt(np.log(1 + 0.3**2))
    table = fl.catch_options(small(), {"": fl.Effort(0)}, limit=0.8 * unfished, start_cv=0.3)
    assert table.risk[""] == pytest.approx(norm.cdf(np.log(0.8), -(sd**2) / 2, sd), abs=0.03)


def test_with_no_errors_the_largest_catch_lands_on_the_limit():
    assert fl.largest_catch(EARLY, NEXT_EARLY, start_cv=0, replicates=1) == pytest.approx(TONNES)


def test_the_baseline_is_at_last_years_f_whatever_the_option():
    baseline = np.array([600 * 1, 350 * 4]) @ np.exp(-0.5 * F[1:])
    row = fl.catch_options(EARLY, {"none": fl.Effort(0)}).loc["none"]
    assert (row.ssb, row.ssb_next) == pytest.approx((2000, 3400 * np.exp(-0.2)))
    assert row.ssb_change == pytest.approx(100 * (row.ssb_next / baseline - 1))


def test_the_risk_of_an_effort_is_that_of_its_tonnes_as_a_quota():
    options = {"effort": fl.Effort(0.4), "quota": fl.Quota(TONNES)}
    risk = fl.catch_options(small(), options, limit=0.8 * NEXT_SPAWNERS.sum()).risk
    sd = np.sqrt(np.log(1 + 0.2**2))
    # A true F would take less from a smaller stock, and so have only the risk of the starting error.
    assert risk["effort"] == risk["quota"] > norm.cdf(np.log(0.8), -(sd**2) / 2, sd) + 0.04


def test_an_implementation_error_alone_is_a_risk():
    # The stock ends under the limit when the fleet takes over 1.2 times its quota.
    limit = fl.forecast(small(), [fl.Quota(1.2 * TONNES), fl.Effort(0)]).ssb[2001]
    errors = {"start_cv": 0, "implementation_cv": 0.2}
    table = fl.catch_options(small(), {"": fl.Quota(TONNES)}, limit=limit, **errors)
    sd = np.sqrt(np.log(1 + 0.2**2))
    assert table.risk[""] == pytest.approx(norm.sf(np.log(1.2), -(sd**2) / 2, sd), abs=0.025)


def test_a_condition_compares_with_the_spawners_at_last_years_f():
    baseline = np.array([600 * 1, 350 * 4]) @ np.exp(-0.5 * F[1:])

    def condition(now, then):
        return then >= now * NEXT_EARLY / baseline

    assert fl.largest_catch(EARLY, condition, start_cv=0, replicates=1) == pytest.approx(TONNES)
