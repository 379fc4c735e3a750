"""Many futures under one harvest rule, with the errors of real management (chapter 06)."""

from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._checks import inputs
from ..._checks.notes import Doubt
from ..._progress import progress
from ...equations import Array
from ...errors import InputError
from ..interim import Outlook
from ..population import Population
from ..projection import MAX_F, Projection, Year
from ..random_errors import Luck, given_deviations, lognormal_errors, streams
from ..recruits_luck import luck_left_out, own_luck_left_out, recruits_luck
from ..targets import Effort, Quota
from .beyond_the_data import beyond_the_data
from .futures import Futures
from .seen import Manager, Observer, Rule

MOST_BYTES = 4e9
MOST_YEARS = 10_000
NEEDS_SEED = "Add seed=1, or any other whole number, so that they are the same at each run."
# That a rule runs a stock down is a finding. That it starts out of reach is more likely a slip.
CAPPED = "Where a quota could not be taken, the catch is less. Try a rule that cuts sooner."
OUT_OF_REACH = (
    "The very first quota cannot be taken in most futures. Check that it is in tonnes, or try a "
    "smaller one."
)


def manage(
    truth: Projection,
    observer: Observer,
    manager: Manager,
    luck: Luck,
    *,
    years: int,
    overshoot: float,
) -> Iterator[Year]:
    """The loop of chapter 06: look, decide, fish, move on. Only the observer sees the truth."""
    for years_passed in range(years):
        if years_passed:
            truth.next_year(np.exp(next(luck.recruitment)))
        seen = observer.look(years_passed)
        target, is_quota = manager.decide(seen)
        realised = target * (1 + overshoot) * next(luck.implementation)
        year = truth.fish(realised, is_quota)
        observer.record(catch=year.yields, quota=np.where(is_quota, target, year.yields))
        yield year


def simulate(
    population: Population,
    rule: Rule,
    *,
    years: int,
    replicates: int,
    seed: int | None = None,
    start_cv: float = 0,
    assessment_cv: float = 0,
    cpue_cv: float = 0,
    implementation_cv: float = 0,
    overshoot: float = 0,
    autocorrelation: float | None = None,
    log_deviations: ArrayLike | None = None,
    max_f: float = MAX_F,
    interim: Quota | Effort | None = None,
) -> Futures:
    """Manage `replicates` futures for `years` years. Each year, `rule(seen)` sets the target.

    As in chapter 06, each year goes: look, decide, fish, move on.

        estimate = N times the assessment's error
        what the fleet does = rule(estimate) (1 + overshoot) times the implementation's error
        R = curve(S) exp(d)

    `fl.predict.rules.simulation.manage` is that loop, and `fl.predict.projection.Year` the fishing.

    A cohort that `carry_forward` guessed from the curve, such as the first year's recruits, gets a
    d of its own in each future. The first target is set without knowing it. After that the
    estimate follows the true N at every age, as if a survey had counted the recruits.

    `seen` has year, years_passed, ssb, cpue, last_quota, last_catch, last_f, biomass_from(age)
    and catch_at(f). The rule returns a Quota or an Effort, and must remember nothing between
    calls. One `seed` gives every rule the same luck; a simulation with nothing random needs none.
    Each cv is the relative size of a lognormal error with mean 1:

    start_cv: in the true size of the starting stock, the same at all ages. The rule does not
        know it: in the first year it sees the population as given, and sets one target.
    assessment_cv: in each year's estimate of the stock (but the first, if there is a start_cv).
    cpue_cv: in each year's index.
    implementation_cv: between the target and what the fleet does.
    overshoot: the share by which the fleet steadily exceeds the target, such as 0.1.
    autocorrelation: between the recruitment errors of successive years, whose size is the sigma
        of the population's curve. By default there is none, and a note says if the curve has some.
    log_deviations: recruitment errors of your own instead, the years after the first down and
        replicates across. The first year then has none.
    max_f: the mean F at which the fleet gives up on a quota; `capped` records where.
    interim: the target of the first of the `years`, if it is set already (chapter 17). The rule
        starts in the second, with years_passed at 0. If there is a start_cv, it then sees the
        population as given, forecast through the first year. In any case it knows neither year's
        luck with recruits.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> def my_rule(seen):
    ...     return fl.Quota(0.2 * seen.biomass_from(4))
    >>> futures = fl.simulate(start, my_rule, years=10, replicates=100, seed=1, assessment_cv=0.2)
    >>> futures.ssb.shape
    (10, 100)
    """
    inputs.expect(population, Population, "fl.carry_forward makes one from an assessment.")
    years, count = inputs.whole(years, "years", 1), inputs.whole(replicates, "replicates", 1)
    refuse_too_big(years, count, len(population.ages))
    outlook = Outlook(population, interim)
    if interim is not None and years < 2:
        raise InputError("The intermediate year is the first of the years. Ask for 2 or more.")
    stream = streams(0 if seed is None else seed)

    def errors(kind: str, cv: float) -> Iterator[Array]:
        """Check one cv, and draw its errors from its own stream."""
        cv = inputs.number(cv, f"{kind}_cv, a share like 0.2,", 0, 3)
        if cv and seed is None:
            raise InputError(f"{kind}_cv makes the futures random. {NEEDS_SEED}")
        return lognormal_errors(cv, count, stream[kind])

    start = errors("start", start_cv)
    assessment = errors("assessment", assessment_cv)
    cpue = errors("cpue", cpue_cv)
    implementation = errors("implementation", implementation_cv)
    overshoot = inputs.number(overshoot, "overshoot, a share like 0.1,", -1, 3)
    guesses, recruitment = recruits_luck(population, autocorrelation, count, stream)
    left_out = luck_left_out(population, autocorrelation)
    if log_deviations is not None:
        guesses, recruitment = np.ones(1), given_deviations(log_deviations, years, count)
        left_out = own_luck_left_out(population)
    elif population.recruitment.sigma and seed is None:
        raise InputError(f"The scatter of the recruits makes the futures random. {NEEDS_SEED}")
    luck = Luck(start, assessment, cpue, implementation, recruitment)

    manager = Manager(rule, count)
    truth = Projection(population, next(luck.start), years, max_f)
    truth.n *= guesses
    observer = Observer(population, truth, luck, unsure_start=start_cv > 0)
    history = manage(
        truth, observer, manager, luck, years=years - len(outlook.before), overshoot=overshoot
    )
    if interim is not None:
        history = chain(_interim_year(outlook, truth, observer, luck, overshoot), history)
    shown = progress(history, "Years", years)
    notes = left_out if count > 1 else []  # one future gives no risk
    return collected(shown, population, years, count, 1 + len(outlook.before), notes)


