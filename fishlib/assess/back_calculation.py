"""Back-calculation of one cohort, with no logarithms (chapter 01)."""

import numpy as np
import pandas as pd

from .._checks import inputs
from .._checks.notes import noted, notes_of
from ..equations import Array
from ..errors import InputError


def cohort_sizes(catch: Array, d: float, caught_last: float) -> Array:
    """N[a] = (N[a+1] + C[a]) / (1 - d), from the last positive catch back to the first age."""
    n = np.zeros(len(catch))
    if not catch.any():
        return n
    last = np.flatnonzero(catch)[-1]
    survivors = catch[last] / caught_last - catch[last]
    # Fish that outlive the last catch die of natural causes alone.
    n[last + 1 :] = survivors * (1 - d) ** np.arange(len(catch) - last - 1)
    for a in range(last, -1, -1):
        n[a] = (survivors + catch[a]) / (1 - d)
        survivors = n[a]
    return n


def back_calculate(
    catches: pd.Series, natural_deaths: float = 0.18, caught_last: float = 1.0
) -> pd.DataFrame:
    """The size of one cohort at each age, from its catches (a Series by age).

    Each year the share d, `natural_deaths`, dies, and then the fleet takes its catch C:

        N[a+1] = N[a] (1 - d) - C[a],   so   N[a] = (N[a+1] + C[a]) / (1 - d)

    `fl.assess.back_calculation.cohort_sizes??` shows that arithmetic.

    The last positive catch took the share `caught_last` of the fish that were there to be caught.
    The result has the `catch`, the number `n` on 1 January, and the `share_caught` of those alive
    when fishing began.

    >>> import fishlib as fl
    >>> cohort = fl.back_calculate({3: 10, 4: 40}, natural_deaths=0.2, caught_last=0.5)
    >>> cohort.n.round(1).tolist()
    [137.5, 100.0]
    """
    catches = pd.Series(catches) if isinstance(catches, dict) else catches
    inputs.expect(catches, pd.Series, "Give one cohort's catches, labelled by age.")
    ages = inputs.full_range(inputs.labels_of(catches.index, "age", "The catch"), "The catch")
    catch = inputs.vector(catches, ages, "The catch")
    d = inputs.number(natural_deaths, "natural_deaths, a share like 0.18,", 0, 1)
    caught_last = inputs.number(caught_last, "caught_last, a share like 0.5,", 0, 1)
    if d == 1 or caught_last == 0:
        raise InputError(
            "With natural_deaths = 1 or caught_last = 0 no fish could have been caught. Give "
            "natural_deaths below 1 and caught_last above 0."
        )

    n = cohort_sizes(catch, d, caught_last)
    share = np.divide(catch, n * (1 - d), out=np.zeros_like(n), where=n > 0)
    table = pd.DataFrame({"catch": catch, "n": n, "share_caught": share}, ages)
    return noted(table, notes_of(catches))
