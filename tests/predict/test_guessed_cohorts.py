"""A cohort that is guessed is uncertain, and its uncertainty reaches every risk."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import fishlib as fl
from fishlib._checks.notes import hushed
from fishlib.predict.recruits_luck import NO_SCATTER

with hushed():
    RUN = fl.xsa(fl.load("icelandic_haddock"))
    CURVE = fl.fit_recruitment(RUN.ssb, RUN.recruits, "hockey_stick")
    START = fl.carry_forward(RUN, CURVE)
RULE, LIMIT = fl.rules.SlidingF(0.4, 45_000), 45_000
LEVEL = fl.ConstantRecruitment(50_000, sigma=0.6)


def futures(start, rule=RULE, **settings):
    return fl.simulate(start, rule, **dict(years=3, replicates=4000, seed=1) | settings)


def young_spawners(lag=1, missing=False):
    """Ages 0 to 3, of which only those of age 1 spawn, so that a risk can be found by algebra."""
    catch = np.tile([100.0, 200, 100, 50], (6, 1))
    if missing:
        catch[-2, 0] = catch[-1, 1] = 0
    stock = fl.Stock(
        pd.DataFrame(catch, range(2000, 2006)),
        0.2,
        catch_weight=1,
        stock_weight=1,
        maturity=[0, 1, 0, 0],
        recruit_lag=lag,
    )
    with hushed():
        return fl.carry_forward(fl.vpa(stock, 0.4), fl.ConstantRecruitment(1000, sigma=0.6))


def bare_risk(count=20_000):
    """The haddock under the rule, with none of the library's arithmetic."""
    rng = np.random.default_rng(7)
    m, s, w = (getattr(START, name).to_numpy() for name in ("m", "selection", "catch_weight"))
    mature = (START.stock_weight * START.maturity).to_numpy()

    def tonnes(n, f):
        z = f[:, None] * s + m
        return (n * (z - m) / z * (1 - np.exp(-z))) @ w

    n = np.tile(START.n.to_numpy(), (count, 1))
    known, parents, risks = n.copy(), list(RUN.ssb.iloc[-CURVE.lag :]), []
    n[:, 0] *= rng.lognormal(0, CURVE.sigma, count)
    for _ in range(7):
        sd = np.sqrt(np.log(1 + 0.15**2))
        seen = known * rng.lognormal(-(sd**2) / 2, sd, (count, 1))
        quota = tonnes(seen, 0.4 * np.minimum(seen @ mature / LIMIT, 1))
        f = np.full(count, 0.4)
        for _ in range(8):
            f *= quota / tonnes(n, f)
        parents.append(n @ mature)
        risks.append((parents[-1] < LIMIT).mean())
        left = n * np.exp(-f[:, None] * s - m)
        recruits = CURVE.alpha * np.minimum(parents[-CURVE.lag], CURVE.k)
        recruits = recruits * rng.lognormal(0, CURVE.sigma, count)
        known = n = np.column_stack([recruits, left[:, :-2], left[:, -2:].sum(axis=1)])
    return np.array(risks)


def test_the_haddocks_risk_is_that_of_a_bare_simulation():
    ours = (futures(START, years=7, replicates=20_000, assessment_cv=0.15).ssb < LIMIT).mean(axis=1)
    np.testing.assert_allclose(ours, bare_risk(), atol=0.008)  # three standard errors
    assert ours.max() > 0.05


@pytest.mark.parametrize("rho", [0, 0.7])
def test_the_first_recruits_scatter_like_the_later_ones(rho):
    d = np.log(futures(fl.carry_forward(RUN, LEVEL), autocorrelation=rho).recruits / LEVEL.r)
    np.testing.assert_allclose(d.std(axis=1), 0.6, atol=0.02)
    np.testing.assert_allclose(d.mean(axis=1), 0, atol=0.03)
    np.testing.assert_allclose(np.corrcoef(d)[0], [1, rho, rho**2], atol=0.04)


