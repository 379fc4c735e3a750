"""Numbers typed with a comma: in a box, or in code, where Python reads them as several numbers."""

import re
import unicodedata
from numbers import Real
from typing import Any

import numpy as np

from ..equations import Array
from ..errors import InputError

IN_A_LIST = "Python reads each comma as the start of a new number: write 0.25, not 0,25."
# The book reads its boxes by the same rules, in tools/site/static/numbers.js.
PLAIN = re.compile(r"(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
# A whole number in groups of three, and perhaps decimals after a mark of another kind.
GROUPED = re.compile(r"([1-9]\d{0,2}([ ,.'_])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?", re.ASCII)
EITHER = re.compile(r"[1-9]\d{0,2},\d{3}", re.ASCII)


def read_typed(typed: str, expected: float) -> tuple[float, str]:
    """The number in a box, and a remark if it could be read two ways. `expected` gives its size.

    >>> read_typed("1 503,96", expected=1500)
    (1503.96, '')
    """
    tidy = " ".join(unicodedata.normalize("NFKC", typed).split())
    tidy = re.sub("[\N{MINUS SIGN}\N{EN DASH}]", "-", tidy)
    tidy = tidy.replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")
    if not tidy:
        raise InputError("Type a number in the box.")
    digits = re.sub(r"^[+-] ?", "", tidy)
    value = -_unsigned(digits) if tidy.startswith("-") else _unsigned(digits)
    if not np.isfinite(value):
        raise InputError(
            f'"{tidy}" cannot be read as a number. Type one number, in the unit asked for, with '
            "no unit, % sign or arithmetic."
        )
    if not EITHER.fullmatch(digits):
        return value, ""
    # We write 1,361 for 1361, and half the world for 1.361. Ask, unless the size settles it.
    if abs(value) < np.sqrt(1000) * abs(expected):
        return value, f"{tidy} was read as {value:.0f}."
    raise InputError(f"Is that {value:.0f} or {tidy.replace(',', '.')}? Type it with no comma.")


def _unsigned(digits: str) -> float:
    if PLAIN.fullmatch(digits):
        return float(digits)
    if groups := GROUPED.fullmatch(digits):
        return float(f"{groups[1].replace(groups[2], '')}.{groups[3] or 0}")
    pointed = digits.replace(",", ".", 1)
    return float(pointed) if PLAIN.fullmatch(pointed) else np.nan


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
