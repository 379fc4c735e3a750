"""The diagrams of chapter 00."""

from itertools import product

import pandas as pd

from fishlib.show.board import arrow, board, fish, words
from fishlib.show.board.grid import Grid
from fishlib.show.style import Figure

__all__ = ["cohort_diagonal"]


def cohort_diagonal(catch: pd.DataFrame, born: int) -> Figure:
    """One cohort's way through a table of catches, of about six years and six ages."""
    years, ages = list(catch.index), list(catch.columns)
    own = [(born + age, age) for age in ages if born + age in years]
    taken = "; ".join(f"{catch.loc[cell]:,.0f} at age {cell[1]} in {cell[0]}" for cell in own)
    fig, ax = board(
        f"The cohort of {born} moves one year down and one age to the right",
        f"A table of catches with one diagonal picked out: {taken}.",
    )
    grid = Grid(ax, years, ages, (0.8, 2.75), 1.15, 0.44)
    grid.label("Thousands of fish caught, at age")
    for cell in product(years, ages):
        grid.write(cell, f"{catch.loc[cell]:,.0f}", "catch" if cell in own else "")
    for k, cell in enumerate(own):
        x, y = grid.centre(cell)
        fish(ax, (8.65, y), 0.45 + 0.12 * k, "catch")
        if cell != own[-1]:
            arrow(ax, (x + 0.36, y - 0.08), (x + 0.82, y - 0.4), "black")
    words(ax, (8.65, 3.05), "The cohort\ngrows up")
    return fig
