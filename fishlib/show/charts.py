"""Three kinds of chart for any numbers: lines, bubbles and a shaded table."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, to_rgb
from matplotlib.patches import Rectangle

from .._checks import inputs
from . import style
from .description import rounded
from .style import APART, DASHES, GREY, Figure


def lines(
    curves: pd.Series | pd.DataFrame | Mapping[Any, pd.Series],
    quantity: str = "other",
    title: str = "",
    *,
    x: str | None = None,
    y: str | None = None,
    against: Mapping[str, pd.Series | float] | None = None,
    top: float | None = None,
    log: bool = False,
    dots: bool = False,
    apart: bool = False,
    ax: Axes | None = None,
) -> Figure:
    """One Series, or several by name, each against its index.

    quantity: sets the colour and the axis: "n", "recruits", "catch", "yields", "ssb", "biomass",
        "f", "fbar", "selection", "m" or "other".
    x, y: axis labels of your own. `x` may also be a quantity.
    against: Series or levels to compare with, drawn thin and grey.
    top: fixes the top of the axis, which keeps a slider's picture still.
    apart: a colour of its own for each curve, for unlike things such as species. Otherwise
        the curves are shades of the quantity's colour.
    log: a logarithmic axis. dots: points without lines. ax: a panel from `panels`.

    >>> import fishlib as fl
    >>> import pandas as pd
    >>> ssb = pd.Series({2001: 50_000, 2002: 80_000, 2003: 60_000})
    >>> fl.plot.lines({"cod": ssb}, "ssb", against={"limit": 40_000}).alt_text()
    'Spawning stock (thousand t). cod: from 50 at 2001, up to 80 at 2002, to 60 at 2003.
     limit: level at 40.'
    """
    colour = np.array(to_rgb(style.quantity(quantity).colour))
    fig, ax = style.canvas(ax, title)
    named = inputs.by_name(curves)
    for k, (name, curve) in enumerate(named.items()):
        inputs.expect(curve, pd.Series, "Each curve needs labels: pd.Series(values, index).")
        ax.plot(
            curve.index.to_numpy(),
            curve.to_numpy(),
            label=str(name),
            color=APART[k % len(APART)] if apart else colour * (1 - 0.75 * k / len(named)),
            linestyle="" if dots else list(DASHES)[k % 4],
            marker="os^D"[k % 4],
            markersize=4.5 if dots or len(curve) <= 15 else 0,
        )
        x = x or str(curve.index.name or "").capitalize()
    _draw_in_grey(ax, against or {})
    _scale(ax, log, top)
    style.dress(ax.xaxis, x or "")
    style.dress(ax.yaxis, quantity, y)
    style.label_lines(ax)
    return fig


def _draw_in_grey(ax: Axes, others: Mapping[str, pd.Series | float]) -> None:
    """A single number is drawn as a level across the panel."""
    for k, (name, other) in enumerate(others.items()):
        if not isinstance(other, pd.Series):
            other = pd.Series(other, ax.dataLim.intervalx.copy())
        x, y, dashes = other.index.to_numpy(), other.to_numpy(), list(DASHES)[k % 4]
        ax.plot(x, y, color=GREY, linewidth=1.4, linestyle=dashes, label=name, zorder=1.9)


def _scale(ax: Axes, log: bool, top: float | None) -> None:
    """An axis of amounts starts at zero."""
    if log:
        ax.set_yscale("log")
    elif ax.dataLim.y0 >= 0:
        ax.update_datalim([(ax.dataLim.x0, 0)])
        ax.lines[-1].sticky_edges.y.append(0)
    ax.autoscale_view()
    if top is not None:
        ax.set_ylim(top=top)


def bubbles(
    table: pd.DataFrame,
    quantity: str = "catch",
    title: str = "",
    *,
    cohort: int | None = None,
    ax: Axes | None = None,
) -> Figure:
    """A table by year and age as circles whose area is the value. Negative values are hollow.

    cohort: a year of birth, whose diagonal is marked.

    >>> import fishlib as fl
    >>> fig = fl.plot.bubbles(fl.load("icelandic_cod").catch, cohort=1973)
    """
    inputs.expect(table, pd.DataFrame, "Give a table by year and age, such as stock.catch.")
    known = style.quantity(quantity)
    fig, ax = style.canvas(ax, title, height=3.9)
    places = pd.MultiIndex.from_product([table.index, table.columns])
    cells = pd.Series(inputs.floats(table, "The table").ravel(), places).dropna()
    years, ages = (cells.index.get_level_values(k).to_numpy() for k in (0, 1))
    largest = cells.abs().max() or 1
    width = 72 * fig.get_figwidth() * ax.get_position().width  # in points
    size = min(26, 1.5 * width / len(table), 300 / table.shape[1]) ** 2 * cells.abs() / largest
    fill = np.where(cells > 0, known.colour, "white")
    ax.scatter(years, ages, size, fill, edgecolors=known.colour, alpha=0.75)
    if cohort is not None:
        own = years - ages == cohort
        ax.plot(years[own], ages[own], color="black", lw=1.2)
        ax.scatter(years[own], ages[own], size[own], "none", edgecolors="black", linewidths=1.2)
    ax.margins(y=0.08)
    unit = " million fish" if quantity in ("catch", "n") else ""
    key = f"largest circle: {largest / (1000 if unit else 1):.3g}{unit}"
    key += "; hollow: negative" if (cells < 0).any() else ""
    style.dress(ax.xaxis, f"Year ({key})")
    style.dress(ax.yaxis, "Age")
    if len(cells):
        year, age = cells.abs().idxmax()
        ax.set_label(f"{len(cells)} circles, the largest in {year} at age {age}")
    return fig


def heatmap(
    table: pd.DataFrame,
    quantity: str = "other",
    title: str = "",
    *,
    digits: int = 2,
    boxed: pd.DataFrame | None = None,
    ax: Axes | None = None,
) -> Figure:
    """A small table, shaded by value, with the numbers written in. Gaps show as "x".

    boxed: a table of True and False, for the cells to draw a box round.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), f_last=0.4)
    >>> fig = fl.plot.heatmap(run.f.tail(5), "f")
    """
    inputs.expect(table, pd.DataFrame, "Give a small table.")
    shades = LinearSegmentedColormap.from_list("", ["white", style.quantity(quantity).colour])
    fig, ax = style.canvas(ax, title, height=1.3 + 0.33 * len(table))
    values = table.to_numpy(dtype=float)
    ax.imshow(np.abs(values), cmap=shades, vmin=0, alpha=0.65, aspect="auto")
    for (row, column), value in np.ndenumerate(values):
        text = "x" if np.isnan(value) else f"{value:.{digits}f}"
        ax.text(column, row, text, ha="center", va="center", fontsize=11)
    for row, column in np.argwhere([] if boxed is None else boxed.to_numpy()):
        ax.add_patch(Rectangle((column - 0.46, row - 0.43), 0.92, 0.86, fill=False, lw=1.4))
    for axis, labels in ((ax.xaxis, table.columns), (ax.yaxis, table.index)):
        axis.set_ticks(range(len(labels)), [str(label) for label in labels])
        name = str(labels.name or "")
        axis.set_label_text(name[:1].upper() + name[1:])
    ax.grid(False)
    if np.isfinite(values).any():
        low, mean, high = (rounded(of(values)) for of in (np.nanmin, np.nanmean, np.nanmax))
        ax.set_label(f"The values run from {low} to {high}, with a mean of {mean}")
    return fig
