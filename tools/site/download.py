"""The whole course as one zip file, which the book's front page offers."""

import io
import zipfile
from pathlib import Path

from fishlib.course.restore import originals

from .cache import ROOT

FOLDER = "fishlib-course"  # not "fishlib", which Python would take for the library
# Named one by one, because a class folder or a student's files may lie among the course's own.
PATTERNS = (
    "start.py conftest.py pyproject.toml constraints.txt environment.yml .importlinter",
    "README.md LICENSE LICENSE-TEXT.md CITATION.cff",
    "fishlib/**/* tools/**/* tests/**/* docs/* datasets/*/*",
    "notebooks/text/*.py notebooks/exercises/*.py notebooks/diagrams/*.py notebooks/data/*",
    "notebooks/practice/*.py",
    "assignments/README.md assignments/*/master.py assignments/*/master.ipynb",
    "assignments/*/key_?.py assignments/*/oral_?.py assignments/[0-9]_*/rubric.toml",
    "assignments/*/earlier_handouts.json",
)
FIXED_DATE = (2020, 1, 1, 0, 0, 0)  # so that the same course gives the same file


def _is_litter(name: Path) -> bool:
    """What Python, JupyterLab or a file browser leaves in a folder."""
    return any(part == "__pycache__" or part.startswith(".") for part in name.parts[1:])


def course_files() -> list[Path]:
    """The course's own files, named from its folder."""
    found = [path for line in PATTERNS for pattern in line.split() for path in ROOT.glob(pattern)]
    names = {path.relative_to(ROOT) for path in [*found, *originals().values()] if path.is_file()}
    return sorted(name for name in names if not _is_litter(name))


def course_zip() -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name in course_files():
            entry = zipfile.ZipInfo(f"{FOLDER}/{name.as_posix()}", FIXED_DATE)
            entry.external_attr = 0o100644 << 16  # an ordinary file that its owner may change
            archive.writestr(entry, (ROOT / name).read_bytes(), zipfile.ZIP_DEFLATED)
    return packed.getvalue()
