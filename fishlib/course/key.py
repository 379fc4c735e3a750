"""What a marking key is made of, and how one is applied.

Each folder in `assignments` has `rubric.toml`, and a key such as `key_1.py` with:

    fl          fishlib, imported under that name; an instructor's own questions use it too
    NAMES       the notebook's variables that are read, with spaces between
    FUNCTIONS   likewise, the student's functions
    trials      a function that calls those on test cases; it runs in the student's process
    one function for each checked part, which gets a Paper and raises Wrong or returns a remark;
    shares.py has the rule for a part that asks for several things

One with free choices also has:

    CAUTIONS    by part, a function that gets a Paper whose answer is right, and yields a sentence
                for each choice in it that is far-fetched; see cautions.py

An assignment whose stock has a secret also has:

    SEALED      the parts that are judged against the truth, and so only after handing in
    reveal      a function that gets a Paper, and tells the truth as Markdown

One whose verdicts have changed since the first two releases also has:

    CHANGED     a sentence that tells the owner of such a notebook how; see earlier.py

A part's section of the course is in the rubric. A key may add:

    TAUGHT      by named mistake, the section that teaches it, where that is another

A class may have its own rubric, with other points, fewer parts, or questions of its own.
"""

import re
import runpy
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._checks.notes import hushed
from ..errors import InputError
from ..files.catalogue import shipped
from ..stock import Stock
from .answers import Plain, encode
from .compare import difference
from .paper import (
    MISSHAPEN,
    NOT_OF_THE_KIND,
    Blank,
    Mistake,
    Paper,
    Sealed,
    Unrun,
    Wrong,
    advice_on,
    tried,
    without_plus,
)
from .reach import bypassed_arguments
from .rubric import Part, Section, own_rubric, read_rubric, rubric_table, section
from .shares import Partly, expect_each

__all__ = ["Key", "Mark", "Mistake", "Paper", "Wrong", "key_for", "tried", "without_plus"]

RIGHT, NOT_YET, NOT_ANSWERED, DID_NOT_RUN = "Right", "Not yet", "Not answered", "Did not run"
PARTLY, NOTED = "Partly right", "Noted"
# Kinds of fault that the instructor is told of.
UNREADABLE, OTHER_STOCK, PARTLY_UNRUN = "unreadable", "other stock", "partly unrun"


class Mark(NamedTuple):
    part: str
    points: float
    verdict: str
    message: str  # for the student
    fault: str = ""  # for code: one of the kinds above, or nothing
    mistakes: tuple[str, ...] = ()  # for counting: see Wrong
    share: float = 0  # of the part's points, if it is partly right
    lacks: str = ""  # and then the things in it that are still not right


class OtherStock(Wrong):
    """The notebook works on a stock that is not the student's."""


def _partly(part: Part, partly: Partly) -> Mark:
    points = partly.points(part.points)
    is_unrun = any(isinstance(fault, Unrun) for fault in partly.faults.values())
    return Mark(
        part.name,
        points,
        PARTLY,
        f"{partly} That earns {points:g} of {part.points:g} points.",
        PARTLY_UNRUN if is_unrun else "",
        partly.mistakes,
        share=round(points / part.points, 6),
        lacks=", ".join(partly.faults),
    )


@cache
def _code_in(script: Path) -> dict[str, Any]:
    return runpy.run_path(str(script))


