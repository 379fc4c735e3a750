"""A name holds something other than the student thinks: `...`, None, or another cell's value."""

import ast
import builtins
from collections.abc import Callable
from types import FunctionType, MethodType, ModuleType

import pandas as pd

from .history import Run, first_line, makers, parsed
from .slip import Slip
from .values import FUNCTIONS, NUMBERS, UNKNOWN, is_a, kind

IN_PLACE = ("append", "sort", "reverse", "extend", "update")


def _origin(slip: Slip, node: ast.expr) -> tuple[ast.stmt, str] | None:
    """The statement that last gave this name a value, and its first line."""
    if not isinstance(node, ast.Name):
        return None
    is_local = slip.function and slip.frame and node.id in slip.frame.f_locals
    if is_local or not slip.function:
        here = makers(node.id, slip.function or slip.tree)
        if above := [x for x in here if x.lineno < node.lineno]:
            return above[-1], first_line(above[-1], slip.source)
    for run in [] if is_local else reversed(slip.history.runs):
        is_this = not slip.function and run is slip.history.runs[-1]
        if not is_this and (made := list(makers(node.id, parsed(run.source)))):
            return made[-1], first_line(made[-1], run.source)
    return None


def last_set(slip: Slip, node: ast.expr) -> str:
    """A further sentence, which gives the line that a name has its value from."""
    origin = _origin(slip, node)
    return f"\nIt comes from the line: {origin[1]}" if origin else ""


def overwritten(slip: Slip) -> str | None:
    """Only if the value that it used to have could have done what is now asked of it."""
    fits: Callable[[type], bool]
    match slip.node:
        case ast.Attribute(ast.Name(name), wanted) if slip.is_a(AttributeError):
            fits = lambda was: _could_have(was, wanted)  # noqa: E731
        case ast.Call(ast.Name(name)) if slip.says("not callable") and not slip.below:
            fits = _is_function
        case ast.Subscript(ast.Attribute(ast.Name(name), "loc" | "iloc"), ast.Tuple()):
            fits = _is_table
        case ast.Subscript(ast.Name(name)) if slip.says("subscriptable", "scalar", "assignment"):
            fits = _has_items
        case ast.Name(name) if slip.says("not iterable"):
            fits = _has_items
        case _:
            return None
    if name not in slip.history.variables or slip.names[name] is not slip.history.variables[name]:
        return None
    now = type(slip.names[name])
    if name in vars(builtins) and fits is _is_function:
        origin = _origin(slip, ast.Name(name, lineno=slip.node.lineno))
        line = f", by the line: {origin[1]}\n" if origin else ". "
        return (
            f"Python's own {name} was replaced with {kind(now)}{line}Use another name there, and "
            f"get the function back by running: del {name}"
        )
    if now in (type(None), type(...)) or (fits(now) and not slip.is_a(AttributeError)):
        return None
    for was, run in reversed(slip.history.replaced.get(name, [])):
        if fits(was) and (made := list(makers(name, parsed(run.source)))):
            return (
                f"{name} was {kind(was)} until {slip.history.place(run)} made it {kind(now)}, with "
                f"the line: {first_line(made[-1], run.source)}\nUse another name there. Then run "
                f"the cell that first made {name} again."
            )
    return None


def _versions(slip: Slip, name: str) -> list[tuple[ast.stmt, Run]]:
    """The last line of each cell that has set one of the notebook's names, oldest first."""
    if name not in slip.history.variables or slip.names[name] is not slip.history.variables[name]:
        return []
    runs = [run for run in slip.history.runs[:-1] if name in run.source and not run.failed]
    return [(x, run) for run in runs for x in list(makers(name, parsed(run.source)))[-1:]]


def made_again(slip: Slip, name: str) -> str:
    """A further sentence, if a later cell has replaced a table with another."""
    versions = _versions(slip, name)
    if len({ast.dump(line) for line, _ in versions}) < 2 or any(makers(name, slip.tree)):
        return ""
    line, run = versions[-1]
    return f"\n{name} was made again in cell [{run.number}]: {first_line(line, run.source)}"


def redefined(slip: Slip) -> str | None:
    """The call fits an earlier function of the same name."""
    if not slip.says("positional argument") or slip.below or not isinstance(slip.node, ast.Call):
        return None
    name, given = slip.text(slip.node.func), len(slip.node.args) + len(slip.node.keywords)
    versions = [] if any(makers(name, slip.tree)) else _versions(slip, name)
    for old, first in versions[:-1]:
        if isinstance(old, ast.FunctionDef) and len(old.args.args) == given:
            new, run = versions[-1]
            return (
                f"This call fits the {name} of cell [{first.number}], but cell [{run.number}] "
                f"replaced it: {first_line(new, run.source)}\nGive the new one what it needs. Or "
                "give it another name, and run the first one's cell again."
            )
    return None


def _could_have(was: type, attribute: str) -> bool:
    if was is ModuleType or was.__module__.startswith("fishlib"):
        return True  # their attributes are not on the class
    return any(attribute in vars(parent) for parent in was.__mro__)


def _is_function(was: type) -> bool:
    return issubclass(was, FUNCTIONS)


def _is_table(was: type) -> bool:
    return was is pd.DataFrame


def _has_items(was: type) -> bool:
    return not issubclass(was, (*NUMBERS, ModuleType)) and _could_have(was, "__getitem__")


def dots_left_in(slip: Slip) -> str | None:
    dots = [x for x in slip.operands if slip.value(x) is ...]
    if not dots and not slip.says("'ellipsis'", "type ellipsis", "ellipsis.__format__"):
        return None
    if not dots or isinstance(dots[0], ast.Constant):
        return "A ... is still there, here or in what this line uses. Put your answer in its place."
    name = slip.text(dots[0])
    match _origin(slip, dots[0]):
        case ast.Assign(value=ast.Call(ast.Name(function))), _:
            return f"{name} comes from {function}, which still returns ... Finish that function."
    return f"{name} is still ... Put your answer in place of the dots, and run that cell first."


def nothing_returned(slip: Slip) -> str | None:
    if not slip.says("NoneType"):
        return None
    for node in slip.operands:
        if slip.value(node) is None and not isinstance(node, ast.Constant):
            match _origin(slip, node):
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
        match _origin(slip, node):
            case ast.Assign(value=ast.Attribute()), line:
                return f"{name} is a method, not its result. Add round brackets there: {line}()"
        inside = "" if value is UNKNOWN or is_a(value, MethodType) else "..."
        return (
            f"{name} is a function. For its result, call it with round brackets: {name}({inside})"
        )
    return None


def _names_a_method(node: ast.expr) -> bool:
    return isinstance(node, ast.Attribute) and is_a(getattr(pd.Series, node.attr, 0), FunctionType)


EXPLAINERS = [overwritten, redefined, dots_left_in, nothing_returned, not_called]
