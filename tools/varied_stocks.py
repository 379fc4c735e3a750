"""Simulated stocks of many kinds, with honest data and a known truth.

They measure how often a method is wrong, and how often it then says so. Nothing here is real, and
none of the library's equations is used.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.equations import Array

LAST_YEAR = 2024
RUN_IN = 15  # years before the first catch, which let the cohorts grow uneven
TIMINGS = {"spring": 0.2, "autumn": 0.8}


class Simulated(NamedTuple):
    """The data that a method is given, and the true N and F behind them."""

    stock: fl.Stock
    n: Array
    f: Array

    @property
    def last_ssb(self) -> float:
        """The true spawning stock of the last year."""
        mature_weight = np.asarray(self.stock.stock_weight) * np.asarray(self.stock.maturity)
        return float(self.n[-1] @ mature_weight[-1])


def varied_stock(seed: int, *, awkward: bool = False) -> Simulated:
    """12-40 years and 6-12 ages, with one or two surveys, and an F that is steady, rising or falling.

    An `awkward` stock fits the methods' assumptions less well. Its F is higher and wanders, its
    selection shifts over the years and may fall at the old ages, and its surveys see other ages.
    """
    random = np.random.default_rng(seed)
    years, ages = int(random.integers(12, 41)), np.arange(1, random.integers(6, 13) + 1)
    plus_group, m = bool(random.random() < 0.6), round(random.uniform(0.1, 0.4), 3)
    fbar_ages = (len(ages) // 2, len(ages) - 2)
    f = _fishing(years, ages, fbar_ages, random)
    if awkward:
        f = f * _bends(f.shape, random)
    n = _numbers(f + m, plus_group, random)
    n, f = n[RUN_IN:], f[RUN_IN:]

    catch = n * f / (f + m) * (1 - np.exp(-f - m))
    catch *= random.lognormal(0, random.uniform(0, 0.25), catch.shape)
    labels = {"index": np.arange(LAST_YEAR + 1 - years, LAST_YEAR + 1), "columns": ages}
    weight = 3 * (1 - np.exp(-2.5 * ages / len(ages))) ** 3
    surveys = [
        _survey(name, pd.DataFrame(n * np.exp(-TIMINGS[name] * (f + m)), **labels), awkward, random)
        for name in list(TIMINGS)[: random.integers(1, 3)]
    ]
    stock = fl.Stock(
        pd.DataFrame(catch, **labels),
        m,
        catch_weight=weight,
        stock_weight=weight,
        maturity=_logistic(ages, half=0.4 * len(ages), steepness=1.8),
        plus_group=plus_group,
        fbar_ages=fbar_ages,
        surveys=surveys,
        name=f"Simulated stock {seed}",
    )
    return Simulated(stock, n, f)


def _logistic(ages: Array, half: float, steepness: float) -> Array:
    """A share that rises with age, and is one half at the age `half`."""
    return 1 / (1 + np.exp(-steepness * (ages - half)))


def _fishing(
    years: int, ages: Array, fbar_ages: tuple[int, int], random: np.random.Generator
) -> Array:
    """F by year and age: a trend in mean F within 0.08-0.9, a selection, and some scatter in both."""
    usual = np.exp(random.uniform(np.log(0.08), np.log(0.9)))
    change = random.uniform(2, 4) ** random.choice([0, 0.5, -0.5])  # steady, rising or falling
    first, last = np.clip([usual / change, usual * change], 0.08, 0.9)
    turning_year = RUN_IN + years - int(random.integers(4, years))
    level = np.interp(np.arange(RUN_IN + years), [turning_year, RUN_IN + years - 1], [first, last])
    level *= random.lognormal(0, 0.1, len(level))
    selection = _logistic(ages, random.uniform(0.2, 0.45) * len(ages), random.uniform(1, 2))
    selection /= selection[fbar_ages[0] - 1 : fbar_ages[1]].mean()
    scatter = random.lognormal(0, random.uniform(0, 0.1), (len(level), len(ages)))
    return np.outer(level, selection) * scatter


def _bends(shape: tuple[int, ...], random: np.random.Generator) -> Array:
    """What F is multiplied by in an awkward stock, by year and age."""
    years, ages = shape
    old = np.linspace(-1, 1, ages)
    dome = 1 - random.uniform(0, 0.4) * old.clip(0) ** 2
    level, tilt = random.normal(0, [[0.06], [0.05]], (2, years)).cumsum(axis=1)
    level, tilt = level - level[-10:].mean(), tilt - tilt[-10:].mean()
    return 1.4 * dome * np.exp(level[:, None] + tilt[:, None] * old)


def _numbers(z: Array, plus_group: bool, random: np.random.Generator) -> Array:
    """N by year and age, from a steady start and recruits that vary."""
    n = np.empty_like(z)
    n[0] = 1e5 * np.exp(-np.r_[0, z[0, :-1].cumsum()])
    if plus_group:
        n[0, -1] /= 1 - np.exp(-z[0, -1])
    n[:, 0] = 1e5 * random.lognormal(0, random.uniform(0.3, 0.8), len(z))
    for y in range(len(z) - 1):
        survivors = n[y] * np.exp(-z[y])
        n[y + 1, 1:] = survivors[:-1]
        if plus_group:
            n[y + 1, -1] += survivors[-1]
    return n


def _survey(
    name: str, alive: pd.DataFrame, awkward: bool, random: np.random.Generator
) -> fl.Survey:
    """An index of the later years and the youngest 3, 4 or all but 2 ages, with an sd of 0.15-0.6.

    Half the surveys also have a year effect, which all ages share, with an sd of 0.1-0.3.
    """
    years, ages = alive.shape
    late_start = random.integers(0, max((years - 10) // 2, 1))
    if awkward:
        alive = alive.iloc[late_start:, random.integers(2) : random.integers(5, ages)]
    else:
        alive = alive.iloc[late_start:, : random.choice([3, 4, ages - 2])]
    q = 1e-3 * _logistic(alive.columns.to_numpy(), random.uniform(0, 2), steepness=2)
    sd, year_sd = random.uniform(0.15, 0.6), random.choice([0, random.uniform(0.1, 0.3)])
    year_effect, own = random.normal(size=(len(alive), 1)), random.normal(size=alive.shape)
    noise = sd * own + year_sd * year_effect
    return fl.Survey(alive * q * np.exp(noise), (TIMINGS[name], TIMINGS[name]), name)
