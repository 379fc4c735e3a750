"""Bring a newer release into this folder. A notebook that you have changed is kept beside the new.

python start.py update NEW.zip    from a download of the course, zipped or unpacked
python start.py update            from where this folder was cloned, if it came by git
"""

import os
import subprocess
import sys
import time
import zipfile
from pathlib import Path, PurePosixPath
from typing import Any

import nbformat

from fishlib.course.restore import RELOAD, keep_beside
from fishlib.files.writing import save

from .blank import blank
from .refresh import ROOT, read

MOST_BYTES = 500_000_000
NEVER_COPIED = {
    ".git",
    ".venv",
    ".previous",
    ".ipynb_checkpoints",
    "__pycache__",
    "book",
    ".book_cache",
}
# Only the course's own code is in these, and a file left from an old release would get in its way.
OURS_ALONE = ("fishlib", "tools", "tests")


def _as_written(notebook: Any) -> list[object]:
    return [
        (cell.cell_type, cell.source, cell.metadata.get("slideshow"), cell.get("attachments") or {})
        for cell in notebook.cells
    ]


def holds_work(path: Path) -> bool:
    """Whether a notebook differs from its twin by more than having been run."""
    chapter = path.parent / "text" / f"{path.stem}.py"
    master = path.with_suffix("") / "master.py"
    try:
        if master.exists():
            ours = nbformat.reads(blank(read(master), master.parent), as_version=4)
        else:
            ours = read(chapter if chapter.exists() else path.with_suffix(".py"))
        return _as_written(nbformat.read(path, as_version=4)) != _as_written(ours)
    except Exception:  # whatever cannot be compared is kept
        return True


def keep_work(paths: list[Path]) -> None:
    for path in paths:
        if path.suffix == ".ipynb" and path.exists() and holds_work(path):
            print(f'Your {path.name} is now "{keep_beside(path).name}".')


def _files_in_folder(folder: Path) -> dict[PurePosixPath, bytes]:
    files = {}
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if name not in NEVER_COPIED]
        for path in (Path(parent, name) for name in names):
            files[PurePosixPath(path.relative_to(folder).as_posix())] = path.read_bytes()
    return files


def _files_in_zip(download: Path) -> dict[PurePosixPath, bytes]:
    with zipfile.ZipFile(download) as archive:
        members = [member for member in archive.infolist() if not member.is_dir()]
        if sum(member.file_size for member in members) > MOST_BYTES:
            sys.exit(f"{download} is far larger than the course. Nothing was changed.")
        return {PurePosixPath(member.filename): archive.read(member) for member in members}


def release_in(download: Path) -> dict[PurePosixPath, bytes]:
    """The files of a download, named from the folder that holds start.py."""
    if download.is_dir():
        tops = [
            x.parent for x in [download / "start.py", *download.glob("*/start.py")] if x.exists()
        ]
        files = _files_in_folder(tops[0]) if tops else {}
    elif zipfile.is_zipfile(download):
        files = _files_in_zip(download)
    else:
        sys.exit(f"{download} is neither a folder nor a zip file. Nothing was changed.")
    top = next((x.parent.parent for x in files if x.parts[-2:] == ("tools", "launch.py")), None)
    if top is None or top / "fishlib" / "__init__.py" not in files:
        sys.exit(f"{download} does not hold the course. Nothing was changed.")
    release = {x.relative_to(top): content for x, content in files.items() if x.is_relative_to(top)}
    for name in release:
        if ".." in name.parts or {"\\", ":"} & set(str(name)) or name.is_absolute():
            sys.exit(f"{download} has a file outside the course: {name}. Nothing was changed.")
    return {
        name: content for name, content in release.items() if NEVER_COPIED.isdisjoint(name.parts)
    }


def from_download(download: Path, root: Path) -> None:
    release = {root / name: content for name, content in release_in(download).items()}
    changed = [x for x, content in release.items() if not x.exists() or x.read_bytes() != content]
    retired = [x for name in OURS_ALONE for x in (root / name).rglob("*.py") if x not in release]
    if not changed:
        print("This folder has that release already.")
        return
    keep_work(changed)
    previous = root / ".previous" / time.strftime("%Y-%m-%d-%H%M%S")
    for path in changed + retired:
        if path.exists():
            save(previous / path.relative_to(root), path.read_bytes())
    for path in changed:
        save(path, release[path])
    for path in retired:
        path.unlink()
    print(f"Brought in {len(changed)} files. Those that they replace are in {previous}.\n{RELOAD}")


def from_git(root: Path) -> None:
    def git(*words: str) -> str:
        done = subprocess.run(["git", *words], cwd=root, capture_output=True, encoding="utf-8")
        if done.returncode:
            sys.exit(f"{done.stderr}The update stopped at git {words[0]}. Your work is all there.")
        return done.stdout

    def notebooks_in(*comparison: str) -> set[str]:
        return set(git("diff", "--name-only", "-z", *comparison, "--", "*.ipynb").split("\0")) - {
            ""
        }

    git("fetch")
    if not git("rev-list", "HEAD..@{upstream}"):
        print("This folder has the newest release already.")
        return
    if git("rev-list", "@{upstream}..HEAD"):
        sys.exit(
            "This folder has commits of your own, so merge with git pull. Nothing was changed."
        )
    if in_the_way := sorted(notebooks_in("HEAD") & notebooks_in("HEAD", "@{upstream}")):
        keep_work([root / name for name in in_the_way])
        git("checkout", "HEAD", "--", *in_the_way)
    git("merge", "--ff-only", "@{upstream}")
    print(f"Brought in the newest release.\n{RELOAD}")


def main(words: list[str], root: Path = ROOT) -> None:
    try:
        if len(words) == 1 and not words[0].startswith("-"):
            from_download(Path(words[0]), root)
        elif not words and (root / ".git").exists():
            from_git(root)
        else:
            sys.exit(__doc__)
    except (OSError, zipfile.BadZipFile) as error:
        sys.exit(f"The update stopped: {error}. Your work is all there. Mend that and try again.")


if __name__ == "__main__":
    main(sys.argv[1:])
