"""The diagrams of chapter 07. Both solve its easy cell."""

import numpy as np
from numpy.typing import NDArray

from fishlib.show.board import INK, TEXT, board, colour_of, pale, words
from fishlib.show.style import GREY, Figure

__all__ = ["halving", "newtons_lines"]

RATIO, M = 0.815, 0.2  # catch over survivors, and natural mortality


def _gap(f: float | NDArray[np.float64]) -> NDArray[np.float64]:
    """h(F) less the ratio: zero at the answer."""
    return np.asarray(f / (f + M) * np.expm1(f + M) - RATIO)


def halving() -> Figure:
    """The first five steps of bisection, as a shrinking bar."""
    fig, ax = board(
        "Bisection: try the middle, and keep the half that holds the answer",
        "Five bars, each half as long as the last. From the ends 0 and 5, the guesses 2.5, 1.25 "
        "and 0.625 are too high, and 0.312 and 0.469 are too low.",
    )
    left, inches = 3.5, 1.15  # where F = 0 is, and the length of one unit of F
    low, high = 0.0, 5.0
    for step in range(5):
        y, middle = 3.05 - 0.55 * step, (low + high) / 2
        too_high = _gap(middle) > 0
        ax.barh(y, inches * (high - low), 0.3, left + inches * low, color=pale(GREY, 0.25))
        low, high = (low, middle) if too_high else (middle, high)
        ax.barh(y, inches * (high - low), 0.3, left + inches * low, color=colour_of("f"))
        ax.vlines(left + inches * middle, y - 0.22, y + 0.22, color=INK, linewidth=2)
        verdict = "too high" if too_high else "too low"
        words(ax, (0.2, y), f"Guess {step + 1}: {middle:.3g} is {verdict}", align="left")
    words(ax, (left + 1.25 * inches, 3.05), "kept", "white")
    words(ax, (left + 3.75 * inches, 3.05), "thrown away")
    ax.hlines(0.45, left, left + 5 * inches, color=GREY, linewidth=1.2)
    for f in range(6):
        ax.vlines(left + inches * f, 0.39, 0.45, color=GREY, linewidth=1.2)
        words(ax, (left + inches * f, 0.2), str(f))
    words(ax, (left - 0.45, 0.2), "$F$")
    return fig


def newtons_lines() -> Figure:
    """Three of Newton's steps, from a poor start."""
    fig, ax = board(
        "Newton: follow the slope down to zero, and start again from there",
        "A rising curve crosses zero at F = 0.55. Straight lines that touch it lead from the "
        "guess 2 to 1.24, then to 0.74, and then to 0.57.",
    )
    plot = ax.inset_axes((0.09, 0.18, 0.88, 0.8), xlim=(0, 2.15), ylim=(-1.4, 7.5))
    levels = np.linspace(0, 2.1, 100)
    plot.plot(levels, _gap(levels), color=colour_of("f"), linewidth=3)
    plot.axhline(0, color=GREY, linewidth=1.2)
    f = 2.0
    for step in range(3):
        gap = float(_gap(f))
        slope = float(_gap(f + 1e-6) - gap) / 1e-6
        better = f - gap / slope
        plot.plot([f, f], [0, gap], ":o", color=INK, linewidth=1.4)
        plot.plot([f, better], [gap, 0], color=colour_of("n"), linewidth=2)
        words(plot, (f, -0.7), f"guess {step + 1}")
        f = better
    pointer = {"arrowstyle": "->", "color": INK}
    plot.annotate("the answer", (0.548, 0.05), (0.2, 2.2), fontsize=TEXT, arrowprops=pointer)
    words(plot, (1.5, 4.6), "the curve", "f")
    words(plot, (1.75, 1.7), "its slope\nat guess 1", "n")
    plot.set_xlabel("$F$", fontsize=TEXT)
    plot.set_ylabel("$h(F) - C/N'$", fontsize=TEXT)
    plot.tick_params(labelsize=TEXT)
    plot.grid(False)
    return fig
