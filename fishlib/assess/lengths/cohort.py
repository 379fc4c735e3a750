"""Jones's length cohort analysis: Pope's step, with a time step for each class (chapter 15)."""

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Doubt, noted
from ...equations import Array
from ...errors import InputError
from ..samples.growth import Growth
from . import checks
from .classes import Classes, length_classes

# A doubt arises where the step's Z and that of steady fishing, ln(N / N') / dt, differ by this.
WORST_STEP = 0.15


def jones(catch: Array, dt: Array, m: float, n_last: float) -> tuple[Array, Array]:
    """N of every class, and F of all but the last. `dt` has no entry for the last."""
    h = np.exp(m * dt / 2)
    n = np.full(len(catch), n_last)
    for i in reversed(range(len(dt))):
        n[i] = (n[i + 1] * h[i] + catch[i]) * h[i]
    e = catch[:-1] / (n[:-1] - n[1:])  # the exploitation rate, F / Z
    return n, m * e / (1 - e)


def length_cohort(
    catch: pd.Series, growth: Growth, m: float, last_exploitation: float, plus_group: bool = True
) -> pd.DataFrame:
    """Jones's method: numbers and F by length, from a year's catch in a steady state (chapter 15).

        N = (N' H + C) H,   H = exp(M dt / 2),   E = C / (N - N'),   F = M E / (1 - E)

    Here dt is the time that a fish takes to grow through a class, and N' the number that reach the
    next. The arithmetic is `jones`, in fishlib/assess/lengths/cohort.py.

    In the table, `n` is the number that reach a class's lower length in a year, and `f` is per
    year. `fl.table` shows its notes.

    catch: numbers caught in a year, best a mean of several years. Label each class by its lower
        length, as 10, or as "10-12" or "60+". With both limits, widths may differ and empty
        classes may be left out. With lower lengths alone, each class runs up to the next.
    m: natural mortality per year, one number.
    last_exploitation: your guess at F / Z in the last class, between 0 and 1.
    plus_group: whether the last class holds all larger fish too. If not, and its label gives
        no upper limit, it is as wide as the class before.

    >>> import fishlib as fl
    >>> catch = fl.dataset("senegal_hake").set_index("lower").catch
    >>> hake = fl.length_cohort(catch, fl.Growth(130, 0.1), m=0.28, last_exploitation=0.5)
    >>> print(f"{hake.n.loc[6]:.0f} {hake.f.loc[18]:.2f}")
    98919 1.07
    """
    checks.check_growth(growth)
    m, e_last = checks.natural_mortality(m), _exploitation(last_exploitation)
    classes = length_classes(catch)
    _check_last_classes(classes, growth, plus_group)

    dt = np.diff(growth.age(classes.lower))
    f_last = m * e_last / (1 - e_last)
    dying = 1.0  # nobody grows out of a plus group
    if not plus_group:
        stay = growth.age(classes.upper[-1]) - growth.age(classes.lower[-1])
        dying = -np.expm1(-(f_last + m) * stay)
    with np.errstate(all="ignore"):
        n, f = jones(classes.catch, dt, m, classes.catch[-1] / (e_last * dying))
    if not (np.isfinite(n).all() and np.isfinite(f).all()):
        raise InputError(
            f"With m = {m:g} and k = {growth.k:g}, the numbers cannot be worked out. Check that "
            "both are per year, and that the lengths and Linf are in one unit."
        )

    table = pd.DataFrame({"n": n, "f": np.append(f, f_last)}, classes.labels)
    table.attrs.update(linf=growth.linf, k=growth.k, m=m, plus_group=bool(plus_group))
    doubts = checks.other_units(classes.lower, classes.catch, growth, m)
    doubts += _long_steps(classes.lower, n, (f + m) * dt)
    return noted(table, classes.notes, growth.notes, doubts)


def _exploitation(value: float) -> float:
    """F / Z, which is 0 only without a catch and 1 only without natural deaths."""
    share = inputs.number(value, "last_exploitation")
    if not 0 < share < 1:
        raise InputError(
            f"last_exploitation is F / Z, and must lie between 0 and 1, not {share:g}. "
            "For F equal to M, give 0.5."
        )
    return share


def _check_last_classes(classes: Classes, growth: Growth, plus_group: bool) -> None:
    """The sweep starts from the last class, which needs fish and a place on the growth curve."""
    if not isinstance(plus_group, bool | np.bool_):
        raise InputError(f"plus_group must be True or False, not {inputs.brief(plus_group)}.")
    if not plus_group and np.isinf(classes.upper[-1]):
        raise InputError(
            f"The last class is marked {classes.lower[-1]:g}+, but plus_group is False. "
            "Change one or the other."
        )
    upper = np.append(classes.upper[:-1], np.inf) if plus_group else classes.upper
    remedy = "Add up the largest classes into a plus group that starts well below Linf."
    checks.refuse_beyond_linf(classes.lower, upper, growth, remedy)
    if not classes.catch.any():
        raise InputError("The catch is 0 in every class. Check that it is the right column.")
    if not classes.catch[-1]:
        raise InputError(
            "The last class has no catch, so there is nothing to work back from. End the table "
            f"at {classes.lower[classes.catch > 0][-1]:g}, the last class with fish."
        )


def _long_steps(lower: Array, n: Array, z_dt: Array) -> tuple[Doubt, ...]:
    """Jones's step takes a class's whole catch at one moment, which fails where most fish die."""
    error = np.abs(z_dt / np.log(n[:-1] / n[1:]) - 1)
    if error.max() <= WORST_STEP:
        return ()
    i = error.argmax()
    return (
        Doubt(
            "long step",
            f"{1 - n[i + 1] / n[i]:.0%} of the fish die within the class at {lower[i]:g}, too many "
            "for Jones's step to give a good F. Use narrower classes, or start the plus group "
            "sooner, and check that m and k are both per year.",
        ),
    )
