"""Notes and doubts, and how they travel.

A note is a sentence that the reader of a result should know. A doubt is a note that gives a reason
not to trust the result, and says what to try. Every result keeps the notes of what it was made
from, and every table taken from a result keeps them in `.attrs`. A doubt is given as a warning by
the first result that has it, and after that it travels in silence.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Self, TypeVar

import pandas as pd

from ..errors import warn

Table = TypeVar("Table", pd.DataFrame, pd.Series)
Notes = tuple[str, ...]
MOST_OF_A_KIND = 2  # doubts that one warning spells out
_HUSHED = ContextVar("hushed", default=False)


class Doubt(str):
    """A reason not to trust a result. The words are for people, and `kind` is for code.

    >>> doubt = Doubt("units", "The weights cannot be in kg.")
    >>> doubt.kind, doubt.endswith("kg.")
    ('units', True)
    """

    kind: str
    heard: bool  # has it been given as a warning?

    def __new__(cls, kind: str, words: str) -> Self:
        doubt = super().__new__(cls, words)
        doubt.kind, doubt.heard = kind, False
        return doubt

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        """What pickle needs, to send a doubt to another process."""
        return self.kind, str(self)

    def __deepcopy__(self, memo: Any) -> Self:
        """Pandas copies `.attrs` at every step, and a copy would not know that it was heard."""
        return self


class Detail(str):
    """A note on how a method treated the data, such as a survey year that it left out.

    It travels like any note, but only the result that made it prints it.
    """

    def __deepcopy__(self, memo: Any) -> Self:
        return self


def joined(*groups: str | Iterable[str]) -> Notes:
    """These notes, each once, with the doubts first. Empty ones are dropped."""
    lists = ([group] if isinstance(group, str) else group for group in groups)
    notes = dict.fromkeys(_as_text(note) for each in lists for note in each if note)
    return tuple(sorted(notes, key=lambda note: not isinstance(note, Doubt)))


def _as_text(note: object) -> str:
    """Unlike `str`, this leaves a Doubt or a Detail what it is."""
    return note if isinstance(note, str) else str(note)


def doubts_among(notes: Iterable[str]) -> tuple[Doubt, ...]:
    """The notes that are doubts."""
    return tuple(note for note in notes if isinstance(note, Doubt))


def as_doubts(sentences: str | Iterable[str]) -> tuple[Doubt, ...]:
    """Doubts that may be a user's own. Those that are plain text get the kind "given"."""
    return tuple(x if isinstance(x, Doubt) else Doubt("given", x) for x in joined(sentences))


def of_kind(kind: str, notes: Iterable[str]) -> tuple[Doubt, ...]:
    """The doubts of one kind."""
    return tuple(doubt for doubt in doubts_among(notes) if doubt.kind == kind)


def worth_printing(notes: Iterable[str]) -> Notes:
    """The notes to print under a table, or on a later result: all but the details."""
    return tuple(note for note in notes if not isinstance(note, Detail))


def notes_of(*sources: object) -> Notes:
    """The notes that these results or tables carry. A plain number or a list has none."""
    found = []
    for source in sources:
        if isinstance(source, pd.DataFrame | pd.Series):
            found.append(source.attrs.get("notes") or ())
        else:
            found.append(getattr(source, "notes", ()))
    return joined(*found)


def noted(table: Table, *groups: str | Iterable[str]) -> Table:
    """The same table, with these notes in its `.attrs`. Its doubts are announced."""
    notes = joined(*groups)
    announce(notes)
    table.attrs.update(notes=notes, doubts=doubts_among(notes))
    return table


def announce(notes: Iterable[str]) -> None:
    """Warn of the doubts that the reader has not heard yet: one warning for each kind."""
    if _HUSHED.get():
        return
    by_kind: dict[str, list[Doubt]] = {}
    for doubt in doubts_among(notes):
        if not doubt.heard:
            doubt.heard = True
            by_kind.setdefault(doubt.kind, []).append(doubt)
    for doubts in by_kind.values():
        words = " ".join(doubts[:MOST_OF_A_KIND])
        if len(doubts) > MOST_OF_A_KIND:
            words += f" The result's doubts have {len(doubts) - MOST_OF_A_KIND} more of this kind."
        warn(words)


@contextmanager
def hushed() -> Iterator[None]:
    """Keep inner calls from warning. Those of their doubts that a later result keeps, it announces."""
    token = _HUSHED.set(True)
    try:
        yield
    finally:
        _HUSHED.reset(token)
