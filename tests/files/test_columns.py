"""Lists with named columns, as people save them."""

import numpy as np
import openpyxl
import pytest

import fishlib as fl

RIGHT = {"year": [2001, 2002, 2003], "catch t": [1093.5, 212, 30], "cpue": [np.nan, 1.3, np.nan]}


def read(tmp_path, text, encoding="utf-8", **options):
    (path := tmp_path / "list.csv").write_bytes(text.encode(encoding))
    return fl.read_columns(path, **options)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "year,catch t,cpue\n2001,1093.5,\n2002,212,1.3\n2003,30,NA",
        "Lýsingur, 2001 to 2003;;\r\n;;\r\nyear;catch t;cpue\r\n2001;1.093,5;\r\n2002;212;1,3\r\n2003;30;-",
        "year, catch t, cpue\n, (t), kg/h\n2001, 1093.5, \n2002, 212, 1.3\n2003, 30, NA",
        "sep=;\nyear;catch t;cpue;;\n2001;1093,5\n2002;212;1,3;;\n2003;30\nSource: our institute",
        'year\tcatch t\tcpue\n2001\t"1,093.5"\t\n2002\t212\t1.3\n2003\t30\tn/a\n',
        '# Hake\n# year "catch t" cpue\n2001 1093.5 NA\n2002  212 1.3\n2003 30 NA',
    ],
)
def test_the_same_list_however_it_was_saved(tmp_path, text, encoding):
    table = read(tmp_path, text, encoding)
    np.testing.assert_equal(table.to_dict("list"), RIGHT)
    assert table.year.dtype == "int64"


def test_a_workbook_with_a_title_a_margin_and_two_sheets(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["Our hake"],
        [],
        [None, *RIGHT],
        [None, 2001, 1093.5],
        [None, 2002, 212, 1.3],
        [None, 2003, 30],
    ):
        book.active.append(row)
    book.create_sheet("notes").append(["nothing here"])
    book.save(path := tmp_path / "hake.xlsx")
    np.testing.assert_equal(fl.read_columns(path).to_dict("list"), RIGHT)
    book.copy_worksheet(book.active).title = "Old"
    book.save(path)
    with pytest.raises(fl.InputError, match='Sheet, Old. Choose one with sheet="its name"'):
        fl.read_columns(path)
    assert len(fl.read_columns(path, sheet="old")) == 3


def test_words_and_length_classes_stay_text(tmp_path):
    table = read(tmp_path, "sex,length,n\nF,10-12,5\nM,12+,7")
    assert table.to_dict("list") == {"sex": ["F", "M"], "length": ["10-12", "12+"], "n": [5, 7]}


def test_one_column_with_decimal_commas(tmp_path):
    assert read(tmp_path, "length\n12,5\n14\n13,25").length.tolist() == [12.5, 14, 13.25]


def test_a_total_and_a_code_for_a_gap_are_spoken_of(tmp_path):
    with pytest.warns(UserWarning) as heard:
        table = read(tmp_path, "year,cpue\n2001,-9\n2002,1.3\nTotal,1.3")
    np.testing.assert_equal(table.cpue.tolist(), [np.nan, 1.3])
    assert "line 4 looks like a total" in str(heard[0].message) and "-9" in str(heard[1].message)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2001,5\n2002,6", "needs a row of headings"),
        ("year,catch\n2001,5\n2002,6 t\n2003,7", "line 3: '6 t' is not a number"),
        ("year,catch\n2001,5\n2002,6,5\n2003,7", "line 3 has more cells"),
        ("year,catch,catch\n2001,5,6", "two columns are headed catch"),
    ],
)
def test_a_slip_is_named(tmp_path, text, message):
    with pytest.raises(fl.InputError, match=message):
        read(tmp_path, text)


