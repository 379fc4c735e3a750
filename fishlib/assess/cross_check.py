"""Check a tuned VPA against a model of another build (chapter 11).

A VPA takes every catch as exact, and lets each cohort and each year's oldest age go its own way.
Where fishing is light, small errors then add up to a stock that is far too large or too small, and
the residuals still look well. The catch-at-age model holds one selection through the years, so it
goes wrong in other ways. A wide gap between the two is the best sign that we have of a bad answer.
"""

from typing import NamedTuple

import numpy as np

from .._checks.inputs import roughly
from .._checks.notes import Doubt, hushed
from ..equations import TINY, Array
from ..errors import InputError
from ..stock import Stock, spawners
from .catch_at_age import catch_at_age
from .tuning.rerun import is_one_of_many
from .tuning.symptoms import COMPARE

YEARS = 20  # that the model is fitted to: its one selection is less likely to hold for longer
# A gap between the two last stocks is a doubt if it is over this factor, and also over so many of
# the model's own standard errors. A vague second opinion is no reason to doubt the first.
LARGEST_GAP, MOST_ERRORS = 1.3, 1.5
FIRM = 0.3  # with a standard error under this, a model that is within the gap bears the run out


class CrossCheck(NamedTuple):
    """What the check found. A run that it `bears_out` need not be doubted for its settings."""

    doubts: tuple[Doubt, ...] = ()
    notes: tuple[str, ...] = ()
    bears_out: bool = False


def cross_check(stock: Stock, n: Array, f: Array) -> CrossCheck:
    """Compare the last year of this N and F with that of `catch_at_age` on the last years."""
    if is_one_of_many():
        return CrossCheck()
    first, last = stock.years[-YEARS:][0], stock.years[-1]
    try:
        with hushed():
            other = catch_at_age(stock.between(first, last))
    except InputError:
        return CrossCheck(notes=("fl.catch_at_age finds no answer to check this one against.",))
    errors = other.standard_errors.iloc[-1]  # type: ignore[attr-defined]
    if "ssb" in errors:
        ours = spawners(other.stock, n[-YEARS:], f[-YEARS:])[-1]
        theirs, error, what = other.ssb.iloc[-1], errors["ssb"], "t of spawners"
    else:
        young, old = stock.fbar_ages
        fished = (young <= stock.ages) & (stock.ages <= old)
        ours, theirs = n[-1, fished].sum(), other.n.to_numpy()[-1, fished].sum()
        error, what = errors["fbar"], f"thousand fish aged {young}-{old}"
    gap = abs(np.log((ours + TINY) / (theirs + TINY)))
    if not gap > max(np.log(LARGEST_GAP), MOST_ERRORS * error):
        return CrossCheck(bears_out=bool(gap < np.log(LARGEST_GAP) and error < FIRM))
    words = (
        f"Another method finds another stock. This run has {roughly(ours, 3)} {what} in {last}, "
        f"and fl.catch_at_age on {first}-{last} has {roughly(theirs, 3)}. Either may be wrong. "
        f"{COMPARE}"
    )
    return CrossCheck(doubts=(Doubt("cross-check", words),))
