"""One small made-up table, saved in the ways that people save tables."""

import numpy as np
import pandas as pd
import pytest

import fishlib as fl

VALUES = [[1200.5, 30, 0], [np.nan, 4500, 0.25], [700, 81, 9]]
TABLE = pd.DataFrame(VALUES, [1990, 1991, 1992], [2, 3, 4], float).rename_axis(
    index="year", columns="age"
)
CLEAN = "year,2,3,4\n1990,1200.5,30,0\n1991,NA,4500,0.25\n1992,700,81,9\n"
BODY = CLEAN.partition("\n")[2]
LONG = [(y, a, "NA" if np.isnan(v) else v) for (y, a), v in TABLE.stack().items()]
FORMS = {
    "clean": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "aligned with spaces": CLEAN.replace(",", "    "),
    "aligned with tabs": CLEAN.replace(",", "\t\t"),
    "tabs and spaces": CLEAN.replace(",", "\t").replace("700\t", "700  "),
    "bars": CLEAN.replace(",", " | "),
    "spaces after commas": CLEAN.replace(",", ", "),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas and spaces": CLEAN.replace(",", " ").replace(".", ","),
    "German": "Jahr;2;3;4\n1990;1.200,5;30;0\n1991;;4.500;0,25\n1992;700;81;9",
    "French": "Année;2;3;4\n1990;1\u202f200,5;30;0\n1991;;4 500;0,25\n1992;700;81;9",
    "quoted thousands": CLEAN.replace("1200.5", '"1,200.5"').replace("4500", '"4,500"'),
    "Swiss": CLEAN.replace("1200", "1'200").replace("4500", "4’500"),
    "exponents": CLEAN.replace("4500", "4.5e+03").replace("0.25", ".25"),
    "negative code": CLEAN.replace("NA", "-9"),
    "blank": CLEAN.replace("NA", ""),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-be"),
    "code page": ("Þorskur á Íslandsmiðum\n" + CLEAN.replace("year", "ÁR")).encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "titles and notes": f"Table 3,,,\nCod, 1990-1992\n,,,\n{CLEAN}\n1992 revised, see 4.1\n1) new,,,",
    "titles with spaces": f"Table 3\nCod 1990 1992\n{CLEAN.replace(',', ' ')}2016 revised, new data",
    "two heading rows": ",Age,,\n" + CLEAN,
    "pandas": "age,2,3,4\nyear,,,\n" + BODY,
    "margin": "".join(f",,{line},,\n" for line in CLEAN.splitlines()),
    "totals row": CLEAN + "TOTAL,1900.5,4611,9.25\n",
    "unnamed totals row": CLEAN + ",1900.5,4611,9.25\n",
    "totals column": "year,2,3,4,N_READ\n1990,1200.5,30,0,1230.5\n1991,,4500,.25,4500.25\n"
    "1992,700,81,9,790",
    "column of remarks": "year,2,3,4,note\n1990,1200.5,30,0,\n1991,,4500,.25,storm\n1992,700,81,9",
    "comments": CLEAN.replace(",", " ").replace("0.25", "0.25 # 1991"),
    "reversed": "\n".join([CLEAN.splitlines()[0], *BODY.splitlines()[::-1]]),
    "R, one short": '"2" "3" "4"\n' + BODY.replace(",", " "),
    "R, resaved": "2,3,4,\n" + BODY,
    "R, row numbers": "Year a2 a3 a4\n1 1990 1200.5 30 0\n2 1991 NA 4500 .25\n3 1992 700 81 9",
    "age labels": "Year Age 2 Age 3 Age 4\n" + BODY.replace(",", " "),
    "more age labels": "YEAR,age_2_n,age3,X4\n" + BODY,
    "years across": "Year,X1990,X1991,X1992\n2,1200.5,NA,700\n3,30,4500,81\n4,0,.25,9",
    "years across, one short": "1990 1991 1992\n2 1200.5 NA 700\n3 30 4500 81\n4 0 .25 9",
    "long": "# year age index\n" + "".join(f"{y} {a} {v}\n" for y, a, v in LONG),
    "long, shuffled": '"",AGE,n,Year,yearclass\n'
    + "".join(f"{k},{a},{v},{y},{y - a}\n" for k, (y, a, v) in enumerate(LONG[::-1])),
    "one decimal comma": "year 2 3 4\nX1990 1200,5 30 0\nX1991 NA 4500 0,25\nX1992 700 81 9",
    "long, with a note": "year age n\n"
    + "".join(f"{y} {a} {v}\n" for y, a, v in LONG)
    + "1992 is new",
    "Excel's hint": "sep=;\n" + CLEAN.replace(",", ";"),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_table(file, form):
    table = fl.read_table(file(FORMS[form]))
    pd.testing.assert_frame_equal(table, TABLE)
    assert table.attrs["plus_group"] is False


@pytest.mark.parametrize(
    "last", ["4+", "age 4+", "X4.", "4plus", ">=4", "+gp", "4 (+)", "4pg", "4 and over", "4歳以上"]
)
def test_a_plus_group_reaches_the_stock(file, last):
    path = file(f"year,2,3,{last}\n{BODY}")
    assert fl.read_table(path).attrs["plus_group"] is True
    assert fl.read_stock(path, m=0.2).plus_group


def test_a_plus_group_as_the_last_row(file):
    table = fl.read_table(file("AGE,2018,2019\n1,120,98\n2,840,700\n+gp,410,515"))
    assert (table.loc[2019, 3], table.attrs["plus_group"]) == (515, True)


def test_weights_are_not_taken_for_the_catch(file):
    with pytest.raises(fl.InputError, match='add column="weight"'):
        fl.read_stock(file("year,age,weight\n1990,1,5\n1990,2,6"), m=0.2)


def test_series_by_year_and_by_age(file):
    assert fl.read_table(file("Year;Tonnes\n1990;5\n1992;7")).fillna(-1).tolist() == [5, -1, 7]
    for text in ("age,mature\n1,0\n2,0.5", "age,1,2\nM,0,0.5", "1 2\n0 0.5"):
        assert fl.read_table(file(text)).to_dict() == {1: 0, 2: 0.5}


def test_several_quantities_need_a_column(file):
    path = file("year,age,cno,cwt\n1990,1,5,0.5\n1990,2,6,0.7")
    with pytest.raises(fl.InputError, match='cno, cwt.*column="cno"'):
        fl.read_table(path)
    assert fl.read_table(path, "CWT").loc[1990, 2] == 0.7
    assert fl.read_stock(path, m=0.2).catch_weight.loc[1990, 1] == 0.5


@pytest.mark.parametrize("mark", ",.")
def test_an_ambiguous_number_is_settled_by_the_user(file, mark):
    path = file(f"year;1;2\n1990;7;1{mark}234\n1991;2{mark}500;8")
    with pytest.raises(fl.InputError, match=f"line 2: 1{mark}234 could mean.*decimal="):
        fl.read_table(path)
    assert fl.read_table(path, decimal=mark).loc[1990, 2] == 1.234
    assert fl.read_table(path, decimal=".,".replace(mark, "")).loc[1990, 2] == 1234


def test_a_long_run_of_thousands_marks_speaks_for_itself(file):
    rows = "".join(f'{year},"12,345",678\n' for year in range(1990, 2015))
    assert fl.read_table(file("year,1,2\n" + rows)).loc[2000].tolist() == [12345, 678]


REFUSED = [
    (CLEAN + "1991,1,2,3", "line 5: year 1991 is also in table.txt, line 3"),
    (CLEAN.replace("4500", "45OO"), "line 3: '45OO' is not a number"),
    (CLEAN.replace("1991", "19g1"), "line 3: '19g1' is not a year"),
    (CLEAN.replace("1992", "19922"), "line 4: the years run from 1990 to 19922"),
    (CLEAN.replace("1990,1200.5,30,0", "1990,x,y,z"), "line 2: 'x' is not a number"),
    (CLEAN.replace(",81", ""), "line 4 has 3 cells"),
    (CLEAN.replace(",81", ",8,1"), "line 4 has 5 cells"),
    (CLEAN.replace(",3,", ",2,"), "age 2 is also in"),
    (CLEAN.replace(",3,", ",3+,"), r"3\+ is not the oldest"),
    (CLEAN.replace(",4\n", ",older\n"), "'older' is not a year, an age or a total"),
    (CLEAN.replace("0.25", '"0,25"').replace(",30,", ",3.5,"), "line 3: '0,25' is not a number if"),
    (CLEAN.replace("1992", ""), "line 4 has no label"),
    (CLEAN.replace("year,2", "year,"), "the column '' is not"),
    (CLEAN.replace("4500", "#DIV/0!"), "line 3: '#DIV/0!' is not a number"),
    (CLEAN.replace("year", "Year class"), "by year of birth"),
    ("year,1,2\n2018/19,5,6\n2019/20,7,8", "line 2: 2018/19 spans two years"),
    ("year\t1\t2\n1990\t149\t1.908", "1.908 could mean"),
    (CLEAN.replace("1992", "*1992"), r"line 4: '\*1992' is not a year"),
    (CLEAN + CLEAN, "line 5"),
    (BODY, "Put the ages in the first row"),
    ("1990,1,2,3\n1991,4,5,6\n1992,7,8,9", "Put the ages in the first row"),
    ('"V1" "V2"\n"V1" 1 2\n"V2" 3 4', "Put the ages in the first row"),
    (",1,2\n41,5,6\n42,7,8", "which are the years"),
    (" \n", "is empty"),
    (b"\xd0\xcf\x11\xe0" + bytes(range(256)), "Save it as CSV or .xlsx"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED)
def test_what_cannot_be_trusted_is_refused(file, content, message):
    with pytest.raises(fl.InputError, match=message):
        fl.read_table(file(content))
