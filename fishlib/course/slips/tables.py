"""Picking from a table or a Series by a label that it lacks, and filling one."""

import ast
import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .overwritten import made_again
from .slip import Slip
from .values import NUMBERS, TABLES, is_a, is_plain, listed, nearest, written


class Lookup(NamedTuple):
    """`name.how[keys]`, where `how` is "loc", "iloc", "at" or nothing. `texts` are as typed."""

    table: Any
    name: str
    how: str
    keys: list[Any]
    texts: list[str]


def _lookup(slip: Slip) -> Lookup | None:
    """Taken from pandas's own frame, which has the values however they were worked out."""
    if not isinstance(slip.node, ast.Subscript) or not slip.below:
        return None
    inner, owner, how = slip.below[0].f_locals, slip.node.value, ""
    table: Any = inner.get("self")
    key = inner.get("key")
    if isinstance(owner, ast.Attribute) and type(table).__module__ == "pandas.core.indexing":
        table, how, owner = table.obj, owner.attr, owner.value
    if type(table) not in TABLES or any(type(x) is pd.MultiIndex for x in table.axes):
        return None
    if isinstance(slip.node.slice, ast.Tuple) and type(key) is tuple:
        keys, nodes = list(key), slip.node.slice.elts
    else:
        keys, nodes = [key], [slip.node.slice]
    return Lookup(table, slip.text(owner), how, keys, [slip.text(x) for x in nodes])


def noun(labels: pd.Index) -> str:
    """Whether these look like years or ages. From 0, they may be pandas's own numbering."""
    if labels.name is not None:
        return f"{labels.name}s" if labels.name in ("year", "age") else "labels"
    if len(labels) and labels.dtype.kind in "iu":
        if labels.min() >= 1800 and labels.max() <= 2300:
            return "years"
        if labels.min() >= 1 and labels.max() <= 40:
            return "ages"
    return "labels"


def span(labels: pd.Index) -> str:
    """Such as "years 1974 to 1979"."""
    if len(labels) > 2 and labels.dtype.kind in "iu" and (np.diff(labels) == 1).all():
        return f"{noun(labels)} {labels[0]} to {labels[-1]}"
    return f"{noun(labels)} {listed(map(written, labels))}" if len(labels) else "no labels"


def _has(labels: pd.Index, key: Any) -> bool:
    """Whether the key, or both ends of a slice, or all of a list, are among the labels."""
    if type(key) is slice:
        return all(end is None or _has(labels, end) for end in (key.start, key.stop))
    if type(key) is list or is_a(key, (pd.Index, range)):
        return all(_has(labels, item) for item in key)
    return is_plain(key) and key in labels


def _described(found: Lookup) -> str:
    if found.table.ndim == 1:
        return f"{found.name} has {span(found.table.index)}"
    rows, columns = map(span, found.table.axes)
    return f"{found.name} has {rows} in its rows, and {columns} in its columns"


def bad_label(slip: Slip) -> str | None:
    found = _lookup(slip)
    is_about_labels = slip.is_a(LookupError) or type(slip.error).__module__ == "pandas.errors"
    if not found or not (is_about_labels or slip.says("indexing", "Cannot index", "ambiguous")):
        return None
    if words := _wrong_loop(slip, found):
        return words
    if found.how == "iloc":
        return _by_position(found)
    if any(type(key) is tuple for key in found.keys):
        return _pair_for_slice(found)
    if len(found.keys) > found.table.ndim:
        return _too_many_labels(found)
    if found.table.ndim == 2 and (words := _wrong_side(found)):
        return words
    axes = found.table.axes if found.how else found.table.axes[-1:]
    for labels, key, text in zip(axes, found.keys, found.texts, strict=False):
        if (is_plain(key) or is_a(key, (range, pd.Index))) and not _has(labels, key):
            remade = made_again(slip, found.name) if not slip.turn() else ""
            return _absent(slip, found, labels, key, text) + remade
    return None


