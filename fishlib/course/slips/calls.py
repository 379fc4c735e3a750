"""Calls: brackets of the wrong kind, and arguments that are wrong, missing or misspelt."""

import ast
import re

import numpy as np
import pandas as pd

from .slip import Slip
from .values import FUNCTIONS, NUMBERS, TABLES, UNKNOWN, is_a, is_plain, kind, written

CONTAINERS = ("DataFrame", "Series", "dict", "list", "tuple", "numpy.ndarray")


def _inside(slip: Slip) -> str:
    """What stands between the brackets."""
    if isinstance(slip.node, ast.Call):
        return ", ".join(slip.text(x) for x in [*slip.node.args, *slip.node.keywords])
    return slip.text(slip.node.slice)


def round_for_square(slip: Slip) -> str | None:
    if not isinstance(slip.node, ast.Call):
        return None
    called, name, inside = slip.node.func, slip.text(slip.node.func), _inside(slip)
    if isinstance(called, ast.Attribute) and called.attr in ("loc", "iloc", "at"):
        return f".{called.attr} takes square brackets: {name}[{inside}]"
    found = re.match(r"'([\w.]+)' object is not callable", slip.message)
    if not found or slip.below or is_a(slip.value(called), FUNCTIONS):
        return None
    if found[1] == "module":
        return f"{name} is a collection of functions. Name one after a dot: type {name}. and Tab."
    if not inside:
        return f"{name} is a value and not a function. Leave out the round brackets."
    is_number = found[1].removeprefix("numpy.").startswith(("int", "float"))
    if len(slip.node.args) == 1 and (is_number or isinstance(called, ast.BinOp)):
        left = f"({name})" if isinstance(called, ast.BinOp) else name
        return f"Brackets alone do not multiply. Write the star: {left} * ({inside})"
    if found[1] in CONTAINERS or found[1].endswith("Index"):
        is_labelled = found[1] in ("DataFrame", "Series")
        picked = f"{name}{'.loc' if is_labelled else ''}[{inside}]"
        if is_labelled and any(isinstance(x, ast.BinOp) for x in slip.node.args):
            return f"To multiply, write the star: {name} * ({inside}). To pick a value: {picked}"
        return f"{name} is not a function. To pick from it, use square brackets: {picked}"
    return None


def square_for_round(slip: Slip) -> str | None:
    if not isinstance(slip.node, ast.Subscript) or not slip.says("not subscriptable"):
        return None
    name = slip.text(slip.node.value)
    if slip.says("'method'") and getattr(slip.node.value, "attr", "") in ("summary", "mean", "sum"):
        return f"Call it with round brackets first, and then pick: {name}()[{_inside(slip)}]"
    if slip.says("function", "method", "ufunc", "type ", "'type'", "Dispatcher"):
        return f"{name} is a function, which takes round brackets: {name}({_inside(slip)})"
    return None


def several_for_one(slip: Slip) -> str | None:
    """np.mean(1, 2, 3), where one list was wanted."""
    match slip.node:
        case ast.Call(function, arguments) if len(arguments) > 1:
            name = slip.text(function)
        case _:
            return None
    if not all(is_a(slip.value(x), NUMBERS) for x in arguments):
        return None
    if name in ("sum", "len", "np.mean", "np.sum", "np.array", "pd.Series", "np.max", "np.min"):
        numbers = ", ".join(map(slip.text, arguments))
        return f"{name} wants one list. Put the numbers in square brackets: {name}([{numbers}])"
    if is_a(slip.value(function), np.ufunc) and slip.says("return arrays"):
        return f"{name} takes one number, or one list. The comma gives it {len(arguments)} things."
    return None


def solver(slip: Slip) -> str | None:
    frame = slip.passed_through("brentq")
    if frame is None:
        return None
    if slip.says("required positional"):
        return (
            "brentq calls your function with one number only. Write a function of that one "
            "unknown, such as def gap(F):, and give that to brentq."
        )
    if slip.says("different signs"):
        low, high = (written(frame.f_locals[end]) for end in "ab")
        return (
            f"brentq finds where a function crosses zero, and yours has the same sign at {low} and "
            f"at {high}. It must return a gap, such as predicted minus observed. If it does, widen "
            "the range, or see whether the target can be reached at all."
        )
    if slip.says("not callable"):
        return "Give brentq the function itself, with no brackets after it: brentq(gap, 0, 10)"
    if slip.says("NoneType", "ufunc 'isnan'"):
        return (
            "The function that you gave brentq returns no number. End it with return and the gap."
        )
    if slip.says("is NaN"):
        return "Your function gave NaN. Look for a missing value in its data, or for 0 / 0."
    if slip.says("truth value", "convert the series", "not Series", "arrays can be converted"):
        given = [x.arg for x in slip.function.args.args] if slip.function else []
        several = [name for name in given if type(slip.names.get(name)) in TABLES]
        if slip.function and several and len(slip.steps) > 1:
            return (
                f"{slip.function.name} was given several numbers for {' and '.join(several)}, and "
                "brentq solves for one at a time. Pick single numbers with .loc, or else make the "
                "gap one number."
            )
        return "brentq needs one number from your function, and got several. Pick one, or sum them."
    return None


def result_for_function(slip: Slip) -> str | None:
    match slip.node:
        case ast.Call(outer, [ast.Call(inner), *_]) if slip.says("is not a callable object"):
            return (
                f"Give {slip.text(outer)} the function itself, with no brackets: {slip.text(inner)}"
            )
    return None


def not_whole(slip: Slip) -> str | None:
    if not slip.says("cannot be interpreted as an integer") or not isinstance(slip.node, ast.Call):
        return None
    if slip.text(slip.node.func) != "range":
        return None
    if slip.says("float"):
        return (
            "range counts in whole numbers only, and was given a decimal. For steps such as 0.1, "
            "use np.arange(start, stop, step) or a list. Otherwise use int(...)."
        )
    for node in slip.node.args:
        value, text = slip.value(node), slip.text(node)
        if is_a(value, tuple) and is_plain(value) and len(value) == 2:
            return f"{text} is a pair. Write range({text}[0], {text}[1] + 1)."
        if value is not UNKNOWN and is_a(value, (list, pd.Index, pd.Series, np.ndarray, range)):
            return f"{text} is already {kind(type(value))}. Loop over it without range: in {text}:"
    return "range needs whole numbers, with no quotes." if slip.says("'str'") else None


EXPLAINERS = [
    solver,
    round_for_square,
    square_for_round,
    several_for_one,
    result_for_function,
    not_whole,
]
