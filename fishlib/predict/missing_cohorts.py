"""Cohorts that an assessment puts at 0 fish, only because none was caught in its last year."""

import numpy as np

from .._checks.notes import Doubt
from ..assess.assessment import Assessment
from .population import Population
from .recruitment import ConstantRecruitment

NOTICEABLE = 0.01  # of the biomass


def with_missing_cohorts(start: Population, assessment: Assessment) -> Population:
    """Give each empty cohort the expected recruits of its year, less the deaths since.

    A note says so. It is a doubt if the fish that were added matter to the advice.
    """
    n, last_n = start.n, assessment.n.iloc[-1]
    empty = [age for age in start.ages[:-1] if last_n[age] == 0]
    if not empty:
        return start
    added = {age + 1: _survivors(start, assessment, age) for age in empty}
    listed = ", ".join(f"{thousands:,.0f} thousand at age {a}" for a, thousands in added.items())
    note = (
        f"A cohort that was not caught in {start.year - 1} is 0 fish in the assessment, so it was "
        f"filled from the recruitment: {listed} in {start.year}. That is a guess. If a survey "
        "knows better, use population.replace(n=...)."
    )
    tonnes = sum(thousands * start.stock_weight[age] for age, thousands in added.items())
    # A young cohort weighs little now, but will soon be much of the catch.
    if empty[0] <= start.fbar_ages[0] or tonnes > NOTICEABLE * (n @ start.stock_weight + tonnes):
        note = Doubt("missing cohort", note)
    return start._with_guesses(added, [note])


def _survivors(start: Population, assessment: Assessment, last_age: int) -> float:
    """What is left of the cohort that was `last_age` in the last year: R exp(-sum of Z)."""
    stock = assessment.stock
    born = start.year - 1 - last_age
    ages = range(stock.ages[0], last_age + 1)
    cells = [(max(born + age, stock.years[0]), age) for age in ages]
    z = sum(stock.m.at[cell] for cell in cells)
    if any(stock.catch.at[cell] for cell in cells):
        # Its own F is too high, since it was worked back from no survivors. Take the usual one.
        z += sum(assessment.fbar[year] * start.selection[age] for year, age in cells)
    return _recruits(start, assessment, born + ages[0]) * float(np.exp(-z))


def _recruits(start: Population, assessment: Assessment, year: int) -> float:
    """The curve's recruits for `year`, from the earliest known parents if theirs are not known."""
    if isinstance(start.recruitment, ConstantRecruitment):
        return start.recruitment.r
    spawned = max(year - start._lag, assessment.stock.years[0])
    return float(start.recruitment(float(start.past_ssb[spawned])))
