"""The ways in which people write a length class: 10, "10-12", "10–12 cm" or "60+"."""

import math
import re
from numbers import Real
from typing import NamedTuple

import pandas as pd

from ..._checks import inputs
from ...errors import InputError

NUMBER = r"(\d+(?:\.\d+|,\d\d?)?)"  # not 1,200, which can be read in two ways
UNIT = r"(?:[cm]m)?"
PLAIN = re.compile(rf"{NUMBER}{UNIT}")
RANGE = re.compile(rf"{NUMBER}{UNIT}(?:[-‐‑–—−]|to)<?{NUMBER}{UNIT}")
OPEN = re.compile(rf"{NUMBER}{UNIT}\+{UNIT}|(?:>=?|≥){NUMBER}{UNIT}")


class Limits(NamedTuple):
    """`upper` is infinite for a plus group, and NaN if the label does not give it."""

    lower: float
    upper: float = math.nan


def limits_of(label: object) -> Limits:
    """The limits that one label states."""
    if isinstance(label, pd.Interval):  # as pd.cut makes them
        return _in_order(label, float(label.left), float(label.right))
    if isinstance(label, Real) and 0 <= float(label) < math.inf:
        return Limits(float(label))
    text = (
        re.sub(r"\s*([^\d\s])\s*", r"\1", label.strip().lower()) if isinstance(label, str) else ""
    )
    if found := PLAIN.fullmatch(text):
        return Limits(_number(found[1]))
    if found := OPEN.fullmatch(text):
        return Limits(_number(found[1] or found[2]), math.inf)
    if found := RANGE.fullmatch(text):
        return _in_order(label, _number(found[1]), _number(found[2]))
    raise InputError(
        f"{inputs.brief(label)} is not a length class. Label each class by its lower length, as "
        '10, by both limits, as "10-12", or as "60+" if it is the last. Leave out totals and '
        "blank rows. If a spreadsheet has turned a label into a date, format the column as text."
    )


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _in_order(label: object, lower: float, upper: float) -> Limits:
    if not 0 <= lower < upper:
        raise InputError(
            f"The class {inputs.brief(label)} must run from a length of 0 or more up to a "
            "greater one. Correct its label."
        )
    return Limits(lower, upper)
