"""From a user's Series by length to classes that are in order and leave no gaps."""

import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Doubt, Notes, joined, notes_of
from ...equations import Array
from ...errors import InputError
from .labels import limits_of

DIGITS = 9  # lengths are rounded to these decimals, so that 0.1 + 0.2 meets 0.3
MEASURING_STEPS = (1, 0.5, 0.1, 0.01)
SAY_BOTH_LIMITS = 'label the classes with both limits, as "10-12"'


class Classes(NamedTuple):
    """Each class ends where the next begins. The last `upper` is infinite if it was marked +."""

    lower: Array
    upper: Array
    catch: Array
    notes: Notes  # those that the catch came with, and any on how its labels were read

    @property
    def labels(self) -> pd.Index:
        """The lower lengths as labels, whole numbers where they are whole."""
        whole = not (self.lower % 1).any()
        return pd.Index(self.lower.astype(int) if whole else self.lower, name="length")


def length_classes(catch: pd.Series | Mapping[object, float]) -> Classes:
    """The checked classes of a catch by length."""
    if isinstance(catch, Mapping):
        catch = pd.Series(catch)
    advice = 'Give the catch labelled by length, as in table.set_index("length")["catch"].'
    inputs.expect(catch, pd.Series, advice)
    _refuse_other_labels(catch, advice)
    lower, stated, counts = in_order(catch, "The catch")
    stated, notes = _to_the_next_class(lower, stated)
    doubts = _midpoints(lower, stated) + _skipped_or_wide(lower, stated)
    upper = _upper_limits(lower, stated)

    # A class that the labels step over had no fish.
    edges = np.union1d(lower, upper)
    filled = pd.Series(counts, lower).reindex(edges[:-1], fill_value=0).to_numpy()
    if len(skipped := np.setdiff1d(edges[:-1], lower)):
        starts = ", ".join(f"{length:g}" for length in skipped)
        notes += (f"No class starts at {starts}, so the catch there is taken as 0.",)
    return Classes(edges[:-1], edges[1:], filled, joined(notes_of(catch), notes, doubts))


def in_order(values: pd.Series, what: str) -> tuple[Array, Array, Array]:
    """Lower limits, stated upper limits and checked values, from the smallest class up."""
    if len(values) < 2:
        raise InputError(f"{what} needs at least two length classes, not {len(values)}.")
    limits = np.round([limits_of(label) for label in values.index], DIGITS)
    numbers = inputs.floats(pd.to_numeric(values, errors="coerce"), what)
    for label, given, number in zip(values.index, values, numbers, strict=True):
        if not 0 <= number < np.inf:
            shown = "missing" if pd.isna(given) else inputs.brief(given)
            raise InputError(
                f"{what} is {shown} in the class {label}. Give a number of zero or more; "
                "if blanks mean 0, use .fillna(0)."
            )
    order = np.argsort(limits[:, 0])
    lower, stated = limits[order].T
    if len(twice := lower[1:][np.diff(lower) == 0]):
        raise InputError(
            f"{what} has two classes that start at {twice[0]:g}. Keep one, or add up the "
            "catches of several samples with .groupby(level=0).sum()."
        )
    return lower, stated, numbers[order]


def _refuse_other_labels(catch: pd.Series, advice: str) -> None:
    """Row numbers, midpoints and upper limits all look like lower lengths."""
    name = str(catch.index.name or "")
    if len(catch) > 1 and not name and catch.index.equals(pd.RangeIndex(len(catch))):
        raise InputError(
            f"The catch is labelled 0, 1, 2, ..., like row numbers. {advice} If these are "
            'lengths, say so with .rename_axis("length").'
        )
    if re.match(r"(?i)(.*[\W_])?(mid|cent(re|er)|upper)", name):
        raise InputError(
            f"The classes are labelled by {inputs.brief(name)}, but must be labelled by their "
            "lower lengths. Make a column of those (a midpoint less half the width), and use it."
        )


def _to_the_next_class(lower: Array, stated: Array) -> tuple[Array, Notes]:
    """In "10-14", "15-19", fish were measured to the unit below, so the first runs up to 15."""
    gaps = np.round(lower[1:] - stated[:-1], DIGITS)
    gaps = gaps[np.isfinite(gaps)]
    if not len(gaps) or gaps.min() not in MEASURING_STEPS:
        return stated, ()
    first = np.flatnonzero(np.isfinite(stated))[0]
    widened = np.round(stated + gaps.min(), DIGITS)
    return widened, (
        f"The labels are taken to include both ends: {lower[first]:g}-{stated[first]:g} runs up "
        f"to {widened[first]:g}, and so on.",
    )


def _upper_limits(lower: Array, stated: Array) -> Array:
    """Unless its label says otherwise, a class ends at the next; the last is as the one before."""
    following = lower[1:]
    if (overlaps := stated[:-1] > following).any():
        i = overlaps.argmax()
        raise InputError(
            f"The class that starts at {lower[i]:g} overlaps the one at {following[i]:g}. "
            "Correct its label; only the last class may have a +."
        )
    upper = np.where(np.isnan(stated[:-1]), following, stated[:-1])
    last = lower[-1] + upper[-1] - lower[-2] if np.isnan(stated[-1]) else stated[-1]
    return np.round(np.append(upper, last), DIGITS)


def _midpoints(lower: Array, stated: Array) -> tuple[Doubt, ...]:
    """Lower limits are mostly multiples of the width. Midpoints lie halfway between those."""
    plain = lower[np.isnan(stated)]
    if len(plain) < 2:
        return ()
    width = np.diff(plain).min()
    if not np.allclose(plain / width % 1, 0.5):
        return ()
    return (
        Doubt(
            "labels",
            f"The labels {plain[0]:g}, {plain[1]:g}, ... look like midpoints, but were taken as lower "
            f"lengths. If they are midpoints, take {width / 2:g} from each. If not, {SAY_BOTH_LIMITS}.",
        ),
    )


def _skipped_or_wide(lower: Array, stated: Array) -> tuple[Doubt, ...]:
    """From lower lengths alone, a double step may be a wide class or an empty one left out."""
    steps = np.diff(lower)
    ratio = np.round(steps / steps.min(), 6)
    unclear = np.isnan(stated[:-1]) & (ratio > 1) & (ratio % 1 == 0)
    if not unclear.any():
        return ()
    i = unclear.argmax()
    return (
        Doubt(
            "labels",
            f"The labels jump from {lower[i]:g} to {lower[i + 1]:g}, which was taken as one wide "
            "class. If empty classes were left out, put them in with a catch of 0. If the widths "
            f"do differ, {SAY_BOTH_LIMITS}.",
        ),
    )
