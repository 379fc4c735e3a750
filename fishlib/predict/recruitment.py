"""The stock-recruitment curves of chapter 05.

Each gives the median recruits R for a spawning stock S; `sigma` is the scatter of their logs.
"""

import math
from collections.abc import Callable
from typing import Self, TypeVar

import numpy as np
import pandas as pd

from .._checks import inputs
from .._checks.notes import worth_printing
from .._frozen import Result
from ..equations import Array
from ..errors import InputError

# A curve gives back what it is given: a number, an array or a Series.
Amount = TypeVar("Amount", float, Array, pd.Series)


class Recruitment(Result):
    """Call a curve with spawning stock in tonnes to get recruits in thousands.

    A fitted curve also has its `lag` in years, the `pairs` that it was fitted to, and a `note`
    if they could not determine it. `notes` and `doubts` have that, and those of the assessment
    behind it. Its `autocorrelation` is that of each residual with the year before's: how far good
    and poor years come in runs. For a curve typed by hand, or fitted to few years, it is 0.

    >>> import fishlib as fl
    >>> curve = fl.BevertonHolt(alpha=2, k=50_000)
    >>> curve(50_000)
    50000.0
    """

    formula: str
    sigma: float
    autocorrelation: float = 0.0
    lag: int | None = None
    pairs: pd.DataFrame | None = None
    note: str = ""
    _why_no_autocorrelation: str = "the curve was typed by hand"

    def __call__(self, ssb: Amount) -> Amount:
        """The median recruits R from a spawning stock S."""
        raise NotImplementedError

    def balance(self, ssb_per_recruit: Array) -> Array:
        """The recruits that just replace themselves, if each gives this much spawning stock.

        >>> import fishlib as fl
        >>> float(fl.BevertonHolt(alpha=2, k=50_000).balance(2.5))
        80000.0
        """
        raise NotImplementedError

    def _parameters(self) -> dict[str, float]:
        """The curve's numbers by name, the one that scales it first."""
        raise NotImplementedError

    def _never_bends(self) -> bool:
        """Is K infinite? Then the curve is a straight line, and the stock has no equilibrium."""
        return getattr(self, "k", 0) == math.inf

    def mean_curve(self) -> Self:
        """The curve of mean recruitment, higher by exp(sigma^2 / 2), and with no scatter.

        Use it for equilibria and forecasts that should match the mean of noisy futures.

        >>> import fishlib as fl
        >>> round(fl.ConstantRecruitment(1000, sigma=0.5).mean_curve().r)
        1133
        """
        scale, *others = self._parameters().values()
        kind: Callable[..., Self] = type(self)
        curve = kind(scale * math.exp(self.sigma**2 / 2), *others)
        curve._keep(lag=self.lag, note=self.note)
        curve._keep_notes(self.notes)
        return curve

    def _facts(self) -> tuple[str, dict[str, str]]:
        """The formula and its numbers, for display."""
        fitted = "" if self.pairs is None else f"{len(self.pairs)} years, with a lag of {self.lag}"
        return f"{type(self).__name__}: median recruits R = {self.formula}", {
            **{k: f"{v:,.0f}" if v > 999 else f"{v:.4g}" for k, v in self._parameters().items()},
            "sigma": f"{self.sigma:.3f}",
            "Fitted to": fitted,
            "Note": "\n".join(worth_printing(self.notes)),
        }


def autocorrelation_of(curve: Recruitment, given: float | None) -> tuple[float, str]:
    """The recruits' autocorrelation for a simulation, and a note if the user did not choose it."""
    if given is not None:
        return inputs.number(given, "autocorrelation", -0.99, 0.99), ""
    if not curve.sigma:
        return 0.0, ""
    if curve._why_no_autocorrelation:
        return 0.0, (
            f"The recruits' autocorrelation is taken as 0, since {curve._why_no_autocorrelation}. "
            "If poor years come in runs, the risk is higher: try autocorrelation=0.5."
        )
    return curve.autocorrelation, (
        f"The recruits' autocorrelation is taken as {curve.autocorrelation:z.2f}, which is that of "
        "the curve's residuals."
    )


