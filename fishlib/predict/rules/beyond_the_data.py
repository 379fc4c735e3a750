"""A doubt for futures that rest on a part of the recruitment curve that no data have seen.

A stock that is rebuilt may well pass its record, since the record is that of a fished stock. That
is sound while its recruits stay like those of the past. It is not when the curve keeps raising
them, and they the stock.
"""

import numpy as np

from ..._checks.notes import Doubt
from ...equations import Array
from ..population import Population

FEWEST_YEARS = 5  # that make a record
FAR_MORE_SPAWNERS = 3  # times the most on record
HUGE = 10  # times the most on record
FAR_MORE_RECRUITS = 2  # times the most that the curve gives for any spawning stock on record


def beyond_the_data(population: Population, ssb: Array) -> list[str]:
    """A doubt, if in some year the mean of `ssb`, by [year, future], is far beyond the record.

    If the recruits stay as they were, even a huge stock gets only a note.
    """
    curve, record = population.recruitment, population.past_ssb.dropna().to_numpy()
    if curve.pairs is not None:
        record = np.append(record, curve.pairs["ssb"])
    largest = ssb.mean(axis=1).max()
    if len(record) < FEWEST_YEARS or largest <= FAR_MORE_SPAWNERS * record.max():
        return []
    if curve(largest) <= FAR_MORE_RECRUITS * curve(record).max():
        note = (
            f"The spawning stock grows to over {HUGE} times the largest on record. So many fish may "
            "well grow more slowly, or die sooner, than these futures assume."
        )
        return [note] if largest > HUGE * record.max() else []
    words = (
        "The futures leave the range of the data. Their spawning stock grows to over "
        f"{FAR_MORE_SPAWNERS} times the largest on record, {record.max():,.0f} t, and the curve goes "
        "on raising the recruits where nothing was ever observed. Do not believe those catches or "
        'risks. Fit a "hockey_stick", which levels off within the data, or simulate fewer years.'
    )
    return [Doubt("beyond the data", words)]
