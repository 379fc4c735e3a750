"""Where a name has its value from, and names that a later line has given to something else."""

import ast
import builtins
import inspect
import re
from collections.abc import Callable
from functools import partial
from types import FunctionType, ModuleType

import pandas as pd

from .arguments import filled
from .history import Run, first_line, makers, parsed
from .slip import Slip
from .values import FUNCTIONS, NUMBERS, kind


def origin(slip: Slip, node: ast.expr) -> tuple[ast.stmt, str] | None:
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
    made = origin(slip, node)
    return f"\nIt comes from the line: {made[1]}" if made else ""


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
    if not _is_the_notebooks(slip, name):
        return None
    now = type(slip.names[name])
    if name in vars(builtins) and fits is _is_function:
        made = origin(slip, ast.Name(name, lineno=slip.node.lineno))
        line = f", by the line: {made[1]}\n" if made else ". "
        return (
            f"Python's own {name} was replaced with {kind(now)}{line}Use another name there, and "
            f"get the function back by running: del {name}"
        )
    if now in (type(None), type(...)) or (fits(now) and not slip.is_a(AttributeError)):
        return None
    return _what_replaced(slip, name, fits)


def overwritten_argument(slip: Slip) -> str | None:
    """A function of the library wants the type that a name used to hold, and no longer does."""
    if not isinstance(slip.node, ast.Call) or not slip.below:
        return None
    for parameter, node in filled(slip):
        if not isinstance(node, ast.Name) or not _is_the_notebooks(slip, node.id):
            continue
        fits = partial(_is_named_in, parameter.annotation)
        now = type(slip.names[node.id])
        if fits(now) or now in (type(None), type(...)) or not _is_refused(slip, now):
            continue
        if words := _what_replaced(slip, node.id, fits):
            return words
    return None


def _is_named_in(annotation: object, of: type) -> bool:
    words = re.findall(r"\w+", str(annotation))
    return any(parent.__name__ in words for parent in of.__mro__[:-1])


def _is_refused(slip: Slip, now: type) -> bool:
    """Whether the error is about an argument's type. Many functions take more than they state."""
    return slip.says("Expected a", f"'{now.__name__}' object")


def _is_the_notebooks(slip: Slip, name: str) -> bool:
    """And not a function's own name, spelt the same."""
    variables = slip.history.variables
    return name in variables and slip.names.get(name) is variables[name]


def _what_replaced(slip: Slip, name: str, fits: Callable[[type], bool]) -> str | None:
    for was, run in reversed(slip.history.replaced.get(name, [])):
        if fits(was) and (made := list(makers(name, parsed(run.source)))):
            return (
                f"{name} was {kind(was)} until {slip.history.place(run)} made it "
                f"{kind(type(slip.names[name]))}, with the line: {first_line(made[-1], run.source)}"
                f"\nUse another name there. Then {_way_back(slip, name, run)}"
            )
    return None


def _way_back(slip: Slip, name: str, culprit: Run) -> str:
    for line, run in reversed(_versions(slip, name)):
        if run.number < culprit.number:
            return f"run cell [{run.number}] again, which has: {first_line(line, run.source)}"
    return f"run the cell that first made {name} again."


def _versions(slip: Slip, name: str) -> list[tuple[ast.stmt, Run]]:
    """The last line of each cell that has set one of the notebook's names, oldest first."""
    if not _is_the_notebooks(slip, name):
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
    if was is ModuleType:
        return True  # its attributes are not on the class
    for parent in was.__mro__:
        stated = [*vars(parent), *inspect.get_annotations(parent)]
        maker = vars(parent).get("__init__")
        set_at_start = maker.__code__.co_names if type(maker) is FunctionType else ()
        if attribute in stated or attribute in set_at_start:
            return True
    return False


def _is_function(was: type) -> bool:
    return issubclass(was, FUNCTIONS)


def _is_table(was: type) -> bool:
    return was is pd.DataFrame


def _has_items(was: type) -> bool:
    return not issubclass(was, (*NUMBERS, ModuleType)) and _could_have(was, "__getitem__")


EXPLAINERS = [overwritten, overwritten_argument, redefined]
