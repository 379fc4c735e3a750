"""Arithmetic on things that are not numbers, and sums that have no answer."""

import ast
import re

from .slip import Slip
from .values import NUMBERS, is_a, is_plain, kind, written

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
        if is_a(value, str):
            return _text(slip, node, value)
        if isinstance(slip.node, ast.Call):
            continue
        if is_a(value, tuple) and is_plain(value):
            return (
                f"{name} is {len(value)} values, {written(value)}, because of a comma. For one "
                "number, use a decimal point and no commas: 0.2, or 1500."
            )
        match node:
            case ast.List([ast.BinOp()]) | ast.Set([ast.BinOp() | ast.UnaryOp() | ast.Name()]):
                return "Only round brackets group a sum. Change the other kind to ( and )."
            case ast.List([_]) if slip.says("multiply sequence"):
                return "A list can be repeated only a whole number of times: 4, and not 4.0."
        if is_a(value, (list, range, dict)) or isinstance(node, ast.ListComp):
            what = "a list" if isinstance(node, ast.ListComp) else kind(type(value))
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
    for inner in ast.walk(slip.node) if slip.says("type str ", "'str'") else []:
        if isinstance(inner, ast.Name) and is_a(value := slip.value(inner), str):
            return _text(slip, inner, value)
    if slip.says("'str'", "concatenate str") and not slip.below:
        return "One side is text and the other a number. Text that holds a number needs float(...)."
    return None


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
