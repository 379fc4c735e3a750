"""The luck of the recruits: those to come, and those already in the sea that nobody has counted.

`carry_forward` guesses the youngest cohort from the curve, and any that the assessment missed. Such
a cohort is as uncertain as one that has yet to be born, so each future draws its own.
"""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from .._checks import inputs
from ..equations import TINY, Array
from .population import Population
from .random_errors import random_deviations

NOTICEABLE = 0.2  # an autocorrelation under this adds little to a risk
NO_SCATTER = (
    "The recruitment has no scatter, so a risk here leaves out poor years for recruits. To put "
    "them in, use fl.fit_recruitment, or fl.ConstantRecruitment(r, sigma)."
)


class RecruitsLuck(NamedTuple):
    """`start` is the true N over the population's, by [future, age]. `later` gives each year's d."""

    start: Array
    later: Iterator[Array]


def recruits_luck(
    population: Population,
    autocorrelation: float | None,
    count: int,
    stream: dict[str, np.random.Generator],
) -> RecruitsLuck:
    """One run of errors d for each future, from the oldest guessed cohort to the last recruits.

    Such a run is as likely backwards as forwards. So the guessed cohorts' errors are drawn back from
    next year's, and the later years have the same luck whether or not anything was guessed.
    """
    sigma = population.recruitment.sigma
    rho = inputs.number(0 if autocorrelation is None else autocorrelation, "autocorrelation", -1, 1)
    later = random_deviations(sigma, rho, count, stream["recruitment"])
    d = next_years = next(later)
    guessed_share = population._guessed / (population.n.to_numpy() + TINY)
    start = np.ones((len(guessed_share), count)).T
    for column, share in enumerate(np.trim_zeros(guessed_share, "b")):  # a year earlier each time
        d = rho * d + np.sqrt(1 - rho**2) * stream["guesses"].normal(0, sigma, count)
        start[:, column] += share * np.expm1(d)
    return RecruitsLuck(start, chain([next_years], later))


def luck_left_out(population: Population, autocorrelation: float | None) -> list[str]:
    """A note for each kind of luck that real recruits have, and these futures lack."""
    curve, year, notes = population.recruitment, population.year, []
    if not curve.sigma:
        return [NO_SCATTER]
    if not population._guessed[0]:
        notes.append(
            f"The recruits of {year} are taken as known, like the older fish, so the curve's "
            f"scatter starts in {year + 1}."
        )
    if autocorrelation is None and curve.autocorrelation >= NOTICEABLE:
        notes.append(
            "Poor years for recruits have come in runs, which a risk here leaves out. To put them "
            f"in, give autocorrelation={curve.autocorrelation:.2f}, as in the curve's residuals."
        )
    return notes


def own_luck_left_out(population: Population) -> list[str]:
    """A note, if the user's own errors leave a guessed cohort with none."""
    if not population._guessed.any():
        return []
    return [
        f"log_deviations start in {population.year + 1}. The recruits of {population.year} and "
        "before have no scatter, even where they are a guess, and a risk here leaves that out."
    ]
