"""What a state-space model gives: an assessment with its likelihood, variances and intervals."""

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Doubt, doubts_among
from ..._numerics.differences import slopes_along
from ...equations import Array, share_caught
from ...errors import InputError
from ...stock import mean_f, spawners
from ..tuning.fitted import Fitted
from .doubts import notes_on, remarks_on
from .laplace import NUDGE
from .model import Model
from .search import Optimum


class StateSpaceFit(Fitted):
    """A fitted state-space model. Its `n` and `f` are the best states.

    nll: minus the log of the likelihood. Of two fits to the same data, the lower is the better.
    sigmas: the estimated sd of each kind of error, on the log scale. With `sd_breaks` there is one
        for each group of ages, named like "catch, ages 3-7".
    rho: the correlation between the steps of ln F at neighbouring ages.
    standard_errors: those of log recruits, fbar and ssb by year, which are roughly their CVs.
    survivors: thousands by age on 1 January after the last catch, if `next_year=True` found a survey
        in that year, and otherwise None. If no survey saw the youngest age then, its number merely
        repeats the last recruits.

    >>> import fishlib as fl
    >>> run = fl.state_space(fl.load("north_sea_cod").with_plus_group(6))
    >>> run.sigmas.index.tolist()
    ['steps of F', 'steps of recruits', 'survival', 'catch', 'ibts_q1']
    """

    nll: float
    sigmas: pd.Series
    rho: float
    standard_errors: pd.DataFrame
    survivors: pd.Series | None = None
    _saw_next_recruits: bool = False

    def interval(self, name: str) -> pd.DataFrame:
        """The estimate of "ssb", "fbar" or "recruits", and its 95% interval if the model is true.

        As in SAM's reports, that is two standard errors either way on the log scale.

        >>> import fishlib as fl
        >>> run = fl.state_space(fl.load("north_sea_cod").with_plus_group(6))
        >>> list(run.interval("ssb"))
        ['low', 'estimate', 'high']
        """
        inputs.choice(name, "The series", ("recruits", "fbar", "ssb"))
        estimate = getattr(self, name)
        factor = np.exp(2 * self.standard_errors[name])
        table = pd.DataFrame(
            {"low": estimate / factor, "estimate": estimate, "high": estimate * factor}
        )
        table.attrs = dict(estimate.attrs)
        return table

    def _facts(self) -> tuple[str, dict[str, str]]:
        """An assessment's rows, with the last year's intervals and the likelihood."""
        heading, rows = super()._facts()
        year, notes = self.stock.years[-1], rows.pop("Notes")
        labels = {"fbar": "Mean F", "recruits": "Recruits", "ssb": "Spawning stock"}
        for name in self.standard_errors:
            low, _, high = self.interval(name).iloc[-1]
            style = ".3f" if name == "fbar" else ",.0f"
            rows[f"{labels[name]} in {year}"] += f"; 95% interval {low:{style}} to {high:{style}}"
        rows["Negative log-likelihood"] = f"{self.nll:.2f}"
        rows["Holds"] = rows.pop("Holds") + ", .interval(name), .sigmas, .rho, .residuals"
        if self.survivors is not None:
            rows["Holds"] += f", .survivors (1 January {year + 1})"
        return heading, {**rows, "Notes": notes}


def report(model: Model, optimum: Optimum, notes: list[str]) -> StateSpaceFit:
    """Label the best states and parameters, and look them over."""
    states, parameters = optimum.point.states, optimum.point.parameters
    n, f = np.exp(states[model.n]), np.exp(states[model.f])
    residuals = {"catch": model.log_catch - np.log(n * share_caught(f, model.m))}
    log_q = {}
    for survey, places in zip(model.surveys, model.q, strict=True):
        log_q[survey.name] = parameters[places]
        expected = parameters[places] + survey.log_seen(np.log(n), f + model.m)
        residuals[survey.name] = survey.log_index - expected
    # The tables end with the catch. Only the survivors and the surveys' residuals go a year further.
    survivors = pd.Series(n[-1], model.stock.ages, name="survivors") if model.next_year else None
    saw_recruits = any(np.isfinite(one.single_ages[-1, :1]).any() for one in model.surveys)
    n, f = n[: len(model.stock.years)], f[: len(model.stock.years)]
    errors = standard_errors(model, optimum)
    remarks = [*notes, *notes_on(model, parameters), *remarks_on(model, optimum, n, f, errors)]
    return StateSpaceFit(
        model.stock,
        n,
        f,
        "state-space model",
        [remark for remark in remarks if not isinstance(remark, Doubt)],
        residuals=residuals,
        log_q=log_q,
        doubts=doubts_among(remarks),
        surveys=model.surveys,
        nll=float(optimum.point.nll),
        sigmas=pd.Series(np.exp(parameters[: len(model.sd_names)]), model.sd_names, name="sd"),
        rho=0.0 if model.rho is None else float(np.tanh(parameters[model.rho])),
        standard_errors=errors,
        survivors=survivors,
        _saw_next_recruits=model.next_year and saw_recruits,
    )


def standard_errors(model: Model, optimum: Optimum) -> pd.DataFrame:
    """Of the log of each series: what the states leave open, and what the parameters add to that."""
    point, (years, width) = optimum.point, model.shape
    tangent = point.tangent.reshape(years, width, -1)
    covariance = point.covariance + tangent @ optimum.covariance @ tangent.transpose(0, 2, 1)
    names = list(_log_series(model, point.states[None]))

    def log_series(trials: Array) -> Array:
        return np.stack(list(_log_series(model, trials).values()), axis=-1)

    # A year's value depends on that year's states alone, so one nudge serves all the years.
    slopes = slopes_along(log_series, point.states, np.tile(np.eye(width), years), NUDGE)
    # The delta method, for each year y and series s. i and j are states.
    variances = np.einsum("iys,yij,jys->ys", slopes, covariance[: len(model.stock.years)], slopes)
    return pd.DataFrame(np.sqrt(variances), model.stock.years, names)


def _log_series(model: Model, trials: Array) -> dict[str, Array]:
    """The log of each series by year, for each trial. The spawning stock needs weights and maturity."""
    years = len(model.stock.years)
    n, f = np.exp(trials[:, model.n[:years]]), np.exp(trials[:, model.f[:years]])
    series = {"recruits": np.log(n[..., 0]), "fbar": np.log(mean_f(model.stock, f))}
    try:
        ssb = spawners(model.stock, n, f)
    except InputError:
        return series
    # A year with no mature fish has a spawning stock of exactly 0, and so no error.
    return {**series, "ssb": np.log(np.where(ssb > 0, ssb, 1))}
