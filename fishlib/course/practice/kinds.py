"""The kinds of question of each chapter, which are kept in notebooks/practice/."""

import runpy
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..._checks import inputs
from ..._checks.notes import hushed
from ...errors import InputError
from ...files.catalogue import shipped
from .draw import Draw, DrawAgain
from .question import Question

MOST_DRAWS = 500
BOOK_SEEDS = range(20)  # the versions that the book ships, which a quiz must leave out


@dataclass(frozen=True)
class Kind:
    """`title` names the skill for the reader, and `section` is the heading that teaches it."""

    title: str
    section: str
    make: Callable[[Draw], Question]

    @property
    def name(self) -> str:
        """That of its function. Readers' records and the chapters use it, so it must not change."""
        return self.make.__name__

    def question(self, seed: int) -> Question:
        """The same seed gives the same question, whatever other kinds the chapter has."""
        draw = Draw(np.random.default_rng([seed, zlib.crc32(self.name.encode())]))
        for _ in range(MOST_DRAWS):
            with suppress(DrawAgain), hushed():
                return self.make(draw)
        raise InputError(f"{self.name} made no question in {MOST_DRAWS} draws. Widen its ranges.")


def kind(title: str, *, section: str) -> Callable[[Callable[[Draw], Question]], Kind]:
    """Marks a function in a chapter's file as one of its kinds of question."""
    return lambda make: Kind(title, section, make)


def chapters_with_practice() -> list[int]:
    files = shipped("notebooks").glob("practice/chapter_[0-9][0-9].py")
    return sorted(int(path.stem[-2:]) for path in files)


def kinds_of(chapter: int) -> dict[str, Kind]:
    """A chapter's kinds by name, in the order of its file."""
    number, known = inputs.whole(chapter, "The chapter"), chapters_with_practice()
    if number not in known:
        raise InputError(
            f"Chapter {number} has no practice. Choose from {known[0]} to {known[-1]}."
        )
    return dict(_kinds_in(number))


@cache
def _kinds_in(chapter: int) -> dict[str, Kind]:
    names = runpy.run_path(str(shipped("notebooks") / "practice" / f"chapter_{chapter:02d}.py"))
    return {found.name: found for found in names.values() if isinstance(found, Kind)}


def questions(chapter: int, seed: int) -> list[Question]:
    """One question of each of the chapter's kinds, in a fixed order. Each seed gives other numbers.

    A question has `.text`, `.right`, `.check(answer)`, `.hint()` and `.solution()`. The answer is a
    number, or the letter of an option.

    >>> import fishlib as fl
    >>> question = fl.questions(2, seed=1)[0]
    >>> question.check(question.right).verdict
    'Right'
    """
    seed = inputs.whole(seed, "The seed")
    return [found.question(seed) for found in kinds_of(chapter).values()]
