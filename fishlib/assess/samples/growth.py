"""Von Bertalanffy's growth curve, and its fit to aged fish (chapter 14)."""

import math
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._checks import inputs
from ..._checks.notes import Detail, Doubt, noted, notes_of
from ..._frozen import Result
from ...equations import Array
from ...errors import InputError
from .columns import aged_fish

# The search keeps K times the span of the ages between these: a straight line, and a step.
STRAIGHT, STEP = 0.01, 200.0
# A standard error above this share of its estimate means that the data do not determine it.
LOOSEST = {"linf": 0.2, "k": 0.5}
# Below this share of Linf at the oldest age, Linf lies far outside what has been seen.
LEAST_REACHED = 2 / 3


class Growth(Result):
    """Von Bertalanffy's curve (chapter 14). Call it with ages to get mean lengths.

        L(t) = linf (1 - exp(-k (t - t0)))

    linf: the length at which growth stops, in the unit of your lengths.
    k: how fast the gap to `linf` closes, per year.
    t0: the age at which the curve passes through zero. It means nothing at younger ages.

    A fitted curve also has `sigma`, the scatter about it, `standard_errors`, and `notes`.
    `doubts` are those of the notes that are reasons not to trust it.

    >>> import fishlib as fl
    >>> growth = fl.Growth(linf=100, k=0.2)
    >>> round(growth(5), 1)
    63.2
    """

    linf: float
    k: float
    t0: float
    sigma: float | None = None
    standard_errors: pd.Series | None = None
    _fitted_to: str = ""

    def __init__(self, linf: float, k: float, t0: float = 0) -> None:
        """Check and keep the parameters."""
        linf, k = inputs.number(linf, "linf"), inputs.number(k, "k")
        if not linf or not k:
            raise InputError("linf and k must both be above 0.")
        if not isinstance(t0, Real) or not math.isfinite(t0):
            raise InputError(f"t0 must be one number, such as -0.5, not {inputs.brief(t0)}.")
        self._keep(linf=linf, k=k, t0=float(t0))

    def __call__(self, age: ArrayLike) -> Any:
        """The mean length at one age, or at each of several."""
        t = inputs.floats(age, "The age")
        return self._like(age, self.linf * -np.expm1(-self.k * (t - self.t0)))

    def age(self, length: ArrayLike) -> Any:
        """The age at which the curve reaches a length: t = t0 - ln(1 - L / linf) / k.

        >>> import fishlib as fl
        >>> round(fl.Growth(linf=100, k=0.2).age(50), 2)
        3.47
        """
        size = inputs.floats(length, "The length")
        if (size < 0).any():
            raise InputError(f"A length cannot be negative, but one is {np.nanmin(size):g}.")
        if (size >= self.linf).any():
            raise InputError(
                f"The curve never reaches a length of {np.nanmax(size):g}, because linf is "
                f"{self.linf:g}. Check that both are in the same unit, or put such fish in a plus "
                "group that starts below linf."
            )
        return self._like(length, self.t0 - np.log1p(-size / self.linf) / self.k)

    def _like(self, given: ArrayLike, values: Array) -> float | Array | pd.Series:
        """A number for a number, a Series for a Series, and otherwise an array."""
        if isinstance(given, pd.Series):
            return noted(pd.Series(values, given.index), notes_of(self, given))
        return values if np.ndim(values) else float(values)

    def _facts(self) -> tuple[str, dict[str, str]]:
        """The formula and its numbers, for display."""
        facts = {name: f"{getattr(self, name):.4g}" for name in ("linf", "k", "t0")}
        if self.standard_errors is not None:
            for name, error in self.standard_errors.items():
                known = f"standard error {error:.2g}" if error < math.inf else "not determined"
                facts[str(name)] += f" ({known})"
        return "Growth: length = linf (1 - exp(-k (age - t0)))", {
            **facts,
            "sigma": "" if self.sigma is None else f"{self.sigma:.3g}",
            "Fitted to": self._fitted_to,
            "Note": "\n".join(self.notes),
        }


