"""A second look at a stock's data, for the slips that no single cell gives away."""

from collections.abc import Iterator
from html import escape
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from .data import proportions, unmarked_plus_group, wrong_units
from .inputs import extent, place, plural

if TYPE_CHECKING:
    from ..stock import Stock

READING = "On reading: "  # starts each line that a reader adds to a stock's notes


class Review(tuple[str, ...]):
    """The findings, a sentence or two each. Empty if nothing looks odd.

    >>> import fishlib as fl
    >>> fl.load("icelandic_herring").review()
    Nothing looks odd.
    """

    def __repr__(self) -> str:
        """The findings as plain text."""
        return "\n".join(f"- {finding}" for finding in self) or "Nothing looks odd."

    def _repr_html_(self) -> str:
        """The findings as a list, for a notebook."""
        items = "".join(f"<li>{escape(finding)}</li>" for finding in self)
        return f'<ul class="tex2jax_ignore">{items}</ul>' if self else repr(self)


def review(stock: "Stock", tables: dict[str, str], shares: tuple[str, ...]) -> Review:
    """Put each question below to the stock. `tables` gives each table's name in a message."""
    findings: list[str] = []
    for field, what in tables.items():
        table = getattr(stock, field)
        if table is None:
            continue
        findings += _gaps(table, what)
        if field in shares:
            findings += _percentages(table, what, field)
        if field.endswith("weight"):
            findings += _weights(table, stock.catch, what, field)
    findings += proportions(stock.catch.to_numpy())
    if not any("in grams" in finding for finding in findings) and stock.landings is None:
        findings += wrong_units(stock, stock.catch.to_numpy())
    for check in (
        unmarked_plus_group,
        _zero_catches,
        _high_m,
        _landings,
        _cut_tables,
        _notes_from_reading,
    ):
        findings += check(stock)
    return Review(findings)


def _percentages(table: pd.DataFrame, what: str, field: str) -> Iterator[str]:
    """Is a share above 1?"""
    if (table > 1).any(axis=None):
        yield (
            f"The {what} reaches {table.max(axis=None):g}, but a share cannot exceed 1. If it is "
            f"in percent, use stock.replace({field}=stock.{field} / 100)."
        )


def _zero_catches(stock: "Stock") -> Iterator[str]:
    """Are there zero catches in the older half of the ages?"""
    zero = stock.catch.iloc[:, len(stock.ages) // 2 :] == 0
    if zero.any(axis=None):
        age = zero.columns[zero.any()][0]
        has_fish = (stock.catch.loc[:, ::-1].cumsum(axis=1) != 0).all()
        pooled = [one for one in stock.ages[1:] if one <= age and has_fish[one]]
        remedy = f"stock.with_plus_group({pooled[-1]})" if pooled else "leaving those years out"
        yield (
            f"The older ages have {zero.sum().sum()} zero catches, from age {age} up. Cohorts that "
            f"end in so few fish are poorly estimated: consider {remedy}."
        )


def _high_m(stock: "Stock") -> Iterator[str]:
    """Is M too high to be a rate per year?"""
    if stock.m.max(axis=None) > 3:
        yield f"M reaches {stock.m.max(axis=None):g}. It should be a rate per year."


def _cut_tables(stock: "Stock") -> Iterator[str]:
    """Was any table cut to fit the catch?"""
    for what in stock._larger:
        yield f"The {what} covers more years or ages than the catch. The rest was left out."


def _notes_from_reading(stock: "Stock") -> Iterator[str]:
    """What was noticed when the stock's files were read."""
    for line in stock.notes.split("\n"):
        if line.startswith(READING):
            yield line.removeprefix(READING)


def _runs(labels: pd.Index) -> str:
    """Labels in words, with neighbours joined, such as "1990-1993, 1998"."""
    return ", ".join(
        map(extent, np.split(labels.to_numpy(), np.flatnonzero(np.diff(labels) > 1) + 1))
    )


def _gaps(table: pd.DataFrame, what: str) -> Iterator[str]:
    """Are whole years, whole ages or single cells missing?"""
    gaps = table.isna()
    years, ages = gaps.all(axis=1), gaps.all(axis=0)
    for labels in (table.index[years], table.columns[ages]):
        if len(labels):
            yield f"The {what} does not cover {plural(labels.name, len(labels))} {_runs(labels)}."
    rest = gaps.loc[~years, ~ages]
    count = rest.sum().sum()
    if count:
        yield f"The {what} has {count} {plural('gap', count)}, the first {place(rest, rest)}."


def _weights(weight: pd.DataFrame, catch: pd.DataFrame, what: str, field: str) -> Iterator[str]:
    """Are the weights in grams, zero where fish were caught, or mistyped?"""
    if (weight.median() > 60).any():
        yield (
            f"The {what} reaches {weight.max(axis=None):,.0f}, which is a lot of kg. If it is in "
            f"grams, use stock.replace({field}=stock.{field} / 1000)."
        )
    if (zero := (weight == 0) & (catch > 0)).any(axis=None):
        yield f"The {what} is 0 {place(weight, zero)}, where fish were caught. Fill it in."
    yield from _stray_weights(weight, what)


def _stray_weights(weight: pd.DataFrame, what: str) -> Iterator[str]:
    """Is a weight far from those of the same age in the years around it?"""
    usual = weight[weight > 0].rolling(7, center=True, min_periods=3).median()
    odd = ((weight > 2.5 * usual) | (weight < usual / 2.5)) & (weight > 0)
    if count := odd.sum().sum():
        more = f" ({count} such cells in all)" if count > 1 else ""
        value, near = (table.to_numpy()[odd.to_numpy()][0] for table in (weight, usual))
        yield (
            f"The {what} is {value:g} {place(weight, odd)}, but about {near:.3g} in the years around "
            f"it{more}. Check for a slip of the keyboard."
        )


def _landings(stock: "Stock") -> Iterator[str]:
    """Does catch times weight come to the landings?"""
    if stock.landings is None or stock.catch_weight is None:
        return
    tonnes = (stock.catch * stock.catch_weight.where(stock.catch != 0, 0)).sum(axis=1, skipna=False)
    ratio = (tonnes / stock.landings)[(tonnes > 0) & (stock.landings > 0)]
    if ratio.empty:
        return
    usual = ratio.median()
    off = ratio[abs(ratio - 1) > 0.1]
    if not 1 / 30 < usual < 30:
        cause = (
            "weights in grams, or a catch in single fish" if usual > 1 else "a catch in millions"
        )
        yield (
            f"Catch times weight is about {float(f'{usual:.2g}'):,.10g} times the landings, and "
            f"should equal them. Suspect {cause}: the units must be thousands, kg and tonnes."
        )
    elif len(off):
        worst = abs(np.log(off)).idxmax()
        yield (
            f"Catch times weight is more than 10% from the landings in {_runs(off.index)}; in "
            f"{worst} it is {off[worst]:.2f} times them. Are discards or some ages in only one?"
        )
