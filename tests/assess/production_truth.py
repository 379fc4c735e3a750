"""A simulated stock with r = 0.4 and K = 1000, so an MSY of 100, that is fished down and recovers."""

import pandas as pd


def schaefer(r, k, catch):
    """The biomass on 1 January, from K, to the year after the last catch."""
    b = [k]
    for c in catch:
        b.append(max(b[-1] + r * b[-1] * (1 - b[-1] / k) - c, 1e-9))
    return pd.Series(b, range(catch.index[0], catch.index[-1] + 2))


def noisy(values, sigma, rng):
    return values * rng.lognormal(0, sigma, len(values))


RISE = [20.0, 53.5, 83.2, 108.3, 128.3, 143.4, 153.8, 159.8, 161.7, 159.9, 154.7, 146.5]
FALL = [109.4, 94.7, 84.4, 76.9, 71.4, 67.2, 63.8, 60.9, 58.2, 55.2, 51.6, 46.9, 40.8]
CATCH = pd.Series(RISE + FALL, range(1991, 2016))
BIOMASS = schaefer(0.4, 1000, CATCH)
