"""Read the cells of a saved notebook, trusting nothing about its shape."""

import hashlib
import json
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import InputError
from ..files.cells.text import read_text

Output = dict[str, str]  # what can be shown of one output, by its media type
SHOWN = ("image/png", "image/jpeg", "text/html", "text/markdown", "text/plain")


class Cell(NamedTuple):
    kind: str
    source: str
    untouched: bool  # still as we wrote it, in whichever release
    tags: list[str]
    outputs: list[Output]
    number: int | None = None  # shown beside a code cell that has been run
    failed: bool = False


def stamp(source: str) -> str:
    """A mark for a cell's metadata, which no longer fits once the cell is edited."""
    return hashlib.sha256(source.strip().encode(errors="replace")).hexdigest()[:12]


def read_cells(path: Path) -> list[Cell]:
    """Every cell, with its pasted pictures written into its text."""
    text = read_text(path)
    try:
        return [_cell(stored) for stored in json.loads(text)["cells"]]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(f"{path.name} is damaged, or is not a notebook. Save it again.") from None


def _cell(stored: dict[str, Any]) -> Cell:
    source, metadata = "".join(stored["source"]), stored.get("metadata", {})
    for name, picture in stored.get("attachments", {}).items():
        for kind, data in picture.items():
            source = source.replace(f"attachment:{name}", f"data:{kind};base64,{''.join(data)}")
    return Cell(
        kind=stored["cell_type"],
        source=source,
        untouched=metadata.get("fishlib") == stamp(source),
        tags=[str(tag) for tag in metadata.get("tags", [])],
        outputs=[_output(output) for output in stored.get("outputs", [])],
        number=count if isinstance(count := stored.get("execution_count"), int) else None,
        failed=any(output.get("output_type") == "error" for output in stored.get("outputs", [])),
    )


def _output(stored: dict[str, Any]) -> Output:
    """Errors and warnings are left out."""
    if stored.get("name") == "stdout":
        return {"text/plain": "".join(stored["text"])}
    data = stored.get("data", {})
    return {kind: "".join(data[kind]) for kind in SHOWN if kind in data}
