"""The length-converted catch curve (chapter 15)."""

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Doubt, Notes
from ..._frozen import Result
from ...equations import Array
from ...errors import InputError
from ..samples.growth import Growth
from . import checks
from .classes import Classes, length_classes


def converted(catch: Array, lower: Array, upper: Array, growth: Growth) -> tuple[Array, Array]:
    """Each class's point: t and ln(C / dt). A line through the points has the slope -Z."""
    t = growth.age((lower + upper) / 2)
    dt = growth.age(upper) - growth.age(lower)
    return t, np.log(catch / dt)


class CatchCurve(Result):
    """A line through a length-converted catch curve.

    z, intercept: the line is intercept - z * age.
    standard_error, interval: of `z`; the interval is of 95%. Both take the growth curve as exact.
    points: by lower length, the `age` at mid-length, `log_rate` = ln(C / dt), the height of the
        `line`, and whether the class was `used`. Classes that have no point are left out.
    notes, doubts: what you should know, and those of the notes that are reasons not to trust it.
    """

    z: float
    intercept: float
    standard_error: float
    interval: tuple[float, float]
    points: pd.DataFrame

    def __init__(self, points: pd.DataFrame) -> None:
        """Fit the line to the points that are used."""
        from scipy.stats import linregress, t

        used = points[points.used]
        line = linregress(used.age, used.log_rate)
        z, error = -float(line.slope), float(line.stderr)
        margin = float(t.ppf(0.975, len(used) - 2)) * error
        self._keep(z=z, standard_error=error, interval=(z - margin, z + margin))
        self._keep(intercept=float(line.intercept))
        self._keep(points=points.assign(line=line.intercept - z * points.age))

    def _facts(self) -> tuple[str, dict[str, str]]:
        """Z and what it rests on, for display."""
        used = self.points.index[self.points.used]
        return "Length-converted catch curve", {
            "Z": f"{self.z:.2f} per year",
            "95% interval": f"{self.interval[0]:.2f} to {self.interval[1]:.2f}",
            "Fitted to": f"{len(used)} classes, with lower lengths {used[0]:g} to {used[-1]:g}",
            "Note": "\n".join(self.notes),
        }


def length_catch_curve(
    catch: pd.Series, growth: Growth, lengths: tuple[float, float]
) -> CatchCurve:
    """Total mortality Z from the lengths in a catch or a sample, in a steady state (chapter 15).

        ln(C / dt) = intercept - Z t

    Here t is the age at a class's mid-length, and dt the time that a fish takes to grow through it.
    The intercept is ln(F R), for R recruits. The arithmetic is `converted`, and `CatchCurve` fits
    the line, in fishlib/assess/lengths/catch_curve.py.

    catch: numbers by length class, labelled as for `length_cohort`.
    lengths: the line is fitted to the classes that lie wholly between these two lengths. Start
        after the peak of the curve, and stop before the fish are few or close to Linf.

    Empty classes have no point. Nor has the last, which may hold all the larger fish.

    >>> import fishlib as fl
    >>> catch = fl.dataset("goatfish").set_index("lower").catch
    >>> curve = fl.length_catch_curve(catch, fl.Growth(linf=23.1, k=0.59), lengths=(13, 20))
    >>> round(curve.z, 2)
    4.19
    """
    checks.check_growth(growth)
    classes = length_classes(catch)
    chosen = _chosen(classes, growth, lengths)
    points = _points(classes, growth, chosen)
    if points.used.sum() < 3:
        raise InputError(
            f"A line needs 3 classes with fish, not counting the last, but lengths {lengths[0]:g} "
            f"to {lengths[1]:g} hold {points.used.sum()}. Widen the range: the classes start at "
            f"{classes.lower[0]:g} to {classes.lower[-1]:g}. The range, the classes and Linf must "
            "all be in one unit."
        )
    curve = CatchCurve(points)
    if curve.z <= 0:
        raise InputError(
            f"The catch curve does not fall between lengths {lengths[0]:g} and {lengths[1]:g}, "
            "so it gives no Z. Choose lengths after its peak, where the gear holds every fish."
        )
    doubts = checks.other_units(classes.lower, classes.catch, growth) + _doubts(curve)
    curve._keep_notes(classes.notes, growth.notes, _left_out(classes, growth, chosen), doubts)
    return curve


def _points(classes: Classes, growth: Growth, chosen: Array) -> pd.DataFrame:
    """The age and ln(C / dt) of each class that has both."""
    has_point = (classes.catch > 0) & (classes.upper < growth.linf)
    has_point[-1] = False
    lower, upper = classes.lower[has_point], classes.upper[has_point]
    t, log_rate = converted(classes.catch[has_point], lower, upper, growth)
    columns = {"age": t, "log_rate": log_rate, "used": chosen[has_point]}
    return pd.DataFrame(columns, classes.labels[has_point])


def _chosen(classes: Classes, growth: Growth, lengths: tuple[float, float]) -> Array:
    """Which classes lie within the range. Each of them must have an age."""
    if not isinstance(lengths, tuple | list) or len(lengths) != 2:
        raise InputError(f"lengths must be a pair such as (13, 20), not {inputs.brief(lengths)}.")
    first, last = (inputs.number(end, "Each end of lengths") for end in lengths)
    if first > last:
        raise InputError(f"lengths runs backwards. Write it as ({last:g}, {first:g}).")
    chosen = (classes.lower >= first) & (classes.upper <= last)
    remedy = "End the range of lengths well below Linf."
    checks.refuse_beyond_linf(classes.lower[chosen], classes.upper[chosen], growth, remedy)
    return chosen


def _left_out(classes: Classes, growth: Growth, chosen: Array) -> Notes:
    """Notes on classes that a reader would expect to find among the points."""
    notes = []
    if len(empty := classes.lower[chosen & (classes.catch == 0)]):
        starts = ", ".join(f"{length:g}" for length in empty)
        notes.append(f"The empty classes at {starts} are left out, which tends to lower Z.")
    if len(beyond := classes.lower[np.isfinite(classes.upper) & (classes.upper >= growth.linf)]):
        notes.append(f"From length {beyond[0]:g} up, classes reach Linf and so have no point.")
    elif chosen[-1]:
        notes.append("The last class is left out, since it may hold all the larger fish.")
    return tuple(notes)


def _doubts(curve: CatchCurve) -> tuple[Doubt, ...]:
    """Does the range start on the rising side, or leave the slope unknown?"""
    doubts = []
    used = curve.points[curve.points.used]
    if (peak := used.log_rate.idxmax()) != used.index[0]:
        doubts.append(
            Doubt(
                "selection",
                f"The curve still rises up to the class at {peak:g}, so smaller fish may be escaping "
                "the gear, and Z be too low. Start the range of lengths there or later.",
            )
        )
    if curve.interval[0] <= 0:
        doubts.append(
            Doubt(
                "undetermined",
                "The interval of Z includes 0. Use more classes, or measure more fish.",
            )
        )
    return tuple(doubts)
