"""The worked solution to one part of an assignment, taken from its master, and who may see it."""

import ast
import json
import re
from collections.abc import Collection
from pathlib import Path

from .key import Key
from .notebook_file import Cell, read_cells

MARKER = "# Solution"  # in a master's code cell, the line above the answer
# Besides the sealed and the written parts, this one would tell a stock's secret: it is the cure.
TELLING = ("mending",)
FIGURE_TITLE = re.compile(r'(fl\.plot\.lines\(.*?, "\w+", )f?"[^"]*"')


def sign_of_a_class(folder: Path, notebook: Path | None) -> str:
    """What shows that the student's work was handed out, or "". Marking has the same folders."""
    for pattern in ("stock/stock.toml", "stock_[0-9]/stock.toml", "rubric_[0-9].toml"):
        if found := next(folder.glob(pattern), None):
            return f"{found.relative_to(folder).parts[0]} lies beside this notebook"
    return "this notebook was handed out" if notebook and _is_handout(notebook) else ""


def _is_handout(notebook: Path) -> bool:
    try:
        return "fishlib" in json.loads(notebook.read_bytes())["metadata"]
    except (OSError, ValueError, LookupError, TypeError):
        return False


def tells_the_secret(key: Key, part: str) -> bool:
    """Whether the solution names the trouble of the master's stock, which may be the student's."""
    return key.has_secret and (part in (*key.sealed, *TELLING) or key.parts[part].written)


def worked_solution(key: Key, part: str, known: Collection[str]) -> str:
    """As Markdown. `known` are the names that the student's notebook has so far."""
    cells = read_cells(key.folder / "master.ipynb")
    if key.parts[part].written:
        answers = [x.source for x in cells if x.kind == "markdown" and _answers(x, part)]
        return "\n\n".join(["A model answer, for the worked solution's own stock.", *answers])
    code = _code_by_part(cells)
    lines = code[part]
    if key.has_secret:  # a title states a finding
        lines = FIGURE_TITLE.sub(r'\1"Your title"', lines)
    opening = "One way to do it. Your own choices may differ, and be as good."
    return f"{opening}{_borrowed(part, code, known)}\n\n```python\n{lines}\n```"


def _answers(cell: Cell, part: str) -> bool:
    return "solution" in cell.tags and part in cell.tags


def _code_by_part(cells: list[Cell]) -> dict[str, str]:
    """The answers that stand between each check and the one before it."""
    code: dict[str, str] = {}
    waiting: list[str] = []
    answer = ""
    for cell in cells:
        if cell.kind != "code":
            continue
        if "solution" in cell.tags:
            waiting.append(cell.source.partition(MARKER)[2].strip())
        elif checked := re.findall(r'(?m)^work\.check\("(\w+)"\)', cell.source):
            answer = "\n\n".join(waiting) or answer  # two checks in a row share one answer
            code |= dict.fromkeys(checked, answer)
            waiting = []
    return code


def _borrowed(part: str, code: dict[str, str], known: Collection[str]) -> str:
    """Says where to find each name that an earlier solution made, and that the student lacks."""
    lacking = _names(code[part], ast.Load) - set(known) - _made_afresh(code[part])
    said = ""
    for earlier in reversed(list(code)[: list(code).index(part)]):
        if found := sorted(lacking & _made_afresh(code[earlier])):
            listed = ", ".join(f"`{name}`" for name in found)
            said += f' It needs {listed}, from `work.solution("{earlier}")`.'
            lacking -= set(found)
    return said


def _made_afresh(code: str) -> set[str]:
    """The names that the code sets before it reads them."""
    made: set[str] = set()
    read: set[str] = set()
    for statement in ast.parse(code).body:
        if isinstance(statement, ast.FunctionDef):
            made.add(statement.name)
            continue
        if isinstance(statement, ast.Assign):
            read |= _names(ast.unparse(statement), ast.Load) - made
        made |= _names(ast.unparse(statement), ast.Store) - read
    return made


def _names(code: str, use: type[ast.expr_context]) -> set[str]:
    """The names that the code reads (Load) or sets (Store). A function's own are left out."""
    found: set[str] = set()
    for statement in ast.parse(code).body:
        nodes = list(ast.walk(statement))
        names = [x for x in nodes if isinstance(x, ast.Name)]
        own = {x.arg for x in nodes if isinstance(x, ast.arg)}
        if isinstance(statement, ast.FunctionDef):
            own |= {x.id for x in names if isinstance(x.ctx, ast.Store)}
        found |= {x.id for x in names if isinstance(x.ctx, use)} - own
    return found
