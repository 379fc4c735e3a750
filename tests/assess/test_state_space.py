"""The state-space model, against SAM, algebra and simulated stocks."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

import fishlib as fl
from fishlib._checks.notes import of_kind
from fishlib.assess.state_space import data
from fishlib.assess.state_space.doubts import vanished_sds
from fishlib.assess.state_space.groups import Groups
from fishlib.assess.state_space.laplace import Laplace
from fishlib.assess.state_space.model import Model
from fishlib.assess.state_space.search import Optimum
from tests.peers import assert_agrees, labelled, reference
from tools.bench_state_space import coverage, simulated

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

PLAIN = [
    "icelandic_haddock",
    "north_sea_cod",
    "north_sea_cod_6plus",
    "north_sea_herring",
    "simulated",
]
DEFAULTS = reference("sam_default_all_stocks")["results"]
TABLES = ["m", "catch_weight", "stock_weight", "maturity", "f_before_spawning", "m_before_spawning"]


@cache
def stock_of(name):
    given = reference(f"sam_{name}")["inputs"]
    if "dataset" in given:
        stock = fl.load(given["dataset"])
        return stock.with_plus_group(6) if "pooled_by" in given else stock
    surveys = [
        fl.Survey(
            labelled(s["index"]), (s["time"],) * 2, name=key, plus_group=s["last_age_is_plus_group"]
        )
        for key, s in given["surveys"].items()
    ]
    tables = {key: labelled(given[key]) for key in ["catch", *TABLES]}
    return fl.Stock(**tables, plus_group=True, fbar_ages=tuple(given["fbar_ages"]), surveys=surveys)


def laplace_of(stock, correlated_f=True):
    return Laplace(
        Model(stock, data.surveys_of(stock)[0], correlated_f=correlated_f, groups=Groups())
    )


def with_catch(stock, cells, value):
    catch = stock.catch.astype(float)
    catch.loc[cells] = value
    return stock.replace(catch=catch)


def assert_equals_sam(run, sam):
    assert run.nll == pytest.approx(sam["nll"], abs=1e-3)
    for name in ("ssb", "fbar", "recruits"):
        assert_agrees(getattr(run, name), sam[name], 1e-4)
        np.testing.assert_allclose(run.standard_errors[name], sam[name]["se_of_log"], rtol=0.005)
        low, estimate, high = run.interval(name).to_numpy().T
        for margin in (np.log(high / estimate), np.log(estimate / low)):
            np.testing.assert_allclose(margin, 2 * np.array(sam[name]["se_of_log"]), rtol=0.005)
    theirs = sam["parameters"]
    sds = [theirs[f"log_sd_{kind}"] for kind in ("log_f", "recruitment", "survival", "catch")]
    sds += theirs["log_sd_survey"].values()
    np.testing.assert_allclose(np.log(run.sigmas), [sd["estimate"] for sd in sds], atol=1e-3)
    assert run.rho == pytest.approx(theirs.get("rho", 0), abs=1e-3)
    for name, q in theirs["log_q"].items():
        np.testing.assert_allclose(
            np.log(run.catchability[name][q["ages"]]), q["estimate"], atol=1e-3
        )


@pytest.fixture(scope="module")
def truth():
    return simulated(25, seed=1)


@pytest.fixture(scope="module")
def run(truth):
    return fl.state_space(truth.stock)


@pytest.mark.parametrize("kind", ["ar1", "independent"])
@pytest.mark.parametrize("name", PLAIN)
def test_equals_sam(name, kind):
    run = fl.state_space(stock_of(name), correlated_f=kind == "ar1")
    assert_equals_sam(run, reference(f"sam_{name}")["results"][kind])


@pytest.mark.parametrize("name", [name for name, sam in DEFAULTS.items() if sam["converged"]])
def test_equals_sams_default_configuration(name):
    assert_equals_sam(fl.state_space(fl.load(name), shared_q=True), DEFAULTS[name])


def test_likelihood_equals_sams_away_from_the_optimum():
    sam = reference("sam_simulated")["results"]["ar1"]["check_point"]
    laplace = laplace_of(stock_of("simulated"))
    log_q = np.concatenate(list(sam["log_q"].values()))
    parameters = np.r_[np.log([sam["every_sd"]] * 6), np.arctanh(sam["rho"]), log_q]
    point = laplace.at(parameters, laplace.model.first_guess()[0])
    assert point.nll == pytest.approx(sam["nll"], abs=1e-4)


def test_a_poor_start_finds_sams_false_optimum_and_says_so():
    sam = reference("sam_north_sea_cod")["results"]["independent_false_optimum"]
    with pytest.warns(UserWarning, match="false optimum"):
        run = fl.state_space(fl.load("north_sea_cod"), correlated_f=False, start_sd=0.37)
    assert run.nll == pytest.approx(sam["nll"], abs=0.01)


def test_an_sd_that_goes_to_zero_is_named():
    name = "cape_cod_yellowtail_flounder"
    with pytest.warns(UserWarning, match="'survival' goes to zero"):
        run = fl.state_space(fl.load(name), shared_q=True)
    assert run.nll == pytest.approx(min(DEFAULTS[name]["nll_from_two_other_starts"]), abs=0.01)
    assert (run.standard_errors > 0).to_numpy().all()


@pytest.mark.parametrize(("error", "notes"), [(0.5, 0), (10, 1)])
def test_a_small_sd_counts_as_zero_only_if_the_data_cannot_tell(truth, error, notes):
    laplace = laplace_of(truth.stock)
    states, parameters = laplace.model.first_guess()
    parameters[laplace.model.catch_sd] = np.log(0.02)
    optimum = Optimum(laplace.at(parameters, states), error**2 * np.eye(len(parameters)))
    assert len(vanished_sds(laplace.model, optimum, other_signs=False)) == notes


def test_an_index_of_spawning_stock_is_fitted():
    pollock = fl.load("japan_sea_pollock")
    run, [survey] = fl.state_space(pollock), pollock.surveys
    alive = run.n * np.exp(-0.5 * (run.f + pollock.m))
    spawners = (alive * pollock.stock_weight * pollock.maturity).sum(axis=1)
    residuals = np.log(survey.index / spawners / run.catchability[survey.name]["ssb"]).dropna()
    np.testing.assert_allclose(run.residuals[survey.name]["ssb"], residuals, atol=1e-9)
    assert abs(residuals.mean()) < 0.01


def test_slopes_and_hessians_match_differences_with_every_kind_of_term(truth):
    stock = with_catch(truth.stock.between(1700, 1709), 1700, np.nan)
    [survey] = stock.surveys
    total = fl.Survey(survey.index.sum(axis=1), (0.5, 0.5), name="total")
    laplace = laplace_of(stock.replace(surveys=[survey.replace(plus_group=True), total]))
    states, parameters = laplace.model.first_guess()
    point = laplace.at(parameters, states)

    nudges = 1e-4 * np.eye(len(parameters))
    up, down = ([laplace.at(parameters + s * d, point.states).nll for d in nudges] for s in (1, -1))
    np.testing.assert_allclose(point.slope, np.subtract(up, down) / 2e-4, atol=0.01)

    def joint(change):
        return laplace.joint_cost(parameters, point.states + change)

    pairs = [(joint(d), joint(-d)) for d in 1e-5 * np.eye(len(states))]
    assert max(abs(a.value - b.value) / 2e-5 for a, b in pairs) < 1e-3
    hessian = np.array([(a.slope - b.slope) / 2e-5 for a, b in pairs])
    expected = joint(0).value + np.linalg.slogdet(hessian / (2 * np.pi))[1] / 2
    assert point.nll == pytest.approx(expected, abs=1e-4)


def test_a_surveys_own_plus_group_sees_all_the_older_fish(truth):
    index = 0.02 * truth.n.loc[:, :5].copy()
    index[5] = 0.02 * truth.n.loc[:, 5:].sum(axis=1)
    index *= np.random.default_rng(1).lognormal(0, 0.1, index.shape)
    run = fl.state_space(truth.stock.replace(surveys=[fl.Survey(index, name="s", plus_group=True)]))
    np.testing.assert_allclose(run.catchability["s"], 0.02, rtol=0.15)


def test_a_survey_with_an_older_plus_group_is_pooled():
    herring = fl.load("north_sea_herring")
    heras = herring.surveys[0]
    [lined], _ = data.surveys_of(herring.with_plus_group(6).replace(surveys=[heras]))
    pooled = heras.index.loc[:, 6:].sum(axis=1).reindex(herring.years)
    np.testing.assert_allclose(np.exp(lined.log_index[:, -1]), pooled)


@pytest.fixture(scope="module", params=["with a plus group", "without"])
def with_every_catch(request, truth, run):
    return fl.state_space(truth.stock.with_ages(2, 7)) if request.param == "without" else run


@pytest.mark.parametrize("year", [1700, 1712, 1724])
def test_steps_over_a_year_without_catches(with_every_catch, year):
    whole = with_every_catch.stock
    run = fl.state_space(with_catch(whole, year, np.nan))
    low, _, high = run.interval("fbar").loc[year]
    assert low < with_every_catch.fbar[year] < high
    tonnes = (whole.catch * whole.catch_weight).sum(axis=1)
    assert run.yields[year] == pytest.approx(tonnes[year], rel=0.35)
    np.testing.assert_allclose(run.yields.drop(year), tonnes.drop(year))
    assert fl.carry_forward(run, 1e5).last_catch == run.yields[1724]


def test_the_display_gives_the_last_years_interval(run):
    estimate, error = run.ssb[1724], run.standard_errors.ssb[1724]
    low, high = estimate * np.exp([-2 * error, 2 * error])
    assert f"95% interval {low:,.0f} to {high:,.0f}" in repr(run)


def test_a_catch_residual_is_the_log_of_observed_over_fitted(run):
    z = run.f + run.stock.m
    expected = run.n * run.f / z * (1 - np.exp(-z))
    np.testing.assert_allclose(run.residuals["catch"], np.log(run.stock.catch / expected))


def test_a_last_f_that_no_recent_data_settle_is_doubted():
    truth = simulated(45, seed=1)
    [survey] = truth.stock.surveys
    stock = with_catch(truth.stock, slice(1713, None), np.nan)
    run = fl.state_space(stock.replace(surveys=[survey.replace(index=survey.index.loc[:1712])]))
    errors = run.standard_errors.fbar
    assert errors[1706] < 0.2 and errors[1744] > 0.4
    assert any("barely settle the last mean F" in doubt for doubt in run.doubts)


def test_a_closed_fishery_is_doubted_in_every_table(truth):
    with pytest.warns(UserWarning, match="catch is 0 in 1712"):
        run = fl.state_space(with_catch(truth.stock, 1712, 0))
    [doubt] = of_kind("closed fishery", run.doubts)
    for table in (run.interval("ssb"), run.sigmas, run.standard_errors):
        assert doubt in table.attrs["doubts"]


def test_units_change_nothing(truth, run):
    [survey] = truth.stock.surveys
    other = fl.state_space(
        truth.stock.replace(
            catch=truth.stock.catch * 1000, surveys=[survey.replace(index=survey.index / 1e6)]
        )
    )
    assert other.nll == pytest.approx(run.nll, abs=1e-5)
    np.testing.assert_allclose(other.n, run.n * 1000, rtol=1e-4)
    pd.testing.assert_frame_equal(other.standard_errors, run.standard_errors, rtol=1e-3)


def test_needs_no_weights(truth, run):
    stock = truth.stock
    bare = fl.Stock(stock.catch, 0.2, plus_group=True, fbar_ages=(3, 6), surveys=stock.surveys)
    fit = fl.state_space(bare)
    assert list(fit.standard_errors) == ["recruits", "fbar"]
    assert f"{run.nll:.2f}" in repr(fit)
    with pytest.raises(fl.InputError, match="stock_weight"):
        fit.interval("ssb")


def test_feeds_the_plots_and_a_retrospective(truth, run):
    assert "state-space model" in fl.plot.summary(run).alt_text()
    past = fl.retrospective(truth.stock, fl.state_space, peels=2)
    np.testing.assert_allclose(past.ssb[1724], run.ssb)
    assert abs(past.mohn_rho.ssb) < 0.2


@pytest.mark.trial
def test_intervals_cover_about_as_often_as_they_say():
    assert coverage(12).mean().between(0.88, 0.99).all()


@pytest.mark.parametrize(
    ("change", "settings", "words"),
    [
        (lambda stock: stock.between(1700, 1705), {}, "at least 8 years"),
        (lambda stock: stock.with_ages(3, 4), {}, "3 ages"),
        (lambda stock: stock.replace(surveys=[]), {}, "needs a survey"),
        (lambda stock: with_catch(stock, (slice(None), 1), 0), {}, "no catch at age 1"),
        (lambda stock: stock.catch, {}, "fl.load"),
        (lambda stock: stock, {"correlated_f": 0.5}, "True or False"),
        (lambda stock: stock, {"start_sd": 0}, "start_sd"),
    ],
)
def test_refusals_say_why(truth, change, settings, words):
    with pytest.raises(fl.InputError, match=words):
        fl.state_space(change(truth.stock), **settings)
