"""XSA on many versions of the data at once, and the bootstrap that uses it."""

from functools import partial

import numpy as np
import pytest

import fishlib as fl
from fishlib._numerics.iteration import settle_each
from fishlib.assess.tuning.versions import Versions
from fishlib.assess.xsa.many import xsa_each, xsa_options
from tests.truth import fished, surveyed

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
SELECTION = [0.1, 0.5, 1, 1, 1, 1, 1]


def noisy(stock, count, sd=0.2, catch_sd=0.1):
    random = np.random.default_rng(1)

    def copies(table, sd):
        return table.to_numpy() * random.lognormal(0, sd, (count, *table.shape))

    indices = [copies(survey.index, sd) for survey in stock.surveys]
    return Versions(stock, copies(stock.catch, catch_sd), indices)


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("icelandic_haddock", {}),
        ("icelandic_haddock", {"equation": "exact", "taper_years": 10}),
        ("icelandic_cod", {"power_model_up_to_age": 4, "shrink_n": True}),
        ("north_sea_cod", {"q_plateau_age": 4, "taper_power": 0}),
        ("north_sea_herring", {"shrink_f_se": 0.5, "shrink_f_ages": 2, "min_se": 0.1}),
    ],
)
def test_each_version_gets_the_answer_that_it_gets_alone(name, settings):
    versions, method = noisy(fl.load(name), 2), partial(fl.xsa, **settings)
    n, f = xsa_each(versions, xsa_options(method))
    for k in range(2):
        alone = method(versions.one(k))
        np.testing.assert_allclose(n[k], alone.n, rtol=1e-7)
        np.testing.assert_allclose(f[k], alone.f, rtol=1e-7)


@pytest.mark.parametrize(
    ("settings", "last_years", "zero_catch", "years_worked"),
    [
        ({}, 2, False, 20),
        ({}, 25, False, 25),
        ({}, 2, True, 36),
        ({"taper_power": 0}, 2, False, 36),
        ({"taper_years": 8, "shrink_f_years": 12}, 2, False, 13),
        ({"power_model_up_to_age": 3, "shrink_n": True}, 2, False, 20),
    ],
)
def test_skipping_early_years_leaves_the_last_ones_as_they_were(
    settings, last_years, zero_catch, years_worked
):
    versions = noisy(fl.load("icelandic_haddock"), 2)
    if zero_catch:
        versions.catch[1, -3, -2] = 0
    options = xsa_options(partial(fl.xsa, **settings))
    whole, cut = (np.array(xsa_each(versions, options, years)) for years in (None, last_years))
    np.testing.assert_allclose(cut[:, :, -years_worked:], whole[:, :, -years_worked:], rtol=1e-7)
    assert np.isnan(cut[:, :, :-years_worked]).all()


@pytest.mark.parametrize("equation", ["pope", "exact"])
def test_a_version_that_fails_leaves_the_others_alone(equation):
    versions = noisy(fl.load("icelandic_haddock").between(2000, 2014), 3)
    options = xsa_options(partial(fl.xsa, equation=equation))
    before, _ = xsa_each(versions, options)
    versions.indices[0][1, -2] = np.inf
    versions.catch[1, -1] = 1e308
    with np.errstate(all="ignore"):
        after, _ = xsa_each(versions, options)
    assert np.isnan(after[1, :, :-1]).all()
    np.testing.assert_allclose(after[::2], before[::2], rtol=1e-7)


def test_only_xsa_itself_is_taken_for_xsa():
    assert xsa_options(partial(partial(fl.xsa, min_se=1), min_se=2))["min_se"] == 2
    for other in (fl.adapt, lambda stock: fl.xsa(stock), partial(fl.xsa, misspelt=1)):
        assert xsa_options(other) is None


def test_each_problem_settles_or_fails_by_itself():
    slopes = np.array([[0.5], [0.99], [1], [np.nan]])
    x = settle_each(lambda rows: lambda x: slopes[rows] * x + 0.1, np.zeros((4, 1)))
    np.testing.assert_allclose(x[:, 0], [0.2, 10, np.nan, np.nan])


def test_a_seed_gives_the_same_bootstrap_at_once_and_one_by_one():
    haddock = fl.load("icelandic_haddock").between(2000, 2014)
    at_once = fl.bootstrap(haddock, fl.xsa, replicates=120, seed=3)
    looped = fl.bootstrap(haddock, lambda stock: fl.xsa(stock), replicates=4, seed=3)
    np.testing.assert_allclose(at_once.ssb.iloc[:, :4], looped.ssb, rtol=1e-7)
    assert at_once.ssb.iloc[-1].nunique() == 120


def test_it_is_the_shrinkage_that_puts_the_stock_too_high_after_f_has_risen():
    f = np.outer(0.5 + 0.3 * np.sin(np.arange(20) / 3), SELECTION)
    stock, n = fished(f, 0.2)
    stock = stock.replace(surveys=[fl.Survey(surveyed(stock, n, f, (0, 0)))])
    shrunk, free = (fl.xsa(stock, shrink_f_se=se).n.iloc[-1, 2:].sum() for se in (1, 100))
    assert shrunk > 1.05 * n[-1, 2:].sum()
    assert free == pytest.approx(n[-1, 2:].sum(), rel=0.015)  # what is left is Pope's
