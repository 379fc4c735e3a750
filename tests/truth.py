"""Simulated stocks whose N and F are known, made without any of fishlib's own equations."""

import re

import numpy as np
import pandas as pd

import fishlib as fl


def fished(f, m, seed=0, *, plus_group=False, pulse=None, first_age=1, **settings):
    """The stock whose catches come from the table `f`, and its true N."""
    f = np.asarray(f, dtype=float)
    m = np.broadcast_to(m, f.shape)
    rng = np.random.default_rng(seed)
    n = np.empty_like(f)
    n[0] = 1e5 * np.exp(-0.5 * np.arange(f.shape[1])) * rng.lognormal(0, 0.3, f.shape[1])
    n[:, 0] = 1e5 * rng.lognormal(0, 0.5, len(f))
    for y in range(len(f) - 1):
        survivors = n[y] * np.exp(-f[y] - m[y])
        n[y + 1, 1:] = survivors[:-1]
        n[y + 1, -1] += survivors[-1] * plus_group
    if pulse is None:
        z = f + m
        catch = n * np.divide(f, z, out=np.zeros_like(f), where=z > 0) * -np.expm1(-z)
    else:
        catch = n * np.exp(-m * pulse) * -np.expm1(-f)
    years, ages = np.arange(2000, 2000 + len(f)), np.arange(f.shape[1]) + first_age
    stock = fl.Stock(pd.DataFrame(catch, years, ages), m, plus_group=plus_group, **settings)
    return stock, n


def surveyed(stock, n, f, timing, sd=0, seed=0):
    """An index of a hundredth of the fish alive, on average, during the survey."""
    times = np.linspace(*timing, 2001)
    moments = (times[1:] + times[:-1]) / 2
    alive = np.exp(-np.multiply.outer(f + stock.m.to_numpy(), moments)).mean(axis=-1)
    noise = np.random.default_rng(seed).lognormal(0, sd, n.shape)
    return pd.DataFrame(0.01 * n * alive * noise, stock.years, stock.ages)


def advised_years(message):
    """The years that a refusal or a doubt says to give to `stock.between`."""
    return [int(year) for year in re.search(r"between\((\d+), (\d+)\)", str(message)).groups()]
