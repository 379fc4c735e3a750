"""A blank board, and the shapes to draw on it. One unit is an inch, from the lower left."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch, Polygon

from ..style import GREY, QUANTITIES, Figure

WIDTH = 9.6
TEXT = 14  # points: the smallest that can be read on a slide from the back of a room
INK = "#222222"
Point = tuple[float, float]


def board(title: str, description: str, height: float = 3.4) -> tuple[Figure, Axes]:
    """`description` says what the diagram shows, for a reader who cannot see it."""
    fig = Figure(figsize=(WIDTH, height + 0.45))
    fig.suptitle(title, x=0.01, ha="left", fontsize=14, fontweight="bold", parse_math=False)
    ax = fig.add_axes((0, 0, 1, height / (height + 0.45)), xlim=(0, WIDTH), ylim=(0, height))
    ax.set_axis_off()
    ax.set_label(description.rstrip("."))
    return fig, ax


def colour_of(quantity: str) -> str:
    """A quantity has the colour that it has in every plot. Anything else is taken as a colour."""
    return QUANTITIES[quantity].colour if quantity in QUANTITIES else quantity


def pale(quantity: str, strength: float = 0.15) -> tuple[float, float, float]:
    """Its colour mixed with white, to write on."""
    red, green, blue = 1 - strength * (1 - np.array(to_rgb(colour_of(quantity))))
    return red, green, blue


def words(
    ax: Axes, at: Point, text: str, colour: str = INK, size: float = TEXT, align: str = "center"
) -> None:
    """Text, which may hold $mathematics$."""
    ax.text(*at, text, color=colour_of(colour), fontsize=size, ha=align, va="center")


def box(ax: Axes, at: Point, size: Point, text: str = "", colour: str = GREY) -> None:
    """A rounded box, centred on `at`."""
    corner = (at[0] - size[0] / 2, at[1] - size[1] / 2)
    shape = "round,pad=0,rounding_size=0.08"
    edge, fill = colour_of(colour), pale(colour)
    ax.add_patch(
        FancyBboxPatch(corner, *size, shape, facecolor=fill, edgecolor=edge, linewidth=1.8)
    )
    words(ax, at, text)


def arrow(ax: Axes, start: Point, end: Point, colour: str = GREY, bend: float = 0) -> None:
    """`bend` of about 0.3 curves it to its right, and -0.3 to its left."""
    ax.add_patch(
        FancyArrowPatch(
            start,
            end,
            arrowstyle="-|>",
            connectionstyle=f"arc3,rad={bend}",
            mutation_scale=20,
            color=colour_of(colour),
            linewidth=2,
        )
    )


def fish(ax: Axes, at: Point, length: float = 0.4, colour: str = "n") -> None:
    """A fish that swims to the right."""
    along = np.linspace(0, 1, 20)
    back = np.column_stack([0.5 - 0.8 * along, 0.19 * np.sin(0.93 * np.pi * along**0.8)])
    upper = np.vstack([back, [(-0.5, 0.17), (-0.44, 0)]])
    outline = np.vstack([upper, upper[::-1] * (1, -1)])
    ax.add_patch(Polygon(outline * length + at, color=colour_of(colour), linewidth=0))
