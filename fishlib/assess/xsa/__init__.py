"""Extended survivors analysis (chapter 11), with the conventions of FLR's FLXSA.

`plain_round` is one round of the method as the chapter writes it, one vote at a time. `xsa` repeats
a faster form of that round until the survivors settle:

    model.py          the round on whole tables, with zero catches and the other settings
    catchability.py   what one survey says of N, with the power model
    settings.py       the user's settings, checked
    influence.py      how much the settings decided the answer
    result.py         what `xsa` returns
    many.py           many versions of the data at once, for a bootstrap or a closed loop
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._numerics.iteration import settle
from ...equations import Array
from ...errors import InputError
from ...stock import Stock, complete, true_ages
from ..cohort_analysis import plain_cohort_analysis
from ..tuning.survey_indices import SurveyIndex, line_up
from ..vpa.sweep import cohort_numbers
from .catchability import WeightedSurvey
from .model import ROUNDS_BEFORE_POWER_MODEL, Survivors
from .result import Xsa, report
from .settings import Settings, read_settings


def plain_round(
    survivors: Array, catch: Array, m: Array, surveys: list[SurveyIndex], settings: Settings
) -> Array:
    """From a guess at each cohort's survivors to a better one. Tables are arrays [year, age].

    This form is for catches with no zeros, Pope's equation, and no power model.
    """
    cohort = cohort_numbers(*catch.shape)  # each cell's position among the survivors
    votes: list[list[float]] = [[] for _ in survivors]  # for each cohort, on ln(survivors)
    weights: list[list[float]] = [[] for _ in survivors]

    # 1. A cohort analysis, back from the survivors.
    n, f = plain_cohort_analysis(catch, m, survivors[cohort[-1]], survivors[cohort[:, -1]])
    z = f + m

    for survey in surveys:
        # 2. The survey's q at each age, and the scatter of its residuals.
        log_index = survey.log_index - survey.log_alive(z)  # ln(I exp(t Z))
        log_q, sigma = plain_q_and_sigma(log_index - np.log(n), settings)

        # 3. Every index votes on its cohort. The diagonal from its cell is the life still to come.
        for y, a in np.argwhere(np.isfinite(log_index)):
            sum_z, sum_f = z[y:, a:].diagonal().sum(), f[y:, a:].diagonal().sum()
            votes[cohort[y, a]].append(log_index[y, a] - log_q[a] - sum_z)
            weights[cohort[y, a]].append(settings.taper[y] * np.exp(-sum_f) / sigma[a] ** 2)

    # Shrinkage is one more vote for each cohort.
    for y, a, vote in plain_shrinkage(catch, f, m, settings):
        votes[cohort[y, a]].append(vote)
        weights[cohort[y, a]].append(1 / settings.shrink_f_se**2)

    return np.exp([np.average(v, weights=w) for v, w in zip(votes, weights, strict=True)])


def plain_q_and_sigma(log_ratio: Array, settings: Settings) -> tuple[Array, Array]:
    """By age, from ln(I exp(t Z) / N): its mean, ln q, and the standard error of a vote."""
    log_q, sigma = np.full((2, log_ratio.shape[1]), np.nan)
    for a in np.flatnonzero(np.isfinite(log_ratio).any(axis=0)):
        seen = np.isfinite(log_ratio[:, a])
        ratios, w = log_ratio[seen, a], settings.taper[seen]
        if a <= settings.q_plateau:
            log_q[a] = np.average(ratios, weights=w)
        else:
            log_q[a] = log_q[settings.q_plateau]
        variance = (w * (ratios - log_q[a]) ** 2).sum() / (w.sum() - 1)
        variance *= 1 + 1 / w.sum()  # because q is itself an estimate
        sigma[a] = max(np.sqrt(variance), settings.min_se)
    return log_q, sigma


def plain_shrinkage(
    catch: Array, f: Array, m: Array, settings: Settings
) -> Iterator[tuple[int, int, float]]:
    """Each cohort's last cell, and its ln(survivors) if that catch was taken at the usual F."""
    last_year, oldest = catch.shape[0] - 1, catch.shape[1] - 1
    for y, a in np.ndindex(catch.shape):
        if a == oldest:
            usual = f[y, a - settings.shrink_f_ages : a].mean()
        elif y == last_year:
            usual = f[y - settings.shrink_f_years : y, a].mean()
        else:
            continue
        z = usual + m[y, a]
        yield y, a, np.log(catch[y, a] * z / (usual * (np.exp(z) - 1)))


