"""The result of a simulation, and the measures by which a rule is judged (chapter 06)."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.inputs import extent
from ..._checks.notes import worth_printing
from ..._frozen import Result
from ...equations import TINY, Array


class Futures(Result):
    """Tables with years down and replicates across. `capped` marks quotas that were not taken.

    `notes` and `doubts` have the population's, and any on those quotas.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> rule = fl.rules.ConstantCatch(200_000)
    >>> futures = fl.simulate(start, rule, years=5, replicates=100, seed=1)
    >>> futures.yields.shape
    (5, 100)
    """

    ssb: pd.DataFrame
    yields: pd.DataFrame
    fbar: pd.DataFrame
    recruits: pd.DataFrame
    capped: pd.DataFrame

    def __init__(self, years: pd.Index, tables: dict[str, Array], *notes: Iterable[str]) -> None:
        """Label the tables, each of which is [year, future]."""
        self._keep_notes(*notes)
        for name, values in tables.items():
            replicates = pd.RangeIndex(values.shape[1], name="replicate")
            table = pd.DataFrame(values, years, replicates, copy=False)
            self._keep(**{name: table})

    def measures(self, limit: float, target: float | None = None) -> pd.DataFrame:
        """How the rule did: a `value` and its Monte Carlo standard `error` for each measure.

        mean_yield, total_yield: tonnes a year, and over all years.
        variation: the change in catch from one year to the next, as a share of the catch:
            sum of |Y[y + 1] - Y[y]| over the sum of (Y[y + 1] + Y[y]) / 2.
        risk: the share of futures whose spawning stock is ever under `limit`.
        worst_year_risk: the largest share that is under it in any one year.
        capped: the share of years in which the quota could not be taken.
        rebuilt, years_to_rebuild: with a `target`, the share of futures whose spawning stock
            reaches it, and the mean wait among those (infinite if there are none).

        >>> import fishlib as fl
        >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
        >>> start = fl.carry_forward(run, recruitment=150_000)
        >>> rule = fl.rules.ConstantCatch(200_000)
        >>> futures = fl.simulate(start, rule, years=5, replicates=100, seed=1)
        >>> round(futures.measures(limit=125_000)["value"]["total_yield"])
        1000000
        """
        ssb, catch = self.ssb.to_numpy(), self.yields.to_numpy()
        under = ssb < inputs.number(limit, "limit, in tonnes,")
        each = {
            "mean_yield": catch.mean(axis=0),
            "total_yield": catch.sum(axis=0),
            "variation": _variation(catch),
            "risk": under.any(axis=0),
            "worst_year_risk": under[under.sum(axis=1).argmax()],
            "capped": self.capped.to_numpy().mean(axis=0),
        }
        if target is not None:
            reached = ssb >= inputs.number(target, "target, in tonnes,")
            each["rebuilt"] = reached.any(axis=0)
            each["years_to_rebuild"] = reached.argmax(axis=0)[each["rebuilt"]]
        rows = {name: _mean_and_error(values) for name, values in each.items()}
        return self._noted(pd.DataFrame(rows, ["value", "error"]).T.rename_axis("measure"))

    def _facts(self) -> tuple[str, dict[str, str]]:
        """The futures at a glance, for display."""
        low, middle, high = np.percentile(self.ssb.iloc[-1], [5, 50, 95])
        capped = self.capped.to_numpy()
        return f"{capped.shape[1]:,} simulated futures, {extent(self.ssb.index)}", {
            "Mean catch": f"{self.yields.to_numpy().mean():,.0f} tonnes a year",
            "Last spawning stock": f"{middle:,.0f} t (nine in ten from {low:,.0f} to {high:,.0f})",
            "Quota not taken": f"in {capped.sum():,} of {capped.size:,} years",
            "Holds": ".ssb, .yields, .fbar, .recruits, .capped, .measures(limit)",
            "Notes": "\n".join(worth_printing(self.notes)),
        }


def _variation(catch: Array) -> Array:
    """In each future, the sum of |Y[y + 1] - Y[y]| over the sum of (Y[y + 1] + Y[y]) / 2."""
    paired = (catch[1:].sum(axis=0) + catch[:-1].sum(axis=0)) / 2
    return np.abs(np.diff(catch, axis=0)).sum(axis=0) / (paired + TINY)


def _mean_and_error(values: Array) -> tuple[float, float]:
    """The mean over futures, and its standard error. A wait that never ends has no values."""
    if not len(values):
        return np.inf, 0.0
    if values.dtype == bool and len(values) > 1 and values.min() == values.max():
        # What never happened in n futures may still have a chance of up to about 3 / n.
        return values.mean(), 1 / len(values)
    return values.mean(), values.std() / np.sqrt(max(len(values) - 1, 1))
