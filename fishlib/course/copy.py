"""Lay out the course in a folder, for those who installed fishlib as a package."""

import shutil
from pathlib import Path

from ..files.catalogue import shipped

WANTED = {
    "notebooks": ["*.ipynb", "exercises/*.py", "data/*"],
    "assignments": ["*.ipynb", "README.md"],
    "docs": ["*.md", "*.png"],
}


def copy_course(folder: Path, solutions: bool = False) -> str:
    copied = kept = 0
    for name, patterns in WANTED.items():
        for pattern in patterns + ["*/master.ipynb"] * (solutions and name == "assignments"):
            for source in shipped(name).glob(pattern):
                if (target := folder / name / source.relative_to(shipped(name))).exists():
                    kept += 1
                else:
                    target.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(source, target)
                    copied += 1
    return (
        f"Copied {copied} files to {folder}, and left {kept} that were there as they were.\n"
        "To begin, go to that folder and run: jupyter lab"
    )
