"""Speed and memory against their targets, each as a ratio within this one run.

python start.py benchmark              everything
python start.py benchmark futures ..   only the groups named
"""

import os
import sys
from collections.abc import Iterator
from functools import partial

import numpy as np

import fishlib as fl

from . import bare
from .bench_closed_loop import closed_loops
from .bench_course import chapters, classes, importing, sliders
from .bench_desk import desk
from .bench_doubts import doubts
from .bench_long_term import long_term
from .bench_practice import practice
from .bench_state_space import state_space
from .timing import Row, peak_bytes, ratio


def fifty_years() -> fl.Stock:
    return fl.load("icelandic_cod").between(1971, 2020)


def assessments() -> Iterator[Row]:
    stock = fifty_years()
    catch = stock.catch.to_numpy().copy()
    ours = partial(fl.vpa, stock, 0.4, f_oldest=0.4)
    plain, looped = (partial(vpa, catch, 0.2, 0.4) for vpa in (bare.vpa, bare.vpa_by_brentq))
    assert np.allclose(ours().n, plain()[0]) and np.allclose(ours().n, looped())
    yield "One exact VPA, 50 years x 12 ages / bare NumPy", "3", ratio(ours, plain, 30)
    yield "The same / a loop over `brentq`", "", ratio(ours, looped, 30)

    def many() -> object:
        return fl.vpa_replicates(
            stock, catch_cv=0.1, replicates=1000, seed=1, f_last=0.4, f_oldest=0.4
        ).recruits

    def many_plain() -> object:
        return bare.vpa(
            catch * np.random.default_rng(1).lognormal(0, 0.1, (1000, *catch.shape)), 0.2, 0.4
        )

    yield "1,000 VPAs / bare NumPy", "2", ratio(many, many_plain)
    yield (
        "XSA to convergence, 50 years x 12 ages / one exact VPA",
        "20",
        ratio(partial(fl.xsa, stock), ours),
    )


def futures() -> Iterator[Row]:
    curve = fl.BevertonHolt(3, 6e4, sigma=0.4)
    stock = fifty_years().replace(f_before_spawning=0, m_before_spawning=0)
    start = fl.carry_forward(fl.vpa(stock, 0.4), curve)
    names = ("n", "m", "selection", "catch_weight", "stock_weight", "maturity")
    plain = partial(bare.futures, {k: getattr(start, k).to_numpy() for k in names}, 0.3, 50, 1000)
    by_f = partial(fl.simulate, start, fl.rules.ConstantF(0.3), years=50, replicates=1000, seed=1)
    by_quota = partial(fl.simulate, start, fl.rules.ConstantCatch(220_000), **by_f.keywords)
    # The bare loop takes the first recruits as known, so the check does too.
    known = fl.simulate(start.replace(n=start.n), fl.rules.ConstantF(0.3), **by_f.keywords)
    assert np.allclose(known.yields.iloc[0], plain()[0])
    yield "1,000 futures of 50 years, F rule / bare NumPy", "3", ratio(by_f, plain, 15)
    yield "Quota rule / F rule", "3", ratio(by_quota, by_f, 15)
    base = partial(by_f, replicates=2000)
    for name, size in {"replicates": 20_000, "years": 500}.items():
        larger = partial(base, **{name: size})
        yield f"Ten times the {name}: time", "about 10", ratio(larger, base, 5)
        growth = peak_bytes(larger) / peak_bytes(base)
        yield f"Ten times the {name}: peak memory", "about 10", f"{growth:.1f}"
    peak = peak_bytes(partial(by_quota, years=100, replicates=100_000))
    yield "100,000 futures of 100 years: peak memory in GB", "2", f"{peak / 1e9:.2f}"


GROUPS = {
    group.__name__: group
    for group in (
        assessments,
        state_space,
        doubts,
        futures,
        long_term,
        closed_loops,
        chapters,
        sliders,
        practice,
        importing,
        classes,
        desk,
    )
}

if __name__ == "__main__":
    os.environ["TQDM_DISABLE"] = "1"
    if unknown := set(sys.argv[1:]) - set(GROUPS):
        sys.exit(f"There is no group {unknown.pop()!r}. Choose from: {', '.join(GROUPS)}.")
    print("| Work / yardstick | At most | Measured |\n| --- | --- | --- |")
    for name in sys.argv[1:] or GROUPS:
        for row in GROUPS[name]():
            print("| " + " | ".join(row) + " |", flush=True)
