"""Numbers such as 99 that stand for "not known" (chapters 14 and 15).

A fish can well be 99 cm long, so such a number is doubted only where it does not fit in among the
others. Negative codes need no judgement, and are refused where a column is first checked.
"""

import numpy as np

from ..._checks.notes import Doubt
from ...equations import Array

CODES = (99, 99.9, 99.99, 999, 999.9, 9999, 99999)
ABOVE, BELOW = 1.4, 2  # a code stands apart by these factors from the largest or smallest value
PEERS = 20  # the fish, nearest in age or length, with which one fish is compared
HEAP = 5  # a code is this many times as common as the values around it, or a count this far out


def coded_values(
    values: Array, what: str, remedy: str = "", beside: Array | None = None
) -> tuple[Doubt, ...]:
    """Does a code stand apart from the other ages, lengths or weights, or is it far too common?

    beside: what the values go with, as lengths go with ages. A length of 99 may fit in among
        all the fish, and yet not among those of its own age.
    """
    real = ~np.isin(values, CODES)
    if not real.any():
        return ()
    doubts = []
    for code in np.unique(values[~real]):
        rows = values == code
        odd = _stands_apart(code, values[real]) or _is_heaped(code, rows.sum(), values[real])
        if beside is not None and not odd:
            peers = (values[real][_nearest(beside[real], x)] for x in np.unique(beside[rows]))
            odd = any(_stands_apart(code, group) for group in peers)
        if odd:
            advice = remedy or f"use {what}.replace({code:g}, np.nan)"
            doubts.append(_doubt(f"The {what} have {code:g} in {rows.sum():,} of the rows", advice))
    return tuple(doubts)


def coded_counts(counts: Array, lengths: Array) -> tuple[Doubt, ...]:
    """Is a count a code, and far from the counts at the lengths on either side of it?"""
    order = np.argsort(lengths, kind="stable")
    counts, lengths = counts[order], lengths[order]
    is_code = np.isin(counts, CODES)
    real = np.flatnonzero(~is_code)
    if len(real) < 3:  # too few to say what fits in
        return ()
    for i in np.flatnonzero(is_code):
        sides = counts[np.r_[real[real < i][-1:], real[real > i][:1]]]
        if len(sides) == 2:
            odd = not sides.min() / HEAP <= counts[i] <= HEAP * sides.max()
        else:  # an end may well be low, or be a plus group
            odd = counts[i] > 2 * HEAP * sides[0]
        if odd:
            found = f"The count at length {lengths[i]:g} is {counts[i]:g}"
            return (_doubt(found, "put in the true count, or else the mean of its neighbours"),)
    return ()


def _stands_apart(code: float, others: Array) -> bool:
    """Is it far outside the others, and by more than any gap among them?"""
    widest_gap = np.diff(np.sort(others)).max(initial=0)
    if code > ABOVE * others.max():
        return bool(code - others.max() > 1.5 * widest_gap)
    return bool(code < others.min() / BELOW)


def _is_heaped(code: float, times: int, others: Array) -> bool:
    """Is it far more common than any of the six values nearest to it?"""
    distinct, counts = np.unique(others, return_counts=True)
    return bool(times >= HEAP * counts[np.argsort(abs(distinct - code))[:6]].max())


def _nearest(values: Array, x: float) -> Array:
    """Which values are among the `PEERS` nearest to x. Ties are all taken."""
    distance = abs(values - x)
    return distance <= np.sort(distance)[:PEERS][-1]


def _doubt(found: str, remedy: str) -> Doubt:
    """The same words for every code."""
    return Doubt(
        "codes",
        f"{found}, which does not fit in with the rest. It was taken as real. If it is a code "
        f"for a missing value, {remedy}.",
    )
