"""Picking from lists, dictionaries and things that have no parts; looping and unpacking."""

import ast
import re

import numpy as np
import pandas as pd

from .overwritten import last_set
from .slip import Slip
from .values import NUMBERS, UNKNOWN, is_a, is_plain, kind, listed, nearest, written


def past_the_end(slip: Slip) -> str | None:
    if not slip.is_a(IndexError) or not isinstance(slip.node, ast.Subscript):
        return None
    owner, name = slip.value(slip.node.value), slip.text(slip.node.value)
    if slip.says("too many indices") and type(owner) is np.ndarray and owner.ndim == 1:
        return f"{name} is a single row of values, so it takes one place and not two."
    if not slip.says("out of range", "out of bounds"):
        return None
    if type(owner) not in (list, tuple, range) and not is_a(owner, (np.ndarray, pd.Index)):
        return None
    if type(owner).__module__ == "__main__" or getattr(owner, "ndim", 1) != 1:
        return None
    if slip.is_assigned_to and type(owner) is list:
        return f"{name} has {len(owner)} places so far. To add one, use {name}.append(value)."
    if len(owner) == 0:
        return f"{name} is empty, so there is nothing to pick."
    return (
        f"{name} is picked by place, counting from 0, and not by age or year. Its {len(owner)} "
        f"values have places 0 to {len(owner) - 1}, and the last is also {name}[-1]."
    )


def no_such_key(slip: Slip) -> str | None:
    if not slip.is_a(KeyError) or not isinstance(slip.node, ast.Subscript):
        return None
    owner, name, key = slip.value(slip.node.value), slip.text(slip.node.value), slip.error.args[0]
    if not is_a(owner, dict) or not is_plain(key):
        return None
    keys = list(dict.keys(owner))
    if not keys:
        return f"{name} is empty so far. Put a value in before you ask for it."
    meant = nearest(key, keys) if is_a(key, str) else None
    guess = f' Did you mean "{meant}"?' if meant else ""
    return f"{name} has no {written(key)}. It has {listed(map(written, keys), 12)}.{guess}"


def wrong_kind_of_place(slip: Slip) -> str | None:
    if not isinstance(slip.node, ast.Subscript):
        return None
    name = slip.text(slip.node.value)
    if slip.says("'tuple' object does not support item assignment"):
        return f"{name} is a tuple, which cannot be changed. Make it with square brackets instead."
    if not slip.says("indices must be integers", "only integers, slices"):
        return None
    if slip.says("not tuple"):
        return f"{name} takes one place, or a range such as [2:5]. Only a table takes two."
    if is_a(slip.value(slip.node.slice), float) or slip.says("float"):
        if "/" in slip.text(slip.node.slice):
            return "A place must be a whole number, and / always gives a decimal. Use // instead."
        return f"{name} is picked by place, a whole number from 0, and not by a value in it."
    return f"{name} has no labels. Pick from it by place, counting from 0, as in {name}[0]."


def has_no_parts(slip: Slip) -> str | None:
    if not isinstance(slip.node, ast.Subscript):
        return None
    if not slip.says("not subscriptable", "invalid index to scalar", "support item assignment"):
        return None
    owner, name = slip.value(slip.node.value), slip.text(slip.node.value)
    if is_a(owner, NUMBERS) or slip.says("scalar", "'float'", "'int'", "float64'"):
        if _is_a_sum_and_no_label(slip.node.slice) and not slip.is_assigned_to:
            return (
                f"{name} is a single number, with no parts to pick. To multiply, use a star and "
                f"round brackets: {name} * ({slip.text(slip.node.slice)})"
            )
        return f"{name} is a single number, with no parts to pick.{last_set(slip, slip.node.value)}"
    if slip.says("'Table'"):
        return (
            f"{name} comes from fl.table, which is only for show. Use the table that you gave it."
        )
    if type(owner).__module__.startswith("fishlib"):
        key, example = slip.value(slip.node.slice), "catch" if slip.says("'Stock'") else "n"
        if type(key) is str:
            return f"{name} is {kind(type(owner))}. Its parts come after a dot: {name}.{key}"
        if example in object.__getattribute__(owner, "__dict__"):
            return f"{name} holds several tables. Name one first: {name}.{example}.loc[year, age]"
    return None


def _is_a_sum_and_no_label(inside: ast.expr) -> bool:
    """[1 - M] is one, and [year + 1] is not."""
    match inside:
        case ast.BinOp(ast.Name(), ast.Add() | ast.Sub(), ast.Constant(int())):
            return False
    return isinstance(inside, ast.BinOp)


def nothing_to_loop_over(slip: Slip) -> str | None:
    if not re.search(
        r"'(numpy\.)?(int|float)\d*' (object is not iterable|has no len)", slip.message
    ):
        return None
    if isinstance(slip.parent, ast.For) and slip.parent.iter is slip.node:
        text = slip.text(slip.node)
        words = f"A loop needs several values, and {text} is one number."
        if text.endswith("[-1]"):
            return f"{words} For all but the last, add a colon: {text.removesuffix('[-1]')}[:-1]"
        is_a_count = text.startswith("len(") or (text.isdigit() and int(text) < 1000)
        return f"{words} To count, use range({text})." if is_a_count else words
    if isinstance(slip.node, ast.Call) and len(slip.node.args) == 1 and not slip.below:
        name, text = slip.text(slip.node.func), slip.text(slip.node.args[0])
        return f"{name} needs several values, such as a list or a Series, and {text} is one number."
    return None


def unpacking(slip: Slip) -> str | None:
    if not slip.says("to unpack", "cannot unpack") or not isinstance(slip.node, ast.Tuple):
        return None
    if isinstance(slip.parent, ast.For):
        source = slip.value(slip.parent.iter)
        if source is not UNKNOWN and is_a(source, (pd.Series, dict)):
            return f"For each label with its value, loop over {slip.text(slip.parent.iter)}.items()"
    return (
        f"{slip.text(slip.node)} is {len(slip.node.elts)} names, so it needs exactly that many "
        "values. Give one name for each value, or a single name for them all."
    )


def list_of_several(slip: Slip) -> str | None:
    if not isinstance(slip.node, ast.Call) or not slip.says("list expected at most 1 argument"):
        return None
    inside = ", ".join(map(slip.text, slip.node.args))
    words = f"A list is written in square brackets: [{inside}]"
    if [type(slip.value(x)) for x in slip.node.args] == [int, int]:
        words += "\nFor all the numbers between, use range, which stops just before its end."
    return words


EXPLAINERS = [
    list_of_several,
    past_the_end,
    no_such_key,
    wrong_kind_of_place,
    has_no_parts,
    nothing_to_loop_over,
    unpacking,
]
