"""Pope and Shepherd's separable VPA (chapter 10): F is a year's level times an age's selection."""

import numpy as np

from .._checks import inputs
from .._numerics.iteration import settle
from ..equations import Array, share_caught
from ..errors import InputError
from ..stock import Stock, complete, true_ages
from .tuning import symptoms
from .tuning.fitted import Fitted
from .vpa.plus_group import with_plus_group
from .vpa.sweep import cohort_numbers


def misfits(f: Array, catch: Array, m: Array) -> Array:
    """ln(C' / C) as observed, less ln(H' exp(-Z) / H)."""
    log_n = np.log(catch / share_caught(f, m))  # as each catch alone would have it
    return log_n[1:, 1:] - (log_n - f - m)[:-1, :-1]


def fit_f(
    catch: Array, m: Array, *, f_last: float, reference: int, s_oldest: float, failure: str
) -> Array:
    """The F whose misfits sum to zero in each year and at each age. s is 1 at `reference`."""
    years, ages = catch.shape

    def table(x: Array) -> Array:
        """F = f s. x holds ln f and ln s, each without its last value, which is assumed."""
        level, selection = np.split(np.exp(x), [years - 1])
        return np.outer(np.append(level, f_last), np.append(selection, s_oldest))

    def renew(x: Array) -> Array:
        """Move each ln f and ln s by about half of its mean misfit."""
        misfit = misfits(table(x), catch, m)
        by_year = misfit.sum(axis=1) / (2 * ages)
        by_age = misfit.sum(axis=0) / (2 * years)
        by_age[reference] = 0
        return x - np.concatenate([by_year, by_age])

    start = np.concatenate([np.full(years - 1, np.log(f_last)), np.zeros(ages - 1)])
    return table(settle(renew, start, failure, rounds=3000))


def fit_n(f: Array, catch: Array, m: Array) -> Array:
    """N, with each cohort's first size the geometric mean of what its catches imply."""
    z_so_far = np.zeros_like(f)  # since the cohort entered the table
    for y in range(1, len(f)):
        z_so_far[y, 1:] = (z_so_far + f + m)[y - 1, :-1]
    implied = np.log(catch / share_caught(f, m)) + z_so_far
    cohort = cohort_numbers(*f.shape)
    log_first = np.bincount(cohort.ravel(), implied.ravel()) / np.bincount(cohort.ravel())
    return np.exp(log_first[cohort] - z_so_far)


def separable_vpa(
    stock: Stock, f_last: float, *, reference_age: int, selection_oldest: float = 1
) -> Fitted:
    """Fit the log ratios of successive catches along each cohort, so that N drops out.

        F[y, a] = f[y] s[a]
        C' / C = H' exp(-Z) / H,   with H = (F / Z) (1 - exp(-Z)), the share caught

    `fl.assess.separable_vpa.misfits??` shows the second equation, and `fit_f`, below it, the first.

    f_last: the last year's F at `reference_age` (here, not the mean F).
    selection_oldest: F on the oldest true age over that on `reference_age`. The catches can determine
        neither of the two.

    `.residuals["catch"]` has each ratio's misfit under the first of its two cells. They are made to
    sum to zero for each year and age. A plus group is found from its catch, as in `vpa`.

    >>> import fishlib as fl
    >>> cod = fl.load("north_sea_cod").between(2006, 2015).with_ages(1, 8)
    >>> run = fl.separable_vpa(cod, f_last=0.45, reference_age=3)
    >>> print(f"{run.f.loc[2015, 3]:.2f}")
    0.45
    """
    all_catch, all_m = complete(stock, "A separable VPA", "catch", "m")
    true = slice(true_ages(stock))
    catch, m, ages = all_catch[:, true], all_m[:, true], stock.ages[true]
    _check_catch(stock, catch)
    reference_age, _ = inputs.span((reference_age, reference_age), ages[:-1], "reference_age")
    f = fit_f(
        catch,
        m,
        f_last=inputs.number(f_last, "f_last", 1e-3, 10),
        reference=reference_age - ages[0],
        s_oldest=inputs.number(selection_oldest, "selection_oldest", 1e-3, 100),
        failure=f"No separable F fits {stock.name} with these settings. Try fewer years, or another f_last.",
    )
    residuals = {"catch": misfits(f, catch, m)}
    n, f = with_plus_group(fit_n(f, catch, m), f, all_catch, all_m)
    advice = "Fit fewer years or ages, over which selection was steady, or use fl.catch_at_age."
    doubts = symptoms.missed_tonnes(stock, n, f, advice)
    return Fitted(stock, n, f, "separable VPA", [], residuals, log_q={}, doubts=doubts)


def _check_catch(stock: Stock, catch: Array) -> None:
    """The ratios need a table of some size, with no zeros in it."""
    if min(catch.shape) < 3:
        raise InputError(
            f"A separable VPA needs 3 years and 3 true ages. Give more of {stock.name}."
        )
    if not catch.all():
        raise InputError(
            f"The catch is 0 {inputs.place(stock.catch, catch == 0)}, which has no logarithm. Cut that "
            "year or age, or use fl.catch_at_age, which treats it as a gap."
        )
