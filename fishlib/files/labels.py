"""Years and ages as people label them, and the table that they make."""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..equations import Array
from ..errors import InputError
from ..inputs import MOST
from .numbers import SAME
from .text import LIMITS

WORDS = {
    "year": "years?|yr|år|ár|año|ano|année|annee|jahr|jaar|年",
    "age": "ages?|aldur|alder|ålder|edad|idade|âge|alter|leeftijd|年齢",
}
LABEL = re.compile(
    rf"(?:(?:{WORDS['year']}|{WORDS['age']}|[xaycnfmw])[ ._-]*)?(?P<over>>=|≥|\+)?"
    r"(?P<n>[12][,.' ][0-9]{3}|[0-9]{1,9})(?:[.,]0+)?[ _]?(?P<plus>\+|plus|p\b|(?<=\d)\.$)?"
    r"(?:[ _.-]?[^\W\d_]{1,6})?(?: ?\(.{,12}\))?[ *†¹²³]*"
)


class Label(NamedTuple):
    value: int
    plus: bool
    where: str


def label(cell: str, where: str = "") -> Label | None:
    """1970, X1970, age 3, age_3_n, 10+ and the like. R writes 10+ as X10."""
    if re.fullmatch(r"\d(\.\d+)?[eE]\+0?\d", cell) and float(cell).is_integer():
        return Label(int(float(cell)), False, where)
    cell = re.sub(r"(?i)[ _]*(\(\+\)|pg|(and |or |& )?(over|older|up)|歳?以上)$", "+", cell)
    if not (match := LABEL.fullmatch(cell.translate(SAME).lower())):
        return None
    plus = bool(match["over"] or match["plus"]) and (match["plus"] != "." or not cell[0].isdigit())
    return Label(int(re.sub(r"\D", "", match["n"])), plus, where)


def kind_of(cell: str, alone: bool = True) -> str | None:
    """Whether a heading says "year" or "age"; unless `alone`, whether it starts so."""
    rest = r"(?:[ _]?(?:group|\(\w+\)))?$" if alone else r"(?![^\W\d_])"
    found = (kind for kind, words in WORDS.items() if re.match(f"(?:{words}){rest}", cell.lower()))
    return next(found, None)


def axis(kind: str, first: int, last: int, where: str) -> pd.Index:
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


def assemble(values: Array, **labels: list[Label]) -> Any:
    """A table from values with a year and an age each, or a Series if they have just one."""
    ranges = axes(**labels)
    seen: dict[tuple[int, ...], str] = {}
    for cell in zip(*labels.values(), strict=True):
        if (key := tuple(one.value for one in cell)) in seen:
            what = ", ".join(f"{kind} {value}" for kind, value in zip(labels, key, strict=True))
            raise InputError(f"{cell[0].where}: {what} is also in {seen[key]}. Keep only one.")
        seen[key] = cell[0].where
    grid = np.full([len(index) for index in ranges], np.nan)
    grid[tuple((np.array(list(seen)) - [index[0] for index in ranges]).T)] = values.ravel()
    table = pd.DataFrame(grid, *ranges) if len(ranges) == 2 else pd.Series(grid, ranges[0])
    plus = any(one.plus for one in labels["age"]) if "age" in labels else None
    table.attrs = {"plus_group": plus} | ({"plus_age": int(ranges[-1][-1])} if plus else {})
    return table
