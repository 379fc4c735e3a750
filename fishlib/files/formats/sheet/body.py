"""Which rows under a heading are data? No row of numbers is dropped unasked."""

import re
from typing import NamedTuple

from ...._checks.inputs import brief
from ....errors import InputError
from ...cells.numbers import is_number, is_value
from ...cells.rows import NOTE, TOTAL, trimmed, without_comment
from ...cells.text import Row
from ..years_and_ages import label
from .rows import is_mostly_figures, label_columns, plus_group_after


class Outline(NamedTuple):
    """What is known of a table before its rows are judged."""

    width: int
    needed: int  # how many cells a row must have
    keys: list[int]  # the columns of labels
    figures: set[int]  # the rows that are mostly figures
    last_figures: int | None  # the last of those
    one_row: bool  # a single row under ages, such as M by age, which needs no year


class Parts(NamedTuple):
    """A row, parted into its labels and the rest."""

    cells: list[str]
    labels: list[str]
    rest: list[str]  # without the empty cells
    is_labelled: bool  # whether each label is a year or an age


def find_body(rows: list[Row], names: list[str], keys: list[int], tabbed: bool) -> list[Row]:
    """The rows of data, each as wide as the heading. `keys` are the columns of labels."""
    table = outline(rows, names, keys)
    body: list[Row] = []
    for k, (where, cells) in enumerate(rows):
        cells = tidy_cells(cells, table, tabbed)
        if body:
            cells = with_plus_group(cells, body[-1].cells, keys[-1])
        row = parts_of(cells, keys)
        if not is_left_out(row, k, table):
            require_labels(row, k, table, where)
            body.append(Row(where, filled_out(cells, table, where)))
    return body


def outline(rows: list[Row], names: list[str], keys: list[int]) -> Outline:
    """Measure a table: its width, and where its figures are."""
    across = label_columns(names)
    figures = {k for k, row in enumerate(rows) if is_mostly_figures(row.cells)}
    return Outline(
        width=len(names),
        needed=across[-1] + 1 if across else len(names),
        keys=keys,
        figures=figures,
        last_figures=max(figures, default=None),
        one_row=bool(across) and len(figures) == 1,
    )


def tidy_cells(cells: list[str], table: Outline, tabbed: bool) -> list[str]:
    """A row without its comment, and with each cell in its own column."""
    cells = without_comment(cells)
    if tabbed and is_lined_up_by_eye(cells, table.width):
        cells = " ".join(cells).split()
    if table.one_row and lacks_its_label(cells, table.width):
        cells = ["", *cells]
    return cells


def is_lined_up_by_eye(cells: list[str], width: int) -> bool:
    """Does the row fit only if any space parts it? Typists double tabs, or mix in spaces."""
    fits_as_it_is = len(trimmed(cells)) <= width <= len(cells)
    return not fits_as_it_is and len(" ".join(cells).split()) == width


def lacks_its_label(cells: list[str], width: int) -> bool:
    """Is the row one cell short, with no year in front? M by age is often typed so."""
    return len(cells) == width - 1 and not re.fullmatch(r"[12]\d{3}", "".join(cells[:1]))


def with_plus_group(cells: list[str], above: list[str], key: int) -> list[str]:
    """A row whose label, if it is "+gp", is given the age after the row above's."""
    if key >= len(cells):
        return cells
    return [*cells[:key], plus_group_after(above[key], cells[key]), *cells[key + 1 :]]


def parts_of(cells: list[str], keys: list[int]) -> Parts:
    """Part a row's labels from its other cells."""
    labels = [cells[k] if k < len(cells) else "" for k in keys]
    rest = [cell for k, cell in enumerate(cells) if cell and k not in keys]
    return Parts(cells, labels, rest, all(map(label, labels)))


def is_left_out(row: Parts, position: int, table: Outline) -> bool:
    """Is this row one of the things that people write around their data?"""
    if not row.cells or is_total(row, table) or is_note(row, position, table):
        return True
    if row.is_labelled:
        return is_numbered_footnote(row, position, table)
    return is_closing_remark(row, position, table) or is_subheading(row)


def is_total(row: Parts, table: Outline) -> bool:
    """Is it called "Total" or "Mean", as in a report? If it is the only row, it is the data."""
    return not table.one_row and any(map(TOTAL.match, [row.cells[0], *row.labels]))


def is_note(row: Parts, position: int, table: Outline) -> bool:
    """Does it start with "*", "Note" or "Source", as under a yearbook's table, and go on in words?"""
    return bool(NOTE.match(row.cells[0])) and position not in table.figures


def is_numbered_footnote(row: Parts, position: int, table: Outline) -> bool:
    """Is it a sentence under the data that starts like a label, as "2019 is provisional" does?"""
    if position <= (table.last_figures or 0):
        return False
    if not row.rest:
        return " " in row.labels[0]
    words = re.findall(r"[^\W\d]{3,}", str(row.rest))
    is_prose = len(trimmed(row.cells)) != table.width or len(words) > 2
    return is_prose and _is_wordy(row.rest)


def is_closing_remark(row: Parts, position: int, table: Outline) -> bool:
    """Is it under the data, with one number at most, like a page number or "Updated 2021"?"""
    is_below = table.last_figures is not None and position > table.last_figures
    return is_below and sum(map(is_number, row.cells)) < 2


def is_subheading(row: Parts) -> bool:
    """Is it words with no number for a label, like the line of units under a heading?"""
    has_data = not _is_wordy(row.rest) and any(map(is_number, row.rest))
    return not has_data and not any(map(is_number, row.labels))


def _is_wordy(cells: list[str]) -> bool:
    """Are at least half of the cells neither numbers nor gaps?"""
    return 2 * sum(map(is_value, cells)) <= len(cells)


def may_be_bare_total(row: Parts, position: int, table: Outline) -> bool:
    """Is it the last row of figures, with no label, as Excel's AutoSum leaves it?

    Such a row is kept for now. Its sums are checked once the numbers have been read.
    """
    return position == table.last_figures and not any(row.labels)


def require_labels(row: Parts, position: int, table: Outline, where: str) -> None:
    """Refuse a row of data that does not say which year or age it is."""
    if row.is_labelled or table.one_row or may_be_bare_total(row, position, table):
        return
    wrong = next(cell for cell in row.labels if not label(cell))
    raise InputError(
        f"{where}: {brief(wrong)} is not a year "
        'or an age. Correct it, call the row "Total" if it is one, or move it out.'
    )


def filled_out(cells: list[str], table: Outline, where: str) -> list[str]:
    """A row padded to the heading's width, unless it has too few values or too many."""
    if any(map(is_number, cells[table.width :])) or len(cells) < table.needed:
        raise InputError(
            f"{where} has {len(trimmed(cells))} cells, but the heading calls for {table.width}. "
            "Give each column a heading and each row every value, with NA for a gap."
        )
    return cells + [""] * (table.width - len(cells))
