"""The backward sweep that every back-calculating method shares (chapter 02).

Fill the last year from what is assumed. Then, a year at a time, step each cohort back from its
survivors, and start the cohort that ends at the oldest age.

Tables are arrays [year, age], with a leading axis of replicates if wanted.
"""

from dataclasses import dataclass

import numpy as np

from ...equations import Array
from .plus_group import entering, linked
from .steps import Step, n_from_f, step_or_start


@dataclass(frozen=True)
class Assumptions:
    """What is assumed where cohorts leave the table. `vpa` and `cohort_analysis` explain each.

    The last year needs one of the first three, and the oldest age one of the next three.
    """

    f_last: Array | None = None  # by age
    survivors_last: Array | None = None  # by age, at the end of the last year
    mean_years: int | None = None  # F in the last year is the mean of so many before it
    f_oldest: Array | None = None  # by year
    survivors_oldest: Array | None = None  # by year, at the end of each
    oldest_from: slice | None = None  # the ages whose mean F goes to the oldest
    plus_rule: str = "catch"  # the other two rules settle the oldest age themselves
    plus_ratio: float = 1  # the plus group's F over that of the oldest true age


def sweep(
    catch: Array, m: Array, step: Step, assumed: Assumptions, plus_group: bool
) -> tuple[Array, Array]:
    """N and F for the whole table, from the last year back to the first."""
    n, f = np.empty(catch.shape), np.empty(catch.shape)
    top = catch.shape[-1] - 1 - plus_group  # the oldest true age
    young, next_age, old = slice(0, top), slice(1, top + 1), slice(top, None)
    ratios = np.array([1, assumed.plus_ratio] if plus_group else [1])  # of F in the `old` columns

    n[..., -1, :], f[..., -1, :] = _last_year(catch[..., -1, :], m[-1], step, assumed)
    if assumed.plus_rule == "steady":
        n[..., -1, -1] = entering(f[..., -1, -1], catch[..., -1, -1], m[-1, -1])

    for y in reversed(range(catch.shape[-2] - 1)):
        c, n_later, f_later = catch[..., y, :], n[..., y + 1, :], f[..., y + 1, :]
        n[..., y, young], f[..., y, young] = step_or_start(
            step, n_later[..., next_age], f_later[..., next_age], c[..., young], m[y, young]
        )
        if assumed.plus_rule == "linked":
            n[..., y, old], f[..., y, old] = linked(
                n_later[..., -1], c[..., old], m[y, old], step, assumed.plus_ratio
            )
        elif assumed.plus_rule == "steady":
            n[..., y, top], f[..., y, top] = step(n_later[..., -1], c[..., top], m[y, top])
            f[..., y, -1] = assumed.plus_ratio * f[..., y, top]
            n[..., y, -1] = entering(f[..., y, -1], c[..., -1], m[y, -1])
        elif assumed.survivors_oldest is not None:
            survivors = assumed.survivors_oldest[y]
            f[..., y, old] = step(survivors, c[..., top], m[y, top])[1][..., None] * ratios
            n[..., y, old] = n_from_f(f[..., y, old], c[..., old], m[y, old])
            n[..., y, top] = survivors * np.exp(f[..., y, top] + m[y, top])
        else:
            f_top = _f_oldest(assumed, y, f[..., y, :], c, f_later[..., top])
            f[..., y, old] = f_top[..., None] * ratios
            n[..., y, old] = n_from_f(f[..., y, old], c[..., old], m[y, old])

    _carry_uncaught(n[..., : top + 1], f[..., : top + 1], m[:, : top + 1])
    return n, f


def _last_year(catch: Array, m: Array, step: Step, assumed: Assumptions) -> tuple[Array, Array]:
    """N and F by age in the last year, from its assumed survivors or its assumed F."""
    if assumed.survivors_last is not None:
        return step(assumed.survivors_last, catch, m)
    assert assumed.f_last is not None
    return n_from_f(assumed.f_last, catch, m), assumed.f_last


def _f_oldest(assumed: Assumptions, y: int, f: Array, catch: Array, f_next_year: Array) -> Array:
    """F on the oldest true age in year y: as given, or the mean F of some younger ages."""
    if assumed.f_oldest is not None:
        return np.asarray(assumed.f_oldest[y])
    caught = catch[..., assumed.oldest_from] > 0
    mean = (f[..., assumed.oldest_from] * caught).mean(axis=-1)
    # If none of those ages was caught, keep the F that the next year had.
    return np.where(mean > 0, mean, f_next_year)


def _carry_uncaught(n: Array, f: Array, m: Array) -> None:
    """Fish that outlive their cohort's last catch are still there, unfished."""
    if n.all():
        return
    f[n == 0] = 0
    for y in range(1, n.shape[-2]):
        survivors = n[..., y - 1, :-1] * np.exp(-f[..., y - 1, :-1] - m[y - 1, :-1])
        n[..., y, 1:] = np.where(n[..., y, 1:] > 0, n[..., y, 1:], survivors)


def cohort_numbers(years: int, ages: int) -> Array:
    """Each cell's cohort, counted from the oldest age of the first year to the youngest of the last."""
    return np.arange(years)[:, None] - np.arange(ages) + ages - 1
