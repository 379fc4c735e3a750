"""What a finished sweep must satisfy, and notes on what zero catches did to it."""

import numpy as np

from ...equations import Array
from ...errors import InputError
from ...stock import Stock, true_ages
from .sweep import Assumptions


def refuse_overflow(stock: Stock, n: Array, f: Array) -> None:
    """Name the latest cell whose N or F is not a number."""
    finite = np.isfinite(n) & np.isfinite(f)
    if not finite.all():
        y, a = np.argwhere(~finite)[-1][-2:]
        raise InputError(
            f"N in {stock.years[y]} at age {stock.ages[a]} is too large to compute. Check that F "
            "and M are rates per year, such as 0.2."
        )


def refuse_catch_without_f(stock: Stock, catch: Array, f: Array) -> None:
    """Name the latest cell whose catch came from nowhere, and the assumption to blame."""
    unexplained = (catch > 0) & (f == 0)
    if unexplained.any():
        y, a = np.argwhere(unexplained)[-1][-2:]
        years_left, ages_left = len(stock.years) - 1 - y, max(true_ages(stock) - 1 - a, 0)
        to_blame = "f_last" if years_left <= ages_left else "f_oldest"
        raise InputError(
            f"Fish were caught in {stock.years[y]} at age {stock.ages[a]}, but the F assumed for "
            f"the end of their cohort is 0. Make {to_blame} positive there."
        )


def zero_notes(stock: Stock, catch: Array, n: Array, f: Array, assumed: Assumptions) -> list[str]:
    """Say where zero catches moved the start of a cohort, or left a cell empty."""
    if catch.all():
        return []
    notes = []
    for offset in range(1 - len(stock.years), true_ages(stock)):
        cohort = catch[:, : true_ages(stock)].diagonal(offset)
        y, a = max(-offset, 0), max(offset, 0)
        in_last_year = y + len(cohort) == len(stock.years)
        survivors = assumed.survivors_last if in_last_year else assumed.survivors_oldest
        if cohort[-1] == 0 and survivors is None:
            notes.append(_cohort_note(stock, cohort, f, y, a))
    empty = stock.years[n[:, -1] == 0]
    if stock.plus_group and len(empty):
        listed = ", ".join(map(str, empty))
        notes.append(f"The plus group has no catch in {listed}, so its N is shown as 0 there.")
    return notes


def _cohort_note(stock: Stock, cohort: Array, f: Array, y: int, a: int) -> str:
    """On a cohort whose catches end in zero. It enters the table in row y and column a."""
    name = f"The {stock.years[y] - stock.ages[a]} cohort"
    if not cohort.any():
        return (
            f"{name} (age {stock.ages[a]} in {stock.years[y]}) was never caught, so its size "
            "is unknown and is shown as 0."
        )
    k = np.flatnonzero(cohort)[-1]
    return (
        f"{name} ends in zero catches, so it starts from its last positive catch: "
        f"{stock.years[y + k]}, age {stock.ages[a + k]}, with F = {f[y + k, a + k]:.3g}."
    )
