"""The diagrams of chapter 09."""

import numpy as np

from fishlib.show.board import arrow, board, box, colour_of, words
from fishlib.show.style import Figure

__all__ = ["fading_error", "two_roads"]


def fading_error() -> Figure:
    """Twice too many survivors, taken back four years by Pope's step."""
    f, m = 0.5, 0.2
    fig, ax = board(
        "Going back, the cohort grows much faster than the error does",
        "A cohort with F = 0.5 and M = 0.2 has 100 survivors, and we guess 200. Going back a "
        "year at a time, the error is 100%, 61%, 37%, 22% and then 14% of the true number.",
    )
    left, inches = 1.9, 1 / 320  # where the bars start, and the length of one fish
    for back in range(5):
        y = 0.4 + 0.6 * back
        true, extra = 100 * np.exp((f + m) * back), 100 * np.exp(m * back)
        ax.barh(y, inches * true, 0.42, left, color=colour_of("n"))
        ax.barh(y, inches * extra, 0.42, left + inches * true, color=colour_of("f"))
        when = {0: "Survivors", 1: "1 year back"}.get(back, f"{back} years back")
        words(ax, (left - 0.12, y), when, align="right")
        end = left + inches * (true + extra) + 0.12
        words(ax, (end, y), f"{extra / true:.0%} too many", "f", align="left")
    arrow(ax, (0.2, 0.3), (0.2, 3.0))
    words(ax, (4.4, 2.8), "the true cohort", "white")
    words(ax, (5.9, 1.15), f"Each step back ($F$ = {f}, $M$ = {m}):", align="left")
    words(ax, (5.9, 0.75), f"the cohort × $e^{{F+M}}$ = {np.exp(f + m):.2f}", "n", align="left")
    words(ax, (5.9, 0.35), f"the extra fish × $e^M$ = {np.exp(m):.2f}", "f", align="left")
    return fig


def two_roads() -> Figure:
    """What a misfit is."""
    fig, ax = board(
        "Two roads lead to next year's number, and they should meet",
        "This year's catch implies this year's number, and so its survivors. Next year's catch "
        "implies next year's number. The gap between those two is the misfit.",
    )
    for y, when, prime in [(2.6, "This", ""), (0.7, "Next", "'")]:
        box(ax, (1.15, y), (2.0, 0.9), f"{when} year's\ncatch, $C{prime}$", "catch")
    box(ax, (4.7, 2.6), (1.7, 0.9), "This year's\nnumber, $N$", "n")
    box(ax, (8.2, 2.6), (2.2, 0.9), "Its survivors", "n")
    box(ax, (8.2, 0.7), (2.2, 0.9), "Next year's\nnumber, $N'$", "n")
    steps = [(2.2, 3.8, 2.6, "÷ share\ncaught"), (5.6, 7.05, 2.6, "× $e^{-Z}$")]
    for start, end, y, step in [*steps, (2.2, 7.05, 0.7, "÷ share caught")]:
        arrow(ax, (start, y), (end, y))
        words(ax, ((start + end) / 2, y + 0.35), step)
    arrow(ax, (8.2, 1.5), (8.2, 2.12), "f")
    arrow(ax, (8.2, 1.8), (8.2, 1.18), "f")
    words(ax, (8.0, 1.65), "the gap is the misfit", "f", align="right")
    return fig
