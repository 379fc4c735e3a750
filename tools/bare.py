"""The benchmark's yardsticks: the same arithmetic as fishlib's, with no checks and no labels."""

import math

import numpy as np
from scipy.optimize import brentq

from fishlib.equations import Array


def vpa(catch: Array, m: float, f_end: float) -> tuple[Array, Array]:
    """Four Newton steps from Pope's start. `catch` is [..., year, age]."""
    n, f = np.empty_like(catch), np.full_like(catch, f_end)
    share = f_end / (f_end + m) * (1 - np.exp(-f_end - m))
    n[..., -1, :], n[..., -1] = catch[..., -1, :] / share, catch[..., -1] / share
    for y in range(catch.shape[-2] - 2, -1, -1):
        later = n[..., y + 1, 1:]
        ratio = catch[..., y, :-1] / later
        x = np.log1p(ratio * np.exp(-m / 2))
        for _ in range(4):
            z = x + m
            grown = np.expm1(z)
            mean = grown / z
            x = x - (x * mean - ratio) / (mean + x * (grown + 1 - mean) / z)
        n[..., y, :-1], f[..., y, :-1] = later * np.exp(x + m), x
    return n, f


def vpa_by_brentq(catch: Array, m: float, f_end: float) -> Array:
    """The loop of chapter 02, on plain floats."""

    def gap(f: float, ratio: float) -> float:
        return f / (f + m) * math.expm1(f + m) - ratio

    n = catch / (f_end / (f_end + m) * (1 - math.exp(-f_end - m)))
    for y in range(len(catch) - 2, -1, -1):
        for a in range(catch.shape[1] - 1):
            f = brentq(gap, 0, 10, args=(float(catch[y, a] / n[y + 1, a + 1]),))
            n[y, a] = n[y + 1, a + 1] * math.exp(f + m)
    return n


def futures(by_age: dict[str, Array], fbar: float, years: int, count: int) -> Array:
    """Constant F, with the benchmark's Beverton-Holt recruits a year later. Returns the yields."""
    rng = np.random.default_rng(1)
    n = np.tile(by_age["n"], (count, 1))
    mature = by_age["stock_weight"] * by_age["maturity"]
    ssb, yields = np.empty((years, count)), np.empty((years, count))
    for y in range(years):
        f = np.full((count, 1), fbar) * by_age["selection"]
        z = f + by_age["m"]
        left = n * np.exp(-z)
        ssb[y], yields[y] = n @ mature, (f / z * (n - left)) @ by_age["catch_weight"]
        n[:, 1:] = left[:, :-1]
        n[:, 0] = 3 * ssb[y] / (1 + ssb[y] / 6e4) * np.exp(rng.normal(0, 0.4, count))
    return yields
