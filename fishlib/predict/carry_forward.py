"""From an assessment's last year to the next 1 January (chapter 04, "From last year to this")."""

from typing import Any

import numpy as np
import pandas as pd

from .._checks import inputs
from .._checks.notes import Doubt
from ..assess.assessment import Assessment
from ..assess.state_space.result import StateSpaceFit
from ..equations import Array, aged
from ..errors import InputError
from ..stock import complete
from .biology import Biology
from .missing_cohorts import with_missing_cohorts
from .population import BIOLOGY, Population, parents
from .recruitment import Recruitment

WEIGHTS = ("catch_weight", "stock_weight")


def carry_forward(
    assessment: Assessment,
    recruitment: Recruitment | float,
    average_years: int = 3,
    *,
    recruits: float | None = None,
) -> Population:
    """The Population on 1 January of the year after the data.

    Its selection, M, weights and maturity are the means of the last `average_years` years. Its
    youngest age comes from `recruitment`, unless `recruits` (thousands, from a survey, say) is given.
    So does a cohort that the assessment puts at 0 for want of a catch. Those are guesses, so
    wherever a risk is counted, each future draws them afresh with the curve's scatter. The
    assessment's notes and doubts, and the stock's `recruit_lag`, come along.

    The others follow the stock equation, as in chapter 04, and `fl.equations.aged` is the birthday:

        N[a + 1, y + 1] = N[a, y] exp(-F[a, y] - M[a, y])

    A fit by `state_space(stock, next_year=True)` has estimated that N itself, with the help of the
    new year's survey. Its `.survivors` are used instead, and a note says so. If the survey saw the
    youngest age, so are its recruits, which are then no guess. `recruits` still overrules them.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> start.year, round(start.n[3])
    (2021, 150000)
    """
    inputs.expect(assessment, Assessment, "Give the result of fl.vpa or another method.")
    stock, last = assessment.stock, int(assessment.stock.years[-1])
    count = inputs.whole(average_years, "average_years", 1)
    if count > len(stock.years):
        raise InputError(f"{stock.name} has only {len(stock.years)} years. Lower average_years.")
    tables = dict(zip(BIOLOGY, complete(stock, "A prediction", *BIOLOGY), strict=True))

    recent = {name: table[-count:] for name, table in tables.items()}
    means: dict[str, Any] = {name: _mean(name, table) for name, table in recent.items()}

    n, f, m = assessment.n.to_numpy()[-1], assessment.f.to_numpy()[-1], tables["m"][-1]
    n, source = aged(n * np.exp(-f - m), stock.plus_group), ""
    if isinstance(assessment, StateSpaceFit) and assessment.survivors is not None:
        surveyed = assessment.survivors.to_numpy()
        n[1:] = surveyed[1:]
        source = _from_the_survey(assessment, recruits_given=recruits is not None)
        if recruits is None and assessment._saw_next_recruits:
            recruits = float(surveyed[0])
    if recruits is not None:
        n[0] = inputs.number(recruits, "recruits")
    start = Population(
        pd.Series(n, stock.ages),
        last + 1,
        selection=assessment.selection((last - count + 1, last)),
        recruitment=recruitment,
        past_ssb=assessment.ssb,
        plus_group=stock.plus_group,
        fbar_ages=stock.fbar_ages,
        last_f=assessment.fbar[last],
        last_catch=assessment.yields[last],
        recruit_lag=stock.recruit_lag,
        notes=[*assessment.notes, source, *_skipped_zeros(recent, stock.ages)],
        **means,
    )
    start = with_missing_cohorts(start, assessment)
    first = _expected_recruits(start) if recruits is None else float(n[0])
    guesses = {stock.ages[0]: first} if recruits is None else {}
    return start._with_guesses(guesses, _unheard_of(first, assessment.recruits))


def _from_the_survey(fit: StateSpaceFit, *, recruits_given: bool) -> str:
    """A note on which of the first year's numbers are the fit's own."""
    year, age = fit.stock.years[-1] + 1, fit.stock.ages[0]
    if recruits_given:
        youngest = "The recruits are those that you gave."
    elif fit._saw_next_recruits:
        youngest = "So are the recruits."
    else:
        youngest = (
            f"No survey saw age {age} then, so the recruits are a guess from the recruitment."
        )
    return f"The numbers in {year} are the fit's .survivors, informed by that year's survey. {youngest}"


def _mean(name: str, table: Array) -> Array:
    """The mean over years. No fish weighs 0: that marks a year in which none was weighed."""
    if name not in WEIGHTS:
        return table.mean(axis=0)
    return table.sum(axis=0) / np.maximum((table > 0).sum(axis=0), 1)


def _skipped_zeros(recent: dict[str, Array], ages: pd.Index) -> list[str]:
    """A note for each kind of weight whose mean left out a zero."""
    notes = []
    for name in WEIGHTS:
        patchy = ages[recent[name].any(axis=0) & ~recent[name].all(axis=0)]
        if len(patchy):
            notes.append(
                f"{name} is 0 in some of the last years at age {', '.join(map(str, patchy))}. "
                "Its mean is that of the other years."
            )
    return notes


def _unheard_of(recruits: float, past: pd.Series) -> list[Doubt]:
    """A doubt, if the recruits are ten times beyond any on record: most likely a slip of units."""
    seen = past[past > 0]
    if not recruits or seen.empty or seen.min() / 10 <= recruits <= 10 * seen.max():
        return []
    return [
        Doubt(
            "units",
            f"The first year gets {recruits:,.0f} thousand recruits, but the assessment's run from "
            f"{seen.min():,.0f} to {seen.max():,.0f} thousand. Check that the recruitment is in "
            "thousands, and is for this stock.",
        )
    ]


def _expected_recruits(start: Population) -> float:
    """R from the curve, for the spawning stock that gave this year's youngest fish."""
    biology = Biology(start)
    if biology.lag:
        return float(biology.curve(parents(start, start.year - biology.lag)))
    # Their parents have yet to spawn, and are fished as before until then. If some recruits are
    # mature they are among those parents, so repeat until the two agree.
    n = start.n.to_numpy(copy=True)
    for _ in range(200 if start.maturity.iloc[0] else 1):
        n[0] = biology.curve(biology.ssb(n, start.last_f or 0.0))
    return float(n[0])
