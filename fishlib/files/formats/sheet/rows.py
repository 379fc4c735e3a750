"""Questions about a row's cells that the search for the heading and for the body both ask."""

from ...cells.numbers import is_value
from ...cells.rows import count_filled
from ..years_and_ages import label

ADVICE = (
    "Put the ages in the first row and the years in the first column (or the other way round), "
    'or use three columns headed "year", "age" and "value".'
)


def is_mostly_figures(cells: list[str]) -> bool:
    """Could this be data? A report's title may have a number or two, among more words."""
    figures = sum(is_value(cell) for cell in cells if cell)
    if label(cells[0]) and not is_value(cells[0]):  # such as "age 3"
        figures += 1
    return figures > 1 and 2 * figures >= count_filled(cells)


def label_columns(names: list[str]) -> list[int]:
    """The places in a heading that hold a year or an age. A long table has none."""
    return [k for k, cell in enumerate(names) if label(cell)]


def plus_group_after(before: str, cell: str) -> str:
    """The Lowestoft programs print "+gp" for the plus group: after age 9, that is "10+"."""
    if cell.lower() in ("+gp", "+") and (last := label(before)):
        return f"{last.value + 1}+"
    return cell
