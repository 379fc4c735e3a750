"""Rebuild notebooks from their twins, run them, and say which outputs changed.

python start.py refresh          every notebook
python start.py refresh 02 03    those whose names start so (1_ is the first assignment)
"""

import hashlib
import os
import subprocess
import sys
import time
import warnings
from pathlib import Path
from typing import Any

import jupytext
import nbformat
from nbclient import NotebookClient

from .blank import blank
from .shape import lab_metadata

ROOT = Path(__file__).resolve().parent.parent
WIDGET = "application/vnd.jupyter.widget-view+json"


def pairs() -> dict[Path, Path]:
    """Each twin, and the notebook that is made from it."""
    twins = sorted(ROOT.glob("notebooks/text/*.py"))
    masters = {
        twin: twin.with_suffix(".ipynb") for twin in sorted(ROOT.glob("assignments/*/master.py"))
    }
    return {twin: twin.parent.parent / f"{twin.stem}.ipynb" for twin in twins} | masters


def read(twin: Path) -> Any:
    notebook = jupytext.read(twin)
    # With no jupytext settings in it, JupyterLab never prefers the twin to a student's edits.
    notebook.metadata = {"kernelspec": notebook.metadata.kernelspec}
    return notebook


def text_of(notebook: Any) -> str:
    return str(nbformat.writes(notebook)) + "\n"


def built(twin: Path, folder: Path) -> Any:
    """The twin as a notebook that has been run in `folder`."""
    notebook = read(twin)
    metadata = dict(notebook.metadata)
    client = NotebookClient(notebook, record_timing=False, coalesce_streams=True, timeout=300)
    variables = os.environ | {"TQDM_DISABLE": "1"}  # a progress bar differs from run to run
    with warnings.catch_warnings():
        # On Windows, zmq remarks on the event loop and then manages well enough.
        warnings.filterwarnings("ignore", "Proactor event loop")
        client.execute(cwd=folder, env=variables, stderr=subprocess.DEVNULL)
    notebook.metadata = metadata
    seen = []
    for cell in notebook.cells:
        # Ids that follow from the text keep a refresh with no change free of any diff.
        seen.append(cell.source)
        cell.id = hashlib.sha1(f"{seen.count(cell.source)}{cell.source}".encode()).hexdigest()[:8]
        cell.metadata.pop("lines_to_next_cell", None)
        if twin.stem != "master":  # an assignment's figures are drawn by the student's own code
            cell.metadata.update(lab_metadata(cell))
        for output in cell.get("outputs", []):
            # A stored widget opens as an error message. Without it, the picture shows.
            output.get("data", {}).pop(WIDGET, None)
    return notebook


def outputs(notebook: Any) -> dict[str, Any]:
    return {
        cell.id: [output.get("data", output.get("text")) for output in cell.outputs]
        for cell in notebook.cells
        if cell.cell_type == "code"
    }


def main(prefixes: list[str]) -> None:
    names = {twin: twin.parent.name if twin.stem == "master" else twin.stem for twin in pairs()}
    chosen = {t: n for t, n in pairs().items() if names[t].startswith(tuple(prefixes or [""]))}
    if not chosen:
        sys.exit(f"No twin's name starts with {' or '.join(prefixes)}.")
    for twin, path in chosen.items():
        before = outputs(nbformat.read(path, as_version=4)) if path.exists() else {}
        started = time.perf_counter()
        notebook = built(twin, path.parent)
        after = outputs(notebook)
        print(f"{names[twin]}: ran in {time.perf_counter() - started:.0f} s")
        for cell in notebook.cells:
            if cell.id in before and before[cell.id] != after[cell.id]:
                print(f"  new output from unchanged code: {cell.source.splitlines()[-1]}")
        path.write_text(text_of(notebook), encoding="utf-8", newline="\n")
        if twin.stem == "master":
            twin.parent.with_suffix(".ipynb").write_text(
                blank(notebook, twin.parent), encoding="utf-8", newline="\n"
            )


if __name__ == "__main__":
    main(sys.argv[1:])
