"""The benchmark's rows on bands: how often does a 90% band hold the true last spawning stock?

`python -m tools.bench_bands xsa 1000 1100` prints the count for one method on those seeds.
"""

import sys
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

import fishlib as fl
from fishlib._checks.notes import hushed
from fishlib.equations import Array

from .timing import Row
from .varied_stocks import varied_stock

FIRST_SEED = 5000  # the bootstrap was designed on seeds under 200
# The bootstrap's replicates. With none, the band comes from the method's own standard errors.
REPLICATES = {"xsa": 60, "adapt": 20, "catch_at_age": 0, "state_space": 0}
STOCKS = {"xsa": 120, "adapt": 36, "catch_at_age": 120, "state_space": 40}


class Trial(NamedTuple):
    """Did the band of an undoubted run hold the truth? If it was doubted, did the advised one?"""

    seed: int
    holds: bool
    doubt: str = ""
    mended: bool = False


def own_band(run: Any) -> Array:
    """From a method's own standard errors."""
    return np.asarray(
        run.ssb.iloc[-1] * np.exp(np.array([-1.645, 1.645]) * run.standard_errors.ssb.iloc[-1])
    )


def advised_band(stock: fl.Stock, band: Array, doubt: str) -> Array:
    """What one gets by following the advice of the bootstrap's doubt."""
    theirs = own_band(fl.catch_at_age(stock))
    return np.r_[band, theirs] if doubt == "narrow band" else theirs


def trial(method: str, seed: int, replicates: int) -> Trial | None:
    """None if the run is refused or doubted. Odd seeds are awkward stocks."""
    simulated = varied_stock(seed, awkward=seed % 2 == 1)

    def holds(band: Array) -> bool:
        return bool(band.min() <= simulated.last_ssb <= band.max())

    try:
        run = getattr(fl, method)(simulated.stock)
    except fl.InputError:
        return None
    if run.doubts:
        return None
    if not replicates:
        return Trial(seed, holds(own_band(run)))
    boot = fl.bootstrap(run.stock, getattr(fl, method), replicates=replicates, seed=1)
    band = boot.ssb.iloc[-1].quantile([0.05, 0.95]).to_numpy()
    if not boot.doubts:
        return Trial(seed, holds(band))
    doubt = boot.doubts[0].kind
    return Trial(seed, holds(band), doubt, holds(advised_band(run.stock, band, doubt)))


def trials(method: str, seeds: Iterable[int], replicates: int) -> list[Trial]:
    """One for each stock that the method assesses without a doubt."""
    with hushed():
        return [found for seed in seeds if (found := trial(method, seed, replicates))]


def summary(found: list[Trial]) -> str:
    """The share of the undoubted bands that hold the truth, and how the doubted ones did."""
    quiet = [one.holds for one in found if not one.doubt]
    words = f"{np.mean(quiet):.0%} ({sum(quiet)} of {len(quiet)})"
    if doubted := [one for one in found if one.doubt]:
        held, mended = sum(one.holds for one in doubted), sum(one.mended for one in doubted)
        words += f"; of {len(doubted)} doubted, {held} did, and {mended} after the advice"
    return words


def coverage() -> Iterator[Row]:
    for method, count in STOCKS.items():
        found = trials(method, range(FIRST_SEED, FIRST_SEED + count), REPLICATES[method])
        yield f"`{method}`: undoubted 90% bands that hold the truth", "at least 75%", summary(found)


if __name__ == "__main__":
    name, first, end, *given = sys.argv[1:]
    seeds = range(int(first), int(end))
    found = trials(name, seeds, int(given[0]) if given else REPLICATES[name])
    print(name, summary(found), *(one for one in found if one.doubt), sep="\n")
