"""Make an assignment's blank notebook from its master.

In the master, a code cell tagged "solution" loses everything from the line `# Solution` on, and a text
cell so tagged becomes a prompt. Cells tagged "hidden" go, and the one tagged "rubric" becomes text.
The tag "guided" is for an answer that the instructions all but dictate, and so is no sign of copying.
"""

from pathlib import Path
from typing import Any

import nbformat

from fishlib.course.key import Key
from fishlib.course.notebook_file import stamp
from fishlib.course.student_work import PROMPT


def blank(master: Any, folder: Path) -> str:
    """`folder` holds the assignment's rubric."""
    cells: list[dict[str, object]] = []
    for cell in master.cells:
        tags, kind, source = cell.metadata.get("tags", []), cell.cell_type, cell.source
        if "hidden" in tags:
            continue
        if "rubric" in tags:
            kind, source = "markdown", f"## How it is marked\n\n{Key(folder).rubric()}"
        elif "solution" in tags:
            source = source[: source.index("# Solution")].strip() if kind == "code" else PROMPT
        new = nbformat.v4.new_code_cell if kind == "code" else nbformat.v4.new_markdown_cell
        kept = [tag for tag in tags if tag not in ("solution", "guided")]
        metadata: dict[str, object] = {"tags": kept} if kept else {}
        if kind == "markdown":  # so that a report can tell our words from the student's
            metadata["fishlib"] = stamp(source)
        cells.append(new(source, id=f"cell-{len(cells)}", metadata=metadata))
    notebook = nbformat.v4.new_notebook(cells=cells, metadata=master.metadata)
    return str(nbformat.writes(notebook)) + "\n"
