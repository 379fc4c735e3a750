"""Invented stocks, for a class that is larger than our shelf of real ones."""

import numpy as np

from ...course.assignment_stock import settled
from ...equations import Array
from ...files.catalogue import load, names
from ...predict.carry_forward import carry_forward
from ...predict.equilibrium.equilibrium import equilibrium_population
from ...predict.forecast import quiet_forecast
from ...predict.population import Population
from ...predict.targets import Effort
from ...stock import Stock

LAST_YEAR = 2024
RUN_IN = 10  # years before the first catch, which let the cohorts grow uneven


def simulated(seed: int) -> Stock:
    """An invented history for a fish that grows, matures and is selected like a real one.

    The truth is in `.published["truth"]`.
    """
    random = np.random.default_rng(seed)
    real = load(random.choice(names()))
    count = int(random.integers(24, 37))
    first_year = LAST_YEAR + 1 - count
    fish = _fish_like(real, random)
    trend = _trend_in_f(count, random)
    truth = quiet_forecast(
        equilibrium_population(fish, trend[0]).replace(year=first_year - RUN_IN),
        [Effort(f) for f in trend * random.lognormal(0, 0.08, len(trend))],
        log_deviations=random.normal(0, random.uniform(0.3, 0.6), len(trend) - 1),
    )
    exact = truth.as_stock(f"Simulated stock {seed % 10**6:06d}").between(first_year, LAST_YEAR)
    sampled = exact.catch * random.lognormal(0, 0.05, exact.catch.shape)
    return exact.replace(
        catch=sampled.map(lambda value: float(f"{value:.4g}")),
        landings=truth.yields.round(),
        description=f"Simulated: these are not real catches. The biology is like that of {real.name}.",
        notes="The catches carry a sampling error of 5%.",
        published={"truth": truth.summary().loc[first_year:]},
    )


def _fish_like(real: Stock, random: np.random.Generator) -> Population:
    """The biology of a real stock, a little changed."""
    run = settled(real)
    size = random.lognormal(0, 0.15)
    recruits = np.exp(np.log(run.recruits).mean()) * random.lognormal(0, 0.5)
    fish = carry_forward(run, recruits, 10)
    # F on the oldest ages is that of the ages below, as the methods of the course assume.
    selection = fish.selection.clip(lower=0.01)
    top = len(selection) - 1 - real.plus_group
    selection.iloc[top:] = selection.iloc[top - 3 : top].mean()
    return fish.replace(
        selection=selection,
        m=(fish.m * random.uniform(0.85, 1.15)).round(2),
        catch_weight=(fish.catch_weight * size).round(4),
        stock_weight=(fish.stock_weight * size).round(4),
        maturity=fish.maturity.round(3),
    )


def _trend_in_f(count: int, random: np.random.Generator) -> Array:
    """Fishing builds up, and then eases or not."""
    first, peak, last = random.uniform([0.15, 0.45, 0.25], [0.35, 0.9, 0.7])
    turning_years = [RUN_IN, RUN_IN + count * random.uniform(0.4, 0.7), count + 5]
    return np.interp(range(RUN_IN + count), turning_years, [first, peak, last])
