"""Each guess on the way from text to numbers, alone."""

import pytest

from fishlib.files.cells import encodings, numbers, splitting, text
from fishlib.files.formats.lowestoft import header

GROUPED = ["1.234"] * 20 + ["850"] * 3


def test_utf_16_is_known_without_its_mark():
    for encoding in ("utf-16-le", "utf-16-be"):
        assert encodings.likely_encodings("year,1,2".encode(encoding)) == [encoding]


def test_a_decimal_comma_is_no_separator():
    assert splitting.cuts_cleanly("2001;1,5;2,5", ";")
    assert not splitting.cuts_cleanly("2001 1,5 2,5", ",")


def test_a_declared_separator_is_obeyed(file):
    assert splitting.separator_of(text.read_lines(file("sep=|\n1,2,3"))) == "|"


@pytest.mark.parametrize(
    ("cells", "mark"),
    [([], "."), (["1,234", "0,5"], ","), (["1,234.5"], "."), (["1,234", "5,678"], None)],
)
def test_clear_cells_decide_the_decimal_mark(cells, mark):
    assert numbers.mark_by_vote(cells) == mark


@pytest.mark.parametrize(
    ("cells", "separator", "mark"),
    [
        (GROUPED, ",", "."),
        (GROUPED, ";", ","),
        (GROUPED, " ", None),
        (["1.234", "85"], " ", "."),
        (["1.234", "85"], "\t", None),
        (["1.234"], ";", None),
    ],
)
def test_habits_decide_when_no_cell_is_clear(cells, separator, mark):
    assert numbers.mark_by_habit(".", cells, separator) == mark


@pytest.mark.parametrize(
    ("lines", "answers"),
    [
        (["1 2", "2001 2002", "1 3", "1"], [True, False, False]),
        (["2001 2002", "1 1 0.2 0.3", "1 3"], [False, True, False]),
        (["1", "cn.dat", "cw.dat"], [False, False, True]),
        (["2001 50", "2002 40", "2003 30"], [False, False, False]),
    ],
)
def test_lowestoft_headers_are_told_apart(lines, answers):
    rows = [text.Row("", line.split()) for line in lines]
    questions = (header.starts_table, header.starts_fleet, header.starts_index)
    assert [question(rows, 0) for question in questions] == answers
