"""How errors in the catches reach a VPA (chapter 09): run it on many disturbed copies of them."""

import inspect
from typing import Any

import numpy as np

from .._checks import inputs
from .._progress import progress
from ..equations import Array, exact_step
from ..stock import Stock, complete
from .replicates import Replicates, read_count
from .vpa import checked_sweep, vpa
from .vpa.assumptions import read_assumptions

CELLS_AT_ONCE = 3_000_000  # of catch, over all the replicates of a batch


def disturbed(catch: Array, cv: float, count: int, random: np.random.Generator) -> Array:
    """`count` copies of the catch, each cell times its own lognormal error of mean 1."""
    sd = np.sqrt(np.log1p(cv**2))
    return catch * random.lognormal(-(sd**2) / 2, sd, (count, *catch.shape))


def vpa_replicates(
    stock: Stock, *, catch_cv: float, replicates: int, seed: int, **as_for_vpa: Any
) -> Replicates:
    """Many VPAs, each with its own independent lognormal error, of mean 1, in every catch.

        C* = C exp(e),   with e normal, of variance sd^2 = ln(1 + CV^2) and mean -sd^2 / 2

    `fl.assess.vpa_replicates.disturbed??` shows that arithmetic. Any further arguments are `vpa`'s.

    The result has the `notes` and `doubts` of the VPA of the catches as they are.

    >>> import fishlib as fl
    >>> cod = fl.load("north_sea_cod")
    >>> many = fl.vpa_replicates(cod, catch_cv=0.2, replicates=200, seed=1, f_last=0.4)
    >>> last = many.recruits.loc[2015]  # these rest on one catch, and so have its CV
    >>> print(f"{last.std() / last.mean():.1f}")
    0.2
    """
    catch, m = complete(stock, "A VPA", "catch", "m")
    _, *settings = inspect.signature(vpa).parameters
    for name in as_for_vpa:
        inputs.choice(name, "A setting of the VPA", settings)
    assumed = read_assumptions(stock, **as_for_vpa)
    cv = inputs.number(catch_cv, "catch_cv, a share like 0.1,", 0, 3)
    random = np.random.default_rng(inputs.whole(seed, "seed"))
    count = read_count(replicates, stock)
    n, f = np.empty((2, count, *catch.shape))
    # With mean_years, each has its own last year to solve for.
    at_once = 1 if assumed.mean_years else max(CELLS_AT_ONCE // catch.size, 1)
    for first in progress(range(0, count, at_once), "VPAs"):
        some = slice(first, first + at_once)
        catches = disturbed(catch, cv, len(n[some]), random)
        n[some], f[some] = checked_sweep(
            stock, catches[0] if assumed.mean_years else catches, m, exact_step, assumed
        )
    return Replicates(stock, n, f, vpa(stock, **as_for_vpa).notes)