class _AlphaAndK(Recruitment):
    """A curve with two parameters.

    `alpha` is the slope at the origin, and `k` the spawning stock that sets the bend.
    """

    alpha: float
    k: float

    def __init__(self, alpha: float, k: float, sigma: float = 0) -> None:
        """Check and keep the parameters. `k` may be infinite."""
        k = k if k == math.inf else inputs.number(k, "k")
        if not inputs.number(alpha, "alpha") or not k:
            raise InputError("alpha and k must both be above 0.")
        self._keep(alpha=float(alpha), k=k, sigma=inputs.number(sigma, "sigma", 0, 5))

    def _parameters(self) -> dict[str, float]:
        """alpha and K."""
        return {"alpha": self.alpha, "k": self.k}


class BevertonHolt(_AlphaAndK):
    """R = alpha S / (1 + S / k): levels off at alpha k, and is half-way there at S = k.

    >>> import fishlib as fl
    >>> round(fl.BevertonHolt(alpha=2, k=100)(100))
    100
    """

    formula = "alpha S / (1 + S / k)"

    def __call__(self, ssb: Amount) -> Amount:
        """R = alpha S / (1 + S / K)."""
        return self.alpha * ssb / (1 + ssb / self.k)

    def balance(self, ssb_per_recruit: Array) -> Array:
        """With phi kg of spawners per recruit, S = K (alpha phi - 1), and R = S / phi.

        >>> import fishlib as fl
        >>> round(float(fl.BevertonHolt(alpha=2, k=100).balance(2.5)))
        160
        """
        return self.k * np.maximum(self.alpha * ssb_per_recruit - 1, 0) / ssb_per_recruit


class Ricker(_AlphaAndK):
    """R = alpha S exp(-S / k): peaks at S = k, and falls beyond.

    >>> import fishlib as fl
    >>> round(fl.Ricker(alpha=2, k=100)(100))
    74
    """

    formula = "alpha S exp(-S / k)"

    def __call__(self, ssb: Amount) -> Amount:
        """R = alpha S exp(-S / K)."""
        return self.alpha * ssb * np.exp(-ssb / self.k)

    def balance(self, ssb_per_recruit: Array) -> Array:
        """With phi kg of spawners per recruit, S = K ln(alpha phi), and R = S / phi.

        >>> import fishlib as fl
        >>> round(float(fl.Ricker(alpha=2, k=100).balance(2.5)))
        64
        """
        return self.k * np.log(np.maximum(self.alpha * ssb_per_recruit, 1)) / ssb_per_recruit


class HockeyStick(_AlphaAndK):
    """R = alpha min(S, k): a straight line up to S = k, and level beyond.

    >>> import fishlib as fl
    >>> round(fl.HockeyStick(alpha=2, k=100)(100))
    200
    """

    formula = "alpha min(S, k)"

    def __call__(self, ssb: Amount) -> Amount:
        """R = alpha min(S, K)."""
        return self.alpha * np.minimum(ssb, self.k)

    def balance(self, ssb_per_recruit: Array) -> Array:
        """With phi kg of spawners per recruit, R = alpha K if alpha phi is 1 or more, and else 0.

        >>> import fishlib as fl
        >>> round(float(fl.HockeyStick(alpha=2, k=100).balance(2.5)))
        200
        """
        return np.where(self.alpha * ssb_per_recruit >= 1, self.alpha * self.k, 0)


class ConstantRecruitment(Recruitment):
    """R = r, whatever the spawning stock. Such a stock can never collapse.

    >>> import fishlib as fl
    >>> round(fl.ConstantRecruitment(500)(100))
    500
    """

    formula = "r"
    r: float

    def __init__(self, r: float, sigma: float = 0) -> None:
        """Check and keep the level, in thousands."""
        self._keep(r=inputs.number(r, "r"), sigma=inputs.number(sigma, "sigma", 0, 5))

    def __call__(self, ssb: Amount) -> Amount:
        """R = r, in the shape of `ssb`."""
        return self.r + 0 * ssb

    def balance(self, ssb_per_recruit: Array) -> Array:
        """With phi kg of spawners per recruit, R = r.

        >>> import fishlib as fl
        >>> round(float(fl.ConstantRecruitment(500).balance(2.5)))
        500
        """
        return self(ssb_per_recruit)

    def _parameters(self) -> dict[str, float]:
        """The level r."""
        return {"r": self.r}
