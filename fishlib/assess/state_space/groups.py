"""Which ages share a catchability, and which share the sd of their errors (chapter 16)."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..._checks import inputs
from ..._numerics.banded import Places
from ...equations import Array
from ...errors import InputError
from ...stock import Stock

Mask = NDArray[np.bool_]


class Groups(NamedTuple):
    """The settings of `state_space` that group the ages.

    Each method is told which columns of a table are `used`, and gives every column the number of
    its group, from 0. A group with no data gets no number, since nothing could estimate it.
    """

    shared_q: bool = False
    q_plateau_age: int | None = None
    sd_breaks: tuple[int, ...] = ()

    def of_q(self, ages: pd.Index, used: Mask) -> Places:
        """Each age has its own q, up to the plateau. With `shared_q` the last two have one."""
        own = ages[: len(used)].to_numpy()
        last = own[used][-2:].min(initial=own[-1]) if self.shared_q else own[-1]
        if self.q_plateau_age is not None:
            last = min(last, self.q_plateau_age)
        return _numbered(np.minimum(own, last), used)

    def of_sd(self, ages: pd.Index, used: Mask) -> Places:
        """A new sd starts at each break."""
        return _numbered(np.searchsorted(self.sd_breaks, ages[: len(used)], side="right"), used)


def with_data(log_data: Array) -> Mask:
    """Which columns of a table by year and age have any data?"""
    return np.asarray(np.isfinite(log_data).any(axis=0))


def _numbered(labels: Places, used: Mask) -> Places:
    """Number the labels that have data. A column without data borrows a number, and never uses it."""
    kept = np.unique(labels[used])
    return np.searchsorted(kept, labels).clip(max=max(len(kept) - 1, 0))


def sd_names(source: str, ages: pd.Index, used: Mask, groups: Places) -> list[str]:
    """Such as "catch, age 2" and "catch, ages 3-7". A single sd has the name of its source."""
    if not groups.any():
        return [source]
    members = (ages[: len(used)][used & (groups == k)] for k in range(groups.max() + 1))
    return [
        f"{source}, age {own[0]}" if len(own) == 1 else f"{source}, ages {own[0]}-{own[-1]}"
        for own in members
    ]


def read_groups(
    stock: Stock, shared_q: bool, q_plateau_age: int | None, sd_breaks: int | Iterable[int] | None
) -> Groups:
    """The user's settings, checked. One number is one break, and the breaks may come in any order."""
    if q_plateau_age is not None:
        q_plateau_age = _age(stock, q_plateau_age, "q_plateau_age")
    if sd_breaks is None:
        sd_breaks = ()
    given = np.atleast_1d(sd_breaks) if isinstance(sd_breaks, np.ndarray) else sd_breaks
    several = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    breaks = {_age(stock, age, "Each of sd_breaks, as in sd_breaks=(3, 8),") for age in several}
    return Groups(bool(shared_q), q_plateau_age, tuple(sorted(breaks)))


def _age(stock: Stock, value: object, what: str) -> int:
    """One of the stock's ages."""
    if isinstance(value, bool | np.bool_):
        raise InputError(f"{what} must be an age, not {value}.")
    age = inputs.whole(value, what)
    if age not in stock.ages:
        raise InputError(
            f"{what} must be an age of {stock.name}, from {stock.ages[0]} to {stock.ages[-1]}, "
            f"not {age}."
        )
    return age
