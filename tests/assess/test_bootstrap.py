"""The bootstrap's new data, its band against the truth, and runs that fail inside a loop."""

import re
from itertools import count

import numpy as np
import pandas as pd
import pytest

import fishlib as fl
from fishlib.assess.bootstrap import mirrored
from fishlib.assess.tuning.redrawn import Redrawing, drawn_years, enlargement, roughness
from tests.truth import fished, surveyed
from tools.bench_bands import trials
from tools.varied_stocks import varied_stock

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
HADDOCK = fl.load("icelandic_haddock").between(1995, 2014)
SELECTION = [0.1, 0.5, 1, 1, 1, 1, 1]
WEIGHTS = dict(stock_weight=1, catch_weight=1, maturity=[0, 0, 1, 1, 1, 1, 1])


def kinds(result):
    return [doubt.kind for doubt in result.doubts]


def failing(calls):
    """XSA, but it refuses on these calls. The first is number 0."""
    number = count()

    def method(stock):
        if next(number) in calls:
            raise fl.InputError("Not today.")
        return fl.xsa(stock)

    return method


def test_a_replicate_that_is_too_high_gives_a_truth_that_is_lower():
    assert mirrored(np.array([11, 0]), np.array([[12.1, 0]])).tolist() == [[pytest.approx(10), 0]]


def test_all_ages_get_the_same_year_unless_it_has_a_gap():
    seen = np.ones((10, 3), bool)
    seen[4, 2] = False
    drawn = drawn_years(seen, 200, np.random.default_rng(1))
    assert (drawn[..., 0] == drawn[..., 1]).all()
    assert ((drawn[..., 2] == drawn[..., 0]) == (drawn[..., 0] != 4)).all()
    assert set(drawn[..., 2].ravel()) == set(range(10)) - {4}


def test_residuals_are_enlarged_by_the_numbers_fitted():
    assert enlargement([pd.DataFrame(np.ones((10, 4)))], 6) == pytest.approx(np.sqrt(40 / 30))


def test_roughness_is_the_sd_of_the_noise_whatever_the_trend_and_selection():
    smooth = np.log(np.outer(np.linspace(0.1, 0.9, 200), SELECTION))
    noise = np.random.default_rng(1).normal(0, 0.2, smooth.shape)
    assert roughness(smooth) == pytest.approx(0, abs=1e-12)
    assert roughness(smooth + noise) == pytest.approx(0.2, rel=0.1)


@pytest.mark.parametrize("method", [fl.xsa, fl.catch_at_age])
def test_the_error_of_the_catches_is_found_or_may_be_given(method):
    f = np.outer(np.full(40, 0.4), SELECTION)
    stock, n = fished(f, 0.2)
    noise = np.random.default_rng(1).lognormal(0, 0.2, f.shape)
    stock = stock.replace(
        catch=stock.catch * noise, surveys=[fl.Survey(surveyed(stock, n, f, (0, 0), 0.2))]
    )
    run = method(stock)
    assert Redrawing(stock, run, None, 1).catch_cv == pytest.approx(0.2, rel=0.3)
    assert np.ptp(Redrawing(stock, run, 0, 1).versions(3).catch, axis=0).max() == 0


def test_the_bias_of_shrinkage_is_taken_off_and_another_method_does_better():
    f = np.outer(0.5 + 0.3 * np.sin(np.arange(20) / 3), SELECTION)
    stock, n = fished(f, 0.2, **WEIGHTS)
    stock = stock.replace(surveys=[fl.Survey(surveyed(stock, n, f, (0, 0), 0.02))])
    truth, run = n[-1, 2:].sum(), fl.xsa(stock).ssb.iloc[-1]
    boot = fl.bootstrap(stock, fl.xsa, replicates=40, seed=1)
    assert abs(boot.ssb.iloc[-1].median() - truth) < abs(run - truth) / 2
    assert "outside band" in kinds(boot)
    assert abs(fl.catch_at_age(stock).ssb.iloc[-1] - truth) < abs(run - truth) / 2


