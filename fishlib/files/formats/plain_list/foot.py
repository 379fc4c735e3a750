"""What people put under a list: a second table, totals and footnotes. None of it is data."""

import re

import numpy as np

from ...._checks.notes import Doubt
from ....errors import InputError
from ...cells.numbers import is_number, is_value, numbers
from ...cells.rows import NOTE, TOTAL, TOTAL_AMONG_NAMES, count_filled, trimmed
from ...cells.text import Row
from .heading import TOP, YEAR, Cells, has_number, is_comment, is_unmeasured, uncommented

MISTYPED = re.compile(r"\d\S*( \w{1,2})?")  # as 4O or 31 cm
# How a footnote starts. Only the first kind could never be the name of a fish or a place.
SURE_NOTE = re.compile(r"(?i)[^\W\d][\w .]*:( |$)|(\*+|[†‡¹²³⁴]|[(\[]?\w[)\]])( |$)")
LIKELY_NOTE = re.compile(r"(?i)[*†‡¹²³⁴]|(notes?|sources?)\b")
STATISTIC = re.compile(
    r"(?i)(n|count|min(imum)?|max(imum)?|median|s\.?[de]|st\.? ?dev|std|cv|var(iance)?)[.:]?"
)


def refuse_second_table(rows: list[Row], names: Cells, separator: str) -> None:
    """Refuse another heading among the rows, since the figures under it may mean something else."""
    start = next((k for k, row in enumerate(rows) if _is_data(row.cells)), None)
    if start is None:
        return
    end = next(k for k in reversed(range(len(rows))) if _is_data(rows[k].cells))
    first = rows[start].cells
    years = [k for k, name in enumerate(names) if YEAR.fullmatch(name)]
    if _is_run_of_years(first, years):  # then years under years prove nothing
        years = []
    for where, cells in rows[start + 1 : end]:
        bare = uncommented(cells, separator)
        is_like_heading = _repeats_heading(bare, names) or _is_run_of_years(bare, years)
        if is_like_heading or (not is_comment(cells) and _has_words_for_numbers(cells, first)):
            raise InputError(
                f"{where} looks like the heading of a second table. Give each table a file or a sheet "
                "of its own, or join them under one heading, with a column that tells them apart. If "
                "the line is data, write NA for each missing number."
            )


def _is_data(cells: Cells) -> bool:
    """Has a row a number, outside a comment?"""
    return has_number(cells) and not is_comment(cells)


def _repeats_heading(cells: Cells, names: Cells) -> bool:
    """Is a row the heading again, or other names after the same first one?"""
    if not cells or cells[0].lower() != names[0].lower() or is_value(names[0]):
        return False
    # A comment may start with the same word: "# year 2003 is missing".
    is_same = [cell.lower() for cell in trimmed(cells)] == [x.lower() for x in trimmed(names)]
    return is_same or (not has_number(cells) and 1 < count_filled(cells) <= len(names))


def _is_run_of_years(cells: Cells, places: list[int]) -> bool:
    """Are the cells in these places years that follow each other?"""
    years = [cells[k] for k in places if k < len(cells) and cells[k]]
    if len(years) < 2 or not all(map(YEAR.fullmatch, years)):
        return False
    return bool((np.diff(list(map(int, years))) == 1).all())


def _has_words_for_numbers(cells: Cells, first: Cells) -> bool:
    """Has a row no number, and two different words where the first row of data has numbers?"""
    if has_number(cells) or _starts_as_note(cells, SURE_NOTE):
        return False
    pairs = zip(cells, first, strict=False)
    words = {x for x, above in pairs if is_number(above) and not is_value(x) and x[0].isalpha()}
    return len(words) > 1


def _starts_as_note(cells: Cells, pattern: re.Pattern[str]) -> bool:
    """Does the row's first cell that is filled start so?"""
    return bool(pattern.match(next(filter(None, cells), "")))


def without_foot(rows: list[Row], numeric: set[int], notes: list[str]) -> list[Row]:
    """The rows without closing notes and totals. Adds to `notes`."""
    rows = _without_closing_notes(rows, numeric, notes)
    kept: list[Row] = []
    totals: list[Row] = []
    is_after_total = False
    for row in rows:
        is_subtotal = bool(kept) and _is_subtotal(row.cells, kept[-1].cells)
        is_after_total = is_subtotal or _is_called_total(row.cells, numeric, is_after_total)
        (totals if is_after_total else kept).append(row)
    if not totals and _ends_in_sum(kept, numeric):
        totals.append(kept.pop())
    notes += [Doubt("left out", f"{x.where} looks like a total, and was left out.") for x in totals]
    # Notes may stand above the totals too.
    return _without_closing_notes(kept, numeric, notes) if totals else kept


