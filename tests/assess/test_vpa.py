import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import fishlib as fl
from tests.peers import assert_agrees, labelled, runs
from tests.truth import fished

COD = fl.load("icelandic_cod").between(1974, 1979)
GUESS = np.array([0.1, 0.2, 0.3, 0.4, 0.5] + [0.6] * 7)
FILES = ("vpa_icelandic_cod", "vpa_north_sea_cod", "vpa_north_sea_plaice", "pope_north_sea_cod")


@pytest.mark.parametrize(
    "stock, settings, results", list(runs(*FILES, keep=lambda s: s["oldest_age_rule"] == "given"))
)
def test_flassess_and_tropfishr(stock, settings, results):
    method = fl.vpa if settings["equation"] == "exact" else fl.cohort_analysis
    run = method(
        stock, labelled(settings["f_last_year"]), f_oldest=labelled(settings["f_oldest_age"])
    )
    for name, entry in results.items():
        assert_agrees(getattr(run, name), entry, rtol=1e-9)


def test_the_lectures_oldest_age():
    f = fl.vpa(COD, GUESS, oldest_from=(10, 13)).f
    expected = [0.5685, 0.7034, 0.5535, 0.8668, 0.6730]
    np.testing.assert_allclose(f.loc[1978, 10:], expected, atol=1e-4)


@pytest.mark.parametrize(
    "mean_f, first, last", [(0.3, 179.7, 136.0), (0.5, 165.1, 83.2), (0.8, 157.0, 53.5)]
)
def test_the_lectures_convergence(mean_f, first, last):
    run = fl.vpa(COD, GUESS * mean_f / 0.5, oldest_from=(10, 13))
    np.testing.assert_allclose(run.recruits[[1974, 1979]] / 1000, [first, last], atol=0.05)
    assert run.fbar[1979] == pytest.approx(mean_f)


def test_the_lectures_plaice():
    run = fl.cohort_analysis(fl.load("north_sea_plaice"), survivors_last=1, survivors_oldest=1)
    assert run.n.loc[1995, 11] == pytest.approx(1425.05, abs=0.005)


@pytest.mark.parametrize("m, f, percent", [(0.2, 0.6, 0.53), (0.3, 1.2, 2.3), (0.5, 2.5, 9.9)])
def test_popes_error(m, f, percent):
    stock, n = fished(np.full((2, 2), f), m)
    error = 100 * (fl.cohort_analysis(stock, f).n.iloc[0, 0] / n[0, 0] - 1)
    assert float(f"{error:.2g}") == percent


@st.composite
def mortalities(draw):
    shape = (draw(st.integers(1, 7)), draw(st.integers(2, 7)))
    f = np.exp(draw(arrays(float, shape, elements=st.floats(np.log(1e-6), np.log(5)))))
    return f, draw(arrays(float, shape, elements=st.floats(0, 1.5)))


@pytest.mark.filterwarnings("ignore::UserWarning")  # random rates can look like faulty data
@given(mortalities(), st.booleans())
def test_vpa_returns_the_truth(rates, plus_group):
    f, m = rates
    top = -1 - plus_group
    f[:, -1] = f[:, top]
    stock, n = fished(f, m, plus_group=plus_group)
    run = fl.vpa(stock, f[-1], f_oldest=f[:, top])
    np.testing.assert_allclose(run.n, n, rtol=1e-10)
    np.testing.assert_allclose(run.f, f, rtol=1e-10)


@given(mortalities(), st.floats(0, 1))
def test_cohort_analysis_returns_a_pulse_fishery(rates, pulse):
    f, m = rates
    stock, n = fished(f, m, pulse=pulse)
    left = n * np.exp(-f - m)
    run = fl.cohort_analysis(
        stock, survivors_last=left[-1], survivors_oldest=left[:, -1], pulse=pulse
    )
    np.testing.assert_allclose(run.n, n, rtol=1e-10)
    np.testing.assert_allclose(run.f, f, rtol=1e-10)


@pytest.mark.parametrize("name", fl.stocks().index)
@pytest.mark.parametrize("method", [fl.vpa, fl.cohort_analysis])
def test_every_shipped_stock_runs(name, method):
    run = method(fl.load(name), f_last=0.4)
    assert np.isfinite(run.n).all(axis=None) and np.isfinite(run.f).all(axis=None)
    assert run.summary().shape[1] == 5 and (run.summary() > 0).all(axis=None)


