"""Find the most likely parameters, with MSY free or held, from starts that need no guess.

A trial is (ln r, ln MSY), and then ln(first biomass) if that is free. Weights are in units of the
mean catch, so that the user's units change nothing.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._numerics.descent import Found, descend, sum_of_squares
from ...equations import Array
from . import model

# Above r = 2 the model's stock swings for ever, even with no fishing.
LOWEST = np.log([1e-5, 1e-14, 1e-3])
HIGHEST = np.log([2, 1e3, 1e9])
# A free first biomass is tried as a share of K, and as a multiple of the summed catches: a stock
# that large could have given them with no growth at all.
FIRST_OVER_K = np.array([0.1, 0.25, 0.5, 1, 2])
FIRST_OVER_ALL_CATCHES = np.array([1.3, 4])


@dataclass(frozen=True)
class Search:
    """A curve and its data.

    `indices` has a row for each index, with NaN for gaps, and runs a year longer than `catch`.
    `timings` has the share of the year that has gone when each is measured.
    """

    curve: model.ProductionCurve
    catch: Array
    indices: Array
    timings: Array
    free_start: bool

    @cached_property
    def counts(self) -> Array:
        """The number of values in each index."""
        return np.isfinite(self.indices).sum(axis=1)

    @property
    def n(self) -> int:
        """The number of values in all the indices."""
        return int(self.counts.sum())

    @property
    def size(self) -> int:
        """The number of parameters in a trial. q and sigma are worked out, not searched for."""
        return 3 if self.free_start else 2

    @property
    def spare(self) -> int:
        """The degrees of freedom: the values, less the parameters of a trial and a q for each."""
        return self.n - self.size - len(self.indices)

    @property
    def least_nll(self) -> float:
        """The negative log-likelihood of the best trial."""
        return float(model.nll(self.best.squares, self.n))

    def parameters(self, trials: Array) -> tuple[Array, Array, Array]:
        """r, K and the first biomass, in the user's units."""
        values, unit = np.exp(trials), self.catch.mean()
        r = values[..., 0]
        k = unit * values[..., 1] / (r * self.curve.msy_over_rk)
        return r, k, unit * values[..., 2] if self.free_start else k

    def biomass(self, trials: Array) -> Array:
        """The stock of each trial, by year."""
        return model.biomass(self.curve.surplus, self.catch, *self.parameters(trials))

    def residuals(self, trials: Array) -> Array:
        """NaN for a stock that cannot give every catch, even after the last index."""
        b = self.biomass(trials)
        each = [
            model.residuals(index, model.during_year(b, timing))
            for index, timing in zip(self.indices, self.timings, strict=True)
        ]
        together = each[0] if len(each) == 1 else self._weighted(each)
        return np.where(np.isfinite(b[..., -1:]), together, np.nan)

    def _weighted(self, each: list[Array]) -> Array:
        """The residuals of several indices, as those of one index with the same likelihood.

        Each is divided by its own sigma. Then all are stretched by one factor, so that `model.nll`
        of their sum of squares is the joint NLL. Least squares then finds the most likely trial.
        """
        squares = np.stack([(e**2).sum(axis=-1) for e in each], axis=-1)
        sigma = np.repeat(model.sigmas(squares, self.counts), self.counts, axis=-1)
        standard = np.concatenate(each, axis=-1) / sigma
        spread = model.best_sigma((standard**2).sum(axis=-1), self.n)
        joint = model.joint_nll(squares, self.counts)
        one_sigma = np.exp(joint / self.n - 0.5) / np.sqrt(2 * np.pi)  # model.nll, turned round
        return standard * (one_sigma / spread)[..., None]

    @cached_property
    def best(self) -> Found:
        """The best trial. There may be several valleys, so a search starts at each of many r."""
        r = np.geomspace(0.02, 1.6, 8)[:, None]
        k = np.geomspace(1, 100 * len(self.catch), 50)
        found = self._from_best_of(r, r * k * self.curve.msy_over_rk, hold_msy=False)
        winner = found.squares.argmin()
        return Found(found.x[winner], found.squares[winner], found.settled[winner])

    def profile(self, msy: Array) -> Array:
        """The least negative log-likelihood with MSY held at each of these values."""
        # The best fit's own valley may be too narrow to find from afar, so one search starts in it.
        best_r = np.exp(self.best.x[0])
        ranges = [(1e-8, 0.05), (0.05, 0.5), (0.5, 2), (best_r / 1.5, best_r * 1.5)]
        bands = np.stack([np.geomspace(low, high, 12) for low, high in ranges])
        r = np.tile(bands, (len(msy), 1))
        held = np.repeat(msy / self.catch.mean(), len(bands))[:, None]
        squares = self._from_best_of(r, held, hold_msy=True).squares
        return model.nll(squares.reshape(len(msy), -1).min(axis=1), self.n)

    def _from_best_of(self, r: Array, msy: Array, hold_msy: bool) -> Found:
        """One search for each row of candidates, starting from the best in that row."""
        first = (msy / (r * self.curve.msy_over_rk))[..., None]
        if self.free_start:
            mined = np.ones_like(first) * len(self.catch) * FIRST_OVER_ALL_CATCHES
            first = np.concatenate([first * FIRST_OVER_K, mined], axis=-1)
        columns = np.broadcast_arrays(r[..., None], msy[..., None], first)[: self.size]
        candidates = np.log(np.stack(columns, axis=-1)).reshape(len(r), -1, self.size)
        lowest, highest = (np.tile(x[: self.size], (len(r), 1)) for x in (LOWEST, HIGHEST))
        if hold_msy:
            lowest[:, 0] = np.log(1e-10)  # a tiny MSY needs a tiny r, which must not be ruled out
            lowest[:, 1] = highest[:, 1] = candidates[:, 0, 1]
        candidates = np.clip(candidates, lowest[:, None], highest[:, None])
        chosen = sum_of_squares(self.residuals(candidates)).argmin(axis=1)
        return descend(self.residuals, candidates[np.arange(len(r)), chosen], lowest, highest)

    def allowed_rise(self, level: float) -> float:
        """How far the profile may rise within an interval: 1.92 for 95% and a long series.

        A short series needs more, since sigma is estimated too. This form, with Student's t, is
        exact for a linear model.
        """
        from scipy.special import stdtrit

        t = stdtrit(self.spare, (1 + level) / 2)
        return float(self.n / 2 * np.log1p(t**2 / self.spare))

    def interval_end(self, msy: float, ceiling: float, direction: int) -> float:
        """The farthest MSY, down (-1) or up (1), whose profile is under `ceiling`.

        It is 0 or infinite if an MSY a thousandfold beyond both `msy` and the mean catch is allowed.
        """
        reach = np.log(1000) + max(0, direction * np.log(self.catch.mean() / msy))
        distances = np.r_[0, np.geomspace(0.01, reach, 16)]
        for _ in range(3):  # each round looks closer at the last crossing
            excess = self.profile(msy * np.exp(direction * distances)) - ceiling
            last = np.flatnonzero(excess <= 0).max(initial=0)
            if last == len(distances) - 1:
                return 0.0 if direction < 0 else np.inf
            near, far = distances[last : last + 2]
            distances = np.linspace(near, far, 11)
        crossing = np.interp(0, excess[last : last + 2], [near, far])
        return float(msy * np.exp(direction * crossing))
