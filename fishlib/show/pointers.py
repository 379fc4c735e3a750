"""Point to the place on a plot that the text speaks of."""

from matplotlib.axes import Axes

from .._checks import inputs
from .style import GREY, Figure

# Where the label goes, in points from the mark, and how it is aligned there.
SIDES = {
    "above": ((0, 9), "center", "bottom"),
    "below": ((0, -10), "center", "top"),
    "left": ((-9, 0), "right", "center"),
    "right": ((9, 0), "left", "center"),
    "above left": ((-6, 6), "right", "bottom"),
    "above right": ((6, 6), "left", "bottom"),
    "below left": ((-6, -7), "right", "top"),
    "below right": ((6, -7), "left", "top"),
}


def mark(
    where: Figure | Axes, label: str, x: float, y: float | None = None, side: str = "above right"
) -> Figure:
    """A labelled dot at (x, y), in the units of the data; with no `y`, an upright line at x.

    where: a figure, or one of its panels.
    side: where the label goes: "above", "below", "left", "right", or two, as in "below left".

    >>> import fishlib as fl
    >>> catch = fl.load("icelandic_cod").catch[5]
    >>> fig = fl.plot.mark(fl.plot.lines(catch, "catch"), "the most", catch.idxmax(), catch.max())
    >>> fig.alt_text().endswith("Marked: the most.")
    True
    """
    inputs.choice(side, "side", SIDES)
    ax = where.axes[0] if isinstance(where, Figure) else where
    inputs.expect(ax, Axes, "Give first the figure, or the panel, to mark.")
    offset, across, up = SIDES[side]
    if y is None:
        ax.axvline(x, color=GREY, linewidth=1.2, linestyle=":")
        place, within = (x, 0.9), ax.get_xaxis_transform()
    else:
        ax.scatter([x], [y], s=55, color="black", edgecolors="white", zorder=5, clip_on=True)
        place, within = (x, y), ax.transData
    ax.annotate(
        label,
        place,
        offset,
        xycoords=within,
        textcoords="offset points",
        ha=across,
        va=up,
        gid="mark",
        parse_math=False,
    ).set_in_layout(False)
    assert isinstance(ax.figure, Figure)
    return ax.figure
