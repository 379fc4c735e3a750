"""The catch-at-age model (chapter 10): a stock run forwards, and how far it misses the data."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...equations import Array, aged, share_caught
from ...stock import Stock, mean_f
from ..tuning.survey_indices import SurveyIndex
from .weighting import age_weights, total_misfits


def forwards(first_year: Array, recruits: Array, z: Array, plus_group: bool) -> Array:
    """N[y+1, a+1] = N[y, a] exp(-Z[y, a]), for each trial. A plus group keeps its own survivors."""
    n, surviving = np.empty_like(z), np.exp(-z)
    n[:, 0] = first_year
    for y in range(z.shape[1] - 1):
        n[:, y + 1] = aged(n[:, y] * surviving[:, y], plus_group)
        n[:, y + 1, 0] += recruits[:, y]
    return n


@dataclass(frozen=True, kw_only=True)
class Model:
    """The model and its data. The parameters `x` have a row for each trial.

    A row holds the logs of N in the first year, the later recruits, s below the plateau, and f.
    """

    stock: Stock
    m: Array
    log_catch: Array  # NaN where there is none
    shares: Array  # of each catch, in its year's tonnes
    surveys: list[SurveyIndex]
    survey_weight: float  # a survey's residuals are multiplied by this, and the catches' by 1
    plateau: int  # the position of the age from which s is level
    f_last: float | None  # if given, the last f is not a parameter

    def tables(self, x: Array) -> tuple[Array, Array]:
        """N and F of each trial."""
        years, ages = self.m.shape
        if self.f_last is not None:
            x = np.hstack([x, np.full((len(x), 1), np.log(self.f_last))])
        edges = np.cumsum([ages, years - 1, self.plateau])
        first_year, recruits, s, level = np.split(np.exp(x), edges, axis=1)
        s = np.hstack([s, np.ones((len(x), ages - self.plateau))])
        s = s / mean_f(self.stock, s)[:, None]  # so that the level is the mean F
        f = level[:, :, None] * s[:, None]
        return forwards(first_year, recruits, f + self.m, self.stock.plus_group), f

    def catch_residuals(self, n: Array, f: Array) -> Array:
        """ln C observed - ln C predicted."""
        return self.log_catch - np.log(n * share_caught(f, self.m))

    def compare(self, x: Array) -> tuple[dict[str, Array], dict[str, Array]]:
        """The residuals of the catch and of each survey, and each survey's ln q."""
        n, f = self.tables(x)
        residuals = {"catch": self.catch_residuals(n, f)}
        log_q = {}
        log_n, z = np.log(n), f + self.m
        for survey in self.surveys:
            residuals[survey.name], log_q[survey.name] = survey.fit(log_n, z)
        return residuals, log_q

    def observed(self) -> list[Array]:
        """Which cells of the catch, and of each survey, hold an observation."""
        return [np.isfinite(t) for t in (self.log_catch, *(s.log_index for s in self.surveys))]

    def residuals(self, x: Array) -> Array:
        """The residual of every observation, the catches first, in one row for each trial."""
        tables = zip(self.compare(x)[0].values(), self.observed(), strict=True)
        return np.hstack([table[:, cells] for table, cells in tables])

    def weighted(self, residuals: Array) -> Array:
        """Those rows with each residual weighted, and the misfits of the yearly tonnes added."""
        caught = np.isfinite(self.log_catch)
        of_catch = np.zeros((len(residuals), *caught.shape))
        of_catch[:, caught], of_surveys = np.split(residuals, [caught.sum()], axis=1)
        return np.hstack(
            [
                (of_catch * age_weights(self.shares))[:, caught],
                of_surveys * self.survey_weight,
                total_misfits(self.shares, of_catch),
            ]
        )

    def misfits(self, x: Array) -> Array:
        """All that is squared and summed, in one row for each trial."""
        return self.weighted(self.residuals(x))

    def first_guess(self) -> Array:
        """A steady stock that gives each age's typical catch."""
        years, ages = self.m.shape
        typical = np.nan_to_num(pd.DataFrame(self.log_catch).mean().to_numpy())
        # Z is the catch curve's fall from its peak, and what it lacks of a straight line is selection.
        peak = typical[: max(self.plateau, 1)].argmax()
        z = np.clip((typical[peak] - typical[self.plateau]) / max(self.plateau - peak, 1), 0.1, 0.5)
        f = 0.8 * z
        log_s = typical - typical[self.plateau] + z * (np.arange(ages) - self.plateau)
        log_s = np.minimum(log_s, 0)
        log_n = typical - np.log(share_caught(f * np.exp(log_s), self.m[0]))
        log_recruits = np.full(years - 1, log_n[0])
        log_f = np.full(years if self.f_last is None else years - 1, np.log(f))
        return np.concatenate([log_n, log_recruits, log_s[: self.plateau], log_f])
