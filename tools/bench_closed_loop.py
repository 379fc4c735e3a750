"""The benchmark's rows for XSA on many versions of the data: the bootstrap and the closed loop."""

import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np

import fishlib as fl
from fishlib.assess.tuning.versions import Versions
from fishlib.assess.xsa.many import xsa_each, xsa_options

from .timing import Row, ratio


def one_at_a_time(stock: fl.Stock) -> fl.Assessment:
    """XSA inside a function, where the bootstrap and the closed loop cannot recognise it."""
    return fl.xsa(stock)


def at_once_and_looped(stock: fl.Stock, count: int) -> str:
    """The loop is given its stocks ready-made, so that it is timed on XSA alone."""
    random = np.random.default_rng(1)
    indices = [
        survey.index.to_numpy() * random.lognormal(0, 0.2, (count, *survey.index.shape))
        for survey in stock.surveys
    ]
    versions = Versions(stock, np.repeat([stock.catch.to_numpy()], count, axis=0), indices)
    stocks = [versions.one(k) for k in range(count)]
    at_once = partial(xsa_each, versions, xsa_options(fl.xsa) or {})
    assert np.allclose(at_once()[0][-1], fl.xsa(stocks[-1]).n)
    return ratio(at_once, lambda: [fl.xsa(one) for one in stocks], 2)


def closed_loops() -> Iterator[Row]:
    warnings.simplefilter("ignore", UserWarning)
    haddock, cod = fl.load("icelandic_haddock"), fl.load("icelandic_cod").between(1971, 2020)
    for stock in (haddock, cod):
        size = f"{len(stock.years)} years x {len(stock.ages)} ages"
        yield f"200 XSAs at once, {size} / a loop", "0.1", at_once_and_looped(stock, 200)

    boot = partial(fl.bootstrap, haddock, replicates=200, seed=1)
    yield (
        "A bootstrap of 200 XSAs / one at a time",
        "0.1",
        ratio(partial(boot, fl.xsa), partial(boot, one_at_a_time), 1),
    )

    run = fl.xsa(haddock)
    curve = fl.fit_recruitment(run.ssb, run.recruits, "hockey_stick")
    rule = fl.rules.SlidingF(0.4, trigger=45_000)
    loop = partial(fl.closed_loop, run, curve, rule, years=3, replicates=100, seed=1)
    yield (
        "A closed loop, 100 futures of 3 years / one at a time",
        "0.1",
        ratio(loop, partial(loop, one_at_a_time), 1),
    )
    yield "Ten times the futures: time", "about 10", ratio(partial(loop, replicates=1000), loop, 2)
