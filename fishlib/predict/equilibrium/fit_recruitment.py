"""Fit a stock-recruitment curve by least squares on log recruits (chapter 05)."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Doubt, notes_of
from ...equations import Array
from ...errors import InputError
from ..recruitment import BevertonHolt, ConstantRecruitment, HockeyStick, Recruitment, Ricker

NO_BEND = (
    "These data never bend over, so they cannot determine k, or how large the stock could grow. "
    "Do not trust Fmsy or long projections from this curve."
)
NO_SLOPE = (
    "Recruitment does not fall at the smallest spawning stocks seen, so these data cannot "
    "determine alpha, or when the stock would collapse."
)
TRY_HOCKEY = ' A "hockey_stick" stays within what has been seen.'
# A correlation from fewer pairs of neighbouring years has a standard error of over 1/3.
FEWEST_NEIGHBOURS = 9


def best_curve(model: str, s: Array, log_r: Array) -> "Fit":
    """The curve with the least sum of (ln R - ln curve(S))^2.

    K sets the shape, and each model has its own way to find it: `ricker_k` and the two after it.
    The best alpha then makes the residuals sum to zero.
    """
    if np.ptp(s) <= 1e-9 * s.max():
        raise InputError('The spawning stock never varies, so only "constant" can be fitted.')
    kind, find_k = SHAPES[model]
    k, note = find_k(s, log_r)
    gaps = log_r - np.log(kind(alpha=1, k=k)(s))
    log_alpha = gaps.mean()
    residuals = gaps - log_alpha
    sigma = np.sqrt((residuals**2).sum() / (len(s) - 2))
    return Fit(kind(np.exp(log_alpha), k, sigma), residuals, note)


def ricker_k(s: Array, log_r: Array) -> tuple[float, str]:
    """K and a note, from the straight line ln(R / S) = ln alpha - S / K."""
    slope = np.polyfit(s / s.max(), log_r - np.log(s), 1)[0]
    return (-s.max() / slope, "") if slope < -1e-9 else (np.inf, NO_BEND + TRY_HOCKEY)


def beverton_holt_k(s: Array, log_r: Array) -> tuple[float, str]:
    """K and a note, for ln(R / S) = ln alpha - ln(1 + S / K).

    A wide grid finds the valley of the sum of squares, and a root finder where its slope is 0.
    """
    from scipy.optimize import brentq

    def residuals(log_k: float | Array) -> Array:
        """The residuals for this K, with the best alpha for it."""
        gaps = log_r - np.log(s) + np.log1p(s / np.exp(log_k))
        return gaps - gaps.mean(axis=-1, keepdims=True)

    grid = np.linspace(np.log(s.min() / 1e4), np.log(s.max() * 1e4), 400)
    best = (residuals(grid[:, None]) ** 2).sum(axis=1).argmin()
    if best == 0:
        return np.exp(grid[0]), NO_SLOPE + TRY_HOCKEY
    if best == len(grid) - 1:
        return np.inf, NO_BEND + TRY_HOCKEY
    log_k = brentq(lambda x: residuals(x) @ (s / (s + np.exp(x))), grid[best - 1], grid[best + 1])
    return np.exp(log_k), ""


def hockey_stick_k(s: Array, log_r: Array) -> tuple[float, str]:
    """K and a note, for ln R = ln alpha + ln min(S, K)."""
    # A search would stick in a local minimum. The best break is at a data point, or where the
    # line fitted to the points on its left meets the level of those on its right: try them all.
    points = np.unique(s)
    meetings = [log_r[s > p].mean() - (log_r - np.log(s))[s <= p].mean() for p in points[:-1]]
    breaks = np.r_[points, np.clip(np.exp(meetings), points[0], points[-1])]
    k = breaks[(log_r - np.log(np.minimum(s, breaks[:, None]))).var(axis=1).argmin()]
    if k == points[0]:
        return k, NO_SLOPE + " The break is put at the smallest spawning stock seen."
    if k == points[-1]:
        return (
            k,
            NO_BEND + " The break is put at the largest spawning stock seen. Steer by f01 or f30.",
        )
    return k, ""


def stick_with_break(k: float, s: Array, log_r: Array) -> "Fit":
    """The best hockey stick that breaks at K. Only alpha is fitted, so sigma divides by n - 1."""
    gaps = log_r - np.log(np.minimum(s, k))
    curve = HockeyStick(np.exp(gaps.mean()), k, gaps.std(ddof=1))
    note = ""
    if not s.min() / 2 <= k <= s.max():
        note = (
            f"The break is fixed at {k:,.0f} t, but the spawning stocks seen run from {s.min():,.0f} "
            f"to {s.max():,.0f} t, so one arm of the stick is a guess. Check that it is in tonnes."
        )
    return Fit(curve, gaps - gaps.mean(), note)


def autocorrelation(residuals: pd.Series) -> float | None:
    """The correlation of each year's residual with the year before's, if there are enough years."""
    neighbours = pd.concat([residuals, residuals.set_axis(residuals.index + 1)], axis=1).dropna()
    if len(neighbours) < FEWEST_NEIGHBOURS:
        return None
    if neighbours.std().min() < 1e-9:  # the recruits lie on the curve
        return 0.0
    return float(np.clip(np.corrcoef(neighbours.to_numpy().T)[0, 1], -0.99, 0.99))


def fit_recruitment(
    ssb: pd.Series,
    recruits: pd.Series,
    model: str,
    lag: int | None = None,
    *,
    break_at: float | None = None,
) -> Recruitment:
    """Fit "beverton_holt", "ricker", "hockey_stick" or "constant" to two Series by year.

    The recruits of a year are paired with the spawning stock of `lag` years before. For an
    assessment's own `recruits` it may be left out, and is then the stock's `recruit_lag`.
    Years that lack either are left out. The curve is the median (see `mean_curve`).
    `break_at` fixes a hockey stick's break at so many tonnes of spawners, such as Blim.

    As in chapter 05, the best curve has the least sum of squares, and for n pairs

        sigma^2 = sum of (ln R - ln curve(S))^2 / (n - 2)        (n - 1 if only the level is fitted)

    `fl.predict.equilibrium.fit_recruitment.best_curve` does this arithmetic.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> curve = fl.fit_recruitment(run.ssb, run.recruits, "ricker", lag=3)
    >>> round(curve.alpha, 2), round(curve.sigma, 2)
    (1.22, 0.53)
    """
    inputs.choice(model, "model", [*SHAPES, "constant"])
    known = getattr(recruits, "attrs", {}).get("recruit_lag")
    if lag is None and known is None:
        raise InputError(
            "Give the lag, the years from spawning to recruitment, as in lag=stock.recruit_lag."
        )
    lag = inputs.whole(known if lag is None else lag, "lag")
    pairs = _pairs(ssb, recruits, lag)
    s, log_r = pairs.ssb.to_numpy(), np.log(pairs.recruits.to_numpy())
    if break_at is not None:
        fit = stick_with_break(_checked_break(break_at, model), s, log_r)
    elif model == "constant":
        fit = _fit_constant(log_r)
    else:
        fit = best_curve(model, s, log_r)
    pairs = pairs.assign(residual=fit.residuals)
    rho = autocorrelation(pairs.residual)
    fit.curve._keep(lag=lag, pairs=pairs, note=fit.note, autocorrelation=rho or 0.0)
    fit.curve._keep(_why_no_autocorrelation="too few years were fitted" if rho is None else "")
    fit.curve._keep_notes(
        notes_of(ssb, recruits),
        [Doubt("undetermined curve", fit.note)] if fit.note else [],
        [] if model == "constant" else _other_lag(lag, known),
    )
    return fit.curve


def _checked_break(break_at: float, model: str) -> float:
    """The break in tonnes, if this model has one."""
    if model != "hockey_stick":
        raise InputError(f'Only a "hockey_stick" has a break. Leave out break_at for "{model}".')
    if not (k := inputs.number(break_at, "break_at, in tonnes,")):
        raise InputError('break_at is 0. For recruits that never fall, fit "constant".')
    return k


def _other_lag(lag: int, known: int | None) -> list[Doubt]:
    """A doubt, if the recruits were paired with other parents than the stock says."""
    if known in (None, lag):
        return []
    return [
        Doubt(
            "lag",
            f"The curve was fitted with a lag of {lag}, but the stock's is {known}. Use lag={known}, "
            f"or if {lag} is right, assess stock.replace(recruit_lag={lag}).",
        )
    ]


class Fit(NamedTuple):
    """The best curve, each pair's ln(R / curve(S)), and any doubt about it."""

    curve: Recruitment
    residuals: Array
    note: str = ""


