"""Notebooks of the first two releases, which are judged by the numbers that their students saw.

Those releases took a guessed cohort as known, so their risks were lower than today's. A number typed
from their output, or a rule tuned to their risks, was right then and stays right. A key whose
verdicts have changed since has a sentence `CHANGED`, and looks at `Paper.earlier`.
"""

import json
import re
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path

from ..predict.population import Population
from .notebook_file import Cell

EDITION = "edition-3"  # the tag of a cell in every assignment since then


def is_earlier(cells: list[Cell]) -> bool:
    """Whether the notebook came from one of those releases."""
    return not any(EDITION in cell.tags for cell in cells)


@cache
def earlier_texts(folder: Path) -> dict[str, list[str]]:
    """What those releases wrote for the assignment in `folder`, which is not a student's own work.

    "markdown" and "code" are the cells of their blank notebooks, and "hints" their hints. "solution"
    is the code of the later one's master.
    """
    return dict(json.loads((folder / "earlier_handouts.json").read_text(encoding="utf-8")))


def taken_as_known(population: Population) -> Population:
    """The same fish, with no cohort that a simulation would draw afresh."""
    return population.replace(n=population.n)


def take_all_guesses_as_known() -> None:
    """Make the library count risks as those releases did. Only for a process that runs one notebook."""
    with_guesses = Population._with_guesses

    def unmarked(
        self: Population, thousands: Mapping[int, float], notes: Iterable[str]
    ) -> Population:
        return taken_as_known(with_guesses(self, thousands, notes))

    Population._with_guesses = unmarked  # type: ignore[method-assign]


def saved_as_right(cells: list[Cell]) -> list[str]:
    """The parts whose check said "Right" when the notebook was saved. Anyone could edit that."""
    parts = []
    for cell in cells:
        checked = re.findall(r"""(?m)^work\.check\(["'](\w+)["']\)""", cell.source)
        texts = [output.get("text/plain", "") for output in cell.outputs]
        verdicts = [
            text for text in texts if text.startswith(("Right.", "Partly ", "Not ", "Noted."))
        ]
        # Paired from the end, since those releases showed only a cell's last verdict.
        pairs = zip(reversed(checked), reversed(verdicts), strict=False)
        parts += [part for part, verdict in pairs if verdict.startswith("Right.")][::-1]
    return parts
