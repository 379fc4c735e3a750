"""The diagrams of chapter 13."""

import numpy as np

from fishlib.show.board import INK, arrow, board, box, colour_of, fish, pale, words
from fishlib.show.style import GREY, Figure

__all__ = ["biomass_budget", "crowding_together", "likelihood_as_height", "room_to_grow"]


def biomass_budget() -> Figure:
    """Recruits, growth and natural deaths are lumped into one surplus, and the catch comes out."""
    fig, ax = board(
        "A stock is an account: the surplus goes in, and the catch comes out",
        "This year's biomass becomes next year's. New recruits plus growth minus natural deaths "
        "go in as one surplus, which we model. The catch, which we know, comes out.",
    )
    box(ax, (1.3, 1.6), (2.2, 1.1), "Biomass on\n1 January", "biomass")
    box(ax, (8.3, 1.6), (2.2, 1.1), "Biomass\na year later", "biomass")
    arrow(ax, (2.45, 1.6), (7.15, 1.6), "biomass")
    box(ax, (4.8, 2.95), (4.6, 0.65), "new recruits + growth \N{MINUS SIGN} natural deaths", "n")
    arrow(ax, (4.0, 2.6), (4.0, 1.68), "n")
    words(ax, (4.15, 2.2), "the surplus, which we model", "n", align="left")
    arrow(ax, (5.6, 1.55), (5.6, 0.8), "catch")
    box(ax, (5.6, 0.45), (3.0, 0.65), "the catch, which we know", "catch")
    return fig


def room_to_grow() -> Figure:
    """Three stocks, of which the middle one has the largest surplus."""
    fig, ax = board(
        "A surplus needs both fish and room",
        "Three seas. In the first a few fish grow fast, in the last many fish hardly grow, and "
        "both give a small surplus. The half-full sea between them gives the largest.",
    )
    seas = [
        (2, "Few fish, each doing well", "small surplus"),
        (10, "Half full", "largest surplus"),
        (18, "Many fish, short of food", "small surplus"),
    ]
    for column, (count, state, result) in enumerate(seas):
        x = 1.6 + 3.2 * column
        words(ax, (x, 3.1), state)
        box(ax, (x, 2.1), (2.9, 1.5), colour="biomass")
        for k in range(count):
            fish(ax, (x - 1.1 + 0.55 * (k % 5), 1.58 + 0.35 * (k // 5)), 0.47, "biomass")
        arrow(ax, (x, 1.33), (x, 0.9), "n")
        surplus = round(count * (1 - count / 20))
        for k in range(surplus):
            fish(ax, (x + 0.55 * (k - (surplus - 1) / 2), 0.7), 0.47)
        words(ax, (x, 0.28), result, "n")
    return fig


def likelihood_as_height() -> Figure:
    """The same three residuals under a narrow, a fitting and a wide normal curve."""
    fig, ax = board(
        "The likelihood multiplies the heights of the bell above the data",
        "The same three residuals under three bells. A narrow bell is almost flat at the outer "
        "two, and a wide one is low everywhere. The bell between has the largest product.",
    )
    residuals = np.array([-0.5, 0.1, 0.4])
    along = np.linspace(-1.45, 1.45, 200)
    for column, (sigma, name) in enumerate(
        [(0.18, "Too narrow"), (0.37, "Right"), (0.9, "Too wide")]
    ):
        x, floor = 1.6 + 3.2 * column, 0.6
        bell, heights = (
            np.exp(-((e / sigma) ** 2) / 2) / (sigma * np.sqrt(2 * np.pi))
            for e in (along, residuals)
        )
        ax.fill_between(x + along, floor, floor + bell, facecolor=pale("other"), edgecolor=GREY)
        ax.vlines(x + residuals, floor, floor + heights, color=colour_of("n"), linewidth=3)
        ax.scatter(x + residuals, [floor] * 3, color=INK, zorder=3)
        words(ax, (x, 3.1), name)
        product = " \N{MULTIPLICATION SIGN} ".join(f"{height:.2f}" for height in heights)
        words(ax, (x, 0.25), f"{product} = {heights.prod():.2f}", "n")
    return fig


def crowding_together() -> Figure:
    """A quarter of the fish, on half the grounds, are half as thick where the fleet works."""
    fig, ax = board(
        "A shrinking stock crowds together, and the fleet follows it",
        "Two seas of four squares each. In the first, every square has four fish. In the second, "
        "two squares have two fish each, and two are empty. The survey's mean falls from four "
        "fish a square to one, but the fleet's falls only from four to two.",
    )
    seas = [("Unfished: 16 fish", [4, 4, 4, 4]), ("Fished down: 4 fish", [2, 2, 0, 0])]
    for column, (state, squares) in enumerate(seas):
        x = 2.4 + 4.8 * column
        words(ax, (x, 3.05), state)
        for place, count in enumerate(squares):
            middle = x + 1.08 * (place - 1.5)
            box(ax, (middle, 2.15), (1.0, 1.1), colour="biomass" if count else GREY)
            for k in range(count):
                at = (middle - 0.23 + 0.46 * (k % 2), 2.38 - 0.46 * ((k + 1) // 2 % 2))
                fish(ax, at, 0.41, "biomass")
        occupied = [count for count in squares if count]
        words(ax, (x, 1.15), f"The survey, in every square: {np.mean(squares):.0f} a square")
        words(ax, (x, 0.6), f"The fleet, where fish are: {np.mean(occupied):.0f} a square")
    return fig
