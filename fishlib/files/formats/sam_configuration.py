"""SAM's configuration file, in the format of the R package and in that of the older ADMB program.

The R package puts each setting under its `$name` (see `saveConf` and `loadConf` in SAM's conf.R).
The older file is bare numbers, in the order in which sam.tpl reads them. Both come out as the first.
"""

import re
from itertools import takewhile

# Each setting's rows. A matrix has a row for each fleet, the catch first, and a column for each age.
# Cells with the same number share one parameter, and -1 (or NA) means that there is none.
Rows = list[list[float]]
Configuration = dict[str, Rows]

NUMBER = re.compile(r"[-+]?(\d{1,9}\.?\d*|\.\d+)([eE]-\d+)?")
WORDS = {"NA": -1, "ID": 0, "AR": 1, "US": 2, "LN": 0, "ALN": 1, "FALSE": 0, "TRUE": 1}
SURE_SIGNS = {"minAge", "maxAgePlusGroup", "fbarRange", "keyLogFsta", "keyLogFpar", "keyVarObs"}
SURE_SIGNS |= {"keyBiomassTreat", "corFlag"}


def as_configuration(text: str) -> Configuration | None:
    """The settings in a text, or None if it is in neither format. An unreadable one has no rows."""
    lines = [cells for line in text.splitlines() if (cells := line.partition("#")[0].split())]
    if any(cells[0].startswith("$") for cells in lines):
        settings = _by_name(lines)
        return settings if SURE_SIGNS & settings.keys() else None
    return _by_position(lines)


def flat(settings: Configuration, name: str) -> list[int]:
    """A setting's whole numbers, row after row. Empty if the file does not have it."""
    return [int(cell) for row in settings.get(name, []) for cell in row]


def _by_name(lines: list[list[str]]) -> Configuration:
    """The rows under each $name. Lines of other words are comments that have lost their "#"."""
    settings: Configuration = {}
    rows: Rows = []
    for cells in lines:
        if cells[0].startswith("$"):
            rows = settings[cells[0][1:]] = []
            cells = cells[1:]
        if row := _row(cells):
            rows.append(row)
    return settings


def _row(cells: list[str]) -> list[float]:
    """A line's numbers, with a code for each word that SAM knows. Empty if it has any other."""
    cells = [cell.strip("\"'") for cell in cells]
    if not all(cell in WORDS or NUMBER.fullmatch(cell) for cell in cells):
        return []
    return [WORDS[cell] if cell in WORDS else float(cell) for cell in cells]


def _by_position(lines: list[list[str]]) -> Configuration | None:
    """The older format: ages and plus group, the matrices, and then a few more numbers."""
    rows = [_row(cells) for cells in lines]
    head: list[float] = []
    while rows and len(head) < 3:
        head += rows.pop(0)
    if len(head) != 3 or head[2] not in (0, 1) or head[1] - head[0] < 2:
        return None
    ages = int(head[1] - head[0] + 1)
    matrices = _take_matrices(rows, ages)
    rest = [cell for row in rows for cell in row]
    if matrices is None or len(rest) < 4 or rest[1] < 0:
        return None
    # Each year in which the catch is scaled is named, and then has a key for every age.
    fbar = rest[2 + int(rest[1]) * (1 + ages) :][:2]
    return matrices | {
        "minAge": [head[:1]],
        "maxAge": [head[1:2]],
        "maxAgePlusGroup": [head[2:]],
        "stockRecruitmentModelCode": [rest[:1]],
        "noScaledYears": [rest[1:2]],
        "fbarRange": [fbar],
    }


def _take_matrices(rows: Rows, ages: int) -> Configuration | None:
    """Take five matrices and one row off the front. The earliest files have no corFlag among them."""
    keys = _take_keys(rows, ages)
    correlation: Rows = [[0]]
    if len(rows) > 1 and len(rows[0]) == 1 and len(rows[1]) == ages:
        correlation = [rows.pop(0)]
        keys += _take_keys(rows, ages)
    fleets, spare = divmod(len(keys) - 1, 5)
    if fleets < 1 or spare:
        return None
    names = ["keyLogFsta", "keyLogFpar", "keyQpow", "keyVarF"]
    matrices = {name: keys[k * fleets : (k + 1) * fleets] for k, name in enumerate(names)}
    last = {"keyVarLogN": [keys[4 * fleets]], "keyVarObs": keys[-fleets:], "corFlag": correlation}
    return matrices | last


def _take_keys(rows: Rows, ages: int) -> Rows:
    """Take the rows with a cell for each age off the front. They count from 1, and not from 0."""
    keys = [[cell - 1 for cell in row] for row in takewhile(lambda x: len(x) == ages, rows)]
    del rows[: len(keys)]
    return keys
