"""A statistical catch-at-age model (chapter 10): run forwards, and fitted by least squares on logs.

`forwards` and `Model` are the model, and `catch_at_age` fits it.
weighting.py says how much each catch counts.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._numerics.least_squares import least_squares, slopes
from ...equations import Array, aged, share_caught
from ...errors import InputError
from ...stock import Stock, complete, mean_f, spawners, true_ages
from ..tuning import symptoms
from ..tuning.fitted import Fitted
from ..tuning.survey_indices import SurveyIndex, line_up
from .weighting import age_weights, shares_of_tonnes, total_misfits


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

    def compare(self, x: Array) -> tuple[dict[str, Array], dict[str, Array]]:
        """The residuals of the catch and of each survey, and each survey's ln q."""
        n, f = self.tables(x)
        residuals = {"catch": self.log_catch - np.log(n * share_caught(f, self.m))}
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
        """A steady stock, fished at F = 0.4, that gives each age's typical catch."""
        years, ages = self.m.shape
        typical = np.nan_to_num(pd.DataFrame(self.log_catch).mean().to_numpy())
        # With Z near 0.5, what the catch curve lacks of a straight line is selection.
        log_s = typical + 0.5 * np.arange(ages) - typical[self.plateau] - 0.5 * self.plateau
        log_s = np.minimum(log_s, 0)
        log_n = typical - np.log(share_caught(0.4 * np.exp(log_s), self.m[0]))
        log_recruits = np.full(years - 1, log_n[0])
        log_f = np.full(years if self.f_last is None else years - 1, np.log(0.4))
        return np.concatenate([log_n, log_recruits, log_s[: self.plateau], log_f])


def catch_at_age(
    stock: Stock,
    f_last: float | None = None,
    *,
    plateau_age: int | None = None,
    catch_cv: float = 0.2,
    survey_cv: float = 0.3,
) -> Fitted:
    """Doubleday's method: fit each cohort's size, each year's mean F and one selection pattern.

        F[y, a] = f[y] s[a]
        N[y+1, a+1] = N[y, a] exp(-Z[y, a])
        C = N (F / Z) (1 - exp(-Z))

    The fit makes the sum of (ln C observed - ln C predicted)^2 least, with the like sum for each
    survey. `fl.assess.catch_at_age.forwards??` shows the arithmetic of N, and `Model`, below it,
    that of F, C and the misfits.

    f_last: mean F in the last year. Give it to fit the catches alone; leave it out to have the
        stock's surveys settle it.
    plateau_age: selection is level from this age up. By default, the true age before the last.
    catch_cv, survey_cv: only their ratio matters. It says how to weigh the two kinds of data.

    If the stock has catch weights, the ages that give most of the tonnes count for more, and each
    year's tonnes are fitted too. `.fitted_yields` has the model's own tonnes, and a doubt says when
    they miss. Surveys may be by age, with or without a plus group, or of biomass or spawning stock.

    Zeros and gaps, in the catch too, are left out. `.standard_errors` has those of log ssb, fbar and
    recruits by year: roughly their CVs, if the model is true and its errors are independent.

    >>> import fishlib as fl
    >>> cod = fl.load("north_sea_cod").between(2006, 2015).with_ages(1, 6)
    >>> run = fl.catch_at_age(cod, f_last=0.45)
    >>> print(f"{run.fbar[2015]:.2f}", list(run.standard_errors))
    0.45 ['recruits', 'fbar', 'ssb']
    """
    [m] = complete(stock, "A catch-at-age model", "m")
    plateau = _plateau(stock, plateau_age)
    if f_last is None:
        surveys, notes = line_up(stock)
    else:
        surveys, notes = [], []
        f_last = inputs.number(f_last, "f_last", 1e-3, 10)
    catch_cv = inputs.number(catch_cv, "catch_cv", 1e-3)
    survey_cv = inputs.number(survey_cv, "survey_cv", 1e-3)
    model = Model(
        stock=stock,
        m=m,
        log_catch=np.log(stock.catch.where(stock.catch > 0).to_numpy()),
        shares=shares_of_tonnes(stock),
        surveys=surveys,
        survey_weight=catch_cv / survey_cv,
        plateau=plateau,
        f_last=f_last,
    )
    failure = (
        f"The data of {stock.name} do not settle this model. Try a lower plateau_age, fewer ages or "
        "other years, or give f_last. Every cohort and every year needs a catch or an index."
    )
    best = least_squares(model.misfits, model.first_guess(), failure)
    return _report(model, best, _standard_errors(model, best, failure), notes)


