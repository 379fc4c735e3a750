"""What start.py does: make sure of the packages that a command needs, then run it.

Standard library only, because nothing is installed yet.
"""

import io
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from . import jupyter
from .environment import STUDENT, Environment, place_for

ROOT = Path(__file__).resolve().parent.parent

USAGE = """\
python start.py                  open the workbook (options such as --port=9000 go to JupyterLab)
python start.py FILE.ipynb       open a notebook that lies anywhere, such as in Downloads
python start.py restore 02       get a clean chapter back; yours is kept beside it
python start.py update [NEW.zip] bring in a newer release; your notebooks are kept

python start.py hand-out ...     give a class its assignment (add --help for more)
python start.py customise ...    change an assignment's points and questions for your class
python start.py collect ...      file a learning platform's download of the hand-ins
python start.py mark ...         mark what the class handed in (add --help for more)
python start.py desk ...         mark the written answers, in your browser
python start.py export ...       write the gradebook and feedback.zip for the platform
python start.py term ...         total the term's assignments, with your weights
python start.py quiz ...         write a question bank, or exam papers (add --help for more)
python start.py book             build the course as a site, in the folder book

python start.py test             run the tests (further arguments go to pytest)
python start.py lint             run ruff and mypy, and check what imports what
python start.py refresh [02 ..]  rebuild notebooks from their twins in notebooks/text
python start.py installs         try the course as installed from a wheel and from git
python start.py floors           run the tests on the oldest packages that we allow
python start.py releases         run the notebooks of earlier releases on today's library
python start.py benchmark        measure speed and memory against their targets
python start.py pin [--check]    rewrite constraints.txt, or check that it suits every laptop"""


class Command(NamedTuple):
    steps: list[str]  # each is a module and its first arguments
    extra: str = STUDENT  # the tools that it needs, as named in pyproject.toml
    takes_paths: bool = False  # and so runs where the user stands, not in the course's folder


COMMANDS = {
    "restore": Command(["tools.restore"], takes_paths=True),
    "update": Command(["tools.update"], takes_paths=True),
    "hand-out": Command(["fishlib hand-out"], takes_paths=True),
    "customise": Command(["fishlib customise"], takes_paths=True),
    "collect": Command(["fishlib collect"], takes_paths=True),
    "export": Command(["fishlib export"], takes_paths=True),
    "mark": Command(["fishlib mark"], takes_paths=True),
    "desk": Command(["fishlib desk"], takes_paths=True),
    "term": Command(["fishlib term"], takes_paths=True),
    "quiz": Command(["fishlib quiz"], takes_paths=True),
    "book": Command(["tools.book"], "book"),
    "test": Command(["pytest"], "test"),
    "lint": Command(["ruff check", "ruff format --check", "mypy", "tools.layers"], "lint"),
    "refresh": Command(["tools.refresh"]),
    "installs": Command(["tools.installs"]),
    "floors": Command(["tools.floors"]),
    "releases": Command(["tools.releases"], "test"),
    "benchmark": Command(["tools.benchmark"], "test"),
    "pin": Command(["tools.pins"]),
}


@contextmanager
def minding(child: subprocess.Popen[Any]) -> Iterator[None]:
    """Ctrl+C reaches the child too, which needs time to stop in good order."""
    before = {
        signal.SIGINT: signal.signal(signal.SIGINT, signal.SIG_IGN),
        signal.SIGTERM: signal.signal(signal.SIGTERM, lambda *_: child.terminate()),
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def run(environment: Environment, command: Command, arguments: list[str]) -> int:
    statuses = []
    for step in command.steps:
        child = subprocess.Popen(
            environment.command(*step.split(), *arguments),
            cwd=Path.cwd() if command.takes_paths else environment.root,
            env=environment.variables(),
        )
        with minding(child):
            statuses.append(abs(child.wait()))
    return max(statuses)


def open_lab(environment: Environment, arguments: list[str]) -> int:
    server = jupyter.start(environment, arguments)
    with minding(server):
        jupyter.attend(server, environment.folder / "jupyter.log")
    return 0


def main(arguments: list[str], root: Path = ROOT) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a console may lack a letter of a folder's name
    word = arguments[0] if arguments else "-"
    if word in ("help", "-h", "--help"):
        print(USAGE)
        return 0
    environment = Environment(root, place_for(root))
    if word.startswith("-") or word.endswith(".ipynb"):
        environment.provide()
        return open_lab(environment, arguments)
    if word not in COMMANDS:
        sys.exit(f"There is no command {word!r}. These are the commands:\n{USAGE}")
    # New dependencies may clash with the old pins, so pinning uses the environment as it is.
    if word != "pin" or not environment.python.exists():
        environment.provide(COMMANDS[word].extra)
    return run(environment, COMMANDS[word], arguments[1:])
