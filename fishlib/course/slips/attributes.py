"""What follows a dot is not there."""

import ast
import inspect
import sys
from types import FunctionType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from .history import makers
from .slip import Slip
from .tables import noun, span
from .values import NUMBERS, TABLES, holds_numbers, is_a, kind, listed, nearest, written

# What a beginner may try, and what it is called here.
OTHER_WORDS = {
    "ln": "log",
    "average": "mean",
    "avg": "mean",
    "total": "sum",
    "sd": "std",
    "length": "size",
    "len": "size",
    "rows": "index",
    "sort": "sort_values",
    "lag": "shift",
    "ix": "loc",
    "recruitment": "recruits",
    "catches": "catch",
    "mature": "maturity",
    "answer": "solution",
}
RESULTS = ("n", "f", "ssb", "fbar", "recruits", "biomass")


def _attributes(owner: Any) -> list[str]:
    """As `dir`, which can run an object's own code."""
    if type(owner) is ModuleType:
        return list(vars(owner).get("__all__") or vars(owner))
    names = [name for parent in type(owner).__mro__[:-1] for name in vars(parent)]
    if _is_ours(owner):
        names = [*object.__getattribute__(owner, "__dict__"), *names]
    if type(owner) is pd.DataFrame:
        names = [x for x in owner.columns if type(x) is str] + names
    return [name for name in dict.fromkeys(names) if not name.startswith("_")]


def _is_ours(owner: object) -> bool:
    return type(owner).__module__.startswith("fishlib") and not is_a(owner, tuple)


def no_such_attribute(slip: Slip) -> str | None:
    error, node = slip.error, slip.node
    if not isinstance(error, AttributeError) or not isinstance(node, ast.Attribute):
        return None
    if error.name != node.attr:  # a property failed further down
        return None
    owner, wanted, text = error.obj, node.attr, slip.text(node.value)
    if special := _not_what_it_wants(slip, owner) or _wrong_thing(owner, wanted, text):
        return special
    if type(owner) in TABLES and wanted in ("years", "ages"):
        return _years_or_ages(owner, wanted, text)
    known = _attributes(owner)
    if is_a(owner, pd.Series) and wanted == "columns":
        return f"{text} is a Series, which has one row of labels and no columns. Use {text}.index"
    if words := _elsewhere_in_fishlib(owner, wanted, text):
        return words
    if type(owner) is ModuleType and type(slip.names.get(wanted)) is FunctionType:
        return f"{wanted} is not in {text}: the notebook has it already. Write {wanted} alone."
    other = OTHER_WORDS.get(wanted)
    if meant := other if other in known else nearest(wanted, known):
        return f"{text} has no {wanted}. Did you mean {text}.{meant}?"
    if is_a(owner, (*TABLES, np.ndarray, *NUMBERS)) and wanted in ("exp", "log", "sqrt"):
        return f"{wanted} is a function of NumPy's. Write np.{wanted}({text})."
    return _what_it_has(owner, wanted, text, known)


def _not_what_it_wants(slip: Slip, owner: Any) -> str | None:
    """A function that wants an object was given a number, as in rule(132_000)."""
    function, node = slip.function, slip.node
    if not function or not isinstance(node.value, ast.Name) or not is_a(owner, NUMBERS):
        return None
    name = node.value.id
    if name not in [x.arg for x in function.args.args] or any(makers(name, function)):
        return None
    words = (
        f"{function.name} was given a single number, {written(owner)}, for {name}. It needs "
        f"something that has .{node.attr}"
    )
    if name != "seen":
        return f"{words}."
    return f"{words}. To try a rule, give it SimpleNamespace({node.attr}=...), as in chapter 06."


def _elsewhere_in_fishlib(owner: Any, wanted: str, text: str) -> str | None:
    fl = sys.modules["fishlib"]
    if owner is fl:
        for part in ("rules", "plot"):
            if wanted in _attributes(getattr(fl, part)):
                return f"{wanted} is in {text}.{part}. Write {text}.{part}.{wanted}"
    elif _is_ours(owner) and wanted in fl.__all__:
        function = getattr(fl, wanted)
        takes = inspect.get_annotations(function) if type(function) is FunctionType else {}
        if type(owner).__name__ in str(next(iter(takes.values()), "")):
            return f"{wanted} is a function of fishlib's. Write fl.{wanted}({text}, ...)."
    return None


