"""Stocks for the assignments: real ones made ready, and simulated ones for a large class."""

import numpy as np
import pandas as pd

from ..assess.result import Assessment
from ..assess.vpa import cohort_analysis
from ..errors import InputError, warn
from ..files.catalogue import load, names
from ..predict.equilibrium import equilibrium_population
from ..predict.forecast import quiet_forecast
from ..predict.population import BIOLOGY, carry_forward
from ..predict.targets import Effort
from ..stock import Stock, complete


def true_catch(stock: Stock) -> pd.DataFrame:
    """The catch without its plus group."""
    return stock.catch.iloc[:, : len(stock.ages) - stock.plus_group]


def prepared(stock: Stock, predicting: bool = False) -> Stock:
    """The stock with a catch at the end of every cohort, which a plain loop needs to start from."""
    complete(stock, "The assignment", "catch", *(BIOLOGY if predicting else ["m"]))
    shape = stock.catch.shape
    while (catch := true_catch(stock)).shape[1] >= 4 and len(catch) >= 8:
        if not catch.iloc[:, -1].all():
            stock = stock.with_plus_group(catch.columns[-1])
        elif not catch.iloc[-1, 0]:
            stock = stock.with_ages(stock.ages[1], stock.ages[-1])
        elif not catch.iloc[-1].all():
            stock = stock.between(stock.years[0], stock.years[-2])
        elif stock.catch.shape == shape:
            return stock
        else:
            note = (
                "For the assignments, ages or last years with zero catches were pooled or dropped."
            )
            warn(note)
            return stock.replace(notes=f"{stock.notes}\n{note}".strip())
    raise InputError(
        f"{stock.name} is too small for the assignments. They need 8 years and 4 ages besides a plus "
        "group, with a catch in every cell of the last year and the oldest age. Choose another stock."
    )


def settled(stock: Stock) -> Assessment:
    """Chapter 03's procedure, taking the fishing of the last year to be as in the years before."""
    last = stock.years[-1]
    run = cohort_analysis(stock, 0.6)
    for _ in range(8):
        f_last = run.revised_f((last - 5, last - 2)).clip(lower=1e-4)
        # Left to itself the revision can drift towards no fishing and a boundless stock.
        level = f_last.loc[stock.fbar_ages[0] : stock.fbar_ages[1]].mean()
        run = cohort_analysis(stock, f_last * np.clip(level, 0.15, 1) / level)
    return run


def simulated(seed: int) -> Stock:
    """An invented history for a fish that grows, matures and is selected like a real one.

    The truth is in `.published["truth"]`.
    """
    random = np.random.default_rng(seed)
    real = load(random.choice(names()))
    run, count = settled(real), int(random.integers(24, 37))
    size = random.lognormal(0, 0.15)
    model = carry_forward(run, np.exp(np.log(run.recruits).mean()) * random.lognormal(0, 0.5), 10)
    # F on the oldest ages is that of the ages below, as the methods of the course assume.
    selection = model.selection.clip(lower=0.01)
    top = len(selection) - 1 - real.plus_group
    selection.iloc[top:] = selection.iloc[top - 3 : top].mean()
    model = model.replace(
        selection=selection,
        m=(model.m * random.uniform(0.85, 1.15)).round(2),
        catch_weight=(model.catch_weight * size).round(4),
        stock_weight=(model.stock_weight * size).round(4),
        maturity=model.maturity.round(3),
    )
    # Fishing builds up, and then eases or not. The first ten years let the cohorts grow uneven.
    turns = random.uniform([0.15, 0.45, 0.25], [0.35, 0.9, 0.7])
    trend = np.interp(
        range(count + 10), [10, 10 + count * random.uniform(0.4, 0.7), count + 5], turns
    )
    truth = quiet_forecast(
        equilibrium_population(model, trend[0]).replace(year=2015 - count),
        [Effort(f) for f in trend * random.lognormal(0, 0.08, len(trend))],
        log_deviations=random.normal(0, random.uniform(0.3, 0.6), len(trend) - 1),
    )
    exact = truth.as_stock(f"Simulated stock {seed % 10**6:06d}").between(2025 - count, 2024)
    sampled = exact.catch * random.lognormal(0, 0.05, exact.catch.shape)
    return exact.replace(
        catch=sampled.map(lambda value: float(f"{value:.4g}")),
        landings=truth.yields.round(),
        description=f"Simulated: these are not real catches. The biology is like that of {real.name}.",
        notes="The catches carry a sampling error of 5%.",
        published={"truth": truth.summary().loc[2025 - count :]},
    )
