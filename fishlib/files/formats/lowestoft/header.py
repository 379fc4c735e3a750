"""Tell a Lowestoft table, tuning file or index by the numbers in its first lines."""

import re
from itertools import takewhile
from typing import Literal, NamedTuple

from ...._checks.notes import Notes
from ...cells.numbers import is_number
from ...cells.splitting import split
from ...cells.text import Line, Row, Text

Kind = Literal["table", "fleets", "index"]
PAIR = re.compile(r'[\s"]*\d+"? *([,;])[ "]*\d+[\s,;"]*(#.*)?')
WHOLE = re.compile(r"(-?\d{1,18})(\.0*)?")


class Lowestoft(NamedTuple):
    """A file in one of the formats."""

    kind: Kind
    start: int  # the first row of the header, after any titles
    rows: list[Row]  # without comments
    lines: list[Line]  # as they were written
    separator: str
    notes: Notes


def as_lowestoft(text: Text) -> Lowestoft | None:
    """A text as a Lowestoft file, or None if no header is near its top."""
    lines = text.lines
    separator = _find_separator(lines)
    top = _rows(lines[:40], separator)
    for k in range(min(len(top), 12)):
        if kind := _kind_at(top, k):
            return Lowestoft(kind, k, _rows(lines, separator), lines, separator, text.notes)
    return None


def _find_separator(lines: list[Line]) -> str:
    """Spaces, unless a header's pair reads 1963,2020, as when it has been through a spreadsheet."""
    pairs = (PAIR.fullmatch(line.text) for line in lines[:8])
    return next((pair[1] for pair in pairs if pair), " ")


def _rows(lines: list[Line], separator: str) -> list[Row]:
    """Lines as cells, without comments. A line that lacks the separator is parted by spaces."""
    rows = []
    for where, text in lines:
        bare = text.partition("#")[0].rstrip(" \t,;")
        if bare.strip(' \t"'):
            rows.append(Row(where, split(bare, separator if separator in bare else " ")))
    return rows


def _kind_at(rows: list[Row], k: int) -> Kind | None:
    """The kind of header that starts at row k, if any."""
    if starts_table(rows, k):
        return "table"
    if starts_fleet(rows, k):
        return "fleets"
    return "index" if starts_index(rows, k) else None


def starts_table(rows: list[Row], k: int) -> bool:
    """Is this a sex and a quantity code, followed by two years, two ages and an identifier?"""
    codes = whole_numbers(rows, k)
    if not 0 < len(codes) < 4 or codes[0] >= 10:
        return False
    return [len(whole_numbers(rows, k + j)) for j in (1, 2, 3)] == [2, 2, 1]


def starts_fleet(rows: list[Row], k: int) -> bool:
    """Is this two years, followed by a sex, an effort code and a timing, and then the ages?"""
    years, second = whole_numbers(rows, k), leading_numbers(rows, k + 1)
    if len(years) != 2 or len(second) != 4:
        return False
    ages = whole_numbers(rows, k + 2)
    # In a ragged table, rows two apart start with labels two apart.
    return second[0] in "012" and len(ages) in (1, 2) and years[0] != ages[0] - 2


def starts_index(rows: list[Row], k: int) -> bool:
    """Is this a lone 1 (for one sex) near the top, followed only by names?"""
    if k >= 3 or whole_numbers(rows, k) != [1] or k + 1 == len(rows):
        return False
    return not any(whole_numbers(rows, j) for j in range(k + 1, len(rows)))


def leading_numbers(rows: list[Row], k: int) -> list[str]:
    """The numbers at the start of row k. People write remarks after them."""
    if k >= len(rows):
        return []
    if marks_plus_group(rows[k]):
        return [rows[k].cells[0], rows[k].cells[1].rstrip("+")]
    return list(takewhile(is_number, rows[k].cells))


def marks_plus_group(row: Row) -> bool:
    """Is this two ages, as in "1 8+"? The format has no plus, but people add one."""
    is_pair = not any(map(is_number, row.cells[2:3]))
    return is_pair and bool(re.fullmatch(r"\d+ \d+\+", " ".join(row.cells[:2])))


def whole_numbers(rows: list[Row], k: int) -> list[int]:
    """The numbers at the start of row k if all are whole, and otherwise none."""
    found = list(map(WHOLE.fullmatch, leading_numbers(rows, k)))
    return [int(match[1]) for match in found if match] if all(found) else []


def quantity_code(source: Lowestoft) -> int:
    """The number by which a table says what it holds, or 0 if it gives none."""
    codes = whole_numbers(source.rows, source.start)
    return codes[1] if len(codes) > 1 else 0
