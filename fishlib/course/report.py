"""A student's own words, tables and figures, picked out of their notebook."""

import hashlib
import json
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

from ..errors import InputError, warn
from ..files.text import read_text
from .key import Key
from .pages import CLEANER, SIGNATURE, page, prose

PROMPT = "*Double-click here, and write your answer.*"


class Cell(NamedTuple):
    kind: str
    source: str
    untouched: bool  # still as we wrote it, in whichever release
    tags: list[str]
    outputs: list[dict[str, Any]]


def stamp(source: str) -> str:
    return hashlib.sha256(source.strip().encode(errors="replace")).hexdigest()[:12]


def read_cells(path: Path) -> list[Cell]:
    text = read_text(path)
    try:
        cells = []
        for cell in json.loads(text)["cells"]:
            source, tags = (
                "".join(cell["source"]),
                [*map(str, cell.get("metadata", {}).get("tags", []))],
            )
            for name, picture in cell.get("attachments", {}).items():
                for kind, data in picture.items():
                    source = source.replace(
                        f"attachment:{name}", f"data:{kind};base64,{''.join(data)}"
                    )
            outputs = [_flat(output) for output in cell.get("outputs", [])]
            cells.append(
                Cell(
                    cell["cell_type"],
                    source,
                    cell.get("metadata", {}).get("fishlib") == stamp(source),
                    tags,
                    outputs,
                )
            )
        return cells
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(f"{path.name} is damaged, or is not a notebook. Save it again.") from None


def _flat(output: dict[str, Any]) -> dict[str, Any]:
    """What can be shown of one output, by its media type. Errors and warnings are left out."""
    if output.get("name") == "stdout":
        return {"text/plain": "".join(output["text"])}
    data = output.get("data", {})
    return {
        kind: "".join(data[kind])
        for kind in ("image/png", "text/html", "text/plain")
        if kind in data
    }


def own_work(cells: list[Cell], key: Key) -> Iterator[tuple[str | None, Cell]]:
    """Each cell but our instructions, with the written part under which it stands."""
    ours = [cell for cell in read_cells(key.notebook) if cell.kind == "markdown"]
    sources, part = {cell.source.strip() for cell in ours}, None
    for cell in cells:
        # Both a question and its answer carry the tag, so either may be deleted.
        part = next((tag for tag in cell.tags if tag in key.parts), part)
        if cell.kind != "markdown" or not (cell.untouched or cell.source.strip() in sources):
            yield part, cell._replace(source=cell.source.replace(PROMPT, ""))


def written_answers(cells: list[Cell], key: Key) -> dict[str, str]:
    answers: dict[str, str] = {}
    first = next(name for name, part in key.parts.items() if part.written)
    for part, cell in own_work(cells, key):
        if cell.kind != "code" and cell.source.strip():
            answers[part or first] = f"{answers.get(part or first, '')}\n\n{cell.source}".strip()
    return answers


def report_page(cells: list[Cell], key: Key, author: str) -> str:
    body, heading = [f"<p>{escape(author)}</p>"], None
    for part, cell in own_work(cells, key):
        shown = "".join(map(_shown, cell.outputs)) if cell.kind == "code" else prose(cell.source)
        if shown.strip() and "work.score(" not in cell.source and "rubric" not in cell.tags:
            if part and part != heading:
                body.append(f"<h2>{escape(key.parts[heading := part].title)}</h2>")
            body.append(shown)
    return page(key.title, body)


def _shown(output: dict[str, Any]) -> str:
    text = output.get("text/plain", "")
    if not output or text.startswith(("Right.", "Not yet.", "Not answered.", "**Hint.", "Wrote ")):
        return ""
    if "image/png" in output:
        picture = escape(output["image/png"].replace("\n", ""))
        return f'<p><img src="data:image/png;base64,{picture}" alt="{escape(text)}"></p>'
    if "text/html" in output:
        return f'<div class="output">{CLEANER.clean(output["text/html"])}</div>'
    return f"<pre>{escape(text)}</pre>"


def write_report(notebook: Path, key: Key, author: str) -> Path:
    cells, path = read_cells(notebook), notebook.with_suffix(".html")
    if path.exists() and SIGNATURE not in path.read_text(encoding="utf-8", errors="replace"):
        raise InputError(f"{path} is there already, and is not a report of ours. Rename it first.")
    if not written_answers(cells, key) or not any(cell.outputs for cell in cells):
        warn(f"{notebook} has no text or no results of yours yet. Run it, save it, and try again.")
    path.write_text(report_page(cells, key, author), encoding="utf-8", errors="replace")
    return path
