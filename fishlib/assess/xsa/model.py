"""The fast form of one round of XSA. Read `plain_round` in __init__.py first: this gives its numbers.

There, a vote is ln(I exp(t Z) / q) - sum of Z, with the weight exp(-sum of F) / sigma^2. Here no sum
is taken along a cohort in any round, because the stock equation has them already:

    sum of Z = ln(N / survivors),   so   vote = ln(survivors) + (the survey's ln N - the VPA's)
    exp(-sum of F) = survivors exp(sum of M) / N

And Pope's N is a straight line in the survivors, so the cohort analysis needs no loop either:

    N = survivors exp(sum of M) + the fish that the cohort's catches account for

Shrinkage adds estimates from the usual F and the usual N. The new survivors are the weighted mean.
`log_s` is ln(survivors), in the order of `cohort_numbers`.

Tables are [year, age]. The catches and surveys may have a leading axis, for many versions of the
data at once: that is the `...` in each index. On a first reading, pass over it.
"""

from copy import copy
from typing import NamedTuple

import numpy as np

from ...equations import Array, exact_step, pope_step
from ..tuning.survey_indices import SurveyIndex
from ..vpa.steps import Step
from ..vpa.sweep import Assumptions, cohort_numbers, sweep
from .catchability import SurveyFit, WeightedSurvey
from .settings import Settings

ROUNDS_BEFORE_POWER_MODEL = 5  # its slopes mean little until the survivors are roughly right
TABLE = (-2, -1)  # the axes of years and ages


class Evidence(NamedTuple):
    """What one survey, or one kind of shrinkage, says of each cohort's survivors."""

    weight: Array
    weighted_log_s: Array


