"""How XSA turns one survey into estimates of N, each with a variance (chapter 11).

With U = ln(I exp(t Z)), the log index as it would have been on 1 January:

    ln N = U - ln q                              at most ages
    ln N = mean ln N + slope (U - mean U)        at the ages of the power model

Every mean and sum is over years, by age, with the weights w of the taper. Tables are [year, age],
with a leading axis of versions if wanted, and hold only the years that the taper lets count.
"""

from typing import NamedTuple

import numpy as np

from ...equations import TINY, Array
from ..tuning.survey_indices import SurveyIndex
from .settings import Settings

LEAST_YEARS = 2.5  # an age needs more than this, counted by their taper, to estimate a variance


class SurveyFit(NamedTuple):
    """What one survey says of each cell. Where its weight w is 0, the numbers mean nothing."""

    misfit: Array  # the survey's own estimate of ln N, less the VPA's
    variance: Array
    slope: Array
    log_q: Array


class WeightedSurvey:
    """A survey with the weight of each of its cells, which is the same in every version."""

    def __init__(self, survey: SurveyIndex, settings: Settings) -> None:
        """The weight is the taper, but 0 in gaps and at ages with too little for a variance."""
        self.name, self.log_alive = survey.name, survey.log_alive
        log_index = survey.log_index[..., settings.recent, :]
        seen = ~np.isnan(log_index).reshape(-1, *log_index.shape[-2:]).any(axis=0)
        w = settings.taper[settings.recent, None] * seen
        surveyed = w.sum(axis=0) > LEAST_YEARS
        self.w = w * surveyed
        # An unused age has no weight, so its total only has to keep the divisions away from zero.
        self.total = np.where(surveyed, w.sum(axis=0), LEAST_YEARS)
        self.log_index = np.where(self.w > 0, log_index, 0)
        self.q_from = _with_plateau(surveyed, settings.q_plateau)

    def fit(self, log_n: Array, z: Array, power_ages: int) -> SurveyFit:
        """Estimate q from the VPA's `log_n`, and then N from the survey."""
        u = self.log_index - self.log_alive(z)
        log_ratio = u - log_n
        log_q = self._mean(log_ratio)[..., self.q_from]
        misfit = log_ratio - log_q

        slope, widening, freedom = np.ones_like(log_q), 1 + 1 / self.total, self.total - 1
        if power_ages:
            young = np.arange(len(self.total)) < power_ages
            du, dn = (u - self._mean(u)) * (self.w > 0), log_n - self._mean(log_n)
            slope = np.where(young, self._sum(dn**2) / (self._sum(du * dn) + TINY), 1)
            misfit = np.where(young, slope * du - dn, misfit)
            # A line is less sure far from its middle, and its slope costs a degree of freedom.
            widening = widening + young * du**2 / (self._sum(du**2) + TINY)
            freedom = freedom - young

        return SurveyFit(misfit, widening * self._sum(misfit**2) / freedom, slope, log_q)

    def residuals(self, fit: SurveyFit) -> Array:
        """Log observed less log expected, with NaN in the cells that did not count."""
        return fit.misfit / np.where(self.w > 0, fit.slope, np.nan)

    def _sum(self, table: Array) -> Array:
        """The weighted sum over years, as a table with one row."""
        return np.einsum("ya,...ya->...a", self.w, table)[..., None, :]

    def _mean(self, table: Array) -> Array:
        """The weighted mean over years."""
        return self._sum(table) / self.total


def _with_plateau(surveyed: Array, plateau: int) -> Array:
    """The age whose q each age takes. If the survey lacks the plateau's, its next stands in."""
    q_from = np.arange(len(surveyed))
    level = plateau + np.flatnonzero(surveyed[plateau:])
    q_from[level] = level[:1]
    return q_from
