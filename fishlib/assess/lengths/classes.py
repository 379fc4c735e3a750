"""From a user's Series by length to classes that are in order and leave no gaps."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Doubt, Notes, joined, notes_of
from ...equations import Array
from ...errors import InputError
from ..samples.codes import coded_counts, coded_values
from ..samples.labels import DIGITS, SAY_BOTH_LIMITS, limits_of, midpoints, named_otherwise

MEASURING_STEPS = (1, 0.5, 0.1, 0.01)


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
    _refuse_row_numbers(catch, advice)
    lower, stated, counts = in_order(catch, "The catch")
    stated, notes = _to_the_next_class(lower, stated)
    doubts = named_otherwise(catch.index.name, lower, stated) + midpoints(lower, stated)
    doubts += coded_values(lower, "length classes", "drop that row") or _skipped_or_wide(
        lower, stated
    )
    doubts += coded_counts(counts, lower)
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


def _refuse_row_numbers(catch: pd.Series, advice: str) -> None:
    """Row numbers look like lower lengths."""
    if len(catch) > 1 and not catch.index.name and catch.index.equals(pd.RangeIndex(len(catch))):
        raise InputError(
            f"The catch is labelled 0, 1, 2, ..., like row numbers. {advice} If these are "
            'lengths, say so with .rename_axis("length").'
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