class Key:
    """The assignment in `folder`, under our rubric or the one at `rubric`."""

    def __init__(self, folder: Path, rubric: Path | None = None) -> None:
        self.folder, self.number = folder, int(folder.name[0])
        self.notebook = folder.parent / f"{folder.name}.ipynb"
        self.script = folder / f"key_{self.number}.py"
        self.code = _code_in(self.script)
        self.rubric_file = rubric or folder / "rubric.toml"
        self.title, self.parts = read_rubric(self.rubric_file)
        self.our_parts = read_rubric(folder / "rubric.toml")[1] if rubric else self.parts
        for part in self.parts.values():
            self._refuse_unmarkable(part)
            if not part.taught and part.name in self.our_parts:
                self.parts[part.name] = replace(part, taught=self.our_parts[part.name].taught)

    def _refuse_unmarkable(self, part: Part) -> None:
        where = f"{self.rubric_file}, part {part.name}"
        if part.name in self.our_parts:
            if part.question or part.right:
                raise InputError(f"{where} is one of ours. Give your own question a new name.")
            if self.our_parts[part.name].written and not part.written:
                raise InputError(f"{where} has no check. Put back: written = true")
        elif not part.question:
            raise InputError(f"{where} is not one of ours. Correct its name, or give its question.")
        elif not (part.written or part.right or part.secret):
            raise InputError(f"{where} needs either written = true, or its right answer.")
        elif part.name in (*self.code["NAMES"].split(), *self.functions, "work", "fl", "np", "pd"):
            raise InputError(f"{where}: the notebook uses that name already. Rename the part.")

    @property
    def added(self) -> list[Part]:
        """The instructor's own questions."""
        return [part for name, part in self.parts.items() if name not in self.our_parts]

    @property
    def checked(self) -> list[str]:
        """The names of the parts that need no reader."""
        return [name for name, part in self.parts.items() if not part.written]

    @property
    def sealed(self) -> list[str]:
        """The names of the parts that only the truth about the stock can judge."""
        return list(self.code.get("SEALED", "").split())

    @property
    def has_secret(self) -> bool:
        """Whether the assignment has a simulated stock of its own, with a hidden trouble."""
        return bool(self.sealed)

    @property
    def changed(self) -> str:
        """How today's verdicts differ from those of the first two releases, if they do."""
        return str(self.code.get("CHANGED", ""))

    @property
    def stock_folder(self) -> str:
        """The name of the folder, beside a student's notebook, that holds their stock."""
        return f"stock_{self.number}" if self.has_secret else "stock"

    @property
    def functions(self) -> list[str]:
        """The names of the functions that the student writes."""
        return list(self.code.get("FUNCTIONS", "").split())

    @property
    def names(self) -> list[str]:
        """The notebook's variables that are read."""
        names = ["stock", *self.code["NAMES"].split()]
        for part in self.added:
            names += [] if part.written else [part.name]
            names += re.findall(r"""their\[["'](\w+)["']\]""", part.right)
        names += [name for part in self.parts.values() for name in part.shows.split()]
        return [name for name in dict.fromkeys(names) if name not in self.functions]

    def taught(self, part: str, mistake: str = "") -> Section | None:
        """The section of the course that teaches this part, or this named mistake in it."""
        own = self.parts[part].taught
        is_ours = part in self.our_parts and own == self.our_parts[part].taught
        return section(self.code.get("TAUGHT", {}).get(mistake, own) if is_ours else own)

    def values(self, notebook: Mapping[str, Any]) -> dict[str, Plain]:
        """Those variables, as they stand."""
        return {name: encode(notebook.get(name)) for name in self.names}

    def trials(self, notebook: Mapping[str, Any], stock: Stock, seed: int = 0) -> dict[str, Plain]:
        """What the student's functions give when they are tried."""
        found = dict(self.code["trials"](notebook, stock, seed))
        for name in self.functions:
            if bypassed := " and ".join(bypassed_arguments(notebook.get(name), notebook)):
                found[advice_on(name)] = (
                    f"Through a helper, it uses the notebook's {bypassed}, not its own argument. "
                    f"Pass {bypassed} on to the helper."
                )
        return {name: encode(value) for name, value in found.items()}

    def mark(self, paper: Paper, name: str) -> Mark:
        """Judge one checked part."""
        paper.read.clear()
        try:
            with np.errstate(all="ignore"):  # a slip may well lead to the log of a negative number
                remark = self._judge(paper, self.parts[name])
                said = [remark or "", *self._cautions(paper, name)]
            return Mark(name, self.parts[name].points, RIGHT, " ".join(said).strip())
        except Sealed as reason:
            return Mark(name, 0, NOTED, str(reason))
        except Unrun as fault:
            return Mark(name, 0, DID_NOT_RUN, str(fault))
        except Blank as fault:
            return Mark(name, 0, NOT_ANSWERED, str(fault))
        except (Wrong, InputError) as fault:
            if isinstance(fault, Partly) and fault.points(self.parts[name].points):
                return _partly(self.parts[name], fault)
            message, kind = str(fault), OTHER_STOCK if isinstance(fault, OtherStock) else ""
            mistakes = fault.mistakes if isinstance(fault, Wrong) else ()
        except MISSHAPEN:
            message = NOT_OF_THE_KIND
            kind, mistakes = UNREADABLE, ()
        # A line that failed may have left an earlier value standing.
        if stale := next((x for x in paper.read if x in paper.causes), None):
            return Mark(name, 0, DID_NOT_RUN, f"{stale} kept an old value: {paper.causes[stale]}")
        return Mark(name, 0, NOT_YET, message, kind, mistakes)

    def _cautions(self, paper: Paper, name: str) -> list[str]:
        """One that cannot be worked out, for want of another answer, must not cost the points."""
        found = []
        if cautions := self.code.get("CAUTIONS", {}).get(name):
            with suppress(Wrong, InputError, *MISSHAPEN), hushed():
                for words in cautions(paper):
                    found.append(f"Caution: {words}")
        return found

    def _judge(self, paper: Paper, part: Part) -> str | None:
        theirs = paper["stock"]
        if not isinstance(theirs, dict) or difference(theirs["catch"], paper.stock.catch, 1e-6):
            raise OtherStock(
                f"The notebook's stock is not yours, {paper.stock.name}. Leave the "
                "variable stock as work.stock gave it."
            )
        if not part.right:
            return self.code[part.name](paper)
        expect_each(paper, part.name, self.right_answer(part, paper), tolerance=part.tolerance)
        return None

    def right_answer(self, part: Part, paper: Paper) -> Any:
        """Work out the instructor's expression for this student's stock and answers."""
        names = {"fl": self.code["fl"], "np": np, "pd": pd, "stock": paper.stock, "their": paper}
        return eval(part.right.strip(), names)

    def marks(self, paper: Paper) -> list[Mark]:
        """Judge every checked part, but those whose answer is kept from the student."""
        marks = [self.mark(paper, name) for name in self.checked if not self.is_kept_back(name)]
        return [mark for mark in marks if mark.verdict != NOTED]

    def is_kept_back(self, name: str) -> bool:
        """A student's copy of the rubric lacks the answer to a secret question."""
        return self.parts[name].secret and not self.parts[name].right

    def rubric(self) -> str:
        """What earns the marks, as Markdown."""
        return rubric_table(self.parts)


@cache
def _our_key(number: int) -> Key:
    folders = {x.parent.name[0]: x.parent for x in shipped("assignments").glob("*/rubric.toml")}
    if str(number) not in folders:
        raise InputError(
            f"There is no assignment {number}. Choose from {', '.join(sorted(folders))}."
        )
    return Key(folders[str(number)])


def key_for(number: int, folder: Path | None = None) -> Key:
    """The assignment, under the rubric in `folder` if there is one."""
    ours = _our_key(number)
    if folder is not None and own_rubric(number, folder).is_file():
        return Key(ours.folder, own_rubric(number, folder))
    return ours
