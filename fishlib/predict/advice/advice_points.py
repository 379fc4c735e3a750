"""ICES's reference points, from a limit to the spawning stock (chapter 17)."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Doubt, hushed, noted
from ..._progress import counting
from ...equations import Array
from ...errors import InputError
from ..equilibrium.fit_recruitment import fit_recruitment
from ..equilibrium.reference_points import IMPLAUSIBLE_F, NO_STOCK, ReferenceF, never_seen
from ..population import Population
from ..recruitment import ConstantRecruitment, HockeyStick
from .long_term import LongRuns

Z_95 = 1.645  # a normal error is under this many standard deviations 95 times in 100
YEARS = 200
NEVER_FAILS = (
    "Constant recruitment never fails, however small the stock, so the risks are too low and Fp05 "
    'too high. Use fl.fit_recruitment(ssb, recruits, "hockey_stick", break_at=blim).'
)
OTHER_CURVE = (
    "Flim is for the curve as it was typed. ICES finds it with a hockey stick that breaks at Blim: "
    'fl.fit_recruitment(ssb, recruits, "hockey_stick", break_at=blim).'
)
REFITTED = (
    "Flim is for a hockey stick that breaks at Blim, as in ICES, fitted to the same recruits."
)

ResultsAt = Callable[[Array], pd.DataFrame]  # the long-term results of these target F


def advice_points(
    population: Population,
    blim: float,
    *,
    autocorrelation: float | None = None,
    seed: int = 0,
    ssb_sigma: float = 0.2,
    btrigger: float | None = None,
    f_cv: float = 0.212,
    f_autocorrelation: float = 0.423,
    replicates: int = 1000,
    max_f: float = 3,
) -> pd.Series:
    """Three spawning stocks in tonnes and three mean F, as chapter 17 derives them.

    blim: as given; the stock under which recruitment is impaired, or unknown.
    bpa: blim exp(1.645 ssb_sigma), where `ssb_sigma` is the error in the log of an estimated stock.
    btrigger: the stock under which the advice rule lowers F. It is bpa, unless given. For a
        stock long fished at Fmsy, give `long_term`'s `ssb_p05` at Fmsy, if that is higher.
    flim: the F that leaves the stock under blim half the time, with no rule and no advice error.
        As in ICES, a fitted curve gives way here to a hockey stick that breaks at blim.
    fp05: the target that leaves it there 5% of the time, with the rule and the advice error.
    fmsy: the target of the largest median catch, with the error and no rule; but at most fp05:
        Fmsy = min(F at the peak, Fp05).

    The steps are in this function. Each F is a search among the results of `fl.long_term`.

    The errors are those of `long_term`, with ICES's defaults; the recruits' `autocorrelation` is the
    curve's own, unless given. An F that cannot be found from 0 to `max_f` is NaN, with a warning.
    `.attrs["notes"]` says why, and has the population's notes.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, fl.HockeyStick(alpha=1.2, k=125_000, sigma=0.4))
    >>> points = fl.advice_points(start, 125_000, replicates=100, seed=1)
    >>> round(points["bpa"]), bool(points["fmsy"] < points["fp05"] < points["flim"])
    (173697, True)
    """
    blim = inputs.number(blim, "blim, in tonnes,")
    if not blim:
        raise InputError("blim is 0. Give the tonnes of spawners under which recruitment suffers.")
    bpa = blim * np.exp(Z_95 * inputs.number(ssb_sigma, "ssb_sigma, a share like 0.2,", 0, 1))
    btrigger = bpa if btrigger is None else inputs.number(btrigger, "btrigger, in tonnes,", blim)
    max_f = inputs.number(max_f, "max_f", 0.1, 20)
    runs = LongRuns(population, blim, autocorrelation, replicates, seed, YEARS)
    if not runs.unfished_recruits:
        raise InputError(NO_STOCK)
    errors = runs.advice_errors(f_cv, f_autocorrelation)
    with_stick, curve_note = _breaking_at_blim(population, blim)
    stick_runs = LongRuns(with_stick, blim, autocorrelation, replicates, seed, YEARS)

    with counting("Years simulated") as tick:
        with_error = partial(runs.run, tick=tick, errors=errors)
        flim = _f_at_risk(partial(stick_runs.run, tick=tick), 0.5, "Flim", max_f)
        fp05 = _f_at_risk(partial(with_error, trigger=btrigger), 0.05, "Fp05", max_f)
        peak = _peak_of_catch(with_error, max_f)
        fmsy = _capped(peak, fp05)
        about_fmsy = _about_fmsy(fmsy.f, peak, with_error, population)
        peak_note = _peak_note(peak, fmsy, with_error)

    points = {"flim": flim, "fp05": fp05, "fmsy": fmsy}
    values = {"blim": blim, "bpa": bpa, "btrigger": btrigger}
    result = pd.Series(values | {name: point.f for name, point in points.items()}, name="value")
    result.attrs["mixed_units"] = True  # so that fl.table does not round F as it does tonnes
    never_fails = isinstance(population.recruitment, ConstantRecruitment)
    return noted(
        result.rename_axis("point"),
        population.notes,
        [
            Doubt("missing point", point.why_missing)
            for point in points.values()
            if np.isnan(point.f)
        ],
        [Doubt("fmsy", words) for words in about_fmsy],
        [Doubt("blim", NEVER_FAILS)] if never_fails else [],
        unseen_blim(blim, population.past_ssb),
        peak_note,
        curve_note,
        runs.note,
    )


def _breaking_at_blim(population: Population, blim: float) -> tuple[Population, str]:
    """The population for Flim, and a note if its curve is not the user's own, or not ICES's."""
    curve = population.recruitment
    if isinstance(curve, HockeyStick) and abs(curve.k / blim - 1) < 0.01:
        return population, ""
    if (pairs := curve.pairs) is None:
        return population, OTHER_CURVE
    parents = pairs.ssb.set_axis(pairs.index - population._lag)
    with hushed():
        stick = fit_recruitment(
            parents, pairs.recruits, "hockey_stick", population._lag, break_at=blim
        )
        return population.replace(recruitment=stick), REFITTED


class NoSafeF(ReferenceF):
    """A point that is missing because even an unfished stock runs too great a risk."""


def _f_at_risk(table: ResultsAt, risk: float, name: str, max_f: float) -> ReferenceF:
    """The target F with this risk. The luck is the same each time, so risk grows steadily with F."""
    from scipy.optimize import brentq

    @cache
    def excess(f: float) -> float:
        """How far the risk at this F is over the one sought."""
        return float(table(np.array([f])).risk.iloc[0]) - risk

    if excess(0.0) >= 0:
        return NoSafeF(
            np.nan,
            f"There is no {name}: even with no fishing, the stock is under Blim in "
            f"{excess(0.0) + risk:.0%} of years. Check that Blim is in tonnes, and suits the curve.",
        )
    if excess(max_f) < 0:
        return ReferenceF(
            np.nan,
            f"There is no {name}: the risk stays under {risk:.0%} at every F up to {max_f:g}. "
            "Check that Blim is in tonnes, or raise max_f.",
        )
    return ReferenceF(brentq(excess, 0.0, max_f, xtol=2e-4), "")


def _peak_of_catch(table: ResultsAt, max_f: float) -> ReferenceF:
    """The F of the largest median catch: a wide grid, then two finer ones around the best F."""
    grid = np.r_[0, np.geomspace(max_f / 100, max_f, 11)]
    for _ in range(3):
        best = int(table(grid).yields.to_numpy().argmax())
        peak = grid[best]
        grid = np.linspace(grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)], 9)
    if peak == max_f:
        return ReferenceF(np.nan, f"The median catch has no peak at any F up to {max_f:g}.")
    if not peak:
        return ReferenceF(
            np.nan, "No F gives a lasting catch. Check the catch weights and the curve."
        )
    return ReferenceF(peak, "")


def _capped(peak: ReferenceF, fp05: ReferenceF) -> ReferenceF:
    """Fmsy: the lower of the two, or the one that exists."""
    if isinstance(fp05, NoSafeF):
        return ReferenceF(np.nan, "So no F is precautionary, and there is no Fmsy.")
    return ReferenceF(np.fmin(peak.f, fp05.f), f"There is no Fmsy. {peak.why_missing}")


def _about_fmsy(
    fmsy: float, peak: ReferenceF, table: ResultsAt, population: Population
) -> list[str]:
    """Doubts about an Fmsy that is no peak, is absurd, or leads where no stock has been seen."""
    if np.isnan(fmsy):
        return []
    doubts = [never_seen(table(np.array([fmsy])).ssb.iloc[0], population.past_ssb)]
    if np.isnan(peak.f):
        doubts.append(
            f"{peak.why_missing} Fmsy is only its cap, Fp05: compare it with f01 and f30."
        )
    if fmsy > IMPLAUSIBLE_F:
        doubts.append(
            f"Fmsy is {fmsy:.1f}, which would take nearly every fish. Compare it with f30."
        )
    return doubts


def unseen_blim(blim: float, past_ssb: pd.Series) -> list[Doubt]:
    """A doubt, if the limit is far from every spawning stock on record: often a slip of units."""
    past = past_ssb.dropna()
    # A short record may never have come near the limit.
    if blim < past.min() / (2 if len(past) >= 10 else 20):
        seen = f"no spawning stock under {past.min():,.0f} t"
    elif blim > 10 * past.max():
        seen = f"no spawning stock over {past.max():,.0f} t"
    else:
        return []
    return [
        Doubt(
            "blim",
            f"Blim is {blim:,.0f} t, but {seen} has been seen, so the points and the risks rest on "
            "a guess. Check that they are in tonnes, and for this assessment.",
        )
    ]


def _peak_note(peak: ReferenceF, fmsy: ReferenceF, table: ResultsAt) -> str:
    """A note, if the risk and not the catch has set Fmsy, or if the catch hardly sets it."""
    if np.isnan(peak.f) or np.isnan(fmsy.f):
        return ""
    if fmsy.f < peak.f:
        return f"The median catch peaks at F = {peak.f:.2f}, which is too risky, so Fmsy is Fp05."
    catch = table(peak.f * np.array([0.8, 1, 1.25])).yields
    flat = catch.index[catch >= 0.99 * catch.max()]
    if len(flat) == 1:
        return ""
    return (
        f"The median catch is within 1% of its peak from F = {flat[0]:.2f} to {flat[-1]:.2f}, so "
        "Fmsy is only loosely determined."
    )
