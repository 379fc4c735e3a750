"""Do several indices tell the same story?

Two indices of one stock keep the same ratio, but for noise, whatever the stock does. So the test
is of that ratio, and holds even where the production curve is wrong.
"""

from itertools import combinations

import numpy as np
import pandas as pd

from ..._checks.notes import Doubt
from . import model

FEWEST_SHARED = 5  # years that two indices need in common, to be compared
CHANCE = 0.01  # how often noise alone may pass for a drift, over all the pairs
DRIFT = 1.3  # a ratio that moves by less than this factor is steady enough
ADVICE = (
    "They cannot all be proportional to the stock, and the fit leans to the smoothest, which "
    "need not be the truest. Fit each alone, and report each. A fleet's catch rate can stay high "
    "while the stock falls (chapter 13)."
)


def doubts(residuals: pd.DataFrame) -> list[Doubt]:
    """A doubt that names each pair of indices whose ratio drifts.

    An index that shares too few years with any other is held against the fitted stock instead.
    """
    if residuals.shape[1] == 1:
        return []
    ratios = {
        (f'"{one}"', f'"{other}"'): (residuals[one] - residuals[other]).dropna()
        for one, other in combinations(residuals.columns, 2)
    }
    ratios = {pair: ratio for pair, ratio in ratios.items() if len(ratio) >= FEWEST_SHARED}
    compared = {name for pair in ratios for name in pair}
    for name, own in residuals.items():
        if f'"{name}"' not in compared and own.count() >= FEWEST_SHARED:
            ratios[f'"{name}"', "the stock that is fitted to them all"] = own.dropna()
    drifts = []
    for (one, other), log_ratio in ratios.items():
        trend, chance = _trend(log_ratio)
        factor = np.exp(trend.max() - trend.min())
        if chance < CHANCE / len(ratios) and factor > DRIFT:
            first, last = sorted([trend.idxmin(), trend.idxmax()])
            gains, loses = (one, other) if trend[last] > trend[first] else (other, one)
            drifts.append(f"Over {first}-{last}, {gains} gains {factor:.1f} times on {loses}.")
    words = " ".join(["The indices tell different stories.", *drifts, ADVICE])
    return [Doubt("indices disagree", words)] if drifts else []


def _trend(values: pd.Series) -> tuple[pd.Series, float]:
    """A smooth curve through values by year, and the chance that noise would give one as strong.

    Ten years or more get a parabola, since a ratio may go out and come back as the stock does.
    The chance is that of the F test of a regression.
    """
    from scipy.special import fdtrc

    degree = 2 if len(values) >= 10 else 1
    years = values.index.to_numpy() - values.index[0]
    trend = pd.Series(np.polyval(np.polyfit(years, values, degree), years), values.index)
    spare = len(values) - degree - 1
    explained = ((trend - trend.mean()) ** 2).sum() / degree
    noise = max(((values - trend) ** 2).sum() / spare, model.LEAST_SIGMA**2)
    return trend, float(fdtrc(degree, spare, explained / noise))


def notes_on_weights(residuals: pd.DataFrame, sigma: pd.Series) -> list[str]:
    """Which indices had their sigma held at its floor?"""
    own = model.best_sigma((residuals**2).sum(), residuals.count())
    return [
        f'The index "{name}" is fitted so closely, for its {residuals[name].count()} values, that '
        f"it could take all the weight. Its sigma is held at {sigma[name]:.2g}, not {own[name]:.2g}."
        for name in sigma.index[sigma > 1.001 * own]
    ]
