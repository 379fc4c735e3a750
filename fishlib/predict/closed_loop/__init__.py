"""The closed loop (chapter 18): a harvest rule, tested together with the assessment that feeds it.

It is chapter 06's loop with a real first step. sampling.py makes catches and surveys from the true
stock, assessing.py runs a method on them, and working_group.py carries the estimates forward and
shows them to the rule. verdict.py judges them. This file checks the settings and reports.
"""

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from itertools import repeat
from typing import cast

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.inputs import Values
from ..._checks.notes import hushed
from ..._progress import progress
from ...assess.assessment import Assessment
from ...assess.tuning.rerun import Method
from ...assess.xsa import xsa
from ...equations import Array
from ...errors import InputError
from ..carry_forward import carry_forward
from ..population import Population
from ..projection import MAX_F, Projection, Year
from ..random_errors import Luck, lognormal_errors, streams
from ..recruitment import Recruitment
from ..recruits_luck import luck_left_out, recruits_luck
from ..rules.futures import Futures
from ..rules.seen import Manager, Observer, Rule
from ..rules.simulation import collected, manage, refuse_beyond_limits
from .assessing import Assessor
from .result import ClosedLoop
from .sampling import Records, Troubles
from .verdict import verdict
from .working_group import WorkingGroup

FEWEST_YEARS = 3  # of data, for the first assessment
MOST_YEARS = 500


def closed_loop(
    assessment: Assessment,
    recruitment: Recruitment | float,
    rule: Rule,
    method: Method = xsa,
    *,
    years: int,
    replicates: int,
    seed: int,
    lag: int = 1,
    survey_cv: float | None = None,
    catch_cv: float = 0,
    survey_drift: float = 0,
    unreported: float = 0,
    true_m: Values | None = None,
    assumed_m: Values | None = None,
    implementation_cv: float = 0,
    overshoot: float = 0,
    autocorrelation: float | None = None,
    max_f: float = MAX_F,
    executor: Executor | None = None,
) -> ClosedLoop:
    """Manage `replicates` futures, and assess each of them afresh every year (chapter 18).

    The `assessment` is taken as the true past, and `carry_forward` gives its future. Each year:

        1. `method(stock)` assesses the data so far, and its estimate is carried
           to 1 January                                     working_group.WorkingGroup.look
        2. `rule(seen)` sets a target from that estimate    rules.simulation.manage
        3. the fleet takes target (1 + overshoot) (1 + unreported) from the true
           stock                                            projection.Projection.fish
        4. the year's true N and F are sampled, which gives the next data:

           C = (F / Z) (1 - exp(-Z)) N / (1 + unreported)   sampling.reported_catch
           I = q N exp(-t Z) exp(epsilon)                   sampling.survey_index
           q after k years = q (1 + survey_drift)^k         sampling.drifted_q

    To read one: `from fishlib.predict.closed_loop import sampling`, then `sampling??`. The steps 2
    and 3 are shared with `simulate`, and are in `fishlib.predict`. One `seed` gives every rule the
    same luck, and the recruits the luck that they have in `simulate`.

    lag: the years from the last data to the quota. With 2, the year between is assumed to take
        its quota.
    survey_cv: the noise of every index. By default, that of each real survey's residuals by age.
    catch_cv: the noise of each catch at age.
    survey_drift: the yearly rise in every survey's catchability from now on, such as 0.03.
    unreported: the catch that is hidden from now on, as a share of what is reported, such as 0.3.
        It is taken on top of the target, and counts in `.yields`.
    true_m: M in the sea from now on, while the assessments keep the old one.
    assumed_m: the M that the assessments are given for all years, while the sea keeps its own.
    implementation_cv, overshoot, autocorrelation, max_f: as for `simulate`.
    executor: a process pool, say, to run a slow method's futures side by side. `fl.xsa`, and a
        `functools.partial` of it, need none: they assess all futures at once, but without
        looking for doubts. Inside a function of your own, XSA runs one future at a time.

    Each survey keeps its rhythm, such as every third year, and one that was given up stays so. A
    note names any survey that is not run every year. The surveys end with the catch, so a method
    that could use a later one, such as `state_space` with `next_year=True`, has none in the loop.

    A method that raises an error has failed. The last good estimate (at first, the `assessment`)
    is then carried on with the reported catch, and `.failed` marks the year. No future is dropped.

    Managers forecast with the selection, weights and recruitment curve of the start, which are the
    true ones. `seen.cpue` follows the estimated stock.

    >>> import fishlib as fl
    >>> run = fl.xsa(fl.load("icelandic_haddock"))
    >>> rule = fl.rules.SlidingF(0.4, trigger=45_000)
    >>> futures = fl.closed_loop(run, 50_000, rule, years=3, replicates=10, seed=1)
    >>> futures.estimated_ssb.shape, int(futures.failed.sum().sum())
    ((3, 10), 0)
    """
    with hushed():
        start = carry_forward(assessment, recruitment)
    years, count = inputs.whole(years, "years", 1), inputs.whole(replicates, "replicates", 1)
    _refuse_too_big(assessment, years, count)
    lag = _read_lag(lag, assessment, start)
    troubles = Troubles(
        survey_cv=None if survey_cv is None else _share(survey_cv, "survey_cv"),
        catch_cv=_share(catch_cv, "catch_cv"),
        survey_drift=inputs.number(survey_drift, "survey_drift, a share like 0.03,", -0.5, 0.5),
        unreported=_share(unreported, "unreported"),
    )
    # The catch that is hidden is a share of all that is reported, the overshoot included.
    over_target = (1 + _share(overshoot, "overshoot", -1)) * (1 + troubles.unreported) - 1
    at_sea, on_land = _with_m(start, true_m, "true_m"), _with_m(start, assumed_m, "assumed_m")

    def loop(method: Method, count: int) -> tuple[Futures, WorkingGroup]:
        """What happened at sea in so many futures, and what this method made of it."""
        stream = streams(seed)
        guesses, deviations = recruits_luck(start, autocorrelation, count, stream)
        luck = _luck(deviations, implementation_cv, count, stream["implementation"])
        truth = Projection(at_sea, np.ones(count), years, max_f)
        truth.n *= guesses
        records = Records(assessment, start, troubles, years, count, stream["assessment"])
        if assumed_m is not None:
            records.assume_m(on_land.m)
        assessor = Assessor(method, executor)
        group = WorkingGroup(records, assessor, assessment, on_land, lag=lag, max_f=max_f)
        manager, observer = Manager(rule, count), cast(Observer, group)
        history = manage(truth, observer, manager, luck, years=years, overshoot=over_target)
        sampled = _sampled(progress(history, "Years", years), truth, records)
        assumed = luck_left_out(start, autocorrelation) if count > 1 else []  # one gives no risk
        assumed += [survey.note for survey in records.surveys]
        return collected(sampled, at_sea, years, count, notes=assumed), group

    futures, group = loop(method, count)
    return ClosedLoop(futures, group, verdict(futures, group, loop))


