"""The stocks and diets of a multispecies VPA: checked, and laid side by side as arrays."""

from collections.abc import Mapping
from itertools import chain

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.inputs import Values
from ...equations import Array
from ...errors import InputError
from ...stock import Stock, complete

Diet = Mapping[tuple[str, str], pd.DataFrame]  # by (predator, prey)


def check_arguments(
    stocks: Mapping[str, Stock],
    f_last: Mapping[str, Values],
    suitability: Diet | None,
    stomachs: Diet | None,
) -> None:
    """Stocks come by name, and the diet in one of its two forms."""
    if not isinstance(stocks, Mapping) or not stocks or not isinstance(f_last, Mapping):
        raise InputError('Give the stocks and f_last by name, as in {"cod": cod} and {"cod": 0.4}.')
    for name, diet in (("suitability", suitability), ("stomachs", stomachs)):
        if diet is not None and not isinstance(diet, Mapping):
            raise InputError(
                f'Give {name} by predator and prey, as in {{("cod", "sprat"): table}}.'
            )
    if suitability and stomachs:
        raise InputError("The stomachs determine the suitability. Give only one of them.")


def check_by_name(**settings: Mapping[str, Values] | None) -> None:
    """Each of these has a value for some of the stocks."""
    for name, values in settings.items():
        if values is not None and not isinstance(values, Mapping):
            raise InputError(f'Give {name} by the name of the stock, as in {{"cod": ...}}.')


def check_names(stocks: Mapping[str, Stock], names: list[str], diet: Diet) -> None:
    """These names, and those of every predator and prey, must be names of stocks."""
    for name in chain(names, chain.from_iterable(diet)):
        inputs.choice(name, "The name of a stock", stocks)


def side_by_side(stocks: Mapping[str, Stock], with_weights: bool) -> tuple[Array, Array, Array]:
    """The catch, M1 and weight of every group. Where nothing is eaten, no weights are needed."""
    fields = ("catch", "m", "stock_weight") if with_weights else ("catch", "m")
    data = [complete(stock, "A multispecies VPA", *fields) for stock in stocks.values()]
    years = next(iter(stocks.values())).years
    if any(not stock.years.equals(years) for stock in stocks.values()):
        raise InputError("The stocks must cover the same years. Cut them with stock.between.")
    catch, m1, *weight = map(np.hstack, zip(*data, strict=True))
    return catch, m1, weight[0] if with_weights else np.zeros_like(catch)


def groups_of(stocks: Mapping[str, Stock]) -> dict[str, slice]:
    """Each stock's columns, in one long row of ages."""
    groups, first = {}, 0
    for name, stock in stocks.items():
        groups[name] = slice(first, first + len(stock.ages))
        first += len(stock.ages)
    return groups


def read_diet(
    stocks: Mapping[str, Stock], diet: Diet, rations: Mapping[str, Values]
) -> tuple[Array, Array]:
    """The ration of each group, and the shares [predator group, prey group]."""
    groups = groups_of(stocks)
    count = sum(len(stock.ages) for stock in stocks.values())
    ration, shares = np.zeros(count), np.zeros((count, count))
    for (predator, prey), table in diet.items():
        if predator not in rations:
            raise InputError(f"{predator} eats {prey}, so it needs an entry in rations.")
        ration[groups[predator]] = inputs.vector(
            rations[predator], stocks[predator].ages, f"The ration of {predator}"
        )
        shares[groups[predator], groups[prey]] = _read_table(stocks, predator, prey, table)
    most = shares.sum(axis=1).max()
    if most > 1 + 1e-9:
        raise InputError(f"The diet of one predator age sums to {most:.3g}. Keep it within 1.")
    return ration, shares


def _read_table(
    stocks: Mapping[str, Stock], predator: str, prey: str, table: pd.DataFrame
) -> Array:
    """One predator's shares of one prey, with 0 for the ages that the table leaves out."""
    down, across = stocks[predator].ages, stocks[prey].ages
    inputs.expect(table, pd.DataFrame, "Give the predator's ages down and the prey's across.")
    if set(table.index) - set(down):
        raise InputError(
            f"The table for {predator} eating {prey} needs the ages of {predator} down."
        )
    shares = np.zeros((len(down), len(across)))
    for age in table.index:
        row = table.loc[age].reindex(table.columns.union(across), fill_value=0)
        what = f"The diet of {predator} aged {age}, for {prey},"
        shares[age - down[0]] = inputs.vector(row, across, what)
    return shares


def read_stomach_year(year: int | None, years: pd.Index, eaten: Array, other_food: float) -> int:
    """The row of the stomachs' year. `eaten` is S for the groups that have a ration."""
    row = inputs.span((year, year), years, "stomach_year")[0] - years[0]
    if not other_food and (1 - eaten.sum(axis=1)).max(initial=0) > 1e-9:
        raise InputError("The stomachs hold other food too, so give its tonnes as other_food.")
    return row