class Survivors:
    """The catches, M and surveys of the true ages, and the steps of a round."""

    def __init__(
        self, catch: Array, m: Array, surveys: list[SurveyIndex], settings: Settings
    ) -> None:
        """Work out once what is the same in every round."""
        self.catch, self.m, self.indices, self.settings = catch, m, surveys, settings
        self.surveys = [WeightedSurvey(survey, settings) for survey in surveys]
        self.cohort = cohort_numbers(*m.shape)
        # A row for each recent cell and a column for each cohort: 1 where the cell is the cohort's.
        cells, cohorts = self.cohort[settings.recent].ravel(), np.arange(self.cohort.max() + 1)
        self.in_cohort = (cells[:, None] == cohorts).astype(float)
        self.last_catch, self.last_m = _last_cells(catch), _last_cells(m)
        self.least_catch = np.where(catch > 0, catch, np.inf).min(axis=TABLE)[..., None]
        # The two parts of Pope's N: sweep back from one survivor, without and with the catches.
        ones = np.ones(len(self.last_m))
        self.exp_sum_m = self._sweep(ones, 0 * m, pope_step)[0]
        self.n_for_catches = self._sweep(ones, catch, pope_step)[0] - self.exp_sum_m

    def renew(self, log_s: Array, power_model: bool = True) -> Array:
        """One round: each cohort's log survivors, as the weighted mean of all the evidence."""
        weights, weighted_log_s = zip(*self.evidence(log_s, power_model), strict=True)
        return np.asarray(sum(weighted_log_s) / sum(weights))

    def evidence(self, log_s: Array, power_model: bool = True) -> list[Evidence]:
        """From the shrinkage of F, from each survey in turn, and from the shrinkage of N."""
        n, f = self.tables(log_s)
        recent = self.settings.recent
        log_n = np.log(n[..., recent, :])
        survivors = np.exp(log_s)[..., self.cohort[recent]]
        exp_minus_sum_f = survivors * self.exp_sum_m[recent] / n[..., recent, :]
        fits = zip(self.surveys, self.fits(log_n, f, power_model), strict=True)
        surveys = [self.from_survey(fit, survey.w * exp_minus_sum_f, log_s) for survey, fit in fits]
        return [self.from_usual_f(f), *surveys, self.from_usual_n(log_n)]

    def tables(self, log_s: Array) -> tuple[Array, Array]:
        """N and F, back from these survivors."""
        s = np.exp(log_s)
        if self.settings.exact:
            return self._sweep(s, self.catch, exact_step)
        # N' of each cell: the survivors in a cohort's last cell, and elsewhere next year's N.
        later = s[..., self.cohort]
        later[..., :-1, :-1] = (self.n_for_catches + self.exp_sum_m * later)[..., 1:, 1:]
        return pope_step(later, self.catch, self.m)

    def fits(self, log_n: Array, f: Array, power_model: bool = True) -> list[SurveyFit]:
        """Each survey, fitted to `log_n` of the recent years."""
        z = f[..., self.settings.recent, :] + self.m[self.settings.recent]
        power_ages = self.settings.power_ages if power_model else 0
        return [survey.fit(log_n, z, power_ages) for survey in self.surveys]

    def from_survey(self, fit: SurveyFit, w: Array, log_s: Array) -> Evidence:
        """A cell that puts ln N higher by some misfit puts ln(survivors) higher by as much."""
        weight = w / np.maximum(fit.variance, self.settings.min_se**2)
        total = self._sum_by_cohort(weight)
        return Evidence(total, total * log_s + self._sum_by_cohort(weight * fit.misfit))

    def from_usual_f(self, f: Array) -> Evidence:
        """survivors = C Z / (F (exp(Z) - 1)), if a cohort's last catch was taken at the usual F."""
        usual = self.usual_f(f)
        z = usual + self.last_m
        caught = self.last_catch > 0
        # A zero catch says nothing by this route, so its stand-in counts only if nothing else does.
        catch = np.where(caught, self.last_catch, self.least_catch / 2)
        weight = np.where(caught, self.settings.shrink_f_se**-2.0, 1e-9)
        return Evidence(weight, weight * np.log(catch * z / (usual * np.expm1(z))))

    def usual_f(self, f: Array) -> Array:
        """For each cohort's last cell, the mean positive F of the ages below or the years before."""
        at_oldest_age = _positive_mean(f[..., -1 - self.settings.shrink_f_ages : -1], axis=-1)
        in_last_year = _positive_mean(f[..., -1 - self.settings.shrink_f_years : -1, :], axis=-2)
        usual = np.concatenate([at_oldest_age, in_last_year[..., -2::-1]], axis=-1)
        if usual.all():
            return usual
        return np.where(usual > 0, usual, _positive_mean(f, axis=TABLE)[..., None])

    def from_usual_n(self, log_n: Array) -> Evidence:
        """With `shrink_n`, the youngest cohorts' survivors are like the mean N of their next age."""
        weight, log_s = np.zeros((2, *self.last_catch.shape))
        if self.settings.shrink_n:
            w = self.settings.taper[self.settings.recent]
            for a in range(self.settings.power_ages):
                older = log_n[..., a + 1]
                mean = older @ w / w.sum()
                variance = (older - mean[..., None]) ** 2 @ w / (w.sum() - 1)
                log_s[..., -1 - a], weight[..., -1 - a] = mean, 1 / variance
        return Evidence(weight, weight * log_s)

    def plain(self, count: int) -> list[Array]:
        """The log survivors that each of the first rounds starts from."""
        rounds = [np.log(np.maximum(self.last_catch, 1))]
        while len(rounds) < count:
            power_model = len(rounds) > ROUNDS_BEFORE_POWER_MODEL
            rounds.append(self.renew(rounds[-1], power_model))
        return rounds

    def only(self, versions: Array) -> "Survivors":
        """The same model, for some of its versions."""
        some = copy(self)
        some.catch, some.n_for_catches = (
            _picked(self.catch, versions),
            _picked(self.n_for_catches, versions),
        )
        some.last_catch, some.least_catch = self.last_catch[versions], self.least_catch[versions]
        some.surveys = [copy(survey) for survey in self.surveys]
        for survey in some.surveys:
            survey.log_index = _picked(survey.log_index, versions)
        return some

    def _sum_by_cohort(self, table: Array) -> Array:
        """The sum along each diagonal, as one product of matrices."""
        return table.reshape(*table.shape[:-2], -1) @ self.in_cohort

    def _sweep(self, s: Array, catch: Array, step: Step) -> tuple[Array, Array]:
        """N and F from the survivors `s`, by the ordinary sweep."""
        assumed = Assumptions(survivors_last=s[..., self.cohort[-1]], survivors_oldest=s.T)
        return sweep(catch, self.m, step, assumed, plus_group=False)


def _last_cells(table: Array) -> Array:
    """The last cell of each cohort: down the oldest age, then back along the last year."""
    return np.concatenate([table[..., -1], table[..., -1, -2::-1]], axis=-1)


def _positive_mean(f: Array, axis: int | tuple[int, int]) -> Array:
    """The mean of the values above 0, or 0 if there are none."""
    return f.sum(axis=axis) / np.maximum((f > 0).sum(axis=axis), 1)


def _picked(tables: Array, versions: Array) -> Array:
    """Those versions, side by side in memory, because NumPy is quickest along a long axis."""
    return tables.transpose(1, 2, 0).take(versions, axis=-1).transpose(2, 0, 1)
