import re

import pandas as pd
import pytest

import fishlib as fl
from fishlib._checks.data import data_doubts

herring = fl.load("icelandic_herring")


def changed(field, year, age, value):
    table = getattr(herring, field)
    table.loc[year, age] = value
    return {field: table}


def test_sound_data_pass():
    assert not herring.review()
    assert not herring.between(1990, 2000).with_plus_group(10).review()


@pytest.mark.parametrize(
    ("change", "finding"),
    [
        (changed("catch", 2000, 5, None), "catch has 1 gap, the first in 2000 at age 5"),
        (changed("catch", 2000, 12, 0), "with_plus_group(12)"),
        (changed("stock_weight", 2000, 5, 2.7), "2.7 in 2000 at age 5"),
        (changed("catch_weight", 2000, 5, 0), "0 in 2000 at age 5"),
        ({"catch": herring.catch * 1000}, "1,000 times the landings"),
        ({"catch_weight": herring.catch_weight * 1000}, "1,000 times the landings"),
        ({"catch": herring.catch / 1000}, "catch in millions"),
        ({"stock_weight": herring.stock_weight * 1000}, "unit is grams"),
        ({"landings": herring.landings * 1.5}, "0.67 times"),
        ({"catch": herring.catch.loc[1990:]}, "M covers more years or ages than the catch"),
        ({"maturity": herring.maturity * 100}, "in percent"),
        ({"m": herring.m.loc[1990:, :12]}, "M does not cover years 1987-1989"),
        ({"m": herring.m.loc[1990:, :12]}, "M does not cover age 13"),
    ],
)
def test_each_slip_is_named(change, finding):
    assert finding in str(herring.replace(**change).review())


@pytest.mark.parametrize("name", fl.stocks().index)
def test_no_shipped_stock_is_doubted(name):
    assert data_doubts(fl.load(name)) == ()


def test_the_advised_plus_group_has_no_zeros():
    stock = fl.load("north_sea_cod")  # its zeros are in the plus group that it already has
    age = int(re.search(r"with_plus_group\((\d+)", str(stock.review()))[1])
    assert (stock.with_plus_group(age).catch[age] > 0).all()


def test_toys_and_giants_are_not_doubted():
    catch = pd.DataFrame([[50, 30, 20]] * 4, range(2001, 2005), [1, 2, 3])
    for weight in (None, 1, [4, 90, 400], 0):
        assert data_doubts(fl.Stock(catch, m=[4, 1, 0], catch_weight=weight)) == ()
    assert data_doubts(fl.Stock(catch * 0, m=0, stock_weight=1, landings=[0] * 4)) == ()


def test_a_weight_that_only_a_giant_has_is_reviewed_but_not_doubted():
    catch = pd.DataFrame([[50, 30, 21]] * 2, [2001, 2002], [4, 5, 6])
    stock = fl.Stock(catch, m=0.2, catch_weight=[20, 90, 200])
    assert "in grams" in str(stock.review()) and not data_doubts(stock)


def test_a_flatfish_in_grams_is_doubted():
    catch = pd.DataFrame([[50, 30, 21]] * 2, [2001, 2002], [4, 5, 6])
    [doubt] = data_doubts(fl.Stock(catch, m=0.2, catch_weight=[250, 350, 500]))
    assert "grams" in doubt


cod = fl.load("icelandic_cod")
grams = {"catch_weight": cod.catch_weight * 1000, "stock_weight": cod.stock_weight * 1000}


@pytest.mark.parametrize(
    "slipped",
    [
        herring.replace(catch=herring.catch * 1000),
        herring.replace(catch=herring.catch / 1000),
        herring.replace(catch=herring.catch * 1000, landings=None),
        herring.replace(stock_weight=herring.stock_weight * 1000),
        herring.replace(catch_weight=herring.catch_weight * 1000),
        cod.replace(**grams, landings=None),
        cod.replace(m=20),
    ],
)
def test_the_advice_of_a_doubt_removes_it(slipped):
    [doubt] = data_doubts(slipped)
    assert doubt in slipped.review()
    mended = eval(re.search(r"stock\.replace\(.*?\)", doubt)[0], {"stock": slipped})
    sound = cod if slipped.name == cod.name else herring
    for field in ("catch", "catch_weight", "stock_weight", "m"):
        pd.testing.assert_frame_equal(getattr(mended, field), getattr(sound, field))


@pytest.mark.parametrize("whole", [1, 100])
def test_shares_are_not_a_catch(whole):
    shares = cod.catch.div(cod.catch.sum(axis=1), axis=0).round(3) * whole
    [doubt] = data_doubts(cod.replace(catch=shares))
    assert f"sums to {whole}," in doubt
