"""Find answers that come from the library, in parts that ask for the student's own working.

The code is read, not run. Each variable remembers which of the library's functions it came from,
so an alias or a helper hides nothing, and a call that only checks an answer leaves no trace on it.
An assignment's `oral_N.py` says what to look for:

    BY_HAND   by part: its answers' names, and the functions that they must not come from
    CHOSEN    the assumptions, which may come from anywhere
"""

import ast
import re

from ....course.key import Key
from ....course.notebook_file import Cell
from ..oral import settings

LIBRARY = "fishlib"  # the origin of the package itself, and of its modules
LABELS = {"index", "columns", "shape", "ages", "years", "stock"}  # of a result, but not its numbers
FILLING = {"append", "extend", "insert", "update"}
Value = set[str] | ast.FunctionDef  # origins, or a function that is read when it is used
Scope = dict[str, Value]


def library_flags(key: Key, cells: list[Cell]) -> list[str]:
    """One flag, if any part that is to be done by hand was not."""
    rules = {x: rule for x, rule in settings(key).get("BY_HAND", {}).items() if x in key.parts}
    banned = {name for _, functions in rules.values() for name in functions.split()}
    sources = [cell.source for cell in cells if cell.kind == "code"]
    if not any(name in source for source in sources for name in banned):
        return []
    reader = Reader(banned, set(settings(key).get("CHOSEN", "").split()))
    order = list(key.parts)
    used: dict[str, set[str]] = {}

    def look_at(part: str) -> None:
        answers, functions = (names.split() for names in rules[part])
        if known := [name for name in answers if name in reader.notebook]:
            used[part] = {x for name in known for x in reader.of_name(name, {}) if x in functions}

    for statement in (statement for source in sources for statement in _statements(source)):
        try:
            reader.read(statement, reader.notebook)
        except RecursionError:  # no answer is written so deep
            continue
        # As in marking, an answer counts as it stood at its check. Failing that, at the next one.
        if (checked := _part_checked(statement)) in order:
            for part in rules:
                if part == checked or part not in used and order.index(part) < order.index(checked):
                    look_at(part)
    for part in rules.keys() - used.keys():
        look_at(part)
    if parts := [part for part in rules if used.get(part)]:
        calls = ", ".join(sorted(set().union(*used.values())))
        return [f"{', '.join(parts)} should be by hand, but came from the library's {calls}"]
    return []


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

    def read(self, node: ast.AST, scope: Scope, nested: bool = False) -> None:
        """Take in one statement. If it is `nested`, it may run many times."""
        match node:
            case ast.FunctionDef():
                scope[node.name] = node
            case ast.Import(aliases):
                for x in aliases:
                    if x.name.startswith(LIBRARY):
                        scope[x.asname or LIBRARY] = {LIBRARY}
            case ast.ImportFrom(str(module), aliases) if module.startswith(LIBRARY):
                for x in aliases:
                    for name in self.banned if x.name == "*" else [x.name]:
                        scope[x.asname or name] = {name if name in self.banned else LIBRARY}
            case ast.Assign(_, ast.Constant(value)) if value is ...:
                pass
            case ast.Assign(targets, value):
                for target in targets:
                    self._assign(target, value, scope, nested)
            case ast.AnnAssign(target, _, ast.expr() as value):
                self._assign(target, value, scope, nested)
            case ast.AugAssign(target, _, value):
                self._add(target, value, scope)
            case ast.Expr(ast.Call(ast.Attribute(target, method)) as call) if method in FILLING:
                self._add(target, call, scope)
            case ast.Return(ast.expr() as value):
                self._add(ast.Name("return"), value, scope)
            case ast.For() | ast.While() | ast.If() | ast.With() | ast.Try() | ast.ExceptHandler():
                if isinstance(node, ast.For):
                    self._assign(node.target, node.iter, scope, True)
                for child in ast.iter_child_nodes(node):
                    self.read(child, scope, nested or isinstance(node, ast.For | ast.While))

    def _assign(self, target: ast.expr, value: ast.expr, scope: Scope, nested: bool) -> None:
        match target, value:
            case ast.Name(name), _:
                scope[name] = set() if name in self.chosen else self.of(value, scope)
            case ast.Tuple(targets), ast.Tuple(values) if len(targets) == len(values):
                for one, its in zip(targets, values, strict=True):
                    self._assign(one, its, scope, nested)
            case ast.Tuple(targets), _:
                for one in targets:
                    self._assign(one, value, scope, nested)
            # One entry, such as the age that may be left empty, is not the answer.
            case _ if nested or any(isinstance(x, ast.Slice) for x in ast.walk(target)):
                self._add(target, value, scope)

    def _add(self, target: ast.expr, value: ast.expr, scope: Scope) -> None:
        while isinstance(target, ast.Subscript | ast.Attribute):
            target = target.value
        if isinstance(target, ast.Name) and target.id not in self.chosen:
            scope[target.id] = self.of_name(target.id, scope) | self.of(value, scope)