def _without_closing_notes(rows: list[Row], numeric: set[int], notes: list[str]) -> list[Row]:
    """The rows up to the last that is data or a total. Adds to `notes`."""
    end = _start_of_notes(rows, numeric)
    while end and _is_closing_note(rows[end - 1].cells, rows[0].cells, numeric):
        end -= 1
    for where, cells in rows[end:]:
        words = f"{where} was taken for a closing note."
        could_be_data = has_number(cells) and _fits(cells, numeric)
        notes.append(
            Doubt("left out", f"{words} Rename it if it is data.") if could_be_data else words
        )
    return rows[:end]


def _fits(cells: Cells, numeric: set[int]) -> bool:
    """Has a row a number or a gap in each column of numbers?"""
    return all(is_value(cell) for k, cell in enumerate(cells) if k in numeric)


def _start_of_notes(rows: list[Row], numeric: set[int]) -> int:
    """Where a line such as "Notes" or "* provisional" has no sound row of data after it."""
    start = len(rows)
    for k in range(len(rows) - 1, 0, -1):
        cells = rows[k].cells
        if cells and (YEAR.match(cells[0]) or TOTAL_AMONG_NAMES.match(cells[0])):
            break  # a year or a total, though the rest of its row may be mistyped
        if has_number(cells) and _fits(cells, numeric):
            break
        if (
            not has_number(cells)
            and count_filled(cells) < 2
            and _starts_as_note(cells, LIKELY_NOTE)
        ):
            start = k
    return start


def _is_closing_note(cells: Cells, first: Cells, numeric: set[int]) -> bool:
    """Is a last row words about the data? A fish with no measurement, or a mistyped one, is not."""
    if has_number(cells):
        return cells is not first and _is_note_with_number(cells, first, numeric)
    if count_filled(cells) < 2 or NOTE.match(cells[0]):
        return True
    is_mistyped = any(MISTYPED.fullmatch(cells[k]) for k in numeric if 0 < k < len(cells))
    return not is_mistyped and not is_unmeasured(cells, numeric)


def _is_note_with_number(cells: Cells, first: Cells, numeric: set[int]) -> bool:
    """Is it a footnote, though the separator has cut a number out of it, as from "Source: X, 2021"?"""
    if TOTAL_AMONG_NAMES.match(cells[0]):
        return False
    if _starts_as_note(cells, SURE_NOTE) and not _starts_as_note(first, SURE_NOTE):
        return True
    words = sum(not is_value(cell) and not MISTYPED.fullmatch(cell) for cell in cells)
    if 0 not in numeric:
        misplaced = [k for k in numeric if k < len(cells) and not is_value(cells[k])]
        return bool(misplaced) and _starts_as_note(cells, LIKELY_NOTE)
    if is_value(cells[0]):  # a footnote's number, under a column of years
        is_marker = len(cells[0]) == 1 and cells[0].isdigit() and bool(YEAR.fullmatch(first[0]))
        return is_marker and words > 0 and not all(map(is_value, cells[1:2]))
    usual = sum(not is_value(cell) for cell in first)
    return _starts_as_note(cells, LIKELY_NOTE) or words > usual + 1


def _is_subtotal(cells: Cells, above: Cells) -> bool:
    """Is it "Subtotal", or "North Total" under a row of "North", as Excel writes it?"""
    if not cells or not above:
        return False
    return cells[0].lower() in ("subtotal", "sub-total", f"{above[0].lower()} total")


def _is_called_total(cells: Cells, numeric: set[int], is_after_total: bool) -> bool:
    """Does the first word in a row call it a total, a mean or the like?"""
    k, label = next(((k, cell) for k, cell in enumerate(cells) if cell), (0, ""))
    if is_number(label):  # the label may stand further right, in a column of numbers
        words = (cell for j, cell in enumerate(cells) if j in numeric and cell[:1].isalpha())
        return any(map(TOTAL_AMONG_NAMES.match, words))
    if (TOTAL if k in numeric else TOTAL_AMONG_NAMES).match(label):
        return True
    # Among names, N and SE may be places.
    return bool(STATISTIC.fullmatch(label)) and (k in numeric or is_after_total)


def _ends_in_sum(rows: list[Row], numeric: set[int]) -> bool:
    """Is the last row the sum of the others, with no label or with one that we do not know?"""
    if not 3 < len(rows) <= 5 * TOP or is_number(label := rows[-1].cells[0]):
        return False
    last = rows[-1].cells
    columns = [k for k in sorted(numeric) if k < len(last) and is_number(last[k])]
    cells = [Row(x.where, [(x.cells[k:] or [""])[0] for k in columns]) for x in rows]
    try:
        values = numbers(cells, None, ",") if columns else np.zeros((len(rows), 0))
    except InputError:  # for the reading of the columns to report
        return False
    adds_up = np.isclose(np.nansum(values[:-1], axis=0), values[-1], rtol=0.002)
    adds_up &= (values[:-1] > 0).sum(axis=0) > 2
    # A row with a name or a length class is likelier data, so one sum may be chance.
    is_unlabelled = not label or (bool(YEAR.fullmatch(rows[0].cells[0])) and 0 in numeric)
    return bool(adds_up.any() if is_unlabelled else adds_up.all() and len(columns) > 1)