def _fit_constant(log_r: Array) -> Fit:
    """The best constant is the geometric mean: ln r = mean of ln R."""
    curve = ConstantRecruitment(np.exp(log_r.mean()), sigma=log_r.std(ddof=1))
    return Fit(curve, log_r - log_r.mean())


def _pairs(ssb: pd.Series, recruits: pd.Series, lag: int) -> pd.DataFrame:
    """Spawners beside their recruits, labelled by the year in which the recruits appear."""
    columns = {}
    for name, series, later in (("ssb", ssb, lag), ("recruits", recruits, 0)):
        inputs.expect(series, pd.Series, f"Give {name} labelled by year, as run.{name} is.")
        series = inputs.tidy(series, name)
        inputs.refuse_negative(series, name)
        columns[name] = series.set_axis(series.index + later)
    pairs = pd.DataFrame(columns).dropna()
    for name, later in (("ssb", lag), ("recruits", 0)):
        zeros = pairs.index[pairs[name] == 0]
        if len(zeros):
            year = zeros[0] - later
            raise InputError(f"{name} is 0 in {year}, which has no log. Use {name}.drop({year}).")
    if len(pairs) < 3:
        raise InputError(
            f"With a lag of {lag}, only {len(pairs)} years have both ssb and recruits. A fit "
            "needs at least 3: give longer series, labelled by year."
        )
    return pairs


SHAPES = {
    "beverton_holt": (BevertonHolt, beverton_holt_k),
    "ricker": (Ricker, ricker_k),
    "hockey_stick": (HockeyStick, hockey_stick_k),
}
