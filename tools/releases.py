"""Keep the promise to earlier releases: their notebooks and folders work with today's library.

python start.py releases         every release, every notebook
python start.py releases 02      only the notebooks whose names start so

It needs the project's git history.
"""

import io
import os
import subprocess
import sys
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from .refresh import ROOT

RELEASES = ["e2d36c3", "b127606"]
STUDENTS_HAVE = ("notebooks", "assignments")


def unpack(release: str, folder: Path, *parts: str) -> None:
    command = ["git", "archive", "--format=zip", release, *parts]
    done = subprocess.run(command, cwd=ROOT, capture_output=True)
    if done.returncode:
        sys.exit(f"This copy lacks release {release}. In a clone, run: git fetch --unshallow")
    zipfile.ZipFile(io.BytesIO(done.stdout)).extractall(folder)


def run_notebook(path: Path) -> str:
    """Run a notebook, then its worked solutions and its sliders. Gives the error, if any."""
    notebook = nbformat.read(path, as_version=4)
    if path.parent.name == "notebooks":
        script = str(ROOT / "tests" / "afterwards.py")
        call = f"['try_everything'](globals(), {path.name!r}, is_old_copy=True)"
        code = f"import runpy\nrunpy.run_path({script!r}){call}"
        notebook.cells.append(nbformat.v4.new_code_cell(code))
    try:
        NotebookClient(notebook, timeout=600).execute(cwd=path.parent, stderr=subprocess.DEVNULL)
    except Exception as error:  # reported with the others
        return f"{path.name} failed: {error}"
    print(f"ran {path.relative_to(path.parent.parent)}", flush=True)
    return ""


def try_notebooks(release: str, scratch: Path, prefixes: tuple[str, ...]) -> list[str]:
    course = scratch / "students"
    unpack(release, course, *STUDENTS_HAVE)
    paths = [*course.glob("notebooks/*.ipynb"), *course.glob("assignments/*/master.ipynb")]
    chosen = [x for x in sorted(paths) if x.name.startswith(prefixes)]
    with ThreadPoolExecutor(2) as pool:
        return [failure for failure in pool.map(run_notebook, chosen) if failure]


def try_folders(release: str, scratch: Path) -> list[str]:
    """Let the release itself store stocks and run a class, and then carry on with today's."""
    old = scratch / "release"
    unpack(release, old)
    # The second script edits the worked solutions, as they have stood since the second release.
    for name in ["stored_by_release"] + ["marked_by_release"] * (release != RELEASES[0]):
        script, place = ROOT / "tests" / f"{name}.py", scratch / name
        place.mkdir()
        for step, library in (("store", old), ("reopen", ROOT)):
            variables = os.environ | {"PYTHONPATH": str(library)}
            if subprocess.call([sys.executable, script, step, library], cwd=place, env=variables):
                return [f"The folders of release {release} failed at '{step}' in {script.name}."]
    print("opened its stock folders and its class folders, and kept their marks", flush=True)
    return []


def main(prefixes: list[str]) -> None:
    os.environ |= {"TQDM_DISABLE": "1", "OPENBLAS_NUM_THREADS": "1"}
    failures = []
    for release in RELEASES:
        print(f"Release {release}:", flush=True)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
            failures += try_folders(release, Path(name))
            failures += try_notebooks(release, Path(name), tuple(prefixes or [""]))
    sys.exit("\n".join(failures) or 0)


if __name__ == "__main__":
    main(sys.argv[1:])
