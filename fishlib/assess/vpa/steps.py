"""The two ways to fill one cell: from its survivors a year later, or from an assumed F."""

from collections.abc import Callable

import numpy as np

from ...equations import Array, share_caught

# N', C, M -> N, F. `exact_step` and `pope_step` in equations.py are the two kinds.
Step = Callable[[Array, Array, Array], tuple[Array, Array]]


def n_from_f(f: Array, catch: Array, m: Array) -> Array:
    """N = C / ((F / Z) (1 - exp(-Z))). With no catch, or no F, N comes out as 0."""
    share = share_caught(f, m)
    return catch / np.where(share > 0, share, np.inf)


def step_or_start(
    step: Step, survivors: Array, f_later: Array, catch: Array, m: Array
) -> tuple[Array, Array]:
    """N and F one year back, also for cohorts with no later catch to step back from.

    The F assumed for the end of such a cohort is handed down its diagonal, until there is a catch
    to apply it to.
    """
    if survivors.all():
        return step(survivors, catch, m)
    known = survivors > 0
    n, f = step(np.where(known, survivors, 1), catch, m)
    return np.where(known, n, n_from_f(f_later, catch, m)), np.where(known, f, f_later)
