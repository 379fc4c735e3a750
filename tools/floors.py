"""Run the library's tests and two chapters on the oldest packages that fishlib allows.

python start.py floors
"""

import os
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NEWEST_PYTHON = (3, 12)  # NumPy 1.26, for one, has no wheels for anything later
COLAB_KERNEL = ["ipython==7.34.0", "ipykernel==6.17.1"]
TEST_TOOLS = ["hypothesis", "jupytext", "nbval", "pytest", "pytest-xdist"]
CHAPTERS = ["notebooks/02_vpa.ipynb", "notebooks/11_tuning.ipynb"]
NOT_THE_LIBRARY = [
    "tests/classroom/desk/test_page.py",
    "tests/lab.py",
    "tests/launcher",
    "tests/test_book.py",
    "tests/test_book_practice.py",
    "tests/test_browser.py",
    "tests/test_front_page.py",
    "tests/test_library.py",
    "tests/test_notebooks.py",
    "tests/test_shape.py",
    "tests/test_slides.py",
]


def floors() -> list[str]:
    """Each direct dependency, held at its floor: "pandas>=2.2.2" becomes "pandas==2.2.2"."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    if lacking := [need for need in project["dependencies"] if ">=" not in need]:
        sys.exit(f"Give {lacking[0]} a floor in pyproject.toml, with >=.")
    return [need.replace(">=", "==") for need in project["dependencies"]]


def pinned_test_tools() -> list[str]:
    """At the versions of constraints.txt, so that a new pytest cannot fail the floors."""
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line.partition("==")[0] in TEST_TOOLS]


def main() -> None:
    if sys.version_info[:2] > NEWEST_PYTHON:
        running, newest = ("{}.{}".format(*v) for v in (sys.version_info, NEWEST_PYTHON))
        sys.exit(
            f"Python {running} is too new for the floors, which have no wheels for it. "
            f"Run this on Python {newest} or older."
        )
    with tempfile.TemporaryDirectory() as scratch:
        programs = Path(scratch) / ("Scripts" if os.name == "nt" else "bin")
        python, uv = str(programs / "python"), [sys.executable, "-m", "uv", "--quiet"]
        # The notebooks' kernels must find this Python, and the fishlib of this checkout.
        paths = {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}", "PYTHONPATH": str(ROOT)}

        def run(*command: str, failure: str) -> None:
            if subprocess.run(command, cwd=ROOT, env=os.environ | paths).returncode:
                sys.exit(failure)

        packages = floors() + COLAB_KERNEL
        print("Installing", *packages, flush=True)
        run(*uv, "venv", "--python", sys.executable, scratch, failure="No environment was made.")
        install = ["pip", "install", "--python", python, "--only-binary", ":all:"]
        run(
            *uv,
            *install,
            *packages,
            *pinned_test_tools(),
            failure="The floors could not be installed together from wheels: see above.",
        )
        left_out = [f"--ignore={path}" for path in NOT_THE_LIBRARY]
        run(
            *[python, "-m", "pytest", "-q", "tests", "fishlib", *CHAPTERS, *left_out],
            failure="A test failed on the floors. Mend the code, or raise a floor in pyproject.toml.",
        )


if __name__ == "__main__":
    main()
