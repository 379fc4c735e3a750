"""Draw a pool of different versions for each kind of question."""

import hashlib
import random
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...course.practice.kinds import BOOK_SEEDS, Kind, kinds_of
from ...course.practice.question import Question

PATIENCE = 200  # draws in a row that bring nothing new, after which a kind is taken to have no more


@dataclass(frozen=True)
class Pool:
    chapter: int
    kind: Kind
    questions: list[Question]

    @property
    def title(self) -> str:
        return f"{self.chapter:02d} {self.kind.title}"


@dataclass(frozen=True)
class Quiz:
    pools: list[Pool]
    versions: int  # as asked for; a pool may have fewer
    seed: int

    @cached_property
    def code(self) -> str:
        """Keeps one run's questions apart from another's, in a platform or on a desk.

        Students see it, so it is not the seed, from which they could print the answers.
        """
        drawn = [
            (pool.title, x.asks, x.options, x.worked, list(x.mistakes))
            for pool in self.pools
            for x in pool.questions
        ]
        return hashlib.sha256(repr((self.seed, self.versions, drawn)).encode()).hexdigest()[:8]

    @property
    def title(self) -> str:
        chapters = dict.fromkeys(f"{pool.chapter:02d}" for pool in self.pools)
        which = f"chapter{'s' * (len(chapters) > 1)} {', '.join(chapters)}"
        return f"Stock assessment, {which} (set {self.code})"


def draw_quiz(chapters: Sequence[int], versions: int, seed: int, most: int | None = None) -> Quiz:
    kinds = [(c, kind) for c in dict.fromkeys(chapters) for kind in kinds_of(c).values()]
    if most is not None:
        kinds = _some_of(kinds, most, seed)
    pools = [Pool(chapter, kind, _versions_of(kind, versions, seed)) for chapter, kind in kinds]
    return Quiz(pools, versions, seed)


def _some_of(kinds: list[tuple[int, Kind]], most: int, seed: int) -> list[tuple[int, Kind]]:
    """A random kind from each chapter in turn, until there are enough. They keep their order."""
    turn, taken = {}, Counter[int]()
    for chapter, kind in random.Random(seed).sample(kinds, len(kinds)):
        taken[chapter] += 1
        turn[chapter, kind] = taken[chapter]
    return sorted(sorted(turn, key=turn.__getitem__)[:most], key=kinds.index)


def _versions_of(kind: Kind, wanted: int, seed: int) -> list[Question]:
    """Up to `wanted`, all different, and none a calculation that the book has worked."""
    seen: set[Hashable] = set()
    if not kind.question(0).options:  # a kind with options may have no versions but the book's
        seen = {_identity(kind.question(k)) for k in BOOK_SEEDS}
    seeds, repeats = random.Random(seed), 0
    found: list[Question] = []
    while len(found) < wanted and repeats < PATIENCE:
        question = kind.question(seeds.getrandbits(64))
        identity = _identity(question)
        if identity in seen:
            repeats += 1
        else:
            seen.add(identity)
            found.append(question)
            repeats = 0
    return found


def _identity(question: Question) -> Hashable:
    """What a student would know it again by. The same options in another order are no new version."""
    if not question.options:
        return question.asks
    pictured = question.figure().alt_text() if question.figure else ""
    return question.asks, frozenset(question.options), pictured
