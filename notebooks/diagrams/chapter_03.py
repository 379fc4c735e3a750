"""The diagrams of chapter 03."""

from itertools import product

import numpy as np
import pandas as pd

from fishlib.show.board import board, words
from fishlib.show.board.grid import SMALL, Grid, explain, filled_by
from fishlib.show.board.time_line import chain, year_line
from fishlib.show.style import Figure

__all__ = ["cohort_analysis_step", "mid_year_pulse"]


def mid_year_pulse() -> Figure:
    """Pope's year, in three steps."""
    fig, ax = board(
        "Pope's year: the whole catch is taken on one day, in the middle",
        "A year as a time line: half a year of natural deaths, the whole catch, and another "
        "half year of natural deaths.",
        height=2.6,
    )
    year_line(ax, 1.8, pulse=0.5)
    half_year = (r"$\times\, e^{-M/2}$", "m")
    numbers = ["$N$", "before\nthe catch", "after\nthe catch", "$N'$"]
    chain(ax, 0.55, numbers, [half_year, ("$-\\,C$", "catch"), half_year])
    return fig


def cohort_analysis_step(step: int, catch: pd.DataFrame, n: pd.DataFrame, m: float) -> Figure:
    """A cohort analysis after `step` cells, with the sum that filled the last of them.

    `catch` is the corner to show: the last four years and the five oldest ages. The assumed
    survivors stand just outside the table of N.
    """
    done = filled_by(step, catch)
    year, age = now = done[-1]
    years, ages = list(catch.index), list(catch.columns)
    half_year = np.exp(m / 2)
    survivors = (n / half_year - catch) / half_year
    edge = [cell for cell in product(years, ages) if cell[0] == years[-1] or cell[1] == ages[-1]]
    whence = "We assume" if now in edge else "We have already found"
    left, caught = f"{survivors.loc[now]:,.0f}", f"{catch.loc[now]:,.0f}"
    sentences = [
        f"{whence} that {left} survived, to be {age + 1} in {year + 1}.",
        f"Undo half a year of natural deaths, put back the catch of {caught}, undo the other half:",
        f"N = ({left} × {half_year:.4f} + {caught}) × {half_year:.4f}, or about {n.loc[now]:,.0f}.",
    ]
    title = f"Step {step} of {catch.size}: age {age} in {year}"
    fig, ax = board(title, " ".join(sentences), height=3.5)
    catches = Grid(ax, years, ages, (0.62, 2.87), 0.74, 0.35)
    catches.label("Catch at age (thousands)")
    alive = Grid(ax, years, ages, (4.6, 2.87), 0.81, 0.35)
    alive.label("N at age (thousands)", years=False)
    source = (year + 1, age + 1)
    for cell in product(years, ages):
        catches.write(cell, f"{catch.loc[cell]:,.0f}", "catch" if cell == now else "")
        text = f"{n.loc[cell]:,.0f}" if cell in done else ""
        alive.write(cell, text, "n" if cell == source else "", ringed=cell == now)
    for cell in edge:
        outside = (cell[0] + 1, cell[1] + 1)
        alive.write(outside, f"{survivors.loc[cell]:,.0f}", "n" if outside == source else "silver")
    words(ax, (5.3, alive.centre(outside)[1]), "assumed survivors:", size=SMALL, align="right")
    explain(ax, sentences)
    return fig
