"""The luck of chapter 06: errors in the start, the estimates, the fishing and the recruits."""

from collections.abc import Iterator
from itertools import repeat
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._checks import inputs
from ..equations import Array
from ..errors import InputError


class Luck(NamedTuple):
    """Each `next` gives a year's errors, one for each future: factors, but logs for recruitment."""

    start: Iterator[Array]
    assessment: Iterator[Array]
    cpue: Iterator[Array]
    implementation: Iterator[Array]
    recruitment: Iterator[Array]


def streams(seed: int) -> dict[str, np.random.Generator]:
    """A stream for each kind of error, so that switching one on leaves the others as they were."""
    kinds = (*Luck._fields, "guesses")
    spawned = np.random.default_rng(inputs.whole(seed, "seed")).spawn(len(kinds))
    return dict(zip(kinds, spawned, strict=True))


def lognormal_errors(cv: float, count: int, stream: np.random.Generator) -> Iterator[Array]:
    """Factors with mean 1: exp(e), with e normal, of variance ln(1 + cv^2) and mean -variance / 2."""
    if cv == 0:
        yield from repeat(np.ones(count))
    sd = np.sqrt(np.log1p(cv**2))
    while True:
        yield stream.lognormal(-(sd**2) / 2, sd, count)


def random_deviations(
    sigma: float, rho: float, count: int, stream: np.random.Generator
) -> Iterator[Array]:
    """Log errors whose spread is `sigma` in every year, whatever their autocorrelation `rho`.

    e[y + 1] = rho e[y] + sqrt(1 - rho^2) normal(0, sigma)
    """
    deviation = stream.normal(0, sigma, count)
    while True:
        yield deviation
        deviation = rho * deviation + np.sqrt(1 - rho**2) * stream.normal(0, sigma, count)


def given_deviations(log_deviations: ArrayLike, years: int, count: int) -> Iterator[Array]:
    """The user's own recruitment errors: a row for each year after the first."""
    table = inputs.floats(log_deviations, "log_deviations")
    table = table[:, None] if table.ndim == 1 else table
    if table.shape not in ((years - 1, 1), (years - 1, count)):
        raise InputError(
            f"log_deviations has shape {table.shape}. It needs a row for each of the {years - 1} "
            f"years after the first, and a column for each of the {count} replicates, or just one."
        )
    good = np.abs(table) < 20
    if not good.all():
        raise InputError(
            f"log_deviations holds {table[~good][0]:g} in row {np.argwhere(~good)[0][0] + 1}. "
            "Give logs of observed over expected recruits, with no gaps."
        )
    return iter(table)
