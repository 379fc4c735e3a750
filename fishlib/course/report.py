"""A student's own words, tables and figures, as one page."""

from pathlib import Path

from ..errors import InputError, warn
from ..files.writing import save
from ..show.page import SIGNATURE, element, page, picture
from ..show.prose import CLEANER, prose
from .key import Key
from .linked_pictures import with_pictures
from .notebook_file import Cell, Output, read_cells
from .student_work import own_work, words_in_code, written_answers

# How the outputs of work.check, .hint and .report begin. A saved notebook keeps only their text.
OUR_REMARKS = ("Right.", "Not yet.", "Not answered.", "Noted.", "**Hint.", "**Solution.", "Wrote ")


def cells_with_pictures(notebook: Path) -> tuple[list[Cell], list[str]]:
    """The cells, with the pictures that they link to; and the links that lead to none."""
    cells, missing = [], []
    for cell in read_cells(notebook):
        if cell.kind == "markdown" and not cell.untouched:
            source, lost = with_pictures(cell.source, notebook.parent)
            cell = cell._replace(source=source)
            missing += lost
        cells.append(cell)
    return cells, missing


def report_page(cells: list[Cell], key: Key, author: str) -> str:
    """The student's words and results, under the headings of the written parts."""
    body, heading = [element("p", author)], None
    for part, cell in own_work(cells, key):
        html = _cell(cell, key)
        if html.strip() and "work.score(" not in cell.source and "rubric" not in cell.tags:
            if part and part != heading:
                heading = part
                body.append(element("h2", key.parts[part].title))
            body.append(html)
    return page(key.title, body)


def _cell(cell: Cell, key: Key) -> str:
    if cell.kind != "code":
        return prose(cell.source)
    printed = "".join(output.get("text/plain", "") for output in cell.outputs)
    words = [quoted(text) for text in words_in_code(cell, key) if text not in printed]
    return "".join([*words, *map(shown, cell.outputs)])


def quoted(words: str) -> str:
    """Words from a code cell, which are not Markdown."""
    return element("blockquote", words, "as-typed")


def is_picture(output: Output) -> bool:
    """Whether an output is a figure."""
    return any(kind.startswith("image/") for kind in output)


def shown(output: Output) -> str:
    """One output as HTML, unless it is a remark of our own."""
    text = output.get("text/plain", "")
    if not output or text.startswith(OUR_REMARKS):
        return ""
    for kind in ("image/png", "image/jpeg"):
        if kind in output:
            encoded = output[kind].replace("\n", "")
            return f"<p>{picture(encoded, text, kind)}</p>"
    if "text/html" in output:
        return f'<div class="output">{CLEANER.clean(output["text/html"])}</div>'
    if "text/markdown" in output:
        return prose(output["text/markdown"])
    return element("pre", text)


def write_report(notebook: Path, key: Key, author: str) -> Path:
    """Save that page beside the notebook."""
    (cells, missing), path = cells_with_pictures(notebook), notebook.with_suffix(".html")
    if path.exists() and SIGNATURE not in path.read_text(encoding="utf-8", errors="replace"):
        raise InputError(f"{path} is there already, and is not a report of ours. Rename it first.")
    if not written_answers(cells, key) or not any(cell.outputs for cell in cells):
        warn(f"{notebook} has no text or no results of yours yet. Run it, save it, and try again.")
    if missing:
        warn(
            f"The report lacks {', '.join(missing)}. Keep pictures in the notebook's folder as PNG "
            "or JPEG, or paste them into the text."
        )
    save(path, report_page(cells, key, author))
    return path
