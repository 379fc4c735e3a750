"""Compare a student's answer with the right one, and say where they part."""

import inspect
from typing import TypeAlias

import numpy as np
import pandas as pd

from .._checks.commas import IN_A_LIST, comma_advice, has_decimal_commas
from .._checks.inputs import brief
from ..equations import Array

Labelled: TypeAlias = pd.Series | pd.DataFrame


def is_blank(answer: object) -> bool:
    """Still the `...` that the notebook came with, or a function that returns nothing yet."""
    if isinstance(answer, tuple | list) and answer:
        return any(is_blank(part) for part in answer)
    if isinstance(answer, str):
        return not answer.strip(". \n")
    return answer is None or answer is ...


def difference(answer: object, right: object, tolerance: float, slack: float = 1e-12) -> str:
    """What differs, or "" if `answer` is within the relative `tolerance`, plus `slack`, of `right`."""
    if isinstance(answer, dict):
        answer = pd.Series(answer)
    if isinstance(right, dict):
        right = pd.Series(right)
    if isinstance(right, Labelled) and type(answer) is type(right):
        if fault := _wrong_labels(answer, right):
            return fault
        answer = _in_order_of(right, answer)
    wanted = np.asarray(right, dtype=float)
    try:
        given = np.asarray(answer, dtype=float)
    except (TypeError, ValueError):
        return f"It should be {_shape(wanted)}, but is {brief(answer)}.{_not_numbers(answer)}"
    if given.squeeze().shape != wanted.squeeze().shape:
        return _wrong_shape(given, wanted) + _wrong_side(answer, right)
    given = given.reshape(wanted.shape)
    wrong = ~np.isclose(given, wanted, rtol=tolerance, atol=slack, equal_nan=True)
    if not wrong.any():
        return ""
    cell = tuple(np.argwhere(wrong)[0])
    return f"{_name_of(cell, right)} {_wrong_value(given[cell], wanted[cell])}"


def rounding(answer: object, right: object) -> float:
    """How far rounding may have moved `answer`: half a unit of its last digit, if that is small.

    Small means a hundredth of the largest right value, so that 0.3 does not pass for 0.26.
    """
    try:
        given, wanted = (np.asarray(x, dtype=float) for x in (answer, right))
    except (TypeError, ValueError):
        return 0
    given, largest = given[np.isfinite(given)], np.abs(wanted[np.isfinite(wanted)]).max(initial=0)
    for digits in range(-3, 5):
        half = 0.5 * 10.0**-digits
        if half <= largest / 100 and (given.round(digits) == given).all():
            return half
    return 0


def _wrong_labels(answer: Labelled, right: Labelled) -> str:
    """Labels 0, 1, 2... are no fault: such an answer is taken in order."""
    if answer.shape != right.shape:
        return ""
    for own, theirs in zip(answer.axes, right.axes, strict=True):
        if set(own) != set(theirs) and list(own) != list(range(len(own))):
            return (
                f"Its labels run from {own[0]} to {own[-1]}, but should run from "
                f"{theirs[0]} to {theirs[-1]}."
            )
    return ""


def _in_order_of(right: Labelled, answer: Labelled) -> Labelled:
    pairs = zip(answer.axes, right.axes, strict=True)
    if all(own.is_unique and set(own) == set(theirs) for own, theirs in pairs):
        return answer.reindex_like(right)
    return answer


def _not_numbers(answer: object) -> str:
    if isinstance(answer, str):
        return " Quotation marks make text of it, so leave them out."
    if type(answer).__name__ == "Table":
        return " fl.table is only for show. Give the check what you gave to fl.table."
    if inspect.isroutine(answer):
        return f" Round brackets after its name would run it: write {answer.__name__}()."
    return ""


def _wrong_shape(given: Array, wanted: Array) -> str:
    fault = f"It should be {_shape(wanted)}, but is {_shape(given)}."
    if wanted.size == 1 and (advice := comma_advice(given.tolist(), wanted.item(), within=3)):
        fault += f" {advice}"
    elif wanted.ndim == 1 and has_decimal_commas(given, wanted):
        fault += f" {IN_A_LIST}"
    if given.ndim == 2 and given.T.shape == wanted.shape:
        fault += " It is on its side: turn it with .T."
    if given.ndim == 2 and given.size > wanted.size and np.isnan(given).all():
        fault += (
            " It is all NaN, as when * or / matches a Series by year against a table's ages. To "
            'match the years, write a.mul(b, axis="index") for a * b, or a.div(b, axis="index") '
            "for a / b."
        )
    return fault


def _wrong_side(answer: object, right: object) -> str:
    """What the labels show: years and ages were mixed, or one was taken for the other."""
    if not isinstance(answer, pd.Series) or answer.index.dtype.kind != "i" or answer.empty:
        return ""
    is_year = answer.index > 1000
    if is_year.any() and not is_year.all():
        return (
            " Its labels are both years and ages, so a Series by year has met one by age. See "
            "which of the things that you used is by the wrong one."
        )
    if not isinstance(right, pd.Series) or {answer.index.name, right.index.name} != {"year", "age"}:
        return ""
    axis = "columns" if right.index.name == "year" else "index"
    return (
        f" It is by {answer.index.name}, and should be by {right.index.name}. If you took a sum or "
        f'a mean of a table, give it axis="{axis}".'
    )


def _name_of(cell: tuple[int, ...], right: object) -> str:
    if isinstance(right, Labelled):
        names = (f"{axis.name or ''} {axis[k]}" for axis, k in zip(right.axes, cell, strict=True))
        return f"The first difference is at {', '.join(name.strip() for name in names)}: it"
    return f"Value number {cell[-1] + 1}" if cell else "It"


def _wrong_value(given: float, wanted: float) -> str:
    if np.isnan(given):
        return "is missing (NaN)."
    return f"is {given:z,.6g}, which is too {'high' if given > wanted else 'low'}."


def _shape(array: Array) -> str:
    if array.ndim == 2:
        return f"a table of {array.shape[0]} rows and {array.shape[1]} columns"
    return "one number" if array.size == 1 else f"{array.size} numbers"