def test_recruits_that_were_given_are_not_redrawn_and_the_later_luck_is_the_same():
    guessed = fl.carry_forward(RUN, LEVEL)
    drawn = futures(guessed.replace(m=0.3), autocorrelation=0.5).recruits
    assert drawn.iloc[0].std() > 0
    for start in (fl.carry_forward(RUN, LEVEL, recruits=LEVEL.r), guessed.replace(n=guessed.n)):
        given = futures(start, autocorrelation=0.5)
        assert (given.recruits.iloc[0] == LEVEL.r).all()
        np.testing.assert_array_equal(given.recruits.iloc[1:], drawn.iloc[1:])
        assert any("2015 are taken as known" in note for note in given.notes)


@pytest.mark.parametrize("lag", [0, 1])
def test_the_risk_of_an_option_is_that_of_the_lognormal(lag):
    start = young_spawners(lag)
    limit = 1000 * np.exp(-0.2) * np.exp(0.6 * norm.ppf(0.1))
    for interim in (None, fl.Effort(0)):
        settings = dict(limit=limit, start_cv=0, replicates=10_000, interim=interim)
        table = fl.catch_options(start, {"none": fl.Effort(0)}, **settings)
        assert table.risk["none"] == pytest.approx(0.1, abs=0.01)
    with pytest.raises(fl.InputError, match=r"probability of only 0\.(89|90|91)"):
        fl.largest_catch(start, limit, start_cv=0)


@pytest.mark.filterwarnings("ignore:A cohort that was not caught")
def test_a_cohort_that_was_filled_in_has_the_luck_of_its_own_year():
    start = young_spawners(missing=True).replace(maturity=[0, 0, 1, 0])
    result = futures(start, fl.rules.ConstantF(0.3), autocorrelation=0.7)
    d = np.log(result.ssb.iloc[0] / start.n[2])
    assert d.std() == pytest.approx(0.6, abs=0.02)
    assert d.corr(np.log(result.recruits.iloc[0])) == pytest.approx(0.7**2, abs=0.04)


@pytest.mark.parametrize("start_cv", [0, 0.2])
@pytest.mark.parametrize("interim", [None, fl.Effort(0.3)])
@pytest.mark.parametrize("lag", [0, 1])
def test_the_first_target_is_set_without_knowing_the_luck(lag, interim, start_cv):
    seen_at_first = []

    def rule(seen):
        if not seen.years_passed:
            seen_at_first.extend(np.ravel(seen.biomass_from(0)))
        return fl.Effort(0.3)

    futures(young_spawners(lag), rule, replicates=20, interim=interim, start_cv=start_cv)
    np.testing.assert_allclose(seen_at_first, seen_at_first[0])


def test_the_closed_loop_has_the_same_recruits_and_its_managers_do_not_know_them():
    world = dict(years=1, replicates=5, seed=1)
    with hushed():
        loop = fl.closed_loop(RUN, CURVE, RULE, survey_cv=0, **world)
    np.testing.assert_array_equal(loop.recruits, fl.simulate(START, RULE, **world).recruits)
    assert loop.recruits.iloc[0].std() > 0
    np.testing.assert_allclose(loop.yields, loop.yields.iloc[0, 0])


def test_luck_that_is_left_out_is_named():
    plain = young_spawners().replace(recruitment=1000)
    assert NO_SCATTER in futures(plain).notes
    assert NO_SCATTER in fl.catch_options(plain, {"": fl.Effort(0)}, limit=500).attrs["notes"]
    assert NO_SCATTER in fl.largest_catch(plain, 500).notes
    scores = fl.compare_rules(
        plain, {"": fl.rules.ConstantF(0.1)}, limit=1, years=2, replicates=2, seed=1
    )
    assert NO_SCATTER in scores.attrs["notes"]

    own = futures(START, log_deviations=[0, 0])
    assert (own.recruits.iloc[0] == START.n.iloc[0]).all() and "start in 2016" in own.notes[-1]


def test_a_note_gives_the_autocorrelation_unless_one_was_chosen():
    with hushed():
        run = fl.vpa(fl.load("icelandic_herring"), 0.2)
        start = fl.carry_forward(run, fl.fit_recruitment(run.ssb, run.recruits, "constant"))
    advice = f"autocorrelation={start.recruitment.autocorrelation:.2f}"
    assert advice in futures(start).notes[-1]
    assert not any("autocorrelation" in note for note in futures(start, autocorrelation=0).notes)
