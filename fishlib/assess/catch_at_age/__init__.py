"""A statistical catch-at-age model (chapter 10): run forwards, and fitted by least squares on logs.

model         the model and its misfits. Read it first; this file fits it
weighting     how much each catch counts
slopes        the model's exact slopes, which make the fit quick
uncertainty   the standard errors
"""

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._numerics.least_squares import least_squares
from ..._progress import counting
from ...equations import Array
from ...equations import aged as aged
from ...equations import share_caught as share_caught
from ...errors import InputError
from ...stock import Stock, complete, true_ages
from ...stock import mean_f as mean_f
from ..tuning import symptoms
from ..tuning.fitted import Fitted
from ..tuning.model_symptoms import closed_years, fit_fished_years, wide_interval
from ..tuning.survey_indices import SurveyIndex as SurveyIndex
from ..tuning.survey_indices import line_up
from .model import Model
from .slopes import Slopes
from .uncertainty import standard_errors
from .weighting import age_weights as age_weights
from .weighting import shares_of_tonnes
from .weighting import total_misfits as total_misfits

MOST_SLOPES = 60_000_000  # observations times parameters. The fit then needs about 2 GB
TO_SETTLE = (
    "If the gear holds all ages from a younger one alike, say so with a lower plateau_age. "
    "Otherwise only more survey data will help."
)
TO_MEET_TONNES = (
    "Plot .residuals['catch']. If an age runs from one sign to the other, selection has changed: fit "
    "the years since, or use fl.state_space. If the youngest age scatters wildly, leave it out with "
    "stock.with_ages."
)
IF_SURVEYS_PULL = " Only if neither is so, trust the catches more, with a smaller catch_cv."


def catch_at_age(
    stock: Stock,
    f_last: float | None = None,
    *,
    plateau_age: int | None = None,
    catch_cv: float = 0.2,
    survey_cv: float = 0.3,
) -> Fitted:
    """Doubleday's method: fit each cohort's size, each year's mean F and one selection pattern.

        F[y, a] = f[y] s[a]
        N[y+1, a+1] = N[y, a] exp(-Z[y, a])
        C = N (F / Z) (1 - exp(-Z))

    The fit makes the sum of (ln C observed - ln C predicted)^2 least, with the like sum for each
    survey. `fl.assess.catch_at_age.model.forwards??` shows the arithmetic of N, and `Model`, below it,
    that of F, C and the misfits.

    f_last: mean F in the last year. Give it to fit the catches alone; leave it out to have the
        stock's surveys settle it.
    plateau_age: selection is level from this age up. By default, the true age before the last.
    catch_cv, survey_cv: only their ratio matters. It says how to weigh the two kinds of data.

    If the stock has catch weights, the ages that give most of the tonnes count for more, and each
    year's tonnes are fitted too. `.fitted_yields` has the model's own tonnes, and a doubt says when
    they miss. Surveys may be by age, with or without a plus group, or of biomass or spawning stock.

    Zeros and gaps, in the catch too, are left out. `.standard_errors` has those of log ssb, fbar and
    recruits by year: roughly their CVs, if the model is true and its errors are independent.

    >>> import fishlib as fl
    >>> cod = fl.load("north_sea_cod").between(2006, 2015).with_ages(1, 6)
    >>> run = fl.catch_at_age(cod, f_last=0.45)
    >>> print(f"{run.fbar[2015]:.2f}", list(run.standard_errors))
    0.45 ['recruits', 'fbar', 'ssb']
    """
    [m] = complete(stock, "A catch-at-age model", "m")
    plateau = _plateau(stock, plateau_age)
    if f_last is None:
        surveys, notes = line_up(stock)
    else:
        surveys, notes = [], []
        f_last = inputs.number(f_last, "f_last", 1e-3, 10)
    catch_cv = inputs.number(catch_cv, "catch_cv", 1e-3)
    survey_cv = inputs.number(survey_cv, "survey_cv", 1e-3)
    model = Model(
        stock=stock,
        m=m,
        log_catch=np.log(stock.catch.where(stock.catch > 0).to_numpy()),
        shares=shares_of_tonnes(stock),
        surveys=surveys,
        survey_weight=catch_cv / survey_cv,
        plateau=plateau,
        f_last=f_last,
    )
    failure = f"The data of {stock.name} do not settle this model. {_remedy(model)}"
    start = model.first_guess()
    _check_size(model, len(start), failure)
    with counting("Catch-at-age model, steps") as count:

        def jacobian(x: Array) -> Array:
            count()
            return Slopes(model, x).of_misfits()

        best = least_squares(model.misfits, start, failure, jacobian)
        errors = standard_errors(Slopes(model, best))
    return _report(model, best, errors, notes)


def _remedy(model: Model) -> str:
    """What to try if the fit fails. A year with no catch is the likeliest cause, if there is one."""
    years, fished = model.stock.years, model.observed()[0].any(axis=1)
    if fished.all() or not fished.any():
        return (
            "Try a lower plateau_age, fewer ages or other years, or give f_last. Every cohort and "
            "every year needs a catch or an index."
        )
    return (
        f"There is no catch in {', '.join(map(str, years[~fished]))}, and so little to tell F by: "
        f"the model works in ln F, which cannot reach zero. {fit_fished_years(model.stock)}"
    )


def _check_size(model: Model, parameters: int, failure: str) -> None:
    """Refuse data that leave nothing to spare, or whose slopes would not fit in a laptop's memory."""
    catches, *surveyed = model.observed()
    observations = sum(cells.sum() for cells in (catches, *surveyed))
    if observations <= parameters + sum(cells.any(axis=0).sum() for cells in surveyed):
        raise InputError(failure)
    cells = catches.size + sum(cells.sum() for cells in surveyed)
    if cells * parameters > MOST_SLOPES:
        years = model.stock.years
        kept = int(0.9 * len(years) * MOST_SLOPES / (cells * parameters))
        raise InputError(
            f"{model.stock.name} is too large for a catch-at-age model: {cells:,} catches and "
            f"indices times {parameters:,} parameters is over the limit of {MOST_SLOPES:,}. Fit the "
            f"later years, with stock.between({years[-max(kept, 10) :][0]}, {years[-1]}), or fewer ages."
        )


def _plateau(stock: Stock, age: int | None) -> int:
    """The position of `plateau_age` among the stock's ages."""
    if age is None:
        return max(true_ages(stock) - 2, 0)
    return inputs.span((age, age), stock.ages, "plateau_age")[0] - stock.ages[0]


def _report(model: Model, best: Array, errors: pd.DataFrame, notes: list[str]) -> Fitted:
    """The best trial as a result, with doubts if its last year is poorly known or its tonnes miss."""
    gaps = np.isnan(model.log_catch).sum()
    if gaps:
        notes.append(f"{gaps} catches are zero or missing, and were left out.")
    n, f = model.tables(best[None])
    doubts = [
        *closed_years(model.stock),
        *wide_interval(errors, TO_SETTLE),
        *symptoms.missed_tonnes(
            model.stock, n[0], f[0], TO_MEET_TONNES + (IF_SURVEYS_PULL if model.surveys else "")
        ),
    ]
    residuals, log_q = model.compare(best[None])
    return Fitted(
        model.stock,
        n[0],
        f[0],
        "catch-at-age model",
        notes,
        residuals={name: trials[0] for name, trials in residuals.items()},
        log_q={name: trials[0] for name, trials in log_q.items()},
        doubts=doubts,
        surveys=model.surveys,
        standard_errors=errors,
    )
