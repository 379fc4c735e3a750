"""Pictures of many futures."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .._checks import inputs
from ..equations import Array
from . import style
from .charts import lines
from .description import on_axis, rounded
from .style import Figure

MOST_NAMES = 12


def fan(
    table: pd.DataFrame,
    quantity: str = "ssb",
    title: str = "",
    *,
    history: pd.Series | None = None,
    against: Mapping[str, pd.Series | float] | None = None,
    outer: float = 5,
    runs: int = 0,
    top: float | None = None,
    ax: Axes | None = None,
) -> Figure:
    """The median of a table of replicates, with bands for the middle half and for nine in ten.

    outer: the percentile of the wider band; 0 shows the whole range.
    runs: how many single replicates to draw. history: a Series to draw before the fan.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), f_last=0.4)
    >>> start = fl.carry_forward(run, fl.ConstantRecruitment(150_000, sigma=0.4))
    >>> futures = fl.simulate(start, fl.rules.ConstantF(0.3), years=10, replicates=100, seed=1)
    >>> fig = fl.plot.fan(futures.ssb, history=run.ssb)
    """
    inputs.expect(table, pd.DataFrame, "Give years down and replicates across, as futures.ssb is.")
    colour = style.quantity(quantity).colour
    fig, ax = style.canvas(ax, title)
    years, values = table.index.to_numpy(), table.to_numpy()
    levels = np.percentile(values, [outer, 25, 50, 75, 100 - outer], axis=1)
    for low, high in ((0, 4), (1, 3)):
        ax.fill_between(years, levels[low], levels[high], color=colour, alpha=0.2, lw=0)
    if runs:
        ax.plot(years, values[:, :runs], color="black", lw=0.7, alpha=0.6)
    if history is not None:
        ax.plot(history.index.to_numpy(), history.to_numpy(), color=colour)
    median = {"median": pd.Series(levels[2], table.index)}
    key = f"Year (bands: 25-75% and {outer:g}-{100 - outer:g}%)"
    lines(median, quantity, x=key, against=against, top=top, ax=ax)
    lowest, highest = (rounded(end) for end in on_axis(levels[[0, 4], -1], ax.yaxis))
    ax.set_label(f"In {years[-1]} the wide band runs from {lowest} to {highest}")
    return fig


def tradeoff(
    comparison: pd.DataFrame, title: str = "", *, x: str = "risk", ax: Axes | None = None
) -> Figure:
    """Each rule of `compare_rules` as a point: mean yield against the measure `x`.

    The bars reach two Monte Carlo errors to each side.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), f_last=0.4)
    >>> start = fl.carry_forward(run, fl.ConstantRecruitment(150_000, sigma=0.4))
    >>> rules = {"light": fl.rules.ConstantF(0.2), "hard": fl.rules.ConstantF(0.8)}
    >>> table = fl.compare_rules(start, rules, limit=200_000, years=10, replicates=100, seed=1)
    >>> fig = fl.plot.tradeoff(table)
    """
    inputs.expect(comparison, pd.DataFrame, "Give the table from fl.compare_rules.")
    labels = {
        "risk": "Probability of ever falling under the limit",
        "worst_year_risk": "Probability of being under the limit in the worst year",
        "variation": "Yearly change in the catch, as a share of it",
    }
    inputs.choice(x, "x", labels)
    fig, ax = style.canvas(ax, title, height=4)
    across, up = comparison[x].to_numpy(), comparison["mean_yield"].to_numpy()
    tall, wide = 2 * comparison[["mean_yield_error", f"{x}_error"]].to_numpy().T
    ax.errorbar(
        across, up, tall, wide, fmt="o", color=style.quantity("yields").colour, elinewidth=1
    )
    ax.margins(x=0.05, y=0.15)
    style.dress(ax.xaxis, labels[x])
    style.dress(ax.yaxis, "yields")
    _name_points(ax, comparison.index, across, up)
    catches = on_axis(up, ax.yaxis)
    points = zip(comparison.index[:MOST_NAMES], catches, across, strict=False)
    ax.set_label("; ".join(f"{name}: {rounded(y)} at {rounded(x)}" for name, y, x in points))
    return fig


def _name_points(ax: Axes, names: pd.Index, across: Array, up: Array) -> None:
    """Rules often crowd together, so each name drops below those near it."""
    ax.set_xlim(right=ax.get_xlim()[1] + 0.25 * np.ptp(ax.get_xlim()))
    ax.get_ylim()
    placed: list[tuple[float, float]] = []
    for k in np.argsort(-up)[:MOST_NAMES]:
        left, height = ax.transLimits.transform((across[k], up[k]))
        height = min([height + 0.05] + [y - 0.07 for x0, y in placed if abs(x0 - left) < 0.2])
        placed.append((left, height))
        ax.annotate(
            str(names[k]),
            (across[k], up[k]),
            (left + 0.04, height),
            textcoords="axes fraction",
            arrowprops={"arrowstyle": "-", "color": "#BBBBBB", "lw": 0.7, "relpos": (0, 0.5)},
            va="center",
            fontsize=11,
            parse_math=False,
        )
