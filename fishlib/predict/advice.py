"""Next year's advice: the catch options, and the largest catch that is safe enough."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .. import inputs
from ..equations import Array
from ..errors import InputError
from .forecast import MAX_F, quiet_forecast
from .population import Population
from .seen import Seen
from .simulation import simulate
from .targets import Effort, Quota


def _spawners(population: Population, tonnes: float, settings: dict[str, Any]) -> Array:
    """This year's and next year's spawning stock in each future, if next year's F is the same."""

    def rule(seen: Seen) -> Quota | Effort:
        return Effort(seen.last_f) if seen.years_passed else Quota(tonnes)

    return simulate(population, rule, years=2, **settings).ssb.to_numpy()


def catch_options(
    population: Population,
    options: Mapping[str, Quota | Effort],
    *,
    limit: float | None = None,
    start_cv: float = 0.2,
    implementation_cv: float = 0,
    replicates: int = 2000,
    seed: int = 0,
) -> pd.DataFrame:
    """The table of an advice sheet: a row for each named Quota or Effort in the first year.

    Columns: `fbar`, `yields`, `ssb` that year, `ssb_next` a year later (at the same F), and the
    changes in percent. With a `limit`, `risk` is the probability that `ssb_next` is under it if
    those tonnes are set as the quota, given the errors as for `simulate`.
    """
    if not isinstance(options, Mapping) or not options:
        raise InputError('Give the options by name: {"no fishing": fl.Effort(0), ...}.')
    errors = {"start_cv": start_cv, "implementation_cv": implementation_cv}
    settings = errors | {"replicates": replicates, "seed": seed}
    rows = {}
    for name, target in options.items():
        first = quiet_forecast(population, [target])
        both = quiet_forecast(population, [Effort(first.fbar.iloc[0])] * 2)
        tonnes, (now, then) = first.yields.iloc[0], both.ssb
        row = {"fbar": first.fbar.iloc[0], "yields": tonnes, "ssb": now, "ssb_next": then}
        row["ssb_change"] = 100 * (then / now - 1) if now else 0.0
        if population.last_catch:
            row["catch_change"] = 100 * (tonnes / population.last_catch - 1)
        if limit is not None:
            under = _spawners(population, tonnes, settings)[1] < inputs.number(limit, "limit")
            row["risk"] = under.mean()
        rows[name] = row | ({"note": first.notes[0]} if first.notes else {})
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("option")
    return table.fillna({"note": ""})


def largest_catch(
    population: Population,
    condition: float | Callable[[Array, Array], Array],
    probability: float = 0.95,
    *,
    start_cv: float = 0.2,
    implementation_cv: float = 0,
    replicates: int = 2000,
    seed: int = 0,
) -> float:
    """The largest quota for the first year that meets `condition` with this probability.

    `condition` is the tonnes that next year's spawning stock must reach, or a function of this
    year's and next year's, such as `lambda now, then: then >= now`.
    """
    probability = inputs.number(probability, "probability", 0.001, 1)
    errors = {"start_cv": start_cv, "implementation_cv": implementation_cv}
    settings = errors | {"replicates": replicates, "seed": seed}

    def chance(tonnes: float) -> float:
        now, then = _spawners(population, tonnes, settings)
        if callable(condition):
            return float(np.mean(condition(now, then)))
        return float(np.mean(then >= inputs.number(condition, "condition, in tonnes,")))

    low, high = 0.0, float(quiet_forecast(population, [Effort(MAX_F)]).yields.iloc[0])
    if (best := chance(low)) < probability:
        raise InputError(
            f"Even with no catch, the condition is met with a probability of only {best:.2f}. "
            "Advise a zero catch, or ask for less."
        )
    if chance(high) >= probability:
        raise InputError(
            f"The condition holds even at the most that the stock can give, {high:,.0f} t, so it "
            "sets no limit. Use a stricter one."
        )
    for _ in range(30):  # the same futures each time, so halving the interval works
        middle = (low + high) / 2
        low, high = (middle, high) if chance(middle) >= probability else (low, middle)
    return low
