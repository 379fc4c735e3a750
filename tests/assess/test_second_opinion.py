"""`compare_methods`: the same runs as one would make by hand, and one warning if they part."""

import warnings
from functools import partial

import numpy as np
import pytest

import fishlib as fl
from fishlib._checks.notes import hushed
from tools.varied_stocks import varied_stock

COD = fl.load("north_sea_cod").between(2001, 2015)
HADDOCK = fl.load("icelandic_haddock")


def scaled(factor):
    """A method whose stock is so many times XSA's."""

    def method(stock):
        run = fl.xsa(stock)
        return fl.Assessment(stock, run.n * factor, run.f)

    return method


def refuses(stock):
    raise fl.InputError("Too few <b>fish</b>.")


def test_the_herring_gets_one_warning_which_names_xsa():
    with pytest.warns(UserWarning, match="methods disagree .* 2014: xsa has") as heard:
        opinions = fl.compare_methods(fl.load("north_sea_herring"), each_survey=False)
    assert len(heard) == 1
    assert list(opinions.runs) == ["xsa", "adapt", "catch_at_age", "state_space"]


def test_each_survey_alone_is_the_run_that_one_would_make_by_hand():
    with pytest.warns(UserWarning, match="surveys disagree .* autumn alone has"):
        opinions = fl.compare_methods(HADDOCK, [fl.xsa])
    with hushed():
        spring = fl.xsa(HADDOCK.replace(surveys=HADDOCK.surveys[:1]))
    assert list(opinions.runs) == ["xsa", "xsa, spring alone", "xsa, autumn alone"]
    assert opinions.ssb["xsa, spring alone"].tolist() == spring.ssb.tolist()
    assert opinions.table.fbar["xsa, spring alone"] == spring.fbar[2014]
    assert "spring alone" in opinions.plot().alt_text()


@pytest.mark.parametrize(("factor", "doubted"), [(1.45, False), (1.55, True), (1 / 1.55, True)])
def test_the_spread_is_the_highest_over_the_lowest(factor, doubted):
    with hushed():
        opinions = fl.compare_methods(COD, {"one": scaled(1), "other": scaled(factor)})
    assert opinions.spread == pytest.approx(max(factor, 1 / factor))
    assert [doubt.kind for doubt in opinions.doubts] == ["second opinion"] * doubted


def test_a_refusal_gets_a_row_and_stops_nothing():
    opinions = fl.compare_methods(COD, [refuses, scaled(1), scaled(1.1)])
    assert opinions.table.refused.tolist() == ["Too few <b>fish</b>.", "", ""]
    assert list(opinions.runs) == ["method", "method 3"]
    assert "refuses refused: Too few &lt;b&gt;" in opinions._repr_html_()
    assert opinions.plot().png()


def test_one_answer_is_no_second_opinion_and_none_is_an_error():
    with pytest.warns(UserWarning, match="no second opinion"):
        fl.compare_methods(COD, [refuses, scaled(1)])
    with pytest.raises(fl.InputError, match=r"No method could assess .* needs a survey"):
        fl.compare_methods(COD.replace(surveys=[]))


def test_a_runs_doubts_are_listed_and_are_heard_when_it_is_used():
    wild = partial(fl.vpa, f_last=40)
    with warnings.catch_warnings(action="error"):
        opinions = fl.compare_methods(HADDOCK, {"one": wild, "two": wild})
    assert list(opinions.runs) == ["one", "two"]  # untuned, so not run for each survey
    assert opinions.table.doubts.all()
    with pytest.warns(UserWarning, match="not a percentage"):
        fl.carry_forward(opinions.runs["one"], 20_000)


def test_a_stock_without_weights_is_compared_by_mean_f():
    bare = fl.Stock(COD.catch, COD.m, plus_group=True)
    with pytest.warns(UserWarning, match="mean F of 2015: high has 2.0 times"):
        opinions = fl.compare_methods(
            bare, {"low": partial(fl.vpa, f_last=0.3), "high": partial(fl.vpa, f_last=0.6)}
        )
    assert "Mean F" in repr(opinions)
    assert "Mean F" in opinions.plot().alt_text()


@pytest.mark.parametrize("methods", [fl.xsa, "xsa", [], ["xsa"], [lambda stock: 1]])
def test_what_is_not_a_list_of_methods_is_refused(methods):
    with pytest.raises(fl.InputError, match="method"):
        fl.compare_methods(COD, methods)


@pytest.mark.trial
def test_a_disagreement_marks_bad_runs_and_the_middle_is_nearer_the_truth():
    worst, middle = {True: [], False: []}, []
    for seed in range(7000, 7024):
        simulated = varied_stock(seed, awkward=seed % 2 == 1)
        with hushed():
            opinions = fl.compare_methods(simulated.stock, each_survey=False)
        errors = np.log(opinions.table.ssb.dropna() / simulated.last_ssb)
        worst[bool(opinions.doubts)].append(errors.abs().max())
        if opinions.doubts:
            middle.append(abs(errors.median()) < errors.abs().mean())
    assert np.median(worst[True]) > np.log(1.5) > np.median(worst[False])
    assert np.mean(middle) > 0.5
