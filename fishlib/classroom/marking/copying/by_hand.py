"""Find answers that come from the library, in parts that ask for the student's own working.

The code is read, not run. Each variable remembers which of the library's functions it came from,
so an alias or a helper hides nothing, and a call that only checks an answer leaves no trace on it.
An assignment's `oral_N.py` says what to look for:

    BY_HAND   by part: its answers' names, and the functions that they must not come from
    CHOSEN    the assumptions, which may come from anywhere
"""

import ast
import re
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

from ....course.key import Key
from ....course.notebook_file import Cell
from ..oral import settings

LIBRARY = "fishlib"  # the origin of the package itself, and of its modules
LABELS = {"index", "columns", "shape", "ages", "years", "stock"}  # of a result, but not its numbers
FILLING = {"append", "extend", "insert", "update"}
Value = set[str] | ast.FunctionDef  # origins, or a function that is read when it is used
Scope = dict[str, Value]


class Rule(NamedTuple):
    """What one part must not do: take these answers from these functions of the library."""

    answers: list[str]
    functions: set[str]


def library_flags(key: Key, cells: list[Cell]) -> list[str]:
    """One flag, if any part that is to be done by hand was not."""
    rules = _rules(key)
    sources = [cell.source for cell in cells if cell.kind == "code"]
    used = _functions_used(key, rules, sources)
    parts = [part for part in rules if used.get(part)]
    if not parts:
        return []
    calls = ", ".join(sorted(set().union(*used.values())))
    return [f"{', '.join(parts)} should be by hand, but came from the library's {calls}"]


def _rules(key: Key) -> dict[str, Rule]:
    """By part, leaving out the parts that this class has dropped."""
    return {
        part: Rule(answers.split(), set(functions.split()))
        for part, (answers, functions) in settings(key).get("BY_HAND", {}).items()
        if part in key.parts
    }


def _functions_used(key: Key, rules: dict[str, Rule], sources: list[str]) -> dict[str, set[str]]:
    """By part, the banned functions that its answers came from."""
    banned = set().union(*(rule.functions for rule in rules.values()))
    code = "\n".join(sources)
    if not any(name in code for name in banned):
        return {}
    reader = Reader(banned, set(settings(key).get("CHOSEN", "").split()))
    order = list(key.parts)
    used: dict[str, set[str]] = {}
    for statement in chain.from_iterable(map(_statements, sources)):
        with suppress(RecursionError):  # no real answer is nested so deeply
            reader.read(statement, reader.notebook)
        # As in marking, an answer counts as it stood at its check. If that check was deleted, the
        # answer counts as it stood at a later part's check, or else at the end.
        if (checked := _part_checked(statement)) in order:
            unchecked = set(order[: order.index(checked)]) - used.keys()
            used |= _origins(reader, rules, {checked, *unchecked})
    return _origins(reader, rules, set(rules)) | used


def _origins(reader: "Reader", rules: dict[str, Rule], parts: set[str]) -> dict[str, set[str]]:
    """The banned functions behind these parts' answers so far. An unanswered part is left out."""
    found: dict[str, set[str]] = {}
    for part in parts & rules.keys():
        for name in rules[part].answers:
            if name in reader.notebook:
                banned = reader.of_name(name, {}) & rules[part].functions
                found[part] = found.get(part, set()) | banned
    return found


def _statements(source: str) -> list[ast.stmt]:
    try:
        return ast.parse(re.sub(r"(?m)^(\s*)[%!](?![= ]).*", r"\1pass", source)).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return []  # it did not run either


def _part_checked(statement: ast.stmt) -> str:
    match statement:
        case ast.Expr(ast.Call(ast.Attribute(attr="check"), [ast.Constant(str(part))])):
            return part
    return ""


