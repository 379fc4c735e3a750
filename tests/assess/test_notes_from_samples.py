"""Notes and doubts travel from samples, lengths and indices to all that is made from them."""

import pandas as pd
import pytest

import fishlib as fl
from fishlib._checks.notes import Doubt, hushed, noted, notes_of

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

PINFISH = fl.dataset("pinfish")
HAKE = fl.dataset("namibian_hake").set_index("year")
CATCH = fl.dataset("senegal_hake").set_index("lower").catch
GROWTH, WEIGHT = fl.Growth(130, 0.1), (1e-5, 3)
KEY = fl.AgeLengthKey(PINFISH.age, PINFISH.length, 20)
DOUBT, NOTE = Doubt("units", "The file may be in grams."), "A row of totals was left out."


def marked(column):
    """The column, as if its reader had left a note and a doubt that the user has heard."""
    with hushed():
        column = noted(column.copy(), DOUBT, NOTE)
    DOUBT.heard = True
    return column


def tables_of(result):
    """The result itself, and each table among its attributes."""
    if isinstance(result, pd.DataFrame | pd.Series):
        return [result]
    values = [getattr(result, name) for name in dir(result) if not name.startswith("_")]
    return [result, *(value for value in values if isinstance(value, pd.DataFrame | pd.Series))]


def jones(catch=CATCH, growth=GROWTH):
    return fl.length_cohort(catch, growth, 0.28, 0.5)


MADE_FROM_A_MARKED_COLUMN = {
    "production, catch": lambda: fl.production(marked(HAKE.catch), HAKE.cpue),
    "production, index": lambda: fl.production(HAKE.catch, marked(HAKE.cpue)),
    "status": lambda: fl.production(marked(HAKE.catch), HAKE.cpue).status(),
    "profile": lambda: fl.production(marked(HAKE.catch), HAKE.cpue).profile(250),
    "project": lambda: fl.production(marked(HAKE.catch), HAKE.cpue).project(200),
    "growth": lambda: fl.fit_growth(marked(PINFISH.age), PINFISH.length),
    "lengths from growth": lambda: fl.fit_growth(PINFISH.age, marked(PINFISH.length))(PINFISH.age),
    "ages from growth": lambda: fl.Growth(999, 0.3).age(marked(PINFISH.length)),
    "key": lambda: fl.AgeLengthKey(PINFISH.age, marked(PINFISH.length), 20),
    "raised by a key": lambda: fl.AgeLengthKey(marked(PINFISH.age), PINFISH.length, 20).raise_to(
        9, [150], [0.1]
    ),
    "raised lengths": lambda: KEY.raise_to(9, marked(PINFISH.length), PINFISH.length / 1000),
    "raised weights": lambda: KEY.raise_to(9, PINFISH.length, marked(PINFISH.length / 1000)),
    "catch curve": lambda: fl.length_catch_curve(marked(CATCH), GROWTH, (24, 78)),
    "jones": lambda: jones(marked(CATCH)),
    "yield": lambda: fl.thompson_bell(jones(marked(CATCH)), GROWTH, 0.28, 1, weight=WEIGHT),
    "value": lambda: fl.thompson_bell(jones(), GROWTH, 0.28, 1, weight=WEIGHT, price=marked(CATCH)),
}


@pytest.mark.parametrize("name", MADE_FROM_A_MARKED_COLUMN)
def test_a_columns_notes_reach_the_result_and_its_tables_in_silence(name):
    for each in tables_of(MADE_FROM_A_MARKED_COLUMN[name]()):
        assert {DOUBT, NOTE} <= set(notes_of(each))
        doubts = each.attrs["doubts"] if hasattr(each, "attrs") else each.doubts
        assert [doubt.kind for doubt in doubts] == ["units"]


def test_a_doubted_growth_curve_reaches_every_length_method():
    ages = [0.5, 1, 2, 3, 4]
    with pytest.warns(UserWarning, match="cannot determine the growth curve"):
        growth = fl.fit_growth(ages, GROWTH(ages))
    [doubt] = growth.doubts
    assert doubt in fl.length_catch_curve(CATCH, growth, (24, 78)).points.attrs["doubts"]
    assert doubt in jones(growth=growth).attrs["doubts"]
    assert doubt in fl.thompson_bell(jones(), growth, 0.28, 1, weight=WEIGHT).attrs["doubts"]