NAN = np.nan
YEARS = {"year": [2001, 2002], "catch": [900, 120]}
BY_LENGTH = {"length": [10, 12], "2019": [41, 35], "2020": [52, 57]}


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("year,catch\n# 2000,400\n2001,900\n#2001,5\n2002,120\n# 2003,1", YEARS),
        ("# Hake data\n# year catch\n# 2000 400\n2001 900 # revised\n2002 120", YEARS),
        ('"year" "catch"\n"1" 2001 900\n"3" 2002 120', YEARS),
        ("year\tcatch\n1\t2001\t900\n2\t2002\t120", YEARS),
        ('"a" "b"\n"2001" 9 1\n"2002" 2 4', {"column 1": [2001, 2002], "a": [9, 2], "b": [1, 4]}),
        ('"Catch\n(t)",n\n9,2', {"Catch\n(t)": [9], "n": [2]}),
        ('site,age\n"Bay\nouter",2\nReef,3', {"site": ["Bay\nouter", "Reef"], "age": [2, 3]}),
        ("date;n\n14.03.2021;2,5\n2.4.21;3", {"date": ["14.03.2021", "2.4.21"], "n": [2.5, 3]}),
        ("Lengths\nlength,2019,2020\n10,41,52\n12,35,57", BY_LENGTH),
        ("Lengths of cod\nlength 2019 2020\n10 41 52\n12 35 57", BY_LENGTH),
        ("2019,2020\n41,52\n35,", {"2019": [41, 35], "2020": [52, NAN]}),
        (
            "site,sex,age\nBay,F,NA\nBay,M,\nBay,M,3\nReef,F,NA\nSource:,us",
            {"site": ["Bay"] * 3 + ["Reef"], "sex": list("FMMF"), "age": [NAN, NAN, 3, NAN]},
        ),
        (
            "year  a    b\n2001       5\n2002       4",
            {"year": [2001, 2002], "a": [NAN] * 2, "b": [5, 4]},
        ),
        (
            "tag,age,net\n#12,2,#3\nA1,3,#4",
            {"tag": ["#12", "A1"], "age": [2, 3], "net": ["#3", "#4"]},
        ),
        ("# year,catch\n# (yr),t\n2001,900\n2002,120", YEARS),
        ("# site year\nA 2001\nB 2002", {"site": ["A", "B"], "year": [2001, 2002]}),
        ("# month 10.5\n1 3\n2 5", {"month": [1, 2], "10.5": [3, 5]}),
        ("# by us, by hand, at sea\nlength,2019,2020\n10,41,52\n12,35,57", BY_LENGTH),
        ("#,age\n#1,2\n#2,3", {"column 1": [1, 2], "age": [2, 3]}),
        ("season,n\nSummer,2\nAll year,3", {"season": ["Summer", "All year"], "n": [2, 3]}),
    ],
)
def test_headings_and_rows_are_told_from_what_is_around_them(tmp_path, text, right):
    table = read(tmp_path, text)
    np.testing.assert_equal(table.to_dict("list"), right)
    assert not table.attrs["doubts"]


@pytest.mark.parametrize(
    ("text", "message", "rows"),
    [
        (
            "year,catch,,\n2001,900,,\n2002,120,7.5,\n2003,5,,",
            "line 3 has cells with no heading",
            3,
        ),
        ("year,catch,,\n2001,900,1,2\n2002,120,7.5,3", "line 2 has cells with no heading", 2),
        ("site,age\nBay,2\nHaul 3: north,3", "line 3 was taken for a closing note", 1),
        ("site,age\nBay,2\n#Reef,3", 'line 3 starts with "#"', 1),
        ("year catch\n2001 900\n2002\n2003 5", "line 3 has fewer values", 3),
    ],
)
def test_what_may_have_been_data_is_a_doubt(tmp_path, text, message, rows):
    with pytest.warns(UserWarning, match=message):
        table = read(tmp_path, text)
    assert table.shape == (rows, 2) and len(table.attrs["doubts"]) == 1


@pytest.mark.parametrize(
    "text",
    [
        "age,length\n1,15,4\n2,28,1",  # decimal commas, and not R's row numbers
        "year catch a b\n2001 100      5\n2002 120 1 4\n2003 15000 1 3",  # whose is the 5?
        "Index\nV1 115.5 667.4\nV2 20.1 3.5",  # a title, and no heading
        "id,y1,y2\nA,2001,2002\n2,2003,2004\n3,2003,2004",  # a slip, and not a heading
        "2001,2010\n2002,1900",  # a year and a catch, and not two years
    ],
)
def test_what_could_be_read_in_two_ways_is_refused(tmp_path, text):
    with pytest.raises(fl.InputError):
        read(tmp_path, text)


