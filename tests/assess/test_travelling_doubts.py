"""What is made from a doubted assessment keeps the doubt, and the reader hears it once."""

import pandas as pd
import pytest

import fishlib as fl

cod = fl.load("north_sea_cod").between(2000, 2015)
in_grams = cod.replace(stock_weight=1000 * cod.stock_weight)
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def replicates():
    many = fl.vpa_replicates(in_grams, catch_cv=0.1, replicates=3, seed=1, f_last=0.4)
    return many, [many.ssb, many.fbar, many.recruits]


def bootstrap():
    many = fl.bootstrap(in_grams, lambda stock: fl.xsa(stock), replicates=2, seed=1)
    return many, [many.ssb, many.fbar, many.recruits]


def retrospective():
    past = fl.retrospective(in_grams, fl.xsa, peels=1)
    assert "The runs that end in 2014 have doubts of their own: see .runs." in past.notes
    return past, [past.ssb, past.fbar, past.recruits, past.mohn_rho]


def multispecies():
    diet = {("cod", "cod"): pd.DataFrame({1: [0.01]}, index=[4])}
    sea = fl.msvpa(
        {"cod": in_grams}, {"cod": 0.4}, rations={"cod": 1}, suitability=diet, other_food=1e6
    )
    return sea, [sea.m2["cod"], sea.suitability["cod", "cod"]]


def xsa():
    run = fl.xsa(in_grams)
    by_survey = [*run.residuals.values(), *run.catchability.values()]
    return run, [run.plain_iterations(3), run.weight_shares, run.fitted_yields, *by_survey]


@pytest.mark.parametrize("make", [replicates, bootstrap, retrospective, multispecies, xsa])
def test_a_result_and_its_tables_keep_a_doubt_that_is_heard_once(make):
    with pytest.warns(UserWarning) as heard:
        result, tables = make()
    assert sum("cannot be in kg" in str(warning.message) for warning in heard) == 1
    assert any("cannot be in kg" in doubt for doubt in result.doubts)
    for table in tables:
        assert (table.attrs["notes"], table.attrs["doubts"]) == (result.notes, result.doubts)


def test_replicates_have_the_doubt_of_their_vpa():
    with pytest.warns(UserWarning, match="f_last reaches 40"):
        one = fl.vpa(cod, f_last=40)
    with pytest.warns(UserWarning, match="f_last reaches 40"):
        many = fl.vpa_replicates(cod, catch_cv=0.1, replicates=5, seed=1, f_last=40)
    assert many.notes == one.notes and many.doubts == one.doubts
    assert many.doubts[0].kind == "percentage"


def test_a_back_calculation_keeps_the_notes_of_its_catches():
    catches = pd.Series({3: 10, 4: 40})
    catches.attrs["notes"] = ("Few fish were aged.",)
    assert fl.back_calculate(catches).attrs["notes"] == ("Few fish were aged.",)


def test_adapt_names_another_method_when_it_refuses():
    mackerel = fl.load("pacific_chub_mackerel")
    last = mackerel.years[-1]
    with pytest.raises(fl.InputError, match=r"or use fl.xsa, which leans on the years before\.$"):
        fl.adapt(mackerel.between(last - 7, last))
