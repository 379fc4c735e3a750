"""The rows of numbers under a Lowestoft header."""

from collections.abc import Sequence
from statistics import mode

from ....equations import Array
from ....errors import InputError
from ...cells.numbers import numbers
from ...cells.splitting import split
from ...cells.text import Row
from .header import Lowestoft


def read_block(
    source: Lowestoft,
    rows: list[Row],
    *,
    years: Sequence[int],
    width: int,
    decimal: str | None,
    where: str,
) -> Array:
    """The first `width` values of a row for each of `years`. `where` is the header's line."""
    if len(rows) < len(years):
        raise InputError(
            f"{where} calls for {len(years)} rows of data, but there are {len(rows)}. Correct "
            "that line, or add the rows that are missing."
        )
    rows = _with_empty_cells(source, rows[: len(years)], width)
    first = 1 if start_with_their_years(rows, years) else 0
    cut = [_first_values(Row(row.where, row.cells[first:]), width) for row in rows]
    return numbers(cut, decimal, source.separator)


def _with_empty_cells(source: Lowestoft, rows: list[Row], width: int) -> list[Row]:
    """An empty cell between tabs, pasted from a spreadsheet, must not pull a later one into its place."""
    written = dict(source.lines)
    full = max(mode(len(row.cells) for row in rows), width)
    separator = "\t" if source.separator == " " else source.separator
    mended = []
    for where, cells in rows:
        strict = split(written[where].partition("#")[0], separator)
        had_gaps = len(cells) < full <= len(strict) and not any(strict[full:])
        mended.append(Row(where, strict if had_gaps else cells))
    return mended


def start_with_their_years(rows: list[Row], years: Sequence[int]) -> bool:
    """Does each row begin with its year? The format has none there, but people add them."""
    return [row.cells[0] for row in rows] == list(map(str, years)) and int(years[0]) > 999


def _first_values(row: Row, width: int) -> Row:
    """A row cut to the header's width."""
    if len(row.cells) < width:
        raise InputError(
            f"{row.where} has {len(row.cells)} values, but {width} are needed. Correct the ages "
            "in the header, or complete the row, with NA for a gap."
        )
    return Row(row.where, row.cells[:width])
