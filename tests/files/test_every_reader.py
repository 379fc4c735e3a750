"""What one reader has learnt about files, all know."""

import io

import openpyxl
import pytest

import fishlib as fl
from fishlib.classroom.enrolling.roster import read_records
from tests.classroom.classes import read_roster

# Each reader's headings, and how to get the third column's values by the first's.
READERS = {
    "table": ("year,1,2,note", lambda path: fl.read_table(path)[2].to_dict()),
    "stock": ("year,1,2,note", lambda path: fl.read_stock(path, m=0.2).catch[2].to_dict()),
    "columns": ("year,a,b,note", lambda path: fl.read_columns(path).set_index("year").b.to_dict()),
    "class list": (
        "id,a,name,note",
        lambda path: {int(x.id): int(x.name) for x in read_roster(path)},
    ),
    "marks": (
        "id,a,name,note",
        lambda path: {int(x["id"]): int(x["name"]) for _, x in read_records(path)},
    ),
}
ROWS = "\n2001,50,81,calm\n2002,40,72,gale\n2003,30,63,fog\n"


def workbook(text):
    book = openpyxl.Workbook()
    for line in ["Our data", "", *text.splitlines()]:
        book.active.append([None, *(int(x) if x.isdigit() else x for x in line.split(","))])
    book.save(data := io.BytesIO())
    return data.getvalue()


QUIRKS = {
    "none": lambda text: text,
    "semicolons": lambda text: text.replace(",", ";").replace("gale", "gale, rain"),
    "tabs": lambda text: text.replace(",", "\t"),
    "bars": lambda text: text.replace(",", " | "),
    "declared separator": lambda text: "sep=;\n" + text.replace(",", ";"),
    "all in quotes": lambda text: (
        '"' + text.strip().replace(",", '","').replace("\n", '"\n"') + '"'
    ),
    "separator in quotes": lambda text: text.replace("gale", '"gale, ""force 9""; rain"'),
    "line break in the first row": lambda text: text.replace(
        "calm", '"calm\n\n2000,1,2,then rain"'
    ),
    "line break in a heading": lambda text: text.replace("note", '"note\n(weather)"'),
    "quote never closed": lambda text: text.replace("calm", '"calm').replace("fog", '"fog"'),
    "titles": lambda text: "Our data,,,\nas of 2004\n,,,\n" + text,
    "comments above": lambda text: "# from the office, by post, in May, 2004\n# checked\n" + text,
    "heading as a comment": lambda text: "# " + text,
    "dates": lambda text: (
        text.replace("calm", "14.03.2001").replace("gale", "2002-03-14").replace("fog", "1.4.03")
    ),
    "empty rows and columns": lambda text: text.replace("\n", ",,\n,,,,,\n\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "CRLF and an old end mark": lambda text: text.replace("\n", "\r\n") + "\x1a",
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-le"),
    "Western code page": lambda text: text.replace("fog", "þoka").encode("cp1252"),
    "workbook": workbook,
}


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("quirk", QUIRKS)
def test_the_same_quirks_through_every_reader(file, reader, quirk):
    heading, read = READERS[reader]
    assert read(file(QUIRKS[quirk](heading + ROWS))) == {2001: 81, 2002: 72, 2003: 63}


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(
    ("content", "message"),
    [("\n ,,\n", "is empty"), (bytes(range(256)), "not text"), ("a\n" * 250_000, "too large")],
    ids=["empty", "binary", "long"],
)
def test_the_same_refusals(file, reader, content, message):
    with pytest.raises(fl.InputError, match=message):
        READERS[reader][1](file(content))


def test_what_people_typed_about_students_stays_as_it_is(file):
    rows = '007,#1 Ana,"""Good""\n\n# but see 1,5"\n#8,Total,-9\n1e3,NA,' + "long " * 6000
    records = [row for _, row in read_records(file("id,name,comment\n" + rows))]
    assert [list(row.values()) for row in records] == [
        ["007", "#1 Ana", '"Good"\n\n# but see 1,5'],
        ["#8", "Total", "-9"],
        ["1e3", "NA", ("long " * 6000).strip()],
    ]


def test_lines_keep_their_numbers_after_a_quoted_line_break(file):
    with pytest.raises(fl.InputError, match="line 5: '4O' is not a number"):
        fl.read_columns(file('note,age\n"a\nb",2\nc,3\nd,4O'))


@pytest.mark.parametrize("read", [fl.read_table, fl.read_columns])
def test_a_blank_in_aligned_columns_is_a_gap(file, read):
    table = read(file("year    1     2    3\n2001  100        5.0\n2002  120   1.8  4.0"))
    assert table.fillna(-1).to_numpy()[0, -3:].tolist() == [100, -1, 5]


@pytest.mark.parametrize("read", [fl.read_table, fl.read_columns])
def test_a_comment_may_follow_a_number(file, read):
    assert read(file("year,1,2\n2001,5,6 # revised, twice\n2002,7,8")).iloc[0, -1] == 6


@pytest.mark.parametrize(
    "read", [fl.read_table, fl.read_columns, lambda path: fl.read_surveys(path)[0].index]
)
@pytest.mark.filterwarnings("ignore:.*when the survey was made")
def test_a_doubt_stays_with_the_table(file, read):
    with pytest.warns(UserWarning, match="CSV UTF-8"):
        table = read(file("Αλιεύματα\nyear,1,2\n2001,5,6\n2002,7,8".encode("cp1253")))
    assert [doubt.kind for doubt in table.attrs["doubts"]] == ["encoding"]
