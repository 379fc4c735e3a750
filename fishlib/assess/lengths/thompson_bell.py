"""Thompson and Bell's yield: Jones's step run forwards, at other efforts (chapter 15)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Doubt, Notes, noted, notes_of
from ...equations import Array
from ...errors import InputError
from ..samples.growth import Growth
from ..samples.units import weights_not_in_kg
from . import checks
from .classes import in_order


def survival(f: Array, m: float, dt: Array) -> Array:
    """N' / N = (1/H - E) / (H - E), but never below 0: no catch takes more fish than there are."""
    h, e = np.exp(m * dt / 2), f / (f + m)
    return np.maximum((1 / h - e) / (h - e), 0)


def mean_numbers(recruits: float, f: Array, m: float, dt: Array) -> Array:
    """The mean number in the sea, (N - N') / Z, as [effort, class]. The last is a plus group."""
    passing = np.column_stack([survival(f[:, :-1], m, dt), np.zeros(len(f))])
    n = recruits * np.column_stack([np.ones(len(f)), passing[:, :-1]]).cumprod(axis=1)
    return n * (1 - passing) / (f + m)


def thompson_bell(
    cohort: pd.DataFrame,
    growth: Growth,
    m: float,
    effort: float | Sequence[float] | Array,
    *,
    weight: tuple[float, float],
    price: float | Sequence[float] | pd.Series | None = None,
) -> pd.DataFrame:
    """The steady state at other efforts, if recruitment stays the same (chapter 15).

        N' = N (1/H - E) / (H - E),   E = F / Z,   C = (N - N') E

    H is exp(M dt / 2), as in `length_cohort`. The arithmetic is `survival` and `mean_numbers`, in
    fishlib/assess/lengths/thompson_bell.py.

    The table has a row for each effort: the yearly `catch` in numbers and `yields` in weight, and
    the mean number `n` and `biomass` in the sea. Where the step would leave fewer than no fish,
    it leaves none, and warns. The last class is a plus group, weighed halfway to Linf.

    cohort: the table from `length_cohort`. Its first `n` are the recruits. For another mesh,
        change its `f`, as in `cohort.assign(f=new_f)`.
    growth, m: as in the cohort analysis.
    effort: one or several multiples of that `f`; 1 is the present fishing.
    weight: (a, b), where one fish weighs a * length**b. Thousands of fish and kg give tonnes.
    price: of a unit of weight: one number, a list, or a Series by length. Adds a column `value`.

    >>> import fishlib as fl
    >>> catch, growth = fl.dataset("senegal_hake").set_index("lower").catch, fl.Growth(130, 0.1)
    >>> hake = fl.length_cohort(catch, growth, m=0.28, last_exploitation=0.5)
    >>> fl.thompson_bell(hake, growth, 0.28, [0, 0.3], weight=(1e-5, 3)).yields.round().tolist()
    [0.0, 20784.0]
    """
    checks.check_growth(growth)
    m, efforts = checks.natural_mortality(m), _efforts(effort)
    lower, recruits, present_f = _present(cohort, growth)
    w = _weights(weight, (lower + np.append(lower[1:], growth.linf)) / 2)

    dt = np.diff(growth.age(lower))
    f = np.outer(efforts, present_f)
    mean_n = mean_numbers(recruits, f, m, dt)
    catch = f * mean_n  # which is (N - N') E
    columns = {"catch": catch.sum(axis=1), "yields": catch @ w}
    if price is not None:
        columns["value"] = catch @ (w * _prices(price, lower))
    columns |= {"n": mean_n.sum(axis=1), "biomass": mean_n @ w}

    notes = _step_too_long(efforts, lower, f[:, :-1], m, dt)
    if not cohort.attrs.get("plus_group", True):
        notes += ("Here the last class is a plus group, so effort 1 gives more than was caught.",)
    notes += _other_biology(cohort, growth, m) or checks.other_units(lower, present_f, growth, m)
    notes += _weight_in_other_units(weight, growth)
    return noted(pd.DataFrame(columns, efforts), notes_of(cohort, growth, price), notes)


def _efforts(effort: float | Sequence[float] | Array) -> pd.Index:
    """The multiples of F, rounded so that .loc[0.3] finds the 0.3 that np.arange made."""
    values = [inputs.number(x, "Each effort") for x in np.ravel(np.asarray(effort, dtype=object))]
    if not values or max(values) > 1e100:
        raise InputError("Give effort as multiples of the present fishing, such as [0.5, 1, 2].")
    return pd.Index([float(f"{x:.12g}") for x in values], name="effort")


