"""A name holds something other than the student thinks: `...`, None, or a function."""

import ast
from types import FunctionType, MethodType

import pandas as pd

from .history import makers, parsed
from .overwritten import origin
from .slip import Slip
from .values import FUNCTIONS, UNKNOWN, is_a

IN_PLACE = ("append", "sort", "reverse", "extend", "update")


def dots_left_in(slip: Slip) -> str | None:
    dots = [x for x in slip.operands if slip.value(x) is ...]
    if not dots and not slip.says("'ellipsis'", "type ellipsis", "ellipsis.__format__"):
        return None
    if not dots or isinstance(dots[0], ast.Constant):
        return "A ... is still there, here or in what this line uses. Put your answer in its place."
    name = slip.text(dots[0])
    match origin(slip, dots[0]):
        case ast.Assign(value=ast.Call(ast.Name(function))), _:
            return f"{name} comes from {function}, which still returns ... Finish that function."
    return f"{name} is still ... Put your answer in place of the dots, and run that cell first."


def nothing_returned(slip: Slip) -> str | None:
    if not slip.says("NoneType"):
        return None
    for node in slip.operands:
        if slip.value(node) is None and not isinstance(node, ast.Constant):
            match origin(slip, node):
                case ast.Assign(value=ast.Call() as call), line:
                    why = _why_none(slip, call) or "That call returns nothing."
                    return f"{slip.text(node)} is None, from the line: {line}\n{why}"
            if isinstance(node, ast.Name) and len(slip.operands) <= 2:
                return f"{node.id} is None, which means no value. See where it was given that."
    calls = [x for x in slip.operands if isinstance(x, ast.Call)]
    return next(filter(None, (_why_none(slip, call) for call in calls)), None)


def _why_none(slip: Slip, call: ast.Call) -> str | None:
    match call:
        case ast.Call(ast.Name("print" | "display" as name)):
            return f"{name} shows a value and returns nothing. Keep the value first, then show it."
        case ast.Call(ast.Attribute(_, name)) if name in IN_PLACE:
            return f".{name}() changes the thing itself and returns nothing. Use it with no = sign."
        case ast.Call(keywords=keywords) if any(x.arg == "inplace" for x in keywords):
            return "With inplace=True nothing is returned. Leave that out."
    function = slip.value(call.func)
    if type(function) is not FunctionType or function.__globals__ is not slip.history.variables:
        return None
    name, tree = function.__name__, parsed(slip.source_of(function.__code__.co_filename))
    for made in list(makers(name, tree))[-1:]:
        if not any(isinstance(x, ast.Return) and x.value for x in ast.walk(made)):
            return (
                f"The function {name} returns nothing. End it with return and the result: to "
                "print the result is not enough. Then run both again."
            )
        if not isinstance(getattr(made, "body", [None])[-1], ast.Return):
            return f"The function {name} can end without reaching a return. Give every case one."
    return None


def not_called(slip: Slip) -> str | None:
    """A function or a method stands where its result was meant."""
    if not slip.says("method", "function", "ufunc'") or isinstance(slip.node, ast.Subscript):
        return None
    if not slip.says("'method'", "'function'", "_or_method'", "method.__", "type method", "ufunc'"):
        return None
    for node in slip.operands[isinstance(slip.node, ast.Call) :]:
        value, name = slip.value(node), slip.text(node)
        if not is_a(value, FUNCTIONS) and not (value is UNKNOWN and _names_a_method(node)):
            continue
        match origin(slip, node):
            case ast.Assign(value=ast.Attribute()), line:
                return f"{name} is a method, not its result. Add round brackets there: {line}()"
        inside = "" if value is UNKNOWN or is_a(value, MethodType) else "..."
        return (
            f"{name} is a function. For its result, call it with round brackets: {name}({inside})"
        )
    return None


def _names_a_method(node: ast.expr) -> bool:
    return isinstance(node, ast.Attribute) and is_a(getattr(pd.Series, node.attr, 0), FunctionType)


EXPLAINERS = [dots_left_in, nothing_returned, not_called]
