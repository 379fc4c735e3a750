"""The first step of the closed loop: assess, carry the estimate forward, and show it to the rule.

It takes the place of chapter 06's Observer. It is given the records, and never the true stock.
"""

from collections import deque
from copy import copy

import numpy as np

from ...assess.assessment import Assessment
from ...equations import Array
from ..population import Population
from ..projection import Projection
from ..rules.seen import Fact, Seen
from .assessing import Assessor, Estimate, estimate_from
from .sampling import Records


class WorkingGroup:
    """The scientists. `known` is their estimate of each future, at the end of the data."""

    def __init__(
        self,
        records: Records,
        assessor: Assessor,
        assessment: Assessment,
        population: Population,
        *,
        lag: int,
        max_f: float,
    ) -> None:
        """Begin from the real assessment, which counts only if the first simulated one fails."""
        self.records, self.assessor, self.lag = records, assessor, lag
        self.ages, self.no_luck = population.ages.to_numpy(), np.ones(records.count)
        self.known = known = Projection(population, self.no_luck, 1, max_f)
        self.ssb_years = max(known.biology.lag, 1)
        known.year = population.year - lag
        known.survivors, known.waiting = np.zeros_like(known.n), deque([0.0] * self.ssb_years)
        n, f = assessment.n.to_numpy(), assessment.f.to_numpy()
        everywhere = np.full(records.count, True)
        self._believe(estimate_from(assessment.stock, n, f, self.ssb_years, -lag), everywhere)
        # No quotas are on record for the past, so its catches stand for them.
        self.quotas = [records.tonnes(year) for year in range(known.year, population.year)]
        self.estimated_ssb: list[Array] = []
        self.failed: list[Array] = []

    def look(self, years_passed: int) -> Seen:
        """Assess the data up to `lag` years ago, and forecast from there to this 1 January."""
        known = self.known
        if years_passed:
            # Carry last year's estimate on with the reported catch, in case the assessment fails.
            known.next_year(self.no_luck)
            known.fish(self.records.tonnes(known.year), is_quota=True)
        estimate, good = self.assessor(self.records.up_to(known.year), self.ssb_years)
        self._believe(estimate, good)
        self.failed.append(~good)

        outlook, last_catch = copy(known), self.records.tonnes(known.year)
        outlook.waiting = known.waiting.copy()
        outlook.next_year(self.no_luck)
        for years_ago in range(self.lag - 1, 0, -1):  # the years that have no data yet
            last_catch = self.quotas[-years_ago]
            outlook.fish(last_catch, is_quota=True)
            outlook.next_year(self.no_luck)
        return self._shown(outlook, years_passed, last_catch)

    def record(self, catch: Array, quota: Array) -> None:
        """Remember the quota or, in a year that had an Effort instead, the reported catch."""
        reported = catch / (1 + self.records.troubles.unreported)
        under_effort = quota == catch  # `manage` gives the true catch for want of a quota
        self.quotas.append(np.where(under_effort, reported, quota))

    def _believe(self, estimate: Estimate, where: Array) -> None:
        """Take on the estimate, in the futures `where` it is good."""
        known = self.known
        known.survivors = np.where(where[:, None], estimate.survivors, known.survivors)
        known.fbar = np.where(where, estimate.fbar, known.fbar)
        spawners = zip(estimate.ssb.T, known.waiting, strict=True)
        known.waiting = deque(np.where(where, new, old) for new, old in spawners)

    def _shown(self, outlook: Projection, years_passed: int, last_catch: Array) -> Seen:
        """The forecast, as a rule sees it."""
        biology, n = outlook.biology, outlook.n
        self.estimated_ssb.append(biology.ssb(n, outlook.fbar))
        fishable = n @ (biology.selection * biology.weight)
        if not years_passed:
            self.cpue_unit = np.where(fishable > 0, fishable, 1)
        facts: dict[str, Fact] = {
            "_n": n,
            "ssb": self.estimated_ssb[-1],
            "cpue": fishable / self.cpue_unit,
            "last_f": outlook.fbar,
            "last_quota": self.quotas[-1],
            "last_catch": last_catch,
        }
        return Seen(outlook.year, years_passed, facts, biology, self.ages)
