"""The pieces of Python that some code uses, and those that some prose shows or names."""

import ast
import builtins
import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

# Each kind of syntax, and the words by which prose may name it without showing it.
NAMED = {
    "assignment": r"gives? (a )?names? to",
    "comment": r"\bcomment\b|`#`",
    "string": r"\ba \**string",
    "triple quotes": r'triple quot|"""',
    "f-string": r"f-string",
    "list": r"\ba \*+list",
    "tuple": r"\btuple",
    "dictionary": r"\bdictionary",
    "call": r"\*call",
    "dot": r"\ba \**dot\b",
    "keyword argument": r"keyword argument",
    "default argument": r"\*default|default (argument|value)",
    "unpacking": r"\bunpack",
    "unpacking in a loop": r"\bunpack.*`for`|`for`.*\bunpack",
    "several values returned": r"(returns?|hands? back) (two|three|several|a pair|a tuple)",
    "mask": r"\bmask\b",
    "comprehension": r"comprehension",
    "function in a function": r"(defined?|function) inside",
    "loop in a loop": r"inner loop|loop (inside|within) ",
    "** before an argument": r"`\*\*\w",
    "* before an argument": r"`\*\w",
    "...": r"three dots",
    "def": r"`def\b",
    "return": r"`return\b",
    "for": r"`for\b",
    "while": r"`while\b",
    "if": r"`if\b",
    "else": r"`else\b",
    "lambda": r"`lambda\b",
    "import": r"`import\b",
    "from ... import": r"`from\b",
}

PLAIN_NODES: dict[type[ast.AST], str] = {
    ast.Assign: "assignment", ast.AugAssign: "+= and its like", ast.JoinedStr: "f-string",
    ast.Dict: "dictionary", ast.Call: "call", ast.Attribute: "dot", ast.Subscript: "[]",
    ast.FunctionDef: "def", ast.Return: "return", ast.For: "for", ast.While: "while",
    ast.If: "if", ast.IfExp: "... if ... else ...", ast.Lambda: "lambda", ast.Import: "import",
    ast.ImportFrom: "from ... import", ast.Starred: "* before an argument",
    ast.ListComp: "comprehension", ast.DictComp: "comprehension", ast.SetComp: "comprehension",
    ast.GeneratorExp: "comprehension", ast.Pow: "**", ast.FloorDiv: "//", ast.Mod: "%",
    ast.And: "and", ast.Or: "or", ast.Not: "not", ast.BitAnd: "&", ast.BitOr: "|", ast.Invert: "~",
    ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!=",
    ast.In: "in", ast.Mult: "*",
}  # fmt: skip

# These read as they do on paper, or only hold other nodes, or are told apart in `_finer`.
UNREMARKABLE = (
    ast.Module, ast.Expr, ast.Name, ast.expr_context, ast.BinOp, ast.UnaryOp, ast.BoolOp,
    ast.Compare, ast.Add, ast.Sub, ast.Div, ast.USub, ast.UAdd, ast.arguments, ast.arg, ast.alias,
    ast.comprehension, ast.keyword, ast.Constant, ast.FormattedValue, ast.Slice, ast.Tuple,
    ast.List,
)  # fmt: skip

FORMATS = {",": r",", ".1f": r"\.\d+f", "%": r"(\.\d+)?%", "+": r"\+", ">7": r"^[<>^]?\d+"}
LIBRARIES = {"np", "pd", "scipy", "math", "plt"}
KINDS = [pd.Series, pd.DataFrame, pd.Index, np.ndarray, np.random.Generator, list, dict, str, float]
ATTRIBUTES = {name for kind in KINDS for name in dir(kind)}


def used(code: str) -> set[str]:
    """Kinds of syntax, and names from Python, NumPy, pandas and SciPy, but not from fishlib."""
    tree = ast.parse(code)
    found = _syntax(tree, code) | set(_names(tree))
    if re.search(r"(^|  )# ", code, re.MULTILINE):
        found.add("comment")
    return found


def used_in_text(text: str) -> set[str]:
    """What the code in some Markdown uses, in its blocks and between its backticks."""
    return {construct for piece in _code_in(text) for construct in used(_completed(piece))}


def shown(prose: str) -> set[str]:
    """What some Markdown shows as code, or names."""
    prose_in_a_line = " ".join(prose.split())
    found = used_in_text(prose)
    found |= {kind for kind, words in NAMED.items() if re.search(words, prose_in_a_line, re.I)}
    for piece in _code_in(prose):
        if piece.isidentifier():  # a bare `fillna` or `axis`
            found |= {piece, f".{piece}", f"{piece}="}
        found.update(re.findall(r"\b\w+=(?!=)", piece))  # `axis="columns"`, in any call or none
    return found


def _code_in(text: str) -> list[str]:
    pieces = re.findall(r"```\w*\n(.*?)```|`([^`]+)`", text, re.DOTALL)
    return [block or " ".join(span.split()) for block, span in pieces]


