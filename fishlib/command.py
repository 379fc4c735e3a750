"""The `fishlib` command."""

import argparse
import errno
import sys
import warnings
from pathlib import Path

from ._checks import inputs
from ._version import __version__
from .classroom.enrolling.own_version import customise
from .classroom.handing_out import hand_out
from .classroom.platforms.collecting import collect
from .classroom.platforms.exporting import export
from .classroom.term import total_term
from .course.copy import copy_course
from .course.restore import restore
from .errors import InputError


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("fishlib", description="Run a class in fish stock assessment.")
    parser.add_argument("--version", action="version", version=f"fishlib {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    copy = commands.add_parser("copy", help="lay out the notebooks and assignments in a folder")
    copy.add_argument("folder", type=Path)
    copy.add_argument(
        "--solutions", action="store_true", help="add the assignments' worked solutions"
    )
    again = commands.add_parser(
        "restore", help="get clean notebooks of the installed release; yours are kept beside them"
    )
    again.add_argument("notebooks", nargs="+", help="02, assignment1, all, or a notebook's path")
    hand = commands.add_parser("hand-out", help="give each student a notebook and their own stock")
    hand.add_argument("assignment", type=int, help="its number")
    hand.add_argument(
        "roster", type=Path, help="a learning platform's class list, or a table with id and name"
    )
    hand.add_argument("folder", type=Path, help="the class folder; use the same one all term")
    hand.add_argument(
        "--stock",
        help="one stock for the whole class: its name, or a path (not used in assignment 4)",
    )
    own = commands.add_parser("customise", help="get a rubric to edit: points, parts and questions")
    own.add_argument("assignment", type=int)
    own.add_argument("folder", type=Path, help="the class folder")
    marking = commands.add_parser(
        "mark", help="run the submissions, with your rights, and mark them"
    )
    marking.add_argument("folder", type=Path)
    marking.add_argument(
        "--assignment", type=int, help="by default, the latest that anyone handed in"
    )
    marking.add_argument(
        "--seconds", type=float, default=120, help="for each notebook (default 120)"
    )
    marking.add_argument(
        "--megabytes", type=int, default=2000, help="for each notebook (default 2000)"
    )
    desk = commands.add_parser("desk", help="mark the written answers, in your browser")
    desk.add_argument("folder", type=Path, help="the class folder")
    desk.add_argument("--assignment", type=int, help="by default, the one marked last")
    desk.add_argument("--port", type=int, help="by default 8642, or another if that is taken")
    desk.add_argument("--no-browser", action="store_true", help="only print the address")
    gather = commands.add_parser("collect", help="file a learning platform's bulk download")
    gather.add_argument("folder", type=Path)
    gather.add_argument("download", type=Path, help="the zip, or a folder")
    gather.add_argument("--assignment", type=int, help="by default, what most notebooks say")
    back = commands.add_parser("export", help="write a gradebook and feedback for the platform")
    back.add_argument("folder", type=Path)
    back.add_argument("--assignment", type=int, help="by default, the one marked last")
    back.add_argument("--column", help="the gradebook's column, or a part of its heading")
    back.add_argument(
        "--list", type=Path, help="the class list, downloaded anew: grades given there are kept"
    )
    back.add_argument("--overwrite", action="store_true", help="replace those grades too")
    back.add_argument(
        "--rescale", action="store_true", help="to the platform's maximum, if that is another"
    )
    term = commands.add_parser("term", help="total the assignments, with your weights")
    term.add_argument("folder", type=Path)
    term.add_argument("--weights", nargs="+", help="such as 1=30 2=70; they are remembered")
    quiz = commands.add_parser("quiz", help="write a question bank, or exam papers with answers")
    quiz.add_argument("chapters", type=int, nargs="+", metavar="CHAPTER", help="such as 2 3")
    quiz.add_argument("--to", required=True, choices=["moodle", "canvas", "paper"])
    quiz.add_argument(
        "--versions",
        type=int,
        default=10,
        help="of each question; on paper, the seats (default 10)",
    )
    quiz.add_argument("--questions", type=int, help="at most so many; by default one of each kind")
    quiz.add_argument("--out", type=Path, required=True, help="a new file, or a folder that exists")
    quiz.add_argument("--seed", type=int, help="to repeat a run; by default the numbers are new")
    return parser


def _carry_out(asked: argparse.Namespace) -> str:
    if asked.command == "copy":
        return copy_course(asked.folder, asked.solutions)
    if asked.command == "restore":
        return restore(asked.notebooks, Path())
    if asked.command == "hand-out":
        return hand_out(asked.assignment, asked.roster, asked.folder, asked.stock)
    if asked.command == "customise":
        return customise(asked.assignment, asked.folder)
    if asked.command == "collect":
        return collect(asked.folder, asked.download, asked.assignment)
    if asked.command == "export":
        return export(
            asked.folder, asked.assignment, asked.column, asked.list, asked.overwrite, asked.rescale
        )
    if asked.command == "desk":
        from .classroom.desk.serving import serve  # slow to import, for its server

        return serve(asked.folder, asked.assignment, asked.port, not asked.no_browser)
    if asked.command == "term":
        return total_term(asked.folder, asked.weights)
    if asked.command == "quiz":
        from .classroom.quiz.writing import write_quiz  # slow to import, for Markdown and formulas

        return write_quiz(
            asked.chapters, asked.to, asked.versions, asked.out, asked.seed, asked.questions
        )
    from .classroom.marking.mark_class import (
        mark,  # only marking needs psutil, which some systems lack
    )

    seconds = inputs.number(asked.seconds, "--seconds", 1)
    megabytes = inputs.whole(asked.megabytes, "--megabytes", 500)
    return mark(asked.folder, asked.assignment, seconds, megabytes)


def _in_words(error: OSError) -> str:
    """An error in writing to a file that is already open names no file."""
    path, why = error.filename2 or error.filename, error.strerror or error
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        at = f", so {path} was not written" if path else ""
        return f"The disk is full{at}. Make room, and run the same command again."
    if path is None:
        return f"The system stopped the command: {why}. Put that right, and run it again."
    return f"Cannot use {path}: {why}. If it is open elsewhere, close it and try again."


def main(arguments: list[str] | None = None) -> None:
    """Do what the command line asks, and put any trouble in one sentence."""
    asked = _parser().parse_args(arguments)
    try:
        # Warnings are meant for students. `hushed` would not reach the threads that mark.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            said = _carry_out(asked)
    except InputError as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(_in_words(error))
    except KeyboardInterrupt:
        sys.exit("Stopped. Run the same command again to carry on from here.")
    # A Windows console may not have every letter of a name.
    encoding = sys.stdout.encoding or "utf-8"
    print(said.encode(encoding, "replace").decode(encoding))
