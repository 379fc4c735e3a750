"""Lay out the course in a folder, for those who installed fishlib as a package."""

from pathlib import Path

from ..files.catalogue import shipped
from ..files.writing import save

WANTED = [
    ("notebooks", "*.ipynb"),
    ("notebooks", "exercises/*.py"),
    ("notebooks", "data/*"),
    ("assignments", "*.ipynb"),
    ("assignments", "README.md"),
    ("docs", "*.md"),
    ("docs", "*.png"),
]
SOLUTIONS = [("assignments", "*/master.ipynb")]


def copy_course(folder: Path, solutions: bool = False) -> str:
    """Copy what is not there yet. `solutions` adds the assignments' worked notebooks."""
    copied = kept = 0
    for name, pattern in WANTED + (SOLUTIONS if solutions else []):
        for source in shipped(name).glob(pattern):
            target = folder / name / source.relative_to(shipped(name))
            if target.exists():
                kept += 1
            else:
                save(target, source.read_bytes())
                copied += 1
    return (
        f"Copied {copied} files to {folder}, and left {kept} that were there as they were.\n"
        "To begin, go to that folder and run: jupyter lab"
    )
