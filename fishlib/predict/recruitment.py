"""Stock-recruitment curves. Each gives the median recruits; `sigma` is the scatter of their logs."""

import math
from typing import Any, Self

import numpy as np
import pandas as pd

from .. import inputs
from ..equations import Array
from ..errors import InputError
from ..frozen import Frozen


class Recruitment(Frozen):
    """Call a curve with spawning stock in tonnes to get recruits in thousands.

    A fitted curve also has its `lag` in years, the `pairs` that it was fitted to, and a `note`
    if they could not determine it.
    """

    formula: str
    sigma: float
    lag: int | None = None
    pairs: pd.DataFrame | None = None
    note: str = ""

    def __call__(self, ssb: Any) -> Any:
        raise NotImplementedError

    def balance(self, ssb_per_recruit: Array) -> Array:
        """The recruits that just replace themselves, if each gives this much spawning stock."""
        raise NotImplementedError

    def _parameters(self) -> dict[str, float]:
        raise NotImplementedError

    def mean_curve(self) -> Self:
        """The curve of mean recruitment, higher by exp(sigma^2 / 2), and with no scatter.

        Use it for equilibria and forecasts that should match the mean of noisy futures.
        """
        scale, *others = self._parameters().values()
        kind: Any = type(self)
        curve = kind(scale * math.exp(self.sigma**2 / 2), *others)
        curve._keep(lag=self.lag, note=self.note)
        return curve

    def _facts(self) -> tuple[str, dict[str, str]]:
        fitted = "" if self.pairs is None else f"{len(self.pairs)} years, with a lag of {self.lag}"
        return f"{type(self).__name__}: median recruits R = {self.formula}", {
            **{k: f"{v:,.0f}" if v > 999 else f"{v:.4g}" for k, v in self._parameters().items()},
            "sigma": f"{self.sigma:.3f}",
            "Fitted to": fitted,
            "Note": self.note,
        }


class _Curve(Recruitment):
    """`alpha` is the slope at the origin, and `k` the spawning stock that sets the bend."""

    alpha: float
    k: float

    def __init__(self, alpha: float, k: float, sigma: float = 0) -> None:
        k = k if k == math.inf else inputs.number(k, "k")
        if not inputs.number(alpha, "alpha") or not k:
            raise InputError("alpha and k must both be above 0.")
        self._keep(alpha=float(alpha), k=k, sigma=inputs.number(sigma, "sigma", 0, 5))

    def _parameters(self) -> dict[str, float]:
        return {"alpha": self.alpha, "k": self.k}


class BevertonHolt(_Curve):
    """R = alpha S / (1 + S / k): levels off at alpha k, and is half-way there at S = k."""

    formula = "alpha S / (1 + S / k)"

    def __call__(self, ssb: Any) -> Any:
        return self.alpha * ssb / (1 + ssb / self.k)

    def balance(self, ssb_per_recruit: Array) -> Array:
        return self.k * np.maximum(self.alpha * ssb_per_recruit - 1, 0) / ssb_per_recruit


class Ricker(_Curve):
    """R = alpha S exp(-S / k): peaks at S = k, and falls beyond."""

    formula = "alpha S exp(-S / k)"

    def __call__(self, ssb: Any) -> Any:
        return self.alpha * ssb * np.exp(-ssb / self.k)

    def balance(self, ssb_per_recruit: Array) -> Array:
        return self.k * np.log(np.maximum(self.alpha * ssb_per_recruit, 1)) / ssb_per_recruit


class HockeyStick(_Curve):
    """R = alpha min(S, k): a straight line up to S = k, and level beyond."""

    formula = "alpha min(S, k)"

    def __call__(self, ssb: Any) -> Any:
        return self.alpha * np.minimum(ssb, self.k)

    def balance(self, ssb_per_recruit: Array) -> Array:
        return np.where(self.alpha * ssb_per_recruit >= 1, self.alpha * self.k, 0)


class ConstantRecruitment(Recruitment):
    """R = r, whatever the spawning stock. Such a stock can never collapse."""

    formula = "r"
    r: float

    def __init__(self, r: float, sigma: float = 0) -> None:
        self._keep(r=inputs.number(r, "r"), sigma=inputs.number(sigma, "sigma", 0, 5))

    def __call__(self, ssb: Any) -> Any:
        return self.r + 0 * ssb

    def balance(self, ssb_per_recruit: Array) -> Array:
        return self(ssb_per_recruit)

    def _parameters(self) -> dict[str, float]:
        return {"r": self.r}