def _wrong_loop(slip: Slip, found: Lookup) -> str | None:
    """The label comes from a loop over a Series or a table itself, and not over its index."""
    for loop in slip.around:
        match loop:
            case ast.For(ast.Name(name), ast.Call(ast.Name("reversed"), [over]) | over):
                source, text = slip.value(over), slip.text(over)
                if not re.search(rf"\b{name}\b", found.texts[0]) or type(source) not in TABLES:
                    continue
                if _has(found.table.index, found.keys[0]) or (source.ndim == 2 and not found.how):
                    continue
                gives = "its values" if source.ndim == 1 else "its columns"
                return (
                    f"A loop over {text} gives {gives}, and not its {noun(source.index)}. For "
                    f"those, loop over {text}.index"
                )
    return None


def _by_position(found: Lookup) -> str:
    keys = ", ".join(found.texts)
    if all(_has(labels, key) for labels, key in zip(found.table.axes, found.keys, strict=False)):
        return f".iloc counts places from 0. To pick by label, use .loc: {found.name}.loc[{keys}]"
    size = " rows and ".join(map(str, found.table.shape))
    size += " columns" if found.table.ndim == 2 else " values"
    return f".iloc counts places from 0, and {found.name} has {size}. To pick by label, use .loc."


def _pair_for_slice(found: Lookup) -> str | None:
    pairs = [key for key in found.keys if type(key) is tuple]
    is_of_labels = all(any(_has(x, list(pair)) for x in found.table.axes) for pair in pairs)
    if not is_of_labels or any(len(pair) != 2 for pair in pairs):
        return None
    texts = [
        f"{written(key[0])}:{written(key[1])}" if type(key) is tuple else text
        for key, text in zip(found.keys, found.texts, strict=True)
    ]
    return (
        f"{written(pairs[0])} is a pair, and .loc wants a range as first:last. Write "
        f"{found.name}.loc[{', '.join(texts)}]"
    )


def _too_many_labels(found: Lookup) -> str:
    name, texts = found.name, found.texts
    if found.table.ndim == 2:
        return f"{name} takes a row and a column, and no more. Write a range as first:last."
    if len(texts) == 2 and all(is_plain(x) and _has(found.table.index, x) for x in found.keys):
        return f"{name} is a Series. For a range, use a colon: {name}.loc[{texts[0]}:{texts[1]}]"
    return f"{name} is a Series and not a table, so it takes one label. {_described(found)}."


def _wrong_side(found: Lookup) -> str | None:
    """A row was asked of the columns, or a column of the rows."""
    (rows, columns), name, keys, texts = found.table.axes, found.name, found.keys, found.texts
    if len(keys) == 2:
        if not (_has(rows, keys[0]) and _has(columns, keys[1])):
            if _has(rows, keys[1]) and _has(columns, keys[0]):
                first = "The years come first" if noun(rows) == "years" else "The row comes first"
                return f"{first}: {name}.loc[{texts[1]}, {texts[0]}]\n{_described(found)}."
            if all(is_plain(key) and _has(rows, key) for key in keys):
                return f"{_described(found)}. For a range of rows: {name}.loc[{':'.join(texts)}]"
        if not found.how:
            return f"To pick by row and column, use .loc: {name}.loc[{', '.join(texts)}]"
    elif found.how and _has(columns, keys[0]) and not _has(rows, keys[0]):
        return (
            f"{_described(found)}. {written(keys[0])} is a column, and .loc takes the row first. "
            f"For that column, write {name}.loc[:, {texts[0]}]"
        )
    elif not found.how and _has(rows, keys[0]) and not _has(columns, keys[0]):
        return (
            f"{_described(found)}. Square brackets alone pick a column. For a row, use .loc: "
            f"{name}.loc[{texts[0]}]"
        )
    return None


