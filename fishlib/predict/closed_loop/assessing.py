"""Run the user's method on the data of every future, and keep count of what goes wrong."""

from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._checks import inputs
from ..._checks.notes import Doubt
from ..._progress import progress
from ...assess.assessment import Assessment
from ...assess.tuning.rerun import Method, one_of_many
from ...assess.tuning.versions import Versions
from ...assess.xsa.many import xsa_each, xsa_options
from ...equations import Array
from ...errors import InputError
from ...stock import Stock, mean_f, spawners

UNSETTLED = "XSA does not settle."
IMPOSSIBLE = "The estimated stock is negative, beyond all reason or not a number."
MOST_FISH = 1e25  # thousands


class Estimate(NamedTuple):
    """What a forecast needs from an assessment. There may be a leading axis of futures."""

    survivors: Array  # by age, at the end of the last year
    fbar: Array  # in the last year
    ssb: Array  # in the last years, whose recruits are still to come


class Outcome(NamedTuple):
    """One run of the method: an estimate and its doubts, or else why there is none."""

    estimate: Estimate | None
    doubts: tuple[Doubt, ...] = ()
    failure: str = ""


def estimate_from(stock: Stock, n: Array, f: Array, ssb_years: int, row: int = -1) -> Estimate:
    """The estimate at the end of one row of the tables. `row` counts back from the last, -1."""
    survivors = n[..., row, :] * np.exp(-f[..., row, :] - stock.m.to_numpy()[row])
    ssb = spawners(stock, n, f)[..., np.arange(row + 1 - ssb_years, row + 1)]
    return Estimate(survivors, mean_f(stock, f[..., row, :]), ssb)


class Assessor:
    """Assesses all futures, a year at a time."""

    def __init__(self, method: Method, executor: Executor | None) -> None:
        """Take on a method."""
        if not callable(method):
            raise InputError("Give the method itself, such as fl.xsa, or a function of the stock.")
        if executor is not None and not hasattr(executor, "map"):
            raise InputError("An executor is a pool of workers, such as ProcessPoolExecutor().")
        self.method, self.executor, self.options = method, executor, xsa_options(method)
        self.runs = 0
        self.failures: list[str] = []
        self.doubts: list[Doubt] = []  # the first of each run that had any

    def __call__(self, data: Versions, ssb_years: int) -> tuple[Estimate, Array]:
        """The estimates, and in which futures they can be used."""
        if self.options is not None and data.have_same_gaps():
            n, f = xsa_each(data, self.options, last_years=ssb_years)
            estimate = estimate_from(data.stock, n, f, ssb_years)
            reasons = [UNSETTLED] * len(data)
        else:
            estimate, reasons = self._one_by_one(data, ssb_years)
        numbers = np.column_stack(estimate)
        good = np.asarray(((numbers >= 0) & (numbers < MOST_FISH)).all(axis=1))
        self.runs += len(data)
        self.failures += [f"up to {data.stock.years[-1]}: {reasons[k]}" for k in np.where(~good)[0]]
        return estimate, good

    def _one_by_one(self, data: Versions, ssb_years: int) -> tuple[Estimate, list[str]]:
        """The estimates, with NaN for a failure, and for each the reason to give if it is unusable."""
        run_each = map if self.executor is None else self.executor.map
        futures = (data.only(slice(k, k + 1)) for k in range(len(data)))
        attempts = run_each(partial(_attempt, self.method, ssb_years), futures)
        outcomes = list(progress(attempts, "Assessments", len(data)))
        self.doubts += [outcome.doubts[0] for outcome in outcomes if outcome.doubts]
        blank = (np.full(len(data.stock.ages), np.nan), np.nan, np.full(ssb_years, np.nan))
        parts = zip(*(outcome.estimate or blank for outcome in outcomes), strict=True)
        reasons = [outcome.failure or IMPOSSIBLE for outcome in outcomes]
        return Estimate(*map(np.array, parts)), reasons


def _attempt(method: Method, ssb_years: int, data: Versions) -> Outcome:
    """Assess one future. A failure is recorded, but a result for other ages or years is refused."""
    stock = data.one(0)
    try:
        # Here, and not around all the futures, since this may run in another thread or process.
        with one_of_many(), np.errstate(all="ignore"):
            run = method(stock)
    except InputError as error:
        return Outcome(None, failure=str(error))
    except Exception as error:
        return Outcome(None, failure=f"{type(error).__name__}: {error}")
    inputs.expect(run, Assessment, "The method must return an assessment.")
    own = run.stock
    if not own.ages.equals(stock.ages) or own.years[-1] != stock.years[-1]:
        raise InputError(
            "The method must keep the ages and the last year of the stock that it is given. Pool "
            "or cut the ages before the starting assessment, and use lag= for older data."
        )
    if len(own.years) < ssb_years:
        raise InputError(f"The method must keep {ssb_years} years, for the recruits' parents.")
    return Outcome(estimate_from(own, run.n.to_numpy(), run.f.to_numpy(), ssb_years), run.doubts)
