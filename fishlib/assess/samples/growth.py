"""Von Bertalanffy's growth curve (chapter 14)."""

import math
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._checks import inputs
from ..._checks.notes import noted, notes_of
from ..._frozen import Result
from ...equations import Array
from ...errors import InputError


def length_at(t: Array, linf: float, k: float, t0: float) -> Array:
    """L(t) = Linf (1 - exp(-K (t - t0)))."""
    return linf * -np.expm1(-k * (t - t0))  # expm1(x) is exp(x) - 1, without losing digits


def age_at(length: Array, linf: float, k: float, t0: float) -> Array:
    """The same, solved for the age: t = t0 - ln(1 - L / Linf) / K."""
    return t0 - np.log1p(-length / linf) / k  # log1p(x) is ln(1 + x)


class Growth(Result):
    """Von Bertalanffy's curve (chapter 14). Call it with ages to get mean lengths.

        L(t) = linf (1 - exp(-k (t - t0)))

    The arithmetic is `length_at`, and `age_at` for the reverse, in fishlib/assess/samples/growth.py.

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
        return self._like(age, length_at(t, self.linf, self.k, self.t0))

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
        return self._like(length, age_at(size, self.linf, self.k, self.t0))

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
