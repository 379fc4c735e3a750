"""Small made-up files with the quirks of real ones."""

import numpy as np
import pytest

import fishlib as fl


def lowestoft(identifier, data, code=2, years="1990 1991"):
    return f'"Cod 2, made up"\t\t\n1 {code}\t\t\n{years}\n1 3\n{identifier}\n{data}\n'


FLEETS = """Made-up fleets
101
Trawl (Q1)\t
1990 1991
1 1 0 0.25
1 2 # 3 is a plus group
10 50 30 9
NA 70 -1 9
\t
Eggs
1990 1992
1 1 0.5 0.5
-1 -1
1 400
1 -1
2 500
"""


@pytest.mark.parametrize(
    "data",
    [
        "1 .5 4e+03\n4 NA 6",
        "1\t.5 4000 # 1990\r\n\r\n4 -1 6\r\n\r\n1991 revised in 2016",
        "1 .5 4000 1990\n4 NA 6 1991",
        "1\t.5\t4000\t1990\n4\t\t6\t1991",
        "1990 1 .5 4000\n1991 4 NA 6",
        "1 0,5 4000\n4 NA 6\n7 8 9",
        "in numbers\n1 .5 4,000\n4 NA 6",
    ],
)
def test_a_row_for_each_year(file, data):
    table = fl.read_table(file(lowestoft(1, data)))
    np.testing.assert_array_equal(table.loc[1990:1991, 1:3], [[1, 0.5, 4000], [4, np.nan, 6]])
    assert table.attrs["plus_group"] is None


def test_commas_and_model_years(file):
    table = fl.read_table(file("Tïtle\n1,2,\n42,43,\n1,3,\n1,,\n1,2,3\n4,,6\n".encode("latin-1")))
    assert table.loc[43].fillna(-1).tolist() == [4, -1, 6]


def test_the_other_identifiers(file):
    assert fl.read_table(file(lowestoft(2, ".2 .6 1 1"))).loc[1991].tolist() == [0.2, 0.6, 1]
    assert (fl.read_table(file(lowestoft(3, "0.1"))) == 0.1).to_numpy().sum() == 6
    for data in ("70\n80", "70 80", "1990 70\n1991 80"):
        assert fl.read_table(file(lowestoft(5, data))).to_dict() == {1990: 70, 1991: 80}
    with pytest.warns(UserWarning, match="line 7.*make the identifier 1"):
        fl.read_table(file(lowestoft(2, "1 2 3\n4 5 6")))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lowestoft(1, "1 2 3"), "calls for 2 rows of data, but there are 1"),
        (lowestoft(1, "1 2 3\n4 5"), "line 7 has 2 values"),
        (lowestoft(1, "1 2 3\n4 x 6"), "line 7: 'x'"),
        (lowestoft(4, "1 2 3"), "identifier must be"),
        (lowestoft(3, "1", years="1 999999999999"), "500 years"),
        (FLEETS, "read_surveys"),
    ],
)
def test_broken_tables(file, text, message):
    with pytest.raises(fl.InputError, match=message):
        fl.read_table(file(text))


def test_fleets_are_found_whatever_the_count_says(file):
    trawl, eggs = fl.read_surveys(file(FLEETS))
    assert (trawl.name, trawl.timing) == ("Trawl (Q1)", (0, 0.25))
    assert trawl.index.fillna(-1).to_numpy().tolist() == [[5, 3], [-1, -1]]
    assert eggs.index.dropna().to_dict() == {1990: 400, 1992: 250}


def test_a_broken_fleet_is_not_passed_over(file):
    with pytest.raises(fl.InputError, match="in no fleet"):
        fl.read_surveys(file(FLEETS.replace("1 1 0.5 0.5", "1 1 0.5")))


def test_an_index_places_files_by_code_and_else_by_position(file):
    file(lowestoft(5, "70\n80", 1), "TON.DAT")
    file(lowestoft(1, "1 2 3\n4 5 6", 2), "n.dat")
    file(lowestoft(3, "0.2", 5, "1989 1991"), "m.dat")
    file(lowestoft(3, "0.1", 7), "pf.dat")
    file(lowestoft(3, "0.3", 7), "pm.dat")
    file(FLEETS, "fleets.dat")
    names = "ton.dat\nC:\\vpa\\m.dat \nn.dat\ngone.dat\n***\n***\npf.dat\npm.dat\n****\nfleets.dat"
    index = file(f"Made-up cod\n1\n{names}", "index.txt")
    for path in (index, index.parent):
        with pytest.warns(UserWarning, match="gone.dat"):
            stock = fl.read_stock(path)
        cell = [getattr(stock, x).loc[1991, 2] for x in ("catch", "m", "m_before_spawning")]
        assert (stock.name, cell, stock.landings[1991]) == ("Made-up cod", [5, 0.2, 0.3], 80)
        assert len(stock.surveys) == 2
        assert "m.dat covers years 1989-1991" in str(stock.review())
        assert "plus_group=True" in str(stock.review())


def test_a_sam_folder_goes_by_name(file):
    file(lowestoft(1, "1 2 3\n-1 -1 -1"), "CN.DAT")
    file(lowestoft(3, "1", 1), "lf.dat")
    folder = file(FLEETS, "survey.dat").parent
    with pytest.raises(fl.InputError, match="m=0.2"):
        fl.read_stock(folder)
    file(lowestoft(3, "0.4", 3), "nm.dat")
    stock = fl.read_stock(folder, plus_group=True)
    assert (stock.m.loc[1990, 1], stock.landings, len(stock.surveys)) == (0.4, None, 2)
    with pytest.raises(fl.InputError, match=r"between\(1990, 1990\)"):
        fl.vpa(stock, 0.4)