def _completed(piece: str) -> str:
    """A scrap such as `.loc[5]`, `:.0f` or `>=` as whole code, or "" if it is not Python."""
    forms = ["{}", "x {} x", "{} x", "x{}", "{}: x", "x({})"]
    if re.match(r"\w+=[^=]|\*+\w", piece):
        forms.insert(0, "x({})")
    elif re.match(r":[^-\d]", piece):
        forms.insert(0, "f'{{x{}}}'")
    elif re.fullmatch(r"\[[^,]+\]", piece):
        forms.insert(0, "x{}")
    elif re.fullmatch(r"\{\w[^\"']*\}", piece):
        forms.insert(0, "f'{}'")
    for form in forms:
        try:
            ast.parse(form.format(piece))
        except SyntaxError:
            continue
        return form.format(piece)
    return ""


def _syntax(tree: ast.AST, code: str) -> set[str]:
    found = set()
    for parent in ast.walk(tree):
        for node in ast.iter_child_nodes(parent):
            if type(node) in PLAIN_NODES:
                found.add(PLAIN_NODES[type(node)])
            elif not isinstance(node, UNREMARKABLE):
                found.add(f"syntax {type(node).__name__}")
            found.update(_finer(node, parent, code))
    return found


def _finer(node: ast.AST, parent: ast.AST, code: str) -> Iterator[str]:
    """Uses of one kind of node that are different things to a beginner."""
    match node:
        case ast.Constant() if not isinstance(parent, ast.JoinedStr):
            yield from _constant(node.value, ast.get_source_segment(code, node) or "")
        case ast.FormattedValue(format_spec=ast.JoinedStr(values=[ast.Constant(str(spec))])):
            yield from _formats(spec)
        case ast.Tuple(ctx=ast.Store()) | ast.List(ctx=ast.Store()):
            yield "unpacking in a loop" if isinstance(parent, ast.For) else "unpacking"
        case ast.Tuple() if isinstance(parent, ast.Return):
            yield "several values returned"
        case ast.Tuple() if not isinstance(parent, ast.Subscript):
            yield "tuple"
        case ast.List():
            yield "list"
            if isinstance(parent, ast.BinOp):
                yield "list * number" if isinstance(parent.op, ast.Mult) else "list + list"
        case ast.Subscript():
            yield from _subscript(node)
        case ast.keyword():
            yield "keyword argument" if node.arg else "** before an argument"
        case ast.arguments(defaults=[_, *_]):
            yield "default argument"
        case ast.If(orelse=[_, *_]):
            yield "else"
        case ast.FunctionDef() if isinstance(parent, ast.FunctionDef):
            yield "function in a function"
        case ast.For() if isinstance(parent, ast.For):
            yield "loop in a loop"
        case ast.Name(id="_"):
            yield "_"


def _constant(value: object, written: str) -> Iterator[str]:
    if isinstance(value, str):
        yield "triple quotes" if written.startswith('"""') else "string"
    elif isinstance(value, bool):
        yield "True and False"
    elif value is None or value is ...:
        yield written
    elif "_" in written:
        yield "70_000"
    elif "e" in written:
        yield "1e6"


def _formats(spec: str) -> Iterator[str]:
    for name, pattern in FORMATS.items():
        spec, count = re.subn(pattern, "", spec)
        if count:
            yield f"format :{name}"
    if spec:
        yield f"format :{spec}"


def _subscript(node: ast.Subscript) -> Iterator[str]:
    by_label = isinstance(node.value, ast.Attribute) and node.value.attr == "loc"
    parts = node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]
    if isinstance(node.ctx, ast.Store):
        yield "x[...] = value"
    if len(parts) > 1:
        yield "[row, column]"
    for part in parts:
        match part:
            case ast.Slice(step=ast.expr()):
                yield "[::step]"
            case ast.Slice(lower=None, upper=None):
                yield "[:]"
            case ast.Slice(upper=ast.UnaryOp()) if not by_label:
                yield "[:-1]"
            case ast.Slice():
                yield ".loc[first:last]" if by_label else "[start:stop]"
            case ast.UnaryOp(op=ast.USub()) if not by_label:
                yield "[-1]"
            case ast.Compare() | ast.BinOp(op=ast.BitAnd() | ast.BitOr()):
                yield "mask"
            case ast.List():
                yield "a list of labels in []"


def _names(tree: ast.AST) -> Iterator[str]:
    nodes = list(ast.walk(tree))
    own = {node.arg for node in nodes if isinstance(node, ast.arg)}
    own |= {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and not (node.module or "").startswith("fishlib"):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.Call) and (function := _foreign_name(node.func)):
            yield from (f"{word.arg}=" for word in node.keywords if _is_option(function, word))
        elif (name := _foreign_name(node)) and name not in own:
            yield name


def _is_option(function: str, word: ast.keyword) -> bool:
    """`dict` and `.replace` take whatever names their caller likes."""
    return word.arg is not None and function not in ("dict", ".replace")


def _foreign_name(node: ast.AST) -> str:
    """Such as `len`, `np.exp` or `.mean`. A method is known by its name, since nothing is run."""
    if isinstance(node, ast.Name) and node.id != "_" and hasattr(builtins, node.id):
        return node.id
    if not isinstance(node, ast.Attribute):
        return ""
    path = ast.unparse(node)
    root = path.split(".")[0] if re.fullmatch(r"[\w.]+", path) else ""
    if root in LIBRARIES:
        return path
    return f".{node.attr}" if node.attr in ATTRIBUTES and root != "fl" else ""
