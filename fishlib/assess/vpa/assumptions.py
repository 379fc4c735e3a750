"""What a VPA must be told about the cells where cohorts end: checked, and turned into arrays."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..._checks import inputs
from ...equations import Array
from ...errors import InputError
from ...stock import Stock, true_ages
from .plus_group import PLUS_RULES
from .sweep import Assumptions

Given = Mapping[str, Any]  # arguments of `vpa` or `cohort_analysis`, as the user gave them


def read_assumptions(stock: Stock, **given: Any) -> Assumptions:
    """Those arguments as arrays for the sweep, or an error that says which cannot be used."""
    plus_rule = given.get("plus_rule", Assumptions.plus_rule)
    inputs.choice(plus_rule, "plus_rule", PLUS_RULES)
    _check_each_end_is_settled_once(stock, given, plus_rule)
    mean_years = _mean_years(stock, given.get("mean_years"))
    _check_plus_rule(stock, plus_rule)
    plus_ratio = _plus_ratio(stock, given.get("plus_ratio", Assumptions.plus_ratio))
    f_last = _by_age(stock, given, "f_last")
    if f_last is not None and isinstance(given["f_last"], Real):
        f_last = np.append(f_last[:-1], plus_ratio * f_last[-1])
    return Assumptions(
        f_last=f_last,
        survivors_last=_by_age(stock, given, "survivors_last"),
        f_oldest=_by_year(stock, given, "f_oldest"),
        survivors_oldest=_by_year(stock, given, "survivors_oldest"),
        oldest_from=_ages_to_average(stock, given) if plus_rule == "catch" else None,
        plus_rule=plus_rule,
        plus_ratio=plus_ratio,
        mean_years=mean_years,
    )


def _among(given: Given, *names: str) -> list[str]:
    """Those of `names` that the user gave."""
    return [name for name in names if given.get(name) is not None]


def _check_each_end_is_settled_once(stock: Stock, given: Given, plus_rule: str) -> None:
    """The last year needs exactly one assumption, and the oldest age at most one."""
    last = _among(given, "f_last", "survivors_last", "mean_years")
    oldest = _among(given, "f_oldest", "survivors_oldest", "oldest_from")
    if plus_rule != "catch":
        oldest.append(f'plus_rule="{plus_rule}"')
    for rivals in (last, oldest):
        if len(rivals) > 1:
            raise InputError(f"{' and '.join(rivals)} settle the same cells. Give only one.")
    if not last:
        raise InputError(
            f"Say what happened in {stock.years[-1]}: give f_last, such as f_last=0.4."
        )


def _mean_years(stock: Stock, mean_years: int | None) -> int | None:
    """How many years before the last to average, if the stock has that many."""
    if mean_years is None:
        return None
    if inputs.whole(mean_years, "mean_years", 1) >= len(stock.years):
        raise InputError(f"{stock.name} has only {len(stock.years)} years. Lower mean_years.")
    return int(mean_years)


def _check_plus_rule(stock: Stock, plus_rule: str) -> None:
    """The rules "linked" and "steady" need a plus group, and catches in it and the age below."""
    if plus_rule == "catch":
        return
    if not stock.plus_group:
        raise InputError(
            f"{stock.name} has no plus group. Make one with stock.with_plus_group(age)."
        )
    empty = stock.catch.iloc[:, -2:] == 0
    if empty.any(axis=None):
        raise InputError(
            f'The catch is 0 {inputs.place(empty, empty)}, and plus_rule="{plus_rule}" needs one in '
            "the last two ages of every year. Pool more ages with stock.with_plus_group(age)."
        )


def _plus_ratio(stock: Stock, ratio: float) -> float:
    """Only a plus group can be fished at some multiple of the F below it."""
    ratio = inputs.number(ratio, "plus_ratio, such as 0.5,", 0.01, 10)
    if ratio != 1 and not stock.plus_group:
        raise InputError(
            f"plus_ratio needs a plus group, and {stock.name} has none. Make one with "
            "stock.with_plus_group(age)."
        )
    return ratio


def _by_age(stock: Stock, given: Given, name: str) -> Array | None:
    """An assumption about the last year, with one number for each age."""
    values = given.get(name)
    if values is None:
        return None
    return _plausible(inputs.vector(values, stock.ages, name, stock.years[-1]), stock.ages, name)


def _by_year(stock: Stock, given: Given, name: str) -> Array | None:
    """An assumption about the oldest true age, with one number for each year."""
    values = given.get(name)
    if values is None:
        return None
    years = stock.years
    # The oldest age of the last year belongs to the last year, so it may be left out.
    if hasattr(values, "keys") or np.shape(values) == (len(years) - 1,):
        years = years[:-1]
    return _plausible(inputs.vector(values, years, name), years, name)


def _plausible(values: Array, labels: pd.Index, name: str) -> Array:
    """The same values, unless they are survivors and there are none."""
    if name.startswith("survivors") and not values.all():
        raise InputError(
            f"{name} is 0 for {labels.name} {labels[values == 0][0]}, which would take an "
            "infinite F. Assume at least a few survivors."
        )
    return values


def _ages_to_average(stock: Stock, given: Given) -> slice | None:
    """The ages whose mean F goes to the oldest, unless something else settles that F."""
    if _among(given, "f_oldest", "survivors_oldest"):
        return None
    below = stock.ages[: true_ages(stock) - 1]
    if below.empty:
        raise InputError(f"{stock.name} has no younger ages to average. Give f_oldest.")
    ages = given.get("oldest_from")
    if ages is None:
        ages = (below[-3:][0], below[-1])
    what = f"oldest_from, which sets F at age {below[-1] + 1} from younger ages,"
    return inputs.within(stock.ages, inputs.span(ages, below, what))
