"""One question of practice: an exercise that carries its own text."""

import base64
import re
from collections.abc import Callable
from dataclasses import dataclass
from string import ascii_lowercase
from typing import TYPE_CHECKING

from ...show.page import element, picture
from ..compare import is_blank
from ..exercise import Exercise
from ..remarks import Feedback

if TYPE_CHECKING:
    from ...show.style import Figure

LETTERS = ascii_lowercase


@dataclass(frozen=True, kw_only=True, repr=False)
class Question(Exercise):
    """`right` is a number in `unit` or, if there are `options`, the letter of one.

    `asks`, `nudge` and `worked` are Markdown with $formulas$. The options, and what is said to each
    mistake, are plain text. `figure` draws the question's picture, if it has one.
    """

    asks: str
    unit: str = ""
    options: tuple[str, ...] = ()
    figure: Callable[[], "Figure"] | None = None

    @property
    def lettered(self) -> dict[str, str]:
        """The options by their letters."""
        return dict(zip(LETTERS, self.options, strict=False))

    @property
    def text(self) -> str:
        """All that is needed to answer, with a picture put into words."""
        described = [f"The figure: {self.figure().alt_text()}"] if self.figure else []
        return "\n\n".join([self.asks, *described, *self._option_lines()])

    def _option_lines(self) -> list[str]:
        return [f"({letter}) {option}" for letter, option in self.lettered.items()]

    def html(self) -> str:
        """What is asked, with its picture but not its options. It needs no script or network."""
        from ...show.prose import prose  # slow to import, for its Markdown and formulas

        if self.figure is None:
            return prose(self.asks)
        figure = self.figure()
        drawn = picture(base64.b64encode(figure.png()).decode(), figure.alt_text())
        return f"{prose(self.asks)}<p>{drawn}</p>"

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return self.html() + "".join(element("p", line) for line in self._option_lines())

    def _check(self, answer: object) -> Feedback:
        if not self.options or is_blank(answer):
            return super()._check(answer)
        letter = self._letter_meant(str(answer))
        if letter is None:
            letters = ", ".join(f'"{letter}"' for letter in self.lettered)
            return Feedback("Not answered", f"Answer with one of the letters {letters}.")
        if letter == self.right:
            return Feedback("Right", self.lesson)
        replies = {wrong: reply for reply, wrong in self.mistakes.items()}
        return Feedback("Not yet", replies[letter])

    def _letter_meant(self, answer: str) -> str | None:
        """From "b", "(B)" or the option's own words."""
        by_words = {option: letter for letter, option in self.lettered.items()}
        letter = by_words.get(answer.strip()) or re.sub(r"[\s().]", "", answer).lower()
        return letter if letter in self.lettered else None
