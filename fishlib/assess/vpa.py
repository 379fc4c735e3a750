"""Virtual population analysis and cohort analysis: check the assumptions, then sweep."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from .. import inputs
from ..equations import Array, exact_step, pope_step
from ..errors import InputError, warn
from ..inputs import Span, Values
from ..stock import Stock, complete
from .result import Assessment
from .settle import settle
from .sweep import Ends, Step, sweep

PLUS_RULES = ("catch", "linked", "steady")


def vpa(
    stock: Stock,
    f_last: Values | None = None,
    *,
    f_oldest: Values | None = None,
    oldest_from: Span | None = None,
    plus_rule: str = "catch",
    mean_years: int | None = None,
) -> Assessment:
    """Virtual population analysis: N and F by the exact catch equation, solved to 1e-10.

    f_last: F by age in the last year (one number serves for all ages).
    f_oldest: F on the oldest true age in the other years, one number or a Series by year.
    oldest_from: instead, take that F as the mean over these ages (first, last) in the same
        year. With neither, the three ages below are averaged.
    plus_rule: "catch" gives a plus group the F of the oldest true age, and finds its N from its
        own catch. The other two rules settle F on those ages themselves. "linked" makes the plus
        group the survivors of itself and of the age below. "steady" puts C Z / F in its column:
        the fish that enter it in a steady state, and so not the whole group.
    mean_years: instead of `f_last`, find the F that equals, at each age, the mean of this many
        years before the last.

    A cohort whose last catches are zero starts from its last positive catch, with the F assumed
    for its end. The result's `notes` say where.
    """
    return _assess(stock, "VPA", exact_step, f_last, f_oldest, oldest_from, plus_rule, mean_years)


def cohort_analysis(
    stock: Stock,
    f_last: Values | None = None,
    *,
    f_oldest: Values | None = None,
    oldest_from: Span | None = None,
    plus_rule: str = "catch",
    mean_years: int | None = None,
    survivors_last: Values | None = None,
    survivors_oldest: Values | None = None,
    pulse: float = 0.5,
) -> Assessment:
    """Pope's cohort analysis: as `vpa`, but with each year's catch taken in one instant.

    survivors_last: instead of `f_last`, the thousands alive at the end of the last year,
        labelled by the age that they had during that year.
    survivors_oldest: instead of `f_oldest`, the thousands of the oldest true age alive at the
        end of each other year.
    pulse: when the catch is taken, from 0 (1 January) to 1.

    Where F is assumed, N comes from the exact catch equation, as in Pope's own method.
    """
    step = partial(pope_step, pulse=inputs.number(pulse, "pulse, a fraction of the year,", 0, 1))
    assumed = (
        f_last,
        f_oldest,
        oldest_from,
        plus_rule,
        mean_years,
        survivors_last,
        survivors_oldest,
    )
    return _assess(stock, "cohort analysis", step, *assumed)


def _assess(stock: Stock, method: str, step: Step, *assumed: Any) -> Assessment:
    catch, m = complete(stock, f"A {method}", "catch", "m")
    ends = read_ends(stock, *assumed)
    n, f = checked_sweep(stock, catch, m, step, ends)
    notes = zero_notes(stock, catch, n, f, ends)
    if ends.plus_rule == "steady":
        notes.append(
            "The last column of N counts only the fish entering the plus group, not all of it."
        )
    return Assessment(stock, n, f, method, notes)


def read_ends(
    stock: Stock,
    f_last: Values | None = None,
    f_oldest: Values | None = None,
    oldest_from: Span | None = None,
    plus_rule: str = "catch",
    mean_years: int | None = None,
    survivors_last: Values | None = None,
    survivors_oldest: Values | None = None,
) -> Ends:
    """The user's assumptions as arrays."""
    inputs.choice(plus_rule, "plus_rule", PLUS_RULES)
    ages, years = stock.ages, stock.years
    last = {"f_last": f_last, "survivors_last": survivors_last}
    oldest = {"f_oldest": f_oldest, "survivors_oldest": survivors_oldest}
    rule = {f'plus_rule="{plus_rule}"': None if plus_rule == "catch" else True}
    for rivals in (last | {"mean_years": mean_years}, oldest | {"oldest_from": oldest_from} | rule):
        if len(given := [key for key, value in rivals.items() if value is not None]) > 1:
            raise InputError(f"{' and '.join(given)} settle the same cells. Give only one.")
    if f_last is None and survivors_last is None and mean_years is None:
        raise InputError(f"Say what happened in {years[-1]}: give f_last, such as f_last=0.4.")

    ends: dict[str, Any] = {"plus_rule": plus_rule}
    if mean_years is not None:
        if inputs.whole(mean_years, "mean_years", 1) >= len(years):
            raise InputError(f"{stock.name} has only {len(years)} years. Lower mean_years.")
        ends |= {"mean_years": int(mean_years), "f_last": np.full(len(ages), 0.5)}
    if plus_rule != "catch":
        if not stock.plus_group:
            raise InputError(
                f"{stock.name} has no plus group. Make one with stock.with_plus_group(age)."
            )
        if (empty := stock.catch.iloc[:, -2:] == 0).any(axis=None):
            raise InputError(
                f'The catch is 0 {inputs.place(empty, empty)}, and plus_rule="{plus_rule}" needs one in '
                "the last two ages of every year. Pool more ages with stock.with_plus_group(age)."
            )
    for key, value in (last | oldest).items():
        if value is None:
            continue
        if key in last:
            labels = ages
            ends[key] = inputs.vector(value, ages, key, years[-1])
        else:
            # The oldest age of the last year belongs to the last year, so it may be left out.
            short = hasattr(value, "keys") or np.shape(value) == (len(years) - 1,)
            labels = years[:-1] if short else years
            ends[key] = inputs.vector(value, labels, key)
        if key.startswith("f_") and ends[key].max(initial=0) > 10:
            warn(
                f"{key} reaches {ends[key].max():g}. F is a rate, usually under 2, not a percentage."
            )
        if key.startswith("survivors") and not ends[key].all():
            raise InputError(
                f"{key} is 0 for {labels.name} {labels[ends[key] == 0][0]}, which would take an "
                "infinite F. Assume at least a few survivors."
            )
    if f_oldest is None and survivors_oldest is None and plus_rule == "catch":
        below = ages[: len(ages) - 1 - stock.plus_group]
        if not len(below):
            raise InputError(f"{stock.name} has no younger ages to average. Give f_oldest.")
        what = f"oldest_from, which sets F at age {below[-1] + 1} from younger ages,"
        pair = (below[-3:][0], below[-1]) if oldest_from is None else oldest_from
        ends["oldest_from"] = inputs.within(ages, inputs.span(pair, below, what))
    return Ends(**ends)


