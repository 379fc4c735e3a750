import pytest

import fishlib as fl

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
        ({"catch": herring.catch / 1000}, "catch in millions"),
        ({"stock_weight": herring.stock_weight * 1000}, "in grams"),
        ({"landings": herring.landings * 1.5}, "0.67 times"),
        ({"catch": herring.catch.loc[1990:]}, "M covers more years or ages than the catch"),
        ({"maturity": herring.maturity * 100}, "in percent"),
        ({"m": herring.m.loc[1990:, :12]}, "M does not cover years 1987-1989"),
        ({"m": herring.m.loc[1990:, :12]}, "M does not cover age 13"),
    ],
)
def test_each_slip_is_named(change, finding):
    assert finding in str(herring.replace(**change).review())
