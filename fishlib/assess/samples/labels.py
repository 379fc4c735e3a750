"""The ways in which people write a length class: 10, "10-12", "10–12 cm" or "60+"."""

import math
import re
from numbers import Real
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Doubt
from ...equations import Array
from ...errors import InputError

DIGITS = 9  # lengths are rounded to these decimals, so that 0.1 + 0.2 meets 0.3
SAY_BOTH_LIMITS = 'label the classes with both limits, as "10-12"'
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


def midpoints(lower: Array, stated: Array) -> tuple[Doubt, ...]:
    """Lower limits are mostly multiples of the width. Midpoints lie halfway between those."""
    plain = np.sort(lower[np.isnan(stated)])
    if len(plain) < 2:
        return ()
    width = np.diff(plain).min()
    if not np.allclose(plain / width % 1, 0.5):
        return ()
    return (
        Doubt(
            "labels",
            f"The labels {plain[0]:g}, {plain[1]:g}, ... look like midpoints, but were taken as lower "
            f"lengths. If they are midpoints, take {width / 2:g} from each. If not, {SAY_BOTH_LIMITS}.",
        ),
    )


def named_otherwise(name: object, lower: Array, stated: Array) -> tuple[Doubt, ...]:
    """Refuse labels whose heading says that they are midpoints or upper limits.

    A heading stays when half a class is taken from the labels. So "midpoints" that look like
    lower lengths are taken as such, with a doubt.
    """
    found = re.match(r"(?i)(?:.*[\W_])?(mid|cent(?:re|er)|upper)", str(name or ""))
    if not found or np.isfinite(stated).any():
        return ()
    width = round(np.diff(np.sort(lower)).min(), DIGITS)
    is_upper = found[1].lower() == "upper"
    limits = (
        f"{{x - {width:g}}}-{{x}}" if is_upper else f"{{x - {width / 2:g}}}-{{x + {width / 2:g}}}"
    )
    words = (
        f"The classes are labelled by {inputs.brief(name)}, but plain labels are read as lower "
        f"lengths. If they are {'upper limits' if is_upper else 'midpoints'}, give both limits, "
        f'with .rename(lambda x: f"{limits}"). If they are lower lengths already, say so with '
        '.rename_axis("length").'
    )
    if is_upper or (np.round(lower / width, 6) % 1).any():
        raise InputError(words)
    return (Doubt("labels", words),)


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _in_order(label: object, lower: float, upper: float) -> Limits:
    if not 0 <= lower < upper:
        raise InputError(
            f"The class {inputs.brief(label)} must run from a length of 0 or more up to a "
            "greater one. Correct its label."
        )
    return Limits(lower, upper)
