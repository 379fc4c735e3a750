"""Arithmetic on things that are not numbers, and sums that have no answer."""

import ast
import re

from .commas import one_number, split_numbers
from .history import parsed
from .overwritten import last_set, origin
from .slip import Slip
from .values import NUMBERS, holds_numbers, is_a, is_plain, kind, written

MISMATCH = (
    "unsupported operand",
    "bad operand",
    "can only concatenate",
    "multiply sequence",
    "not supported between",
    "not supported for the input types",
    "did not contain a loop",
    "Invalid comparison",
    "must be real number",
    "doesn't define __round__",
)


def caret(slip: Slip) -> str | None:
    match slip.node:
        case ast.BinOp(op=ast.BitXor()):
            return "^ is not a power in Python. Use two stars, as in x**2. For e to a power, np.exp(x)."
        case ast.BinOp(op=ast.BitAnd() | ast.BitOr()) if isinstance(slip.parent, ast.Compare):
            return "Put each test in its own round brackets: (f > 0.2) & (f < 0.8)"
    return None


def by_zero(slip: Slip) -> str | None:
    if not slip.is_a(ZeroDivisionError) or slip.below:
        return None
    if not isinstance(getattr(slip.node, "op", None), ast.Div | ast.FloorDiv | ast.Mod):
        return None
    divisor = slip.text(slip.operands[1])
    if isinstance(slip.operands[1], ast.Constant):
        return "Nothing can be divided by 0. Check the number under the line."
    parts = {x.id: slip.value(x) for x in ast.walk(slip.operands[1]) if isinstance(x, ast.Name)}
    known = [
        f"{name} = {written(x)}" for name, x in parts.items() if is_plain(x) and name != divisor
    ]
    values = f", with {' and '.join(known)}" if known else ""
    return f"You divide by {divisor}, which is 0 here{values}. See where that value comes from."


def not_numbers(slip: Slip) -> str | None:
    if not slip.is_a(TypeError) or not slip.says(*MISMATCH):
        return None
    for node in slip.operands:
        value, name = slip.value(node), slip.text(node)
        # A call may rightly be given other text, such as axis="columns".
        if is_a(value, str) and not isinstance(slip.parents.get(node), ast.keyword):
            return _text(slip, node, value)
        if isinstance(slip.node, ast.Call):
            continue
        if is_a(value, tuple):
            return _several(slip, node, value)
        match node:
            case ast.Call(ast.Attribute(_, "Quota" | "Effort")) if _is_repeated_inside(slip):
                times = slip.text(slip.node.right)
                return f"To repeat it, put the * outside the square brackets: [{name}] * {times}"
            case ast.List([ast.BinOp()]) | ast.Set([ast.BinOp() | ast.UnaryOp() | ast.Name()]):
                return "Only round brackets group a sum. Change the other kind to ( and )."
            case ast.List([_]) if slip.says("multiply sequence"):
                return "A list can be repeated only a whole number of times: 4, and not 4.0."
            case ast.List([_]) if type(value) is list and type(value[0]) is int:
                return (
                    f"{name} by itself is a list of one number. To pick from something, put its "
                    f"name before the brackets, as in name{name}. For the number, leave them out."
                )
        if holds_numbers(value):
            what = kind(type(value))
            labels = "" if is_a(value, dict) else ", index=..."
            return (
                f"{name} is {what}, which cannot do arithmetic value by value. Make it a Series, "
                f"with its ages or years as the index: pd.Series({name}{labels})"
            )
        if type(value).__module__.startswith("fishlib"):
            if type(value).__name__ == "Table":
                return f"{name} comes from fl.table, which is only for show. Use what you gave it."
            return f"{name} is {kind(type(value))}, which holds many things. Name one after a dot."
    # Text times a whole number is only longer text, so the error comes a step later.
    sums = [x for x in ast.walk(slip.node) if isinstance(x, ast.BinOp)]
    for inner in sums if slip.says("type str ", "'str'") else []:
        for factor in (inner.left, inner.right) if isinstance(inner.op, ast.Mult) else ():
            if is_a(value := slip.value(factor), str):
                return _text(slip, factor, value)
    return None


