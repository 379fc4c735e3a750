"""Virtual population analysis (chapter 02; its solver is chapter 07's).

`plain_vpa` is the method as the chapter writes it, one cell at a time. `vpa` gives the same numbers
faster, and copes with zero catches and plus groups. For that it uses:

    sweep.py         the same loop, a whole year at a time, with `exact_step` for `solve_f`
    steps.py         the two ways to fill a cell
    plus_group.py    the three rules of chapter 08
    assumptions.py   the user's assumptions, checked
    checks.py        what a finished sweep refuses, and its notes on zero catches
    doubts.py        signs that the result is wrong
"""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._checks.data import unmarked_plus_group
from ..._checks.inputs import Span, Values
from ..._numerics.iteration import settle
from ...equations import Array, exact_step, share_caught
from ...errors import InputError
from ...stock import Stock, complete
from ..assessment import Assessment
from .assumptions import read_assumptions
from .checks import refuse_catch_without_f, refuse_overflow, zero_notes
from .doubts import percentages, runaway, unlike_last_year
from .steps import Step
from .sweep import Assumptions, sweep


def plain_vpa(catch: Array, m: Array, f_last: Array, oldest_from: slice) -> tuple[Array, Array]:
    """N and F, as arrays [year, age], from catches with no zeros and no plus group.

    The oldest age gets the mean F of the columns `oldest_from`. Position -1 is the last.
    """
    years, ages = catch.shape
    n, f = np.zeros((years, ages)), np.zeros((years, ages))

    f[-1] = f_last
    n[-1] = catch[-1] / share_caught(f[-1], m[-1])  # the catch equation, solved for N
    for y in reversed(range(years - 1)):
        for a in range(ages - 1):
            survivors = n[y + 1, a + 1]
            f[y, a] = solve_f(catch[y, a], survivors, m[y, a])
            n[y, a] = survivors * np.exp(f[y, a] + m[y, a])  # the stock equation, backwards
        f[y, -1] = f[y, oldest_from].mean()
        n[y, -1] = catch[y, -1] / share_caught(f[y, -1], m[y, -1])
    return n, f


def solve_f(catch: float, survivors: float, m: float) -> float:
    """The F, under 10, at which C = (F / Z) (exp(Z) - 1) N'."""
    from scipy.optimize import brentq  # here, because SciPy is slow to import

    def gap(f: float) -> float:
        """The catch that this F predicts, less the one that was taken."""
        z = f + m
        return float(f / z * (np.exp(z) - 1) * survivors - catch)

    return float(brentq(gap, 1e-12, 10))


def vpa(
    stock: Stock,
    f_last: Values | None = None,
    *,
    f_oldest: Values | None = None,
    oldest_from: Span | None = None,
    plus_rule: str = "catch",
    plus_ratio: float = 1,
    mean_years: int | None = None,
) -> Assessment:
    """Virtual population analysis: N and F by the exact catch equation, solved to 1e-10.

    From a cohort's survivors N' and its catch C, find F, and then step back a year:

        C = (F / Z) (exp(Z) - 1) N',   with Z = F + M
        N = N' exp(Z)

    `fl.assess.vpa.plain_vpa??` shows that arithmetic, as in chapter 02. This function gives the
    same numbers a whole year at a time. `fl.assess.vpa.plus_group??` shows the rules of chapter 08.

    f_last: F by age in the last year (one number serves for all ages).
    f_oldest: F on the oldest true age in the other years, one number or a Series by year.
    oldest_from: instead, take that F as the mean over these ages (first, last) in the same
        year. With neither, the three ages below are averaged.
    plus_rule: "catch" gives a plus group the F of the oldest true age, and finds its N from its
        own catch. The other two rules settle F on those ages themselves. "linked" makes the plus
        group the survivors of itself and of the age below. "steady" puts C Z / F in its column:
        the fish that enter it in a steady state, and so not the whole group.
    plus_ratio: the plus group's F over that of the age below, under any of the rules. In the last
        year it applies only if `f_last` is one number.
    mean_years: instead of `f_last`, find the F that equals, at each age, the mean of this many
        years before the last.

    A cohort whose last catches are zero starts from its last positive catch, with the F assumed
    for its end. The result's `notes` say where.

    >>> import fishlib as fl
    >>> cod = fl.load("icelandic_cod").between(1974, 1979)
    >>> run = fl.vpa(cod, f_last=0.5)
    >>> print(f"{run.fbar[1979]:.2f}")  # the last year is the guess itself
    0.50
    >>> run.n.shape  # years down, ages across
    (6, 12)
    """
    return work_backwards(
        stock,
        "VPA",
        exact_step,
        f_last=f_last,
        f_oldest=f_oldest,
        oldest_from=oldest_from,
        plus_rule=plus_rule,
        plus_ratio=plus_ratio,
        mean_years=mean_years,
    )


def work_backwards(stock: Stock, method: str, step: Step, **given: Any) -> Assessment:
    """Check the data and the `given` assumptions, sweep with `step`, and report."""
    catch, m = complete(stock, f"A {method}", "catch", "m")
    assumed = read_assumptions(stock, **given)
    n, f = checked_sweep(stock, catch, m, step, assumed)
    notes = zero_notes(stock, catch, n, f, assumed)
    if assumed.plus_rule == "steady":
        notes.append(
            "The last column of N counts only the fish entering the plus group, not all of it."
        )
    doubts = percentages(assumed) + unlike_last_year(stock, catch, assumed.mean_years)
    # An unmarked plus group, which the Assessment itself reports, would explain a runaway.
    if not unmarked_plus_group(stock):
        doubts += runaway(stock, catch, f, m)
    return Assessment(stock, n, f, method, notes, doubts)


def checked_sweep(
    stock: Stock, catch: Array, m: Array, step: Step, assumed: Assumptions
) -> tuple[Array, Array]:
    """The sweep, refusing any result in which a catch came from nowhere."""
    if assumed.mean_years:
        assumed = replace(assumed, f_last=_own_mean(stock, catch, m, step, assumed))
    with np.errstate(all="ignore"):  # whatever overflows is reported below, in words
        n, f = sweep(catch, m, step, assumed, stock.plus_group)
    refuse_overflow(stock, n, f)
    refuse_catch_without_f(stock, catch, f)
    return n, f


def _own_mean(stock: Stock, catch: Array, m: Array, step: Step, assumed: Assumptions) -> Array:
    """The last year's F that equals the mean of the years before, which themselves depend on it."""
    years = assumed.mean_years
    assert years is not None

    def renew(log_f: Array) -> Array:
        """Sweep from this F, and give the mean F that comes out. An unfished age gets the least."""
        _, f = sweep(catch, m, step, replace(assumed, f_last=np.exp(log_f)), stock.plus_group)
        mean = f[-1 - years : -1].mean(axis=0)
        return np.log(np.where(mean > 0, mean, mean[mean > 0].min(initial=1)))

    failure = (
        f"For {stock.name}, no F in {stock.years[-1]} equals the mean of the {assumed.mean_years} years "
        "before: it drifts without end. Try other mean_years, give f_last, or tune to a survey."
    )
    f_last = np.exp(settle(renew, np.full(len(stock.ages), np.log(0.5)), failure))
    if f_last.max() < 1e-4:  # no fishing on a boundless stock fits any catches
        raise InputError(failure)
    return f_last
