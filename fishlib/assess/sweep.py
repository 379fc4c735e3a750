"""The backward sweep that every back-calculating method shares.

Tables are arrays [year, age], with a leading axis of replicates if wanted.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..equations import Array, share_caught
from ..errors import InputError

Step = Callable[[Array, Array, Array], tuple[Array, Array]]  # survivors, catch, M -> N, F


@dataclass(frozen=True)
class Ends:
    """What is assumed where cohorts leave the table: one of the first two, one of the rest."""

    f_last: Array | None = None  # by age
    survivors_last: Array | None = None  # by age, at the end of the last year
    f_oldest: Array | None = None  # by year
    survivors_oldest: Array | None = None  # by year, at the end of each
    oldest_from: slice | None = None  # the ages whose mean F goes to the oldest
    plus_rule: str = "catch"  # the other two rules need none of the three above
    mean_years: int = 0  # if set, f_last is only the first guess at the mean of so many years


def from_f(f: Array, catch: Array, m: Array) -> tuple[Array, Array]:
    """N and F of a cell whose F is assumed. With no catch, or no F, N comes out as 0."""
    share = share_caught(f, m)
    return catch / np.where(share > 0, share, np.inf), f


def sweep(catch: Array, m: Array, step: Step, ends: Ends, plus_group: bool) -> tuple[Array, Array]:
    """N and F for the whole table, from the last year back to the first."""
    n, f = np.empty(catch.shape), np.empty(catch.shape)
    top = catch.shape[-1] - 1 - plus_group  # the last true age
    young, next_age = slice(0, top), slice(1, top + 1)
    if ends.survivors_last is not None:
        n[..., -1, :], f[..., -1, :] = step(ends.survivors_last, catch[..., -1, :], m[-1])
    else:
        assert ends.f_last is not None
        n[..., -1, :], f[..., -1, :] = from_f(ends.f_last, catch[..., -1, :], m[-1])

    if ends.plus_rule == "steady":
        n[..., -1, -1] = _entering(f[..., -1, -1], catch[..., -1, -1], m[-1, -1])

    any_empty = False
    for y in range(catch.shape[-2] - 2, -1, -1):
        # Views: writing to these fills in the tables.
        n_now, f_now, c_now, m_now = n[..., y, :], f[..., y, :], catch[..., y, :], m[y]
        later = n[..., y + 1, next_age]
        if later.all():
            n_now[..., young], f_now[..., young] = step(later, c_now[..., young], m_now[young])
        else:
            # No later catch, so nothing to step back from. The F assumed for the end of such a
            # cohort is handed down its diagonal, until there is a catch to apply it to.
            any_empty = True
            stepped = step(np.where(later > 0, later, 1), c_now[..., young], m_now[young])
            started = from_f(f[..., y + 1, next_age], c_now[..., young], m_now[young])
            n_now[..., young], f_now[..., young] = np.where(later > 0, stepped, started)

        if ends.plus_rule == "linked":
            n_now[..., top:], f_now[..., top:] = _linked(
                n[..., y + 1, -1], c_now[..., top:], m_now[top:], step
            )
            continue
        if ends.plus_rule == "steady":
            n_now[..., top], f_now[..., top] = step(n[..., y + 1, -1], c_now[..., top], m_now[top])
            f_now[..., -1] = f_now[..., top]
            n_now[..., -1] = _entering(f_now[..., -1], c_now[..., -1], m_now[-1])
            continue
        if ends.survivors_oldest is not None:
            f_top = step(ends.survivors_oldest[y], c_now[..., top], m_now[top])[1]
        elif ends.f_oldest is not None:
            f_top = ends.f_oldest[y]
        else:
            f_top = (f_now * (c_now > 0))[..., ends.oldest_from].mean(axis=-1)
            # If none of those ages was caught, keep the F that the next year had.
            f_top = np.where(f_top > 0, f_top, f[..., y + 1, top])
        f_now[..., top:] = np.asarray(f_top)[..., None]
        n_now[..., top:] = from_f(f_now[..., top:], c_now[..., top:], m_now[top:])[0]
        if ends.survivors_oldest is not None:
            n_now[..., top] = ends.survivors_oldest[y] * np.exp(f_top + m_now[top])

    if any_empty or not n[..., : top + 1].all():
        _carry_uncaught(n[..., : top + 1], f[..., : top + 1], m[:, : top + 1])
    return n, f


def cohort_numbers(years: int, ages: int) -> Array:
    """Each cell's cohort, counted from the oldest age of the first year to the youngest of the last."""
    return np.arange(years)[:, None] - np.arange(ages) + ages - 1


def with_plus(n: Array, f: Array, catch: Array, m: Array) -> tuple[Array, Array]:
    """Tables of the true ages, with the plus group added from its own catch if there is one."""
    if (top := n.shape[1]) == catch.shape[1]:
        return n, f
    # Where the oldest true age was not caught, the plus group takes the F of the ages below it.
    f_plus = np.where(f[:, -1] > 0, f[:, -1], f[:, -4:].mean(axis=1))
    return np.c_[n, from_f(f_plus, catch[:, top], m[:, top])[0]], np.c_[f, f_plus]


def _entering(f: Array, catch: Array, m: Array) -> Array:
    """C Z / F: in a steady state, as many enter a plus group each year as die in it."""
    return catch * (f + m) / f


def _linked(survivors: Array, catch: Array, m: Array, step: Step) -> tuple[Array, Array]:
    """Share next year's plus group between the two ages that it came from, so that their F is equal."""
    part = catch  # exactly right if the two have the same M
    for _ in range(50):
        part = part * (survivors / part.sum(axis=-1))[..., None]
        n, f = step(part, catch, m)
        if not (np.abs(f[..., 0] - f[..., 1]) > 1e-11 * f[..., 0]).any():
            return n, f
        part = part * np.expm1(f)
    raise InputError('No one F fits the plus group and the age below it. Use plus_rule="catch".')


def _carry_uncaught(n: Array, f: Array, m: Array) -> None:
    """Fish that outlive their cohort's last catch are still there, unfished."""
    f[n == 0] = 0
    for y in range(1, n.shape[-2]):
        survivors = n[..., y - 1, :-1] * np.exp(-f[..., y - 1, :-1] - m[y - 1, :-1])
        n[..., y, 1:] = np.where(n[..., y, 1:] > 0, n[..., y, 1:], survivors)
