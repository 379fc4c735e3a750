"""Advice that needs the notebook's own objects. A key sees only their numbers."""

import ast
import inspect
import textwrap
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..stock import Stock
from .exercise import ADD_RETURN, WHY_NONE


def why_blank(name: str, variables: Mapping[str, Any], functions: Iterable[str]) -> str:
    """Why `name` has no value, or "" if it is simply still the `...` that it came as."""
    if name not in variables:
        return f"{name} does not exist yet. Run the cell that sets it, and keep its name as it was."
    value = variables[name]
    if name in functions and value is not ...:
        if not callable(value):
            return f"{name} should be a function. Run the cell with def {name} again."
        if has_dots(value):
            return f"{name} still has ... in it. Replace each, and run its cell again."
        return f"{name} returns nothing. {ADD_RETURN}"
    if value is not None:
        return ""
    for function in functions:
        if callable(variables.get(function)) and _never_returns(variables[function]):
            return f"{name} is None, and {function} returns nothing. {ADD_RETURN}"
    return f"{name} is None. {WHY_NONE}"


def has_dots(function: Any) -> bool:
    """Whether a `...` still stands in the function."""
    code = getattr(function, "__code__", None)
    return code is not None and any(constant is ... for constant in code.co_consts)


def _never_returns(function: Any) -> bool:
    try:
        nodes = ast.walk(ast.parse(textwrap.dedent(inspect.getsource(function))))
        return not any(isinstance(x, ast.Lambda) or _returns(x) for x in nodes)
    except (OSError, TypeError, SyntaxError):
        return False


def _returns(node: ast.AST) -> bool:
    return isinstance(node, ast.Return) and node.value is not None


def unlabelled(names: Iterable[str], variables: Mapping[str, Any], stock: Stock) -> str:
    """Advice on answers by age or year that lack those labels, and so will break the next sum."""
    faults, lines = [], []
    for name in dict.fromkeys(names):
        value = variables.get(name)
        if form := _unfit_form(value):
            kind, numbers = form
            if labels := _labels_for(name, len(variables[name]), variables, stock):
                faults.append(f"{name} is {kind}")
                lines.append(f"{name} = pd.Series({numbers.format(name)}, index={labels})")
    if not faults:
        return ""
    return (
        f"{' and '.join(faults)}, and the sums to come need a Series by age or year. "
        f"Add this at the end of its cell, and run it: {'; '.join(lines)}"
    )


def _unfit_form(value: object) -> tuple[str, str] | None:
    """What the value is, and how to write its numbers."""
    if isinstance(value, pd.Series):
        bare = isinstance(value.index, pd.RangeIndex) and not value.index.name
        return ("labelled 0, 1, 2...", "list({})") if bare and value.index.start == 0 else None
    if isinstance(value, dict) and all(isinstance(key, Real) for key in value):
        return "a dictionary", "{}"
    # A pair is a range of ages or years, and is meant to be one.
    if isinstance(value, list | tuple) and len(value) > 2 and np.ndim(value[0]) == 0:
        return "a plain list", "{}"
    return None


def _labels_for(name: str, count: int, variables: Mapping[str, Any], stock: Stock) -> str:
    """The code for the ages or years of which there are `count`."""
    options = {"stock.ages": stock.ages, "stock.years": stock.years}
    if isinstance(catch := variables.get("catch"), pd.DataFrame):
        options = {"catch.columns": catch.columns, "catch.index": catch.index} | options
    else:
        options["stock.ages[:-1]"] = stock.ages[:-1]
    fitting = [code for code, labels in options.items() if len(labels) == count]
    if name.endswith("_oldest"):  # by year, should there be as many years as ages
        fitting.sort(key=lambda code: options[code][0] < 1000)
    if not fitting:
        return ""
    value = variables[name]
    # Ages may really start at 0, and a list may be of the ages themselves.
    has_them = list(value.index if isinstance(value, pd.Series) else value) == list(
        options[fitting[0]]
    )
    return "" if has_them and not isinstance(value, dict) else fitting[0]
