"""The diagrams of chapter 16."""

import numpy as np

from fishlib.show.board import INK, arrow, board, box, colour_of, pale, words
from fishlib.show.style import GREY, Figure

__all__ = ["hidden_chain", "hill_and_bell", "states_and_data"]


def hidden_chain() -> Figure:
    """States that follow one another, each seen through an observation."""
    fig, ax = board(
        "A process error is passed on. An observation error is not",
        "A row of hidden states, one for each year, joined by arrows of process error. From each "
        "state an arrow of observation error leads down to that year's index, and no further.",
        height=3.0,
    )
    words(ax, (0.1, 2.2), "The stock\n(hidden)", "n", align="left")
    words(ax, (0.1, 0.5), "The index\n(seen)", "other", align="left")
    for k, year in enumerate((1999, 2000, 2001)):
        x = 2.3 + 3.1 * k
        box(ax, (x, 2.2), (1.4, 0.75), f"$x_{{{year}}}$", "n")
        box(ax, (x, 0.5), (1.4, 0.75), f"$i_{{{year}}}$", "other")
        arrow(ax, (x, 1.8), (x, 0.9), "other")
        if k < 2:
            arrow(ax, (x + 0.75, 2.2), (x + 2.35, 2.2), "n")
            words(ax, (x + 1.55, 2.6), "process\nerror", "n")
            words(ax, (x + 0.12, 1.35), "observation error", "other", align="left")
    return fig


def hill_and_bell() -> Figure:
    """A hill's area counts, and a bell of the same height and bend has nearly that area."""
    fig, ax = board(
        "Judge by the area of the hill, and measure it with a bell",
        "Left: a tall, thin spike has less area than a low, broad hill. Right: a slightly lopsided "
        "hill, and a bell with the same height and the same bend at the top. Their areas nearly agree.",
        height=3.6,
    )
    floor, x = 0.55, np.linspace(-2.2, 2.2, 441)
    hills = [
        (2.4, 2.7 * np.exp(-(((x + 1.6) / 0.07) ** 2) / 2), "f"),
        (2.4, 1.2 * np.exp(-(((x - 0.45) / 0.55) ** 2) / 2), "n"),
        (7.2, 2.3 * np.exp(4 * (1 - x / 1.3 - np.exp(-x / 1.3))), "n"),
    ]
    for middle, height, colour in hills:
        ax.fill_between(middle + x, floor, floor + height, color=pale(colour, 0.25), linewidth=0)
        shown = height > 0.005
        ax.plot(middle + x[shown], floor + height[shown], color=colour_of(colour))
    ax.plot(7.2 + x, floor + 2.3 * np.exp(-2 * (x / 1.3) ** 2), color=INK, linestyle="--")
    for middle in (2.4, 7.2):
        ax.plot(middle + x[[0, -1]], [floor, floor], color=GREY, linewidth=1.2)
        words(ax, (middle, 0.25), "Possible values of a state", GREY)
    words(ax, (1.0, 3.05), "higher, but little area", "f", align="left")
    words(ax, (2.85, 2.05), "lower, but more area", "n")
    words(ax, (7.2, 3.15), "same height, same bend")
    words(ax, (6.35, 1.9), "the bell", align="right")
    words(ax, (8.25, 1.75), "the hill", "n", align="left")
    return fig


def states_and_data() -> Figure:
    """Two years of the state-space assessment model."""
    fig, ax = board(
        "Two hidden tables move on, and two kinds of data look at them",
        "This year's F leads to next year's by a random step. This year's N and F lead to next "
        "year's N by survival. Each year's N and F give that year's catch and survey indices.",
        height=3.9,
    )
    for left, year in ((0.2, "This year"), (5.9, "Next year")):
        words(ax, (left + 1.75, 3.7), year)
        box(ax, (left + 1.75, 2.45), (3.5, 2.0))
        box(ax, (left + 1.75, 2.95), (3.1, 0.65), "F at each age", "f")
        box(ax, (left + 1.75, 1.95), (3.1, 0.65), "N at each age", "n")
        for x, name, colour in ((left + 0.8, "Catch", "catch"), (left + 2.7, "Surveys", "other")):
            arrow(ax, (x, 1.42), (x, 0.75), colour)
            box(ax, (x, 0.4), (1.6, 0.6), name, colour)
    arrow(ax, (3.55, 2.95), (6.05, 2.95), "f")
    words(ax, (4.8, 3.2), "a random step", "f")
    arrow(ax, (3.72, 1.95), (6.05, 1.95), "n")
    words(ax, (4.8, 2.2), "survival, with error", "n")
    words(ax, (4.8, 1.7), "and new recruits", "n")
    words(ax, (4.8, 0.95), "each is seen\nwith error", GREY)
    return fig
