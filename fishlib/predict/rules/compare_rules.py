"""Several rules on the same futures (chapter 06, "The score sheet")."""

from collections.abc import Hashable, Mapping
from concurrent.futures import Executor
from functools import partial
from typing import Any, TypeVar

import pandas as pd

from ..._checks.notes import Doubt, Notes, hushed, joined, noted
from ..._progress import progress
from ...errors import InputError
from ..interim import Outlook
from ..population import Population
from ..targets import Effort, Quota
from .seen import Rule
from .simulation import CAPPED, simulate

Name = TypeVar("Name", bound=Hashable)


def compare_rules(
    population: Population,
    rules: Mapping[Name, Rule],
    *,
    limit: float,
    target: float | None = None,
    executor: Executor | None = None,
    interim: Quota | Effort | None = None,
    **as_for_simulate: Any,
) -> pd.DataFrame:
    """A row for each rule in the dictionary `rules`, with the columns of `Futures.measures`.

    Each rule goes through `fl.simulate`, and `fl.predict.rules.futures.Futures.measures` scores it.
    Each measure's Monte Carlo error is in a column ending "_error". With an `executor` (a process
    pool, or a Dask client's `get_executor()`) the rules run side by side, to the same numbers.
    The notes of the population and of the simulations are in `.attrs["notes"]`.
    An `interim` year, as for `simulate`, is the same for every rule, and counts in the measures.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> rules = {"light": fl.rules.ConstantF(0.2), "heavy": fl.rules.ConstantF(1.5)}
    >>> scores = fl.compare_rules(start, rules, limit=200_000, years=10, replicates=20, seed=1)
    >>> scores.risk.to_dict()
    {'light': 0.0, 'heavy': 1.0}
    """
    if not isinstance(rules, Mapping) or not rules:
        raise InputError('Give the rules by name: {"mine": my_rule, "other": other_rule}.')
    Outlook(population, interim)  # refuses a bad interim here, where no rule gets the blame
    job = partial(_measure, population, limit, target, as_for_simulate | {"interim": interim})
    run_each = map if executor is None else executor.map
    rows = run_each(job, list(rules), list(rules.values()))
    results = dict(zip(rules, progress(rows, "Rules", len(rules)), strict=True))
    table = pd.DataFrame([row for row, _ in results.values()])
    table = table.set_axis(pd.Index(list(rules), name="rule", tupleize_cols=False))
    return noted(table, population.notes, _by_rule({k: notes for k, (_, notes) in results.items()}))


def _by_rule(notes: Mapping[Name, Notes]) -> list[str]:
    """Each simulation's own notes, once. One on what a rule did names the rules that it concerns."""
    gathered: list[str] = []
    for note in joined(*notes.values()):
        names = [name for name, own in notes.items() if note in own]
        if isinstance(note, Doubt):
            gathered.append(Doubt(note.kind, _concerning(note, names)))
        elif note == CAPPED or len(names) < len(notes):
            gathered.append(_concerning(note, names))
        else:
            gathered.append(note)
    return gathered


def _concerning(note: str, names: list[Name]) -> str:
    """The note once, with the rules that it concerns."""
    more = f" and {len(names) - 5} more" if len(names) > 5 else ""
    return f"{note} This concerns: {'; '.join(map(str, names[:5]))}{more}."


def _measure(
    population: Population,
    limit: float,
    target: float | None,
    settings: dict[str, Any],
    name: Hashable,
    rule: Rule,
) -> tuple[pd.Series, Notes]:
    """One rule's row of the table, and the notes that its simulation added to the population's."""
    try:
        with hushed():
            futures = simulate(population, rule, **settings)
        measures = futures.measures(limit, target)
    except InputError as error:
        raise InputError(f"While trying the rule {name!r}: {error}") from error
    row = pd.concat([measures["value"], measures["error"].add_suffix("_error")])
    return row, tuple(note for note in futures.notes if note not in population.notes)
