"""Which columns of a table hold its labels (the keys), and which hold named values?"""

import re

from ...._checks.inputs import MOST
from ....errors import InputError
from ...cells.numbers import is_number
from ...cells.text import TOO_LARGE, Row
from ..years_and_ages import kind_of, label, starts_as
from .rows import label_columns

# Columns that R, pandas and FLR write beside the data.
NOT_DATA = re.compile(r"(?i)x|unnamed: 0|year.?class|cohort|iter|season|unit|area|stock")
BY_BIRTH = re.compile(r"(?i)year.?class|cohort|birth|born")


def find_keys(heading: Row) -> list[int]:
    """The columns of labels: one in a wide table; the year's and then the age's in a long one."""
    across = label_columns(heading.cells)
    keys = [_wide_key(heading.cells[: across[0]])] if across else _long_keys(heading)
    if BY_BIRTH.match(heading.cells[keys[0]]):
        raise InputError(
            f"{heading.where}: this table goes by year of birth. Give each figure under the "
            "year in which it was caught: the year of birth plus the age."
        )
    return keys


def _wide_key(corner: list[str]) -> int:
    """Of the columns before the values, the one called "year" or "age", or else the last."""
    return next((k for k, cell in enumerate(corner) if starts_as(cell)), len(corner) - 1)


def _long_keys(heading: Row) -> list[int]:
    """The columns called "year" and "age", in that order."""
    kinds = list(map(kind_of, heading.cells))
    if kinds.count("year") > 1 or kinds.count("age") > 1:
        raise InputError(f"{heading.where}: a heading comes twice. Keep one table.")
    return [kinds.index(kind) for kind in ("year", "age") if kind in kinds]


def refuse_huge(rows: list[Row], names: list[str], keys: list[int], name: str) -> None:
    """Count the labels quickly, so that a huge table is refused before it is read."""
    is_wide = bool(label_columns(names))
    for k in keys:
        cells = [row.cells[k] for row in rows if len(row.cells) > k]
        if is_wide:
            count, most = len(cells), MOST["year"]
        else:
            count, most = len(set(cells)), MOST[str(kind_of(names[k]))]
        whole_numbers = set(filter(str.isdigit, cells))
        if count > most + 100 or len(whole_numbers) > most + 5:
            raise InputError(f"{name} {TOO_LARGE}")


def find_named_values(rows: list[Row], names: list[str], keys: list[int]) -> list[int]:
    """The columns of numbers that are not under a year or an age: quantities, or totals."""
    found = []
    for k, name in enumerate(names):
        if k in keys or label(name) or NOT_DATA.fullmatch(name):
            continue
        cells = [row.cells[k] for row in rows]
        if any(map(is_number, cells)) and not is_row_numbers(name, cells, k < keys[0]):
            found.append(k)
    return found


def is_row_numbers(name: str, cells: list[str], before_labels: bool) -> bool:
    """Is this the unnamed first column of counts that R's write.csv and pandas' to_csv add?"""
    if name or not before_labels:
        return False
    return all(map(str.isdigit, cells)) and len(set(cells)) == len(cells)
