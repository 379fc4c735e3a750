"""Each step in the finding of a table, alone."""

import numpy as np
import pytest

from fishlib import InputError
from fishlib.files.cells.text import Row
from fishlib.files.formats.sheet import body, columns, heading, wide
from fishlib.files.formats.sheet.rows import is_mostly_figures, plus_group_after
from fishlib.files.formats.years_and_ages import Label


def cells(line):
    return line.split(",")


def rows(*lines):
    return [Row(f"line {k}", cells(line)) for k, line in enumerate(lines, 1)]


def labels(*values):
    return [Label(value, False, "") for value in values]


DATA = ["2001,50,80,30", "2002,40,70,20"]
BELOW = [cells(line) for line in DATA]
TABLE = body.outline(rows(*DATA), cells("year,1,2,3"), [0])


def test_figures_are_told_from_titles():
    assert is_mostly_figures(cells("age 3,50"))
    assert not is_mostly_figures(cells("Catch,of,cod,1990,2020"))


def test_plus_gp_follows_the_age_before_it():
    assert plus_group_after("9", "+gp") == "10+"
    assert plus_group_after("year", "+gp") == "+gp"
    assert heading.tidy_names(cells("#,year,8,+gp,,")) == ["year", "8", "9+"]
    assert body.with_plus_group(cells("+gp,5"), cells("8,7"), 0) == ["9+", "5"]


def test_the_margin_goes_with_any_title_in_it():
    assert heading.without_margin(rows("Cod,,", ",year,1")) == [Row("line 2", ["year", "1"])]


@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("year,1,2,3", "year,1,2,3"),
        ("1,2,3", ",1,2,3"),  # no corner
        ("year,age,catch,weight", "year,age,catch,weight"),
        ("1,5,3", None),  # not in order
        ("2000,0.5,2,3", None),
        ("Table,3,Catch,of,cod,by,year", None),
        ("Catch,of,cod,here", None),
    ],
)
def test_what_a_row_would_name(line, names):
    assert heading.as_heading(cells(line), BELOW, 4) == (names and cells(names))


def test_row_numbers_have_no_name():
    names = cells("year,age,n")
    assert heading.stands_over_row_numbers(names, [cells("1,2001,1,50")], 4)
    assert not heading.stands_over_row_numbers(names, BELOW, 4)


def test_the_search_stops_where_the_data_start():
    found = heading.find_candidates(rows("Cod", "year,1,2,3", *DATA, "year,4,5,6", *DATA))
    assert [one.position for one in found] == [1]


def test_the_best_heading_fits_and_is_lowest():
    candidates = [heading.Candidate(k, Row("", []), misfit) for k, misfit in enumerate([0, 0, 1])]
    assert heading.best_candidate(candidates).position == 1
    assert heading.misfit(cells("year,1"), BELOW[0], 4) == 2
    assert heading.misfit(cells("year,age,n,remark"), cells("2001,1,50,"), 3) == 0


def test_one_season_may_be_a_title():
    heading.refuse_seasons(rows("Season,1990/91"), has_heading=True)
    with pytest.raises(InputError, match="line 1: 1990/91 spans"):
        heading.refuse_seasons(rows("1990/91,5", "1991/92,6"), has_heading=True)


@pytest.mark.parametrize(
    ("question", "yes", "no"),
    [
        (body.is_note, "Source: a yearbook", "2003,1,2,3"),
        (body.is_numbered_footnote, "2002,is provisional", "2003,1,2,3"),
        (body.is_closing_remark, "Page,2", "North,1,2,3"),
    ],
)
def test_remarks_under_the_data(question, yes, no):
    assert question(body.parts_of(cells(yes), [0]), 2, TABLE)
    assert not question(body.parts_of(cells(no), [0]), 2, TABLE)
    assert not question(body.parts_of(cells(yes), [0]), 0, TABLE)  # where the figures are


def test_a_mean_is_data_only_when_alone():
    mean = body.parts_of(cells("Mean,1,2,3"), [0])
    assert body.is_total(mean, TABLE)
    assert not body.is_total(mean, TABLE._replace(one_row=True))


def test_a_line_of_units_is_a_subheading():
    assert body.is_subheading(body.parts_of(cells(",kg,kg,kg"), [0]))
    assert not body.is_subheading(body.parts_of(cells("North,1,2,3"), [0]))


def test_only_the_last_row_may_lack_its_label():
    bare = body.parts_of(cells(",90,150,50"), [0])
    body.require_labels(bare, 1, TABLE, "here")
    with pytest.raises(InputError, match="not a year or an age"):
        body.require_labels(bare, 0, TABLE, "here")


def test_cells_are_put_in_their_columns():
    assert body.tidy_cells(cells("2001,,50 80,,30,# late"), TABLE, tabbed=True) == BELOW[0]
    assert body.tidy_cells(cells("2001,,80,30"), TABLE, tabbed=True) == cells("2001,,80,30")
    assert body.lacks_its_label(cells("0.3,0.2,0.2"), 4)
    assert not body.lacks_its_label(cells("2001,0.2,0.2"), 4)
    with pytest.raises(InputError, match="has 5 cells"):
        body.filled_out(cells("2001,1,2,3,4"), TABLE, "here")


@pytest.mark.parametrize(
    ("names", "keys"), [("year,area,1,2", [0]), ("a,b,1,2", [1]), ("age,n,year", [2, 0])]
)
def test_the_columns_of_labels(names, keys):
    assert columns.find_keys(Row("", cells(names))) == keys


def test_the_columns_of_values():
    data = rows("1,2001,1,50,4,ok", "2,2001,2,80,4,ok")
    assert columns.find_named_values(data, cells(",year,age,n,area,remark"), [1, 2]) == [3]


def test_size_outranks_words_in_telling_years_from_ages():
    assert wide.kind_running_down(labels(1, 2), labels(2001, 2002), "year", "") == "age"
    assert wide.kind_running_down(labels(1, 2), labels(1, 2), "year", "") == "year"
    assert wide.said_to_run_down("", "1", "age 1") == "year"
    with pytest.raises(InputError, match="which are the years"):
        wide.kind_running_down(labels(1, 2), labels(1, 2), None, "")


def test_totals_may_be_rounded():
    assert wide.is_column_of_totals(np.array([1000, 200]), np.array([1004, 200]))
    assert not wide.is_column_of_totals(np.array([30, 200]), np.array([1004, 200]))
