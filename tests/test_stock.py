import pickle

import numpy as np
import pandas as pd
import pytest

import fishlib as fl

CATCH = pd.DataFrame([[10, 30, 10], [20, 0, 0]], [2000, 2001], [1, 2, 3])


@pytest.mark.parametrize(
    "m",
    [
        [0.3, 0.2, 0.1],
        pd.Series({3: 0.1, 1: 0.3, 2: 0.2}),
        {1: 0.3, 2: 0.2, 3: 0.1},
        [[0.3, 0.2, 0.1]] * 2,
        pd.DataFrame([[0.1, 0.2, 0.3]] * 3, ["2002", "2001", "2000"], ["3", "2", "1"]),
    ],
)
def test_every_form_of_input_by_age(m):
    assert fl.Stock(CATCH, m).m.to_numpy().tolist() == [[0.3, 0.2, 0.1]] * 2


def test_a_plus_sign_marks_a_plus_group():
    assert not fl.Stock(CATCH, 0.2).plus_group
    stock = fl.Stock(CATCH.set_axis(["1", "2", "3+"], axis=1), 0.2)
    assert stock.plus_group and list(stock.ages) == [1, 2, 3] and stock.fbar_ages == (1, 2)


def test_pooling_keeps_numbers_and_tonnes():
    pooled = fl.Stock(CATCH, [0.3, 0.2, 0.1], catch_weight=[1, 2, 6]).with_plus_group(2)
    assert pooled.plus_group and pooled.catch[2].tolist() == [40, 0]
    assert pooled.catch_weight[2].tolist() == [3, 2] and pooled.m[2].tolist() == [0.2, 0.2]
    assert pooled.fbar_ages == (1, 2) and "ages 1-2" in pooled.notes


def test_between_cuts_every_table_and_survey():
    cod = fl.load("icelandic_cod").between(1980, 1990)
    assert list(cod.maturity.index) == list(cod.landings.index) == list(range(1980, 1991))
    assert list(cod.surveys[0].index.index) == list(range(1985, 1991))


def test_a_stock_cannot_be_changed_by_accident():
    mine = CATCH.astype(float)
    stock = fl.Stock(mine, 0.2)
    mine.loc[2000, 1] = -1
    taken = stock.catch
    taken.loc[2000, 1] = -1
    assert stock.catch.loc[2000, 1] == 10
    with pytest.raises(AttributeError, match=r"replace\(m="):
        stock.m = 0.3
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(stock)).catch, CATCH)


def test_a_name_stays_text():
    html = fl.Stock(CATCH, 0.2, name="<b>Þorskur</b>")._repr_html_()
    assert "&lt;b&gt;Þorskur" in html and "2000-2001" in html


@pytest.mark.parametrize(
    "attempt, words",
    [
        (lambda: fl.Stock(CATCH.T, 0.2), "flip the table"),
        (lambda: fl.Stock(CATCH.reset_index(), 0.2), "'index' is not a whole-number age"),
        (lambda: fl.Stock(CATCH.set_axis([2000, 2000]), 0.2), "year 2000 twice"),
        (lambda: fl.Stock(CATCH.astype(object).replace(30, "?"), 0.2), "in 2000 at age 2"),
        (lambda: fl.Stock(CATCH, [0.2, 0.2]), "2 values.*3 ages"),
        (lambda: fl.Stock(CATCH, None), "m=0.2"),
        (lambda: fl.Stock(CATCH, 0.2, fbar_ages=(2, 6)), "ages 2-6.*1-3"),
        (lambda: fl.Stock(CATCH, 0.2, plus_group=3), "with_plus_group"),
        (lambda: fl.Stock(CATCH, 0.2).with_plus_group(4), "ages 1-3.*age 4"),
        (lambda: fl.Stock(CATCH, 0.2).between(1999, 2001), "1999-2001.*2000-2001"),
        (lambda: fl.Stock(CATCH, 0.2).replace(M=0.3), '"m"'),
        (lambda: fl.Survey(CATCH, timing=(3, 4)), "fraction of the year"),
    ],
)
def test_bad_input_is_named(attempt, words):
    with pytest.raises(fl.InputError, match=words):
        attempt()
