"""The diagrams of chapter 10."""

import numpy as np

from fishlib.show.board import arrow, board, box, colour_of, pale, words
from fishlib.show.style import GREY, Figure

__all__ = ["emptying_a_pond", "year_times_age"]


def emptying_a_pond() -> Figure:
    """Leslie's line, for a pond that loses a fifth of its fish each day."""
    fig, ax = board(
        "As the pond empties, the day's catch falls along a line",
        "A pond of 1,000 fish gives 200, 160, 128, 102 and 82 on five days. Against the number "
        "caught before, these lie on a line that reaches zero at 1,000.",
    )
    plot = ax.inset_axes((0.1, 0.19, 0.87, 0.79), xlim=(-30, 1150), ylim=(0, 240))
    left = 1000 * 0.8 ** np.arange(5)
    plot.plot([0, 1000], [200, 0], "--", color=GREY, linewidth=1.6)
    plot.plot(1000 - left, 0.2 * left, "o", color=colour_of("catch"), markersize=11)
    for day, alive in enumerate(left, start=1):
        words(plot, (1025 - alive, 0.2 * alive + 22), f"day {day}")
    plot.plot(1000, 0, "o", color=colour_of("n"), markersize=11, clip_on=False)
    arrow(plot, (1000, 80), (1000, 10), "n")
    words(plot, (960, 115), "None left to catch:\nthe pond held 1,000", "n")
    plot.set_xlabel("Fish caught before that day", fontsize=14)
    plot.set_ylabel("The day's catch", fontsize=14)
    plot.tick_params(labelsize=14)
    plot.grid(False)
    return fig


def year_times_age() -> Figure:
    """A separable table of F, with the two lists that make it."""
    levels, selection = [0.8, 0.6, 0.5, 0.3], [0.1, 0.5, 0.8, 1.0, 1.0]
    fig, ax = board(
        "Every F is its year's level times its age's selection",
        "A table of F for four years and five ages, made from four levels and five selections. "
        "In year 2 the level is 0.6, and at age 3 the selection is 0.8, so F there is 0.48.",
    )
    across, down = 2.75 + 0.9 * np.arange(5), 2.0 - 0.53 * np.arange(4)
    words(ax, (2.15, 2.7), "Selection", "n", align="right")
    for age, (x, share) in enumerate(zip(across, selection, strict=True), start=1):
        words(ax, (x, 3.15), f"age {age}")
        box(ax, (x, 2.7), (0.8, 0.44), f"{share:.1f}", "n")
    for year, (y, level) in enumerate(zip(down, levels, strict=True), start=1):
        words(ax, (0.1, y), f"year {year}", align="left")
        box(ax, (1.5, y), (1.15, 0.44), f"level {level}", "ssb")
        for x, share in zip(across, selection, strict=True):
            edge = "black" if (x, y) == (across[2], down[1]) else "none"
            shade = pale("f", 0.8 * level * share)
            ax.bar(x, 0.46, 0.82, y - 0.23, color=shade, edgecolor=edge, linewidth=2)
            words(ax, (x, y), f"{level * share:.2f}")
    example = f"{levels[1]} × {selection[2]} = {levels[1] * selection[2]:.2f}"
    words(ax, (8.2, down[1]), f"Year 2, age 3:\n{example}")
    return fig