def xsa(
    stock: Stock,
    *,
    q_plateau_age: int | None = None,
    shrink_f_se: float = 1.0,
    shrink_f_years: int = 5,
    shrink_f_ages: int | None = None,
    min_se: float = 0.3,
    taper_years: int = 20,
    taper_power: float = 3,
    power_model_up_to_age: int | None = None,
    shrink_n: bool = False,
    equation: str = "pope",
) -> Xsa:
    """Tune the survivors of every cohort to all the stock's surveys, and run to convergence.

    Each index I, taken at the moment t of its year, is a vote on its cohort's survivors:

        ln(survivors) = ln(I exp(t Z) / q) - sum of Z
        weight = exp(-sum of F) / sigma^2

    The sums run from that year to the cohort's last. The weighted mean of the votes gives new
    survivors, and so new N, F and q. `fl.assess.xsa.plain_round??` shows that arithmetic, as in
    chapter 11. This function repeats a faster form of it, which gives the same numbers.

    q_plateau_age: older ages borrow this age's catchability. By default, the true age before the last.
    shrink_f_se: the standard error given to the guess that a cohort's last F is like the mean of the
        `shrink_f_years` years before or, at the oldest true age, of the `shrink_f_ages` ages below (3
        by default). A large value makes that guess count for little.
    min_se: no survey is trusted more than this.
    taper_years, taper_power: a year d years before the last has the weight (1 - (d/years)^power)^power.
        With a power of 0, all years count the same.
    power_model_up_to_age: up to this age, the index is proportional to a power of N.
    shrink_n: for those ages, pull the last year's survivors towards their historical mean.
    equation: "pope" or "exact".

    Zeros, gaps, plus groups (a survey's own too), indices without ages, and survey years after the
    last catch are not used. `.weight_shares` shows the say that each survey and the shrinkage had,
    and a doubt says when the shrinkage or the plateau decides the answer. The last stock is also
    checked against `catch_at_age`: a wide gap is a doubt, and agreement lifts those two.

    >>> import fishlib as fl
    >>> run = fl.xsa(fl.load("north_sea_cod"), q_plateau_age=5)
    >>> print(f"{run.fbar[2015]:.2f}")
    0.54
    """
    catch, m, surveys, settings, notes = prepare(
        stock,
        q_plateau_age=q_plateau_age,
        shrink_f_se=shrink_f_se,
        shrink_f_years=shrink_f_years,
        shrink_f_ages=shrink_f_ages,
        min_se=min_se,
        taper_years=taper_years,
        taper_power=taper_power,
        power_model_up_to_age=power_model_up_to_age,
        shrink_n=shrink_n,
        equation=equation,
    )
    model = Survivors(catch, m, surveys, settings)
    failure = (
        f"XSA does not settle for {stock.name}. Try a lower q_plateau_age, more shrinkage (a smaller "
        "shrink_f_se), no power model, or a younger plus group."
    )
    log_s = settle(model.renew, model.plain(ROUNDS_BEFORE_POWER_MODEL)[-1], failure)
    return report(stock, model, log_s, notes)


def prepare(
    stock: Stock, **options: Any
) -> tuple[Array, Array, list[SurveyIndex], Settings, list[str]]:
    """The checked catch and M of the true ages, the surveys, the settings, and notes."""
    catch, m = complete(stock, "XSA", "catch", "m")
    surveys, notes = line_up(stock, sums=False)
    settings = read_settings(stock, options)
    if not any(WeightedSurvey(survey, settings).w.any() for survey in surveys):
        raise InputError(
            f"The surveys of {stock.name} are too old or short to count. Set taper_power=0."
        )
    true = slice(true_ages(stock))
    return catch[:, true], m[:, true], surveys, settings, notes
