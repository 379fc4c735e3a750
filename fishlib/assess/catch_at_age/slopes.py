"""The exact slopes of the catch-at-age model in its parameters, by the chain rule (chapter 10).

Nudging each parameter in turn gives the same numbers, far more slowly, and a test compares the two.
In every array of slopes the parameters are on the last axis.
"""

import numpy as np

from ...equations import TINY, Array
from ...stock import mean_f
from ..tuning.survey_indices import SurveyIndex
from .model import Model
from .weighting import TOTAL_WEIGHT, age_weights


class Slopes:
    """The model at one choice `x` of the parameters. `log_n` and `log_f` are slopes by year and age."""

    def __init__(self, model: Model, x: Array) -> None:
        """Run the model, and carry the slopes forwards with the fish."""
        self.model, self.x = model, x
        [self.n], [self.f] = model.tables(x[None])
        self.z = self.f + model.m
        self.log_f = self._of_log_f()
        self.log_n = self._of_log_n()

    def _of_log_f(self) -> Array:
        """ln F[y, a] = ln f[y] + ln s[a] - ln(mean s)."""
        (years, ages), plateau = self.f.shape, self.model.plateau
        first_s = ages + years - 1
        first_f = first_s + plateau
        slopes = np.zeros((years, ages, len(self.x)))
        s = self.f[0]
        part_of_mean = mean_f(self.model.stock, np.diag(s)) / mean_f(self.model.stock, s)
        slopes[:, :, first_s:first_f] = (np.eye(ages) - part_of_mean)[:, :plateau]
        slopes[:, :, first_f:] = np.eye(years, len(self.x) - first_f)[:, None]
        return slopes

    def _of_log_n(self) -> Array:
        """ln N[y+1, a+1] = ln N[y, a] - Z[y, a]. A plus group blends the two ages that feed it."""
        years, ages = self.n.shape
        slopes = np.zeros_like(self.log_f)
        slopes[0, :, :ages] = np.eye(ages)
        staying = self.n[:-1, -1] * np.exp(-self.z[:-1, -1]) / self.n[1:, -1]
        for y in range(years - 1):
            survivors = slopes[y] - self.f[y, :, None] * self.log_f[y]
            slopes[y + 1, 1:] = survivors[:-1]
            slopes[y + 1, 0, ages + y] = 1
            if self.model.stock.plus_group:
                slopes[y + 1, -1] += staying[y] * (survivors[-1] - slopes[y + 1, -1])
        return slopes

    def of_log_sum(self, parts: Array, by_log_f: Array) -> Array:
        """Of the log of each year's sum of `parts`: each is N times something that depends on F."""
        total = parts.sum(axis=1, keepdims=True)
        shares = (parts / np.where(total > 0, total, 1))[:, None]
        return (shares @ self.log_n + (shares * by_log_f[:, None]) @ self.log_f)[:, 0]

    def of_residuals(self) -> Array:
        """Of `Model.residuals`, with a row for each observation."""
        caught, *surveyed = self.model.observed()
        rows = [-self._of_log_catch()[caught]]
        for survey, seen in zip(self.model.surveys, surveyed, strict=True):
            expected = self._of_log_seen(survey)
            expected[~seen] = 0
            of_log_q = -expected.sum(axis=0) / seen.sum(axis=0).clip(1)[:, None]
            rows.append(-(expected + of_log_q)[seen])
        return np.concatenate(rows)

    def _of_log_catch(self) -> Array:
        """ln C = ln N + ln F + ln((1 - exp(-Z)) / Z)."""
        return self.log_n + (1 + self.f * _slope_of_log_mean(self.z))[..., None] * self.log_f

    def _of_log_seen(self, survey: SurveyIndex) -> Array:
        """Of `SurveyIndex.log_seen`."""
        spell, ages = survey.end - survey.start, survey.single_ages.shape[1]
        by_log_f = self.f * (spell * _slope_of_log_mean(spell * self.z) - survey.start)
        by_age = self.log_n[:, :ages] + by_log_f[:, :ages, None] * self.log_f[:, :ages]
        if survey.summed is None:
            return by_age
        parts = self.n * np.exp(survey.log_alive(self.z)) * survey.summed
        return np.concatenate([by_age, self.of_log_sum(parts, by_log_f)[:, None]], axis=1)

    def weighting(self) -> tuple[Array, Array]:
        """Of `Model.weighted` in the residuals: the weight of each, and a row for each year's tonnes.

        Those rows have a column for each catch.
        """
        model = self.model
        caught, *surveyed = model.observed()
        of_catches = np.broadcast_to(age_weights(model.shares), caught.shape)[caught]
        of_surveys = np.full(sum(seen.sum() for seen in surveyed), model.survey_weight)
        residuals = model.catch_residuals(self.n, self.f)[caught]
        years = np.flatnonzero(model.shares.any(axis=1))
        tonnes = (
            (np.nonzero(caught)[0] == years[:, None]) * model.shares[caught] * np.exp(-residuals)
        )
        return np.append(of_catches, of_surveys), TOTAL_WEIGHT * tonnes / tonnes.sum(axis=1)[
            :, None
        ]

    def of_misfits(self) -> Array:
        """Of `Model.misfits`: the Jacobian."""
        return weighted(self.of_residuals(), *self.weighting())


def weighted(of_residuals: Array, weights: Array, totals: Array) -> Array:
    """The slopes of the misfits, from those of the residuals and from `Slopes.weighting`."""
    of_catches = of_residuals[: totals.shape[1]]
    return np.concatenate([weights[:, None] * of_residuals, totals @ of_catches])


def _slope_of_log_mean(z: Array) -> Array:
    """The slope in Z of ln((1 - exp(-Z)) / Z), the log of the mean share that is alive."""
    return np.where(z < 1e-4, z / 12 - 0.5, np.exp(-z) / -np.expm1(-z - TINY) - 1 / (z + TINY))
