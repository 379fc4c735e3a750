"""Fit von Bertalanffy's curve to aged fish, by least squares (chapter 14)."""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._checks import inputs
from ..._checks.notes import Detail, Doubt, doubts_among, notes_of, of_kind
from ..._numerics.least_squares import standard_errors
from ...equations import Array
from ...errors import InputError
from .columns import aged_fish
from .growth import Growth
from .units import k_not_per_year

# The search keeps K times the span of the ages between these: a straight line, and a step.
STRAIGHT, STEP = 0.01, 200.0
# A standard error above this share of its estimate means that the data do not determine it.
LOOSEST = {"linf": 0.2, "k": 0.5}
# Below this share of Linf at the oldest age, Linf lies far outside what has been seen.
LEAST_REACHED = 2 / 3


def misses(length: Array, curve: Array, logs: bool) -> Array:
    """How far each fish lies from the curve. The fit makes the sum of their squares least."""
    return np.log(length / curve) if logs else length - curve


def fit_growth(ages: ArrayLike, lengths: ArrayLike, error: str = "additive") -> Growth:
    """Fit von Bertalanffy's curve by least squares (chapter 14). It needs no starting values.

        L(t) = linf (1 - exp(-k (t - t0))),   with the least sum of (length - L(age))^2

    The arithmetic is `misses`, and `_best_curve` searches, in fishlib/assess/samples/growth_fit.py.

    ages, lengths: one of each for every fish, with ages in years. Fish that lack either are left
        out, with a note. A code such as 99, or ages that look like months, raise a doubt.
    error: "additive" gives the least sum of (L - curve)^2, for scatter that is the same at all
        sizes. "lognormal" gives the least sum of (ln L - ln curve)^2, for scatter that grows
        with size; the curve is then the median length.

    sigma^2 is that sum over n - 3. If the data cannot determine the curve, it warns.

    >>> import fishlib as fl
    >>> pinfish = fl.dataset("pinfish")
    >>> growth = fl.fit_growth(pinfish.age, pinfish.length)
    >>> round(growth.linf), round(growth.k, 2), round(growth.t0, 2)
    (212, 0.38, -0.92)
    """
    inputs.choice(error, "error", ["additive", "lognormal"])
    age, length, _, notes = aged_fish(ages, lengths)
    if len(age) < 4 or len(np.unique(age)) < 3:
        raise InputError(
            f"A growth curve needs at least 4 fish and 3 different ages, not {len(age)} and "
            f"{len(np.unique(age))}. Age more fish, both small and large."
        )
    logs = error == "lognormal"
    try:
        growth, residuals, at_limit = _best_curve(age, length, logs)
    except InputError as refusal:  # a code among the ages is the likeliest cause
        raise InputError(" ".join([*doubts_among(notes), str(refusal)])) from None
    sigma = math.sqrt(residuals @ residuals / (len(age) - 3))
    errors = np.full(3, np.inf) if at_limit else _standard_errors(growth, age, sigma, logs)
    labelled = pd.Series(errors, ["linf", "k", "t0"])
    doubts = _doubts(growth, labelled, age)
    if not doubts and not of_kind("units", notes):  # a K that is not determined says nothing
        doubts = k_not_per_year(growth.k)
    growth._keep(sigma=sigma, standard_errors=labelled)
    growth._keep(
        _fitted_to=f"{len(age):,} lengths at ages {age.min():.3g} to {age.max():.3g}, "
        f"with {error} error"
    )
    details = [Detail(note) for note in notes if not isinstance(note, Doubt)]
    growth._keep_notes(notes_of(ages, lengths), doubts_among(notes), doubts, details)
    return growth


class BestCurve(NamedTuple):
    """The best curve, each fish's residual, and whether K ran to the end of its range."""

    growth: Growth
    residuals: Array
    at_limit: bool


def _best_curve(age: Array, length: Array, logs: bool) -> BestCurve:
    """Search on the lengths at the youngest and oldest ages, and on K times the span of the ages.

    Unlike Linf and t0, those two lengths lie among the data, so the search cannot run away.
    """
    from scipy.optimize import least_squares

    # Without their units, the same fish give the same search.
    span, unit = np.ptp(age), length.mean()
    time, size = (age - age.min()) / span, length / unit

    def progress(k_span: float) -> Array:
        """The share of the growth from the youngest age to the oldest that each fish has done."""
        return np.expm1(-k_span * time) / np.expm1(-k_span)

    def residuals(trial: Array) -> Array:
        young, old, log_k_span = trial
        curve = young + (old - young) * progress(np.exp(log_k_span))
        return misses(size, curve, logs)

    shortest = 1e-9 if logs else -np.inf

    def start(k_span: float) -> Array:
        """For a given K the curve is a straight line in `progress`."""
        rise, young = np.polyfit(progress(k_span), size, 1, w=1 / size if logs else None)
        return np.r_[np.maximum([young, young + rise], 2 * shortest), np.log(k_span)]

    starts = [start(k_span) for k_span in np.geomspace(STRAIGHT, STEP, 60)[1:-1]]
    best = min(starts, key=lambda trial: (residuals(trial) ** 2).sum())
    limits = ([shortest, shortest, np.log(STRAIGHT)], [np.inf, np.inf, np.log(STEP)])
    found = least_squares(
        residuals, best, bounds=limits, xtol=1e-13, ftol=1e-13, gtol=1e-13, max_nfev=2000
    )
    young, old, k_span = found.x[0], found.x[1], np.exp(found.x[2])
    if old - young < 1e-6:
        raise InputError(
            "The older fish are no longer than the young, so no growth curve fits. Check the "
            "two columns, or add younger fish."
        )
    linf, k = young + (old - young) / -np.expm1(-k_span), k_span / span
    growth = Growth(linf * unit, k, t0=age.min() + np.log1p(-young / linf) / k)
    at_limit = not (found.success and 1.1 * STRAIGHT < k_span < STEP / 1.1)
    return BestCurve(growth, found.fun * (1 if logs else unit), at_limit)


def _standard_errors(growth: Growth, age: Array, sigma: float, logs: bool) -> Array:
    """From sigma^2 (J'J)^-1, where J has the curve's slopes in Linf, K and t0."""
    length = growth(age)
    gap = growth.linf - length
    slopes = np.column_stack([length / growth.linf, gap * (age - growth.t0), -gap * growth.k])
    if logs:
        slopes /= length[:, None]
    return standard_errors(slopes, sigma)


def _doubts(growth: Growth, errors: pd.Series, age: Array) -> tuple[Doubt, ...]:
    """Whether the data cannot determine the curve, and which fish are lacking."""
    loose = any(errors[name] > most * getattr(growth, name) for name, most in LOOSEST.items())
    reached = growth(age.max()) / growth.linf
    if not loose and reached >= LEAST_REACHED:
        return ()
    if reached < 0.95:
        cause = "growth has not been seen to level off. Add older fish"
    else:
        cause = "too few of the fish are still growing. Add younger fish"
    advice = "or take linf and k from a study of the same stock"
    return (
        (
            Doubt(
                "undetermined",
                f"These data cannot determine the growth curve: {cause}, {advice}. Use this curve "
                f"only between ages {age.min():.3g} and {age.max():.3g}, and do not trust its linf or k.",
            )
        ),
    )
