"""The catch and the risk that each target F leads to in the end, with noise (chapter 17)."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Doubt, noted
from ..._progress import counting
from ...equations import Array
from ...errors import InputError
from ..biology import Biology
from ..equilibrium.equilibrium import equilibrium_recruits
from ..equilibrium.per_recruit import Levels, one_recruit
from ..equilibrium.reference_points import NO_STOCK
from ..population import Population
from ..projection import Projection, Year
from ..random_errors import random_deviations, streams
from ..recruitment import autocorrelation_of
from ..rules.simulation import refuse_too_big

COLUMNS = ["yields", "ssb", "risk", "ssb_p05"]
# Enough to keep NumPy busy, and few enough to stay in the processor's cache.
FUTURES_AT_ONCE = 4000
# If most futures end the years kept at under this share of where they began, they have not settled.
STILL_FALLING = 0.8

Tick = Callable[[], None]  # called after each year, to move a progress bar
Row = tuple[float, float, float, float, bool]  # the COLUMNS, and whether the stock is still falling


def long_run(
    futures: Projection,
    target: Array,
    trigger: float,
    luck: Iterable[Array],
    errors: Iterator[Array] | None,
) -> Iterator[Year]:
    """Aim at one `target` F in each future, year after year.

    `luck` gives each year's exp(d), for the recruits, and `errors` its exp(u), if there are any.
    """
    for years_passed, exp_d in enumerate(luck):
        if years_passed:
            futures.next_year(exp_d)  # R = curve(S) exp(d)
        f = target if errors is None else target * next(errors)
        if trigger:
            ssb = futures.biology.ssb(futures.n, futures.fbar)
            f = f * np.minimum(1, ssb / trigger)
        yield futures.fish(f, is_quota=False)


def long_term(
    population: Population,
    f: Levels,
    *,
    limit: float,
    trigger: float = 0,
    f_cv: float = 0,
    f_autocorrelation: float = 0,
    autocorrelation: float | None = None,
    replicates: int = 1000,
    seed: int = 0,
    years: int = 200,
) -> pd.DataFrame:
    """For each target F: the median `yields` and `ssb` in tonnes, and the `risk` of ssb < `limit`.

    Each F is fished for `years` years in `replicates` futures, with the same luck, and the last
    quarter of those years is pooled. As in chapter 17, and in ICES's program eqsim:

        R = curve(S) exp(d)                     d has the curve's sigma, and `autocorrelation`
        F = target min(1, S / trigger) exp(u)   u[y] = f_autocorrelation u[y - 1] + normal(0, f_cv)

    `fl.predict.advice.long_term.long_run` does this arithmetic.

    Unless given, `autocorrelation` is the curve's own, as in eqsim, and a note says what it was.
    The last column, `ssb_p05`, is the spawning stock that 5% of the years are under. At Fmsy, with
    no trigger and no advice error, that is ICES's candidate for MSY Btrigger.

    Both errors have a median of 1. If fishing comes before spawning, the rule's S is this year's
    at last year's F. Today's numbers at age play no part. With no noise and no trigger, the
    result is that of `equilibrium`. `.attrs["notes"]` has the population's notes, and names any F
    at which the stock has not settled.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, fl.HockeyStick(alpha=1, k=150_000, sigma=0.4))
    >>> table = fl.long_term(start, [0.2, 1.2], limit=125_000, replicates=100, seed=1)
    >>> table.risk.round(2).tolist()
    [0.0, 1.0]
    """
    levels = np.array([inputs.number(value, "F", 0, 20) for value in np.asarray(f).ravel()])
    if not len(levels):
        raise InputError("Give at least one target F, such as [0.1, 0.2, 0.3].")
    runs = LongRuns(population, limit, autocorrelation, replicates, seed, years)
    errors = runs.advice_errors(f_cv, f_autocorrelation)
    with counting("Long term", len(runs.batches(levels)) * runs.years) as tick:
        table = runs.run(levels, tick, trigger, errors)
    doubts = [] if runs.unfished_recruits else [Doubt("no stock", NO_STOCK)]
    return noted(table[COLUMNS].copy(), population.notes, doubts, _unsettled(table), runs.note)


def _unsettled(table: pd.DataFrame) -> str:
    """A note, if at some F the years kept are only a stage on the way down."""
    falling = table.index[table.falling]
    if falling.empty:
        return ""
    return (
        f"At some F, the lowest being {falling.min():.3g}, the stock is still shrinking when the "
        "simulation ends. More years would give less catch there."
    )


class LongRuns:
    """One population and one set of lucky and unlucky years, on which any F can be tried."""

    def __init__(
        self,
        population: Population,
        limit: float,
        autocorrelation: float | None,
        replicates: int,
        seed: int,
        years: int,
    ) -> None:
        """Check the settings, and draw the recruits' luck: a factor for each [year, future]."""
        self.population, self.biology = population, Biology(population)
        self.limit = inputs.number(limit, "limit, in tonnes,")
        self.count = inputs.whole(replicates, "replicates", 1)
        self.years, self.seed = inputs.whole(years, "years", 20), seed
        refuse_too_big(self.years, self.count, len(population.ages))
        self.unfished_recruits = float(self._steady_recruits(np.zeros(1))[0])
        rho, self.note = autocorrelation_of(self.biology.curve, autocorrelation)
        self.luck = self._factors(self.biology.curve.sigma, rho, "recruitment")

    def advice_errors(self, f_cv: float, f_autocorrelation: float) -> Array | None:
        """Realised over intended F for each [year, future], or None if they are the same."""
        cv = inputs.number(f_cv, "f_cv, a share like 0.2,", 0, 1)
        rho = inputs.number(f_autocorrelation, "f_autocorrelation", -0.99, 0.99)
        # f_cv is the spread of each year's new error. With the old ones, the spread is wider.
        return self._factors(cv / np.sqrt(1 - rho**2), rho, "implementation") if cv else None

    def batches(self, levels: Array) -> list[Array]:
        """The target F, in groups whose futures are run side by side."""
        step = max(FUTURES_AT_ONCE // self.count, 1)
        return [levels[first : first + step] for first in range(0, len(levels), step)]

    def run(
        self, levels: Array, tick: Tick, trigger: float = 0, errors: Array | None = None
    ) -> pd.DataFrame:
        """The table of `long_term`, and whether the stock is still `falling` at each F."""
        trigger = inputs.number(trigger, "trigger, in tonnes,")
        rows: list[Row] = []
        for batch in self.batches(levels):
            rows += map(self._pooled, *self._last_years(batch, tick, trigger, errors))
        return pd.DataFrame(rows, pd.Index(levels, name="F"), [*COLUMNS, "falling"])

    def _last_years(
        self, levels: Array, tick: Tick, trigger: float, errors: Array | None
    ) -> tuple[Array, Array]:
        """Yields and S in the last quarter of the years, each as [target F, year, future]."""
        exact = errors is None and not trigger
        target = np.repeat(levels, self.count)
        futures = Projection.from_steady_past(self.population, self._start(levels, exact), target)

        def for_each_f(factors: Array) -> Iterator[Array]:
            """Each year's factors, over again for every target F."""
            return (np.tile(row, len(levels)) for row in factors)

        exp_u = None if errors is None else for_each_f(errors)
        history = long_run(futures, target, trigger, for_each_f(self.luck), exp_u)
        kept = self.years // 4
        yields, ssb = np.empty((2, len(levels), kept, self.count))
        for row, year in enumerate(history, start=kept - self.years):
            if row >= 0:
                yields[:, row] = year.yields.reshape(len(levels), -1)
                ssb[:, row] = year.ssb.reshape(len(levels), -1)
            tick()
        return yields, ssb

    def _start(self, levels: Array, exact: bool) -> Array:
        """N by [future, age]: the steady ages of each F, with the recruits of an unfished stock.

        Where nothing is left to chance, the stock starts in its equilibrium, which close to
        Fcrash it would take thousands of years to reach.
        """
        n = one_recruit(self.biology, levels).n
        if exact and not self.biology.curve.sigma:
            n *= self._steady_recruits(levels)[:, None]
        else:
            n *= self.unfished_recruits
        return np.repeat(n.T, self.count, axis=1).T

    def _steady_recruits(self, levels: Array) -> Array:
        """The recruits in chapter 05's equilibrium at each F."""
        return equilibrium_recruits(self.biology.curve, one_recruit(self.biology, levels).ssb)

    def _factors(self, sigma: float, rho: float, kind: str) -> Array:
        """exp(error) for each [year, future]."""
        errors = random_deviations(sigma, rho, self.count, streams(self.seed)[kind])
        return np.exp(list(islice(errors, self.years)))

    def _pooled(self, yields: Array, ssb: Array) -> Row:
        """One row of the table, from one F's [year, future]."""
        # By luck alone up to half the futures shrink, give or take three standard errors.
        falling = (ssb[-1] < STILL_FALLING * ssb[0]).mean() > 0.5 + 1.5 / np.sqrt(self.count)
        p05, median = np.percentile(ssb, [5, 50])
        return np.median(yields), median, (ssb < self.limit).mean(), p05, bool(falling)
