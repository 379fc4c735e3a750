"""A number typed with a comma in it, such as 70,000 or 0,5, which Python reads as two."""

import ast
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from ...errors import InputError
from .arguments import takes_so_many
from .slip import Slip

NUMBER_WITH_COMMA = re.compile(r"(?<![\w.])(?:[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?|\d+,\d+)(?![\w.])")
SUMS = (ast.BinOp, ast.Compare)


def one_number(typed: str) -> str:
    """What to write in place of a number with a comma."""
    first, *groups = typed.split(",")
    thousands, decimal = typed.replace(",", "_"), typed.replace(",", ".")
    if first == "0" or len(first) > 3 or len(groups[0].partition(".")[0]) != 3:
        remedy = f"A decimal needs a point: write {decimal}"
    elif len(groups) > 1 or "." in typed or groups[0] == "000":
        remedy = f"Write {thousands}"
    else:
        remedy = f"Write {thousands}, or {decimal} if it is a decimal"
    return f"Python reads {typed} as separate numbers, because of the comma. {remedy}."


def split_numbers(code: ast.AST, source: str) -> Iterator[tuple[str, Any, list[ast.expr]]]:
    """Each comma between digits: the number as typed, the tuple, list or call, and its two parts."""
    lines = source.split("\n")
    for group in ast.walk(code):
        parts = group.args if isinstance(group, ast.Call) else getattr(group, "elts", [])
        for left, right in pairwise(parts):
            line = lines[right.lineno - 1]
            comma = len(line.encode()[: right.col_offset].decode()) - 1  # columns count bytes
            for found in NUMBER_WITH_COMMA.finditer(line):
                if found.start() < comma < found.end():
                    yield found[0], group, [left, right]


def comma_in_number(slip: Slip) -> str | None:
    """Only where the comma cannot be meant, as it is in range(0,5) or in .loc[1977,5]."""
    if slip.node is None or slip.is_a(NameError):
        return None
    for typed, group, parts in split_numbers(slip.node, slip.source):
        if ",000" in typed or _breaks_a_sum(slip, group, parts):
            return one_number(typed)
        if group is not slip.node or not isinstance(group, ast.Call):
            continue
        extra = sum(x is group for _, x, _ in split_numbers(group, slip.source))
        if slip.is_a(TypeError) and not slip.below and _is_too_many(slip, extra):
            return one_number(typed)
        if slip.is_a(InputError) and typed.startswith("0,"):
            return one_number(typed)
    return None


def _breaks_a_sum(slip: Slip, group: ast.expr, parts: list[ast.expr]) -> bool:
    """As in (x < 0,5) or (0,5) * x."""
    if not isinstance(group, ast.Tuple):
        return False
    outer = slip.parents.get(group)
    if isinstance(outer, ast.Subscript | ast.keyword):
        return False
    return any(isinstance(x, SUMS) for x in (outer, *parts))


def _is_too_many(slip: Slip, extra: int) -> bool:
    """Whether the call has too many arguments, and would not without the `extra` ones."""
    given = len(slip.node.args)
    return not takes_so_many(slip, given) and takes_so_many(slip, given - extra)


EXPLAINERS = [comma_in_number]
