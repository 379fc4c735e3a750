"""One student's answer to a part, and the model answer, as HTML in which nothing runs or loads."""

import re
from collections.abc import Callable
from functools import cache
from html import escape, unescape

from ...course.key import RIGHT, Key
from ...course.notebook_file import Cell, read_cells
from ...course.report import shown
from ...course.rubric import Part
from ...course.solutions import worked_solution
from ...course.student_work import is_ours, own_work
from ...show.page import element
from ...show.prose import prose
from ..results.reading_page import written_answer
from ..results.script import Script

# In cleaned HTML every "<" opens a tag, and every attribute has double quotes.
TAG = re.compile(r'(<(?:[^>"]|"[^"]*")*>)')
ATTRIBUTE = re.compile(r'([\w-]+)="([^"]*)"')
SETS = re.compile(r"(?m)^(?:def +(\w+)|(\w[\w, ]*)=(?!=))")
CHECK = re.compile(r"""\.check\(\s*["'](\w+)["']""")


def answer(script: Script, part: Part) -> str:
    """The words of a written part, or the verdict and the code of a checked one."""
    if not script.cells:
        return "".join(element("p", problem, "flag") for problem in script.result.problems)
    if part.written:
        return "".join(written_answer(script, part))
    body = [
        element("p", f"{x.verdict}. {x.message}", "verdict" + " right" * (x.verdict == RIGHT))
        for x in script.marks()
        if x.part == part.name
    ]
    body += [_code(cell) for cell in _cells_for(script, part)] or [
        element("p", "No code for this part was found. Look in the whole notebook.", "flag")
    ]
    return "".join(body)


def whole_notebook(script: Script) -> str:
    """All but our instructions, for an answer that stands in the wrong place."""
    cells = [cell for _, cell in own_work(script.cells, script.key) if "rubric" not in cell.tags]
    return "".join(_code(x) if x.kind == "code" else prose(x.source) for x in cells)


def _code(cell: Cell) -> str:
    return element("pre", cell.source, "code") + "".join(map(shown, cell.outputs))


def _cells_for(script: Script, part: Part) -> list[Cell]:
    """Those that set what the worked solution sets, or else those that lead up to the check."""
    names = (
        {part.name} if part in script.key.added else _names_set(_solution(script.key, part.name))
    )
    leading = _up_to_check(script.code_cells, part)
    setting = [cell for cell in script.code_cells if names & _names_set(cell.source)]
    if any(cell in leading for cell in setting):
        # Cells further up may be ours, and cells further down may use the names again.
        return leading[min(leading.index(x) for x in setting if x in leading) :]
    return [cell for cell in script.code_cells if cell in setting or cell in leading]


def _names_set(code: str) -> set[str]:
    """Found without parsing, since a student's cell may not be Python."""
    return {name for found in SETS.findall(code) for name in re.findall(r"\w+", " ".join(found))}


def _up_to_check(cells: list[Cell], part: Part) -> list[Cell]:
    """The work since the check before. Two checks in a row share theirs."""
    work: list[Cell] = []
    checked = False
    for cell in cells:
        lines = [x for x in cell.source.splitlines() if x.strip() and not CHECK.search(x)]
        if lines:
            work, checked = [cell] if checked else [*work, cell], False
        if part.name in (parts := CHECK.findall(cell.source)):
            return work
        checked = checked or bool(parts)
    return []


@cache
def _solution(key: Key, part: str) -> str:
    return worked_solution(key, part, known=key.names)


def model_answer(key: Key, part: Part) -> str:
    """The master's, or what the class's rubric says of a question of its own."""
    if part in key.added:
        right = f"```python\n{part.right.strip()}\n```" if part.right else "Your rubric gives none."
        return prose(right)
    solution = _solution(key, part.name)
    # The opening words of a checked part's solution are meant for a student.
    return prose(solution if part.written else solution.partition("\n\n")[2])


def question(key: Key, part: Part) -> str:
    """A written question, or one of the class's own, as the students read it."""
    ours = [x.source for x in read_cells(key.notebook) if part.name in x.tags and is_ours(x, key)]
    return prose(part.question or "".join(ours[:1]))


def inert(cleaned: str, mask: Callable[[str], str] = str) -> str:
    """Cleaned HTML that leads nowhere: a link shows its address as text. `mask` hides names."""
    pieces = TAG.split(cleaned)
    pieces[::2] = [escape(mask(unescape(x))) if x.strip() else x for x in pieces[::2]]
    pieces[1::2] = [_inert_tag(tag, mask) for tag in pieces[1::2]]
    return "".join(pieces)


def _inert_tag(tag: str, mask: Callable[[str], str]) -> str:
    if not re.match(r"</?(a|img)[\s>]", tag):
        return tag
    given = {name: unescape(value) for name, value in ATTRIBUTE.findall(tag)}
    if given.get("src", "").startswith("data:image/"):
        words = mask(given.get("alt") or "The student's picture")
        return f'<img src="{escape(given["src"])}" alt="{escape(words)}">'
    address = given.get("href") or given.get("src")
    return element("span", f"({mask(address[:200])}) ", "address") if address else ""