def checked_sweep(
    stock: Stock, catch: Array, m: Array, step: Step, ends: Ends
) -> tuple[Array, Array]:
    """The sweep, refusing any result in which a catch came from nowhere."""
    if ends.mean_years:
        ends = replace(ends, f_last=_own_mean(stock, catch, m, step, ends))
    with np.errstate(all="ignore"):  # whatever overflows is reported below, in words
        n, f = sweep(catch, m, step, ends, stock.plus_group)
    if not (finite := np.isfinite(n) & np.isfinite(f)).all():
        y, a = np.argwhere(~finite)[-1][-2:]
        raise InputError(
            f"N in {stock.years[y]} at age {stock.ages[a]} is too large to compute. Check that F "
            "and M are rates per year, such as 0.2."
        )
    unexplained = (catch > 0) & (f == 0)
    if unexplained.any():
        y, a = np.argwhere(unexplained)[-1][-2:]
        late = len(stock.years) - 1 - y <= max(len(stock.ages) - 1 - stock.plus_group - a, 0)
        raise InputError(
            f"Fish were caught in {stock.years[y]} at age {stock.ages[a]}, but the F assumed for "
            f"the end of their cohort is 0. Make {'f_last' if late else 'f_oldest'} positive there."
        )
    return n, f


def _own_mean(stock: Stock, catch: Array, m: Array, step: Step, ends: Ends) -> Array:
    """The last year's F that equals the mean of the years before, which themselves depend on it."""

    def renew(log_f: Array) -> Array:
        f = sweep(catch, m, step, replace(ends, f_last=np.exp(log_f)), stock.plus_group)[1]
        mean = f[-1 - ends.mean_years : -1].mean(axis=0)
        return np.log(np.where(mean > 0, mean, mean[mean > 0].min(initial=1)))

    failure = (
        f"For {stock.name}, no F in {stock.years[-1]} equals the mean of the {ends.mean_years} years "
        "before: it drifts without end. Try other mean_years, give f_last, or tune to a survey."
    )
    f_last = np.exp(settle(renew, np.full(len(stock.ages), np.log(0.5)), failure))
    if f_last.max() < 1e-4:  # no fishing on a boundless stock fits any catches
        raise InputError(failure)
    return f_last


def zero_notes(stock: Stock, catch: Array, n: Array, f: Array, ends: Ends) -> list[str]:
    """Say where zero catches moved the start of a cohort, or left a cell empty."""
    if catch.all():
        return []
    notes, true_ages = [], len(stock.ages) - stock.plus_group
    for offset in range(1 - len(stock.years), true_ages):
        cohort = catch[:, :true_ages].diagonal(offset)
        y, a = max(-offset, 0), max(offset, 0)
        in_last_year = y + len(cohort) == len(stock.years)
        survivors = ends.survivors_last if in_last_year else ends.survivors_oldest
        if cohort[-1] > 0 or survivors is not None:
            continue
        name = f"The {stock.years[y] - stock.ages[a]} cohort"
        if cohort.any():
            k = np.flatnonzero(cohort)[-1]
            notes.append(
                f"{name} ends in zero catches, so it starts from its last positive catch: "
                f"{stock.years[y + k]}, age {stock.ages[a + k]}, with F = {f[y + k, a + k]:.3g}."
            )
        else:
            notes.append(
                f"{name} (age {stock.ages[a]} in {stock.years[y]}) was never caught, so its size "
                "is unknown and is shown as 0."
            )
    if stock.plus_group and len(empty := stock.years[n[:, -1] == 0]):
        listed = ", ".join(map(str, empty))
        notes.append(f"The plus group has no catch in {listed}, so its N is shown as 0 there.")
    return notes