def read_as(tmp_path, text, form):
    """Rows with "|" between the cells, saved as a workbook or with this separator."""
    if form != "xlsx":
        return read(tmp_path, text.replace("|", form))
    book = openpyxl.Workbook()
    for line in text.split("\n"):
        book.active.append([int(x) if x.isdecimal() else x or None for x in line.split("|")])
    book.save(path := tmp_path / "list.xlsx")
    return fl.read_columns(path)


FORMS = pytest.mark.parametrize("form", [",", ";", "\t", "xlsx"])
LIST = "year|catch|cpue\n2001|900|8\n2002|120|7\n2003|300|6\n"
LISTED = {"year": [2001, 2002, 2003], "catch": [900, 120, 300], "cpue": [8, 7, 6]}


@FORMS
@pytest.mark.parametrize(
    ("text", "line"),
    [
        (LIST + "\nyear|effort|boats\n2001|5|6\n2002|7|8", 6),
        (LIST + "Total|1320|\n\nSouth\nyear|catch|cpue\n2001|5|6", 8),
        (LIST + "length|number\n10|5\n12|7", 5),
        (LIST + "# year|index\n2001|5\n2002|7", 5),
        ("site|2019|2020\nBay|4|5\nReef|6|7\nsite|2021|2022\nBay|8|9", 4),
        ("site|1|2|3\nBay|4|5|1\nReef|6|7|1\nsite|1|2|3\nBay|8|9|1", 4),
        ("2019|2020\n41|52\n35|57\n\n2021|2022\n44|50", 5),
    ],
)
def test_a_second_table_is_not_read_as_more_rows(tmp_path, text, line, form):
    with pytest.raises(fl.InputError, match=f" {line} looks like the heading of a second table"):
        read_as(tmp_path, text, form)


@FORMS
def test_a_smaller_table_above_is_not_dropped_in_silence(tmp_path, form):
    with pytest.warns(UserWarning, match=" 2 starts 2 rows of figures above the headings"):
        table = read_as(tmp_path, "length|n\n10|5\n12|7\n\n" + LIST, form)
    assert table.to_dict("list") == LISTED


@FORMS
@pytest.mark.parametrize(
    "foot",
    [
        "|1320|",
        "|1320|7\nSource: us",
        "2001-2003|1320|21",
        "|1320|Total",
        "Yhteensä|1320|",
        "Total:|1320|\nMean|440|7\nSD|408|1\nn|3|3",
        "* preliminary\nTotal|1320|",
    ],
)
def test_totals_are_left_out_whatever_they_are_called(tmp_path, foot, form):
    with pytest.warns(UserWarning, match="looks like a total"):
        assert read_as(tmp_path, LIST + foot, form).to_dict("list") == LISTED


def test_subtotals_and_statistics_among_names(tmp_path):
    text = "site,n\nN,4\nN Total,4\nBay,2\nSE,5\nTotalt,11\nMax,5"
    with pytest.warns(UserWarning, match="looks like a total"):
        assert read(tmp_path, text).to_dict("list") == {"site": ["N", "Bay", "SE"], "n": [4, 2, 5]}


@pytest.mark.parametrize("form", [",", ";", " ", "xlsx"])
@pytest.mark.parametrize(
    "foot",
    [
        "Source: Fisheries Directorate|2021",
        "* Preliminary|2003",
        "1) Landings only|no discards|2003|2004",
        "1|Preliminary figures",
        "Notes\nThe survey of|2002|was late\nUpdated:|2004",
    ],
)
def test_footnotes_may_hold_numbers(tmp_path, foot, form):
    table = read_as(tmp_path, LIST.replace("2003|300", "2003*|300¹") + foot, form)
    assert table.to_dict("list") == LISTED
    assert "2003* was read as 2003" in " ".join(table.attrs["notes"])


@pytest.mark.parametrize(
    "text",
    [
        "fish,age\nA,1\nB,2\nC,3\nD,6",  # the last age is the sum of the others, by chance
        "length,n\n10,1\n12,2\n14,3\n16+,6",
        "what,n\nLandings,1\nDiscards,2\nCatch total,3\nEffort,9",
        "site,n\nBay,1\nReef,2\nLake,4\nSource creek,3",
        "year,catch\n2001,1\n# year 2002 is missing\n2003,2\n# new vessel\n2004,4\n2005,7",
    ],
)
def test_data_that_only_look_like_a_foot_are_kept(tmp_path, text):
    table = read(tmp_path, text)
    assert len(table) == 4 and not table.attrs["doubts"]
