"""Find a labelled table's heading and rows among titles, totals and footnotes."""

import re
from itertools import pairwise, takewhile
from statistics import mode

from ..errors import InputError
from ..inputs import MOST, brief
from .labels import kind_of, label
from .numbers import is_number, is_value
from .text import Row

TOTAL = re.compile(r"(?i)(grand |row ?)?(total|tot\b|sum|mean|average|avg|all\b|samtals|alls|合計)")
NOTE = re.compile(r"(?i)\*|note|source")
COMMENT = re.compile(r"#(?!N/A|[A-Z/0]+[!?])")  # but not a spreadsheet's error, such as #REF!
SEASON = re.compile(r"[12]\d{3}/\d{2,4}")
ADVICE = (
    "Put the ages in the first row and the years in the first column (or the other way round), "
    'or use three columns headed "year", "age" and "value".'
)


def find_heading(rows: list[Row], name: str) -> tuple[Row, list[Row]]:
    """The heading, with a cell above every column, and the rows under it."""
    full = [row.cells for row in rows[:200] if sum(map(bool, row.cells)) > 1]
    margin = min((next(k for k, cell in enumerate(cells) if cell) for cells in full), default=0)
    if margin:
        rows = [Row(where, cells[margin:]) for where, cells in rows if any(cells[margin:])]
    data = {k: row.cells for k, row in enumerate(rows[:150]) if _mostly_figures(row.cells)}
    found = []
    for k, (where, cells) in enumerate(rows[:100]):
        below = [other for j, other in data.items() if j > k]
        below = below or [row.cells for row in rows[k + 1 : k + 2]]
        if not below:
            break
        width = mode(len(_trimmed(other)) for other in below)
        if names := _as_heading(cells, below, width):
            # A title can look like a heading, but seldom has the table's width.
            long = {"year", "age"} <= set(map(kind_of, names)) and len(names) == len(below[0])
            found.append((0 if long else abs(len(names) - width), -k, Row(where, names)))
        elif k in data and any(map(label, cells[:2])) and len(_trimmed(cells)) >= width:
            break  # the data have begun
    seasons = [(row.where, x) for row in rows[:30] for x in row.cells[:2] if SEASON.fullmatch(x)]
    if seasons and (len(seasons) > 1 or not found):
        raise InputError("{}: {} spans two years. Label each season with one.".format(*seasons[0]))
    if not found:
        raise InputError(f"{name} has no years and ages that fishlib can make out. {ADVICE}")
    _, minus_k, heading = min(found)
    return heading, rows[1 - minus_k :]


def _as_heading(cells: list[str], below: list[list[str]], width: int) -> list[str] | None:
    names = _trimmed([cell.lstrip("# ") for cell in cells if cell != "#"])
    if len(names) > 1 and names[-1].lower() in ("+gp", "+") and (last := label(names[-2])):
        names[-1] = f"{last.value + 1}+"
    labels = [one.value for cell in names if (one := label(cell))]
    if not names or any(is_number(cell) and not label(cell) for cell in names):
        return None
    if label(names[0]):
        # With no corner, only labels in order, one short of a row, tell a heading from data.
        in_order = all(abs(a - b) == 1 for a, b in pairwise(labels))
        short = len(names) < max(map(len, below)) or (len(below) == 1 and labels[0] <= MOST["age"])
        return ["", *names] if in_order and short and 2 * len(labels) > len(names) + 1 else None
    named = any(map(kind_of, names))
    if named and len(names) + 1 == width and all(re.fullmatch(r"\d{1,3}", row[0]) for row in below):
        names = ["", *names]  # R's row numbers have no heading
    if labels:
        labelled = any(map(label, below[0][: len(names) - len(labels)]))
        titled = 2 * len(labels) + 2 < sum(map(bool, names)) and len(names) != width
        return names if (labelled or named or not names[0]) and not titled else None
    return names if named and len(names) > 1 else None


def find_body(rows: list[Row], names: list[str], keys: list[int], tabbed: bool) -> list[Row]:
    """The rows of data. `keys` are the columns of labels. No row of numbers is dropped unasked."""
    width, ages = len(names), [k for k, cell in enumerate(names) if label(cell)]
    needed = ages[-1] + 1 if ages else width
    data = [k for k, row in enumerate(rows) if _mostly_figures(row.cells)]
    lone = bool(ages) and len(data) == 1  # such as M by age, which needs no year
    body: list[Row] = []
    for k, (where, cells) in enumerate(rows):
        cells = list(takewhile(lambda cell: not COMMENT.match(cell), cells))
        spaced = " ".join(cells).split()
        if tabbed and len(spaced) == width and not len(_trimmed(cells)) <= width <= len(cells):
            cells = spaced  # tabs mixed with spaces, or doubled to line things up
        if lone and len(cells) == width - 1 and not re.fullmatch(r"[12]\d{3}", "".join(cells[:1])):
            cells = ["", *cells]
        if body and len(cells) > keys[-1] and cells[keys[-1]].lower() in ("+gp", "+"):
            before = label(body[-1].cells[keys[-1]])
            cells[keys[-1]] = f"{before.value + 1}+" if before else cells[keys[-1]]
        labels = [cells[j] if j < len(cells) else "" for j in keys]
        rest = [cell for j, cell in enumerate(cells) if cell and j not in keys]
        wordy = 2 * sum(map(is_value, rest)) <= len(rest)
        total = not lone and any(map(TOTAL.match, [*cells[:1], *labels]))
        if not cells or total or (NOTE.match(cells[0]) and k not in data):
            continue
        if (
            k > max(data, default=k)
            and sum(map(is_number, cells)) < 2
            and not all(map(label, labels))
        ):
            continue  # a footnote
        if all(map(label, labels)):
            prose = len(_trimmed(cells)) != width or len(re.findall(r"[^\W\d]{3,}", str(rest))) > 2
            footnote = wordy and prose if rest else " " in labels[0]
            if footnote and k > max(data, default=0):
                continue
        elif (wordy or not any(map(is_number, rest))) and not any(map(is_number, labels)):
            continue
        elif not lone and (any(labels) or [k] != data[-1:]):  # the last row may be a bare total
            raise InputError(
                f"{where}: {brief(next(cell for cell in labels if not label(cell)))} is not a year "
                'or an age. Correct it, call the row "Total" if it is one, or move it out.'
            )
        if any(map(is_number, cells[width:])) or len(cells) < needed:
            raise InputError(
                f"{where} has {len(_trimmed(cells))} cells, but the heading calls for {width}. "
                "Give each column a heading and each row every value, with NA for a gap."
            )
        body.append(Row(where, cells + [""] * (width - len(cells))))
    return body


def _mostly_figures(cells: list[str]) -> bool:
    figures = sum(is_value(cell) for cell in cells if cell)
    figures += bool(label(cells[0])) and not is_value(cells[0])  # such as "age 3"
    return figures > 1 and 2 * figures >= sum(map(bool, cells))


def _trimmed(cells: list[str]) -> list[str]:
    return cells[: next((k for k in range(len(cells), 0, -1) if cells[k - 1]), 0)]
