"""Least-squares tuning, or ADAPT (chapter 11): the VPA that agrees best with the surveys.

`plain_residuals` is what is squared and summed, as the chapter writes it. `Model` gives the same
residuals for many trials at once, and for surveys that last a while, or have a plus group or no ages.

An index without ages cannot tell one cohort from another. The last year's F then keeps the selection
of the three years before, and the index settles only its level.
"""

from dataclasses import replace

import numpy as np

from .._checks.inputs import Span
from .._numerics.least_squares import least_squares, slopes
from .._progress import counting
from ..equations import Array, aged, exact_step
from ..errors import InputError
from ..stock import Stock, complete, mean_f, true_ages
from .cross_check import cross_check
from .tuning import symptoms
from .tuning.fitted import Fitted
from .tuning.survey_indices import SurveyIndex, line_up
from .vpa import checked_sweep
from .vpa.assumptions import read_assumptions
from .vpa.checks import zero_notes
from .vpa.sweep import Assumptions, sweep

# A VPA cannot size a cohort from a zero catch. It gets this share of its age's usual catch, which
# is too little to change any result.
TOKEN_CATCH = 1e-12
# When an index has no ages, the last year should keep the selection of the years before. A departure
# from it is multiplied by this before it is squared, so that no index can outweigh it.
SELECTION_WEIGHT = 30


def plain_residuals(index: Array, n: Array, z: Array, t: float) -> Array:
    """ln I - ln(q N exp(-t Z)), as an array [year, age], for a survey at the moment t."""
    alive = n * np.exp(-t * z)
    log_ratio = np.log(index / alive)
    log_q = np.nanmean(log_ratio, axis=0)  # at each age, this makes the squares least
    return log_ratio - log_q


class Model:
    """A VPA as a function of ln F in the last year. `log_f` has a row for each trial."""

    def __init__(
        self, catch: Array, m: Array, surveys: list[SurveyIndex], assumed: Assumptions, stock: Stock
    ) -> None:
        """Find which ages of the last year have an F to estimate, and which cells to fit."""
        self.m, self.surveys, self.assumed, self.plus_group = m, surveys, assumed, stock.plus_group
        self.top = top = true_ages(stock) - 1
        seen = _cohorts_seen(surveys, len(catch), top)
        # A cohort that was seen but not caught gets a token catch, so that F can stand for its size.
        self.token = seen & (catch[-1, :top] == 0)
        usual = catch.mean(axis=0)[:top].clip(1e-9)
        self.catch = catch.copy()
        self.catch[-1, :top] += np.where(self.token, TOKEN_CATCH * usual, 0)
        # Positions of ages: those whose F is estimated, and two kinds among them.
        self.free = np.flatnonzero(self.catch[-1, :top])
        self.unseen = self.free[~seen[self.free]]
        self.fished = self.free[~self.token[self.free]]
        # A token catch has next to no F. Passed on to the oldest age, that would make it countless.
        below = np.arange(top + 1)[assumed.oldest_from]
        uncaught = np.isin(below, np.flatnonzero(self.token)).all() and len(self.fished)
        self.oldest_from = self.fished[-len(below) :] if uncaught else below
        # Without cohorts to follow, a survey still says whether F as a whole has changed.
        self.keeps_selection = any(np.isnan(survey.single_ages).all() for survey in surveys)
        self.start = np.log(0.4 * np.where(self.token, TOKEN_CATCH, 1))[self.free]
        fits = self.survey_fits(*self.vpa(self.start[None]))
        self.used = [np.isfinite(residuals[0]) for residuals, _ in fits]

    def f_last(self, log_f: Array) -> Array:
        """F at every age in the last year. The oldest ages take the mean of some younger ones."""
        f = np.empty((len(log_f), self.catch.shape[1]))
        f[:] = np.exp(log_f).mean(axis=1, keepdims=True)  # for the ages with no catch
        f[:, self.free] = np.exp(log_f)
        f[:, self.top :] = f[:, self.oldest_from].mean(axis=1, keepdims=True)
        return f

    def vpa(self, log_f: Array) -> tuple[Array, Array]:
        """N and F of each trial."""
        catches = np.broadcast_to(self.catch, (len(log_f), *self.catch.shape))
        assumed = replace(self.assumed, f_last=self.f_last(log_f))
        return sweep(catches, self.m, exact_step, assumed, self.plus_group)

    def survey_fits(self, n: Array, f: Array) -> list[tuple[Array, Array]]:
        """Each survey's residuals and ln q. The year after the catch has the last year's Z."""
        last_year_twice = [*range(len(self.catch)), -1]
        z = (f + self.m)[:, last_year_twice]
        after = aged(n[:, -1] * np.exp(-z[:, -1]), self.plus_group)
        n = np.concatenate([n, after[:, None]], axis=1)
        log_n = np.log(np.where(n > 0, n, np.nan))
        return [survey.fit(log_n, z) for survey in self.surveys]

    def misfits(self, log_f: Array) -> Array:
        """All the residuals, and how far each unseen cohort's F is from the three years before."""
        n, f = self.vpa(log_f)
        fits = zip(self.survey_fits(n, f), self.used, strict=True)
        residuals = [table[:, cells] for (table, _), cells in fits]
        return np.hstack([*residuals, self.departures(f)])

    def departures(self, f: Array) -> Array:
        """ln(F / F of the three years before), for the cohorts that no survey saw by age.

        If only the selection is to be kept, the change that all ages share does not count.
        """
        ratio = f[:, -1] / f[:, -4:-1].mean(axis=1).clip(1e-4)
        change = np.log(ratio[:, self.unseen])
        if self.keeps_selection:
            return SELECTION_WEIGHT * (
                change - np.log(ratio[:, self.fished]).mean(axis=1, keepdims=True)
            )
        return change


