"""What start.py does: keep .venv in step with the pins, then run one command in it.

Standard library only, because nothing is installed yet.
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "installed.txt"
LOG = ROOT / "install.log"

USAGE = """\
python start.py                  open the workbook (options such as --port=9000 go to JupyterLab)
python start.py hand-out ...     give a class its assignment (add --help for more)
python start.py mark ...         mark what the class handed in (add --help for more)
python start.py test             run the tests (further arguments go to pytest)
python start.py lint             run ruff and mypy
python start.py refresh [02 ..]  rebuild notebooks from their twins in notebooks/text
python start.py book             build the course as a site, in the folder book
python start.py installs         try the course as installed from a wheel and from git
python start.py benchmark        measure speed and memory against their targets
python start.py pin              rewrite constraints.txt after a change of dependencies"""

LAB = ["jupyterlab", "--LabApp.default_url=/lab/tree/notebooks/00_start_here.ipynb"]
PIN = (
    "uv pip compile pyproject.toml --quiet --all-extras --universal --python-version 3.11 "
    "--no-annotate --no-header -o constraints.txt"
)
COMMANDS = {
    "hand-out": [["fishlib", "hand-out"]],
    "mark": [["fishlib", "mark"]],
    "test": [["pytest"]],
    "lint": [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"]],
    "refresh": [["tools.refresh"]],
    "book": [["tools.book"]],
    "installs": [["tools.installs"]],
    "benchmark": [["tools.benchmark"]],
    "pin": [PIN.split()],
}
OFFLINE_SIGNS = ("connection", "proxyerror", "timed out", "dns error", "failed to fetch")


def fingerprint() -> str:
    """What an install depends on. The folder counts: a moved .venv points to the old place."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    needs = [project.get(key) for key in ("dependencies", "optional-dependencies", "scripts")]
    pins = (ROOT / "constraints.txt").read_text(encoding="utf-8")
    return hashlib.sha256(ascii([needs, pins, str(ROOT)]).encode()).hexdigest()


def succeeds(*command: str | Path) -> bool:
    """Run a step of the install, with its chatter in the log."""
    with LOG.open("ab") as log:
        try:
            return subprocess.call(command, cwd=ROOT, stdout=log, stderr=log) == 0
        except OSError as error:
            log.write(f"{error}\n".encode())
            return False


def is_ready() -> bool:
    try:
        same = STAMP.read_text() == fingerprint()
        # An upgrade of the system's Python can leave .venv unable to start.
        return same and subprocess.run([PYTHON, "-c", ""], capture_output=True).returncode == 0
    except OSError:
        return False


def install() -> None:
    print("Installing the course's packages. This needs the internet, once.", flush=True)
    LOG.unlink(missing_ok=True)
    # The stamp is written last. Without one, the last install was cut short and may have left
    # half a package behind, so nothing in .venv can be trusted.
    if not (STAMP.exists() and succeeds(PYTHON, "-m", "pip", "--version")):
        shutil.rmtree(VENV, ignore_errors=True)
        if not succeeds(sys.executable, "-m", "venv", VENV):
            sys.exit(
                "Python could not make the folder .venv. On Debian or Ubuntu, install the package "
                f"python3-venv first. The details are in {LOG}."
            )
    STAMP.unlink(missing_ok=True)
    pip: list[str | Path] = [PYTHON, "-m", "pip", "install", "--retries", "1"]
    # Relative names: the installers split some arguments at spaces.
    wanted = ["-e", ".[dev]", "-c", "constraints.txt"]
    # uv is many times faster, but only pip knows a campus's own mirror and certificates.
    if not succeeds(*pip, "uv", "-c", "constraints.txt") or not (
        succeeds(PYTHON, "-m", "uv", "pip", "install", "-p", PYTHON, *wanted)
        or succeeds(*pip, *wanted)
    ):
        sys.exit(why_it_failed(LOG.read_text(encoding="utf-8", errors="replace")))
    STAMP.write_text(fingerprint())
    LOG.unlink()


def why_it_failed(log: str) -> str:
    if any(sign in log.lower() for sign in (*OFFLINE_SIGNS, "from versions: none")):
        return (
            "The packages could not be downloaded. Connect to the internet and run this command "
            f"again. The details are in {LOG}."
        )
    return f"The install did not finish. The end of {LOG} says why; mend that and try again."


def run(module_and_arguments: list[str], folder: Path = ROOT) -> int:
    path = f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', '')}"
    # A kernel left by some other Jupyter must not stand in for ours.
    environment = os.environ | {"PATH": path, "JUPYTER_PREFER_ENV_PATH": "1"}
    child = subprocess.Popen([PYTHON, "-m", *module_and_arguments], cwd=folder, env=environment)
    # Ctrl+C reaches the child too, which may want to ask a question before it stops.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: child.terminate())
    status = child.wait()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    return status


def main(arguments: list[str]) -> int:
    word = arguments[0] if arguments else "-"
    if word in ("help", "-h", "--help"):
        print(USAGE)
        return 0
    if word not in COMMANDS and not word.startswith("-"):
        sys.exit(f"There is no command {word!r}. These are the commands:\n{USAGE}")
    # New dependencies may clash with the old pins, so pinning uses .venv as it is.
    if not (PYTHON.exists() if word == "pin" else is_ready()):
        install()
    if word in COMMANDS:
        folder = (
            Path.cwd() if word in ("hand-out", "mark") else ROOT
        )  # where the user's paths start
        return max(abs(run(step + arguments[1:], folder)) for step in COMMANDS[word])
    print("Opening JupyterLab. Leave this window open while you work; Ctrl+C twice stops it.")
    # JupyterLab refuses the root user, who is usually the only user in a container.
    as_root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    return run(LAB + as_root + arguments)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Stopped. Run the same command again to finish the install.")
