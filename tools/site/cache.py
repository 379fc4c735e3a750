"""What the book keeps between builds, and how it tells that something has changed."""

import hashlib
import re
import shutil
from collections.abc import Callable, Iterable
from importlib.metadata import version
from pathlib import Path

from fishlib.files.writing import save

ROOT = Path(__file__).resolve().parents[2]
CACHE = ROOT / ".book_cache"
PACKAGES = ("matplotlib", "numpy", "pandas", "scipy")


def digest(text: str, files: Iterable[Path]) -> str:
    """Changes with the text, with any of the files, and with the packages that do the numbers."""
    total = hashlib.sha1(" ".join([text, *map(version, PACKAGES)]).encode())
    for path in sorted(set(files)):
        total.update(path.name.encode() + path.read_bytes())
    return total.hexdigest()[:12]


def science() -> list[Path]:
    """The data, and the code that reads it and calculates with it."""
    patterns = ["datasets/*/*.*", "notebooks/data/*.csv", "fishlib/*.py"]
    parts = [x for x in (ROOT / "fishlib").iterdir() if (x / "__init__.py").exists()]
    parts = [x for x in parts if x.name not in ("show", "course", "classroom")]
    patterns += [f"fishlib/{part.name}/**/*.py" for part in parts]
    return [path for pattern in patterns for path in ROOT.glob(pattern)]


def drawing(code: str) -> list[Path]:
    """The files that draw. A chapter's diagrams count only if `code` can reach them."""
    unused = set(ROOT.glob("notebooks/diagrams/*.py"))
    files = unused | set(ROOT.glob("fishlib/show/**/*.py"))
    while used := {path for path in unused if _is_named_in(path, code)}:
        unused -= used
        code += "".join(path.read_text(encoding="utf-8") for path in used)
    return list(files - unused)


def _is_named_in(module: Path, code: str) -> bool:
    names = re.findall(r"(?m)^def (\w+)", module.read_text(encoding="utf-8"))
    return module.stem in code or any(re.search(f"[\"']{name}[\"']", code) for name in names)


def write_if_changed(path: Path, content: str | bytes) -> None:
    """An unchanged file keeps its date, by which Sphinx and a web host know to pass over it."""
    data = content.encode() if isinstance(content, str) else content
    if not path.exists() or path.read_bytes() != data:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)


def mirror(source: Path, target: Path, pattern: str) -> None:
    """Make the files of `target` that match the pattern the same as those of `source`."""
    for path in source.glob(pattern):
        write_if_changed(target / path.name, path.read_bytes())
    for old in target.glob(pattern):
        if not (source / old.name).exists():
            old.unlink()


def kept(name: str, files: Iterable[Path], make: Callable[[], str]) -> str:
    """The text that `make` gives. It is made again only when one of the files has changed."""
    path = CACHE / "texts" / name / digest("", files)
    if not path.exists():
        shutil.rmtree(path.parent, ignore_errors=True)
        save(path, make().encode())
    return path.read_text(encoding="utf-8")
