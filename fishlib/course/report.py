"""A student's own words, tables and figures, as one page."""

import time
from collections.abc import Iterable
from pathlib import Path

from .._checks.inputs import plural
from ..errors import InputError, warn
from ..files.writing import save
from ..show.page import SIGNATURE, element, page, picture
from ..show.prose import CLEANER, prose
from .key import Key
from .linked_pictures import with_pictures
from .notebook_file import Cell, Output, read_cells
from .runs import Run, behind, never_run, stopped
from .student_work import own_work, words_in_code, written_answers

# How the outputs of work.check, .hint and .report begin. A saved notebook keeps only their text.
OUR_REMARKS = ("Right.", "Not yet.", "Not answered.", "Noted.", "**Hint.", "**Solution.", "Wrote ")
SAVE_AGAIN = "To bring it up to date, choose File, Save Notebook, and run this cell again."
RUN_AGAIN = "Choose Kernel, Restart Kernel and Run All Cells. Then save, and run this cell again."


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


def report_page(
    cells: list[Cell], key: Key, author: str, origin: str = "", doubts: Iterable[str] = ()
) -> str:
    """The student's words and results, under the headings of the written parts."""
    body, heading = [element("p", author)], None
    body += [element("p", origin, "small")] if origin else []
    body += [element("p", doubt, "flag") for doubt in doubts]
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


def write_report(notebook: Path, key: Key, author: str, runs: list[Run]) -> str:
    """Save that page beside the notebook, and say what it holds. `runs` are the kernel's."""
    (cells, missing), path = cells_with_pictures(notebook), notebook.with_suffix(".html")
    if path.exists() and not _is_a_report(path):
        raise InputError(f"{path} is there already, and is not a report of ours. Rename it first.")
    saved = notebook.stat().st_mtime
    doubts = _doubts(notebook.name, cells, key, saved, runs)
    for doubt in doubts:
        warn(doubt)
    if missing:
        warn(
            f"The report lacks {', '.join(missing)}. Keep pictures in the notebook's folder as PNG "
            "or JPEG, or paste them into the text."
        )
    origin = f"From {notebook.name}, as it was saved {_when(saved)}."
    save(path, report_page(cells, key, author, origin, doubts))
    return (
        f"Wrote {path}.\nIt holds the notebook as it was saved {_when(saved)}, {_ago(saved)}:\n"
        f"{_contents(cells, key)}\nAnything that you typed after that is not in it.\n{SAVE_AGAIN}"
    )


def _doubts(name: str, cells: list[Cell], key: Key, saved: float, runs: list[Run]) -> list[str]:
    """Why the saved cells may not be the student's finished work."""
    doubts = []
    if lag := behind(cells, saved, runs):
        doubts.append(f"The report holds an old draft of {name}. {lag} {SAVE_AGAIN}")
    elif not written_answers(cells, key) or not any(cell.outputs for cell in cells):
        doubts.append(f"{name} has no text or no results of yours yet. {RUN_AGAIN}")
    # Saving may well mend what an old draft lacks, so that goes unsaid until then.
    if stop := stopped(cells, saved, runs) or ("" if doubts else never_run(cells)):
        doubts.append(f"The report may lack results, or hold old ones. {stop} {RUN_AGAIN}")
    return doubts


def _is_a_report(path: Path) -> bool:
    return SIGNATURE in path.read_text(encoding="utf-8", errors="replace")


def _contents(cells: list[Cell], key: Key) -> str:
    """Enough to know a draft by. No kernel can see edits to text, so the student must look."""
    answers, lines = written_answers(cells, key), []
    for name, part in key.parts.items():
        if part.written:
            words = answers.get(name, "").split()
            ending = " ".join(words[-6:])[-60:]
            held = f'{len(words)} {plural("word", len(words))}, ending "{ending}"'
            lines.append(f"{part.title}: {held if words else 'no text'}")
    figures = sum(is_picture(output) for cell in cells for output in cell.outputs)
    lines.append(f"Figures: {figures}")
    return "\n".join(f"  {line}" for line in lines)


def _when(moment: float) -> str:
    return time.strftime("on %Y-%m-%d at %H:%M:%S", time.localtime(moment))


def _ago(moment: float) -> str:
    seconds = max(0, time.time() - moment)
    for unit, length in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if count := int(seconds // length):
            return f"{count} {plural(unit, count)} ago"
    return "under a minute ago"


def warn_of_old_report(notebook: Path) -> None:
    """For when a cell has failed, so that Run All will not reach `work.report()`."""
    path = notebook.with_suffix(".html")
    if path.is_file() and _is_a_report(path):
        warn(
            f"{path.name} is still the report written {_when(path.stat().st_mtime)}. Run All stops "
            "at an error, and does not renew it. Mend the error, save, and run work.report() again."
        )
