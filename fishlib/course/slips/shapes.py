"""Things of different sizes, and many numbers where one is wanted."""

import ast
import re

import pandas as pd

from .commas import one_number, split_numbers
from .slip import Slip
from .tables import span
from .values import NUMBERS, TABLES, is_a, listed, written

SIZES = (
    "could not be broadcast",
    "could not broadcast",
    "Unable to coerce",
    "identically-labeled",
    "Lengths must match",
    "same first dimension",
)
ROW_SIZES = ("equal len keys", "mismatched columns", "different length than", "does not match")


def different_sizes(slip: Slip) -> str | None:
    if not slip.says(*SIZES) or slip.is_assigned_to:
        return None
    tables = [(slip.text(x), slip.value(x)) for x in slip.operands if type(slip.value(x)) in TABLES]
    if len(tables) == 2 and tables[0][1].ndim == tables[1][1].ndim:
        (left, one), (right, other) = tables
        for ours, theirs in zip(one.axes, other.axes, strict=True):
            if not ours.equals(theirs):
                facts = f"{left} has {span(ours)}, and {right} has {span(theirs)}."
                return f"{facts} {_extra(ours, theirs, one.ndim)}"
    sizes = re.findall(r"\((\d+),\)", slip.message) or re.findall(
        r"(?:be|given) (\d+)", slip.message
    )
    if len(sizes) == 2:
        return (
            f"One side has {sizes[0]} values and the other has {sizes[1]}. They are matched one to "
            "one, so give each the same ages or years."
        )
    return "The two sides differ in size or in labels. Show each, and compare their ages and years."


def _extra(ours: pd.Index, theirs: pd.Index, sides: int) -> str:
    short, long = sorted([ours, theirs], key=len)
    if not short.equals(long[:-1]) or not span(long).startswith("ages"):
        return "Cut both to the same ones with .loc first."
    cut = f".loc[{':, ' if sides == 2 else ''}:{short[-1]}]"
    return f"The extra age, {long[-1]}, may be the plus group. Leave it out with {cut}"


def wrong_count(slip: Slip) -> str | None:
    found = re.search(r"values \((\d+)\) does not match length of index \((\d+)\)", slip.message)
    if found:
        words = f"There are {found[1]} values for {found[2]} labels. Give one value for each."
        if int(found[1]) == int(found[2]) + 1 and "range(" in ast.unparse(slip.node):
            return f"{words} range stops before its end: range(3, 14) is 3 to 13."
        return words
    if slip.says("all scalar values"):
        return "Each column needs several values. For single numbers, use pd.Series({...}) instead."
    if slip.says("must be of the same length", "Shape of passed values"):
        return "Every column of a table needs one value for each row. Count the values and labels."
    if slip.says("constructor not properly called") and is_a(slip.value(slip.operands[1]), NUMBERS):
        return "To fill a table with one number, give both its sides: index=... and columns=..."
    if slip.says("must be called with a collection"):
        return "index= and columns= need several labels, such as range(3, 14) or stock.ages."
    return None


def does_not_fit(slip: Slip) -> str | None:
    """A row of the wrong length, or a whole row, was put into a table."""
    if not slip.is_assigned_to or not isinstance(slip.node, ast.Subscript):
        return None
    if not slip.says(*SIZES, *ROW_SIZES, "with a sequence", "Incompatible indexer"):
        return None
    place, value = slip.text(slip.node), slip.value(slip.parent.value)
    count = f" ({len(value)})" if type(value) in (list, tuple, pd.Series) else ""
    words = f"The number of values on the right{count} does not fit {place}."
    for typed, group, _ in split_numbers(slip.parent.value, slip.source):
        if group is slip.parent.value and isinstance(group, ast.Tuple):
            return one_number(typed)
    return f"{words} One cell takes one number, and a row takes one for each column."


def many_for_one(slip: Slip) -> str | None:
    if re.search(r"format string passed to (Series|DataFrame|numpy.ndarray|list)", slip.message):
        return (
            "A format such as :.2f is for one number, and this is several. Pick one with .loc, or "
            "show them all with fl.table(...)."
        )
    wants_one = ("convert the series", "not Series", "not 'Series'", "DataFrame", "arrays can be")
    if not slip.is_a(TypeError) or not slip.says(*wants_one) or not isinstance(slip.node, ast.Call):
        return None
    name = slip.text(slip.node.func)
    if name.startswith("math."):
        return f"{name} takes one number. For a whole Series or table, use np.{name[5:]}."
    if name in ("float", "int"):
        return f"{name} takes one number. Pick one with .loc, or convert all with .astype({name})."
    return None


def no_such_column(slip: Slip) -> str | None:
    """A method such as `drop` was given a label from the other side of the table."""
    match slip.node:
        case ast.Call(ast.Attribute(owner, "drop"), [label]) if slip.says("not found in axis"):
            table, key = slip.value(owner), slip.value(label)
            if type(table) is pd.DataFrame and type(key) is int and key in table.columns:
                return f"drop looks among the rows. For a column, write .drop(columns={key})"
        case ast.Call(ast.Attribute(owner)) if slip.is_a(KeyError) and not slip.says("in axis"):
            if type(table := slip.value(owner)) is pd.DataFrame:
                return (
                    f"The columns of {slip.text(owner)} are {listed(map(written, table.columns))}."
                )
    return None


EXPLAINERS = [wrong_count, different_sizes, does_not_fit, many_for_one, no_such_column]
