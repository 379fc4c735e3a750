"""Give back a clean notebook, and keep the student's own beside it."""

import itertools
from collections.abc import Callable
from datetime import date
from pathlib import Path

from ..errors import InputError
from ..files.catalogue import shipped
from ..files.writing import save, save_new

RELOAD = "If one is open in JupyterLab, choose File > Reload Notebook from Disk."


def originals() -> dict[str, Path]:
    """The course's notebooks, by file name."""
    chapters = [
        shipped("notebooks") / f"{twin.stem}.ipynb"
        for twin in sorted(shipped("notebooks").glob("text/*.py"))
    ]
    assignments = [
        twin.parent.with_suffix(".ipynb")
        for twin in sorted(shipped("assignments").glob("*/master.py"))
    ]
    return {path.name: path for path in chapters + assignments}


def _short_name(original: Path) -> str:
    number = original.stem.partition("_")[0]
    if original.parent.name.endswith("assignments"):
        return f"assignment{number}"
    return number if number.isdigit() else original.stem.removeprefix("python_")


def _meant(word: str, course: Path) -> list[Path]:
    """Where the notebooks that `word` names belong."""
    known = originals()
    if Path(word).name in known and (Path(word).exists() or Path(word).name != word):
        return [Path(word)]
    wanted = word.zfill(2) if word.isdigit() else word.removesuffix(".ipynb")
    chosen = [x for x in known.values() if wanted in ("all", _short_name(x), x.stem)]
    if not chosen:
        names = ", ".join(_short_name(original) for original in known.values())
        raise InputError(f"There is no notebook {word!r}. Choose from {names}, or all.")
    if not (course / "notebooks").is_dir():
        raise InputError(
            f"{course.resolve()} has no folder called notebooks. Go to the course's folder "
            "first, or give the path of the notebook itself."
        )
    return [course / x.parent.name.lstrip("_") / x.name for x in chosen]


def keep_beside(path: Path) -> Path:
    """Copy a file to a new name in its own folder. No earlier copy is replaced."""
    content = path.read_bytes()
    for count in itertools.count(1):
        label = f"mine {date.today()}" + (f", {count}" if count > 1 else "")
        kept = path.with_name(f"{path.stem} ({label}){path.suffix}")
        if not kept.exists():
            break
    save_new(kept, content)
    return kept


def put_back(path: Path, clean: bytes) -> str:
    if path.exists() and path.read_bytes() == clean:
        return f"{path.name} was clean already."
    kept = keep_beside(path) if path.exists() else None
    save(path, clean)
    return f"{path.name} is clean again." + (f' Yours is now "{kept.name}".' if kept else "")


def restore(
    words: list[str], course: Path, clean: Callable[[Path], bytes] = Path.read_bytes
) -> str:
    """Restore the notebooks that `words` name. `clean` gives the content of an original."""
    paths = dict.fromkeys(path for word in words for path in _meant(word, course))
    said = []
    for path in paths:
        original = originals()[path.name]
        if clean is Path.read_bytes and path.resolve() == original.resolve():
            raise InputError(f"In this folder, run: python start.py restore {' '.join(words)}")
        said.append(put_back(path, clean(original)))
    return "\n".join([*said, RELOAD])
