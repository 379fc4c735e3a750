"""The result of a closed loop: the true futures, and what was believed of them (chapter 18)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..._checks import inputs
from ...assess.tuning.versions import Versions
from ...errors import InputError
from ...stock import Stock
from ..rules.futures import Futures
from .working_group import WorkingGroup


class ClosedLoop(Futures):
    """All that `simulate` gives, which is the truth, and two more tables by year and replicate.

    estimated_ssb: the `seen.ssb` on which each year's target was set. Where there is fishing
        before spawning, it takes last year's F for those months.
    failed: where the assessment failed, so that the last good one was carried on.

    `notes` and `doubts` have those of the starting assessment and the curve, and the loop's own.

    >>> import fishlib as fl
    >>> run = fl.xsa(fl.load("icelandic_haddock"))
    >>> rule = fl.rules.ConstantCatch(30_000)
    >>> futures = fl.closed_loop(run, 50_000, rule, years=2, replicates=5, seed=1)
    >>> (futures.estimated_ssb / futures.ssb).shape
    (2, 5)
    """

    estimated_ssb: pd.DataFrame
    failed: pd.DataFrame
    _data: Versions

    def __init__(self, truth: Futures, group: WorkingGroup, notes: Sequence[str]) -> None:
        """Add the working group's side of the story to the truth."""
        names = ("ssb", "yields", "fbar", "recruits", "capped")
        tables = {name: getattr(truth, name).to_numpy() for name in names}
        tables |= {"estimated_ssb": np.array(group.estimated_ssb), "failed": np.array(group.failed)}
        super().__init__(truth.ssb.index, tables, truth.notes, notes)
        self._keep(_data=group.records.up_to(truth.ssb.index[-1]))

    def data(self, replicate: int) -> Stock:
        """The simulated catches and surveys of one future, to its end, as a Stock to assess.

        >>> import fishlib as fl
        >>> run = fl.xsa(fl.load("icelandic_haddock"))
        >>> rule = fl.rules.ConstantCatch(30_000)
        >>> futures = fl.closed_loop(run, 50_000, rule, years=2, replicates=5, seed=1)
        >>> int(futures.data(0).years[-1])
        2016
        """
        if inputs.whole(replicate, "replicate") >= len(self._data):
            raise InputError(f"The replicates run from 0 to {len(self._data) - 1}. Choose one.")
        return self._data.one(int(replicate))

    def _facts(self) -> tuple[str, dict[str, str]]:
        """As for any futures, with how the assessments did."""
        heading, facts = super()._facts()
        failed, notes = self.failed.to_numpy(), facts.pop("Notes")
        return f"{heading}, assessed every year", facts | {
            "Holds": f"{facts['Holds']}, .estimated_ssb, .failed, .data(replicate)",
            "Failed assessments": f"{failed.sum():,} of {failed.size:,}",
            "Notes": notes,
        }
