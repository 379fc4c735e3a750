"""Multispecies VPA (chapter 12): several stocks at once, with the deaths that they cause one another.

Read model.py for the method. This file repeats its round until M2 settles, and reports.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.inputs import Values
from ..._checks.notes import notes_of
from ..._frozen import Result
from ..._numerics.iteration import settle
from ...equations import Array, exact_step
from ...stock import Stock
from ..assessment import Assessment
from ..vpa import work_backwards
from ..vpa.assumptions import read_assumptions
from . import checks
from .checks import Diet
from .model import Sea, Species


def msvpa(
    stocks: Mapping[str, Stock],
    f_last: Mapping[str, Values],
    *,
    rations: Mapping[str, Values] | None = None,
    other_food: float = 0,
    suitability: Diet | None = None,
    stomachs: Diet | None = None,
    stomach_year: int | None = None,
    f_oldest: Mapping[str, Values] | None = None,
) -> "Multispecies":
    """Exact VPAs of stocks with the same years. Each stock's `m` is its M1; predation adds M2.

    For predators with the ration R, and prey k of weight w and suitability U:

        food  = sum of U[k] mean_N[k] w[k]  +  U_other B_other
        M2[k] = sum over predators of  mean_N R U[k] / food

    `fl.assess.msvpa.model.predation??` shows that arithmetic. Below it stand mean_N, the number
    alive on average during the year, and U from the stomachs.

    f_last, f_oldest: by stock, as for `vpa`.
    rations: by predator, the kg that one fish of each age eats in a year.
    other_food: the tonnes of all else that there is to eat.
    suitability: by (predator, prey), a table with the predator's ages down and the prey's across.
        What a predator age's values lack of summing to 1 is its suitability for other food.
    stomachs: instead, such tables of shares by weight in the diet of `stomach_year`.

    Cod of age 2 that eat their own young:

    >>> import pandas as pd
    >>> import fishlib as fl
    >>> catch = pd.DataFrame([[30, 20], [40, 10]], index=[2000, 2001], columns=[1, 2])
    >>> cod = fl.Stock(catch, m=0.1, stock_weight=[0.1, 1])
    >>> diet = {("cod", "cod"): pd.DataFrame({1: [0.5]}, index=[2])}
    >>> sea = fl.msvpa(
    ...     {"cod": cod}, {"cod": 0.4}, rations={"cod": [0, 2]}, suitability=diet, other_food=190
    ... )
    >>> sea.m2["cod"].loc[2001].round(2).tolist()  # 25 x 2 x 0.5 / (0.5 x 10 + 0.5 x 190)
    [0.25, 0.0]
    """
    checks.check_arguments(stocks, f_last, suitability, stomachs)
    checks.check_by_name(rations=rations, f_oldest=f_oldest)
    diet = suitability or stomachs or {}
    rations = rations or {}
    f_oldest = f_oldest or {}
    checks.check_names(stocks, [*f_last, *f_oldest, *rations], diet)
    catch, m1, weight = checks.side_by_side(stocks, with_weights=bool(diet))
    species = _species(stocks, f_last, f_oldest)
    ration, shares = checks.read_diet(stocks, diet, rations)
    other_food = inputs.number(other_food, "other_food")
    row = None
    if stomachs:
        years = next(iter(stocks.values())).years
        row = checks.read_stomach_year(stomach_year, years, shares[ration > 0], other_food)

    sea = Sea(
        species=species,
        catch=catch,
        m1=m1,
        weight=weight,
        ration=ration,
        other_food=other_food,
        shares=shares,
        stomach_year=row,
    )
    failure = "The predation does not settle. Check the units: rations in kg a year, other_food in tonnes."
    m2 = settle(sea.renew, np.zeros(catch.size), failure).reshape(catch.shape)

    runs, tables = {}, {}
    for name, k in checks.groups_of(stocks).items():
        stock = stocks[name].replace(m=(m1 + m2)[:, k])
        runs[name] = work_backwards(
            stock, "multispecies VPA", exact_step, f_last=f_last[name], f_oldest=f_oldest.get(name)
        )
        tables[name] = pd.DataFrame(m2[:, k], stock.years, stock.ages)
    return Multispecies(runs, tables, _labelled(sea.suitability(sea.mean_n(m2)), stocks, diet))


def _species(
    stocks: Mapping[str, Stock], f_last: Mapping[str, Values], f_oldest: Mapping[str, Values]
) -> list[Species]:
    """Each stock's columns and checked assumptions."""
    species = []
    for name, groups in checks.groups_of(stocks).items():
        assumed = read_assumptions(
            stocks[name], f_last=f_last.get(name), f_oldest=f_oldest.get(name)
        )
        species.append(Species(groups, assumed, stocks[name].plus_group))
    return species


def _labelled(u: Array, stocks: Mapping[str, Stock], diet: Diet) -> Diet:
    """U as a table for each predator and prey."""
    groups = checks.groups_of(stocks)
    return {
        (predator, prey): pd.DataFrame(
            u[groups[predator], groups[prey]], stocks[predator].ages, stocks[prey].ages
        )
        for predator, prey in diet
    }


class Multispecies(Result):
    """By stock: `runs`, whose stocks have M = M1 + M2, and tables of `m2`. Also the `suitability`.

    `notes` and `doubts` are those of all the runs, since each stock bears on the others.

    >>> import fishlib as fl
    >>> sea = fl.msvpa({"cod": fl.load("north_sea_cod")}, f_last={"cod": 0.4})
    >>> list(sea.runs)
    ['cod']
    """

    _runs: dict[str, Assessment]
    _m2: dict[str, pd.DataFrame]
    _suitability: Diet

    def __init__(
        self, runs: dict[str, Assessment], m2: dict[str, pd.DataFrame], suitability: Diet
    ) -> None:
        """Keep the results, which cannot be changed afterwards."""
        self._keep(_runs=runs, _m2=m2, _suitability=suitability)
        self._keep_notes(notes_of(*runs.values()))

    @property
    def runs(self) -> dict[str, Assessment]:
        """Each stock's assessment, by name.

        >>> import fishlib as fl
        >>> sea = fl.msvpa({"cod": fl.load("north_sea_cod")}, f_last={"cod": 0.4})
        >>> print(f"{sea.runs['cod'].fbar[2015]:.2f}")
        0.40
        """
        return self._runs

    @property
    def m2(self) -> dict[str, pd.DataFrame]:
        """Each stock's predation mortality, by year and age.

        >>> import fishlib as fl
        >>> sea = fl.msvpa({"cod": fl.load("north_sea_cod")}, f_last={"cod": 0.4})
        >>> float(sea.m2["cod"].loc[2015, 1])  # with no diet, nothing is eaten
        0.0
        """
        return self._m2

    @property
    def suitability(self) -> dict[tuple[str, str], pd.DataFrame]:
        """U by (predator, prey), with the predator's ages down and the prey's across.

        >>> import fishlib as fl
        >>> sea = fl.msvpa({"cod": fl.load("north_sea_cod")}, f_last={"cod": 0.4})
        >>> sea.suitability  # empty with no diet; `msvpa` has an example with one
        {}
        """
        return dict(self._suitability)

    def _facts(self) -> tuple[str, dict[str, str]]:
        """The heading and rows that a notebook shows."""
        rows = {name: f"M2 up to {table.max(axis=None):.2f}" for name, table in self.m2.items()}
        return "Multispecies VPA", rows | {
            "Holds": ".runs, .m2, .suitability",
            "Doubts": "\n".join(self.doubts),
        }
