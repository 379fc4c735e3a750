"""Partial credit: a part that asks for several separate things gives each an equal share.

The points are then rounded down to a half. The cells of one formula are one thing, and so are a
student's assumptions. A value that could be guessed earns nothing by itself.
"""

from collections.abc import Callable, Mapping
from functools import partial
from math import floor
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from .compare import difference
from .paper import MISSHAPEN, NOT_OF_THE_KIND, Blank, Paper, Slip, Wrong

Check = Callable[[], str | None]  # raises Wrong, or may give a remark
GUESSES = (0, 1, 0.05)  # the last is the risk that the course aims for
SHORT = 6  # a longer list is taken for one formula, worked out for many ages or years
REPEATED = "{} repeats the slip in {}, which costs only once. Mend both."


class Partly(Wrong):
    """Some of the things asked for are right. `faults` says, by name, what ails the others."""

    def __init__(self, right: list[str], faults: Mapping[str, Wrong], count: int) -> None:
        said = " ".join(list(dict.fromkeys(map(str, faults.values())))[:3])
        super().__init__(f"{said} Right so far: {', '.join(right)}.", *_mistakes_in(faults))
        self.faults, self.right, self.count = faults, len(right), count

    def points(self, out_of: float) -> float:
        """The shares that were earned, rounded down to half a point."""
        return floor(2 * out_of * self.right / self.count + 1e-9) / 2


def _mistakes_in(faults: Mapping[str, Wrong]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(words for fault in faults.values() for words in fault.mistakes))


def each(checks: Mapping[str, Check], guessable: Mapping[str, str] | None = None) -> str:
    """Run every check, and raise Partly if only some pass. Gives their remarks if all do.

    `guessable` gives, for a thing that could be right with no work, another that shows the work.
    The first earns its share only if the second is right, or is a known slip.
    """
    faults: dict[str, Wrong] = {}
    remarks = []
    for name, check in checks.items():
        try:
            remarks.append(check())
        except Wrong as fault:
            faults[name] = fault
        except InputError as fault:
            faults[name] = Wrong(str(fault))
        except MISSHAPEN:
            faults[name] = Wrong(NOT_OF_THE_KIND)
            if len(faults) == len(checks):
                raise
    if not faults:
        return " ".join(filter(None, remarks))
    worked = {name for name in checks if name not in faults or isinstance(faults[name], Slip)}
    right = [x for x in checks if x not in faults and (guessable or {}).get(x, x) in worked]
    if right:
        raise Partly(right, faults, len(checks))
    first = next(iter(faults.values()))
    if not isinstance(first, Blank):
        first.mistakes = _mistakes_in(faults)
    raise first


def is_guessable(paper: Paper, name: str) -> bool:
    """Whether the answer is a number that anyone might try."""
    value = paper.peek(name)
    return isinstance(value, Real) and value in GUESSES


def expect_each(
    paper: Paper,
    name: str,
    right: Any,
    mistakes: Mapping[str, Any] | None = None,
    *,
    also: tuple[Any, ...] = (),
    given: Any = None,
    by_column: bool = False,
    **margins: Any,
) -> None:
    """As `Paper.expect`, with a share for each item of a short list, or each named value or row."""
    given = paper[name] if given is None else given
    try:
        return paper.expect(name, right, mistakes, also=also, given=given, **margins)
    except Slip:  # a wrong formula, wherever it happens to agree
        raise
    except Wrong as fault:
        whole = fault
    wanted, theirs = _things_in(right, by_column), _things_in(given, by_column)
    if isinstance(given, list) and len(given) == len(wanted):  # with no names, so taken in order
        theirs = dict(zip(wanted, given, strict=True))
    if len(wanted) < 2 or not theirs or not set(theirs) <= set(wanted):
        raise whole
    if isinstance(given, list) and len(given) != len(wanted):
        raise whole

    def check(thing: str) -> None:
        if thing not in theirs:
            raise Wrong(f"{name} lacks {thing}.")
        others = tuple(_things_in(x, by_column)[thing] for x in also)
        where = f", {thing}"
        paper.expect(name, wanted[thing], also=others, given=theirs[thing], where=where, **margins)

    # Zeros and gaps need no work, and nor does one value that is tried in every place.
    is_one_value = len(theirs) > 1 and len({str(np.asarray(x)) for x in theirs.values()}) == 1
    idle = {x: "" for x, value in theirs.items() if is_one_value or _is_idle(value)}
    try:
        each({thing: partial(check, thing) for thing in wanted}, idle)
    except Partly:
        raise
    except Wrong:
        pass
    raise whole


def _things_in(answer: Any, by_column: bool) -> dict[str, Any]:
    """The separate things in an answer, by name. Values by age or year are not separate."""
    if isinstance(answer, pd.DataFrame):
        answer = dict((answer if by_column else answer.T).items())
    elif isinstance(answer, pd.Series):
        answer = dict(answer.items())
    elif isinstance(answer, list | tuple) and len(answer) <= SHORT:
        return {f"value {k}": value for k, value in enumerate(answer, 1)}
    is_named = isinstance(answer, dict) and all(isinstance(label, str) for label in answer)
    return dict(answer) if is_named else {}


def _is_idle(value: Any) -> bool:
    return all(pd.isna(x) or x in GUESSES for x in np.ravel(np.asarray(value, object)))


def repeats(
    paper: Paper,
    first: str,
    right: Any,
    slips: Mapping[Any, Any],
    second: str,
    again: Mapping[Any, Any],
    *,
    tolerance: float = 0.005,
    slack: float = 1e-12,
) -> bool:
    """Whether the answer `second` has the very slip that made the answer `first` differ from `right`.

    `slips` and `again` hold what each of many slips would give for the two. A guess or a copy is
    no slip.
    """
    one, two = paper.peek(first), paper.peek(second)
    if one is None or two is None or is_guessable(paper, first) or is_guessable(paper, second):
        return False

    def is_near(answer: Any, other: Any) -> bool:
        return not difference(answer, other, tolerance, slack)

    if not difference(one, right, 0.005, slack) or np.array_equal(one, two):
        return False
    return any(is_near(one, slip) and is_near(two, again[how]) for how, slip in slips.items())