def _interim_year(
    outlook: Outlook, truth: Projection, observer: Observer, luck: Luck, overshoot: float
) -> Iterator[Year]:
    """Fish the year whose target is set already, and move on to the first that the rule decides."""
    [target] = outlook.before
    settled = Manager(lambda seen: target, len(truth.n))
    yield from manage(truth, observer, settled, luck, years=1, overshoot=overshoot)
    truth.next_year(np.exp(next(luck.recruitment)))
    observer.look_ahead(outlook.numbers().to_numpy(), outlook.last_f or 0, outlook.last_catch or 0)


def collected(
    history: Iterable[Year],
    population: Population,
    years: int,
    count: int,
    first_years: int = 1,
    notes: Iterable[str] = (),
) -> Futures:
    """Keep each year's totals. Its numbers at age would take too much memory.

    A quota that is out of reach in one of the `first_years` is taken for a slip.
    """
    tables = {name: np.empty((years, count)) for name in ("ssb", "yields", "fbar", "recruits")}
    tables["capped"] = np.empty((years, count), dtype=bool)
    for row, year in enumerate(history):
        for name, table in tables.items():
            table[row] = getattr(year, name)
    slip = tables["capped"][:first_years].mean(axis=1).max() > 0.5
    return Futures(
        pd.Index(population.year + np.arange(years), name="year"),
        tables,
        population.notes,
        beyond_the_data(population, tables["ssb"]),
        [Doubt("first quota", OUT_OF_REACH)] if slip else [],
        [CAPPED] if tables["capped"].any() else [],
        notes,
    )


def refuse_too_big(years: int, count: int, ages: int) -> None:
    """Stop a simulation that would take too long, or use up a laptop's memory."""
    refuse_beyond_limits(years, count, 8 * (5 * years + 14 * ages + 50), MOST_YEARS)


def refuse_beyond_limits(years: int, count: int, bytes_each: int, most_years: int) -> None:
    """Name the limit that `count` futures of so many bytes would pass, and what would fit."""
    if years > most_years:
        raise InputError(f"years is {years:,}, and the limit is {most_years:,}: ask for fewer.")
    if count * bytes_each > MOST_BYTES:
        raise InputError(
            f"{count:,} futures of {years:,} years would need more memory than the limit of "
            f"{MOST_BYTES / 1e9:g} GB: ask for fewer. There is room for "
            f"{int(MOST_BYTES // bytes_each):,} replicates."
        )
