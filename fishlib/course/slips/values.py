"""Read a student's values without running their code, and put those values into words."""

import ast
import difflib
import inspect
import operator
from collections.abc import Iterable, Mapping
from types import BuiltinFunctionType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np
import pandas as pd

UNKNOWN: Any = object()  # stands for a value that only running code could give
NUMBERS = (int, float, np.number)
FUNCTIONS = (FunctionType, BuiltinFunctionType, MethodType, np.ufunc, type(np.sum), type(str.upper))
TABLES = (pd.DataFrame, pd.Series)
SUMS = {ast.Add: operator.add, ast.Sub: operator.sub}
KINDS: list[tuple[Any, str]] = [
    ((bool, np.bool_), "True or False"),
    (NUMBERS, "a single number"),
    (str, "text"),
    (pd.DataFrame, "a table"),
    (pd.Series, "a Series"),
    (pd.Index, "a row of labels"),
    (np.ndarray, "an array"),
    (list, "a list"),
    (tuple, "a tuple"),
    (dict, "a dictionary"),
    (set, "a set"),
    (range, "a range"),
    (FUNCTIONS, "a function"),
    (ModuleType, "a library"),
    (type(None), "None"),
    (type(...), "..."),
]


def is_a(value: object, kinds: Any) -> bool:
    """As `isinstance`, which can run an object's own code."""
    return issubclass(type(value), kinds)


def is_plain(value: object) -> bool:
    """Whether it is one of Python's or NumPy's numbers or texts, or a short tuple or list of them."""
    if type(value) in (tuple, list):
        items: Any = value
        return len(items) <= 200 and all(_is_scalar(item) for item in items)
    return _is_scalar(value)


def holds_numbers(value: Any) -> bool:
    """Whether it is a range, or a list or dictionary of numbers alone."""
    if type(value) not in (list, dict):
        return type(value) is range
    items = value.values() if type(value) is dict else value
    return bool(value) and all(is_a(item, (*NUMBERS, np.bool_)) for item in items)


def _is_scalar(value: object) -> bool:
    return is_a(value, (*NUMBERS, str)) and type(value).__module__ in ("builtins", "numpy")


def read(node: ast.AST | None, names: Mapping[str, Any]) -> Any:
    """The value of an expression made of names, constants and stored data. Otherwise UNKNOWN."""
    match node:
        case ast.Constant(value):
            return value
        case ast.Name(name):
            return names.get(name, UNKNOWN)
        case ast.Attribute(owner, name):
            return _stored(read(owner, names), name)
        case ast.Tuple(parts):
            return tuple(read(part, names) for part in parts)
        case ast.List(parts):
            return [read(part, names) for part in parts]
        case ast.UnaryOp(ast.USub(), operand):
            return read(ast.BinOp(ast.Constant(0), ast.Sub(), operand), names)
        case ast.BinOp(left, sign, right) if type(sign) in SUMS:
            pair = read(left, names), read(right, names)
            if all(_is_scalar(x) and is_a(x, NUMBERS) for x in pair):
                return SUMS[type(sign)](*pair)
        case ast.Subscript(owner, key):
            return _item(read(owner, names), read(key, names))
    return UNKNOWN


def _stored(owner: Any, name: str) -> Any:
    """An attribute that is simply kept, or a method. Not a property, which is code."""
    if owner is UNKNOWN:
        return UNKNOWN
    if type(owner) in TABLES and name in ("index", "columns", "shape", "size"):
        return getattr(owner, name, UNKNOWN)
    value = inspect.getattr_static(owner, name, UNKNOWN)
    if type(value) is FunctionType and value is inspect.getattr_static(type(owner), name, None):
        return MethodType(value, owner)
    is_computed = inspect.getattr_static(type(value), "__get__", None) is not None
    return UNKNOWN if is_computed and not is_a(value, FUNCTIONS) else value


def _item(owner: Any, key: Any) -> Any:
    if not _is_scalar(key):
        return UNKNOWN
    if type(owner) is dict and all(map(_is_scalar, owner)):
        return owner.get(key, UNKNOWN)
    if type(owner) in (list, tuple) and type(key) is int and -len(owner) <= key < len(owner):
        return owner[key]
    return UNKNOWN


def kind(of: type) -> str:
    """What a beginner calls a value of this type."""
    words = next((words for kinds, words in KINDS if issubclass(of, kinds)), None)
    return words or f"{'an' if of.__name__[0] in 'AEIOU' else 'a'} {of.__name__}"


def written(value: Any) -> str:
    """A plain value as it would be typed. Anything else by its kind, as `repr` can be their code."""
    if not is_plain(value):
        return kind(type(value))
    if is_a(value, (tuple, list)):
        inside = ", ".join(map(written, value))
        return shortened(f"({inside})" if type(value) is tuple else f"[{inside}]", 40)
    if is_a(value, str):
        return f'"{shortened(str(value), 30)}"'
    return str(float(f"{value:.6g}")) if is_a(value, (float, np.floating)) else str(value)


def listed(items: Iterable[str], most: int = 8) -> str:
    """The first few, with commas between."""
    words = list(items)
    more = f" and {len(words) - most} more" if len(words) > most else ""
    return ", ".join(words[:most]) + more


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 4] + " ..."


def nearest(typed: str, names: Iterable[object]) -> str | None:
    """The name that was nearly typed, if one is close enough to be a safe guess."""

    def bare(name: str) -> str:
        return name.lower().replace("_", "").replace(" ", "")

    public = [x for x in names if type(x) is str and x != typed and not x.startswith("_")]
    known = {bare(name): name for name in reversed(public)}
    if bare(typed) in known:
        return known[bare(typed)]
    if len(typed) < 3:
        return None
    for spelling, name in known.items():
        if _has_two_letters_swapped(bare(typed), spelling):
            return name
    # n_1978 is not a misspelling of n_1979, but another quantity.
    alike = [x for x in known if _digits(x) == _digits(typed) and len(x) >= 3]
    close = difflib.get_close_matches(bare(typed), alike, n=1, cutoff=0.8)
    return known[close[0]] if close else None


def _has_two_letters_swapped(typed: str, name: str) -> bool:
    pairs = (k for k in range(len(typed) - 1) if typed[k : k + 2].isalpha())
    return any(typed[:k] + typed[k + 1] + typed[k] + typed[k + 2 :] == name for k in pairs)


def _digits(name: str) -> list[str]:
    return [letter for letter in name if letter.isdigit()]
