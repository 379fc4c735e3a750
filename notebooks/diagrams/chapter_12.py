"""The diagrams of chapter 12."""

import numpy as np

from fishlib.show.board import arrow, board, box, fish, words
from fishlib.show.style import APART, GREY, Figure

__all__ = ["loop_in_a_loop", "taste_times_plenty", "who_eats_whom"]

COD, HERRING, SPRAT = APART[:3]  # as in the chapter's plots


def who_eats_whom() -> Figure:
    """The food web of the chapter's small sea."""
    fig, ax = board(
        "The herring and the sprat have two hunters: the fleet and the cod",
        "Arrows lead from the eaten to the eater. Cod eat young cod, herring, sprat and other "
        "food. The fleet catches cod, herring and sprat.",
    )
    box(ax, (2.4, 2.85), (2.6, 0.8), colour=COD)
    fish(ax, (1.9, 2.85), 1.2, COD)
    words(ax, (3.1, 2.85), "Cod")
    box(ax, (7.4, 2.85), (2.6, 0.8), "The fleet", "catch")
    arrow(ax, (3.75, 2.85), (6.05, 2.85), "catch")
    foods = [("Other food", GREY, 0), ("Young cod", COD, 0.6), ("Herring", HERRING, 0.6)]
    for k, (name, colour, length) in enumerate([*foods, ("Sprat", SPRAT, 0.4)]):
        x = 1.2 + 2.3 * k
        box(ax, (x, 0.55), (1.9, 0.9), colour=colour)
        words(ax, (x, 0.33), name)
        arrow(ax, (x - 0.3, 1.03), (1.4 + 0.65 * k, 2.42), "m")
        if length:
            fish(ax, (x, 0.73), length, colour)
            arrow(ax, (x + 0.3, 1.03), (5.8 + 0.8 * k, 2.42), "catch")
        else:
            words(ax, (x, 0.73), "shrimps, worms", GREY)
    words(ax, (2.05, 1.6), "eaten:\n$M_2$", "m")
    words(ax, (8.95, 1.7), "caught:\n$F$", "catch")
    return fig


def taste_times_plenty() -> Figure:
    """An invented diet, from three biomasses and three suitabilities."""
    biomass, taste = np.array([200, 100, 700]), np.array([0.3, 0.6, 0.1])
    suitable = biomass * taste
    diet = suitable / suitable.sum()
    fig, ax = board(
        "The diet is what is there, weighted by the predator's taste",
        "Herring, sprat and other food weigh 200, 100 and 700, and have suitabilities of 0.3, "
        "0.6 and 0.1. That makes 60, 60 and 70 of suitable food, and the diet follows those.",
    )
    heads = {3.0: "Biomass in the sea", 5.6: "× suitability", 7.3: "= suitable", 8.85: "Diet"}
    for x, head in heads.items():
        words(ax, (x, 3.05), head)
    for k, (name, colour) in enumerate({"Herring": HERRING, "Sprat": SPRAT, "Other": GREY}.items()):
        y = 2.4 - 0.7 * k
        words(ax, (0.3, y), name, colour, align="left")
        for left, amount in [(1.5, biomass[k]), (6.95, suitable[k])]:
            ax.barh(y, amount / 260, 0.45, left, color=colour)
            words(ax, (left + amount / 260 + 0.1, y), f"{amount:.0f}", align="left")
        words(ax, (5.6, y), f"× {taste[k]}")
        words(ax, (8.85, y), f"{diet[k]:.1%}")
    ax.hlines(0.6, 6.6, 8.0, color=GREY, linewidth=1.2)
    words(ax, (7.3, 0.3), f"food: {suitable.sum():.0f}")
    return fig


def loop_in_a_loop() -> Figure:
    """The two iterations of a multispecies VPA."""
    fig, ax = board(
        "Each round of the outer loop solves the catch equation anew",
        "From a guess at M2, an inner loop finds each F. Those give the mean numbers, which give "
        "a new M2. The outer loop repeats this until M2 stops changing.",
    )
    steps = ["Guess\n$M_2$", "Find each $F$\nfrom its catch", "Mean\nnumbers", "Count\nthe eaten"]
    for k, (step, colour) in enumerate(zip(steps, ["m", "f", "n", "m"], strict=True)):
        x = 1.2 + 2.4 * k
        box(ax, (x, 1.85), (1.75, 0.9), step, colour)
        if k:
            arrow(ax, (x - 1.5, 1.85), (x - 0.9, 1.85))
    arrow(ax, (4.1, 2.33), (3.1, 2.33), "f", bend=0.9)
    words(ax, (3.6, 3.05), "inner loop: the solver of chapter 07", "f")
    arrow(ax, (8.4, 1.37), (1.2, 1.37), "m", bend=-0.2)
    words(ax, (4.8, 0.35), "outer loop: a better $M_2$, until it stops changing", "m")
    return fig
