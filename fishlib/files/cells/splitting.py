"""From lines of text to cells. The separator " " stands for any run of spaces and tabs."""

import csv
import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise

from .numbers import DATE, is_number, is_value
from .text import Line, Row, Text

SEPARATORS = "\t;,|"
PADDING = " \t\xa0\u200b\u3000"
# "age 1" is one label, even without quotes.
SPACED_CELL = re.compile(r'"[^"]*"|(?i:age) \d+\+?(?!\S)|[^ \t]+')
ONE_NUMBER = re.compile(r"[-+]?\d*([.,]\d+|[ ']\d{3}(?!\d))*\.?\+?")
FIGURES_ONLY = re.compile(r"[-+\d.,;|'\t ]*\d[-+.,;|'\t ]*")
SPACED_NUMBERS = re.compile(r"\d\s+[-\d.]+\s+[-\d.]")
Span = tuple[int, int]  # where in a line something starts and ends


def split_as_typed(line: str, separator: str) -> list[str]:
    """The cells of a line by the rules of CSV. Only the spaces around a cell are lost."""
    return [cell.strip() for cell in _csv_cells(line, separator)]


def split(line: str, separator: str) -> list[str]:
    """The cells of a line of data, which may have spaces for its tabs, or quotes to spare."""
    if separator in " \t" and line.isascii() and not re.search('[\t"gG]', line):
        return line.split()  # the quick way, with no tab, quote or "age" to mind
    if separator == " " or (separator == "\t" and "\t" not in line):
        return [_bare(cell) for cell in SPACED_CELL.findall(line)]
    return [_bare(cell) for cell in _csv_cells(line, separator)]


def _csv_cells(line: str, separator: str) -> list[str]:
    """Cut at each separator outside quotes. A quote that is never closed is only a character."""
    if '"' in line:
        is_odd = line.count('"') % 2 == 1
        with suppress(csv.Error):
            return next(
                csv.reader([line], delimiter=separator, skipinitialspace=True, strict=is_odd)
            )
    return line.split(separator)


def _bare(cell: str) -> str:
    """A cell without the spaces and quotes around it. Quotes within its words stay."""
    bare = cell.strip(PADDING + '"')
    return cell.strip(PADDING) if '"' in bare else bare


def split_lines(lines: list[Line], separator: str) -> list[Row]:
    """Lines of data as rows. In columns that are lined up with spaces, a blank is a cell too."""
    rows = [Row(where, split(text, separator)) for where, text in lines]
    if separator != " " or not (columns := _aligned_columns(lines, rows)):
        return rows
    return [
        Row(row.where, _placed(row.cells, line.text, columns))
        for line, row in zip(lines, rows, strict=True)
    ]


def _aligned_columns(lines: list[Line], rows: list[Row]) -> list[Span]:
    """Where each column lies, going by the fullest lines near the top. Empty if they overlap."""
    data = [k for k, row in enumerate(rows[:200]) if _is_data(row.cells)]
    if not data:
        return []
    width = max(len(rows[k].cells) for k in data)
    heading = max(data[0] - 1, 0)
    if not any(map(is_number, rows[heading].cells)):
        data, width = [heading, *data], max(width, len(rows[heading].cells))
    full = [spans for k in data if len(spans := _spans(lines[k].text)) == width]
    columns = [
        (min(start for start, _ in cells), max(end for _, end in cells))
        for cells in zip(*full, strict=True)
    ]
    return columns if all(left[1] <= right[0] for left, right in pairwise(columns)) else []


def _is_data(cells: list[str]) -> bool:
    """Has a row several cells, of which at least half are numbers or gaps?"""
    return len(cells) > 1 and 2 * sum(map(is_value, cells)) >= len(cells) and cells[0][:1] != "#"


def _spans(line: str) -> list[Span]:
    """Where each cell lies. With a tab in the line, that cannot be told."""
    return [] if "\t" in line else [match.span() for match in SPACED_CELL.finditer(line)]


def _placed(cells: list[str], line: str, columns: list[Span]) -> list[str]:
    """A short row with its blanks put back, if each of its cells stands in a column of its own."""
    if len(cells) >= len(columns) or not _is_data(cells):
        return cells
    under = [
        [k for k, (left, right) in enumerate(columns) if start < right and left < end]
        for start, end in _spans(line)
    ]
    places = [found[0] for found in under if len(found) == 1]
    if len(set(places)) != len(cells) or places[0] != 0:
        return cells
    by_place = dict(zip(places, cells, strict=True))
    return [by_place.get(k, "") for k in range(places[-1] + 1)]


def possible_separators(text: Text) -> list[str]:
    """Those that are in a file, with the one that it declares first. Spaces are not among them."""
    found = [x for x in SEPARATORS if any(x in line.text for line in text.lines[:200])]
    return sorted(found, key=lambda separator: separator != text.declared_separator)


def separator_of(text: Text) -> str:
    """What parts the cells of a table of figures: what the file declares, or else what fits."""
    return text.declared_separator or find_separator(line.text[:300] for line in text.lines[:200])


def find_separator(lines: Iterable[str]) -> str:
    """The first separator that cuts most lines of figures into cells of one number each."""
    with_figures = list(filter(_has_figures, lines))
    data = list(filter(_is_mostly_digits, with_figures)) or with_figures
    for separator in SEPARATORS:
        if 2 * sum(cuts_cleanly(line, separator) for line in data) > len(data):
            return separator
    return " "


def _has_figures(line: str) -> bool:
    """Has a line two digits or more, without being a comment?"""
    return bool(re.search(r"\d.*\d", line)) and not line.lstrip().startswith("#")


def _is_mostly_digits(line: str) -> bool:
    """Has a line more digits than letters? Titles and footnotes have not."""
    return sum(map(str.isdigit, line)) > sum(map(str.isalpha, line))


def cuts_cleanly(line: str, separator: str) -> bool:
    """Does a separator leave one number in each cell? A comma does not, in "1,5 2,5 3,5"."""
    cells = split(line, separator)
    figures = [
        cell
        for cell in cells
        if (FIGURES_ONLY.fullmatch(cell) or SPACED_NUMBERS.search(cell))
        and not DATE.fullmatch(cell)
    ]
    return separator in line and len(cells) > 1 and all(map(ONE_NUMBER.fullmatch, figures))
