"""What a marking key is made of, and how one is applied.

Each folder in `assignments` has `rubric.toml`, and a key such as `key_1.py` with:

    NAMES     the notebook's variables that are read, with spaces between
    trials    a function that tries the student's functions; it runs where they do
    one function for each checked part, which gets a Paper and raises Wrong or returns a remark
"""

import runpy
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .. import inputs
from ..errors import InputError
from ..files.catalogue import shipped
from ..stock import Stock
from .answers import decode, encode
from .compare import difference


class Wrong(Exception):
    """The answer earns no marks. The message says why."""


class Blank(Wrong):
    """There is no answer yet."""


@dataclass(frozen=True)
class Part:
    name: str
    title: str
    points: int
    asks: str
    hint: str = ""
    written: bool = False


class Mark(NamedTuple):
    part: str
    points: int
    verdict: str
    message: str


class Paper:
    """One student's answers, and the stock that they should be about."""

    def __init__(self, stock: Stock, answers: Mapping[str, Any], seed: int = 0) -> None:
        self.stock, self.seed, self._answers = stock, seed, answers

    def __getitem__(self, name: str) -> Any:
        if (value := decode(self._answers.get(name))) is None:
            raise Blank(f"{name} has no value yet. Replace its ... and run the cell.")
        if isinstance(value, dict) and "stopped" in value:
            raise Wrong(f"{name} stopped when it was tried on other data. {value['stopped']}")
        return value

    def choice(self, name: str, low: float, high: float, labels: pd.Index | None = None) -> Any:
        """An assumption: one number, or a Series by `labels`. Anything within reason is accepted."""
        values = self[name]
        if labels is None:
            return inputs.number(values, name, low, high)
        if isinstance(values, pd.Series):  # a value for a plus group does no harm
            values = (
                values[[label in labels for label in values.index]]
                if labels[0] in values.index
                else values
            )
        series = pd.Series(inputs.vector(values, labels, name), labels)
        if len(odd := series[(series < low) | (series > high)]):
            raise Wrong(
                f"{name} is {odd.iloc[0]:g} for {labels.name} {odd.index[0]}. That is hard to defend: "
                f"keep it between {low:g} and {high:g}."
            )
        return series

    def expect(
        self,
        name: str,
        right: Any,
        mistakes: Mapping[str, Any] | None = None,
        *,
        also: tuple[Any, ...] = (),
        tolerance: float = 0.005,
        slack: float = 1e-12,
        given: Any = None,
        where: str = "",
    ) -> None:
        """Raise Wrong unless the answer is `right` or one of `also`, the results of earlier slips.

        `slack` is how far a sensibly rounded answer may be off.
        """
        given = without_plus(self[name] if given is None else given, right)
        if any(not difference(given, other, tolerance, slack) for other in (right, *also)):
            return
        tables = isinstance(right, pd.DataFrame) and isinstance(given, pd.DataFrame)
        if tables and given.index.equals(right.index):
            # A back-calculation first goes wrong in its latest year.
            fault = difference(given[::-1], right[::-1], tolerance, slack)
        else:
            fault = difference(given, right, tolerance, slack)
        found = (
            why
            for why, slip in (mistakes or {}).items()
            if not difference(given, slip, tolerance, slack)
        )
        raise Wrong(f"{name}{where}: {fault} {next(found, '')}".strip())


def without_plus(given: Any, right: Any) -> Any:
    """An answer by age may run on into the plus group, where only the true ages were asked for."""
    if isinstance(right, pd.Series | pd.DataFrame) and type(given) is type(right):
        longer = given.axes[-1][:-1].equals(right.axes[-1])
        return given.T.iloc[:-1].T if longer else given
    return given


def tried(function: Any, trial: Callable[[Any], Any]) -> Any:
    """What `trial` gets from a student's function, or the reason why it gets nothing."""
    if not callable(function):
        return None
    try:
        return trial(function)
    except (Exception, SystemExit, KeyboardInterrupt) as error:  # whatever their code may raise
        return {"stopped": f"{type(error).__name__}: {str(error) or 'it ran out of time'}"}


class Key:
    def __init__(self, folder: Path) -> None:
        rubric = tomllib.loads((folder / "rubric.toml").read_text(encoding="utf-8"))
        self.folder, self.number, self.title = folder, int(folder.name[0]), rubric["title"]
        self.notebook = folder.parent / f"{folder.name}.ipynb"
        self.parts = {name: Part(name, **part) for name, part in rubric["parts"].items()}
        self.script = folder / f"key_{self.number}.py"
        self.code = runpy.run_path(str(self.script))

    def values(self, names: Mapping[str, Any]) -> dict[str, Any]:
        return {name: encode(names.get(name)) for name in ("stock", *self.code["NAMES"].split())}

    def trials(self, names: Mapping[str, Any], stock: Stock, seed: int = 0) -> dict[str, Any]:
        return {
            name: encode(value) for name, value in self.code["trials"](names, stock, seed).items()
        }

    def mark(self, paper: Paper, name: str) -> Mark:
        try:
            with np.errstate(all="ignore"):  # a slip may well lead to the log of a negative number
                theirs = paper["stock"]
                if not isinstance(theirs, dict) or difference(
                    theirs["catch"], paper.stock.catch, 1e-6
                ):
                    raise Wrong(
                        f"The notebook's stock is not yours, {paper.stock.name}. Leave the "
                        "variable stock as work.stock gave it."
                    )
                remark = self.code[name](paper)
            return Mark(name, self.parts[name].points, "Right", remark or "")
        except (Wrong, InputError) as fault:
            return Mark(
                name, 0, "Not answered" if isinstance(fault, Blank) else "Not yet", str(fault)
            )
        except (AttributeError, LookupError, TypeError, ValueError, ArithmeticError):
            return Mark(
                name,
                0,
                "Not yet",
                "An answer here, or one that it builds on, is not of the kind asked for.",
            )

    def marks(self, paper: Paper) -> list[Mark]:
        return [self.mark(paper, name) for name, part in self.parts.items() if not part.written]

    def rubric(self) -> str:
        rows = [
            f"| {part.title} | {part.asks} | {part.points} | {'a reader' if part.written else 'the checks'} |"
            for part in self.parts.values()
        ]
        return "\n".join(
            ["| Part | Full marks for | Points | Marked by |", "| --- " * 4 + "|", *rows]
        )


@cache
def key_for(number: int) -> Key:
    folders = {
        path.parent.name[0]: path.parent for path in shipped("assignments").glob("*/rubric.toml")
    }
    if str(number) not in folders:
        raise InputError(
            f"There is no assignment {number}. Choose from {', '.join(sorted(folders))}."
        )
    return Key(folders[str(number)])
