"""Several rules on the same futures."""

from collections.abc import Mapping
from concurrent.futures import Executor
from functools import partial
from typing import Any

import pandas as pd

from ..errors import InputError
from ..progress import progress
from .population import Population
from .seen import Rule
from .simulation import simulate


def compare_rules(
    population: Population,
    rules: Mapping[Any, Rule],
    *,
    limit: float,
    target: float | None = None,
    executor: Executor | None = None,
    **as_for_simulate: Any,
) -> pd.DataFrame:
    """A row for each rule in the dictionary `rules`, with the columns of `Futures.measures`.

    Each measure's Monte Carlo error is in a column ending "_error". With an `executor` (a process
    pool, or a Dask client's `get_executor()`) the rules run side by side, to the same numbers.
    """
    if not isinstance(rules, Mapping) or not rules:
        raise InputError('Give the rules by name: {"mine": my_rule, "other": other_rule}.')
    job = partial(_measure, population, limit, target, as_for_simulate)
    rows = (map if executor is None else executor.map)(job, list(rules), list(rules.values()))
    table = pd.DataFrame(list(progress(rows, "Rules", len(rules))))
    return table.set_axis(pd.Index(list(rules), name="rule", tupleize_cols=False))


def _measure(
    population: Population, limit: float, target: float | None, settings: Any, name: Any, rule: Rule
) -> pd.Series:
    try:
        measures = simulate(population, rule, **settings).measures(limit, target)
    except InputError as error:
        raise InputError(f"While trying the rule {name!r}: {error}") from error
    return pd.concat([measures["value"], measures["error"].add_suffix("_error")])
