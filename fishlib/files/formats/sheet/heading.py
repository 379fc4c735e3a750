"""Which row names a table's columns, among the titles above it and the data below?"""

import re
from itertools import pairwise
from statistics import mode
from typing import NamedTuple

from ...._checks.inputs import MOST
from ....errors import InputError
from ...cells.numbers import is_number
from ...cells.rows import count_filled, trimmed, without_margin
from ...cells.text import Row
from ..years_and_ages import kind_of, label
from .rows import ADVICE, is_mostly_figures, label_columns, plus_group_after

SEASON = re.compile(r"[12]\d{3}/\d{2,4}")
Cells = list[str]


class Candidate(NamedTuple):
    """A row that could be the heading."""

    position: int
    heading: Row
    misfit: int  # by how many cells it misses the width of the data


def find_heading(rows: list[Row], name: str) -> tuple[Row, list[Row]]:
    """The heading, with a cell above every column, and the rows under it."""
    rows = without_margin(rows)
    candidates = find_candidates(rows)
    refuse_seasons(rows, has_heading=bool(candidates))
    if not candidates:
        raise InputError(f"{name} has no years and ages that fishlib can make out. {ADVICE}")
    best = best_candidate(candidates)
    return best.heading, rows[best.position + 1 :]


def find_candidates(rows: list[Row]) -> list[Candidate]:
    """Each row that could be the heading, from the top until the data begin."""
    figures = {k: row.cells for k, row in enumerate(rows[:150]) if is_mostly_figures(row.cells)}
    candidates: list[Candidate] = []
    for k, (where, cells) in enumerate(rows[:-1][:100]):
        if candidates and is_data_under(candidates[-1].heading.cells, cells):
            break
        below = _figures_below(figures, k) or [rows[k + 1].cells]
        width = mode(len(trimmed(other)) for other in below)
        names = as_heading(cells, below, width)
        if names:
            candidates.append(Candidate(k, Row(where, names), misfit(names, below[0], width)))
        elif k in figures and starts_the_data(cells, width):
            break
    return candidates


def is_data_under(names: Cells, cells: Cells) -> bool:
    """Has a row a label under each "year" and "age" of a full heading? Then it is no heading itself."""
    keys = [k for k, name in enumerate(names) if kind_of(name)]
    if not keys or not all(names[1:]) or says_year_or_age(cells):
        return False
    fits = len(trimmed(cells)) <= len(names) <= len(cells)
    labelled = [bool(label(cells[k])) for k in keys] if fits else [False]
    return all(labelled) or (any(labelled) and bool(cells[0]))  # one label may be mistyped


def refuse_stacked(heading: Row, below: list[Row]) -> None:
    """Does the heading of a wide table come again, above another table?"""
    names = heading.cells
    across = label_columns(names)
    if not across:
        return
    first = across[0]
    for where, cells in below[1:-1]:
        corner = [cell.lstrip("# ") for cell in cells[:first]]
        same_corner = corner == names[:first] or says_year_or_age(corner)
        labels = _label_values(cells[first:])
        in_order = len(labels) > 1 and all(b - a == 1 for a, b in pairwise(labels))
        if (same_corner and in_order) or trimmed(cells) == names[first:]:
            raise InputError(
                f"{where} starts another table under the first. Save each table as a file of its "
                "own (catch.csv, m.csv, maturity.csv and so on), and give their folder to "
                "fl.read_stock. If it is one table that goes on, join its parts under one heading."
            )


def _figures_below(figures: dict[int, Cells], position: int) -> list[Cells]:
    """The rows of figures that come after a position."""
    return [cells for k, cells in figures.items() if k > position]


def starts_the_data(cells: Cells, width: int) -> bool:
    """Is this row of figures labelled and full? A heading further down is another table's."""
    return any(map(label, cells[:2])) and len(trimmed(cells)) >= width


