"""The benchmark's rows for the state-space model: its speed, and how often its intervals cover."""

import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.equations import Array, share_caught

from . import bare
from .timing import Row, ratio

AGES = np.arange(1, 9)


def wandering(steps: Array, memory: float) -> Array:
    """A random walk from zero, which a `memory` under 1 pulls back towards zero."""
    walk = np.zeros_like(steps)
    for y in range(1, len(steps)):
        walk[y] = memory * walk[y - 1] + steps[y]
    return walk


def simulated(years: int, seed: int, memory: float = 1.0) -> fl.Assessment:
    """The true N and F of a simulated stock, and its noisy data. With memory 1, the model is true."""
    rng, m, free = np.random.default_rng(seed), np.array(0.2), AGES[:-1]
    correlation = 0.8 ** np.abs(free - free[:, None])
    steps = 0.12 * rng.normal(size=(years, len(free))) @ np.linalg.cholesky(correlation).T
    f = 0.4 * np.minimum(free / 3, 1) * np.exp(wandering(steps, memory))
    f = np.hstack([f, f[:, -1:]])

    n = np.empty_like(f)
    n[0] = 1e5 * np.exp(-0.5 * (AGES - 1))
    n[:, 0] = 1e5 * np.exp(wandering(rng.normal(0, 0.4, years), memory))
    for y in range(years - 1):
        survivors = n[y] * np.exp(-f[y] - m)
        n[y + 1, 1:] = survivors[:-1]
        n[y + 1, -1] += survivors[-1]
        n[y + 1, 1:] *= rng.lognormal(0, 0.12, len(free))

    def seen(values: Array, sd: float) -> pd.DataFrame:
        return pd.DataFrame(rng.lognormal(np.log(values), sd), 1700 + np.arange(years), AGES)

    survey = fl.Survey(seen(0.01 * n * np.exp(-0.25 * (f + m)), 0.3).loc[:, :6], (0.25, 0.25))
    stock = fl.Stock(
        seen(n * share_caught(f, m), 0.15),
        float(m),
        name="A simulated stock",
        catch_weight=0.4 * AGES,
        stock_weight=0.4 * AGES,
        maturity=np.minimum((AGES - 1) / 3, 1),
        plus_group=True,
        fbar_ages=(3, 6),
        surveys=[survey],
    )
    return fl.Assessment(stock, n, f)


def coverage(count: int) -> pd.DataFrame:
    """The share of the true values inside their intervals, by year, over so many stocks of 30 years."""
    inside = []
    for seed in range(count):
        truth = simulated(30, seed)
        run = fl.state_space(truth.stock)
        miss = np.log(run.summary() / truth.summary())[run.standard_errors.columns]
        inside.append(miss.abs() < 2 * run.standard_errors)
    return pd.concat(inside).groupby(level=0).mean()


def state_space() -> Iterator[Row]:
    warnings.simplefilter("ignore", UserWarning)
    catch = fl.load("icelandic_cod").between(1971, 2020).catch.to_numpy()

    def vpas() -> object:
        noise = np.random.default_rng(1).lognormal(0, 0.1, (1000, *catch.shape))
        return bare.vpa(catch * noise, 0.2, 0.4)

    haddock = partial(fl.state_space, fl.load("icelandic_haddock"))
    yield "State-space model of the haddock / 1,000 bare VPAs", "56", ratio(haddock, vpas, 3)
    alone = partial(haddock, correlated_f=False)
    yield "The same without correlation, from two starts", "56", ratio(alone, vpas, 3)
    grouped = partial(haddock, q_plateau_age=6, sd_breaks=(3, 8))
    yield "The haddock with its ages in groups / 1,000 bare VPAs", "11", ratio(grouped, vpas, 3)
    both = partial(grouped, next_year=True)
    yield "The same with next year's survey", "11", ratio(both, vpas, 3)
    short, long = (partial(fl.state_space, simulated(y, 1, memory=0.9).stock) for y in (30, 300))
    yield "State-space model, ten times the years: time", "about 10", ratio(long, short, 3)
    shares = coverage(100)
    for when, share in {"all years": shares.mean(), "the last year": shares.iloc[-1]}.items():
        yield (
            f"Its intervals on 100 simulated stocks, {when}: share that hold SSB, F, recruits",
            "about 0.95",
            f"{share.ssb:.2f}, {share.fbar:.2f}, {share.recruits:.2f}",
        )
