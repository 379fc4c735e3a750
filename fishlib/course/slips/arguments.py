"""Arguments that are misspelt, missing or too many."""

import ast
import inspect
import re
from types import FunctionType, MethodType

import numpy as np

from .slip import Slip
from .values import is_a, listed, nearest

BY_PLACE = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)


def signature(slip: Slip) -> inspect.Signature | None:
    """That of the function that was called, if reading it runs no code."""
    function = slip.value(slip.node.func)
    is_class = type(function) is type and function.__module__ not in ("__main__", "builtins")
    if is_class or type(function) in (FunctionType, MethodType):
        return inspect.signature(function)
    return None


def takes_so_many(slip: Slip, count: int) -> bool:
    """Whether the failing call could have this many arguments by place, beside its named ones."""
    if is_a(function := slip.value(slip.node.func), np.ufunc):
        return count == function.nin
    if (form := signature(slip)) is None:
        return False
    try:
        form.bind(*range(count), **{x.arg: 0 for x in slip.node.keywords if x.arg})
    except TypeError:
        return False
    return True


def filled(slip: Slip) -> list[tuple[inspect.Parameter, ast.expr]]:
    """Each parameter of the failing call that was given something, and what that was."""
    form = signature(slip)
    if form is None or any(isinstance(x, ast.Starred) for x in slip.node.args):
        return []
    by_place = [x for x in form.parameters.values() if x.kind in BY_PLACE]
    named = [x for x in slip.node.keywords if x.arg in form.parameters]
    return [
        *zip(by_place, slip.node.args, strict=False),
        *((form.parameters[x.arg], x.value) for x in named),
    ]


def wrong_arguments(slip: Slip) -> str | None:
    if not slip.is_a(TypeError) or not isinstance(slip.node, ast.Call):
        return None
    name, form = slip.text(slip.node.func), signature(slip)
    parameters = form.parameters.values() if form else []
    names = [x.name for x in parameters if x.kind not in (x.VAR_KEYWORD, x.VAR_POSITIONAL)]
    takes = f" It takes: {listed(names, 12)}." if names else ""
    given = [x.arg for x in slip.node.keywords]
    if words := _settings_in_a_dictionary(slip, names):
        return words
    found = re.search(r"unexpected keyword argument '(\w+)'", slip.message)
    if found and found[1] in given:
        if meant := nearest(found[1], names) or _same_words(found[1], names):
            return f"{name} has no argument called {found[1]}. Did you mean {meant}?"
        return f"{name} has no argument called {found[1]}.{takes}"
    found = re.search(r"multiple values for argument '(\w+)'", slip.message)
    if found and found[1] in given:
        return f"{found[1]} is given twice: once by its place, and once by its name.{takes}"
    if slip.below:  # the fault is in a call that the library made
        return None
    if found := re.search(r"missing \d+ required .*arguments?: (.*)", slip.message):
        return _too_few(slip, name, re.findall(r"'(\w+)'", found[1]), names)
    if re.search(r"takes .* (but \d+ .*given|\(\d+ given\))|expected .*, got \d", slip.message):
        return _wrong_count(slip, name, form)
    return None


def _same_words(typed: str, names: list[str]) -> str | None:
    return next((x for x in names if sorted(x.split("_")) == sorted(typed.split("_"))), None)


def _holds_settings(value: object, names: list[str]) -> bool:
    return type(value) is dict and bool(value) and all(type(x) is str and x in names for x in value)


def _settings_in_a_dictionary(slip: Slip, names: list[str]) -> str | None:
    if slip.below:
        return None
    for typed in [*slip.node.args, *(x for x in slip.node.keywords if x.arg)]:
        inner = typed.value if isinstance(typed, ast.Starred | ast.keyword) else typed
        if _holds_settings(slip.value(inner), names):
            return (
                f"{slip.text(inner)} is a dictionary of settings. Two stars hand them over one by "
                f"one: write **{slip.text(inner)} in place of {slip.text(typed)}"
            )
    return None


def _too_few(slip: Slip, name: str, missing: list[str], names: list[str]) -> str:
    match slip.parent:
        case ast.Call(ast.Attribute(_, "check")) if not slip.node.args:
            return f"To check a function, give just its name, with no brackets: .check({name})"
    match slip.node.args:
        case [ast.BinOp(ast.Constant(int(first)), ast.Sub(), ast.Constant(int(last)))] if (
            first < last
        ):
            return f"{first}-{last} is a subtraction. Use a comma: {name}({first}, {last})"
        case [one] if type(pair := slip.value(one)) is tuple and len(pair) == len(names):
            return f"{name} takes {listed(names)} one by one, and not together in brackets."
    # Python names the last ones, though it may be an earlier one that was left out.
    placed = [(x, node) for x, node in filled(slip) if node in slip.node.args]
    if placed and slip.says("positional"):
        needed = listed([x.name for x, _ in placed] + missing)
        taken = " and ".join(f"{slip.text(node)} for {x.name}" for x, node in placed)
        return f"{name} needs {needed}, in that order. One or more is left out: it took {taken}."
    words = f"{name} also needs {listed(missing)}, inside its brackets."
    for holder, value in slip.history.variables.items():
        if holder[0] != "_" and _holds_settings(value, names) and set(missing) <= set(value):
            return f"{words} The dictionary {holder} has that: to use it, add **{holder}"
    return f"{words} It takes: {listed(names, 12)}." if names else words


def _wrong_count(slip: Slip, name: str, form: inspect.Signature | None) -> str | None:
    if name == "reversed":
        return "reversed takes one list or range, as in reversed(range(1974, 1980))."
    if not slip.node.args:
        return f"{name} needs something inside its brackets."
    if form is None:
        return None
    if not form.parameters:
        return f"{name} takes nothing inside its brackets: {name}()"
    by_place = [x.name for x in form.parameters.values() if x.kind in BY_PLACE]
    by_name = [x.name for x in form.parameters.values() if x.kind == x.KEYWORD_ONLY]
    extra = [slip.text(x) for x in slip.node.args[len(by_place) :]]
    if extra and set(extra) <= set(by_name):
        return f"{name} takes that only by name: {listed(f'{x}={x}' for x in extra)}"
    if words := _belong_together(slip, name):
        return words
    words = (
        f"{name} was given too many things. It takes: {listed(by_place, 12) or 'none by place'}."
    )
    return f"{words} Any others need a name and an = sign: {listed(by_name)}." if by_name else words


def _belong_together(slip: Slip, name: str) -> str | None:
    """The last parameter takes a pair or a list, and was given its parts one by one."""
    placed = [(x, node) for x, node in filled(slip) if node in slip.node.args]
    if not placed:
        return None
    parameter, parts = placed[-1][0], slip.node.args[len(placed) - 1 :]
    if len({type(x) for x in parts}) > 1:
        return None
    inside, wanted = ", ".join(map(slip.text, parts)), str(parameter.annotation)
    if "tuple[int, int]" in wanted and len(parts) == 2:
        return f"{name} takes its {parameter.name} as a pair, in brackets of its own: ({inside})"
    if re.search(r"Sequence|Iterable|list", wanted) and isinstance(parts[0], ast.Call):
        return f"{name} takes its {parameter.name} as one list, in square brackets: [{inside}]"
    return None


EXPLAINERS = [wrong_arguments]
