import numpy as np
import pytest

import fishlib as fl
from tests.peers import assert_agrees, labelled, runs
from tests.truth import fished

RATIO = runs(
    "vpa_north_sea_cod", "vpa_frasyr_north_sea_cod", keep=lambda s: s["oldest_age_rule"] == "ratio"
)
pollock = fl.load("japan_sea_pollock")


@pytest.mark.parametrize(("stock", "settings", "theirs"), list(RATIO))
def test_flassess_and_frasyr(stock, settings, theirs):
    how = {"plus_rule": "linked"} if stock.plus_group else {"oldest_from": (9, 9)}
    f_last = labelled(settings["f_last_year"]) if "f_last_year" in settings else None
    run = fl.vpa(stock, f_last, mean_years=settings.get("mean_years"), **how)
    for name in ("n", "f", "ssb"):
        assert_agrees(getattr(run, name), theirs[name], 1e-6)


@pytest.mark.parametrize("pulse", [None, 0.5])
def test_linked_recovers_a_plus_group_with_its_own_m(pulse):
    f = np.outer(np.linspace(0.1, 1.5, 12), [0.2, 0.6, 1, 1])
    stock, n = fished(f, [0.3, 0.2, 0.2, 0.7], plus_group=True, pulse=pulse)
    if pulse:
        survivors = n[-1] * np.exp(-f[-1] - stock.m.iloc[-1])
        run = fl.cohort_analysis(stock, survivors_last=survivors, plus_rule="linked")
    else:
        run = fl.vpa(stock, f[-1], plus_rule="linked")
    np.testing.assert_allclose(run.n, n, rtol=1e-9)


def test_steady_is_exact_for_the_true_ages_of_a_steady_stock():
    n = 1000 * np.exp(-0.5 * np.arange(4))
    catch = n * 0.3 / 0.5 * (1 - np.exp(-0.5))
    catch[-1] /= 1 - np.exp(-0.5)  # the sum over all older ages
    stock = fl.Stock(pollock.catch.loc[:, :5] * 0 + catch, 0.2, plus_group=True)
    run = fl.vpa(stock, 0.3, plus_rule="steady")
    np.testing.assert_allclose(run.n.iloc[0], n)
    assert "entering" in run.notes[0]


def test_the_pollocks_published_numbers_and_limit():
    given = pollock.published["last_years"]
    survivors = given.stock_numbers_2011 * np.exp(
        -given.fishing_mortality_2011 - pollock.m.loc[2011]
    )
    run = fl.cohort_analysis(pollock, survivors_last=survivors, plus_rule="linked")
    np.testing.assert_allclose(run.n.loc[2010], given.stock_numbers_2010, rtol=1e-6)
    assert run.ssb[2000] == pytest.approx(139_958, abs=1)


@pytest.mark.parametrize("name", fl.stocks().index)
def test_the_mean_of_earlier_years_is_solved_or_refused(name):
    try:
        run = fl.vpa(fl.load(name), mean_years=3)
    except fl.InputError as error:
        assert "drifts" in str(error)
    else:
        np.testing.assert_allclose(run.f.iloc[-1, :-1], run.f.iloc[-4:-1, :-1].mean(), rtol=1e-8)


@pytest.mark.parametrize(
    ("stock", "settings", "message"),
    [
        (pollock, {"f_oldest": 0.3}, "settle the same cells"),
        (pollock, {"mean_years": 3}, "settle the same cells"),
        (fl.load("icelandic_cod"), {}, "no plus group"),
        (fl.load("north_sea_cod"), {}, r"0 in \d+ at age 11"),
    ],
)
def test_what_a_rule_cannot_use(stock, settings, message):
    with pytest.raises(fl.InputError, match=message):
        fl.vpa(stock, 0.4, plus_rule="linked", **settings)
