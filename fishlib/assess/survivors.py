"""One round of XSA: from the survivors of each cohort, through the surveys, to better survivors."""

from typing import NamedTuple

import numpy as np

from ..equations import TINY, Array, exact_step, pope_step
from .surveys import Lined
from .sweep import Ends, Step, cohort_numbers, sweep


class Settings(NamedTuple):
    plateau: int  # ages are positions here
    power: int
    shrink_ages: int
    shrink_years: int
    shrink_n: bool
    exact: bool
    shrink_se: float
    min_se: float


class Fit(NamedTuple):
    log_n: Array  # the survey's own estimate
    variance: Array
    residuals: Array
    log_q: Array


class Survivors:
    """Holds what every round needs. Survivors are in the order of `cohort_numbers`."""

    def __init__(
        self, catch: Array, m: Array, surveys: list[Lined], taper: Array, settings: Settings
    ) -> None:
        self.catch, self.m, self.surveys, self.taper, self.settings = (
            catch,
            m,
            surveys,
            taper,
            settings,
        )
        self.cohort = cohort_numbers(*catch.shape)
        self.last_catch, self.last_m = self._edge(catch), self._edge(m)
        weights = [taper * np.isfinite(survey.log_index) for survey in surveys]
        self.weights = [weight * (weight.sum(axis=0) > 2.5) for weight in weights]
        # Pope's N is the survivors times a constant, plus a constant: two sweeps find both.
        ones = np.ones(len(self.last_catch))
        self.gain = self._sweep(ones, 0 * catch, pope_step)[0]
        self.base = self._sweep(ones, catch, pope_step)[0] - self.gain

    def _edge(self, table: Array) -> Array:
        """The last cell of each cohort."""
        return np.concatenate([table[:, -1], table[-1, -2::-1]])

    def _sweep(self, s: Array, catch: Array, step: Step) -> tuple[Array, Array]:
        ends = Ends(survivors_last=s[self.cohort[-1]], survivors_oldest=s)
        return sweep(catch, self.m, step, ends, plus_group=False)

    def tables(self, log_s: Array) -> tuple[Array, Array]:
        s = np.exp(log_s)
        if self.settings.exact:
            return self._sweep(s, self.catch, exact_step)
        later = s[self.cohort]
        later[:-1, :-1] = (self.base + self.gain * later)[1:, 1:]
        return pope_step(later, self.catch, self.m)

    def fit(self, k: int, log_n: Array, f: Array, curved: bool) -> Fit:
        """Fit survey `k` to these numbers. Each mean and sum is over years, by age."""
        survey, w = self.surveys[k], self.weights[k]
        u = np.where(w > 0, survey.log_index - survey.log_alive(f + self.m), 0)
        total = np.where(w.any(axis=0), w.sum(axis=0), np.nan)
        mean_u, mean_n = (w * u).sum(axis=0) / total, (w * log_n).sum(axis=0) / total
        log_q = mean_u - mean_n
        # If the survey lacks the plateau's age, its next age takes that place.
        if len(
            flat := self.settings.plateau + np.flatnonzero(w.any(axis=0)[self.settings.plateau :])
        ):
            log_q[flat] = log_q[flat[0]]
        estimate, spread, slope = u - log_q, np.zeros_like(u), np.ones_like(total)
        if bent := (self.settings.power + 1) * curved:
            du, dn = u - mean_u, log_n - mean_n
            slope[:bent] = ((w * dn**2).sum(axis=0) / ((w * du * dn).sum(axis=0) + TINY))[:bent]
            estimate[:, :bent] = (mean_n + slope * du)[:, :bent]
            spread[:, :bent] = (du**2 / ((w * du**2).sum(axis=0) + TINY))[:, :bent]
        r = estimate - log_n
        freedom = total - 1 - (np.arange(len(total)) < bent)
        variance = (1 + 1 / total + spread) * (w * r**2).sum(axis=0) / freedom
        return Fit(estimate, variance, np.where(w > 0, r / slope, np.nan), log_q)

    def renew(self, log_s: Array, curved: bool = True) -> Array:
        """Each cohort's log survivors, as the weighted mean of all that speaks of them."""
        settings, cohort = self.settings, self.cohort.ravel()
        n, f = self.tables(log_s)
        log_n = np.log(n)
        z_to_come = log_n - log_s[self.cohort]
        f_to_come = z_to_come - np.log(self.gain)

        fished = f > 0
        ages, years = slice(-1 - settings.shrink_ages, -1), slice(-1 - settings.shrink_years, -1)
        by_age = f[:, ages].sum(axis=1) / fished[:, ages].sum(axis=1).clip(1)
        by_year = f[years].sum(axis=0) / fished[years].sum(axis=0).clip(1)
        usual = np.concatenate([by_age, by_year[-2::-1]])
        usual = np.where(usual > 0, usual, f[fished].mean())
        caught = np.where(
            self.last_catch > 0, self.last_catch, self.catch[self.catch > 0].min() / 2
        )
        z = usual + self.last_m
        # A zero catch says nothing by this route, so its stand-in counts only if nothing else does.
        weights = np.where(self.last_catch > 0, settings.shrink_se**-2.0, 1e-9)
        sums = weights * np.log(caught * z / (usual * np.expm1(z)))

        for k, w in enumerate(self.weights):
            fit = self.fit(k, log_n, f, curved)
            weight = np.where(
                w > 0, w * np.exp(-f_to_come) / np.maximum(fit.variance, settings.min_se**2), 0
            )
            sums += np.bincount(
                cohort, (weight * np.where(w > 0, fit.log_n - z_to_come, 0)).ravel()
            )
            weights += np.bincount(cohort, weight.ravel())
        for age in range((settings.power + 1) * settings.shrink_n):
            w, older = self.taper[:, 0], log_n[:, age + 1]
            mean = w @ older / w.sum()
            weight = (w.sum() - 1) / (w @ (older - mean) ** 2)
            sums[-1 - age] += weight * mean
            weights[-1 - age] += weight
        return sums / weights

    def plain(self, count: int) -> list[Array]:
        """The log survivors that each of the first rounds starts from."""
        rounds = [np.log(np.maximum(self.last_catch, 1))]
        while len(rounds) < count:
            rounds.append(self.renew(rounds[-1], curved=len(rounds) > 5))
        return rounds