def _absent(slip: Slip, found: Lookup, labels: pd.Index, key: Any, text: str) -> str:
    facts = _described(found)
    if not is_a(key, (*NUMBERS, str)):
        return f"{facts}. It lacks {listed(written(x) for x in key if not _has(labels, x))}."
    if is_a(key, str):
        if key.isdecimal() and int(key) in labels:
            return f"The labels of {found.name} are numbers. Leave out the quotes: {key}"
        if key in slip.names and _has(labels, slip.names[key]):
            return f'Leave out the quotes: "{key}" is text, and {key} is your variable.'
        meant = nearest(key, labels)
        return (
            f'{facts}. Did you mean "{meant}"?' if meant else f"{facts}. It has no {written(key)}."
        )
    if str(key) in labels:
        return f'The labels of {found.name} are text. Put it in quotes: "{key}"'
    if (ends := re.fullmatch(r"(\d+) *- *(\d+)", text)) and int(ends[1]) in labels:
        return f"{text} is a subtraction. For a range, use a colon: {ends[1]}:{ends[2]}"
    asked = written(key) if text == written(key) else f"{text}, which is {written(key)}"
    words = f"{facts}. You asked for {asked}."
    if labels.dtype.kind not in "iu" or labels.empty:
        return words
    if key in (0, -1) and not (slip.turn() and not text.lstrip("-").isdigit()):
        place = f"{found.name}.iloc[{key}]" if labels is found.table.index else ".iloc"
        return f"{words} These brackets take a label. To pick by place, use {place}."
    if slip.turn() and not text.isdigit():
        if key in (labels.min() - 1, labels.max() + 1):
            return f"{words} That is one step past the end: see where the loop starts and stops."
        return f"{words} See which values the loop runs over."
    if labels[0] == 0 and type(labels) is pd.RangeIndex and found.table.ndim == 1:
        return f"{words} A Series that is made without index= is numbered from 0."
    return words


def whole_numbers_only(slip: Slip) -> str | None:
    if not slip.says("Invalid value") or not slip.says("for dtype 'int"):
        return None
    found = _lookup(slip)
    return (
        f"{found.name if found else 'The table'} was made of whole numbers, so it cannot hold "
        "decimals. Where you make it, start from 0.0 in place of 0, or add .astype(float)."
    )


def no_such_axis(slip: Slip) -> str | None:
    if not slip.says("No axis named"):
        return None
    if slip.says("type Series"):
        return "A Series has only one direction. Leave out the axis."
    return 'Write axis="columns" for one result for each row, or axis="index" for each column.'


def shift_both_ways(slip: Slip) -> str | None:
    match slip.node:
        case ast.Call(ast.Attribute(_, "shift"), [_, _]) if slip.passed_through("shift"):
            return 'shift moves one way at a time. For both: .shift(-1).shift(-1, axis="columns")'
    return None


def one_truth_of_many(slip: Slip) -> str | None:
    if not re.search(r"truth value of an? \w+ .*is ambiguous", slip.message):
        return None
    if isinstance(slip.node, ast.Call):
        name = slip.text(slip.node.func)
        if name in ("min", "max"):
            return (
                f"{name} compares single numbers. For each value in turn, use np.{name}imum(a, b)."
            )
        return None
    if any(isinstance(x, ast.BoolOp) for x in (slip.node, slip.parent)) or (
        isinstance(slip.node, ast.Compare) and len(slip.node.ops) > 1
    ):
        return (
            "To join tests on many values, put each in round brackets, with & for 'and' or | for "
            "'or': (f > 0.2) & (f < 0.8)"
        )
    if not any(getattr(x, "test", None) in (slip.node, slip.parent) for x in slip.around):
        return None
    return (
        "An if needs one True or False, and this has one for each value. Pick one value with .loc, "
        "or ask (...).any() or (...).all(). To choose value by value, use np.where(test, yes, no)."
    )


EXPLAINERS = [bad_label, whole_numbers_only, no_such_axis, shift_both_ways, one_truth_of_many]
