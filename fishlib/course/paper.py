"""One student's answers, and the questions that a key can put to them."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._checks import inputs
from ..stock import Stock
from .answers import Plain, decode
from .compare import difference, rounding
from .live_advice import has_dots
from .slips.hook import why_it_stopped

UNCALLED = r"a \w*(function|method) that is not all numbers"  # as `encode` describes one
STOPPED = "The function stopped when it was tried on other data."
MISSHAPEN = (AttributeError, LookupError, TypeError, ValueError, ArithmeticError)
NOT_OF_THE_KIND = "An answer here, or one that it builds on, is not of the kind asked for."


class Wrong(Exception):
    """The answer is not right. The message says why.

    `mistakes` name what was done, so that a class's can be counted. So their words are fixed, with
    none of the student's numbers in them.
    """

    def __init__(self, message: str, *mistakes: str) -> None:
        super().__init__(message)
        self.mistakes = tuple(filter(None, mistakes))


class Mistake(Wrong):
    """One whose whole message is fixed words, which are also its name."""

    def __init__(self, words: str) -> None:
        super().__init__(words, words)


class Slip(Wrong):
    """The numbers are just those that a known mistake gives."""


class Blank(Wrong):
    """There is no answer yet."""


class Unrun(Wrong):
    """The work is there, but its code did not get as far as an answer."""


class Sealed(Wrong):
    """Only the truth about the stock can judge the answer, and that is not at hand."""


def advice_on(name: str) -> str:
    """The entry of the answers that holds a remark on the function `name`."""
    return f"advice on {name}"


class Paper:
    """One student's answers, and the stock that they should be about.

    `causes` says, by variable, why the notebook failed to give it its value. With `earlier`, the
    answers are judged as the first two releases judged them.
    """

    def __init__(
        self,
        stock: Stock,
        answers: Mapping[str, Plain],
        seed: int = 0,
        causes: Mapping[str, str] | None = None,
        earlier: bool = False,
    ) -> None:
        self.stock, self.seed, self._answers = stock, seed, answers
        self.causes, self.earlier = causes or {}, earlier
        self.read: list[str] = []  # the variables that have been asked for, in order
        self.why_blank: Callable[[str], str] = lambda name: ""  # a live notebook can say more

    def __getitem__(self, name: str) -> Any:
        self.read.append(name)
        value = decode(self._answers.get(name))
        if value is None and name in self.causes:
            raise Unrun(f"{name} has no value: {self.causes[name]}")
        if value is None:
            raise Blank(
                self.why_blank(name)
                or f"{name} has no value yet. Replace its ... and run the cell. If there is no ... "
                "left, look for a function that ends without return."
            )
        if isinstance(value, dict) and "stopped" in value:
            said = f"{name} stopped when it was tried on other data. {value['stopped']}"
            raise Wrong(f"{said} {self._advice(name)}".strip(), STOPPED)
        if isinstance(value, str) and re.fullmatch(UNCALLED, value):
            raise Mistake(
                f"{name} is a function, and not what it gives. Call it: put round brackets after "
                "its name, with any arguments inside them."
            )
        if _is_on_its_side(value):
            raise Mistake(f"{name} is on its side: years go down and ages across. Turn it with .T.")
        return value

    def peek(self, name: str) -> Any:
        """An answer that a part can do without, as it stands, or None."""
        return decode(self._answers.get(name))

    def _advice(self, name: str) -> str:
        return str(self._answers.get(advice_on(name)) or "")

    def choice(self, name: str, low: float, high: float, labels: pd.Index | None = None) -> Any:
        """An assumption: one number, or a Series by `labels`. Anything within reason is accepted."""
        values = self[name]
        if labels is None:
            return inputs.number(values, name, low, high)
        if isinstance(values, pd.Series):
            _refuse_other_edge(values, name, labels)
        if isinstance(values, pd.Series) and labels[0] in values.index:
            values = values[values.index.isin(labels)]  # a value for a plus group does no harm
        series = pd.Series(inputs.vector(values, labels, name), labels)
        if len(odd := series[(series < low) | (series > high)]):
            raise Wrong(
                f"{name} is {odd.iloc[0]:g} for {labels.name} {odd.index[0]}. That is hard to defend: "
                f"keep it between {low:g} and {high:g}.",
                f"{name} is hard to defend.",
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

        `slack` is how far an answer may be off in any case. One that was sensibly rounded may be
        off by as much as the rounding explains.
        """
        given = without_plus(self[name] if given is None else given, right)
        slack = max(slack, rounding(given, right))
        if any(not difference(given, other, tolerance, slack) for other in (right, *also)):
            return
        tables = isinstance(right, pd.DataFrame) and isinstance(given, pd.DataFrame)
        if tables and given.index.equals(right.index):
            # A back-calculation first goes wrong in its latest year.
            fault = difference(given[::-1], right[::-1], tolerance, slack)
        else:
            fault = difference(given, right, tolerance, slack)
        known = (
            why
            for why, slip in (mistakes or {}).items()
            if not difference(given, slip, tolerance, slack)
        )
        if mistake := next(known, ""):
            raise Slip(f"{name}{where}: {fault} {mistake}", mistake)
        raise Wrong(f"{name}{where}: {fault} {self._advice(name)}".strip())


def _refuse_other_edge(values: pd.Series, name: str, labels: pd.Index) -> None:
    """A Series by age where one by year is wanted, or the other way round."""
    if values.index.dtype.kind != "i" or values.index.isin(labels).any():
        return
    by_year, wanted_by_year = values.index.min() > 1000, labels.name == "year"
    if by_year != wanted_by_year:
        given, edge = ("year", "columns") if by_year else ("age", "index")
        raise Mistake(
            f"{name} is labelled by {given}, but needs a value for each {labels.name}. Give one "
            f"number for all, or a Series with index=catch.{edge}."
        )


def _is_on_its_side(table: object) -> bool:
    if not isinstance(table, pd.DataFrame) or table.empty:
        return False
    down, across = (np.asarray(axis) for axis in table.axes)
    whole_numbers = down.dtype.kind == across.dtype.kind == "i"
    return bool(whole_numbers and down.max() < 200 and across.min() > 1000)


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
    except KeyboardInterrupt:
        return {"stopped": "It ran out of time."}
    except (Exception, SystemExit) as error:  # whatever their code may raise
        # An outline that still has gaps is unanswered, and not wrong.
        return None if has_dots(function) else {"stopped": why_it_stopped(error, function)}