def misfit(names: Cells, first_row: Cells, width: int) -> int:
    """How far a heading is from the data's width. A long table's last column may be mostly empty."""
    is_long = {"year", "age"} <= set(map(kind_of, names))
    if is_long and len(names) == len(first_row):
        return 0
    return abs(len(names) - width)


def best_candidate(candidates: list[Candidate]) -> Candidate:
    """The closest fit, and of those the lowest: a title seldom has the table's width."""
    return min(candidates, key=lambda candidate: (candidate.misfit, -candidate.position))


def refuse_seasons(rows: list[Row], has_heading: bool) -> None:
    """Winter fisheries label their rows 1990/91. One such cell may be only part of a title."""
    seasons = [(row.where, x) for row in rows[:30] for x in row.cells[:2] if SEASON.fullmatch(x)]
    allowed = 1 if has_heading else 0
    if len(seasons) > allowed:
        where, season = seasons[0]
        raise InputError(f"{where}: {season} spans two years. Label each season with one.")


def as_heading(cells: Cells, below: list[Cells], width: int) -> Cells | None:
    """The names that a row would give to the columns below it, or None if it is no heading."""
    names = tidy_names(cells)
    if not names or has_measurements(names):
        return None
    if label(names[0]):
        return ["", *names] if lacks_only_its_corner(names, below) else None
    if stands_over_row_numbers(names, below, width):
        names = ["", *names]
    if heads_wide_table(names, below[0], width) or heads_long_table(names):
        return names
    return None


def tidy_names(cells: Cells) -> Cells:
    """Without the "#" that hides a heading from ADMB or NumPy, and with "+gp" as an age."""
    names = trimmed([cell.lstrip("# ") for cell in cells if cell != "#"])
    if len(names) > 1:
        names[-1] = plus_group_after(names[-2], names[-1])
    return names


def has_measurements(names: Cells) -> bool:
    """Is there a number, such as 0.25, that cannot be a year or an age? Then the row is data."""
    return any(is_number(cell) and not label(cell) for cell in names)


def lacks_only_its_corner(names: Cells, below: list[Cells]) -> bool:
    """Is this a run of labels, one short of a row? R's write.table prints a matrix so."""
    labels = _label_values(names)
    in_order = all(abs(a - b) == 1 for a, b in pairwise(labels))
    mostly_labels = 2 * len(labels) > len(names) + 1
    is_short = len(names) < max(map(len, below))
    ages_over_one_row = len(below) == 1 and labels[0] <= MOST["age"]  # such as M by age
    return in_order and mostly_labels and (is_short or ages_over_one_row)


def stands_over_row_numbers(names: Cells, below: list[Cells], width: int) -> bool:
    """Do the rows start with 1, 2, 3 under no name? R's write.table prints a data frame so."""
    if not says_year_or_age(names) or len(names) + 1 != width:
        return False
    return all(re.fullmatch(r"\d{1,3}", cells[0]) for cells in below)


def heads_wide_table(names: Cells, first_row: Cells, width: int) -> bool:
    """Are there labels across, after a corner that is empty, named, or above more labels?"""
    across = len(_label_values(names))
    if not across or is_title(names, width):
        return False
    labels_below = any(map(label, first_row[: len(names) - across]))
    return labels_below or says_year_or_age(names) or not names[0]


def heads_long_table(names: Cells) -> bool:
    """Are these only words, with "year" or "age" among them, as a database exports them?"""
    return len(names) > 1 and says_year_or_age(names) and not _label_values(names)


def is_title(names: Cells, width: int) -> bool:
    """Is this mostly words, and of the wrong width? "Table 3 Catch of cod in 2020" has labels too."""
    mostly_words = 2 * len(_label_values(names)) + 2 < count_filled(names)
    return mostly_words and len(names) != width


def says_year_or_age(names: Cells) -> bool:
    """Is a cell the word "year" or "age", in any language that we know?"""
    return any(map(kind_of, names))


def _label_values(names: Cells) -> list[int]:
    """The years or ages among some cells."""
    return [one.value for one in map(label, names) if one]
