"""Back-calculation of one cohort, with no logarithms."""

import numpy as np
import pandas as pd

from .. import inputs
from ..errors import InputError


def back_calculate(
    catches: pd.Series, natural_deaths: float = 0.18, caught_last: float = 1.0
) -> pd.DataFrame:
    """The size of one cohort at each age, from its catches (a Series by age).

    Each year the share `natural_deaths` dies, and then the fleet fishes. The last positive catch
    took the share `caught_last` of the fish that were there to be caught. The result has the
    `catch`, the number `n` on 1 January, and the `share_caught` of those alive when fishing began.
    """
    catches = pd.Series(catches) if isinstance(catches, dict) else catches
    inputs.expect(catches, pd.Series, "Give one cohort's catches, labelled by age.")
    ages = inputs.full_range(inputs.labels_of(catches.index, "age", "The catch"), "The catch")
    catch = inputs.vector(catches, ages, "The catch")
    survival = 1 - inputs.number(natural_deaths, "natural_deaths, a share like 0.18,", 0, 1)
    caught_last = inputs.number(caught_last, "caught_last, a share like 0.5,", 0, 1)
    if survival == 0 or caught_last == 0:
        raise InputError(
            "With natural_deaths = 1 or caught_last = 0 no fish could have been caught. Give "
            "natural_deaths below 1 and caught_last above 0."
        )

    n = np.zeros(len(ages))
    if catch.any():
        last = np.flatnonzero(catch)[-1]
        left = catch[last] / caught_last - catch[last]
        n[last + 1 :] = left * survival ** np.arange(len(ages) - last - 1)
        for a in range(last, -1, -1):
            left = n[a] = (left + catch[a]) / survival
    share = np.divide(catch, n * survival, out=np.zeros_like(n), where=n > 0)
    return pd.DataFrame({"catch": catch, "n": n, "share_caught": share}, ages)
