"""Pope's cohort analysis (chapter 03): a VPA in which the catch is taken in one instant.

`plain_cohort_analysis` is the method as the chapter writes it. `cohort_analysis` gives the same
numbers by the sweep that it shares with `vpa`, with `pope_step` of equations.py as its step.
"""

from functools import partial

import numpy as np

from .._checks import inputs
from .._checks.inputs import Span, Values
from ..equations import Array, pope_step
from ..stock import Stock
from .assessment import Assessment
from .vpa import work_backwards


def plain_cohort_analysis(
    catch: Array, m: Array, survivors_last: Array, survivors_oldest: Array
) -> tuple[Array, Array]:
    """N and F, as arrays [year, age], from the survivors of the last year and of the oldest age."""
    years, ages = catch.shape
    n = np.zeros((years + 1, ages + 1))  # with a row and a column more, for those survivors
    n[1:, -1] = survivors_oldest
    n[-1, 1:] = survivors_last
    f = np.zeros((years, ages))
    for y in reversed(range(years)):
        for a in range(ages):
            survivors, half_year = n[y + 1, a + 1], np.exp(m[y, a] / 2)
            n[y, a] = (survivors * half_year + catch[y, a]) * half_year
            f[y, a] = np.log(n[y, a] / survivors) - m[y, a]
    return n[:-1, :-1], f


def cohort_analysis(
    stock: Stock,
    f_last: Values | None = None,
    *,
    f_oldest: Values | None = None,
    oldest_from: Span | None = None,
    plus_rule: str = "catch",
    plus_ratio: float = 1,
    mean_years: int | None = None,
    survivors_last: Values | None = None,
    survivors_oldest: Values | None = None,
    pulse: float = 0.5,
) -> Assessment:
    """Pope's cohort analysis: as `vpa`, but with each year's catch taken in one instant.

        N = (N' exp(M/2) + C) exp(M/2),   with N' the cohort's survivors
        F = ln(N / N') - M

    `fl.assess.cohort_analysis.plain_cohort_analysis??` shows that arithmetic, as in chapter 03. If
    the instant is the moment t of the year, N = N' exp(M) + C exp(M t): see
    `fl.equations.pope_step??`.

    survivors_last: instead of `f_last`, the thousands alive at the end of the last year,
        labelled by the age that they had during that year.
    survivors_oldest: instead of `f_oldest`, the thousands of the oldest true age alive at the
        end of each other year.
    pulse: t, when the catch is taken, from 0 (1 January) to 1.

    Where F is assumed, N comes from the exact catch equation, as in Pope's own method.

    With no natural deaths, a cohort is its survivors plus its catches:

    >>> import pandas as pd
    >>> import fishlib as fl
    >>> catch = pd.DataFrame([[30, 20], [40, 10]], index=[2000, 2001], columns=[1, 2])
    >>> run = fl.cohort_analysis(fl.Stock(catch, m=0), survivors_last=5, survivors_oldest=5)
    >>> print(f"{run.n.loc[2000, 1]:.0f}")  # 5 + 10 + 30
    45
    """
    step = partial(pope_step, pulse=inputs.number(pulse, "pulse, a fraction of the year,", 0, 1))
    return work_backwards(
        stock,
        "cohort analysis",
        step,
        f_last=f_last,
        f_oldest=f_oldest,
        oldest_from=oldest_from,
        plus_rule=plus_rule,
        plus_ratio=plus_ratio,
        mean_years=mean_years,
        survivors_last=survivors_last,
        survivors_oldest=survivors_oldest,
    )
