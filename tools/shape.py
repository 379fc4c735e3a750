"""Which cells are folded, held back or left out: the rules that notebook, book and deck share."""

import re
from itertools import pairwise
from typing import Any

ANSWER = "#### The answer"
GUESS = re.compile(r"\*\*Guess\s+first")
EXERCISE = re.compile(r"^exercise\[\d+\]\.check", re.MULTILINE)
# Its groups are the chapter and the kind of question. A mixed review has neither.
PRACTICE = re.compile(r"""^fl\.practice\((\d+)?(?:, *["'](\w+)["'])?\)""", re.MULTILINE)
HEADING = re.compile(r"^(#{1,6}) +(.+)", re.MULTILINE)
FENCED = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)


def tags(cell: Any) -> list[str]:
    return list(cell.metadata.get("tags", []))


def is_notebook_only(cell: Any) -> bool:
    return "notebook-only" in tags(cell)


def headings(cell: Any) -> list[tuple[int, str]]:
    """The rank and words of each heading in the cell. A comment in a block of code is not one."""
    text = FENCED.sub("", cell.source) if cell.cell_type == "markdown" else ""
    return [(len(marks), words) for marks, words in HEADING.findall(text)]


def is_picture(output: Any) -> bool:
    return "image/png" in output.get("data", {})


def is_folded(cell: Any) -> bool:
    """Whether the cell's code only draws. It must have been run, to tell if it shows a picture."""
    if cell.cell_type != "code" or EXERCISE.search(cell.source):
        return False
    if "drawing" in tags(cell):
        return True
    return any(map(is_picture, cell.outputs)) and not {"lesson", "unfolded"} & set(tags(cell))


def opens_answer(cell: Any) -> bool:
    return bool(cell.cell_type == "markdown" and cell.source.strip() == ANSWER)


def answers(cells: list[Any]) -> list[range]:
    """The places of each answer's cells, from its own heading to just before the next one."""
    ends = [k for k, cell in enumerate(cells) if headings(cell)] + [len(cells)]
    return [range(start, end) for start, end in pairwise(ends) if opens_answer(cells[start])]


def lab_metadata(cell: Any) -> dict[str, Any]:
    """What makes JupyterLab open the cell folded, or with the cells under its heading hidden."""
    if is_folded(cell):
        return {"jupyter": {"source_hidden": True}}
    return {"jp-MarkdownHeadingCollapsed": True} if opens_answer(cell) else {}
