"""The diagrams of chapter 05."""

import numpy as np

from fishlib.show.board import TEXT, arrow, board, box, colour_of, fish, words
from fishlib.show.pointers import mark
from fishlib.show.style import APART, GREY, Figure, panels

__all__ = ["life_cycle", "recruitment_shapes", "replacement_line"]


def life_cycle() -> Figure:
    """Spawners give recruits, and recruits give spawners and a catch."""
    fig, ax = board(
        "Spawners give recruits, and recruits become spawners",
        "A circle. Spawners give recruits, by the recruitment curve. Recruits that grow and "
        "survive become spawners, by the spawners per recruit. The catch leaves on the way.",
        height=3.7,
    )
    box(ax, (1.3, 2.2), (2.2, 1.4), colour="ssb")
    words(ax, (1.3, 2.62), "Spawners, $S$")
    fish(ax, (1.3, 1.98), 1.6, "ssb")
    box(ax, (8.3, 2.2), (2.2, 1.4), colour="recruits")
    words(ax, (8.3, 2.62), "Recruits, $R$")
    for k in range(8):
        fish(ax, (7.6 + 0.47 * (k % 4), 2.15 - 0.35 * (k // 4)), 0.38, "recruits")
    arrow(ax, (2.45, 2.7), (7.15, 2.7), "recruits", bend=-0.2)
    words(ax, (4.8, 3.42), "eggs and young: nearly all die")
    words(ax, (4.8, 2.75), "the recruitment curve", "recruits")
    arrow(ax, (7.15, 1.8), (2.45, 1.8), "ssb", bend=-0.2)
    words(ax, (4.8, 1.75), "spawners per recruit", "ssb")
    words(ax, (3.7, 1.05), "grow, survive and mature")
    arrow(ax, (5.7, 1.38), (6.3, 0.72), "yields")
    box(ax, (7.4, 0.42), (3.4, 0.56), "Catch: yield per recruit", "yields")
    return fig


def recruitment_shapes() -> Figure:
    """The three recruitment curves, with the same alpha and K."""
    s = np.linspace(0, 4, 201)  # alpha and K are both 1
    shapes = {
        "Beverton-Holt levels off": s / (1 + s),
        "Ricker peaks and falls": s * np.exp(-s),
        "A hockey stick breaks": np.minimum(s, 1),
    }
    fig, axes = panels(3, "Three curves leave the origin alike, and bend in different ways")
    for ax, (name, recruits), colour in zip(axes, shapes.items(), APART, strict=False):
        ax.plot(s, recruits, color=colour)
        ax.plot([0, 1.25], [0, 1.25], color=GREY, linewidth=1.2, linestyle="--")
        words(ax, (1.35, 1.2), r"slope $\alpha$", GREY, align="left")
        ax.set_title(name, fontsize=TEXT)
        ax.set(xlim=(0, 4), ylim=(0, 1.35), xlabel="Spawners, S", ylabel="Recruits, R", yticks=[])
        ax.set_xticks([0, 1], ["0", "K"])
    axes[0].set_label(
        "Recruits rise ever more slowly with spawners, and are at half their limit at K"
    )
    axes[1].set_label("Recruits peak at K, and then fall")
    axes[2].set_label("Recruits rise in a straight line up to K, and are level beyond it")
    return fig


def replacement_line() -> Figure:
    """A stock is in equilibrium where its replacement line meets the recruitment curve."""
    s = np.linspace(0, 5, 201)
    fig, ax = panels(1, "The stock settles where the recruits just replace their parents", height=4)
    ax.plot(s, s / (1 + s), color=colour_of("recruits"), linewidth=3)  # alpha and K are both 1
    words(ax, (5.05, 5 / 6), "recruits\nproduced", "recruits", align="left")
    levels = {"light fishing": 4.7, "heavy fishing": 1.8, "too heavy": 0.7}  # spawners per recruit
    for name, phi in levels.items():
        ax.plot([0, 1.05 * phi], [0, 1.05], color=colour_of("f"), linewidth=1.6, linestyle="--")
        words(ax, (1.05 * phi, 1.12), name, "f")
        if phi > 1:
            mark(ax, "equilibrium", phi - 1, (phi - 1) / phi, "below right")
    words(ax, (2.2, 0.15), "dashed: recruits needed to replace S", "f", align="left")
    ax.set(xlim=(0, 5.9), ylim=(0, 1.2), xticks=[], yticks=[])
    ax.set(xlabel="Spawners, S", ylabel="Recruits, R")
    ax.set_label(
        "Three straight lines from the origin, steeper with more fishing. Two cross the "
        "recruitment curve, the steeper at a smaller stock. The steepest lies wholly above it"
    )
    return fig
