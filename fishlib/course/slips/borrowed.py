"""A wrong answer, with no error, that took a value which another cell happened to leave."""

import ast
import inspect
import re
from collections.abc import Iterator
from types import FunctionType

from .history import History, parsed
from .values import NUMBERS, TABLES, is_a, listed, written


def borrowed_by_function(function: object, worked: str) -> str:
    """Names the notebook's numbers and tables that `function` reads, and the solution does not."""
    if type(function) is not FunctionType:
        return ""
    try:
        tree = parsed(inspect.getsource(function))
    except OSError:  # its text was not kept
        return ""
    names = _unexpected(tree, worked, function.__globals__, (*NUMBERS, *TABLES))
    if not names:
        return ""
    return (
        f"It takes {listed(names)} from elsewhere in the notebook. Is that meant? The check hands "
        f"it only {listed(inspect.signature(function).parameters) or 'empty brackets'}."
    )


def borrowed_by_cell(history: History, worked: str) -> str:
    """Shows the numbers that the running cell reads before it sets them, and the solution does not."""
    tree = parsed(history.runs[-1].source if history.runs else "")
    tree.body = [x for x in tree.body if ".check(" not in ast.unparse(x)]
    names = _unexpected(tree, worked, history.variables, NUMBERS)
    changed = {x.id for x in ast.walk(tree) if type(x) is ast.Name and type(x.ctx) is ast.Store}
    if carried := [name for name in names if name in changed]:
        return (
            f"This cell goes on from the old value of {listed(carried)}, left by the last cell "
            "that was run with it. Give it a starting value at the top of this cell."
        )
    if not names:
        return ""
    values = listed(f"{name} = {written(history.variables[name])}" for name in names)
    return f"This cell uses {values}, from another cell. If you mean another value, set it here."


def _unexpected(
    tree: ast.Module, worked: str, variables: dict[str, object], kinds: tuple[type, ...]
) -> list[str]:
    solution = "\n".join(re.findall(r"(?s)```python\n(.*?)```", inspect.cleandoc(worked)))
    expected = set(_read_before_set(parsed(solution), set()))
    names = dict.fromkeys(_read_before_set(tree, set()))
    return [x for x in names if x not in expected and is_a(variables.get(x), kinds)]


def _read_before_set(node: ast.AST, made: set[str]) -> Iterator[str]:
    """In the order in which Python runs the code. `made` collects the names set so far."""
    parts = list(ast.iter_child_nodes(node))
    match node:
        case ast.Name(name, ast.Store()) | ast.arg(name):
            made.add(name)
        case ast.Name(name) | ast.AugAssign(ast.Name(name)) if name not in made:
            yield name
        case ast.Assign(targets, value):
            parts = [value, *targets]
        case ast.FunctionDef() | ast.Lambda():
            made = set(made)
        case ast.ListComp() | ast.SetComp() | ast.DictComp() | ast.GeneratorExp():
            parts, made = [*node.generators, *parts], set(made)
    for part in parts:
        yield from _read_before_set(part, made)
