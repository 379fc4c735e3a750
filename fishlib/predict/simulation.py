"""Many futures under one harvest rule, with the errors of real management."""

from collections.abc import Iterator
from itertools import repeat
from typing import Any

import numpy as np
import pandas as pd

from .. import inputs
from ..equations import Array
from ..errors import InputError
from .forecast import MAX_F
from .futures import Futures
from .population import Population
from .projection import Projection, given_deviations
from .seen import Manager, Rule, Seen

MOST_BYTES = 4e9
MOST_YEARS = 10_000


def simulate(
    population: Population,
    rule: Rule,
    *,
    years: int,
    replicates: int,
    seed: int,
    start_cv: float = 0,
    assessment_cv: float = 0,
    cpue_cv: float = 0,
    implementation_cv: float = 0,
    overshoot: float = 0,
    autocorrelation: float = 0,
    log_deviations: Any = None,
    max_f: float = MAX_F,
) -> Futures:
    """Manage `replicates` futures for `years` years. Each year, `rule(seen)` sets the target.

    `seen` has year, years_passed, ssb, cpue, last_quota, last_catch, last_f, biomass_from(age)
    and catch_at(f). The rule returns a Quota or an Effort, and must remember nothing between
    calls. One `seed` gives every rule the same luck. Each cv is the relative size of a lognormal
    error with mean 1:

    start_cv: in the true size of the starting stock, the same at all ages.
    assessment_cv: in each year's estimate of the stock. cpue_cv: in each year's index.
    implementation_cv: between the target and what the fleet does.
    overshoot: the share by which the fleet steadily exceeds the target, such as 0.1.
    autocorrelation: between the recruitment errors of successive years, whose size is the sigma
        of the population's curve.
    log_deviations: recruitment errors of your own instead, the years after the first down and
        replicates across.
    max_f: the mean F at which the fleet gives up on a quota; `capped` records where.
    """
    inputs.expect(population, Population, "fl.carry_forward makes one from an assessment.")
    years, count = inputs.whole(years, "years", 1), inputs.whole(replicates, "replicates", 1)
    size = 8 * count * (5 * years + 14 * len(population.ages) + 50)
    if size > MOST_BYTES or years > MOST_YEARS:
        raise InputError(
            f"{count:,} futures of {years:,} years would need about {size / 1e9:,.1f} GB. The limits "
            f"are {MOST_BYTES / 1e9:g} GB and {MOST_YEARS:,} years: ask for fewer."
        )
    # A stream for each kind of error, so that switching one on leaves the others as they were.
    *streams, sea = np.random.default_rng(inputs.whole(seed, "seed")).spawn(5)
    cvs = {"start": start_cv, "assessment": assessment_cv, "cpue": cpue_cv}
    cvs["implementation"] = implementation_cv
    start_error, assessment_error, cpue_error, fleet_error = (
        _errors(inputs.number(cv, f"{name}_cv, a share like 0.2,", 0, 3), count, stream)
        for (name, cv), stream in zip(cvs.items(), streams, strict=True)
    )
    excess = 1 + inputs.number(overshoot, "overshoot, a share like 0.1,", -1, 3)
    rho = inputs.number(autocorrelation, "autocorrelation", -1, 1)
    deviations = _deviations(population.recruitment.sigma, rho, count, sea)
    if log_deviations is not None:
        deviations = given_deviations(log_deviations, years, count)

    manager = Manager(rule, count)
    future = Projection(population, next(start_error), years, max_f)
    biology, ages = future.biology, population.ages.to_numpy()
    catchable = biology.selection * biology.weight
    catchable = catchable / (population.n.to_numpy() @ catchable or 1)
    catch = quota = None if population.last_catch is None else np.full(count, population.last_catch)
    f_known = population.last_f is not None

    def look(error: Array, noise: Array) -> dict[str, Any]:
        return {
            "_n": lambda: future.n * error[:, None],
            "ssb": lambda: biology.ssb(future.n, future.fbar) * error,
            "cpue": lambda: future.n @ catchable * noise,
            # The catch is known, so a stock that looks larger looks less heavily fished.
            "last_f": (lambda: future.fbar / error) if f_known else None,
            "last_quota": quota,
            "last_catch": catch,
        }

    kept = {name: np.empty((years, count)) for name in ("ssb", "yields", "fbar", "recruits")}
    kept["capped"] = np.empty((years, count), dtype=bool)
    for k in range(years):
        if k:
            future.next_year(np.exp(next(deviations)))
        facts = look(next(assessment_error), next(cpue_error))
        value, is_quota = manager.decide(Seen(future.year, k, facts, biology, ages))
        year = future.fish(value * excess * next(fleet_error), is_quota)
        catch, quota, f_known = year.yields, np.where(is_quota, value, year.yields), True
        for name, table in kept.items():
            table[k] = year.n[:, 0] if name == "recruits" else getattr(year, name)
    return Futures(pd.Index(population.year + np.arange(years), name="year"), kept)


def _errors(cv: float, count: int, stream: np.random.Generator) -> Iterator[Array]:
    if cv == 0:
        yield from repeat(np.ones(count))
    sd = np.sqrt(np.log1p(cv**2))
    while True:
        yield stream.lognormal(-(sd**2) / 2, sd, count)


def _deviations(sd: float, rho: float, count: int, stream: np.random.Generator) -> Iterator[Array]:
    """Log errors whose spread is `sd` in every year, whatever their autocorrelation."""
    deviation = stream.normal(0, sd, count)
    while True:
        yield deviation
        deviation = rho * deviation + np.sqrt(1 - rho**2) * stream.normal(0, sd, count)
