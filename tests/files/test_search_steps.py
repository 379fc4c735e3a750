"""Each step in the search of a folder, alone."""

from pathlib import Path

import pytest

from fishlib import InputError
from fishlib.files.search import in_file, in_folder, in_index
from fishlib.files.search.findings import Entry, Findings, Unused


def coded(code):
    return f"Cod\n1 {code}\n2001 2001\n1 2\n1\n50 80"


def test_scripts_and_hidden_files_are_not_data(file, tmp_path):
    for name in ("catch.R", "~$catch.xlsx", ".DS_Store", "old/catch.csv", "catch.csv"):
        file("x", name)
    assert in_folder.data_files(tmp_path) == [tmp_path / "catch.csv"]


def test_two_indexes_are_refused(file, tmp_path):
    a, b = (file("Cod\n1\ncn.dat", name) for name in ("a.idx", "b.idx"))
    assert in_folder.find_index(in_folder.lowestoft_files([a]), tmp_path) == a
    with pytest.raises(InputError, match="a.idx and b.idx"):
        in_folder.find_index(in_folder.lowestoft_files([a, b]), tmp_path)


def test_codes_count_only_when_no_name_is_a_catch(file):
    named, unnamed = file(coded(2), "cn.dat"), file(coded(2), "cod2.dat")
    sources = in_folder.lowestoft_files([named, unnamed])
    assert in_folder.identify([named, unnamed], sources) == {named: "catch", unnamed: None}
    assert in_folder.identify([unnamed], {unnamed: sources[unnamed]}) == {unnamed: "landed"}


@pytest.mark.parametrize(
    ("names", "read"),
    [
        ("catch m plot", ["catch", "m", None]),
        ("catch latage datage", [None, "landed", "discards"]),
        ("catch catage latage datage", [None, "catch", None, None]),
    ],
)
def test_a_plan_gives_each_file_a_quantity_or_a_reason(names, read):
    files = [Path(f"{name}.csv") for name in names.split()]
    plan = in_folder.make_plan(in_folder.identify(files, {}), {})
    assert [entry.quantity for entry in plan] == read
    assert all(bool(entry.quantity) != bool(entry.reason) for entry in plan)


def test_survey_times_are_read_by_column(file):
    path = file("Spring,Autumn\n0.2,0.7\n0.3,0.8", "surveytime.csv")
    assert in_folder.survey_timings([path]) == {"spring": (0.2, 0.3), "autumn": (0.7, 0.8)}


def test_an_index_keeps_the_places_of_its_files(file):
    index, catch = file("x", "index"), file("x", "CN.DAT")
    assert in_index.locate(index, ["", r"C:\cod\cn.dat", "cw.dat"]) == ({2: catch}, ["cw.dat"])


def test_a_shared_code_yields_to_the_place():
    codes = {1: 0, 2: 2, 3: 2, 4: 22}
    assert [in_index.trusted_code(place, codes) for place in codes] == [1, 2, 3, 22]


def test_following_a_plan_records_what_was_left(file):
    found = Findings()
    plan = [Entry(file(coded(2), "cn.dat"), "catch"), Entry(Path("plot.png"), None, "a picture")]
    in_file.follow_plan(plan, found)
    assert found.values["catch"].loc[2001].tolist() == [50, 80]
    assert found.unused == [Unused("plot.png", "a picture")]


def test_columns_are_judged_by_their_headings():
    assert in_file.is_not_numbers_caught("Catch (tonnes)")
    assert not in_file.is_not_numbers_caught("value")
    assert in_file.holds_whole_stock(["catch", "maturity"])
    assert not in_file.holds_whole_stock(["index", "sigma"])
