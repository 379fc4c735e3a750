"""An exercise whose answer is slow to work out, so that it must not hold up its chapter."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from .compare import is_blank
from .exercise import NOTHING, Exercise
from .remarks import Feedback, for_the_reader


@dataclass(repr=False)
class WhenNeeded:
    """Stands for the exercise that `make` returns. Give `make` a `functools.cache`."""

    make: Callable[[], Exercise]
    name: str = ""
    on_right: Callable[[], str] | None = None

    __repr__, __call__, _typed = Exercise.__repr__, Exercise.__call__, Exercise._typed

    @for_the_reader
    def check(self, answer: object = NOTHING, *more: object) -> Feedback:
        """Say whether `answer` is right, and if not, what seems to have gone wrong."""
        if is_blank(answer):  # every exercise gives the same reply to that
            return Exercise(nudge="", worked="").check(answer)
        return self._made().check(answer, *more)

    def _made(self) -> Exercise:
        return replace(self.make(), name=self.name, on_right=self.on_right)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # notebooks and pytest probe objects for such names
            raise AttributeError(name)
        return getattr(self._made(), name)
