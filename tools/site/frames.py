"""A chapter's figures and sliders as files and HTML, for its page and its deck.

A page that includes `_static/sliders.js` and `_static/sliders.css` gets working sliders.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

from fishlib.files.writing import new_folder

from .. import shape
from . import cache

HERE = Path(__file__).parent
RECORD = "record.json"


class ChapterError(Exception):
    """A chapter did not run to its end."""


@dataclass(frozen=True)
class Rendered:
    """`cell_index` counts all of the notebook's cells from 0. `to_root` is "..", say, or ""."""

    folder: str  # of the pictures, from the site's root
    cells: dict[int, dict[str, Any]]

    def slider(self, cell_index: int, to_root: str) -> str | None:
        """The HTML of the cell's working slider, if it has one."""
        found = self.cells.get(cell_index, {}).get("sliders", [])
        return "".join(_slider(slider, self._address(to_root)) for slider in found) or None

    def figure(self, cell_index: int, to_root: str) -> str | None:
        """The HTML of a sharp copy of the cell's figure, if it has one. A slider's is not one."""
        found = self.cells.get(cell_index, {}).get("figures", [])
        return "".join(image(figure, self._address(to_root)) for figure in found) or None

    def _address(self, to_root: str) -> str:
        return f"{to_root.rstrip('/') or '.'}/{self.folder}/"


def image(picture: dict[str, Any], address: str) -> str:
    width, height = picture["size"]
    return (
        f'<img class="fl-figure" loading="lazy" src="{escape(address + picture["file"])}" '
        f'width="{width}" height="{height}" alt="{escape(picture["alt"])}">'
    )


def _control(control: dict[str, Any]) -> str:
    label, values, start = escape(control["label"]), control["values"], control["start"]
    if control["choice"]:
        options = "".join(
            f'<option value="{k}"{" selected" * (k == start)}>{escape(value)}</option>'
            for k, value in enumerate(values)
        )
        field = f'<select aria-label="{label}">{options}</select>'
    else:
        field = (
            f'<input type="range" aria-label="{label}" max="{len(values) - 1}" value="{start}">'
            f'<span class="fl-value" aria-hidden="true">{escape(values[start])}</span>'
        )
    return f'<label class="fl-control"><span>{label}</span>{field}</label>'


def _slider(slider: dict[str, Any], address: str) -> str:
    start = 0
    for control in slider["controls"]:
        start = start * len(control["values"]) + control["start"]
    data = escape(json.dumps(slider | {"address": address}, separators=(",", ":")))
    return (
        f'<div class="fl-slider tex2jax_ignore" data-slider="{data}">'
        f'<div class="fl-controls">{"".join(map(_control, slider["controls"]))}</div>'
        f"{image(slider['frames'][start], address)}"
        '<p class="fl-note" role="status"></p></div>'
    )


def code_cells(notebook: Path) -> dict[int, str]:
    """The code to run, by its place among all the cells. The book makes its own practice."""
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    code = {k: "".join(x["source"]) for k, x in enumerate(cells) if x["cell_type"] == "code"}
    return {k: source for k, source in code.items() if not shape.PRACTICE.search(source)}


def _recording(notebook: Path) -> Path:
    """The folder that holds the chapter's pictures. It is run only if something has changed."""
    code = list(code_cells(notebook).values())
    files = [*cache.science(), *cache.drawing("\n".join(code)), HERE / "recording.py"]
    folder = cache.CACHE / "frames" / notebook.stem / cache.digest(json.dumps(code), files)
    if not (folder / RECORD).exists():
        shutil.rmtree(folder.parent, ignore_errors=True)
        with new_folder(folder) as made, tempfile.TemporaryDirectory() as scratch:
            _run(notebook, made, Path(scratch))
    return folder


def _run(notebook: Path, folder: Path, where: Path) -> None:
    variables = os.environ | {
        "PYTHONPATH": str(cache.ROOT),
        "PYTHONUTF8": "1",
        "TQDM_DISABLE": "1",
        "MPLBACKEND": "agg",
        "OPENBLAS_NUM_THREADS": "1",  # the other cores run other chapters
    }
    command = [sys.executable, "-m", "tools.site.recording", str(notebook.resolve()), str(folder)]
    done = subprocess.run(command, cwd=where, env=variables, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise ChapterError(f"{notebook.name} does not run. {done.stderr.strip()}")


def rendered(notebook: Path, site: Path) -> Rendered:
    """Write a chapter's pictures, and the sliders' script and style, under `site`."""
    recording, folder = _recording(notebook), f"_frames/{notebook.stem}"
    cache.mirror(recording, site / folder, "*.webp")
    for name in ("sliders.js", "sliders.css"):
        cache.write_if_changed(site / "_static" / name, (HERE / "static" / name).read_bytes())
    cells = json.loads((recording / RECORD).read_text(encoding="utf-8"))
    return Rendered(folder, dict(zip(code_cells(notebook), cells, strict=True)))
