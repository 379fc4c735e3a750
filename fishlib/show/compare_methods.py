"""`fl.compare_methods`: the runs of assess/second_opinion.py, as a table and a picture."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator

from .._checks.data import data_doubts
from .._frozen import Result
from ..assess.assessment import Assessment
from ..assess.second_opinion import ALL, WORDS, Opinion, apart, ask, disagreement
from ..assess.tuning.rerun import Method
from ..stock import Stock
from . import style
from .charts import lines
from .description import rounded
from .table import Table

YEARS_DRAWN = 20  # the methods part in the last years, so those get the room


def compare_methods(
    stock: Stock,
    methods: Mapping[str, Method] | Iterable[Method] | None = None,
    *,
    each_survey: bool = True,
) -> "Comparison":
    """A second opinion: the tuned methods side by side, with all the surveys and with each alone.

    methods: functions of a stock, by name, in place of `fl.xsa`, `fl.adapt`, `fl.catch_at_age` and
        `fl.state_space` at their defaults.
    each_survey: False leaves out the runs with one survey, and is quicker.

    A notebook shows the result as a table and a picture. A method that refuses is listed with its
    reason. The runs give no warnings, and each keeps its own `doubts`. The comparison warns if the
    methods' last spawning stocks are over 1.5 times apart, or those of the surveys alone over 1.7
    times. A survey of only one or two ages is shown, but is not held to that.

    Agreement is no proof: every run takes the same catches and M as true.

    >>> import fishlib as fl
    >>> opinions = fl.compare_methods(fl.load("north_sea_saithe"), [fl.xsa, fl.adapt])
    >>> list(opinions.runs)
    ['xsa', 'adapt']
    """
    return Comparison(stock, ask(stock, methods, each_survey))


class Comparison(Result):
    """Several assessments of one stock.

    runs: each assessment, under a name such as "xsa" or "xsa, spring alone".
    table: a row for each, with the last year's `ssb` and `fbar`, the kinds of its `doubts`, and the
        reason if it `refused`.
    ssb, fbar: years down, and runs across.
    spread: the highest last spawning stock over the lowest, among the runs with all the surveys.
        For a stock without weights, mean F is compared instead.

    >>> import fishlib as fl
    >>> opinions = fl.compare_methods(fl.load("north_sea_saithe"), [fl.xsa, fl.adapt])
    >>> list(opinions.table)
    ['method', 'surveys', 'ssb', 'fbar', 'doubts', 'refused']
    """

    runs: dict[str, Assessment]
    table: pd.DataFrame
    ssb: pd.DataFrame
    fbar: pd.DataFrame
    spread: float
    _stock: Stock
    _year: int
    _quantity: str

    def __init__(self, stock: Stock, opinions: list[Opinion]) -> None:
        """Set the runs side by side, in the last year that they all have."""
        runs = {each.name: each.run for each in opinions if each.run is not None}
        summaries = {name: run.summary() for name, run in runs.items()}
        series = {
            quantity: pd.DataFrame({n: s[quantity] for n, s in summaries.items() if quantity in s})
            for quantity in WORDS
        }
        year = min(int(summary.index[-1]) for summary in summaries.values())
        quantity = "ssb" if series["ssb"].shape[1] == len(runs) else "fbar"
        table = pd.DataFrame(
            [_row(each, summaries.get(each.name), year) for each in opinions],
            pd.Index([each.name for each in opinions], name="run"),
        )
        self._keep(runs=runs, table=table, _stock=stock, _year=year, _quantity=quantity, **series)
        last = self._grid(table[quantity])
        self._keep(spread=apart(last.loc[ALL]))
        self._keep_notes(data_doubts(stock), disagreement(stock, last, quantity, year))

    def _grid(self, by_run: pd.Series) -> pd.DataFrame:
        """A value for each run, with surveys down and methods across."""
        table = self.table
        grid = table.assign(value=by_run).pivot(index="surveys", columns="method", values="value")
        return grid.loc[table.surveys.unique(), table.method.unique()]

    def _written(self) -> Table:
        """The table that a notebook shows."""
        table = self.table
        cells = self._grid(table.apply(_cell, axis="columns")).fillna("")
        last = self._grid(table[self._quantity])
        cells["highest / lowest"] = [
            f"{apart(row):.2f}" if row.count() > 1 else "" for _, row in last.iterrows()
        ]
        what = "Spawners (mean F)" if self._quantity == "ssb" else "Mean F"
        notes = list(self.notes)
        if (doubted := table.doubts[table.doubts != ""]).size:
            example = f'.runs["{doubted.index[0]}"].doubts'
            notes.append(f"A run with a * has doubts. Read them as in {example}.")
        notes += [f"{name} refused: {why}" for name, why in table.refused.items() if why]
        return Table(cells.rename_axis(index=None, columns=f"{what}, {self._year}"), notes)

    def plot(self, title: str = "") -> style.Figure:
        """The recent spawning stock by each method, and beside it the last year by each survey alone.

        With one survey, the second panel has mean F.

        >>> import fishlib as fl
        >>> fig = fl.compare_methods(fl.load("north_sea_saithe"), [fl.xsa, fl.adapt]).plot()
        """
        quantity, table = self._quantity, self.table
        last = self._grid(table[quantity])
        if not title and last.loc[ALL].count() > 1:
            title = (
                f"{self._stock.name}: the methods are {self.spread:.1f} times apart in {self._year}"
            )
        second = len(last) > 1 or quantity == "ssb"
        height = max(3.4, 1.4 + 0.45 * len(last))
        fig, _ = style.panels(1 + second, title or self._stock.name, height=height)
        self._draw_history(fig.axes[0], quantity)
        if len(last) > 1:
            _draw_last_year(fig.axes[1], last, self._grid(table.doubts != ""), quantity)
            fig.axes[1].set_title(f"{self._year} (hollow: the run has doubts)")
        elif second:
            self._draw_history(fig.axes[1], "fbar")
        return fig

    def _draw_history(self, ax: Axes, quantity: str) -> None:
        """A line for each method. One that refused is left blank, so the rest keep their colours."""
        recent = getattr(self, quantity).tail(YEARS_DRAWN)
        lines(recent.reindex(columns=self.table.method.unique()), quantity, apart=True, ax=ax)
        for line in ax.lines:  # a mark at its end is the key to the dots
            line.set(markersize=6, markevery=[-1])

    def __repr__(self) -> str:
        """The table as plain text."""
        return repr(self._written())

    def _repr_html_(self) -> str:
        """The table alone, where a picture cannot be shown."""
        return self._written()._repr_html_()

    def _ipython_display_(self) -> None:
        """A notebook shows the table, and then the picture."""
        from IPython.display import display

        display(self._written(), self.plot())


def _row(opinion: Opinion, summary: pd.DataFrame | None, year: int) -> dict[str, object]:
    """One run's row of `.table`."""
    last = pd.Series(dtype=float) if summary is None else summary.loc[year]
    doubts = () if opinion.run is None else opinion.run.doubts
    return {
        "method": opinion.method,
        "surveys": opinion.surveys,
        "ssb": last.get("ssb", np.nan),
        "fbar": last.get("fbar", np.nan),
        "doubts": ", ".join(dict.fromkeys(doubt.kind for doubt in doubts)),
        "refused": opinion.refusal,
    }


