"""How much each catch counts in a catch-at-age model (chapter 10).

On logs, a miss of 50% costs the same in a rare old age as in the age that fills the holds. Left so,
a fit gives up the year's tonnes to please the rare ages. So an age counts by its share of the
tonnes, and each year's tonnes are fitted too.
"""

import numpy as np

from ...equations import Array
from ...stock import Stock

TOTAL_WEIGHT = 4.0  # a year's tonnes are taken to have a quarter of the CV of a typical catch


def shares_of_tonnes(stock: Stock) -> Array:
    """Each catch's share of its year's tonnes: 0 in gaps, and everywhere if there are no weights."""
    if stock.catch_weight is None:
        return np.zeros(stock.catch.shape)
    tonnes = stock.catch * stock.catch_weight
    return tonnes.div(tonnes.sum(axis=1), axis=0).fillna(0).to_numpy()


def age_weights(shares: Array) -> Array:
    """What each age's residuals are multiplied by. The squares average 1.

    Half of the say is shared equally, so that no age is ignored, and half by the usual tonnes.
    """
    usual = shares.mean(axis=0)
    return np.sqrt(0.5 + 0.5 * usual / usual.mean()) if usual.any() else np.ones(len(usual))


def total_misfits(shares: Array, residuals: Array) -> Array:
    """ln(observed tonnes / fitted tonnes) in the years that have any, weighted, for each trial."""
    fitted = (shares * np.exp(-np.where(shares > 0, residuals, 0))).sum(axis=-1)
    return -TOTAL_WEIGHT * np.log(fitted[..., shares.any(axis=1)])
