"""What a kind of question is given: it draws numbers with this, and ends by making its question."""

from collections.abc import Callable, Mapping, Sequence
from inspect import cleandoc
from itertools import combinations
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from .question import LETTERS, Question

if TYPE_CHECKING:
    from ...show.style import Figure

T = TypeVar("T")
TOLERANCE = 0.01  # twice the most that rounding to three significant figures can move an answer
APART = 2.5  # tolerances between any two answers, so that no number can pass for both


class DrawAgain(Exception):
    """These numbers would make a poor question."""


class Draw:
    """`rng` is NumPy's generator, for a kind that needs more than `number` and `one_of`."""

    def __init__(self, rng: np.random.Generator) -> None:
        self.rng = rng

    def number(self, lowest: float, highest: float, step: float = 1) -> float:
        """A round number, either end included. It is an int if all three are."""
        steps = int(self.rng.integers(round((highest - lowest) / step) + 1))
        return round(lowest + steps * step, 10)

    def one_of(self, things: Sequence[T]) -> T:
        return things[int(self.rng.integers(len(things)))]

    def insist(self, condition: object) -> None:
        """Start the kind again with other numbers, unless these meet the condition."""
        if not condition:
            raise DrawAgain

    def numerical(
        self,
        *,
        asks: str,
        right: float,
        unit: str,
        mistakes: Mapping[str, float],
        nudge: str,
        worked: str,
        tolerance: float = TOLERANCE,
        figure: Callable[[], "Figure"] | None = None,
    ) -> Question:
        """A question whose answer is one number. `mistakes` maps what to say to what earns it."""
        answers = [right, *mistakes.values()]
        self.insist(np.isfinite(answers).all())
        for one, other in combinations(answers, 2):
            self.insist(abs(one - other) > APART * tolerance * max(abs(one), abs(other)))
        return Question(
            asks=cleandoc(asks),
            right=float(right),
            unit=unit,
            mistakes={reply: float(wrong) for reply, wrong in mistakes.items()},
            nudge=cleandoc(nudge),
            worked=cleandoc(worked),
            tolerance=tolerance,
            figure=figure,
            name="question",
        )

    def choice(
        self,
        *,
        asks: str,
        right: str,
        wrong: Mapping[str, str],
        nudge: str,
        worked: str,
        figure: Callable[[], "Figure"] | None = None,
    ) -> Question:
        """A question with options, which are shuffled. `wrong` maps each to the reply that it gets."""
        self.insist(right not in wrong)
        given = [right, *wrong]
        options = tuple(given[k] for k in self.rng.permutation(len(given)))
        letter = dict(zip(options, LETTERS, strict=False))
        return Question(
            asks=cleandoc(asks),
            options=options,
            right=letter[right],
            mistakes={reply: letter[option] for option, reply in wrong.items()},
            nudge=cleandoc(nudge),
            worked=cleandoc(worked),
            figure=figure,
            name="question",
        )
