"""The slider on the book's front page. It is run as the one cell of a notebook."""

import fishlib as fl
from fishlib.show.style import Figure

# The cod as they stood in 1993, found as in chapter 06.
cod = fl.load("icelandic_cod")
hindsight = fl.vpa(cod, f_last=0.4, oldest_from=(10, 13))
run = fl.vpa(cod.between(1955, 1993), f_last=hindsight.f.loc[1993], oldest_from=(10, 13))
start = fl.carry_forward(run, fl.fit_recruitment(run.ssb, run.recruits, "beverton_holt", lag=3))


def outlook(mean_f: float = 0.9) -> Figure:
    future = fl.forecast(start, [fl.Effort(mean_f)] * 20)
    first, last = future.yields.iloc[[0, -1]] / 1000
    title = f"The catch is {first:.0f} thousand t next year, and {last:.0f} in twenty years"
    fig, (left, right) = fl.plot.panels(2, title)
    fl.plot.lines(future.yields, "yields", top=450_000, ax=left)
    fl.plot.lines(future.ssb, "ssb", top=2_000_000, ax=right)
    return fig


fl.explore(outlook, "How hard to fish (F)", mean_f=(0.1, 1.2, 0.05))
