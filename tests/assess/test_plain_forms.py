"""A student finds each method from its name, and the plain form gives the library's numbers."""

import ast
import inspect
import re
from operator import attrgetter

import numpy as np
import pytest

import fishlib as fl
from fishlib.assess.adapt import plain_residuals
from fishlib.assess.cohort_analysis import plain_cohort_analysis
from fishlib.assess.vpa import plain_vpa
from fishlib.assess.xsa import plain_round, prepare
from fishlib.assess.xsa.many import xsa_options
from fishlib.assess.xsa.model import Survivors

METHODS = [
    "back_calculate",
    "vpa",
    "cohort_analysis",
    "vpa_replicates",
    "separable_vpa",
    "catch_at_age",
    "adapt",
    "xsa",
    "bootstrap",
    "retrospective",
    "msvpa",
]
cod = fl.load("north_sea_cod").between(1995, 2015).with_ages(1, 7)  # its M varies by year and age
catch, m = cod.catch.to_numpy(), cod.m.to_numpy()


@pytest.mark.parametrize("name", METHODS)
def test_a_method_gives_its_equation_and_names_the_function_that_opens_its_file(name):
    method = getattr(fl, name)
    words = inspect.getdoc(method)
    assert re.search(r"\n\n    \S.* = ", words) or "\n\n    sum over" in words
    first, *_ = (attrgetter(path)(fl) for path in re.findall(r"`fl\.([\w.]+)\?\?`", words))
    assert first.__module__.startswith(method.__module__)
    body = ast.parse(inspect.getsource(inspect.getmodule(first))).body
    defined = [node.name for node in body if isinstance(node, ast.FunctionDef | ast.ClassDef)]
    assert defined[0] == first.__name__


def test_vpa_is_the_plain_vpa():
    f_last = np.linspace(0.1, 0.7, 7)
    run = fl.vpa(cod, f_last, oldest_from=(4, 6))
    np.testing.assert_allclose([run.n, run.f], plain_vpa(catch, m, f_last, slice(3, 6)), rtol=1e-9)


def test_cohort_analysis_is_the_plain_one():
    last, oldest = 2 * catch[-1], 1.5 * catch[:, -1]
    run = fl.cohort_analysis(cod, survivors_last=last, survivors_oldest=oldest)
    plain = plain_cohort_analysis(catch, m, last, oldest)
    np.testing.assert_allclose([run.n, run.f], plain, rtol=1e-12)


def test_adapt_has_the_plain_residuals():
    index = cod.surveys[0].index.loc[1995:2015]
    run = fl.adapt(cod.replace(surveys=[fl.Survey(index, (0.2, 0.2))]))
    n, z = (table[index.columns].to_numpy() for table in (run.n, run.f + cod.m))
    plain = plain_residuals(index.to_numpy(), n, z, 0.2)
    np.testing.assert_allclose(run.residuals["survey"], plain, atol=1e-12)


@pytest.mark.parametrize("stock", [cod, fl.load("icelandic_haddock")], ids=["cod", "haddock"])
@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"q_plateau_age": 3, "shrink_f_se": 0.5, "shrink_f_years": 3, "shrink_f_ages": 2},
        {"taper_power": 0, "min_se": 0.1},
    ],
)
def test_a_fast_round_of_xsa_is_the_plain_round(stock, settings):
    *data, _ = prepare(stock, **xsa_options(fl.xsa) | settings)
    fast = Survivors(*data)
    # Far from the answer, so that every part of the round has work to do.
    guess = fast.last_catch * np.random.default_rng(1).uniform(0.5, 3, fast.last_catch.shape)
    np.testing.assert_allclose(np.exp(fast.renew(np.log(guess))), plain_round(guess, *data), 1e-10)


def test_the_plain_round_leaves_the_survivors_of_xsa_as_they_are():
    run = fl.xsa(cod)
    left = (run.n * np.exp(-run.f - cod.m)).to_numpy()
    survivors = np.concatenate([left[:, -1], left[-1, -2::-1]])
    *data, _ = prepare(cod, **xsa_options(fl.xsa))
    np.testing.assert_allclose(plain_round(survivors, *data), survivors, rtol=1e-8)
