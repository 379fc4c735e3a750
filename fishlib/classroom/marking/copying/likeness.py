"""How much of one notebook's code and words stands in another.

Both are cut into overlapping runs of a few tokens, and the runs are counted. Layout, comments and
the names of variables make no difference to code, nor do case, accents and numbers to words.
"""

import ast
import keyword
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix

from ....course.earlier import earlier_texts
from ....course.key import Key
from ....course.notebook_file import Cell, read_cells
from ....course.student_work import handed_out, own_work, words_in_code, written_answers
from ....files.catalogue import shipped

Runs = set[tuple[str, ...]]
CODE_RUN, WORD_RUN = 8, 4  # tokens in a run
TOKEN = re.compile(r"""#.*|"[^"\n]*"|'[^'\n]*'|\d+\.?\d*|\.?[^\W\d]\w*|\S""")
PICTURE = re.compile(r"data:[\w/+.-]+;base64,[\w+/=\n]*")
# Short, so that a stray dollar sign does not swallow a paragraph.
FORMULA = re.compile(r"\$\$[^$]{1,200}\$\$|\$[^$\s](?:[^$\n]{0,60}[^$\s])?\$")
# Lines that everyone has, in whichever place.
ROUTINE = re.compile(r"(?m)^\s*(work\.\w+\(|import |from \S+ import |my_name\b|\w+ = \.\.\.).*")


class Work(NamedTuple):
    """The runs of one notebook that the task does not force."""

    code: Runs
    words: dict[str, Runs]  # by written part

    def all_words(self) -> Runs:
        """Those of every part together."""
        return set().union(*self.words.values())


def plain_words(text: str) -> list[str]:
    """The words and numbers, without case or accents.

    >>> plain_words("Jón's F, in 1990")
    ['jon', 's', 'f', 'in', '1990']
    """
    text = unicodedata.normalize("NFKD", PICTURE.sub(" ", text).casefold())
    return re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", text))


def word_runs(text: str) -> Runs:
    """Formulas are left out, since there is one way to write each.

    >>> word_runs("It fell in 1990.") == word_runs("it FELL in 2004")
    True
    """
    words = plain_words(FORMULA.sub(" ", text))
    return _runs(["0" if word.isdigit() else word for word in words], WORD_RUN)


def code_runs(sources: Iterable[str]) -> Runs:
    """The cells are read as one, so it does not matter where they are split.

    >>> code_runs(["z = f + m", "s = np.exp(-z)"]) == code_runs(["a=b+c # Z\\nd=np.exp(-a)"])
    True
    """
    tokens = TOKEN.findall(ROUTINE.sub("", "\n".join(sources)))
    return _runs([_kind(x) for x in tokens if x[0] not in "#,"], CODE_RUN)


def _kind(token: str) -> str:
    if token.isidentifier() and not keyword.iskeyword(token):
        return "name"
    return token.replace("'", '"')


def _runs(tokens: list[str], length: int) -> Runs:
    return set(zip(*(tokens[k:] for k in range(length)), strict=False))


@cache
def _taught() -> tuple[Runs, Runs]:
    """The code and the words of the chapters, and of their exercises' hints and solutions."""
    folder = shipped("notebooks")
    cells = [cell for path in folder.glob("*.ipynb") for cell in read_cells(path)]
    texts = [
        node.value
        for path in folder.glob("exercises/*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    ]
    code = code_runs([*(x.source for x in cells if x.kind == "code"), *texts])
    return code, word_runs("\n".join([*(x.source for x in cells), *texts]))


def _guided(key: Key) -> Runs:
    master = key.folder / "master.ipynb"
    cells = read_cells(master) if master.is_file() else []
    return code_runs(x.source.partition("# Solution")[2] for x in cells if "guided" in x.tags)


class Task:
    """What an assignment puts in everyone's hands: the blank, its hints, and the chapters.

    That takes in earlier releases' blanks and hints. It also takes in the answers in the master's
    cells that are tagged "guided": the instructions lead everyone to those same lines.
    """

    def __init__(self, key: Key) -> None:
        self.key = key
        blank_code = handed_out(key.notebook, "code")
        self._given = set(blank_code)
        texts = [*blank_code, *handed_out(key.notebook, "markdown")]
        texts += earlier_texts(key.folder)["hints"]
        texts += [text for x in key.parts.values() for text in (x.hint, x.asks, x.question)]
        snippets = re.findall(r"`([^`\n]+)`", "\n".join(texts))
        code, words = _taught()
        self._code = code | code_runs([*blank_code, *snippets]) | _guided(key)
        self._words = words | word_runs("\n".join(texts))

    def beyond(self, cells: list[Cell]) -> Work:
        """What these cells add to all that."""
        texts = written_answers(cells, self.key)
        code = []
        for part, cell in own_work(cells, self.key):
            if cell.kind == "code" and cell.source.strip() not in self._given:
                code.append(cell.source)
                if re.search(r"""["'#](\s*\w+\W){8}""", cell.source):  # saves parsing the rest
                    name = part or "the code"
                    texts[name] = "\n".join([texts.get(name, ""), *words_in_code(cell, self.key)])
        words = {part: word_runs(text) - self._words for part, text in texts.items()}
        return Work(code_runs(code) - self._code, words)


def held_by_more_than(count: float, everyone: list[Runs]) -> Runs:
    """The runs that so many have.

    >>> held_by_more_than(1, [{("a",), ("b",)}, {("a",)}])
    {('a',)}
    """
    holders = Counter(run for runs in everyone for run in runs)
    return {run for run, holding in holders.items() if holding > count}


def overlaps(these: list[Runs], those: list[Runs]) -> np.ndarray:
    """The number of runs in common: a row for each of these, and a column for each of those.

    >>> overlaps([{("a",), ("b",)}], [{("a",)}, set()]).tolist()
    [[1, 0]]
    """
    numbers: dict[tuple[str, ...], int] = {}
    rows = [[numbers.setdefault(run, len(numbers)) for run in runs] for runs in these + those]
    columns = np.array([number for row in rows for number in row], dtype=int)
    starts = np.cumsum([0, *map(len, rows)])
    has = csr_matrix((np.ones_like(columns), columns, starts), (len(rows), len(numbers) + 1))
    return (has[: len(these)] @ has[len(these) :].T).toarray()
