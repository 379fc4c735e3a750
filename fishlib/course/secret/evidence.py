"""The traces that a trouble leaves in one tuned assessment."""

import numpy as np
import pandas as pd

from ...assess.assessment import Assessment
from ...assess.tuning.fitted import Fitted
from .troubles import DRIFTS, MISSING_FISH, SELECTION

BEFORE, LATELY = (2015, 2019), (2022, 2024)  # the years whose residuals are compared
OLD_FLEET, NEW_FLEET = (2005, 2014), (2020, 2024)  # and those whose selection is


def residual_shift(residuals: pd.DataFrame) -> pd.Series:
    """By age, the mean residual lately less the mean before.

    >>> round(float(residual_shift(pd.DataFrame({3: [0.1, 0.5]}, [2016, 2023]))[3]), 2)
    0.4
    """
    return residuals.loc[slice(*LATELY)].mean() - residuals.loc[slice(*BEFORE)].mean()


def unrest(run: Fitted) -> float:
    """The typical size of a survey's mean residual in one year, lately: their root mean square."""
    by_year = pd.concat([x.loc[BEFORE[0] :].mean(axis="columns") for x in run.residuals.values()])
    return float(np.sqrt((by_year**2).mean()))


def selection_change(run: Assessment) -> pd.Series:
    """By age, the new selection over the old."""
    return run.selection(NEW_FLEET) / run.selection(OLD_FLEET)


def shows_plainly(trouble: str, run: Fitted) -> bool:
    """Whether the run has this trouble's trace, and no other's."""
    shifts = {name: residual_shift(table).mean() for name, table in run.residuals.items()}
    together = float(np.mean(list(shifts.values())))
    apart = abs(shifts["spring"] - shifts["autumn"])
    young = abs(np.log(selection_change(run)[2]))
    if trouble in MISSING_FISH:  # which also bends the selection that a VPA finds
        return bool(together < -0.25 and apart < 0.25)
    if trouble in DRIFTS:
        return bool(shifts[DRIFTS[trouble]] > together and apart > 0.5 and young < np.log(1.4))
    quiet = abs(together) < 0.1 and apart < 0.15
    return bool(quiet and (young > np.log(2) if trouble == SELECTION else young < np.log(1.25)))
