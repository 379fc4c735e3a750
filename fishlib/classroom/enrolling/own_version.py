"""A class's own version of an assignment: its rubric, and the notebook that agrees with it."""

import json
import re
from dataclasses import asdict
from pathlib import Path
from typing import Any

import tomli_w

from ...course.key import Key, key_for
from ...course.notebook_file import read_cells, stamp
from ...course.paper import Blank, Paper
from ...course.rubric import Part, own_rubric
from ...course.student_work import PROMPT
from ...errors import InputError
from ...files.writing import save
from ...stock import Stock

StoredCell = dict[str, Any]

HOW_TO = """\
# This class's version of the assignment. Edit it, and then hand out or mark.
# Change a part's points, delete a part, or add one of your own at the end, like these:
#
# [parts.discards]
# title = "V Discards"
# points = 5
# written = true
# question = "How would unreported discards change your result?"
#
# [parts.peak_year]
# title = "VI The peak"
# points = 3
# question = "In which year were the most fish caught?"
# right = 'stock.catch.sum(axis="columns").idxmax()'
# tolerance = 0

"""
NO_POINTS = "*In your class, this step carries no points of its own.*"


def keep_rubric(number: int, folder: Path) -> Path:
    """Put our rubric in the class folder, where no later release can change it, unless one is there."""
    path = own_rubric(number, folder)
    if not path.exists():
        save(path, HOW_TO + key_for(number).rubric_file.read_text(encoding="utf-8"))
    return path


def customise(number: int, folder: Path) -> str:
    """The command that gives an instructor a rubric to edit."""
    return f"Edit {keep_rubric(number, folder)} in a text editor, and then hand out or mark."


def try_questions(key: Key, stock: Stock) -> None:
    """A slip in an instructor's answer must not become a mark against the class."""
    for part in key.added:
        where = f"{key.rubric_file}, part {part.name}"
        if not part.written and not part.right:
            raise InputError(f"{where} needs either written = true, or its right answer.")
        if part.written:
            continue
        try:
            right = key.right_answer(part, Paper(stock, {}))
            Paper(stock, {}).expect(part.name, right, given=right)
        except Blank:  # it builds on the student's own answers
            continue
        except Exception as error:  # whatever the instructor's expression may raise
            raise InputError(
                f"{where}: right gives no numbers for {stock.name} ({type(error).__name__}: {error}). "
                "Correct the expression."
            ) from None


def write_students_rubric(key: Key, folder: Path, for_marking: bool = False) -> None:
    """The rubric that a student's checks read, if it is not ours, without any secret answers.

    for_marking: still name the variables that a secret answer reads, so that they are reported.
    """
    path, ours = own_rubric(key.number, folder), key_for(key.number)
    if key.parts == ours.parts and key.title == ours.title and not path.exists():
        return
    parts = {}
    for name, part in key.parts.items():
        # The checks do not need `taught`, and a student's earlier release would refuse it.
        parts[name] = {x: value for x, value in asdict(part).items() if x not in ("name", "taught")}
        if part.secret:
            read = re.findall(r"""their\[["'](\w+)["']\]""", part.right) if for_marking else []
            parts[name] |= {"right": "", "shows": " ".join(read)}
    save(path, tomli_w.dumps({"title": key.title, "parts": parts}).encode())


def notebook_for(key: Key, name: str) -> dict[str, Any]:
    """The blank notebook as this class has it, with the student's name."""
    notebook = json.loads(key.notebook.read_text(encoding="utf-8"))
    cells = [new for cell in notebook["cells"] for new in _adapted(cell, key, name)]
    last = max(k for k, cell in enumerate(cells) if _text_of(cell).startswith("## Hand it in"))
    cells[last:last] = [cell for part in key.added for cell in _question(part)]
    for k, cell in enumerate(cells):
        cell["id"] = f"cell-{k}"
    notebook["cells"] = cells
    notebook["metadata"]["fishlib"] = _fingerprint(cells)
    return notebook


def agrees(path: Path, key: Key) -> bool:
    """Whether a handout shows this rubric and these questions. An unreadable one is left alone."""
    try:
        text = "\n".join(cell.source for cell in read_cells(path))
    except InputError:
        return True
    return key.rubric() in text and all(part.question.strip() in text for part in key.added)


def is_untouched(path: Path) -> bool:
    """Whether a handout is still as it was written: nothing typed in it, and nothing run."""
    try:
        notebook = json.loads(path.read_text(encoding="utf-8"))
        return bool(notebook["metadata"]["fishlib"] == _fingerprint(notebook["cells"]))
    except (ValueError, LookupError, TypeError):
        return False


def _fingerprint(cells: list[StoredCell]) -> str:
    return stamp(json.dumps([[_text_of(cell), cell.get("outputs")] for cell in cells]))


def _text_of(cell: StoredCell) -> str:
    return "".join(cell["source"])


def _adapted(cell: StoredCell, key: Key, name: str) -> list[StoredCell]:
    tags, dropped = cell["metadata"].get("tags", []), set(key.our_parts) - set(key.parts)
    if "whose" in tags:
        # As a Python string, a name stays text whatever is in it.
        return [cell | {"source": [f"my_name = {name!r}\n", "stock = work.stock()\n", "stock"]}]
    if "rubric" in tags:
        return [_text(f"## How it is marked\n\n{key.rubric()}", "rubric")]
    if dropped.intersection(tags):
        return []
    # Later steps may build on a dropped one, so its task stays.
    if any(_text_of(cell) == f'work.check("{part}")' for part in dropped):
        return [_text(NO_POINTS)]
    return [cell]


def _question(part: Part) -> list[StoredCell]:
    words = f"## {part.title}\n\n{part.question.strip()}"
    if part.written:
        return [_text(words, part.name), _text(PROMPT, part.name)]
    return [_text(words), _code(f"{part.name} = ..."), _code(f'work.check("{part.name}")')]


def _text(source: str, *tags: str) -> StoredCell:
    metadata = {"fishlib": stamp(source), "tags": list(tags)}
    return {"cell_type": "markdown", "metadata": metadata, "source": source}


def _code(source: str) -> StoredCell:
    return {
        "cell_type": "code",
        "execution_count": None,
        "metadata": {},
        "outputs": [],
        "source": source,
    }
