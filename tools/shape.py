"""Which cells are folded, held back or left out: the rules that notebook, book and deck share."""

import re
from typing import Any

ANSWER = "#### The answer"
GUESS = re.compile(r"\*\*Guess\s+first")
EXERCISE = re.compile(r"^exercise\[\d+\]\.check", re.MULTILINE)


def tags(cell: Any) -> list[str]:
    return list(cell.metadata.get("tags", []))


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


def lab_metadata(cell: Any) -> dict[str, Any]:
    """What makes JupyterLab open the cell folded, or with the cells under its heading hidden."""
    if is_folded(cell):
        return {"jupyter": {"source_hidden": True}}
    return {"jp-MarkdownHeadingCollapsed": True} if opens_answer(cell) else {}