class Reader:
    """Follows the `banned` functions through a notebook's statements."""

    def __init__(self, banned: set[str], chosen: set[str]) -> None:
        self.banned, self.chosen = banned, chosen
        self.notebook: Scope = {"fl": {LIBRARY}}
        self._open: set[str] = set()  # functions being read, one of which may call itself

    def of_name(self, name: str, scope: Scope) -> set[str]:
        """The origins of a variable, or of what a function returns."""
        value = scope.get(name, self.notebook.get(name, set()))
        if isinstance(value, set):
            return value
        if name in self._open:
            return set()
        self._open.add(name)
        inner: Scope = {x.arg: set() for x in ast.walk(value.args) if isinstance(x, ast.arg)}
        for argument, default in zip(
            value.args.args[::-1], value.args.defaults[::-1], strict=False
        ):
            inner[argument.arg] = self.of(default, scope)
        for statement in value.body:
            self.read(statement, inner)
        self._open.remove(name)
        return self.of_name("return", inner)

    def of(self, node: ast.AST, scope: Scope) -> set[str]:
        """The origins of an expression."""
        match node:
            case ast.Name(name):
                return self.of_name(name, scope)
            case ast.Attribute(owner, name):
                origins = set() if name in LABELS else self.of(owner, scope)
                return {name} if LIBRARY in origins and name in self.banned else origins
            case ast.Call(ast.Name("getattr"), [owner, ast.Constant(str(name))]):
                return self.of(ast.Attribute(owner, name), scope)
            case ast.BinOp(_, ast.Mult(), ast.Constant(0)) | ast.BinOp(ast.Constant(0), ast.Mult()):
                return set()  # an empty table of the same shape
        origins = {x for child in ast.iter_child_nodes(node) for x in self.of(child, scope)}
        return origins - {LIBRARY}

    def read(self, node: ast.AST, scope: Scope, in_loop: bool = False) -> None:
        """Take in one statement."""
        match node:
            case ast.FunctionDef():
                scope[node.name] = node
            case ast.Import() | ast.ImportFrom():
                self._read_import(node, scope)
            case ast.For() | ast.While() | ast.If() | ast.With() | ast.Try() | ast.ExceptHandler():
                self._read_block(node, scope, in_loop)
            case _:
                self._read_assignment(node, scope, in_loop)

    def _read_import(self, node: ast.Import | ast.ImportFrom, scope: Scope) -> None:
        for alias in node.names:
            if isinstance(node, ast.Import):
                if alias.name.startswith(LIBRARY):
                    scope[alias.asname or LIBRARY] = {LIBRARY}
            elif (node.module or "").startswith(LIBRARY):
                for name in self.banned if alias.name == "*" else [alias.name]:
                    scope[alias.asname or name] = {name if name in self.banned else LIBRARY}

    def _read_block(self, node: ast.AST, scope: Scope, in_loop: bool) -> None:
        if isinstance(node, ast.For):
            self._assign(node.target, node.iter, scope, in_loop=True)
        for child in ast.iter_child_nodes(node):
            self.read(child, scope, in_loop or isinstance(node, ast.For | ast.While))

    def _read_assignment(self, node: ast.AST, scope: Scope, in_loop: bool) -> None:
        """Any statement that gives a variable, or a function's result, a value."""
        match node:
            case ast.Assign(_, ast.Constant(value)) if value is ...:
                pass
            case ast.Assign(targets, value):
                for target in targets:
                    self._assign(target, value, scope, in_loop)
            case ast.AnnAssign(target, _, ast.expr() as value):
                self._assign(target, value, scope, in_loop)
            case ast.AugAssign(target, _, value):
                self._add(target, value, scope)
            case ast.Expr(ast.Call(ast.Attribute(target, method)) as call) if method in FILLING:
                self._add(target, call, scope)
            case ast.Return(ast.expr() as value):
                self._add(ast.Name("return"), value, scope)

    def _assign(self, target: ast.expr, value: ast.expr, scope: Scope, in_loop: bool) -> None:
        match target, value:
            case ast.Name(name), _:
                scope[name] = set() if name in self.chosen else self.of(value, scope)
            case ast.Tuple(targets), ast.Tuple(values) if len(targets) == len(values):
                for one, its in zip(targets, values, strict=True):
                    self._assign(one, its, scope, in_loop)
            case ast.Tuple(targets), _:
                for one in targets:
                    self._assign(one, value, scope, in_loop)
            # A loop or a slice fills a table. Setting one entry alone does not count.
            case _ if in_loop or any(isinstance(x, ast.Slice) for x in ast.walk(target)):
                self._add(target, value, scope)

    def _add(self, target: ast.expr, value: ast.expr, scope: Scope) -> None:
        while isinstance(target, ast.Subscript | ast.Attribute):
            target = target.value
        if isinstance(target, ast.Name) and target.id not in self.chosen:
            scope[target.id] = self.of_name(target.id, scope) | self.of(value, scope)
