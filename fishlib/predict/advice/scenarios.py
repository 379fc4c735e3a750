"""ICES's table of catch scenarios: the advice, the usual alternatives, and what each leaves."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from ..._checks.notes import hushed
from ...errors import InputError
from ..projection import MAX_F
from ..targets import Effort, Quota
from .advised_f import Spawning
from .options import catch_options
from .uncertain_spawners import Uncertainty, spawners_under

ADVICE = "The advice"
LABELS = {
    "blim": "Blim",
    "bpa": "Bpa",
    "btrigger": "MSY Btrigger",
    "flim": "Flim",
    "fp05": "Fp05",
    "fmsy": "Fmsy",
    "fpa": "Fpa",
    "f_target": "Target F",
}
REPLICATES = 2000

Targets = Mapping[str, Quota | Effort]


class Scenarios(NamedTuple):
    """The table, and the spawning stocks that have no row because no F leads to them, by name."""

    table: pd.DataFrame
    too_high: list[str]  # not reached even with no catch
    too_low: list[str]  # not reached even at MAX_F


def scenarios(
    spawning: Spawning,
    f: float,
    points: dict[str, float],
    own: Targets,
    start_cv: float,
    seed: int,
) -> Scenarios:
    """The table of options around the advised `f`, with the user's `own` rows last.

    The columns are those of `catch_options`, but `ssb_change` is from each row's own `ssb`. For a
    stock that spawns late, `risk` is for `ssb`, and ICES's `ssb_change_from_last_year` is added.
    """
    rows = _usual_rows(spawning, f, points)
    if not isinstance(own, Mapping):
        raise InputError('Give the options by name: {"our plan": fl.Quota(90_000), ...}.')
    if taken := [name for name in own if name in rows]:
        raise InputError(f"The sheet has its own option {taken[0]!r}. Give yours another name.")
    too_high: list[str] = []
    too_low: list[str] = []
    for name in ("blim", "bpa", "btrigger"):
        label = f"SSB = {LABELS[name]}"
        if name not in points or label in own:
            continue
        if (found := spawning.f_that_leaves(points[name], MAX_F)) is not None:
            rows[label] = Effort(found)
        else:
            (too_high if spawning.after(0) < points[name] else too_low).append(label)
    table = _table(spawning, rows | dict(own), points["blim"], start_cv, seed)
    return Scenarios(table, too_high, too_low)


def _usual_rows(
    spawning: Spawning, f: float, points: dict[str, float]
) -> dict[str, Quota | Effort]:
    """The advice, no fishing, going on as before, and each reference F that is not the advice."""
    outlook = spawning.outlook
    rows: dict[str, Quota | Effort] = {ADVICE: Effort(f), "No fishing": Effort(0)}
    if outlook.last_f:
        rows[f"F as in {outlook.year - 1}"] = outlook.as_before()
    if outlook.last_catch:
        rows[f"Catch as in {outlook.year - 1}"] = Quota(outlook.last_catch)
    for name in ("fmsy", "fp05", "flim"):
        if points.get(name, f) != f:
            rows[LABELS[name]] = Effort(points[name])
    return rows


def _table(
    spawning: Spawning, rows: Targets, blim: float, start_cv: float, seed: int
) -> pd.DataFrame:
    """A row of figures for each target."""
    outlook = spawning.outlook
    rho = outlook.population.recruitment.autocorrelation  # as for the reference points
    with hushed():
        table = catch_options(
            outlook.population,
            rows,
            limit=blim,
            start_cv=start_cv,
            autocorrelation=rho,
            replicates=REPLICATES,
            seed=seed,
            interim=outlook.interim,
        )
    table["ssb_change"] = _percent_change(table.ssb, table.ssb_next)
    if spawning.late:
        errors = Uncertainty(start_cv, 0, REPLICATES, seed, rho)
        table["risk"] = [(spawners_under(outlook, x, errors) < blim).mean() for x in table.yields]
        last_year = pd.Series(spawning.before, table.index)
        table["ssb_change_from_last_year"] = _percent_change(last_year, table.ssb)
    return table


def _percent_change(before: pd.Series, after: pd.Series) -> pd.Series:
    """100 (after / before - 1), or 0 where there was nothing before."""
    return (100 * (after / before - 1)).where(before > 0, 0.0)