def test_by_default_the_three_ages_below_are_averaged():
    f = fl.vpa(COD, 0.4).f.loc[:1978]
    np.testing.assert_allclose(f[14], f.loc[:, 11:13].mean(axis=1))
    f = fl.vpa(COD.with_plus_group(12), 0.4).f.loc[:1978]
    np.testing.assert_allclose(f[11], f.loc[:, 8:10].mean(axis=1))
    np.testing.assert_array_equal(f[12], f[11])


def test_a_zero_catch_inside_a_cohort_is_no_fishing():
    f = np.full((5, 4), 0.5)
    f[1, 1] = 0
    stock, n = fished(f, 0.2)
    run = fl.vpa(stock, 0.5, f_oldest=0.5)
    np.testing.assert_allclose(run.n, n)
    assert run.f.loc[2001, 2] == fl.cohort_analysis(stock, 0.5).f.loc[2001, 2] == 0
    assert run.notes == ()


def test_a_cohort_that_ends_in_zeros_starts_from_its_last_catch():
    f = np.full((6, 4), 0.5)
    f[2, 2] = f[3, 3] = f[5, 1] = 0
    stock, n = fished(f, 0.2)
    run = fl.vpa(stock, 0.5, f_oldest=0.5)
    np.testing.assert_allclose(run.n, n)
    np.testing.assert_allclose(run.f, f)
    assert len(run.notes) == 2 and "2004, age 1" in repr(run) and "2001, age 2" in repr(run)


@given(arrays(bool, (6, 5)), st.booleans())
def test_any_pattern_of_zeros_obeys_both_equations(zeros, plus_group):
    stock, _ = fished(np.where(zeros, 0, 0.5), 0.2, plus_group=plus_group)
    run = fl.vpa(stock, 0.4)
    n, f, top = run.n.to_numpy(), run.f.to_numpy(), 5 - plus_group
    np.testing.assert_allclose(n * f / (f + 0.2) * (1 - np.exp(-f - 0.2)), stock.catch)
    np.testing.assert_allclose((n * np.exp(-f - 0.2))[:-1, : top - 1], n[1:, 1:top])
    assert n.all() or run.notes


def with_cell(value):
    catch = COD.catch
    catch.loc[1976, 7] = value
    return COD.replace(catch=catch)


@pytest.mark.parametrize(
    "attempt, words",
    [
        (lambda: fl.vpa(with_cell(np.nan), 0.4), r"1976 at age 7.*between\(1977, 1979\)"),
        (lambda: fl.vpa(with_cell(-1), 0.4), "-1 in 1976 at age 7"),
        (lambda: fl.vpa(fl.Stock(COD.catch.drop(1978), 0.2), 0.4), r"1978.*between\(1974, 1977\)"),
        (lambda: fl.vpa(COD, [0.0] + [0.4] * 11), "1979 at age 3.*f_last"),
        (lambda: fl.vpa(COD, 0.4, f_oldest=0), "1978 at age 14.*f_oldest"),
        (lambda: fl.vpa(COD, [0.4] * 11), r"11 values.*12 ages \(3-14\)"),
        (lambda: fl.vpa(COD, pd.Series(GUESS)), "age 0, but the ages are 3-14"),
        (lambda: fl.vpa(COD, -0.4), "-0.4 for age 3 in 1979"),
        (lambda: fl.vpa(COD, "high"), "only numbers"),
        (lambda: fl.vpa(COD, 0.4, f_oldest={1974: 0.4}), "missing for year 1975"),
        (lambda: fl.vpa(COD, 0.4, oldest_from=(10, 15)), "ages 10-15.*3-13"),
        (lambda: fl.vpa(COD, 0.4, oldest_from=(13, 10)), "backwards"),
        (lambda: fl.vpa(COD, 0.4, f_oldest=0.4, oldest_from=(10, 13)), "only one"),
        (lambda: fl.vpa(COD, 0.4, plus_rule="other"), '"catch"'),
        (lambda: fl.vpa(COD.catch, 0.4), "fl.Stock"),
        (lambda: fl.vpa(COD.replace(m=500), 0.4), "per year"),
        (lambda: fl.cohort_analysis(COD), "give f_last"),
        (lambda: fl.cohort_analysis(COD, survivors_last=0), "infinite F"),
        (lambda: fl.cohort_analysis(COD, 0.4, pulse=6), "0 to 1"),
    ],
)
def test_bad_input_is_named(attempt, words):
    with pytest.raises(fl.InputError, match=words):
        attempt()
