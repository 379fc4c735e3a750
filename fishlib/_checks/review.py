"""A second look at a stock's data, for the slips that no single cell gives away."""

from collections.abc import Iterator
from html import escape

import pandas as pd

from .data import StockData, findings
from .inputs import place, plural, stretches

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


def review(stock: StockData, tables: dict[str, str], shares: tuple[str, ...]) -> list[str]:
    """Put each question here and in data.py to the stock. `tables` names each table in words."""
    found: list[str] = []
    for field, what in tables.items():
        table = getattr(stock, field)
        if table is None:
            continue
        found += _gaps(table, what)
        if field in shares:
            found += _percentages(table, what, field)
        if field.endswith("weight"):
            found += _zero_weights(table, stock.catch, what)
            found += _stray_weights(table, what)
    return [*findings(stock), *found, *_zero_catches(stock)]


def noticed_on_reading(notes: str) -> list[str]:
    """The lines that a reader of files added to a stock's notes."""
    return [line.removeprefix(READING) for line in notes.split("\n") if line.startswith(READING)]


def _percentages(table: pd.DataFrame, what: str, field: str) -> Iterator[str]:
    """Is a share above 1?"""
    if (table > 1).any(axis=None):
        yield (
            f"The {what} reaches {table.max(axis=None):g}, but a share cannot exceed 1. If it is "
            f"in percent, use stock.replace({field}=stock.{field} / 100)."
        )


def _zero_catches(stock: StockData) -> Iterator[str]:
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


def _gaps(table: pd.DataFrame, what: str) -> Iterator[str]:
    """Are whole years, whole ages or single cells missing?"""
    gaps = table.isna()
    years, ages = gaps.all(axis=1), gaps.all(axis=0)
    for labels in (table.index[years], table.columns[ages]):
        if len(labels):
            yield f"The {what} does not cover {plural(labels.name, len(labels))} {stretches(labels)}."
    rest = gaps.loc[~years, ~ages]
    count = rest.sum().sum()
    if count:
        yield f"The {what} has {count} {plural('gap', count)}, the first {place(rest, rest)}."


def _zero_weights(weight: pd.DataFrame, catch: pd.DataFrame, what: str) -> Iterator[str]:
    """Is a weight zero where fish were caught?"""
    if (zero := (weight == 0) & (catch > 0)).any(axis=None):
        yield f"The {what} is 0 {place(weight, zero)}, where fish were caught. Fill it in."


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
