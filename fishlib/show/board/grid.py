"""A table by year and age, drawn on the board."""

from dataclasses import dataclass

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from ...errors import InputError
from . import INK, Point, colour_of, pale, words

Cell = tuple[int, int]  # year and age
SMALL = 13  # points


@dataclass
class Grid:
    """Years go down and ages across. `corner` is the upper left of the first cell."""

    ax: Axes
    years: list[int]
    ages: list[int]
    corner: Point
    width: float
    height: float = 0.38

    def centre(self, cell: Cell) -> Point:
        across, down = cell[1] - self.ages[0] + 0.5, cell[0] - self.years[0] + 0.5
        return self.corner[0] + across * self.width, self.corner[1] - down * self.height

    def label(self, heading: str, colour: str = INK, years: bool = True) -> None:
        left, top = self.corner
        words(self.ax, (left + len(self.ages) * self.width / 2, top + 0.45), heading, colour)
        for age in self.ages:
            words(self.ax, (self.centre((0, age))[0], top + 0.15), str(age), size=SMALL)
        for year in self.years if years else []:
            at = (left - 0.07, self.centre((year, 0))[1])
            words(self.ax, at, str(year), size=SMALL, align="right")

    def write(self, cell: Cell, text: str = "", colour: str = "", ringed: bool = False) -> None:
        """A `colour` picks the cell out, and a ring marks the one that is being filled."""
        x, y = self.centre(cell)
        patch = Rectangle((x - self.width / 2, y - self.height / 2), self.width, self.height)
        patch.set(facecolor=pale(colour, 0.3) if colour else "white", edgecolor="#CCCCCC")
        if ringed:
            patch.set(edgecolor=colour_of(INK), linewidth=2.5, zorder=2)
        self.ax.add_artist(patch)
        if text:
            words(self.ax, (x, y), text, size=SMALL)


def filled_by(step: int, table: pd.DataFrame) -> list[Cell]:
    """The cells done so far: from the last year back, and in each year from the youngest age."""
    order = [(year, age) for year in reversed(table.index) for age in table.columns]
    if step not in range(1, len(order) + 1):
        raise InputError(f"The step must be a whole number from 1 to {len(order)}, not {step!r}.")
    return order[: int(step)]


def explain(ax: Axes, sentences: list[str]) -> None:
    """Three lines at the foot of the board."""
    for row, sentence in enumerate(sentences):
        words(ax, (0.1, 0.85 - 0.32 * row), sentence, align="left")