def _cohorts_seen(surveys: list[SurveyIndex], years: int, ages: int) -> Array:
    """For each age of the last year: did any survey ever see that cohort on its own?"""
    observed = [np.isfinite(survey.single_ages) for survey in surveys]
    return np.array(
        [any(cells.diagonal(a + 1 - years).any() for cells in observed) for a in range(ages)]
    )


def adapt(stock: Stock, *, oldest_from: Span | None = None) -> Fitted:
    """An exact VPA, tuned by least squares on the log indices of all the stock's surveys.

    A survey at the moment t of the year should see I = q N exp(-t Z). So choose F at each age in
    the last year, run the VPA, and make this sum least:

        sum over surveys, years and ages of  (ln I - ln(q N exp(-t Z)))^2

    `fl.assess.adapt.plain_residuals??` shows that arithmetic, as in chapter 11.

    Each survey has its own catchability at each age, and all observations weigh the same. A survey
    in the year after the last catch is used, with the last year's mortality. A survey's plus group
    is fitted to the older ages together.

    An index of biomass or spawning stock is fitted to the stock at its `timing`. It cannot determine
    every age, so the cohorts that no other survey saw keep the selection of the three years before
    the last, and a note says so.

    The last stock is checked against `catch_at_age`, and a wide gap is a doubt.

    oldest_from: as for `vpa`, but it holds in the last year too. A cohort that no survey has seen
        gets the mean F of its age in the three years before the last.

    >>> import fishlib as fl
    >>> run = fl.adapt(fl.load("icelandic_haddock"))
    >>> print(f"{run.fbar.iloc[-1]:.2f}")
    0.28
    """
    catch, m = complete(stock, "Tuning", "catch", "m")
    _refuse_closed_year(stock, catch)
    surveys, notes = line_up(stock, extra_years=1)
    # Any f_last will do here: the fit replaces it.
    assumed = read_assumptions(stock, f_last=1, oldest_from=oldest_from)
    model = Model(catch, m, surveys, assumed, stock)
    failure = (
        f"The surveys of {stock.name} do not settle F in {stock.years[-1]}: ever larger or smaller "
        "values fit as well. Pool the old ages with stock.with_plus_group(age), or use "
        f"{_other(surveys)}."
    )
    with counting("ADAPT, steps") as count:

        def jacobian(log_f: Array) -> Array:
            """The search asks for the slopes once in each step."""
            count()
            return slopes(model.misfits, log_f)

        best = least_squares(model.misfits, model.start, failure, jacobian)
    return _report(stock, model, best[None], notes)


def _refuse_closed_year(stock: Stock, catch: Array) -> None:
    """The fit works through F in the last year, so that year needs a catch."""
    fished = stock.years[catch[:, : true_ages(stock)].any(axis=1)]
    if len(fished) and fished[-1] < stock.years[-1]:
        raise InputError(
            f"{stock.name} has no catch in {stock.years[-1]}, so there is no F to tune in that year. "
            "Use fl.xsa, which tunes the survivors, or end with the last year that was fished: "
            f"stock.between({stock.years[0]}, {fished[-1]})."
        )


def _other(surveys: list[SurveyIndex]) -> str:
    """Another method that can use these surveys."""
    if any(np.isfinite(survey.single_ages).any() for survey in surveys):
        return "fl.xsa, which leans on the years before"
    return "fl.catch_at_age, which takes its selection from all the years"


def _error_of_last_f(stock: Stock, model: Model, best: Array) -> float:
    """The standard error of the log of the last mean F, if the residuals are independent."""
    misfits = model.misfits(best[None])
    catchabilities = sum(cells.any(axis=0).sum() for cells in model.used)
    variance = (misfits**2).sum() / max(misfits.size - len(best) - catchabilities, 1)
    effect = slopes(lambda x: np.log(mean_f(stock, model.f_last(x)))[:, None], best)
    return float(
        np.sqrt(variance) * np.linalg.norm(effect @ np.linalg.pinv(slopes(model.misfits, best)))
    )


def _report(stock: Stock, model: Model, best: Array, notes: list[str]) -> Fitted:
    """The best trial as a result, with notes on the cohorts that were not seen or not caught."""
    assumed = replace(model.assumed, f_last=model.f_last(best)[0])
    n, f = checked_sweep(stock, model.catch, model.m, exact_step, assumed)
    f[-1, : model.top][model.token] = 0
    if len(model.unseen):
        ages = ", ".join(map(str, stock.ages[model.unseen]))
        rule = (
            "Their F keeps the selection of the three years before, and only its level is fitted."
            if model.keeps_selection
            else "Their F is that of the years before."
        )
        notes.append(f"No survey saw the fish aged {ages} in the last year by age. {rule}")
    notes += zero_notes(stock, model.catch, n, f, assumed)
    residuals, log_q = {}, {}
    for survey, (table, by_age) in zip(
        model.surveys, model.survey_fits(*model.vpa(best)), strict=True
    ):
        residuals[survey.name], log_q[survey.name] = table[0], by_age[0]
    check = cross_check(stock, n, f)
    doubts, notes = list(check.doubts), [*notes, *check.notes]
    if not check.bears_out:
        doubts += symptoms.poorly_settled(_error_of_last_f(stock, model, best[0]), symptoms.COMPARE)
    return Fitted(
        stock, n, f, "least-squares tuning", notes, residuals, log_q, doubts, model.surveys
    )