def _sampled(history: Iterable[Year], truth: Projection, records: Records) -> Iterator[Year]:
    """Each year, once its catch and surveys have gone into the records."""
    for year in history:
        records.add(year.n, truth.biology.f_at_age(year.fbar), truth.biology.m)
        yield year


def _luck(
    deviations: Iterator[Array], implementation_cv: float, count: int, stream: np.random.Generator
) -> Luck:
    """The luck of the fleet and the recruits. Errors of estimation come from the data, not here."""
    cv, no_error = _share(implementation_cv, "implementation_cv"), repeat(np.ones(count))
    return Luck(
        start=no_error,
        assessment=no_error,
        cpue=no_error,
        implementation=lognormal_errors(cv, count, stream),
        recruitment=deviations,
    )


def _share(value: float, name: str, low: float = 0) -> float:
    """A share, checked. One over 3 is refused, since it was probably meant as a percentage."""
    return inputs.number(value, f"{name}, a share like 0.2,", low, 3)


def _with_m(start: Population, m: Values | None, name: str) -> Population:
    """The population with another M, if one is given."""
    if m is None:
        return start
    by_age = inputs.vector(m, start.ages, name, start.year)
    inputs.number(by_age.min(), f"{name}, a rate like 0.2,", 0, 3)
    return start.replace(m=pd.Series(by_age, start.ages))


def _read_lag(lag: int, assessment: Assessment, start: Population) -> int:
    """The lag, if it leaves the first assessment enough years, and the parents of its recruits."""
    lag, stock = inputs.whole(lag, "lag", 1), assessment.stock
    if len(stock.years) + 1 - lag < max(FEWEST_YEARS, start._lag):
        raise InputError(
            f"{stock.name} has only {len(stock.years)} years, too few for lag={lag}. Lower the "
            "lag, or assess more years."
        )
    return lag


def _refuse_too_big(assessment: Assessment, years: int, count: int) -> None:
    """Stop a request that would take too long, or use up a laptop's memory."""
    stock = assessment.stock
    rows = len(stock.years) + years
    tables = 12 + 4 * len(stock.surveys)  # roughly how many each future holds at once
    refuse_beyond_limits(years, count, 8 * rows * len(stock.ages) * tables, MOST_YEARS)