def _is_repeated_inside(slip: Slip) -> bool:
    """As in [fl.Quota(50_000) * 2]."""
    return isinstance(slip.parent, ast.List) and isinstance(slip.node.op, ast.Mult)


def _several(slip: Slip, node: ast.expr, value: tuple[object, ...]) -> str:
    """A tuple stands where one number is needed. The line that made it shows why."""
    words = f"{slip.text(node)} is {len(value)} values, and one is needed here."
    match origin(slip, node):
        case ast.Assign(value=ast.Call()), line:
            return f"{words} They come from the line: {line}\nGive each its own name: a, b = ..."
        case ast.Assign(), line:
            for typed, _, _ in split_numbers(parsed(line), line):
                return f"{one_number(typed)}{last_set(slip, node)}"
    return words + last_set(slip, node)


def _text(slip: Slip, node: ast.expr, value: str) -> str:
    name = slip.text(node)
    if re.fullmatch(r"\s*-?[\d.,]+\s*", value):
        is_text = f"{name} is text" + (
            "" if isinstance(node, ast.Constant) else f", {written(value)}"
        )
        return f"{is_text}, because of its quotes. Write a number with no quotes, and with a point."
    if isinstance(node, ast.Constant) and is_a(slip.names.get(value), NUMBERS):
        return f"{name} is text, because of its quotes. For your variable, write {value} without."
    if isinstance(getattr(slip.node, "op", None), ast.Add):
        return (
            'Text and numbers cannot be added. To show both, use a comma, print("F is", F), or an '
            'f-string: f"F is {F}"'
        )
    return f"{name} is text, and a number is needed here."


def unreadable_number(slip: Slip) -> str | None:
    if re.search(r"(convert string to float|invalid literal for int).*'[\d.]+,\d+'", slip.message):
        return "That text has a comma in it. Python reads only a decimal point: 0.2, or 1500."
    if re.search(r"invalid literal for int.*'-?\d*\.\d+'", slip.message):
        return "That text holds a decimal. Use float(...) in place of int(...)."
    if slip.says("convert string to float", "invalid literal for int"):
        return "That text is not a number. Look for a word, a unit or a blank among the values."
    if slip.says("NaN to integer", "non-finite values"):
        return "A missing value (NaN) cannot become a whole number. Fill it, or leave it out."
    if re.search(r"Unknown format code .* 'str'", slip.message):
        return "That format is for a number, and the value is text. Leave out the quotes around it."
    if slip.says("Unknown format code 'd'"):
        return "The format d is for whole numbers. For a decimal, use .0f in its place."
    if slip.says("Format specifier missing precision", "Invalid format specifier"):
        return "A format is a colon, a point, the number of decimals and an f, as in {F:.2f}."
    return None


def no_answer(slip: Slip) -> str | None:
    if slip.says("math domain error", "expected a positive input", "expected a nonnegative input"):
        return (
            "A logarithm needs a number above 0, and a square root one of 0 or more. Check signs."
        )
    if slip.says("Integers to negative integer powers"):
        return "Make the number a decimal first, as in 10.0**-2."
    if slip.is_a(OverflowError) and slip.says("math range", "out of range", "too large"):
        return "The result is too large to hold. Look for a lost minus sign, or ** in place of *."
    if slip.is_a(KeyboardInterrupt) and any(isinstance(x, ast.While) for x in slip.around):
        return (
            "You stopped it inside a while loop. See whether the loop's test can ever turn False."
        )
    if slip.is_a(RecursionError) and slip.function and len(slip.steps) > 50:
        return (
            f"{slip.function.name} calls itself without end. Make the call outside it, unindented."
        )
    return None


EXPLAINERS = [caret, by_zero, not_numbers, unreadable_number, no_answer]
