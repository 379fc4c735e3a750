"""The doubts about a loop's assessments, with a remedy that has been tried.

Too little shrinkage lets noisy surveys throw XSA about. Too much holds F at its old level after the
rule has changed it. So the loop is run again both ways, on a few futures, before either is advised.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from ..._checks.notes import Doubt, hushed
from ...assess.tuning.rerun import Method
from ...assess.xsa import xsa
from ...equations import Array
from ...errors import InputError
from ..rules.futures import Futures
from .working_group import WorkingGroup

WILD = 3  # an estimate is wild if it is over 3 times the truth, or under a third of it
TOO_OFTEN = 0.05  # the share of years with wild estimates that raises a doubt
RARE = 0.02  # so small a share of failures is only a note
SHRINKAGES = (0.5, 2, 4)  # the values of shrink_f_se that are tried
FUTURES_TRIED = 20
HELPS = 0.7  # another setting must leave at most this share of the bad years
LOOK = "To find the cause, assess one future's .data(0), and set the result beside its .ssb."

# Runs the same loop with a method, on so many futures.
Rerun = Callable[[Method, int], tuple[Futures, WorkingGroup]]


def verdict(futures: Futures, group: WorkingGroup, rerun: Rerun) -> list[str]:
    """One doubt each for the failures, the method's own doubts and the wild estimates.

    If no assessment worked, that is an error.
    """
    assessor = group.assessor
    failures, runs = assessor.failures, assessor.runs
    if len(failures) == runs:
        raise InputError(
            f"Every assessment failed, so nothing was tested. The first, {failures[0]}"
        )
    wild = _wild(futures, group).mean()
    often_wild, often_failed = wild > TOO_OFTEN, len(failures) > RARE * runs
    remedy = _remedy(futures, group, rerun) if often_wild or often_failed else ""
    notes: list[str] = []
    if failures:
        words = (
            f"{len(failures):,} of {runs:,} assessments failed, and .failed shows which. In those "
            "years the rule saw the last good estimate, carried on with the reported catch. The "
            f"first, {failures[0]} {remedy if often_failed else ''}"
        ).strip()
        notes.append(Doubt("failed assessments", words) if often_failed else words)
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


def _wild(futures: Futures, group: WorkingGroup) -> Array:
    """Where the estimate is wild, by [year, future]."""
    estimated, true = np.array(group.estimated_ssb), futures.ssb.to_numpy()
    return (estimated > WILD * true) | (estimated < true / WILD)


def _bad_share(futures: Futures, group: WorkingGroup) -> float:
    """The share of years whose assessment failed or was wild."""
    return float((_wild(futures, group) | np.array(group.failed)).mean())


def _remedy(futures: Futures, group: WorkingGroup, rerun: Rerun) -> str:
    """The shrinkage that leaves XSA the fewest bad years, if any is clearly better than its own."""
    options = group.assessor.options
    if options is None:
        return LOOK
    own, count = options["shrink_f_se"], min(group.records.count, FUTURES_TRIED)
    bad = {own: _bad_share(futures, group)}
    for se in SHRINKAGES:
        if se != own:
            method = partial(partial(xsa, **options), shrink_f_se=se)
            with hushed():
                bad[se] = _bad_share(*rerun(method, count))
    best = min(bad, key=lambda se: bad[se])
    if bad[best] > HELPS * bad[own]:
        return f"Neither more nor less shrinkage does much better here. {LOOK}"
    return (
        f"Try {'less' if best > own else 'more'} shrinkage: partial(fl.xsa, shrink_f_se={best:g}), "
        f"with any other settings as they were. In a short trial, {bad[best]:.0%} of years then "
        "failed or were far out."
    )
