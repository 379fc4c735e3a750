"""Pope and Shepherd's separable VPA: F is a level for each year times a selection for each age."""

import numpy as np

from .. import inputs
from ..equations import Array, share_caught
from ..errors import InputError
from ..stock import Stock, complete
from .settle import settle
from .surveys import Fitted
from .sweep import cohort_numbers, with_plus


def separable_vpa(
    stock: Stock, f_last: float, *, reference_age: int, selection_oldest: float = 1
) -> Fitted:
    """Fit the log ratios of successive catches along each cohort, so that N drops out.

    f_last: the last year's F at `reference_age` (here, not the mean F).
    selection_oldest: F on the oldest true age over that on `reference_age`. The catches can determine
        neither of the two.

    `.residuals["catch"]` has each ratio's misfit under the first of its two cells. They are made to
    sum to zero for each year and age. A plus group is found from its catch, as in `vpa`.
    """
    whole, whole_m = complete(stock, "A separable VPA", "catch", "m")
    count = len(stock.ages) - stock.plus_group
    catch, m, ages = whole[:, :count], whole_m[:, :count], stock.ages[:count]
    if min(catch.shape) < 3:
        raise InputError(
            f"A separable VPA needs 3 years and 3 true ages. Give more of {stock.name}."
        )
    if not catch.all():
        raise InputError(
            f"The catch is 0 {inputs.place(stock.catch, catch == 0)}, which has no logarithm. Cut that "
            "year or age, or use fl.catch_at_age, which treats it as a gap."
        )
    reference = inputs.span((reference_age,) * 2, ages[:-1], "reference_age")[0] - ages[0]
    f_last = inputs.number(f_last, "f_last", 1e-3, 10)
    oldest = inputs.number(selection_oldest, "selection_oldest", 1e-3, 100)

    def table_of(x: Array) -> Array:
        level, selection = np.split(np.exp(x), [len(catch) - 1])
        return np.outer(np.append(level, f_last), np.append(selection, oldest))

    def misfits(f: Array) -> Array:
        implied = np.log(catch / share_caught(f, m))  # log N, as each catch alone would have it
        return implied[1:, 1:] - (implied - f - m)[:-1, :-1]

    def renew(x: Array) -> Array:
        d = misfits(table_of(x))
        by_age = d.sum(axis=0) / (2 * len(catch))
        by_age[reference] = 0
        return x - np.concatenate([d.sum(axis=1) / (2 * count), by_age])

    start = np.concatenate([np.full(len(catch) - 1, np.log(f_last)), np.zeros(count - 1)])
    failure = (
        f"No separable F fits {stock.name} with these settings. Try fewer years, or another f_last."
    )
    f = table_of(settle(renew, start, failure, rounds=3000))
    gone = np.zeros_like(f)  # total mortality since the cohort entered the table
    for y in range(1, len(f)):
        gone[y, 1:] = (gone + f + m)[y - 1, :-1]
    cohort = cohort_numbers(*f.shape)
    entered = np.log(catch / share_caught(f, m)) + gone
    n = np.exp(
        (np.bincount(cohort.ravel(), entered.ravel()) / np.bincount(cohort.ravel()))[cohort] - gone
    )
    return Fitted(
        stock, *with_plus(n, f, whole, whole_m), "separable VPA", [], {"catch": misfits(f)}, {}
    )
