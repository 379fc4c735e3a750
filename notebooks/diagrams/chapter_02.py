"""The diagrams of chapter 02."""

from itertools import product

import numpy as np
import pandas as pd

from fishlib.show.board import arrow, board, box, colour_of, pale, words
from fishlib.show.board.grid import Cell, Grid, explain, filled_by
from fishlib.show.style import Figure

__all__ = ["fates_through_the_year", "vpa_order", "vpa_step"]


def fates_through_the_year() -> Figure:
    """The shares of a cohort that are alive, caught and dead of natural causes, day by day."""
    f, m = 0.6, 0.2
    time = np.linspace(0, 1, 50)
    alive = np.exp(-(f + m) * time)
    fates = [
        ("survive", "n", alive),
        ("are caught", "catch", f / (f + m) * (1 - alive)),
        ("die naturally", "m", m / (f + m) * (1 - alive)),
    ]
    labels = [f"{share[-1]:.0%} {fate}" for fate, _, share in fates]
    fig, ax = board(
        f"With F = {f} and M = {m}, the nets take {f / m:.0f} of every {1 + f / m:.0f} that die",
        f"A cohort shrinks smoothly through a year. By its end {', '.join(labels)}.",
    )
    x, floor = 0.9 + 5.8 * time, np.full_like(time, 0.45)
    for label, (_, colour, share) in zip(labels, fates, strict=True):
        roof = floor + 2.8 * share
        ax.fill_between(x, floor, roof, facecolor=pale(colour, 0.4), edgecolor=colour_of(colour))
        words(ax, (6.85, (floor[-1] + roof[-1]) / 2), label, align="left")
        floor = roof
    words(ax, (0.45, 1.85), "All\nthe\nfish")
    words(ax, (3.2, 1.2), "still alive")
    words(ax, (x[0], 0.22), "1 January")
    words(ax, (x[-1], 0.22), "31 December")
    return fig


def vpa_order() -> Figure:
    """Each cohort is started where it leaves the table, and followed back."""
    fig, ax = board(
        "A VPA starts at two edges, and works back up every diagonal",
        "A table of years and ages. F is assumed in the last year and at the oldest age. "
        "From those cells, arrows lead to one year earlier and one age younger.",
    )
    years, ages = list(range(1974, 1980)), list(range(3, 15))
    grid = Grid(ax, years, ages, (0.7, 2.75), 0.5, 0.44)
    grid.label("Age")
    for year, age in product(years, ages):
        if year == years[-1]:
            grid.write((year, age), "1", "f")
        elif age == ages[-1]:
            grid.write((year, age), "3", "other")
        else:
            grid.write((year, age), colour="#9CCBE8")
            x, y = grid.centre((year, age))
            arrow(ax, (x + 0.4, y - 0.35), (x - 0.02, y + 0.02), "n")
    box(ax, (8.2, 0.5), (2.6, 0.75), "1. Last year:\nguess F", "f")
    box(ax, (8.2, 1.43), (2.6, 0.75), "2. A year back:\nsolve for F", "n")
    box(ax, (8.2, 2.36), (2.6, 0.75), "3. Oldest age: borrow F.\nThen 2 again", "other")
    return fig


def vpa_step(step: int, catch: pd.DataFrame, n: pd.DataFrame, f: pd.DataFrame, m: float) -> Figure:
    """A VPA's tables after `step` cells, with the sum that filled the last of them.

    `catch` is the corner to show: the last four years, and five ages, of which the oldest takes
    the mean F of the others.
    """
    done = filled_by(step, catch)
    year, age = now = done[-1]
    years, ages = list(catch.index), list(catch.columns)
    sources: list[tuple[str, Cell]] = [("catch", now)]
    if year == years[-1]:
        sentences = [f"The last year has no known survivors, so we guess F = {f.loc[now]:.3f}."]
        sentences += _by_division(catch.loc[now], n.loc[now])
    elif age == ages[-1]:
        sources += [("f", (year, younger)) for younger in ages[:-1]]
        borrowed = f"the mean F of ages {ages[0]} to {ages[-2]}"
        sentences = [f"The oldest age borrows {borrowed}, which is {f.loc[now]:.3f}."]
        sentences += _by_division(catch.loc[now], n.loc[now])
    else:
        sources += [("n", (year + 1, age + 1))]
        survivors = n.loc[year + 1, age + 1]
        sentences = [
            f"{catch.loc[now]:,.0f} were caught, and {survivors:,.1f} survived to be {age + 1}.",
            f"Only F = {f.loc[now]:.3f} gives that catch and leaves those survivors.",
            f"So N = {survivors:,.1f} × exp({f.loc[now]:.3f} + {m}), or about {n.loc[now]:,.0f}.",
        ]
    title = f"Step {step} of {catch.size}: age {age} in {year}"
    fig, ax = board(title, " ".join(sentences), height=3.3)
    tables = [
        ("catch", "Catch at age (thousands)", catch, ",.0f"),
        ("f", "F at age", f, ".2f"),
        ("n", "N at age (thousands)", n, ",.0f"),
    ]
    for k, (name, heading, table, form) in enumerate(tables):
        grid = Grid(ax, years, ages, (0.62 + 3 * k, 2.67), 0.575)
        grid.label(heading, years=k == 0)
        for cell in product(years, ages):
            text = format(table.loc[cell], form) if name == "catch" or cell in done else ""
            grid.write(
                cell, text, name if (name, cell) in sources else "", cell == now and name != "catch"
            )
    explain(ax, sentences)
    return fig


def _by_division(catch: float, n: float) -> list[str]:
    return [
        f"By the catch equation, that F takes the share {catch / n:.4f} of the fish.",
        f"So N = {catch:,.0f} / {catch / n:.4f}, or about {n:,.0f}.",
    ]
