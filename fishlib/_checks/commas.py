"""Numbers typed with a comma, which Python reads as several numbers."""

from numbers import Real
from typing import Any

import numpy as np

from ..equations import Array

IN_A_LIST = "Python reads each comma as the start of a new number: write 0.25, not 0,25."


def comma_advice(parts: Any, about: float = 1000, within: float = np.inf) -> str:
    """What to type in place of 1503,96 or 1,503, or "" if `parts` cannot have come from such.

    Where the comma may be of either kind, as in 1,250, the reading nearer to `about` is taken.
    One that is not `within` so many times of `about` is no reading at all.

    >>> comma_advice((0, 2), about=0.3)
    'Python reads 0,2 as two numbers. Use a decimal point: 0.2 is one number.'
    """
    if not isinstance(parts, tuple | list) or len(parts) < 2:
        return ""
    if not all(isinstance(x, Real) and abs(float(x)) < 1e9 for x in parts):
        return ""
    pieces = [f"{float(x):.10g}" for x in parts]
    readings = [reading for reading in (_as_decimal(pieces), _as_thousands(pieces)) if reading]
    if not readings:
        return ""
    typed, remedy, meant = min(readings, key=lambda x: _times_apart(float(x[2]), about))
    if _times_apart(float(meant), about) > np.log(within):
        return ""
    count = "two" if len(parts) == 2 else "several"
    return f"Python reads {typed} as {count} numbers. {remedy}: {meant} is one number."


def _as_decimal(pieces: list[str]) -> tuple[str, str, str] | None:
    """What was typed, the remedy, and what was meant."""
    if len(pieces) != 2 or not pieces[1].isdigit():
        return None
    whole, point, thousands = pieces[0].partition(".")
    if len(thousands) > 3 or "e" in pieces[0] or (point and whole.lstrip("-") == "0"):
        return None
    thousands = thousands.ljust(3, "0") if point else ""  # 1.500,96 arrives as 1.5 and 96
    typed = f"{whole}{point}{thousands},{pieces[1]}"
    return typed, "Use a decimal point", f"{whole}{thousands}.{pieces[1]}"


def _as_thousands(pieces: list[str]) -> tuple[str, str, str] | None:
    first, *groups = pieces
    groups = ["000" + x[1:] if x.partition(".")[0] == "0" else x for x in groups]
    digits = [*groups[:-1], groups[-1].partition(".")[0]]
    if not first.lstrip("-").isdigit() or not 0 < abs(int(first)) < 1000:
        return None
    if not all(len(x) == 3 and x.isdigit() for x in digits):
        return None
    return ",".join([first, *groups]), "Leave out the comma", "".join([first, *groups])


def _times_apart(one: float, other: float) -> float:
    return abs(np.log((abs(one) + 1e-9) / (abs(other) + 1e-9)))


def with_comma_advice(fault: str, what: str, given: Any, about: float = 1000) -> str:
    """The message `fault`, with a word on the comma if that may be the cause."""
    if not (advice := comma_advice(given, about)):
        return fault
    return f"{what}: {advice}" if given[0] == 0 < given[1] else f"{fault} {advice}"


def has_decimal_commas(given: Array, wanted: Array) -> bool:
    """Whether fractions seem to have become twice as many, as in [0,1, 0,25]."""
    doubled = given.shape == (2 * wanted.size,) and (given == given.round()).all()
    return bool(doubled and (np.abs(given[::2] - wanted) < 1 + np.abs(wanted) / 2).all())
