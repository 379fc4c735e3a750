"""A statistical catch-at-age model: run forwards, and fitted by least squares on logs."""

import numpy as np
import pandas as pd

from .. import inputs
from ..equations import Array, share_caught
from ..errors import InputError, warn
from ..stock import Stock, complete
from .result import mean_f, spawners
from .surveys import Fitted, least_squares, line_up, slopes


def catch_at_age(
    stock: Stock,
    f_last: float | None = None,
    *,
    plateau_age: int | None = None,
    catch_cv: float = 0.2,
    survey_cv: float = 0.3,
) -> Fitted:
    """Doubleday's method: fit each cohort's size, each year's mean F and one selection pattern.

    f_last: mean F in the last year. Give it to fit the catches alone; leave it out to have the
        stock's surveys settle it.
    plateau_age: selection is level from this age up. By default, the true age before the last.
    catch_cv, survey_cv: only their ratio matters. It says how to weigh the two kinds of data.

    Zeros and gaps, in the catch too, are left out. `.standard_errors` has those of log ssb, fbar and
    recruits by year: roughly their CVs, if the model is true and its errors are independent.
    """
    [m] = complete(stock, "A catch-at-age model", "m")
    (years, ages), true_ages = m.shape, len(stock.ages) - stock.plus_group
    age = stock.ages[max(true_ages - 2, 0)] if plateau_age is None else plateau_age
    plateau = inputs.span((age, age), stock.ages, "plateau_age")[0] - stock.ages[0]
    surveys, notes = line_up(stock) if f_last is None else ([], [])
    fixed = [] if f_last is None else [np.log(inputs.number(f_last, "f_last", 1e-3, 10))]
    ratio = inputs.number(catch_cv, "catch_cv", 1e-3) / inputs.number(survey_cv, "survey_cv", 1e-3)
    log_catch = np.log(stock.catch.where(stock.catch > 0).to_numpy())
    if gaps := np.isnan(log_catch).sum():
        notes.append(f"{gaps} catches are zero or missing, and were left out.")

    def model(x: Array) -> tuple[Array, Array]:
        """N and F for each row of x: log N in the first year, recruits, selection and mean F."""
        x = np.exp(np.hstack([x, np.tile(fixed, (len(x), 1))]))
        first, recruits, selection, level = np.split(
            x, np.cumsum([ages, years - 1, plateau]), axis=1
        )
        selection = np.hstack([selection, np.ones((len(x), ages - plateau))])
        f = level[:, :, None] * (selection / mean_f(stock, selection)[:, None])[:, None]
        n, surviving = np.empty_like(f), np.exp(-f - m)
        n[:, 0], n[:, 1:, 0] = first, recruits
        for y in range(years - 1):
            alive = n[:, y] * surviving[:, y]
            n[:, y + 1, 1:] = alive[:, :-1]
            n[:, y + 1, -1] += alive[:, -1] * stock.plus_group
        return n, f

    def compare(x: Array) -> tuple[dict[str, Array], dict[str, Array]]:
        n, f = model(x)
        residuals, log_q = {"catch": log_catch - np.log(n * share_caught(f, m))}, {}
        log_n, z = np.log(n[..., :true_ages]), (f + m)[..., :true_ages]
        for survey in surveys:
            residuals[survey.name], log_q[survey.name] = survey.fit(log_n, z)
        return residuals, log_q

    used = [np.isfinite(table) for table in (log_catch, *(survey.log_index for survey in surveys))]

    def misfits(x: Array) -> Array:
        tables = zip(compare(x)[0].values(), used, strict=True)
        return np.hstack(
            [table[:, cells] * (ratio if k else 1) for k, (table, cells) in enumerate(tables)]
        )

    def log_results(x: Array) -> dict[str, Array]:
        n, f = model(x)
        series = {"recruits": n[..., 0], "fbar": mean_f(stock, f)}
        if all(
            table is not None and table.notna().all(axis=None)
            for table in (stock.stock_weight, stock.maturity)
        ):
            series["ssb"] = spawners(stock, n, f)
        return {name: np.log(values) for name, values in series.items()}

    typical = np.nan_to_num(pd.DataFrame(log_catch).mean().to_numpy())
    shape = np.minimum(typical + 0.5 * np.arange(ages) - typical[plateau] - 0.5 * plateau, 0)
    size = typical - np.log(share_caught(0.4 * np.exp(shape), m[0]))
    start = np.r_[
        size, np.full(years - 1, size[0]), shape[:plateau], np.full(years - len(fixed), np.log(0.4))
    ]
    failure = (
        f"The data of {stock.name} do not settle this model. Try a lower plateau_age, fewer ages or "
        "other years, or give f_last. Every cohort and every year needs a catch or an index."
    )
    best = least_squares(misfits, start, failure)
    spare = (
        sum(cells.sum() for cells in used) - len(best) - sum(x.any(axis=0).sum() for x in used[1:])
    )
    if spare < 1:
        raise InputError(failure)
    gradient = slopes(misfits, best)
    covariance = (misfits(best[None]) ** 2).sum() / spare * np.linalg.inv(gradient.T @ gradient)
    errors = {}
    for name in log_results(best[None]):
        effect = slopes(lambda x, name=name: log_results(x)[name], best)  # type: ignore[misc]
        errors[name] = np.sqrt((effect @ covariance * effect).sum(axis=1).clip(0)).round(8)
    (n,), (f,) = model(best[None])
    residuals, log_q = ({name: x[0] for name, x in part.items()} for part in compare(best[None]))
    table = pd.DataFrame(errors, stock.years)
    if (worst := table.fbar.iloc[-1]) > 0.4:
        notes.insert(
            0,
            f"The data barely settle the last mean F: its log has a standard error of {worst:.1f}.",
        )
        warn(f"{notes[0]} Try a lower plateau_age, or give f_last.")
    return Fitted(stock, n, f, "catch-at-age model", notes, residuals, log_q, standard_errors=table)
