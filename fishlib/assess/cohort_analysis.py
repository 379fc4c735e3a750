"""Pope's cohort analysis (chapter 03): a VPA in which the catch is taken in one instant.

    N = (N' exp(M/2) + C) exp(M/2),   F = ln(N / N') - M

If that instant is the moment t of the year instead of its middle, N = N' exp(M) + C exp(M t).
`pope_step` in equations.py is that for one cell, and sweep.py repeats it over the table.
"""

from functools import partial

from .._checks import inputs
from .._checks.inputs import Span, Values
from ..equations import pope_step
from ..stock import Stock
from .assessment import Assessment
from .vpa import work_backwards
from .vpa.assumptions import Assumptions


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

    survivors_last: instead of `f_last`, the thousands alive at the end of the last year,
        labelled by the age that they had during that year.
    survivors_oldest: instead of `f_oldest`, the thousands of the oldest true age alive at the
        end of each other year.
    pulse: when the catch is taken, from 0 (1 January) to 1.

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
    assumed = Assumptions(
        f_last=f_last,
        f_oldest=f_oldest,
        oldest_from=oldest_from,
        plus_rule=plus_rule,
        plus_ratio=plus_ratio,
        mean_years=mean_years,
        survivors_last=survivors_last,
        survivors_oldest=survivors_oldest,
    )
    return work_backwards(stock, "cohort analysis", step, assumed)