def test_the_herring_goes_on_past_a_replicate_that_fails():
    boot = fl.bootstrap(fl.load("north_sea_herring"), fl.xsa, replicates=200, seed=1)
    assert boot.failures > 0
    for table in (boot.ssb, boot.fbar, boot.recruits):
        assert table.shape[1] == 200 - boot.failures
        assert (table > 0).all(axis=None)
    assert any(f"{boot.failures} of 200 replicates gave no answer" in note for note in boot.notes)


@pytest.mark.parametrize(("calls", "doubted"), [({3, 7}, False), ({3, 7, 8}, True)])
def test_many_failed_replicates_are_a_doubt(calls, doubted):
    boot = fl.bootstrap(HADDOCK, failing(calls), replicates=20, seed=1)
    assert (boot.failures, boot.ssb.shape[1]) == (len(calls), 20 - len(calls))
    assert ("failed replicates" in kinds(boot)) == doubted


@pytest.mark.parametrize(("calls", "doubted"), [({2}, False), ({2, 3}, True)])
def test_a_retrospective_goes_on_past_a_peel_that_fails(calls, doubted):
    past = fl.retrospective(HADDOCK, failing(calls), 4)
    assert past.failures == {2014 - call: "Not today." for call in calls}
    whole = fl.retrospective(HADDOCK, fl.xsa, 4).ssb
    kept = [year for year in range(2010, 2014) if year not in past.failures]
    rho = np.mean([whole.loc[year, year] / whole.loc[year, 2014] - 1 for year in kept])
    assert past.mohn_rho.ssb == pytest.approx(rho)
    assert ("failed peels" in kinds(past)) == doubted


def test_fewer_peels_mend_those_that_were_too_short():
    short = fl.load("north_sea_cod").between(2008, 2015)
    assert "failed peels" in kinds(fl.retrospective(short, fl.xsa, 5))
    assert not fl.retrospective(short, fl.xsa, 2).failures


def test_it_is_an_error_if_every_rerun_fails():
    with pytest.raises(fl.InputError, match=r"no replicate did.*Not today"):
        fl.bootstrap(HADDOCK, failing({1, 2}), replicates=2, seed=1)
    with pytest.raises(fl.InputError, match=r"No shorter run.*Not today"):
        fl.retrospective(HADDOCK, failing({1, 2}), 2)


def test_a_stock_with_gaps_and_no_weights_has_a_band_of_mean_f():
    index = HADDOCK.surveys[0].index.copy()
    index.loc[2005, 4], index.loc[2009, 6] = np.nan, 0
    bare = fl.Stock(HADDOCK.catch, 0.2, plus_group=True, surveys=[fl.Survey(index, (0.2, 0.2))])
    boot = fl.bootstrap(bare, fl.xsa, replicates=20, seed=1)
    assert boot.failures == 0
    assert (boot.fbar > 0).all(axis=None)
    assert "leaves out errors in M" in repr(boot)


def test_a_band_that_rules_out_another_method_is_doubted_and_the_wider_one_holds_the_truth():
    simulated = varied_stock(5072)
    boot = fl.bootstrap(simulated.stock, fl.xsa, replicates=60, seed=1)
    assert kinds(boot) == ["narrow band"]
    low, high = boot.ssb.iloc[-1].quantile([0.05, 0.95])
    assert not low < simulated.last_ssb < high
    advised = re.search(r"gives ([\d,]+) to ([\d,]+),", boot.doubts[0]).groups()
    low, high = (float(end.replace(",", "")) for end in advised)
    assert low < simulated.last_ssb < high


@pytest.mark.trial
def test_an_undoubted_band_of_xsa_holds_the_truth_three_times_in_four():
    found = trials("xsa", range(6000, 6080), 60)
    quiet = [one.holds for one in found if not one.doubt]
    assert np.mean(quiet) >= 0.75
    assert len(quiet) >= 0.75 * len(found)
