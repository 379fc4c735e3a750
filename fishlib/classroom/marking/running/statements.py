"""Run a notebook a statement at a time, so that a failed line costs only what depends on it."""

import _thread
import ast
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

MOST_BAD_LINES = 20


class Statement(NamedTuple):
    cell: int  # counting code cells from 1, as a student would
    text: str
    node: ast.stmt | None  # None if it is not Python
    fault: str = ""  # and then, why not
    file: str = ""  # if it is not in the marked notebook, but in one that this runs

    def names(self, use: type[ast.expr_context]) -> set[str]:
        """The variables that it reads (`ast.Load`) or sets (`ast.Store`)."""
        if self.node is None:
            return set(
                re.findall(r"^(?:def\s+(?=\w+\s*\()|\s*(?=\w+\s*=[^=]))(\w+)", self.text, re.M)
            )
        found = {
            x.id for x in ast.walk(self.node) if isinstance(x, ast.Name) and isinstance(x.ctx, use)
        }
        if use is ast.Load:
            return found
        if isinstance(self.node, ast.FunctionDef | ast.ClassDef):
            return {self.node.name}
        if isinstance(self.node, ast.Import | ast.ImportFrom):
            return {x.asname or x.name.partition(".")[0] for x in self.node.names}
        return found | set(map(_changed_in_place, ast.walk(self.node))) - {""}


def _changed_in_place(node: ast.AST) -> str:
    """`n.loc[year] = ...` sets n too."""
    if not isinstance(getattr(node, "ctx", None), ast.Store):
        return ""
    while isinstance(node, ast.Subscript | ast.Attribute):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""


def statements(source: str, cell: int) -> list[Statement]:
    """A cell's statements in order. A stretch that is not Python becomes one that will fail."""
    lines, found = source.splitlines(), []
    for _ in range(MOST_BAD_LINES):
        try:
            tree = ast.parse("\n".join(lines))
        except (SyntaxError, ValueError, RecursionError) as error:
            first, end = _stretch(lines, (getattr(error, "lineno", 1) or 1) - 1)
            fault = f"{type(error).__name__}: {getattr(error, 'msg', error)}"
            found.append((first, Statement(cell, "\n".join(lines[first:end]), None, fault)))
            lines[first:end] = [""] * (end - first)
        else:
            found += [(x.lineno - 1, Statement(cell, lines[x.lineno - 1], x)) for x in tree.body]
            break
    else:
        return [Statement(cell, source, None, found[0][1].fault)]
    return [statement for _, statement in sorted(found, key=lambda pair: pair[0])]


def _stretch(lines: list[str], bad: int) -> tuple[int, int]:
    """The lines of the statement that holds line `bad`, judged by where lines start."""
    starts = [k for k, x in enumerate(lines) if re.match(r"(?!else|elif|except)[^\s#)\]}]", x)]
    first = max((k for k in starts if k <= bad), default=0)
    return first, min((k for k in starts if k > max(bad, first)), default=len(lines))


def _as_typed(line: str) -> str:
    """A magic as the student wrote it, and not as IPython rewrote it."""
    return re.sub(r"get_ipython\(\)\.run_line_magic\('(\w+)', '(.*)'\)", r"%\1 \2", line)


class Run:
    """The notebook's variables, and why any of them failed to get its value."""

    def __init__(
        self, cells: list[list[Statement]], variables: dict[str, Any], turn: float
    ) -> None:
        self.cells, self.variables, self.turn = cells, variables, turn
        self.errors: list[str] = []
        self.causes: dict[str, str] = {}
        self.late = False

    @contextmanager
    def timed(self) -> Iterator[None]:
        """Interrupt whatever takes longer than its turn."""

        def interrupt() -> None:
            self.late = True
            _thread.interrupt_main()

        alarm = threading.Timer(self.turn, interrupt)
        alarm.start()
        try:
            yield
        finally:
            alarm.cancel()

    def cell(self, statements: list[Statement], show: Callable[[object], None]) -> None:
        """Run one cell. `show` gets the value of its last line."""
        for statement in statements:
            if statement.node is None:
                self._failed(statement, f"is not Python ({statement.fault})")
                continue
            try:
                with self.timed():
                    value = self._execute(statement.node)
                    if statement is statements[-1]:
                        show(value)
            except KeyboardInterrupt:
                self._failed(statement, f"was stopped after {self.turn:g} s")
            except (Exception, SystemExit) as error:  # whatever a student's code may raise
                self._failed(statement, self._why(statement, error), error)
            else:
                self._succeeded(statement)

    def _execute(self, node: ast.stmt) -> object:
        if isinstance(node, ast.Expr):
            return eval(compile(ast.Expression(node.value), "<cell>", "eval"), self.variables)
        exec(compile(ast.Module([node], []), "<cell>", "exec"), self.variables)
        return None

    def _why(self, statement: Statement, error: BaseException) -> str:
        why = f"failed: {type(error).__name__}: {str(error).strip().rstrip('.')}"[:300]
        missing = getattr(error, "name", None) if isinstance(error, NameError) else None
        later = (x for cell in self.cells[statement.cell :] for x in cell if not statement.file)
        if defined := next((x for x in later if missing in x.names(ast.Store)), None):
            why += f". {missing} is made only later, in code cell {defined.cell}, and cells run in order"
        return why

    def _failed(self, statement: Statement, why: str, error: BaseException | None = None) -> None:
        """Blame the first failure in a chain, not those that followed from it."""
        needed = sorted(statement.names(ast.Load)) if error else []
        if isinstance(error, NameError):
            needed.insert(0, error.name or "")
        cause = next((self.causes[name] for name in needed if name in self.causes), None)
        if cause is None:
            blank = next((name for name in needed if self.variables.get(name) is ...), None)
            if blank:
                why = f"needs {blank}, which is still ..."
            line = _as_typed(statement.text.strip().partition("\n")[0])[:60]
            where = f" of {statement.file}" if statement.file else ""
            cause = f"code cell {statement.cell}{where} ({line}) {why.rstrip()}"
            cause += "" if cause.endswith(".") else "."
            self.errors.append(cause)
        self.causes |= dict.fromkeys(statement.names(ast.Store), cause)

    def _succeeded(self, statement: Statement) -> None:
        for name in statement.names(ast.Store):
            self.causes.pop(name, None)
