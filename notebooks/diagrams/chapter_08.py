"""The diagrams of chapter 08."""

import numpy as np

from fishlib.show.board import arrow, board, box, colour_of, fish, words
from fishlib.show.style import Figure

__all__ = ["plus_group_layers", "two_sources"]

OLD = "#222222"  # the fish that were in the plus group already


def two_sources() -> Figure:
    """Half of each column survives, and the last two columns feed one cell."""
    fig, ax = board(
        "An ordinary age has one source, but the plus group has two",
        "Half of the fish survive the year. Ten of age 8 become five of age 9. Four survivors "
        "of age 9 and two of the plus group together make next year's plus group of six.",
    )
    columns = {"Age 8": 2.7, "Age 9": 5.4, "Plus group: 10 and older": 8.1}
    this_year = [["#999999"] * 10, ["n"] * 8, [OLD] * 4]
    next_year = [[], ["#999999"] * 5, ["n"] * 4 + [OLD] * 2]
    for name, x in columns.items():
        words(ax, (x, 3.15), name)
    for name, y, cells in [("This year", 2.45, this_year), ("Next year", 0.55, next_year)]:
        words(ax, (0.15, y), name, align="left")
        for x, colours in zip(columns.values(), cells, strict=True):
            if colours:
                box(ax, (x, y), (2.45, 0.85))
            for k, colour in enumerate(colours):
                fish(ax, (x - 0.92 + 0.46 * (k % 5), y + 0.18 - 0.36 * (k // 5)), 0.42, colour)
    arrow(ax, (3.2, 1.98), (4.9, 1.02))
    arrow(ax, (5.9, 1.98), (7.6, 1.02), "n")
    arrow(ax, (8.4, 1.98), (8.4, 1.02), OLD)
    words(ax, (2.6, 1.45), "half survive")
    words(ax, (5.95, 1.45), "enter", "n")
    words(ax, (8.9, 1.45), "stay", OLD)
    return fig


def plus_group_layers() -> Figure:
    """The ages inside a steady plus group that gives a catch of 1,000."""
    f, z = 0.3, 0.55
    entering = 1000 * z / f
    total = entering / (1 - np.exp(-z))
    fig, ax = board(
        "A steady plus group holds the survivors of many years' entries",
        f"Bars for the ages from 10 up. {entering:,.0f} fish enter at age 10, each later age "
        f"holds {np.exp(-z):.0%} of the one before, and together they are {total:,.0f}.",
    )
    words(ax, (0.5, 0.2), "Age")
    for k in range(8):
        x, number = 1.4 + 1.05 * k, entering * np.exp(-z * k)
        height = 2.5 * number / entering
        ax.bar(x, height, 0.8, 0.45, color=OLD if k else colour_of("n"))
        words(ax, (x, 0.65 + height), f"{number:,.0f}")
        words(ax, (x, 0.2), str(10 + k))
    words(ax, (2.0, 2.75), "entered this year", "n", align="left")
    words(ax, (4.4, 1.9), f"Each year leaves $e^{{-Z}}$ of them ($Z$ = {z}).", align="left")
    words(ax, (4.4, 1.5), f"All ages, 18 and up too: {total:,.0f} fish.", align="left")
    return fig
