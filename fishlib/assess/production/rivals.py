"""Doubts that take a second fit: would another reading of the same data be much more likely?"""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..._checks.notes import Doubt
from ...equations import Array
from . import checks
from .data import called
from .search import Search

FISHED = 0.8  # a first biomass under this share of K is not that of an unfished stock
MATTERS = 1.1  # a factor in MSY, or in the share of K that is left
FULL_SWING = 0.5  # a first catch above this share of the largest is not that of a new fishery
MOVES_WITH_CATCH = 0.3  # a correlation between the yearly changes of an index and of the catch
FAR_BETTER = 5  # a fall in NLL


def about_start(from_k: Search, year: int) -> list[str]:
    """Had the stock been fished before the first year, though the fit started it at K?

    It is a doubt if a free start is clearly more likely, begins well under K, and changes the
    answer. Where the catches start small, as a new fishery's do, it takes far stronger evidence.
    Often the index cannot tell. Then a large first catch gets a note.
    """
    if from_k.free_start:
        return []
    in_full_swing = from_k.catch[0] > FULL_SWING * from_k.catch.max()
    level = 0.95 if in_full_swing else 0.999
    free = replace(from_k, free_start=True)
    if free.spare > 1 and np.isfinite(free.best.squares):
        _, k, first = free.parameters(free.best.x)
        (msy, left), (free_msy, free_left) = _answer(from_k), _answer(free)
        change = np.abs(np.log([free_msy / msy, free_left / left])).max()
        more_likely = from_k.least_nll - free.least_nll > free.allowed_rise(level)
        if more_likely and first < FISHED * k and change > np.log(MATTERS):
            return [_fished_before(from_k, free, year)]
    if in_full_swing:
        return [
            f"This fit takes the stock as unfished in {year}, when the catch was already large. If "
            'there was fishing before, add those catches, or compare start="free".'
        ]
    return []


def _fished_before(from_k: Search, free: Search, year: int) -> Doubt:
    """The free fit's answer is quoted only if the data determine it."""
    (_, left), (free_msy, free_left) = _answer(from_k), _answer(free)
    outcome = f"Then {free_left:.0%} of K is left, not {left:.0%}."
    if checks.doubts_about_fit(free, free.best, free_msy):
        outcome = "The answer then changes, and is not well determined."
    return Doubt(
        "start",
        f"This fit takes the stock as unfished in {year}, but the index fits clearly better if it "
        f"was already fished down. {outcome} If there was fishing before {year}, use "
        'start="free", or better, add the earlier catches, even rough ones: they need no index.',
    )


def _answer(search: Search) -> tuple[float, float]:
    """MSY, and the share of K that is left at the end."""
    r, k, _ = search.parameters(search.best.x)
    return float(search.curve.msy_over_rk * r * k), float(search.biomass(search.best.x)[-1] / k)


def about_effort(search: Search, names: pd.Index) -> list[Doubt]:
    """Is an index really effort? Then it moves with the catch, and catch / index fits far better."""
    doubts = []
    catch = np.append(np.where(search.catch > 0, search.catch, np.nan), np.nan)
    for name, index, timing in zip(names, search.indices, search.timings, strict=True):
        both = np.isfinite(catch * index)
        if both.sum() < 8 or not _move_together(catch[both], index[both]):
            continue
        as_given, as_effort = (
            replace(
                search, indices=np.where(both, values, np.nan)[None], timings=np.array([timing])
            )
            for values in (index, catch / index)
        )
        # Under steady effort, catch / index is flat, and any huge stock "fits" it.
        flat = np.log(catch / index)[both].var() * both.sum()
        follows_stock = as_effort.best.squares < flat / 2
        if follows_stock and as_given.least_nll - as_effort.least_nll > FAR_BETTER:
            words = (
                f"The {called(name)} moves with the catch, and the catch divided by it fits far "
                "better than it does itself. If it is effort, give catch / effort as the index."
            )
            doubts.append(Doubt("not an index", words))
    return doubts


def _move_together(catch: Array, index: Array) -> bool:
    """Do they tend to rise in the same years, and fall in the same years?"""
    changes = np.diff(np.log([catch, index]))
    return bool(changes.std(axis=1).all() and np.corrcoef(changes)[0, 1] > MOVES_WITH_CATCH)
