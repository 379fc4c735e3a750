"""The cells that have been run, and what they did to the notebook's names."""

import ast
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from .values import kind, shortened

OWN_SCOPE = (ast.FunctionDef, ast.ClassDef, ast.Lambda, ast.comprehension)


@dataclass
class Run:
    """One run of one cell. `number` is the one in square brackets beside it."""

    source: str
    number: int
    failed: bool = False


class Replaced(NamedTuple):
    """A name held a value of type `was`, until the cell `by` gave it another kind of value."""

    was: type
    by: Run


@dataclass
class History:
    """Only types are remembered, so that no large table is kept alive."""

    variables: dict[str, Any] = field(default_factory=dict)
    runs: list[Run] = field(default_factory=list)
    replaced: dict[str, list[Replaced]] = field(default_factory=dict)
    types: dict[str, type] = field(default_factory=dict)

    def take_stock(self) -> None:
        """Note each name whose kind of value the latest cell has changed."""
        now = {name: type(value) for name, value in list(self.variables.items())}
        for name, was in self.types.items():
            if self.runs and now.get(name, was) is not was and kind(now[name]) != kind(was):
                self.replaced.setdefault(name, []).append(Replaced(was, self.runs[-1]))
        self.types = now

    def place(self, run: Run) -> str:
        if run is self.runs[-1]:
            return "this cell"
        is_same = run.source == self.runs[-1].source
        return "an earlier run of this cell" if is_same else f"cell [{run.number}]"


def parsed(source: str) -> ast.Module:
    """A cell's syntax tree, without its % commands. It is empty if the cell cannot be read."""
    lines = ["" if line.startswith(("%", "!")) else line for line in source.split("\n")]
    try:
        with warnings.catch_warnings(action="ignore"):  # Python has given them once already
            return ast.parse("\n".join(lines))
    except (SyntaxError, ValueError):
        return ast.Module([], [])


def makers(name: str, scope: ast.AST) -> Iterator[ast.stmt]:
    """The statements of a cell or a function that give `name` a value, from the top down."""
    for child in ast.iter_child_nodes(scope):
        if isinstance(child, ast.stmt) and name in _made_by(child):
            yield child
        if not isinstance(child, (*OWN_SCOPE, ast.expr)):
            yield from makers(name, child)


def _made_by(statement: ast.stmt) -> list[str]:
    match statement:
        case ast.FunctionDef(name) | ast.ClassDef(name):
            return [name]
        case ast.Import(names=names) | ast.ImportFrom(names=names):
            return [x.asname or x.name.partition(".")[0] for x in names]
        case ast.Assign(targets):
            return [name for target in targets for name in stored_names(target)]
        case ast.For(target) | ast.AnnAssign(target):
            return stored_names(target)
    return []


def stored_names(target: ast.AST) -> list[str]:
    """The names to the left of an = sign, or after a `for`."""
    return [x.id for x in ast.walk(target) if type(x) is ast.Name and type(x.ctx) is ast.Store]


def first_line(statement: ast.stmt, source: str) -> str:
    return shortened(source.split("\n")[statement.lineno - 1].strip(), 70)
