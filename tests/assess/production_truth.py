"""A simulated stock with r = 0.4 and K = 1000, so an MSY of 100, that is fished down and recovers."""

import numpy as np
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


def random_stock(rng, first_over_k, process_sd=0.0):
    """The catch and the true biomass of a stock with K = 1000, and its r, from a random history.

    The share caught moves from its first level to a peak, and then to its last. An unfished stock's
    fishery starts small or at once; a fished one starts near the share that held it where it is.
    """
    r, years = rng.uniform(0.15, 0.8), rng.integers(15, 41)
    holding = r * (1 - first_over_k) * rng.uniform(0.7, 1.4)
    first = holding if first_over_k < 1 else r * rng.choice([0.02, 0.1, 0.4])
    levels = [first, r * rng.uniform(0.5, 1.0), r * rng.uniform(0.1, 0.7)]
    shares = np.interp(range(years), [0, years * rng.uniform(0.2, 0.7), years], levels)
    b, catch = [1000 * first_over_k], []
    for share in np.minimum(noisy(shares, 0.15, rng), 0.8):
        catch.append(share * b[-1])
        left = b[-1] + r * b[-1] * (1 - b[-1] / 1000) - catch[-1]
        b.append(left * rng.lognormal(0, process_sd))
    labels = range(1980, 1980 + years)
    return pd.Series(catch, labels), pd.Series(b[:-1], labels), r
