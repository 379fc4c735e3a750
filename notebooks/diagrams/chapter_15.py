"""The diagrams of chapter 15."""

import numpy as np

from fishlib.assess.samples.growth import Growth
from fishlib.show.board import TEXT, WIDTH, arrow, board, box, colour_of, pale, words
from fishlib.show.board.time_line import chain
from fishlib.show.style import GREY, Figure, panels

__all__ = ["jones_step", "mean_length", "steady_state", "time_in_a_class"]


def time_in_a_class() -> Figure:
    """Two classes of the same width on the hake's growth curve, and the time spent in each."""
    growth = Growth(linf=130, k=0.1)
    fig, ax = panels(1, "The same 6 cm take longer when the fish is large")
    ages = np.linspace(0, 13, 100)
    ax.plot(ages, growth(ages), color=colour_of("n"))
    for lower in (12, 78):
        enters, leaves = growth.age(lower), growth.age(lower + 6)
        outline = [(0, lower), (enters, lower), (enters, 0), (leaves, 0), (leaves, lower + 6)]
        x, y = np.transpose([*outline, (0, lower + 6)])
        ax.fill(x, y, facecolor=pale("catch", 0.35), edgecolor=colour_of("catch"))
        ax.text(0.1, lower + 9, f"{lower}-{lower + 6} cm", fontsize=TEXT - 1)
        ax.text(leaves + 0.1, 4, f"Δt = {leaves - enters:.2f} years", fontsize=TEXT - 1)
    ax.set(xlim=(0, 13.3), ylim=(0, 100), xlabel="Age (years)", ylabel="Length (cm)")
    ax.grid(False)
    ax.set_label("A growth curve that flattens, so that a class of large fish spans more time")
    return fig


def steady_state() -> Figure:
    """When every year is alike, a row of the table equals a diagonal."""
    fig, ax = board(
        "If every year is alike, one year shows a cohort's whole life",
        "A table of four years by four ages, in which every row reads 100, 60, 36, 22. "
        "The diagonal, which is one cohort, holds the same numbers as the last row.",
        height=3.1,
    )
    for age, number in enumerate([100, 60, 36, 22]):
        x = 2.6 + 1.25 * age
        words(ax, (x, 2.85), f"age {age + 1}")
        for year in range(4):
            y = 2.3 - 0.62 * year
            if year == age:
                box(ax, (x, y), (0.8, 0.42), colour="n")
            words(ax, (x, y), str(number))
    for year, name in enumerate(["3 years ago", "2 years ago", "last year", "this year"]):
        words(ax, (1.8, 2.3 - 0.62 * year), name, align="right")
    for age in range(3):
        x, y = 2.6 + 1.25 * age, 2.3 - 0.62 * age
        arrow(ax, (x + 0.4, y - 0.18), (x + 0.87, y - 0.44), "n")
    box(ax, (4.475, 0.44), (4.85, 0.58), colour="catch")
    ax.patches[-1].set_zorder(0)
    words(ax, (7.1, 1.4), "boxed: one cohort,\nwhich we want", "n", align="left")
    words(ax, (7.1, 0.44), "shaded row: one year,\nwhich we can see", "#8A5C00", align="left")
    return fig


def mean_length() -> Figure:
    """The lengths above a cut-off in two steady stocks, and the mean of each."""
    linf, cut_off = 130, 30
    fig, axes = panels(2, "Where fish die faster, their mean length stays nearer the cut-off")
    lengths = np.linspace(cut_off, linf, 200)
    for ax, name, z_over_k in zip(axes, ["Slow deaths", "Fast deaths"], [2, 6], strict=True):
        fish = ((linf - lengths) / (linf - cut_off)) ** (z_over_k - 1)
        mean = cut_off + (linf - cut_off) / (1 + z_over_k)
        ax.fill_between(lengths, fish, facecolor=pale("catch", 0.35), edgecolor=colour_of("catch"))
        ax.axvline(mean, color=GREY, linestyle="--")
        ax.set_xticks([cut_off, mean, linf], ["$L'$", r"$\bar L$", r"$L_\infty$"])
        ax.set(
            title=name, xlim=(20, 135), ylim=(0, 1.05), yticks=[], xlabel="Length", ylabel="Fish"
        )
        ax.grid(False)
        ax.set_label(f"{name}: the mean lies 1/{1 + z_over_k} of the way from the cut-off to Linf")
    return fig


def jones_step() -> Figure:
    """A length class as a time line, undone from its end."""
    fig, ax = board(
        "Back through one length class, as through Pope's year",
        "A time line from the lower to the upper length of a class, with natural deaths all along "
        "and the catch halfway. Going back, the survivors are multiplied by H, the catch is put "
        "back, and the sum is multiplied by H again.",
        height=2.8,
    )
    start, middle, end, y = 0.9, WIDTH / 2, WIDTH - 0.9, 1.9
    for left in (start, middle):
        text = r"natural deaths for $\Delta t\,/\,2$"
        box(ax, (left + (middle - start) / 2, y), (middle - start, 0.45), text, "m")
    arrow(ax, (middle, y + 0.75), (middle, y + 0.23), "catch")
    words(ax, (middle - 0.15, y + 0.55), "the whole catch", align="right")
    words(ax, (start, y - 0.48), "lower length", GREY)
    words(ax, (end, y - 0.48), "upper length", GREY)
    steps = [(r"3. $\times\,H$", "m"), (r"2. $+\,C$", "catch"), (r"1. $\times\,H$", "m")]
    chain(ax, 0.55, ["$N$", "$N'H + C$", "$N'H$", "$N'$"], steps, backwards=True)
    return fig