def _plateau(stock: Stock, age: int | None) -> int:
    """The position of `plateau_age` among the stock's ages."""
    if age is None:
        return max(true_ages(stock) - 2, 0)
    return inputs.span((age, age), stock.ages, "plateau_age")[0] - stock.ages[0]


def _error_effects(model: Model, best: Array, failure: str) -> Array:
    """How far each parameter (down) is moved by a typical error in each observation (across).

    The weights are a choice, and not a measure of precision. So the size of a typical error comes
    from the residuals, for each age of the catch and of each survey.
    """
    residuals = model.residuals(best[None])[0]
    catches, *surveyed = model.observed()
    if len(residuals) <= len(best) + sum(cells.any(axis=0).sum() for cells in surveyed):
        raise InputError(failure)
    weighting, gradient = slopes(model.weighted, residuals), slopes(model.residuals, best)
    effects = np.linalg.pinv(weighting @ gradient) @ weighting
    # The fit absorbs part of each error. This is the share of its variance left in the residual.
    left = ((np.eye(len(residuals)) - gradient @ effects) ** 2).sum(axis=1)
    sizes, start = np.empty(len(residuals)), 0
    for cells in (catches, *surveyed):
        ages = np.nonzero(cells)[1]
        for age in np.unique(ages):
            own = start + np.flatnonzero(ages == age)
            freedom = left[own].sum() - (cells is not catches)  # a survey's q takes one
            sizes[own] = np.sqrt((residuals[own] ** 2).sum() / max(freedom, 0.5))
        start += len(ages)
    return effects * sizes


def _standard_errors(model: Model, best: Array, failure: str) -> pd.DataFrame:
    """Of the log of each series: the errors of all the observations, carried through the fit."""
    effects = _error_effects(model, best, failure)
    names = ["recruits", "fbar"]
    if _is_whole(model.stock.stock_weight) and _is_whole(model.stock.maturity):
        names.append("ssb")
    errors = {}
    for name in names:
        effect = slopes(partial(_log_series, model, name), best)
        errors[name] = np.linalg.norm(effect @ effects, axis=1).round(8)
    return pd.DataFrame(errors, model.stock.years)


def _is_whole(table: pd.DataFrame | None) -> bool:
    """Is the table there, with no gaps?"""
    return table is not None and table.notna().all(axis=None)


def _log_series(model: Model, name: str, x: Array) -> Array:
    """The log of "recruits", "fbar" or "ssb" by year, for each trial."""
    n, f = model.tables(x)
    if name == "recruits":
        return np.log(n[..., 0])
    if name == "fbar":
        return np.log(mean_f(model.stock, f))
    return np.log(spawners(model.stock, n, f))


def _report(model: Model, best: Array, errors: pd.DataFrame, notes: list[str]) -> Fitted:
    """The best trial as a result, with doubts if its last F is poorly known or its tonnes miss."""
    gaps = np.isnan(model.log_catch).sum()
    if gaps:
        notes.append(f"{gaps} catches are zero or missing, and were left out.")
    n, f = model.tables(best[None])
    doubts = symptoms.poorly_settled(
        errors.fbar.iloc[-1], "Try a lower plateau_age or fewer years, or give f_last."
    )
    remedy = "Trust the catches more, with a smaller catch_cv, or fit" if model.surveys else "Fit"
    doubts += symptoms.missed_tonnes(
        model.stock, n[0], f[0], f"{remedy} fewer years, in which selection was steady."
    )
    residuals, log_q = model.compare(best[None])
    return Fitted(
        model.stock,
        n[0],
        f[0],
        "catch-at-age model",
        notes,
        residuals={name: trials[0] for name, trials in residuals.items()},
        log_q={name: trials[0] for name, trials in log_q.items()},
        doubts=doubts,
        surveys=model.surveys,
        standard_errors=errors,
    )
