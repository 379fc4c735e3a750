"""`fl.plot`: the course's figures. Each returns a matplotlib figure, which a notebook shows."""

import pandas as pd

from .._checks import inputs
from ..assess.assessment import Assessment
from . import style
from .charts import bubbles, heatmap, lines
from .diagrams import diagram
from .futures import fan, tradeoff
from .pointers import mark
from .style import Figure, panels

__all__ = ["bubbles", "diagram", "fan", "heatmap", "lines", "mark", "panels", "summary", "tradeoff"]


def summary(run: Assessment, title: str = "", *, published: pd.DataFrame | None = None) -> Figure:
    """Catch, mean F, recruits and spawning stock by year.

    published: a table with such columns, as `stock.published["summary"]` is, to draw in grey.

    >>> import fishlib as fl
    >>> cod = fl.load("icelandic_cod")
    >>> fig = fl.plot.summary(fl.vpa(cod, f_last=0.4), published=cod.published["summary"])
    """
    inputs.expect(run, Assessment, "Give the result of fl.vpa or another method.")
    table = run.summary()
    names = [name for name in ("yields", "fbar", "recruits", "ssb") if name in table]
    title = title or f"{run.stock.name}: {run.method}"
    rows = 2 if len(names) == 4 else 1
    fig, axes = panels(len(names), title, rows=rows, height=2.6 + 0.9 * rows)
    for name, ax in zip(names, axes, strict=True):
        theirs = None if published is None else published.get(name)
        if theirs is None or theirs.isna().all():
            lines(table[name], name, ax=ax)
        else:
            against = {"published": theirs.reindex(table.index)}
            lines({"ours": table[name]}, name, against=against, ax=ax)
        ax.set(title=style.quantity(name).label, xlabel="", ylabel="")
    return fig
