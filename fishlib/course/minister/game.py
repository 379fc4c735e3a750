"""Fifteen years of cod quotas. The game has no model of its own: it is `fl.simulate`, whose rule
hands back the player's quotas."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._checks.notes import hushed
from ...assess.assessment import Assessment
from ...assess.vpa import vpa
from ...files.catalogue import load
from ...predict.carry_forward import carry_forward
from ...predict.equilibrium.fit_recruitment import fit_recruitment
from ...predict.population import Population
from ...predict.rules import BiomassShare
from ...predict.rules.seen import Seen
from ...predict.rules.simulation import simulate
from ...predict.targets import Quota

YEARS = 15
ICELANDS_RULE = BiomassShare(0.2, from_age=4)
COLLAPSE = 50_000  # tonnes of spawners, as in chapter 06
# Chapter 06's world, but the fleet has no steady overshoot.
ERRORS: dict[str, Any] = {
    "start_cv": 0.15,
    "assessment_cv": 0.15,
    "implementation_cv": 0.05,
    "autocorrelation": 0.3,
}


class Cod(NamedTuple):
    past: Assessment
    start: Population


@cache
def cod_in_1993() -> Cod:
    """As chapter 06 finds them."""
    cod = load("icelandic_cod")
    hindsight = vpa(cod, f_last=0.4, oldest_from=(10, 13))
    past = vpa(cod.between(1955, 1993), f_last=hindsight.f.loc[1993], oldest_from=(10, 13))
    curve = fit_recruitment(past.ssb, past.recruits, "beverton_holt", lag=3)
    return Cod(past, carry_forward(past, curve))


def term_under(rule: Callable[[Seen], Quota], years: int, seed: int) -> pd.DataFrame:
    """A row for each year, in tonnes: what was estimated and decided, and what really happened."""
    decided = {}

    def watched(seen: Seen) -> Quota:
        quota = rule(seen)
        decided[seen.year] = {
            "estimated_ssb": np.ravel(seen.ssb)[0],
            "estimated_fishable": np.ravel(seen.biomass_from(4))[0],
            "quota": np.ravel(quota.tonnes)[0],
        }
        return quota

    with hushed():  # the game itself tells the player when a quota cannot be caught
        future = simulate(
            cod_in_1993().start, watched, years=years, replicates=1, seed=seed, **ERRORS
        )
    term = pd.DataFrame.from_dict(decided, orient="index").rename_axis("year")
    return term.assign(ssb=future.ssb[0], catch=future.yields[0], capped=future.capped[0])


class Game:
    """One `seed` gives the same luck with recruits and assessments, whatever quotas are set."""

    def __init__(self, seed: int) -> None:
        self.seed = seed
        self.quotas: list[float] = []

    @property
    def is_over(self) -> bool:
        return len(self.quotas) == YEARS

    def so_far(self) -> pd.DataFrame:
        """The years played and, until the end, one more whose estimates are all that matters."""
        quotas = self.quotas if self.is_over else [*self.quotas, 0]
        return term_under(lambda seen: Quota(quotas[seen.years_passed]), len(quotas), self.seed)

    def by_the_rule(self) -> pd.DataFrame:
        return term_under(ICELANDS_RULE, YEARS, self.seed)


def outcome(term: pd.DataFrame) -> pd.Series:
    """What a minister is remembered for, in thousand tonnes."""
    catches = pd.Series([cod_in_1993().start.last_catch, *term.catch])
    tonnes = {
        "Mean catch": term.catch.mean(),
        "Smallest catch": term.catch.min(),
        "Largest fall in the catch, in one year": max(0, -catches.diff().min()),
        "Smallest spawning stock": term.ssb.min(),
        "Spawning stock in the last year": term.ssb.iloc[-1],
    }
    return pd.Series(tonnes) / 1000