def _cell(row: pd.Series) -> str:
    """Such as "75,500 t (0.31)", with a star if the run has doubts."""
    if row.refused:
        return "refused"
    text = f"{row.fbar:.2f}" if np.isnan(row.ssb) else f"{rounded(row.ssb)} t ({row.fbar:.2f})"
    return f"* {text}" if row.doubts else text


def _draw_last_year(ax: Axes, last: pd.DataFrame, doubted: pd.DataFrame, quantity: str) -> None:
    """A row of dots for each choice of surveys, in the colours of the methods' lines."""
    rows = np.arange(len(last))
    for k, method in enumerate(last):
        colour = style.APART[k % len(style.APART)]
        fill = np.where(doubted[method].eq(True), "white", colour)
        nudge = 0.6 * ((k + 0.5) / last.shape[1] - 0.5)  # so that equal answers hide no dot
        ax.scatter(last[method], rows + nudge, 45, fill, marker="os^D"[k % 4], edgecolors=colour)
    low, high = last.min().min(), last.max().max()
    if high > 10 * low > 0:  # one wild run would squeeze the others into a corner
        ax.set_xscale("log")
        ax.xaxis.set_major_locator(LogLocator(subs=(1, 3) if high < 50 * low else (1,), numticks=5))
    else:
        ax.set_xlim(0, 1.1 * high or 1)
        ax.locator_params(axis="x", nbins=4)
    style.dress(ax.xaxis, quantity)
    ax.set_yticks(rows, last.index, parse_math=False)
    ax.tick_params(axis="y", left=False, labelleft=False, labelright=True)
    ax.set_ylim(len(last) - 0.5, -0.5)
    ax.set_label(f"A dot for each method, with {', '.join(last.index)}")