def _present(cohort: pd.DataFrame, growth: Growth) -> tuple[Array, float, Array]:
    """The lower lengths, the recruits and the F of a cohort analysis."""
    advice = "Give the table from fl.length_cohort, with its columns n and f."
    inputs.expect(cohort, pd.DataFrame, advice)
    if not {"n", "f"} <= set(cohort.columns):
        raise InputError(advice)
    lower, _, f = in_order(cohort["f"], "F")
    _, _, n = in_order(cohort["n"], "N")
    upper = np.append(lower[1:], np.inf)
    checks.refuse_beyond_linf(lower, upper, growth, "Use the curve of the cohort analysis.")
    return lower, n[0], f


def _weights(weight: tuple[float, float], length: Array) -> Array:
    """The weight of one fish of each length."""
    if not isinstance(weight, tuple | list) or len(weight) != 2:
        raise InputError(
            "weight must be the pair (a, b) of a * length**b, such as (0.00001, 3), not "
            f"{inputs.brief(weight)}."
        )
    b = inputs.number(weight[1], "The power b in weight=(a, b)", 1, 5)
    a = inputs.number(weight[0], "The factor a in weight=(a, b)")
    if not a:
        raise InputError("The factor a in weight=(a, b) must be above 0.")
    return a * length**b


def _weight_in_other_units(weight: tuple[float, float], growth: Growth) -> Notes:
    """Judge a and b by a fish that has grown to two thirds of Linf."""
    length = growth.linf * 2 / 3
    remedy = (
        "If weight=(a, b) gives grams, divide a by 1000. If it is for cm, and your lengths are in "
        "mm, divide a by 10**b."
    )
    kg = float(_weights(weight, np.array(length)))
    return weights_not_in_kg(length, kg, growth.age(length) - growth.t0, remedy)


def _prices(price: float | Sequence[float] | pd.Series, lower: Array) -> Array:
    """One price for each class."""
    if not isinstance(price, pd.Series):
        values = inputs.floats(price, "The price")
        if values.ndim and values.shape != lower.shape:
            raise InputError(
                f"There are {values.size} prices for {len(lower)} classes. Match them."
            )
        price = pd.Series(np.broadcast_to(values, lower.shape), lower)
    lengths, _, values = in_order(price, "The price")
    if len(missing := np.setdiff1d(lower, lengths)):
        raise InputError(
            f"There is no price for the class at {missing[0]:g}. Label the prices by length, "
            "with one for each row of the cohort analysis."
        )
    return values[np.isin(lengths, lower)]


def _step_too_long(efforts: pd.Index, lower: Array, f: Array, m: float, dt: Array) -> Notes:
    """A note where the step leaves far too few fish, and a doubt where it leaves none."""
    left = survival(f, m, dt)
    too_few, emptied = left < np.exp(-(f + m) * dt) / 2, left == 0
    notes = []
    if too_few.any():
        notes.append(
            f"From effort {efforts[too_few.any(axis=1)].min():g}, Jones's step lets under half as "
            "many fish through some class as steady fishing would, so the large fish are too few."
        )
    if emptied.any():
        least = efforts[emptied.any(axis=1)].min()
        length = lower[emptied[efforts == least][0].argmax()]
        notes.append(
            Doubt(
                "long step",
                f"From effort {least:g}, Jones's step empties the class at {length:g}, and no larger "
                "fish are counted. Do not trust those rows: keep to lower efforts, or start again "
                "with narrower classes.",
            )
        )
    return tuple(notes)


def _other_biology(cohort: pd.DataFrame, growth: Growth, m: float) -> tuple[Doubt, ...]:
    """N and F hold only for the growth and M from which they were worked out."""
    return tuple(
        Doubt(
            "other biology",
            f"The cohort analysis had {name} = {cohort.attrs[name]:g}, not {value:g}, so effort 1 "
            "will not give back the catch. Run fl.length_cohort again with the new value.",
        )
        for name, value in {"linf": growth.linf, "k": growth.k, "m": m}.items()
        if not np.isclose(cohort.attrs.get(name, value), value)
    )
