"""The one rule: when a kind of question is mastered, and when the review brings it back."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from .kinds import Kind, chapters_with_practice, kinds_of
from .record import Answer, Record, now

RULE = (
    "A kind of question is mastered when your last two answers to it were right at the first try, "
    "with no hint or working. The review brings it back at once after a miss, a day after one "
    "right answer, and every two weeks once it is mastered."
)
TO_MASTER = 2
WAITS = (timedelta(0), timedelta(days=1), timedelta(weeks=2))  # by the right answers in a row

Turn = tuple[int, Kind]  # a kind, with its chapter


@dataclass(frozen=True)
class Standing:
    """Where the reader stands with one kind. `last` is None if they have not tried it."""

    in_a_row: int = 0
    last: datetime | None = None

    @property
    def mastered(self) -> bool:
        return self.in_a_row >= TO_MASTER

    @property
    def due(self) -> bool:
        if self.last is None:
            return False
        waited = abs(now() - self.last)  # a clock that was set wrong must not put it off for years
        return waited >= WAITS[min(self.in_a_row, TO_MASTER)]

    @property
    def words(self) -> str:
        if self.last is None:
            return "not tried"
        return ("to try again", "right once", "mastered")[min(self.in_a_row, TO_MASTER)]


class Standings:
    """Where the reader stands with every kind, by what the record holds now."""

    def __init__(self, record: Record) -> None:
        # A question counts once, even if its file was copied. Its latest line stands.
        answers = {
            (x.chapter, x.kind, x.seed): x for x in record.entries() if isinstance(x, Answer)
        }
        self._tried: dict[tuple[int, str], Standing] = {}
        for answer in answers.values():
            key = answer.chapter, answer.kind
            in_a_row = self._tried.get(key, Standing()).in_a_row + 1 if answer.right else 0
            self._tried[key] = Standing(in_a_row, answer.time)

    def of(self, chapter: int, kind: Kind) -> Standing:
        return self._tried.get((chapter, kind.name), Standing())

    def chapters(self) -> list[int]:
        """Those that were tried. A record may also name some that this release lacks."""
        return sorted({chapter for chapter, _ in self._tried} & set(chapters_with_practice()))

    def due(self) -> list[Turn]:
        turns = [(x, kind) for x in self.chapters() for kind in kinds_of(x).values()]
        return [turn for turn in turns if self.of(*turn).due]


def round_the_chapter(chapter: int, record: Record) -> Iterator[Turn]:
    """Every kind in turn, without end. Each round starts with those not yet mastered."""
    turns = [(chapter, kind) for kind in kinds_of(chapter).values()]
    while True:
        standings = Standings(record)
        yield from sorted(turns, key=lambda turn: standings.of(*turn).mastered)


def mixed_review(record: Record) -> Iterator[Turn]:
    """What is due, in any order, until nothing is. Each has its turn before any has a second."""
    seen: list[Turn] = []
    while due := Standings(record).due():
        if all(turn in seen for turn in due):
            seen = seen[-1:] if len(due) > 1 else []
        seen.append(random.SystemRandom().choice([x for x in due if x not in seen]))
        yield seen[-1]
