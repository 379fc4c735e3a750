"""From a few aged fish, many measured ones and the landed tonnes to catch at age (chapter 14)."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._checks import inputs
from ..._checks.notes import Doubt, Notes, noted, notes_of
from ..._frozen import Result
from ...equations import Array
from ...errors import InputError
from .columns import aged_fish, column, refuse_other_fish, refuse_zero_length

# Above this share of the measured fish, borrowed ages are worth a warning.
MOST_BORROWED = 0.05


def age_shares(aged: pd.DataFrame) -> pd.DataFrame:
    """p(a | l): the aged fish of each length class (down) and age (across), over the row's total."""
    return aged.div(aged.sum(axis="columns"), axis="index")


def raised_catch(y: float, w: float, n: Array, p: Array) -> Array:
    """C(a) = (Y / W) x the sum over l of n(l) p(a | l).

    Y is the tonnes landed, W the kg measured, and n the fish measured in each length class.
    """
    return y / w * (n @ p)  # @ multiplies each class's row of p by its n, and adds up the rows


class AgeLengthKey(Result):
    """The share of each age among the fish of each length class (chapter 14).

        p(a | l) = aged fish of age a in class l / all aged fish in class l

    The arithmetic is `age_shares`, in fishlib/assess/samples/age_length_key.py.

    ages, lengths: one of each for every aged fish. An age of 2.7 counts as 2. Fish that lack
        either are left out, with a note.
    width: of a length class. With 20, the class called 100 runs from 100 to just under 120.
    plus_age: fish of this age or older are counted together.

    `counts` and `shares` are tables with the classes that have aged fish down, and ages across.
    A key holds only for the year, season and area that its fish came from.

    >>> import fishlib as fl
    >>> key = fl.AgeLengthKey(ages=[1, 1, 1, 2, 2], lengths=[12, 15, 18, 19, 24], width=10)
    >>> key.shares.loc[10].tolist()
    [0.75, 0.25]
    """

    width: float
    plus_age: int | None
    counts: pd.DataFrame
    shares: pd.DataFrame
    _classes: Array

    def __init__(
        self, ages: ArrayLike, lengths: ArrayLike, width: float, plus_age: int | None = None
    ) -> None:
        """Count the fish by class and age, and divide each row by its total."""
        age, length, notes = aged_fish(ages, lengths)
        if not inputs.number(width, "width"):
            raise InputError("The width of a length class must be above 0.")
        if age.max() > inputs.MOST["age"]:
            raise InputError(f"One age is {age.max():g}. Give ages in years, and then lengths.")
        if plus_age is not None:
            plus_age = inputs.whole(plus_age, "plus_age")
            age = np.minimum(age, plus_age)
        self._keep(width=float(width), plus_age=plus_age)
        oldest = int(age.max()) if plus_age is None else plus_age
        every_age = pd.Index(np.arange(int(age.min()), oldest + 1), name="age")
        classes, row = np.unique(self._class_of(length), return_inverse=True)
        if len(classes) == 1:
            raise InputError(
                f"With a width of {width:g}, all the fish are in one class, so length tells "
                "nothing of age. Give a smaller width, in the unit of the lengths."
            )
        fish = np.zeros((len(classes), len(every_age)), dtype=int)
        np.add.at(fish, (row, age.astype(int) - every_age[0]), 1)
        counts = pd.DataFrame(fish, self._labels(classes), every_age)
        self._keep(counts=counts, shares=age_shares(counts), _classes=classes)
        self._keep_notes(notes_of(ages, lengths), notes)

    def raise_to(
        self,
        tonnes: float,
        lengths: ArrayLike,
        weights: ArrayLike,
        *,
        counts: ArrayLike | None = None,
        borrow: bool = False,
    ) -> pd.DataFrame:
        """One year's `catch` in thousands and `catch_weight` in kg, with a row for each age.

            C(a) = (tonnes / kg measured) x sum over l of measured fish(l) p(a | l)

        The arithmetic is `raised_catch`, in fishlib/assess/samples/age_length_key.py.

        tonnes: the weight of the catch that the sample stands for.
        lengths, weights: of each fish in a random sample of that catch. Weights are in kg, and
            may come from the lengths, as `a * lengths**b`.
        counts: if a row stands for several fish of one length, how many. `weights` is still
            the weight of one fish.
        borrow: a class with no aged fish is an error, unless it may borrow the ages of the
            nearest class that has some.

        An age with no catch has no weight (NaN). Notes are in the table's `.attrs["notes"]`.

        >>> import fishlib as fl
        >>> key = fl.AgeLengthKey(ages=[1, 1, 1, 2, 2], lengths=[12, 15, 18, 19, 24], width=10)
        >>> key.raise_to(50, lengths=[15, 25], weights=[0.1, 0.4]).catch.round().tolist()
        [75.0, 125.0]
        """
        tonnes = inputs.number(tonnes, "tonnes")
        length, weight, count, notes = _measured_fish(lengths, weights, counts)
        classes, row = np.unique(self._class_of(length), return_inverse=True)
        fish, kg = np.bincount(row, count), np.bincount(row, count * weight)
        notes += self._borrowing(classes, fish, borrow)
        shares = self._nearest_shares(classes)

        fish_at_age = pd.Series(fish @ shares, self.shares.columns)
        catch = raised_catch(tonnes, kg.sum(), fish, shares)
        catch_weight = (kg @ shares) / fish_at_age.where(fish_at_age > 0)

        if len(unseen := fish_at_age.index[fish_at_age == 0]):
            listed = ", ".join(map(str, unseen))
            notes += (f"No fish, and so no weight, at age {listed}. A lower plus_age may help.",)
        table = pd.DataFrame({"catch": catch, "catch_weight": catch_weight})
        return noted(table, notes_of(self, lengths, weights, counts), notes)

    def _class_of(self, length: Array) -> Array:
        """How many whole widths each length holds."""
        # Rounded first, or 0.3 / 0.1 would fall in the class below its own.
        return np.floor(np.round(length / self.width, 9))

    def _labels(self, classes: Array) -> pd.Index:
        """The lower length of each class."""
        lower = np.round(classes * self.width, 9)
        return pd.Index(lower if self.width % 1 else lower.astype(int), name="length")

    def _nearest_shares(self, classes: Array) -> Array:
        """Each class's own row of the key, or else the nearest; of two as near, their mean."""
        key = self.shares.to_numpy()
        distances = np.abs(classes[:, None] - self._classes)
        return np.array([key[distance == distance.min()].mean(axis=0) for distance in distances])

    def _borrowing(self, classes: Array, fish: Array, borrow: bool) -> Notes:
        """Refuse, or note, the measured fish in classes that have no aged fish."""
        lacking = ~np.isin(classes, self._classes)
        if not lacking.any():
            return ()
        if lacking.all():
            raise InputError(
                "No measured fish is in a length class of the key, whose classes run from "
                f"{inputs.extent(self.counts.index)}. Check that both use one unit of length."
            )
        labels = [f"{label:g}" for label in self._labels(classes[lacking])]
        listed = ", ".join(labels[:6]) + (" and more" if len(labels) > 6 else "")
        share = fish[lacking].sum() / fish.sum()
        gap = (
            f"No fish was aged in the length {'classes' if len(labels) > 1 else 'class'} {listed}, "
            f"with {100 * share:.3g}% of the measured fish."
        )
        remedy = "Age some fish of those lengths, or make the key with a larger width."
        if not borrow:
            raise InputError(
                f"{gap} {remedy} Or add borrow=True, to use the nearest class that has ages."
            )
        note = f"{gap} Their ages are borrowed from the nearest class."
        if share > MOST_BORROWED:
            note = Doubt(
                "borrowed ages", f"{note} That is enough to bias the catch at age. {remedy}"
            )
        return (note,)

    def _facts(self) -> tuple[str, dict[str, str]]:
        """What the key was made from, for display."""
        counts = self.counts
        return "Age-length key: see its .counts and .shares", {
            "Aged fish": f"{counts.to_numpy().sum():,}",
            "Ages": inputs.age_range(counts.columns, self.plus_age is not None),
            "Length classes": f"{len(counts)} of width {self.width:g}, "
            f"from {counts.index[0]:g} to {counts.index[-1] + self.width:g}",
            "Note": "\n".join(self.notes),
        }


def _measured_fish(
    lengths: ArrayLike, weights: ArrayLike, counts: ArrayLike | None
) -> tuple[Array, Array, Array, Notes]:
    """The length, weight and count of the rows that have fish, and a note on any left out."""
    length, weight = column(lengths, "lengths"), column(weights, "weights")
    refuse_other_fish(weights, "weights", lengths)
    count = np.ones(len(length))
    if counts is not None:
        count = column(counts, "counts")
        refuse_other_fish(counts, "counts", lengths)
    blank = np.isnan(length + count)
    used = ~blank & (count > 0)
    if not used.any():
        raise InputError("No fish was measured. Give the lengths of a sample of the catch.")
    refuse_zero_length(length[used])
    # Leaving these out would bias the sample, since it is often the smallest that go unweighed.
    if (unweighed := used & ~(weight > 0)).any():
        raise InputError(
            f"A fish of length {length[unweighed][0]:g} has no weight. Give every fish one, from "
            "its length if need be: weights=a * lengths**b, in kg."
        )
    note = f"Left out for lack of a length or a count: {blank.sum():,} of {len(blank):,} rows."
    return length[used], weight[used], count[used], (note,) if blank.any() else ()
