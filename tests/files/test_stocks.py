"""Whole stocks: TAF folders, workbooks, and our own folders."""

import inspect
import shutil
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import fishlib as fl
from fishlib.files import folder


def assert_same(one, other):
    if isinstance(one, fl.Stock | fl.Survey):
        for key in inspect.signature(type(one)).parameters:
            assert_same(getattr(one, key), getattr(other, key))
    elif isinstance(one, dict):
        assert_same(tuple(one.items()), tuple(other.items()))
    elif isinstance(one, tuple):
        for pair in zip(one, other, strict=True):
            assert_same(*pair)
    elif isinstance(one, pd.DataFrame | pd.Series):
        pd.testing.assert_frame_equal(pd.DataFrame(one), pd.DataFrame(other), check_exact=True)
    else:
        assert one == other


@pytest.mark.filterwarnings("ignore:Not used")
def test_a_taf_folder_with_landings_and_discards(file):
    tables = {"latage": "30,10", "datage": "10,0", "wlandings": "2,3", "wdiscards": "1,NA"}
    for name, row in (tables | {"natmort": ".1,.1", "survey_q3": "5,6", "wstock": "1,2"}).items():
        path = file(f"Year,1,2+\n1990,{row}\n1991,{row}", f"data/{name}.csv")
    file("Year,Landings\n1990,90", "data/catch.csv")
    file("q3\n0.6", "data/surveytime.csv")
    with pytest.warns(UserWarning, match="Not used: catch.csv"):
        stock = fl.read_stock(path.parent.parent)
    assert stock.catch.loc[1990].tolist() == [40, 10]
    assert stock.catch_weight.loc[1990].tolist() == [1.75, 3]
    assert stock.plus_group
    assert stock.surveys[0].timing == (0.6, 0.6)
    file("Year,1,2+\n1990,7,8", "data/CatAge.csv")
    assert fl.read_stock(path.parent, m=0.3).catch.loc[1990].tolist() == [7, 8]


def test_the_template_filled_in(tmp_path):
    fl.write_template(path := tmp_path / "mine.xlsx", (1990, 1991), (1, 2))
    with pytest.raises(fl.InputError, match="Choose another name"):
        fl.write_template(path)
    with pytest.raises(fl.InputError, match="No catch"):
        fl.read_stock(path)
    book = openpyxl.load_workbook(path)
    typed = {
        "settings": {"B1": "Þorskur", "B2": 0.2, "B3": 1, "C3": 1, "B6": 0.25, "C6": 0.5},
        "catch": {"C2": "2+", "B3": 1.234, "C3": "2,5", "B4": 3},
        "maturity": {"B3": 0, "C3": 1},
        "landings": {"B4": 12},
        "survey": {"B3": 9},
    }
    for title, cells in typed.items():
        for place, value in cells.items():
            book[title][place] = value
    book.save(path)
    stock = fl.read_stock(path)
    assert stock.catch.fillna(-1).to_numpy().tolist() == [[1.234, 2.5], [3, -1]]
    assert (stock.name, stock.plus_group, stock.fbar_ages) == ("Þorskur", True, (1, 1))
    assert (stock.maturity.loc[1991, 2], stock.landings[1991], stock.catch_weight) == (1, 12, None)
    assert stock.surveys[0].timing == (0.25, 0.5)
    assert fl.read_table(path, "Catch").loc[1991, 1] == 3
    book["catch"]["C4"] = "=B4*2"
    book.save(path)
    with pytest.raises(fl.InputError, match=r"sheet catch, row 4: '=B4\*2'"):
        fl.read_stock(path)


def test_a_workbook_of_one_table(tmp_path):
    catch = fl.load("north_sea_cod").catch
    catch.T.to_excel(tmp_path / "cod.xlsx", startrow=3, startcol=2)
    assert_same(fl.read_table(tmp_path / "cod.xlsx"), catch)
    assert_same(fl.read_stock(tmp_path / "cod.xlsx", m=0.2).catch, catch)


@pytest.mark.parametrize("name", fl.stocks().index)
def test_writing_and_reading_loses_nothing(tmp_path, name):
    fl.write_stock(fl.load(name), tmp_path / "a stock")
    assert_same(fl.read_stock(tmp_path / "a stock"), fl.load(name))


def test_awkward_content_survives(tmp_path):
    catch = pd.DataFrame([[1 / 3, None], [None, None], [1.234, 1e-9]], [41, 42, 43], [0, 1])
    stock = fl.Stock(
        catch,
        catch,
        f_before_spawning=[0.1, 0.2],
        surveys=[fl.Survey(catch, name="../Þ"), fl.Survey(catch[0], (0.1, 0.2), "../Þ")],
        name='"a"\\\n=1',
        published={"x/y": pd.DataFrame({"=a": ["=1+1", "'b"]}).rename_axis("row")},
    )
    fl.write_stock(stock, tmp_path / "s")
    assert_same(fl.read_stock(tmp_path / "s"), stock)
    assert "'=1+1" in (tmp_path / "s/published_x_y.csv").read_text()


@pytest.mark.filterwarnings("ignore:Not used")
def test_a_folder_is_replaced_only_when_asked_and_only_whole(tmp_path, monkeypatch):
    cod, plaice, place = fl.load("icelandic_cod"), fl.load("north_sea_plaice"), tmp_path / "s"
    fl.write_stock(cod, place)
    (place / "mine.txt").write_text("keep")
    with pytest.raises(fl.InputError, match="overwrite=True"):
        fl.write_stock(plaice, place)
    with pytest.raises(fl.InputError, match="already there"):
        fl.write_stock(plaice, tmp_path, overwrite=True)
    with monkeypatch.context() as patch:
        patch.setattr(folder.tomli_w, "dumps", lambda _: (tmp_path / "no" / "disk").read_text())
        with pytest.raises(fl.InputError, match="Nothing was changed"):
            fl.write_stock(plaice, place, overwrite=True)
    listed = "On reading: Not used: mine.txt (stock.toml does not list it)."
    assert_same(fl.read_stock(place), cod.replace(notes=f"{cod.notes}\n{listed}"))
    fl.write_stock(plaice, place, overwrite=True)
    assert_same(fl.read_stock(place), plaice.replace(notes=f"{plaice.notes}\n{listed}".strip()))
    assert (place / "mine.txt").read_text() == "keep"
    assert list(tmp_path.iterdir()) == [place]


def test_format_1_still_opens_and_a_later_one_says_so(tmp_path):
    place = shutil.copytree(Path(__file__).parent / "format_1", tmp_path / "s")
    stock = fl.read_stock(place)
    assert (stock.catch.loc[1991, 2], stock.m.loc[1990, 1], stock.plus_group) == (40, 0.2, True)
    assert (stock.surveys[0].timing, stock.published["summary"].ssb[1990]) == ((0.5, 0.75), 12)
    (place / "stock.toml").write_text("format = 2")
    with pytest.raises(fl.InputError, match="newer fishlib"):
        fl.read_stock(place)