def _years_or_ages(table: Any, wanted: str, text: str) -> str:
    sides = dict(zip(("index", "columns"), table.axes, strict=False))
    for side, labels in sides.items():
        if noun(labels) == wanted:
            return f"The {wanted} of {text} are in {text}.{side}"
    held = " and ".join(f"{span(labels)} in .{side}" for side, labels in sides.items())
    return f"{text} has no .{wanted}. It has {held}."


def _wrong_thing(owner: Any, wanted: str, text: str) -> str | None:
    if type(owner).__name__ == "Table" and _is_ours(owner):
        return (
            f"{text} comes from fl.table, which is only for show. Use the table that you gave it."
        )
    if is_a(owner, TABLES) and wanted == "append":
        return f"pandas has no append. Put a value under its label: {text}.loc[label] = value"
    if is_a(owner, (pd.Index, range, tuple)) and wanted in ("reverse", "reversed"):
        return f"To go backwards, write reversed({text})."
    if is_a(owner, dict) and wanted == "loc":
        return f"{text} is a dictionary, which needs no .loc. Write {text}[label]"
    if is_a(owner, dict) and wanted == "append":
        return f"{text} is a dictionary. Put a value under its label: {text}[label] = value"
    if is_a(owner, (pd.Index, list, tuple)) and wanted in ("first", "last"):
        return f"Pick it by place: {text}[{0 if wanted == 'first' else -1}]"
    if not hasattr(pd.Series, wanted) and wanted != "columns":
        return None
    if is_a(owner, NUMBERS):
        if wanted == "round":
            return f"For a single number, write round({text}, 2)."
        return (
            f"{text} is a single number, {written(owner)}. Only a Series or a table has .{wanted}."
        )
    if is_a(owner, tuple):
        return f"{text} is {len(owner)} separate things. Only a Series or a table has .{wanted}."
    if holds_numbers(owner) or is_a(owner, (np.ndarray, pd.Index)):
        labels = "" if is_a(owner, dict) or wanted not in ("loc", "shift") else ", index=..."
        return (
            f"{text} is {kind(type(owner))}, which has no .{wanted}. Make it a Series first: "
            f"pd.Series({text}{labels})"
        )
    return None


def _what_it_has(owner: Any, wanted: str, text: str, known: list[str]) -> str | None:
    if type(owner) is dict and wanted in [x for x in owner if type(x) is str]:
        return f'{text} is a dictionary. Use square brackets and quotes: {text}["{wanted}"]'
    if type(owner) is pd.DataFrame and not hasattr(pd.DataFrame, wanted):
        columns = listed(map(written, owner.columns))
        return f"{text} is a table, with nothing called {wanted}. Its columns are {columns}."
    if is_a(owner, (*NUMBERS, str)):
        return f"{text} is {kind(type(owner))}, {written(owner)}, which has no .{wanted}."
    if type(owner) is SimpleNamespace:
        return f"{text} was made with only {listed(vars(owner))}. It has no {wanted}."
    if not _is_ours(owner):
        return None
    stock = object.__getattribute__(owner, "__dict__").get("stock")
    if _is_ours(stock) and wanted in _attributes(stock):
        return f"That belongs to the stock. Write {text}.stock.{wanted}"
    if type(owner).__name__ == "Stock" and wanted in ("loc", "iloc", "sum", "mean"):
        return f"{text} holds several tables. Name one first, as in {text}.catch.{wanted}"
    if type(owner).__name__ == "Stock" and wanted in RESULTS:
        return (
            f"{text} is a stock, which holds only the data. {wanted} is a result: assess the stock "
            f"first, as in run = fl.vpa({text}, f_last=0.5), and then take run.{wanted}."
        )
    if type(owner).__name__ == "Population" and wanted in (*RESULTS, "yields", "catch"):
        return (
            f"{text} is a Population: the fish on one day, before any fishing is chosen. It has no "
            f"{wanted}. Results come from giving it to fl.forecast, fl.per_recruit or fl.equilibrium."
        )
    return f"{text} is {kind(type(owner))}, with no {wanted}. It has {listed(known, 24)}."


EXPLAINERS = [no_such_attribute]
