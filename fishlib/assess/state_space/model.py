"""One stock's model: which states, parameters and data go into each equation (chapter 16).

All the states lie in one vector, year after year: ln N at each age, then ln F at each but the last,
which has the F of the age below. The parameters lie in another: the ln sds, atanh(rho), the ln qs.
If the surveys run a year past the catch, so do the states: that year has the last M, and no catch.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._numerics.banded import Places
from ..._numerics.derivatives import Derivatives
from ...equations import Array
from ...stock import Stock
from ..tuning.survey_indices import SurveyIndex
from . import equations
from .groups import Groups, sd_names, with_data

# The first places among the parameters. The sds of the catch follow them, and then each survey's.
SD_F, SD_RECRUITS, SD_SURVIVAL = range(3)
FIRST_SDS = {"steps of F": 0.2, "steps of recruits": 0.7, "survival": 0.15}
FIRST_CATCH_SD = 0.2
FIRST_SURVEY_SD = 0.4
FIRST_RHO = 0.75
FIRST_F = 0.3


class Term(NamedTuple):
    """An equation, and the places of its states and parameters, with a column for each error."""

    equation: Callable[[Array, Array], Derivatives]
    states: Places
    parameters: Places


class Model:
    """The `terms` whose costs add up to J.

    `n`, `f`, `rho`, `q`, `catch_sd` and `survey_sd` hold positions in the two vectors: ln N is
    `states[model.n]`. The last three have a position for each age, the same within a group.
    """

    def __init__(
        self, stock: Stock, surveys: list[SurveyIndex], *, correlated_f: bool, groups: Groups
    ) -> None:
        """Give each state and parameter its place, and list the terms."""
        self.stock, self.surveys = stock, surveys
        self.next_year = len(surveys[0].log_index) > len(stock.years)
        extra_row = [(0, int(self.next_year)), (0, 0)]
        self.m = np.pad(stock.m.to_numpy(), extra_row, mode="edge")
        log_catch = np.log(stock.catch.where(stock.catch > 0).to_numpy())
        self.log_catch = np.pad(log_catch, extra_row, constant_values=np.nan)
        years, ages = self.m.shape
        self.shape = (years, 2 * ages - 1)
        places = np.arange(years * self.shape[1]).reshape(self.shape)
        self.n = places[:, :ages]
        self.f = np.hstack([places[:, ages:], places[:, -1:]])

        self.sd_names = list(FIRST_SDS)
        self.catch_sd = self._add_sds("catch", self.log_catch, groups)
        self.survey_sd = [self._add_sds(one.name, one.log_index, groups) for one in surveys]
        self.rho = len(self.sd_names) if correlated_f else None
        self.parameter_count = len(self.sd_names) + correlated_f
        self.q = []
        for survey in surveys:
            own = groups.of_q(stock.ages, with_data(survey.log_index))
            self.q.append(self.parameter_count + own)
            self.parameter_count += int(own.max()) + 1

        terms = [*self._process_terms(), *self._observation_terms()]
        self.terms = [term for term in terms if term.states.size]

    def _add_sds(self, source: str, log_data: Array, groups: Groups) -> Places:
        """Add an sd for each group of ages in these data, and give its place for each column."""
        used = with_data(log_data)
        own, first = groups.of_sd(self.stock.ages, used), len(self.sd_names)
        self.sd_names += sd_names(source, self.stock.ages, used, own)
        return first + own

    def _process_terms(self) -> Iterator[Term]:
        """How the states of one year follow from those of the year before."""
        n, f = self.n, self.f[:, :-1]
        yield _term(equations.random_walk, [n[1:, 0], n[:-1, 0]], [SD_RECRUITS])
        if self.rho is None:
            yield _term(equations.random_walk, [f[1:], f[:-1]], [SD_F])
        else:
            yield _term(equations.random_walk, [f[1:, 0], f[:-1, 0]], [SD_F])
            steps = [f[1:, 1:], f[:-1, 1:], f[1:, :-1], f[:-1, :-1]]
            yield _term(equations.correlated_walk, steps, [SD_F, self.rho])

        f, m = self.f[:-1], self.m[:-1]
        top = n.shape[1] - 1 - self.stock.plus_group  # the last age that one cohort alone feeds
        ageing = partial(equations.survival, m=m[:, :top].reshape(1, 1, -1))
        yield _term(ageing, [n[1:, 1 : top + 1], n[:-1, :top], f[:, :top]], [SD_SURVIVAL])
        if self.stock.plus_group:
            pooling = partial(equations.survival, m=m[:, top:].T[:, None])
            yield _term(pooling, [n[1:, -1], *n[:-1, top:].T, *f[:, top:].T], [SD_SURVIVAL])
        unseen = self.unseen_at_start()
        yield _term(equations.loose_start, [n[0, unseen], n[1, unseen]], [])

    def _observation_terms(self) -> Iterator[Term]:
        """How the data follow from the states. A gap simply has no term."""
        seen = np.isfinite(self.log_catch)
        caught = partial(equations.catch, log_catch=self.log_catch[seen], m=self.m[seen])
        yield _term(caught, [self.n[seen], self.f[seen]], [self.catch_sd[np.nonzero(seen)[1]]])

        for survey, sd, q in zip(self.surveys, self.survey_sd, self.q, strict=True):
            surveyed = partial(equations.survey, time=survey.start)
            y, a = np.nonzero(np.isfinite(survey.single_ages))
            m = self.m[y, a].reshape(1, 1, -1)
            by_age = partial(surveyed, log_index=survey.log_index[y, a], m=m, weight=np.ones(1))
            yield _term(by_age, [self.n[y, a], self.f[y, a]], [sd[a], q[a]])
            if survey.summed is not None:
                years = np.isfinite(survey.log_index[:, -1])
                cells = np.ix_(years, survey.summed.any(axis=0))
                in_all = partial(
                    surveyed,
                    log_index=survey.log_index[years, -1],
                    m=self.m[cells].T[:, None],
                    weight=survey.summed[cells].T[:, None],
                )
                yield _term(in_all, [*self.n[cells].T, *self.f[cells].T], [sd[-1], q[-1]])

    def unseen_at_start(self) -> Places:
        """The oldest ages of the first year, if neither data nor later fish can tell their number."""
        seen = np.isfinite(self.log_catch[0])
        for survey in self.surveys:
            seen[: survey.single_ages.shape[1]] |= np.isfinite(survey.single_ages[0])
        oldest = np.arange(len(seen))[-1 - self.stock.plus_group :]
        return oldest[~seen[oldest]]

    def first_guess(self, sd: float | None = None) -> tuple[Array, Array]:
        """States and parameters: a steady stock that gives each age's typical catch."""
        typical = np.ma.masked_invalid(self.log_catch).mean(axis=0)
        states = np.full(self.shape, np.log(FIRST_F)).ravel()
        states[self.n] = typical.filled(typical.min()) + 1.5  # a fifth or so of them is caught

        parameters = np.empty(self.parameter_count)
        sds = np.full(len(self.sd_names), FIRST_SURVEY_SD)
        sds[: len(FIRST_SDS)] = list(FIRST_SDS.values())
        sds[self.catch_sd] = FIRST_CATCH_SD
        parameters[: len(sds)] = np.log(sd or sds)
        if self.rho is not None:
            parameters[self.rho] = np.arctanh(FIRST_RHO)
        for survey, q in zip(self.surveys, self.q, strict=True):
            used = with_data(survey.log_index)
            parameters[q[used]] = survey.fit(states[self.n], FIRST_F + self.m)[1][used]
        return states, parameters


def _term(
    equation: Callable[[Array, Array], Derivatives],
    states: list[Places],
    parameters: list[Places | int],
) -> Term:
    """A term from tables of places. One parameter may serve all its errors."""
    rows = np.array([table.ravel() for table in states])
    places = np.empty((len(parameters), rows.shape[1]), dtype=np.intp)
    for row, place in enumerate(parameters):
        places[row] = place
    return Term(equation, rows, places)
