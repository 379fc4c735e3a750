"""Least-squares tuning: the last year's F that makes a VPA agree best with the surveys."""

from dataclasses import replace

import numpy as np

from ..equations import Array, exact_step
from ..inputs import Span
from ..stock import Stock, complete
from .surveys import Fitted, least_squares, line_up
from .sweep import sweep
from .vpa import checked_sweep, read_ends, zero_notes


def adapt(stock: Stock, *, oldest_from: Span | None = None) -> Fitted:
    """An exact VPA, tuned by least squares on the log indices of all the stock's surveys.

    Each survey has its own catchability at each age, and all observations weigh the same. A survey
    in the year after the last catch is used, with the last year's mortality.

    oldest_from: as for `vpa`, but it holds in the last year too. A cohort that no survey has seen
        gets the mean F of its age in the three years before the last.
    """
    catch, m = complete(stock, "Tuning", "catch", "m")
    surveys, notes = line_up(stock, extra_years=1)
    ends, top = read_ends(stock, 1, oldest_from=oldest_from), len(stock.ages) - 1 - stock.plus_group
    observed = sum(np.isfinite(survey.log_index) for survey in surveys)
    seen = np.array([np.diagonal(observed, a + 1 - len(catch)).any() for a in range(top)])
    # A cohort that was seen but not caught gets a token catch, so that its F can stand for its size.
    usual, token = catch.mean(axis=0)[:top].clip(1e-9), seen & (catch[-1, :top] == 0)
    catch = catch.copy()
    catch[-1, :top] += 1e-12 * usual * token
    free = np.flatnonzero(catch[-1, :top])
    unseen = [a for a in free if not seen[a]]

    def last_year(log_f: Array) -> Array:
        f = np.full((len(log_f), len(stock.ages)), np.exp(log_f).mean(axis=1, keepdims=True))
        f[:, free] = np.exp(log_f)
        f[:, top:] = f[:, ends.oldest_from].mean(axis=1, keepdims=True)
        return f

    def compare(log_f: Array) -> tuple[list[Array], list[Array], Array]:
        many = np.broadcast_to(catch, (len(log_f), *catch.shape))
        n, f = sweep(many, m, exact_step, replace(ends, f_last=last_year(log_f)), stock.plus_group)
        z = (f + m)[:, [*range(len(catch)), -1], : top + 1]
        log_n = np.full(z.shape, np.nan)
        log_n[:, :-1] = np.log(np.where(n > 0, n, np.nan))[..., : top + 1]
        log_n[:, -1, 1:] = log_n[:, -2, :-1] - z[:, -2, :-1]
        fits = [survey.fit(log_n, z) for survey in surveys]
        return [residuals for residuals, _ in fits], [log_q for _, log_q in fits], f

    start = np.log(0.4 * np.where(token, 1e-12, 1))[free]
    used = [np.isfinite(table[0]) for table in compare(start[None])[0]]

    def misfits(log_f: Array) -> Array:
        residuals, _, f = compare(log_f)
        tied = np.log(f[:, -1, unseen] / f[:, -4:-1, unseen].mean(axis=1).clip(1e-4))
        return np.hstack(
            [*(table[:, cells] for table, cells in zip(residuals, used, strict=True)), tied]
        )

    failure = (
        f"The surveys of {stock.name} do not settle F in {stock.years[-1]}: ever larger or smaller "
        "values fit as well. Pool the old ages with stock.with_plus_group(age), or use fl.xsa, which "
        "leans on the years before."
    )
    best = least_squares(misfits, start, failure)[None]
    ends = replace(ends, f_last=last_year(best)[0])
    n, f = checked_sweep(stock, catch, m, exact_step, ends)
    f[-1, :top][token] = 0
    if unseen:
        ages = ", ".join(map(str, stock.ages[unseen]))
        notes.append(
            f"No survey saw the fish aged {ages} in the last year. Their F is that of the years before."
        )
    residuals, log_q = (
        {s.name: x[0] for s, x in zip(surveys, part, strict=True)} for part in compare(best)[:2]
    )
    return Fitted(
        stock,
        n,
        f,
        "least-squares tuning",
        notes + zero_notes(stock, catch, n, f, ends),
        residuals,
        log_q,
    )
