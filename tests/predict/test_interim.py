"""An intermediate year must equal the same year taken by hand."""

import numpy as np
import pandas as pd
import pytest

import fishlib as fl

from .populations import small

CURVE = fl.BevertonHolt(2, 800)
SHAPES = [
    {"recruitment": CURVE},
    {"recruitment": CURVE, "recruit_lag": 2, "past_ssb": {1999: 1500}, "f_before_spawning": 0.5},
    {"recruitment": CURVE, "recruit_lag": 0, "plus_group": True},
]
OPTIONS = {"none": fl.Effort(0), "some": fl.Quota(600), "more": fl.Effort(0.8)}
NOISY = small(recruitment=fl.BevertonHolt(2, 800, 0.4))


def a_year_on(start, interim):
    first = fl.forecast(start, [interim])
    future = fl.forecast(start, [interim, fl.Effort(first.fbar[2000])])
    return start.replace(
        year=2001,
        n=future.n.loc[2001],
        past_ssb={1999: 1500, 2000: first.ssb[2000]},
        last_f=first.fbar[2000],
        last_catch=first.yields[2000],
    )


@pytest.mark.parametrize("interim", [fl.Quota(900), fl.Effort(0.2)])
@pytest.mark.parametrize("shape", SHAPES)
def test_it_is_the_same_as_starting_a_year_later(shape, interim):
    start = small(**shape)
    later, sure = a_year_on(start, interim), {"start_cv": 0, "replicates": 2}
    pd.testing.assert_frame_equal(
        fl.catch_options(start, OPTIONS, limit=1500, interim=interim, **sure),
        fl.catch_options(later, OPTIONS, limit=1500, **sure),
    )
    rule, settings = fl.rules.Glide(0.6, years=3), {"replicates": 1, "seed": 1}
    futures = fl.simulate(start, rule, years=5, interim=interim, **settings)
    np.testing.assert_allclose(
        futures.yields[1:], fl.simulate(later, rule, years=4, **settings).yields
    )
    assert futures.yields.loc[2000, 0] == pytest.approx(later.last_catch)


def test_the_largest_catch_is_that_of_a_year_later():
    start, interim, sure = small(**SHAPES[1]), fl.Quota(900), {"start_cv": 0, "replicates": 1}
    ours = fl.largest_catch(start, lambda now, then: then >= now, interim=interim, **sure)
    later = fl.largest_catch(a_year_on(start, interim), lambda now, then: then >= now, **sure)
    assert ours == pytest.approx(later) and "900 t in 2000" in ours.notes[-1]


def test_the_luck_of_each_year_is_unchanged():
    rule = fl.rules.FloorAndCeiling(300, 900, 1000)  # it does not look at the recruits

    def by_hand(seen):
        return rule(seen) if seen.years_passed else fl.Quota(700)

    luck = {"years": 5, "replicates": 20, "seed": 3, "assessment_cv": 0.3, "implementation_cv": 0.1}
    rules = {"ices": rule}
    np.testing.assert_array_equal(
        fl.compare_rules(NOISY, rules, limit=1000, interim=fl.Quota(700), **luck),
        fl.compare_rules(NOISY, {"ices": by_hand}, limit=1000, **luck),
    )


@pytest.mark.parametrize("shape", SHAPES)
def test_with_an_unsure_start_the_first_quota_comes_from_the_forecast(shape):
    start = small(**shape | {"recruitment": NOISY.recruitment})
    rule, interim = fl.rules.BiomassShare(0.1, from_age=1), fl.Effort(0.3)
    futures = fl.simulate(
        start, rule, years=3, replicates=20, seed=1, start_cv=0.2, interim=interim
    )
    expected = fl.simulate(a_year_on(start, interim), rule, years=1, replicates=1, seed=1)
    np.testing.assert_allclose(futures.yields.loc[2001], expected.yields.loc[2001, 0])
    assert futures.yields.loc[2002].std() > 1


def test_the_largest_catch_runs_the_risk_that_the_options_show():
    settings = {"interim": fl.Quota(700), "replicates": 400, "implementation_cv": 0.1}
    most = fl.largest_catch(NOISY, 900, 0.9, **settings)
    table = fl.catch_options(NOISY, {"most": fl.Quota(most)}, limit=900, **settings)
    assert table.risk["most"] == pytest.approx(0.1, abs=0.005)


def test_an_intermediate_quota_out_of_reach_is_named_once():
    with pytest.warns(UserWarning, match="9,000,000 t for 2000 cannot be taken") as heard:
        table = fl.catch_options(small(), {"some": fl.Effort(0.1)}, interim=fl.Quota(9e6))
    assert len(heard) == 1 and "note" not in table
    with pytest.warns(UserWarning, match="very first quota"):
        rule = fl.rules.ConstantCatch(9e6)
        fl.simulate(small(), rule, years=2, replicates=2, seed=1, interim=fl.Effort(0.1))


def test_bad_input_is_named():
    rule, settings = fl.rules.ConstantF(0.2), {"replicates": 2, "seed": 1}
    with pytest.raises(fl.InputError, match="^interim is 500. Say what is caught in 2000"):
        fl.compare_rules(small(), {"mine": rule}, limit=1, years=3, interim=500, **settings)
    with pytest.raises(fl.InputError, match="Quota for 2000 is -1"):
        fl.largest_catch(small(), 100, interim=fl.Quota(-1))
    with pytest.raises(fl.InputError, match="2 or more"):
        fl.simulate(small(), rule, years=1, interim=fl.Effort(0.1), **settings)
