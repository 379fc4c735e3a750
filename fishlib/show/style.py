"""The look that all figures share. Importing this sets matplotlib's defaults to it."""

import base64
import io
from collections.abc import Iterator
from typing import Any, NamedTuple

import matplotlib as mpl
import matplotlib.figure
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, NullFormatter

from .._checks import inputs
from .description import InUnits, describe, is_named


class Quantity(NamedTuple):
    label: str
    colour: str  # from Okabe and Ito's palette, which colour-blind readers can tell apart
    per: float = 1  # how many of the data's units make one unit of the axis


QUANTITIES = {
    "n": Quantity("Fish alive (millions)", "#0072B2", 1000),
    "recruits": Quantity("Recruits (millions)", "#3A9BD5", 1000),
    "catch": Quantity("Fish caught (millions)", "#D08C00", 1000),
    "yields": Quantity("Catch (thousand t)", "#D08C00", 1000),
    "ssb": Quantity("Spawning stock (thousand t)", "#009E73", 1000),
    "biomass": Quantity("Biomass (thousand t)", "#00664B", 1000),
    "f": Quantity("F (per year)", "#D55E00"),
    "fbar": Quantity("Mean F (per year)", "#D55E00"),
    "selection": Quantity("Selection (F / mean F)", "#D55E00"),
    "m": Quantity("M (per year)", "#B5628F"),
    "other": Quantity("", "#555577"),
}
GREY = "#777777"
APART = ("#0072B2", "#D55E00", "#007A59", "#A8508A", "#222222", "#9A6B00")  # for unlike things
DASHES = {"-": "—", "--": "- -", ":": "···", "-.": "-·-"}  # and how each looks beside its name

mpl.rcParams.update(
    {
        "font.size": 12,
        "axes.titlesize": 12,
        "axes.titlelocation": "left",
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.edgecolor": GREY,
        "axes.axisbelow": True,
        "axes.grid": True,
        "axes.grid.axis": "y",
        "grid.color": "#E8E8E8",
        "lines.linewidth": 2.2,
        "legend.frameon": False,
        "axes.prop_cycle": "cycler(color=['#0072B2', '#D55E00', '#009E73', '#B5628F'])",
    }
)


class Figure(matplotlib.figure.Figure):
    """A matplotlib figure that shows itself in a notebook, with a description for readers."""

    def png(self, quick: bool = False) -> bytes:
        """`quick` gives a larger file sooner, for a slider."""
        picture, packing = io.BytesIO(), {"compress_level": 1} if quick else None
        self.savefig(
            picture, format="png", dpi=100, metadata={"Software": None}, pil_kwargs=packing
        )
        return picture.getvalue()

    def alt_text(self) -> str:
        """The titles, the axes and a few values of each line, for a reader who cannot see it."""
        parts = [self.get_suptitle()]
        for ax in self.axes:
            parts += describe(ax)
        return " ".join(f"{part}." for part in parts if part).replace("\n", " ")

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        alt = self.alt_text()
        data = {"image/png": base64.b64encode(self.png()).decode(), "text/plain": alt}
        return data, {"image/png": {"alt": alt}}


def panels(count: int = 1, title: str = "", *, rows: int = 1, height: float = 3.5) -> Any:
    """An empty figure and its axes: `fig, ax = panels()` or `fig, (left, right) = panels(2)`.

    >>> import fishlib as fl
    >>> cod = fl.load("icelandic_cod")
    >>> fig, (left, right) = fl.plot.panels(2, "Young and old")
    >>> fig = fl.plot.lines(cod.catch[4], "catch", "Age 4", ax=left)
    >>> fig = fl.plot.lines(cod.catch[9], "catch", "Age 9", ax=right)
    """
    fig = Figure(figsize=(9.6 if count > 1 else 8.6, height), layout="constrained")
    fig.suptitle(title, x=0.01, ha="left", fontsize=13, fontweight="bold", parse_math=False)
    axes = fig.subplots(rows, -(-count // rows), squeeze=False).ravel()
    for spare in axes[count:]:
        spare.remove()
    return fig, axes[0] if count == 1 else axes[:count]


def canvas(ax: Axes | None, title: str, height: float = 3.5) -> tuple[Any, Axes]:
    """The panel to draw in: the one given, or that of a new figure."""
    if ax is None:
        return panels(1, title, height=height)
    if title:
        ax.set_title(title, parse_math=False)
    return ax.figure, ax


def quantity(name: str) -> Quantity:
    """The label, colour and unit that go with a name such as "ssb"."""
    inputs.choice(name, "The quantity", QUANTITIES)
    return QUANTITIES[name]


def dress(axis: Axis, name: str, label: str | None = None) -> None:
    """Label an axis, and write its ticks in the unit of the label.

    `name` is a quantity or plain text. With a `label` of the caller's, values stay as they are.
    """
    known = QUANTITIES.get(name, Quantity(name, GREY))
    per = known.per if label is None else 1
    axis.set_label_text(known.label if label is None else label)
    axis.set_minor_formatter(NullFormatter())
    if name.startswith(("Year", "Age", "Step", "Iteration")):
        axis.set_major_locator(
            MaxNLocator(9 if len(axis.figure.axes) == 1 else 6, steps=[1, 2, 5, 10], integer=True)
        )
        axis.set_major_formatter("{x:.0f}")
    else:
        axis.set_major_formatter(InUnits(per))


def label_lines(ax: Axes) -> None:
    """Write each line's name at its right end, moved just enough not to cover another."""
    for old in [text for text in ax.texts if text.get_gid() == "name"]:
        old.remove()
    ends = sorted(_ends(ax), key=lambda end: end[0])
    heights = _spread([height for height, _ in ends])
    for height, (_, line) in zip(heights, ends, strict=True):
        sample = DASHES.get(str(line.get_linestyle()), "") if len(ends) > 1 else ""
        ax.text(
            1.005,
            height,
            f"{sample} {line.get_label()}",
            transform=ax.transAxes,
            va="center",
            gid="name",
            color=line.get_color(),
            fontsize=11,
            parse_math=False,
        )


def _ends(ax: Axes) -> Iterator[tuple[float, Line2D]]:
    """Each named line, with the height at which it ends, as a share of the panel's."""
    ax.get_ylim()  # settles the limits, which the transform below depends on
    to_panel = ax.transScale + ax.transLimits
    for line in filter(is_named, ax.lines):
        points = np.asarray(line.get_xydata(), dtype=float)
        points = points[np.isfinite(points).all(axis=1)]
        if len(points):
            yield float(np.clip(to_panel.transform(points[-1])[1], 0.03, 0.97)), line


def _spread(heights: list[float], gap: float = 0.085) -> list[float]:
    """Rising heights, pushed up until they are `gap` apart and then down into the panel."""
    heights = list(heights)
    for k in range(1, len(heights)):
        heights[k] = max(heights[k], heights[k - 1] + gap)
    for k in reversed(range(len(heights))):
        heights[k] = min(heights[k], 0.97 - gap * (len(heights) - 1 - k))
    return heights
