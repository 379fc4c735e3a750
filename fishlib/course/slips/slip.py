"""Find the student's own line in an error, and the expression in it that failed."""

import ast
import linecache
import warnings
from functools import cached_property
from itertools import islice
from types import FrameType, TracebackType
from typing import Any

from .history import History, parsed, stored_names
from .values import is_a, is_plain, read, shortened, written

COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


class Slip:
    """An error, and all that can be known of it without running any code.

    `steps` are the calls that were in the student's own code, of which the last failed.
    `below` are the library's frames under that one.
    """

    def __init__(self, error: BaseException, history: History) -> None:
        self.history = history
        self.error = self._made_specific(error)
        self.message = _message(self.error)
        steps, step = [], error.__traceback__
        while step:
            steps.append(step)
            step = step.tb_next
        self.steps = [x for x in steps if self._is_theirs(x)]
        self.frame: FrameType | None = self.steps[-1].tb_frame if self.steps else None
        after = steps.index(self.steps[-1]) + 1 if self.steps else len(steps)
        self.below = [x.tb_frame for x in steps[after:]]
        self.source = self.source_of(self.frame.f_code.co_filename) if self.frame else ""

    def _made_specific(self, error: BaseException) -> BaseException:
        """Of a cell that stops short, IPython says only "incomplete input". Python can say why."""
        if isinstance(error, SyntaxError) and error.msg == "incomplete input" and error.filename:
            try:
                with warnings.catch_warnings(action="ignore"):
                    ast.parse(self.source_of(error.filename), error.filename)
            except SyntaxError as specific:
                return specific
        return error

    def _is_theirs(self, step: TracebackType) -> bool:
        """Not the call that IPython writes in the place of a % command."""
        frame = step.tb_frame
        return frame.f_globals is self.history.variables and not linecache.getline(
            frame.f_code.co_filename, step.tb_lineno or 0
        ).startswith("get_ipython()")

    def source_of(self, filename: str) -> str:
        if filename.startswith("<timed") and self.history.runs:  # under %%time
            return self.history.runs[-1].source.lstrip().partition("\n")[2]
        return "".join(linecache.getlines(filename))

    def says(self, *phrases: str) -> bool:
        """Whether Python's message has any of these. Packages give no other sign of the cause."""
        return any(phrase in self.message for phrase in phrases)

    def is_a(self, *kinds: type) -> bool:
        return is_a(self.error, kinds)

    @cached_property
    def tree(self) -> ast.Module:
        return parsed(self.source)

    @cached_property
    def node(self) -> Any:
        """The expression that failed. Of a `for` or an `if`, the part before the colon."""
        if not self.steps:
            return None
        line, last_line, column, last_column = position(self.steps[-1])
        nodes = [x for x in ast.walk(self.tree) if isinstance(x, ast.expr | ast.stmt)]
        ending = [x for x in nodes if (x.end_lineno, x.end_col_offset) == (last_line, last_column)]
        exact = [x for x in ending if (x.lineno, x.col_offset) == (line, column)]
        # A method on a line of its own is given a later start than its expression has.
        chained = [x for x in ending if isinstance(x, ast.Call | ast.Attribute)]
        # Python 3.11 gives each part of an f-string the position of the whole.
        texts = [x for x in exact if isinstance(x, ast.JoinedStr)]
        match node := (texts[:1] or exact or chained or [None])[-1]:
            case ast.For(iter=head) | ast.If(test=head) | ast.While(test=head):
                return head
        return node

    @cached_property
    def around(self) -> list[Any]:
        """All that encloses the failing expression, from the inside out."""
        chain, node = [], self.node
        while node := self.parents.get(node):
            chain.append(node)
        return chain

    @cached_property
    def parents(self) -> dict[ast.AST, Any]:
        return {x: node for node in ast.walk(self.tree) for x in ast.iter_child_nodes(node)}

    @property
    def parent(self) -> Any:
        return self.around[0] if self.around else None

    @property
    def function(self) -> ast.FunctionDef | None:
        """The student's function in which it happened."""
        return next((x for x in self.around if isinstance(x, ast.FunctionDef)), None)

    @cached_property
    def names(self) -> dict[str, Any]:
        """Every name that the failing line could see."""
        if not self.frame:
            return {}
        names = {**self.frame.f_builtins, **self.frame.f_globals, **self.frame.f_locals}
        # From Python 3.12 a comprehension's own names are gone by now, and may uncover others.
        if not self.frame.f_code.co_name.endswith(("comp>", "<genexpr>")):
            for node in [self.node, *self.around]:
                for loop in node.generators if isinstance(node, COMPREHENSIONS) else []:
                    for name in stored_names(loop.target):
                        names.pop(name, None)
        return names

    def value(self, node: ast.AST | None) -> Any:
        return read(node, self.names)

    def text(self, node: ast.AST) -> str:
        """An expression as the student typed it, on one line."""
        typed = ast.get_source_segment(self.source, node) or ast.unparse(node)
        return shortened(" ".join(typed.split()), 60)

    @property
    def operands(self) -> list[ast.expr]:
        """What the failing expression worked on."""
        match self.node:
            case ast.BinOp(left, _, right) | ast.AugAssign(left, _, right):
                return [left, right]
            case ast.Compare(left, _, others):
                return [left, *others]
            case ast.Call(function, arguments, keywords):
                return [function, *arguments, *(x.value for x in keywords)]
            case ast.Subscript(owner, key):
                stored = [self.parent.value] if self.is_assigned_to else []
                return [owner, *(key.elts if isinstance(key, ast.Tuple) else [key]), *stored]
            case ast.Tuple() if self.is_assigned_to:
                return [self.parent.value]
            case ast.UnaryOp(_, inner) | ast.Attribute(inner) | ast.FormattedValue(inner):
                return [inner]
            case ast.JoinedStr(parts):
                return [x.value for x in parts if isinstance(x, ast.FormattedValue)]
        return [self.node] if isinstance(self.node, ast.expr) else []

    @property
    def is_assigned_to(self) -> bool:
        return isinstance(self.parent, ast.Assign) and self.node in self.parent.targets

    def turn(self) -> list[str]:
        """How far the loops around the failing line had come, as in "year = 1977"."""
        loops = []
        for inner, outer in zip([self.node, *self.around], self.around, strict=False):
            if isinstance(outer, ast.FunctionDef):
                break
            if isinstance(outer, ast.For) and inner in outer.body:
                loops.append(outer.target)
        names = dict.fromkeys(name for target in reversed(loops) for name in stored_names(target))
        return [f"{x} = {written(self.names[x])}" for x in names if is_plain(self.names.get(x))]

    def passed_through(self, function: str) -> FrameType | None:
        """The frame of the library's function of this name, if the error came up through it."""
        return next((x for x in self.below if x.f_code.co_name == function), None)


def position(step: TracebackType) -> tuple[int | None, ...]:
    """The first line, last line, first column and last column of what was being run."""
    # The packages that do this, executing and stack_data, do not come with IPython 7.
    return next(islice(step.tb_frame.f_code.co_positions(), step.tb_lasti // 2, None))


def _message(error: BaseException) -> str:
    if isinstance(error, SyntaxError):
        return str(error.msg)
    if type(error).__module__ == "__main__":  # its __str__ is the student's code
        return ", ".join(str(x) for x in error.args if is_plain(x))
    if isinstance(error, KeyError) and len(error.args) == 1 and not is_a(error.args[0], str):
        return written(error.args[0])  # which also spares them "np.int64(1977)"
    if any(type(x).__module__ == "__main__" for x in error.args):
        return ", ".join(map(written, error.args))
    return str(error)