def fit_growth(ages: ArrayLike, lengths: ArrayLike, error: str = "additive") -> Growth:
    """Fit von Bertalanffy's curve by least squares (chapter 14). It needs no starting values.

    ages, lengths: one of each for every fish. Fish that lack either are left out, with a note.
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
    age, length, notes = aged_fish(ages, lengths)
    if len(age) < 4 or len(np.unique(age)) < 3:
        raise InputError(
            f"A growth curve needs at least 4 fish and 3 different ages, not {len(age)} and "
            f"{len(np.unique(age))}. Age more fish, both small and large."
        )
    logs = error == "lognormal"
    growth, residuals, at_limit = _best_curve(age, length, logs)
    sigma = math.sqrt(residuals @ residuals / (len(age) - 3))
    errors = np.full(3, np.inf) if at_limit else _standard_errors(growth, age, sigma, logs)
    standard_errors = pd.Series(errors, ["linf", "k", "t0"])
    doubts = _doubts(growth, standard_errors, age)
    growth._keep(sigma=sigma, standard_errors=standard_errors)
    growth._keep(
        _fitted_to=f"{len(age):,} lengths at ages {age.min():.3g} to {age.max():.3g}, "
        f"with {error} error"
    )
    growth._keep_notes(notes_of(ages, lengths), doubts, map(Detail, notes))
    return growth


class Fit(NamedTuple):
    """The best curve, each fish's residual, and whether K ran to the end of its range."""

    growth: Growth
    residuals: Array
    at_limit: bool


def _best_curve(age: Array, length: Array, logs: bool) -> Fit:
    """Search on the lengths at the youngest and oldest ages, and on the bend between them.

    Unlike Linf and t0, those two lengths lie among the data, so the search cannot run away.
    """
    from scipy.optimize import least_squares

    # Without their units, the same fish give the same search.
    span, unit = np.ptp(age), length.mean()
    time, size = (age - age.min()) / span, length / unit

    def progress(bend: float) -> Array:
        """From 0 at the youngest age to 1 at the oldest. The bend is K times the span."""
        return np.expm1(-bend * time) / np.expm1(-bend)

    def residuals(trial: Array) -> Array:
        young, old, log_bend = trial
        curve = young + (old - young) * progress(np.exp(log_bend))
        return np.log(size / curve) if logs else size - curve

    shortest = 1e-9 if logs else -np.inf

    def start(bend: float) -> Array:
        """For a given bend the curve is a straight line in `progress`."""
        rise, young = np.polyfit(progress(bend), size, 1, w=1 / size if logs else None)
        return np.r_[np.maximum([young, young + rise], 2 * shortest), np.log(bend)]

    starts = [start(bend) for bend in np.geomspace(STRAIGHT, STEP, 60)[1:-1]]
    best = min(starts, key=lambda trial: (residuals(trial) ** 2).sum())
    limits = ([shortest, shortest, np.log(STRAIGHT)], [np.inf, np.inf, np.log(STEP)])
    found = least_squares(
        residuals, best, bounds=limits, xtol=1e-13, ftol=1e-13, gtol=1e-13, max_nfev=2000
    )
    young, old, bend = found.x[0], found.x[1], np.exp(found.x[2])
    if old - young < 1e-6:
        raise InputError(
            "The older fish are no longer than the young, so no growth curve fits. Check the "
            "two columns, or add younger fish."
        )
    linf, k = young + (old - young) / -np.expm1(-bend), bend / span
    growth = Growth(linf * unit, k, t0=age.min() + np.log1p(-young / linf) / k)
    at_limit = not (found.success and 1.1 * STRAIGHT < bend < STEP / 1.1)
    return Fit(growth, found.fun * (1 if logs else unit), at_limit)


def _standard_errors(growth: Growth, age: Array, sigma: float, logs: bool) -> Array:
    """From sigma^2 (J'J)^-1, where J has the curve's slopes in Linf, K and t0."""
    length = growth(age)
    gap = growth.linf - length
    slopes = np.column_stack([length / growth.linf, gap * (age - growth.t0), -gap * growth.k])
    if logs:
        slopes /= length[:, None]
    sizes = np.linalg.norm(slopes, axis=0)
    _, strengths, directions = np.linalg.svd(slopes / sizes, full_matrices=False)
    if strengths[-1] < 1e-7:
        return np.full(3, np.inf)
    return sigma * np.linalg.norm(directions / strengths[:, None], axis=0) / sizes


def _doubts(growth: Growth, standard_errors: pd.Series, age: Array) -> tuple[Doubt, ...]:
    """Whether the data cannot determine the curve, and which fish are lacking."""
    loose = any(
        standard_errors[name] > most * getattr(growth, name) for name, most in LOOSEST.items()
    )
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
