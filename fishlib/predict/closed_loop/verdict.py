"""The doubts about a loop's assessments, with a remedy that has been tried.

Too little shrinkage lets noisy surveys throw XSA about. Too much holds F at its old level after the
rule has changed it. Here the truth is known, so some of the loop's data are assessed again both ways.
"""

from typing import Any

import numpy as np
import pandas as pd

from ..._checks.notes import Doubt
from ...assess.xsa.many import xsa_each
from ...errors import InputError
from .assessing import estimate_from
from .sampling import Records
from .working_group import WorkingGroup

WILD = 3  # an estimate is wild if it is over 3 times the truth, or under a third of it
TOO_OFTEN = 0.05  # of all years
RARE = 0.005  # so small a share of failures is only a note
YEARS_TRIED, FUTURES_TRIED = 3, 20
SHRINKAGES = (0.5, 1, 2, 4)  # the values of shrink_f_se that are tried
WORST = 10  # no estimate counts as further out than this factor, and one that fails counts as that
HELPS = 0.8  # another setting must leave at most this share of the error


def verdict(group: WorkingGroup, true: pd.DataFrame) -> list[str]:
    """One doubt each for the failures, the method's own doubts and the wild estimates.

    `true` is the spawning stock. If no assessment worked, that is an error.
    """
    assessor, estimated = group.assessor, np.array(group.estimated_ssb)
    failures, runs = assessor.failures, assessor.runs
    if len(failures) == runs:
        raise InputError(
            f"Every assessment failed, so nothing was tested. The first, {failures[0]}"
        )
    wild = ((estimated > WILD * true) | (estimated < true / WILD)).to_numpy().mean()
    often_wild, often_failed = wild > TOO_OFTEN, len(failures) > TOO_OFTEN * runs
    remedy = _remedy(true, group.records, assessor.options) if often_wild or often_failed else ""
    notes: list[str] = []
    if failures:
        words = (
            f"{len(failures):,} of {runs:,} assessments failed, and .failed shows which. In those "
            "years the rule saw the last good estimate, carried on with the reported catch. The "
            f"first, {failures[0]} {remedy if often_failed else ''}"
        ).strip()
        notes.append(Doubt("failed assessments", words) if len(failures) > RARE * runs else words)
    if assessor.doubts:
        words = (
            f"{len(assessor.doubts):,} of {runs:,} assessments had doubts, and were used all the "
            f"same. The first: {assessor.doubts[0]}"
        )
        notes.append(Doubt("doubtful assessments", words))
    if often_wild:
        words = (
            f"In {wild:.0%} of years the estimated spawning stock is out by a factor of over "
            f"{WILD}. Compare .estimated_ssb with .ssb. {remedy}"
        )
        notes.append(Doubt("wild estimates", words))
    return notes


def _remedy(true: pd.DataFrame, records: Records, options: dict[str, Any] | None) -> str:
    """The shrinkage that brings XSA nearest to the truth, if any is clearly better than its own."""
    look = "To find the cause, assess one future's .data(0), and set the result beside its .ssb."
    if options is None:
        return look
    own = options["shrink_f_se"]
    errors = {
        se: _typical_error(true, records, options | {"shrink_f_se": se})
        for se in dict.fromkeys([own, *SHRINKAGES])
    }
    best = min(errors, key=lambda se: errors[se])
    if errors[best] >= HELPS * errors[own]:
        return f"Neither more nor less shrinkage does much better on these data. {look}"
    return (
        f"On the same data XSA comes nearer with {'less' if best > own else 'more'} shrinkage: "
        f"try partial(fl.xsa, shrink_f_se={best:g}), with any other settings as they were."
    )


def _typical_error(true: pd.DataFrame, records: Records, options: dict[str, Any]) -> float:
    """The mean of |ln(estimate / truth)| for the last year's spawners, in a few years and futures."""
    errors = []
    for row in np.unique(np.linspace(0, len(true) - 1, YEARS_TRIED).astype(int)):
        data = records.up_to(true.index[row]).only(slice(FUTURES_TRIED))
        if not data.have_same_gaps():  # some future has no fish left to survey
            continue
        ssb = estimate_from(data.stock, *xsa_each(data, options, last_years=1), 1).ssb[:, 0]
        with np.errstate(all="ignore"):
            error = np.abs(np.log(ssb / true.to_numpy()[row, :FUTURES_TRIED]))
        errors.append(np.fmin(error, np.log(WORST)))
    return float(np.mean(errors)) if errors else 0.0
