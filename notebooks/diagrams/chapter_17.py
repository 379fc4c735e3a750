"""The diagrams of chapter 17."""

import numpy as np

from fishlib.show.board import INK, arrow, board, box, colour_of, pale, words
from fishlib.show.style import GREY, Figure

__all__ = ["advice_calendar", "advice_rule", "long_run_loop", "safety_margin"]


def safety_margin() -> Figure:
    """The estimates that a stock at Blim may give, and the 5% of them that lie over Bpa."""
    fig, ax = board(
        "Suppose that the stock is truly at Blim. What might the assessment say?",
        "A hump of possible estimates is centred on Blim. Bpa lies on its right flank, with 5% of "
        "the estimates beyond it. The gap from Blim to Bpa is the safety margin.",
    )
    floor, blim, spread = 0.75, 4.0, 1.15
    bpa = blim + 1.645 * spread
    x = np.linspace(0.5, 8.6, 300)
    hump = floor + 2.4 * np.exp(-(((x - blim) / spread) ** 2) / 2)
    ax.fill_between(x, floor, hump, color=pale("ssb"))
    ax.fill_between(x, floor, hump, where=list(x >= bpa), color=pale("f", 0.6))
    ax.plot(x, hump, color=colour_of("ssb"))
    arrow(ax, (0.4, floor), (9.3, floor))
    words(ax, (9.3, 0.4), "estimate (log scale)", GREY, align="right")
    for place, name in ((blim, "Blim"), (bpa, "Bpa")):
        ax.plot([place, place], [floor - 0.1, 3.25], color=INK, linewidth=1.2, linestyle=":")
        words(ax, (place, 0.4), name)
    arrow(ax, (blim, 1.05), (bpa, 1.05), INK)
    words(ax, (blim + 0.8, 1.3), "margin")
    words(ax, (1.5, 2.5), "half the estimates\nare too low", "ssb")
    words(ax, (7.9, 2.2), "only 5% are\nas high as this", "f")
    arrow(ax, (7.4, 1.85), (6.3, 0.95), "f")
    return fig


def advice_rule() -> Figure:
    """The advised F against the spawning stock."""
    fig, ax = board(
        "The advice rule: aim at Fmsy, and ease off when the stock is small",
        "The advised F rises in a straight line from zero to Fmsy as the spawning stock grows to "
        "MSY Btrigger, and is level beyond. Blim lies under the trigger.",
    )
    left, floor, blim, trigger, top = 1.2, 0.7, 3.6, 5.0, 2.6
    ax.fill_between([left, blim], floor, 3.2, color=pale("f"), linewidth=0)
    words(ax, (2.35, 2.7), "recruitment\nmay fail", "f")
    arrow(ax, (left, floor), (9.3, floor))
    arrow(ax, (left, floor), (left, 3.3))
    ax.plot([left, trigger, 9.0], [floor, top, top], color=colour_of("f"), linewidth=3)
    for place, name in ((blim, "Blim"), (trigger, "MSY Btrigger")):
        ax.plot([place, place], [floor - 0.1, 3.2], color=INK, linewidth=1.2, linestyle=":")
        words(ax, (place, 0.35), name)
    words(ax, (9.3, 0.35), "spawning stock", "ssb", align="right")
    words(ax, (0.6, 1.9), "advised\nF", "f")
    words(ax, (7.1, top + 0.28), "Fmsy", "f")
    return fig


def long_run_loop() -> Figure:
    """One year of a long simulation, and the two places where luck comes in."""
    fig, ax = board(
        "One target F, year after year, with luck in two places",
        "The spawning stock sets the intended F. Advice error turns it into the realised F, which "
        "gives a catch and survivors. Recruits, with their own luck, join those, and the loop repeats.",
        height=3.6,
    )
    steps = [
        ("Spawning\nstock", "ssb"),
        ("Intended\nF", "f"),
        ("Catch and\nsurvivors", "catch"),
        ("Add the\nrecruits", "recruits"),
    ]
    for k, (text, colour) in enumerate(steps):
        box(ax, (1.2 + 2.4 * k, 1.8), (1.7, 0.9), text, colour)
        if k:
            arrow(ax, (2.4 * k - 0.3, 1.8), (2.4 * k + 0.3, 1.8))
    for x, text, end in ((4.8, "luck: advice error", 1.9), (8.4, "luck: good or\npoor year", 2.3)):
        words(ax, (x, 3.2), text)
        arrow(ax, (x, 2.9), (x, end), INK)
    arrow(ax, (8.4, 1.3), (1.2, 1.3), bend=-0.18)
    words(ax, (4.8, 0.35), "next year, 200 times over", GREY)
    return fig


def advice_calendar(last_year: int = 2017) -> Figure:
    """The last year of data, the intermediate year, the year of the advice, and the one after."""
    fig, ax = board(
        "The advice is for the year after next",
        f"The data end in {last_year}. The group meets in {last_year + 1}, whose catch must be "
        f"assumed. It advises on {last_year + 2}, and judges by the spawners of {last_year + 3}.",
        height=2.8,
    )
    years = [
        ("Last year\nof data", "catch known", GREY),
        ("Intermediate\nyear", "catch assumed", "catch"),
        ("Year of\nthe advice", "catch to choose", "f"),
        ("The year\nafter", "spawners left", "ssb"),
    ]
    for k, (name, remark, colour) in enumerate(years):
        x = 1.35 + 2.3 * k
        box(ax, (x, 1.3), (2.2, 1.2), f"{last_year + k}\n{name}", colour)
        words(ax, (x, 0.4), remark, colour)
    words(ax, (3.4, 2.6), "we meet here, in May")
    arrow(ax, (3.4, 2.42), (3.4, 1.92), INK)
    return fig
