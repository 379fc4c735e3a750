"""The benchmark's rows for doubts: how often is a tuned method wrong and quiet, or right and doubted?

python -m tools.bench_doubts xsa adapt     these methods alone, on the awkward stocks too
"""

import sys
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.assess.tuning.rerun import Method, attempt

from .bench_bands import coverage
from .timing import Row
from .varied_stocks import Simulated, varied_stock

SEEDS = range(80_000, 80_120)  # no limit was chosen on these
METHODS: list[Method] = [fl.xsa, fl.adapt, fl.catch_at_age, fl.state_space]
WRONG, RIGHT = 1.5, 1.2  # factors between the last spawning stock and the truth


def outcomes(method: Method, stocks: Iterable[Simulated]) -> pd.DataFrame:
    """For each stock that the method does not refuse: the factor by which it is out, and if doubted."""
    rows = []
    for simulated in stocks:
        run, _ = attempt(method, simulated.stock)
        if run is not None:
            out = np.exp(abs(np.log(run.ssb.iloc[-1] / simulated.last_ssb)))
            rows.append((out, bool(run.doubts)))
    return pd.DataFrame(rows, columns=["out", "doubted"])


def share(cases: pd.Series) -> str:
    """Such as "2% (3 of 120)"."""
    return f"{cases.mean():.0%} ({cases.sum()} of {len(cases)})"


def method_rows(method: Method, stocks: list[Simulated]) -> Iterator[Row]:
    runs = outcomes(method, stocks)
    name, wrong = f"`{method.__name__}`", runs.out > WRONG
    yield f"{name}: over {WRONG} times out", "", share(wrong)
    yield f"{name}: over {WRONG} times out, with no doubt", "5%", share(wrong & ~runs.doubted)
    yield f"{name}: doubted, of those within 20%", "25%", share(runs.doubted[runs.out <= RIGHT])
    yield f"{name}: refused", "", f"{len(stocks) - len(runs)} of {len(stocks)}"


def doubts() -> Iterator[Row]:
    stocks = [varied_stock(seed) for seed in SEEDS]
    for method in METHODS:
        yield from method_rows(method, stocks)
    yield from coverage()


if __name__ == "__main__":
    for awkward in (False, True):
        print("Awkward stocks" if awkward else "Varied stocks")
        sample = [varied_stock(seed, awkward=awkward) for seed in SEEDS]
        for chosen in [getattr(fl, name) for name in sys.argv[1:]] or METHODS:
            for row in method_rows(chosen, sample):
                print("| " + " | ".join(row) + " |", flush=True)
