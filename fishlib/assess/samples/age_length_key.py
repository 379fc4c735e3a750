"""From a few aged fish, many measured ones and the landed tonnes to catch at age (chapter 14)."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._checks import inputs
from ..._checks.notes import Doubt, Notes, doubts_among, noted, notes_of
from ..._frozen import Result
from ...equations import Array
from ...errors import InputError
from . import units
from .codes import coded_counts, coded_values
from .columns import aged_fish, column, counts_of, refuse_other_fish, refuse_zero_length
from .key_table import key_table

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
    counts: in place of ages and lengths, a table of aged fish, with lower lengths down and ages
        across; the width is then the step between its rows. Or, beside ages and lengths, a column
        that says how many fish each row stands for.

    `.counts` and `.shares` are tables with the classes that have aged fish down, and ages across.
    A key holds only for the year, season and area that its fish came from.

    >>> import fishlib as fl
    >>> key = fl.AgeLengthKey(ages=[1, 1, 1, 2, 2], lengths=[12, 15, 18, 19, 24], width=10)
    >>> key.shares.loc[10].tolist()
    [0.75, 0.25]
    >>> import pandas as pd
    >>> table = pd.DataFrame({"length": [10, 20], "1": [3, 0], "2": [1, 1]})
    >>> fl.AgeLengthKey(counts=table).shares.loc[10].tolist()
    [0.75, 0.25]
    """

    width: float
    plus_age: int | None
    counts: pd.DataFrame
    shares: pd.DataFrame
    _classes: Array
    _start: float = 0  # classes start here, and at whole widths from here

    def __init__(
        self,
        ages: ArrayLike | None = None,
        lengths: ArrayLike | None = None,
        width: float | None = None,
        plus_age: int | None = None,
        *,
        counts: pd.DataFrame | ArrayLike | None = None,
    ) -> None:
        """Count the fish by class and age, and divide each row by its total."""
        if width is not None and not inputs.number(width, "width"):
            raise InputError("The width of a length class must be above 0.")
        if isinstance(counts, pd.DataFrame) and ages is None and lengths is None:
            age, length, count, width, marked, notes = key_table(counts, width)
            if marked is not None:
                plus_age = (
                    marked if plus_age is None else min(inputs.whole(plus_age, "plus_age"), marked)
                )
            self._keep(_start=round(length[0] / width, 6) % 1 * width)
        elif ages is None or lengths is None or width is None or isinstance(counts, pd.DataFrame):
            raise InputError(
                "Give the ages and lengths of single fish and a width, as fl.AgeLengthKey(ages, "
                "lengths, width=2), or a table of counts alone, as fl.AgeLengthKey(counts=table)."
            )
        else:
            age, length, count, notes = aged_fish(ages, lengths, counts)
        if not count.any():
            raise InputError("The counts are all 0, so there is no fish to make a key from.")
        age, length, count = age[count > 0], length[count > 0], count[count > 0]
        if age.max() > inputs.MOST["age"]:
            raise InputError(
                f"One age is {age.max():g}. Give ages in years, and then lengths. If it is a code "
                f"for a fish that was not aged, use ages.replace({age.max():g}, np.nan)."
            )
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
        fish = np.zeros((len(classes), len(every_age)))
        np.add.at(fish, (row, age.astype(int) - every_age[0]), count)
        table = pd.DataFrame(
            fish if (fish % 1).any() else fish.astype(int), self._labels(classes), every_age
        )
        self._keep(counts=table, shares=age_shares(table), _classes=classes)
        self._keep_notes(notes_of(ages, lengths, counts), notes)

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
        aged = _middle(self.counts.index.to_numpy(), self.counts.to_numpy().sum(axis=1))
        notes += units.sample_unlike_key(_middle(length, count), aged + self.width / 2)
        try:
            notes += self._borrowing(classes, fish, borrow)
        except InputError as refusal:  # a code or a unit may be why a class has no aged fish
            raise InputError(" ".join([*doubts_among(notes), str(refusal)])) from None
        shares = self._nearest_shares(classes)

        fish_at_age = pd.Series(fish @ shares, self.shares.columns)
        catch = raised_catch(tonnes, kg.sum(), fish, shares)
        catch_weight = (kg @ shares) / fish_at_age.where(fish_at_age > 0)

        notes += units.weights_not_in_kg(
            _middle(length, count),
            _middle(weight, count),
            _middle(fish_at_age.index.to_numpy(), fish_at_age.to_numpy()),
            "If the weights are in grams, give weights / 1000. If they come from a * length**b, "
            "check that a is for kg, and for your unit of length.",
        )
        if len(unseen := fish_at_age.index[fish_at_age == 0]):
            listed = ", ".join(map(str, unseen))
            notes += (f"No fish, and so no weight, at age {listed}. A lower plus_age may help.",)
        table = pd.DataFrame({"catch": catch, "catch_weight": catch_weight})
        return noted(table, notes_of(self, lengths, weights, counts), notes)

    def _class_of(self, length: Array) -> Array:
        """How many whole widths each length holds."""
        # Rounded first, or 0.3 / 0.1 would fall in the class below its own.
        return np.floor(np.round((length - self._start) / self.width, 9))

    def _labels(self, classes: Array) -> pd.Index:
        """The lower length of each class."""
        lower = np.round(self._start + classes * self.width, 9)
        return pd.Index(
            lower if self.width % 1 or self._start % 1 else lower.astype(int), name="length"
        )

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
            "Aged fish": f"{counts.to_numpy().sum():,.0f}",
            "Ages": inputs.age_range(counts.columns, self.plus_age is not None),
            "Length classes": f"{len(counts)} of width {self.width:g}, "
            f"from {counts.index[0]:g} to {counts.index[-1] + self.width:g}",
            "Note": "\n".join(self.notes),
        }


def _middle(values: Array, counts: Array) -> float:
    """The value of the middle fish, when each value stands for a count of them."""
    order = np.argsort(values)
    so_far = counts[order].cumsum()
    return float(values[order][np.searchsorted(so_far, so_far[-1] / 2)])


def _measured_fish(
    lengths: ArrayLike, weights: ArrayLike, counts: ArrayLike | None
) -> tuple[Array, Array, Array, Notes]:
    """The length, weight and count of the rows that have fish, with notes and doubts."""
    length, weight = column(lengths, "lengths"), column(weights, "weights")
    refuse_other_fish(weights, "weights", lengths)
    count = counts_of(counts, lengths)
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
    notes: Notes = (note,) if blank.any() else ()
    notes += coded_counts(count[~blank], length[~blank])
    length, weight, count = length[used], weight[used], count[used]
    notes += coded_values(length, "lengths")
    notes += coded_values(weight, "weights", "put a * length**b in its place", beside=length)
    return length, weight, count, notes + units.mixed_weights(length, weight)
