"""Three questions for each student, about their own results, for a five-minute oral.

An assignment's `oral_N.py` lists its QUESTIONS. Each is a function that gets the student's Paper
and gives a question with its answer, or raises if the work that it needs is not there. Marking
keeps all that can be asked, and the page draws three by the student's id, so that even two with
one stock and the same answers are seldom asked the same.
"""

import math
import runpy
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from ...course.assignment_stock import true_catch
from ...course.key import Key
from ...course.paper import Paper, Wrong
from ...errors import InputError
from ..results.oral_page import ASKED

Question = tuple[str, str]  # and its answer
UNFINISHED = (
    Wrong,
    InputError,
    LookupError,
    TypeError,
    ValueError,
    AttributeError,
    ArithmeticError,
)


@cache
def _code_in(path: Path) -> dict[str, Any]:
    return runpy.run_path(str(path)) if path.is_file() else {}


def settings(key: Key) -> dict[str, Any]:
    """What the assignment's `oral_N.py` defines, or nothing if it has no such file."""
    return _code_in(key.folder / f"oral_{key.number}.py")


def figure(value: Any) -> str:
    """A number as one would say it. A question is dropped rather than answered with nan.

    >>> figure(123456.7), figure(0.34567)
    ('123,000', '0.346')
    """
    if not math.isfinite(value := float(value)):
        raise ValueError("not a finite number")
    return f"{float(f'{value:.3g}'):,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def fish(thousands: Any) -> str:
    """A number of fish, which the tables hold in thousands.

    >>> fish(36_812), fish(95)
    ('36.8 million', '95 thousand')
    """
    if thousands >= 1000:
        return f"{figure(thousands / 1000)} million"
    return f"{figure(thousands)} thousand"


def change(old: Any, new: Any, say: Callable[[Any], str] = figure) -> str:
    """From one number to another, in words.

    >>> change(200, 150)
    'falls by 25%, from 200 to 150'
    """
    share = float(new) / float(old) - 1
    if abs(share) < 0.005:
        return f"stays at about {say(old)}"
    way = "rises" if share > 0 else "falls"
    return f"{way} by {abs(share):.0%}, from {say(old)} to {say(new)}"


def questions(key: Key, paper: Paper) -> list[Question]:
    """All that can be asked of this work. If that is too little, the stock makes up the number."""
    found = _askable(settings(key).get("QUESTIONS", []), paper)
    if len(found) < ASKED:
        spare = _askable([_largest_catch, _main_age, _survival, _cohort], paper)
        found += spare[: ASKED - len(found) if found else None]
    return found


def _askable(askers: Iterable[Callable[[Paper], Question]], paper: Paper) -> list[Question]:
    found = []
    for ask in askers:
        with suppress(*UNFINISHED):
            found.append(ask(paper))
    return found


def _largest_catch(paper: Paper) -> Question:
    total = paper.stock.catch.sum(axis="columns")
    return (
        f"Most fish of {paper.stock.name} were caught in {total.idxmax()}. Must the stock have "
        "been largest then?",
        f"No. Those {fish(total.max())} may come from many fish or from a high F. "
        "Following the cohorts through later years tells the two apart.",
    )


def _main_age(paper: Paper) -> Question:
    shares = paper.stock.catch.sum() / paper.stock.catch.sum().sum()
    return (
        f"Which age of {paper.stock.name} is caught most, and what decides that?",
        f"Age {shares.idxmax()}, with {shares.max():.0%} of the fish. Younger fish are more "
        "numerous, but the gear selects fewer of them. Of older fish, few are left.",
    )


def _survival(paper: Paper) -> Question:
    age = true_catch(paper.stock).sum().idxmax()
    m = paper.stock.m[age].mean()
    return (
        f"Your stock came with M = {figure(m)} at age {age}. What share would live through a year "
        "with no fishing? And with F = 0.5?",
        f"exp(-M) = {math.exp(-m):.0%}, and exp(-M - 0.5) = {math.exp(-m - 0.5):.0%}.",
    )


def _cohort(paper: Paper) -> Question:
    catch = true_catch(paper.stock)
    age = catch.iloc[:-1, :-1].sum().idxmax()
    year = catch[age].iloc[:-1].idxmax()
    return (
        f"Your catch at age {age} peaks in {year}. Where in the table are those fish's survivors?",
        f"At age {age + 1} in {year + 1}, where {fish(catch.loc[year + 1, age + 1])} "
        "were caught, and so on down the diagonal.",
    )
