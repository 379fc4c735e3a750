"""Write down what the releases' assignments said: python -m tools.earlier_handouts

Marking must know our own old words, or it would take them for a student's. Run this in a clone,
after adding a release to tools/releases.py.
"""

import json
import subprocess
import tomllib
from pathlib import Path

from .refresh import ROOT
from .releases import RELEASES


def _as_released(release: str, path: Path) -> str:
    """The file's text, or "" if that release did not have it."""
    command = ["git", "show", f"{release}:{path.relative_to(ROOT).as_posix()}"]
    return subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8").stdout


def _sources(notebook: str, kind: str) -> list[str]:
    cells = json.loads(notebook)["cells"]
    return ["".join(cell["source"]).strip() for cell in cells if cell["cell_type"] == kind]


def texts_of(folder: Path) -> dict[str, list[str]]:
    texts: dict[str, list[str]] = {"markdown": [], "code": [], "hints": [], "solution": []}
    for release in RELEASES:
        if blank := _as_released(release, folder.with_suffix(".ipynb")):
            parts = tomllib.loads(_as_released(release, folder / "rubric.toml"))["parts"]
            texts["markdown"] += _sources(blank, "markdown")
            texts["code"] += _sources(blank, "code")
            texts["hints"] += [part["hint"] for part in parts.values() if "hint" in part]
            texts["solution"] += _sources(_as_released(release, folder / "master.ipynb"), "code")
    return {kind: list(dict.fromkeys(found)) for kind, found in texts.items()}


if __name__ == "__main__":
    for master in sorted(ROOT.glob("assignments/*/master.py")):
        text = json.dumps(texts_of(master.parent), indent=1, ensure_ascii=False) + "\n"
        (master.parent / "earlier_handouts.json").write_text(text, encoding="utf-8", newline="\n")
