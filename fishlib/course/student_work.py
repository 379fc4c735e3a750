"""Which cells of a handed-in notebook are the student's own, and which question each belongs to."""

import ast
import io
import re
import tokenize
from collections.abc import Iterator
from contextlib import suppress
from difflib import SequenceMatcher
from functools import cache
from itertools import pairwise
from pathlib import Path

from .earlier import earlier_texts
from .key import Key
from .notebook_file import Cell, read_cells
from .rubric import Part

PROMPT = "*Double-click here, and write your answer.*"
FEWEST_WORDS = 4  # in a remark that is more than a label
ALIKE = 0.7  # the share of its words that a retyped question has in common with ours


@cache
def handed_out(notebook: Path, kind: str) -> tuple[str, ...]:
    """The blank notebook's cells of this kind, as they are today and as earlier releases had them."""
    today = [cell.source.strip() for cell in read_cells(notebook) if cell.kind == kind]
    return (*today, *earlier_texts(notebook.with_suffix(""))[kind])


def is_ours(cell: Cell, key: Key) -> bool:
    """An instruction, or a prompt that is still unanswered."""
    if cell.kind != "markdown":
        return False
    if cell.untouched or cell.source.strip() in handed_out(key.notebook, "markdown"):
        return True
    return _words(cell.source) in _questions(key).values()  # retyped, word for word


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text[:2000].casefold())


@cache
def _tagged(notebook: Path) -> dict[str, list[str]]:
    """By tag, the words of the first text in the blank notebook that has it."""
    cells = [cell for cell in read_cells(notebook) if cell.kind == "markdown"]
    return {tag: _words(cell.source) for cell in reversed(cells) for tag in cell.tags}


def _questions(key: Key) -> dict[str, list[str]]:
    """The words of each written part's question."""
    ours = _tagged(key.notebook)
    return {
        name: ours.get(name) or _words(f"{part.title} {part.question}")
        for name, part in key.parts.items()
        if part.written
    }


def _part_of(cell: Cell, key: Key) -> str | None:
    # Both a question and its answer carry the tag, so either may be deleted.
    return next((tag for tag in cell.tags if tag in key.parts), None)


def _recognised(cells: list[Cell], key: Key) -> list[str | None]:
    """For each cell, the written part that it opens: by its tag or, if that is lost, by its words."""
    parts = [_part_of(cell, key) for cell in cells]
    for name, question in _questions(key).items():
        if name not in parts:
            texts = [k for k, x in enumerate(cells) if x.kind != "code" and not parts[k]]
            opening = (k for k in texts if _opens(cells[k], key.parts[name], question))
            if (k := next(opening, None)) is not None:
                parts[k] = name
    return parts


def _opens(cell: Cell, part: Part, question: list[str]) -> bool:
    """Whether a cell begins with the question, more or less, or has the part's title as a heading."""
    start = _words(cell.source)[: len(question)]
    matcher = SequenceMatcher(None, start, question, autojunk=False)
    if start[:6] == question[:6] or matcher.ratio() >= ALIKE:
        return True
    heading = _words(cell.source.strip().partition("\n")[0])
    fillers = {"the", "a", "my", "part", "i", "ii", "iii", "iv"}
    named, *names = (
        [x for x in words if x not in fillers and not x.isdigit()]
        for words in (heading, _words(part.title), _words(part.name))
    )
    return bool(named) and named in names


def _openings(cells: list[Cell], key: Key) -> list[str | None]:
    """The same, and a part that is still lost opens with the first text after the check before it."""
    parts = _recognised(cells, key)
    follows = dict(pairwise(key.parts))
    due = None
    for k, cell in enumerate(cells):
        if cell.kind == "code":
            if checked := re.findall(r"""\.check\(\s*["'](\w+)""", cell.source):
                due = follows.get(checked[-1])
        elif parts[k]:
            due = None
        elif due and key.parts[due].written and due not in parts and not is_ours(cell, key):
            parts[k] = due
    return parts


def lost_questions(cells: list[Cell], key: Key) -> list[str]:
    """The written parts whose question is gone, so that their text may be shown under another."""
    found = _recognised(cells, key)
    return [name for name in _questions(key) if name not in found]


def own_work(cells: list[Cell], key: Key) -> Iterator[tuple[str | None, Cell]]:
    """Each cell but our instructions, with the written part under which it stands."""
    part = None
    for cell, opened in zip(cells, _openings(cells, key), strict=True):
        part = opened or part
        if not is_ours(cell, key):
            yield part, cell._replace(source=cell.source.replace(PROMPT, ""))


def written_answers(cells: list[Cell], key: Key) -> dict[str, str]:
    """The student's words, by written part."""
    first = next((name for name, part in key.parts.items() if part.written), None)
    texts: dict[str, list[str]] = {}
    for part, cell in own_work(cells, key):
        if first and cell.kind != "code" and cell.source.strip():
            texts.setdefault(part or first, []).append(cell.source.strip())
    return {part: "\n\n".join(paragraphs) for part, paragraphs in texts.items()}


def code_by_part(cells: list[Cell], key: Key) -> dict[str, list[Cell]]:
    """By written part, the code cells that lead up to its question or stand directly under it."""
    found: dict[str, list[Cell]] = {}
    waiting: list[Cell] = []
    part = last = None
    for cell, opened in zip(cells, _openings(cells, key), strict=True):
        if opened:
            part = last = opened
            found[part] = found.get(part, []) + waiting
            waiting = []
        elif is_ours(cell, key):
            part = None  # another task begins
        if cell.kind == "code":
            (found[part] if part else waiting).append(cell)
    if last:
        found[last] += waiting
    return found


def words_in_code(cell: Cell, key: Key) -> list[str]:
    """Sentences that the student typed as comments, as strings, or just as they are."""
    ours = "\n".join(handed_out(key.notebook, "code"))
    try:
        tree = ast.parse(re.sub(r"(?m)^(\s*)[%!].*", r"\1pass", cell.source))
        texts = [*_comments(cell.source), *_strings(tree)]
    except (SyntaxError, ValueError, RecursionError):
        texts = [cell.source]
    sentences = [
        text.strip() for text in texts if len(re.findall(r"\w\s+\w", text)) >= FEWEST_WORDS - 1
    ]
    return [text for text in sentences if text not in ours]


def _comments(source: str) -> Iterator[str]:
    """Comments on neighbouring lines are joined."""
    runs: list[list[str]] = []
    last_line = -1
    with suppress(tokenize.TokenError, SyntaxError):
        for token in tokenize.generate_tokens(io.StringIO(source).readline):
            if token.type == tokenize.COMMENT:
                if token.start[0] != last_line + 1:
                    runs.append([])
                runs[-1].append(token.string.lstrip("# "))
                last_line = token.start[0]
    return ("\n".join(run) for run in runs)


def _strings(tree: ast.Module) -> Iterator[str]:
    """Those that are assigned, printed or left standing; not a figure's title."""
    for statement in tree.body:
        value = getattr(statement, "value", None)
        values = [value]
        if isinstance(value, ast.Call) and getattr(value.func, "id", "") in ("print", "Markdown"):
            values = list(value.args)
        for text in values:
            if isinstance(text, ast.Constant) and isinstance(text.value, str):
                yield text.value
