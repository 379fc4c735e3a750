"""Years and ages as people label them, and the table that they make."""

import re
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from ..._checks.inputs import MOST
from ...equations import Array
from ...errors import InputError
from ..cells.numbers import SAME
from ..cells.text import LIMITS

# By year and age, or by only one of them.
Table: TypeAlias = pd.DataFrame | pd.Series

WORDS = {
    "year": "years?|yr|år|ár|año|ano|année|annee|jahr|jaar|год|年份|年度|年|연도",
    "age": "ages?|aldur|alder|ålder|edad|idade|âge|alter|leeftijd|возраст|年齢|年龄|年齡|연령|나이"
    "|wr|winter[ _.]?rings?|rings",
}
LABEL = re.compile(
    rf"(?:(?:{WORDS['year']}|{WORDS['age']}|[xaycnfmw])[ ._-]*)?(?P<over>>=|≥|\+)?"
    r"(?P<n>[12][,.' ][0-9]{3}|[0-9]{1,9})(?:[.,]0+)?[ _]?(?P<plus>\+|plus|p\b|(?<=\d)\.$)?"
    r"(?:[ _.-]?[^\W\d_]{1,6})?(?: ?\(.{,12}\))?[ *†¹²³]*"
)
EXPONENT = re.compile(r"\d(\.\d+)?[eE]\+0?\d")  # NumPy's savetxt writes 1970 as 1.970e+03
AND_OLDER = re.compile(
    r"(?i)[ _]*(\(\+\)|pg|(and |or |& )?(over|older|up)"
    r"|[歳才岁歲龄齡]?及?以上|세? ?이상|и старше)$"
)


class Label(NamedTuple):
    """A year or an age, whether it marks a plus group, and where it was read."""

    value: int
    plus: bool
    where: str


def label(cell: str, where: str = "") -> Label | None:
    """The year or age in 1970, X1970, age 3, age_3_n, 10+, 10 and over, and the like."""
    if EXPONENT.fullmatch(cell) and float(cell).is_integer():
        return Label(int(float(cell)), False, where)
    cell = AND_OLDER.sub("+", cell.replace("\n", " "))
    match = LABEL.fullmatch(cell.translate(SAME).lower())
    if not match:
        return None
    return Label(int(re.sub(r"\D", "", match["n"])), _marks_plus_group(match, cell), where)


def _marks_plus_group(match: re.Match[str], cell: str) -> bool:
    """Has a label a plus? R's read.csv turns 10+ into "X10.", but a bare "10." is only a number."""
    if match["plus"] == ".":
        return not cell[0].isdigit()
    return bool(match["over"] or match["plus"])


def kind_of(cell: str) -> str | None:
    """Whether a heading is just "year" or "age", or nearly, as "Age group" and "age (wr)" are."""
    return _kind_followed_by(r"(?:[ _]?(?:group|\(\w+\)))?$", cell)


def starts_as(cell: str) -> str | None:
    """Whether a cell's first word is "year" or "age", as in the corner "Year/Age"."""
    return _kind_followed_by(r"(?![^\W\d_])", cell)


def _kind_followed_by(rest: str, cell: str) -> str | None:
    """The kind whose word starts a cell, if the pattern `rest` comes next."""
    for kind, words in WORDS.items():
        if re.match(f"(?:{words}){rest}", cell.lower().replace("\n", " ")):
            return kind
    return None


def axis(kind: str, first: int, last: int, where: str) -> pd.Index:
    """The years or ages from `first` to `last`, if that is a sensible range."""
    if not 0 <= first <= last:
        raise InputError(f"{where}: the {kind}s run from {first} to {last}. Correct them.")
    if last - first >= MOST[kind] or last > (MOST["age"] if kind == "age" else 9999):
        raise InputError(
            f"{where}: the {kind}s run from {first} to {last}, but {LIMITS}. Correct a wrong "
            "label, or cut the table."
        )
    return pd.Index(np.arange(first, last + 1), name=kind)


def axes(**labels: list[Label]) -> list[pd.Index]:
    """The whole range of each kind of label. Called before the cells are read, to refuse early."""
    ranges = []
    for kind, found in labels.items():
        low, middle, high = (sorted(found)[k] for k in (0, len(found) // 2, -1))
        stray = low if middle.value - low.value > high.value - middle.value else high
        ranges.append(axis(kind, low.value, high.value, stray.where))
        if early := [one for one in found if one.plus and one.value < high.value]:
            raise InputError(
                f"{early[0].where}: {early[0].value}+ is not the oldest age. Keep either the plus "
                "group or the ages above it."
            )
    return ranges


def assemble(values: Array, **labels: list[Label]) -> Table:
    """A table from values with a year and an age each, or a Series if they have just one."""
    ranges = axes(**labels)
    places = np.array(_distinct_places(labels)) - [index[0] for index in ranges]
    grid = np.full(list(map(len, ranges)), np.nan)
    grid[tuple(places.T)] = values.ravel()
    table = pd.DataFrame(grid, *ranges) if len(ranges) == 2 else pd.Series(grid, ranges[0])
    has_plus = any(one.plus for one in labels["age"]) if "age" in labels else None
    table.attrs = {"plus_group": has_plus}
    if has_plus:
        table.attrs["plus_age"] = int(ranges[-1][-1])
    return table


def _distinct_places(labels: dict[str, list[Label]]) -> list[tuple[int, ...]]:
    """The year and age of each value, none of which may come twice."""
    seen: dict[tuple[int, ...], str] = {}
    for cell in zip(*labels.values(), strict=True):
        place = tuple(one.value for one in cell)
        if place in seen:
            what = ", ".join(f"{kind} {value}" for kind, value in zip(labels, place, strict=True))
            raise InputError(f"{cell[0].where}: {what} is also in {seen[place]}. Keep only one.")
        seen[place] = cell[0].where
    return list(seen)
