"""Extended survivors analysis (chapter 11), with the conventions of FLR's FLXSA.

Read model.py for one round of the method, and catchability.py for what a survey says of N.
influence.py asks how much the settings decided, and many.py runs the model on many versions of the
data at once. This file checks the data, repeats rounds until they settle, and reports.
"""

from typing import Any

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._numerics.iteration import settle
from ...equations import Array
from ...errors import InputError
from ...stock import Stock, complete, mean_f, spawners, true_ages
from ..tuning.fitted import Fitted
from ..tuning.survey_indices import SurveyIndex, line_up
from ..vpa.plus_group import with_plus_group
from .catchability import WeightedSurvey
from .influence import plateau_doubts, shrinkage_doubts, weight_shares
from .model import ROUNDS_BEFORE_POWER_MODEL, Survivors
from .settings import Settings, read_settings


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
) -> "Xsa":
    """Tune the survivors of every cohort to all the stock's surveys, and run to convergence.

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
    and a doubt says when the shrinkage or the plateau decides the answer.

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
    return _report(stock, model, log_s, notes + _notes(stock, model))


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


def _report(stock: Stock, model: Survivors, log_s: Array, notes: list[str]) -> "Xsa":
    """The settled survivors as a result, with the plus group added."""
    n, f = model.tables(log_s)
    residuals, log_q = {}, {}
    recent = model.settings.recent
    for survey, fit in zip(model.surveys, model.fits(np.log(n[recent]), f), strict=True):
        residuals[survey.name] = np.full(n.shape, np.nan)
        residuals[survey.name][recent] = survey.residuals(fit)
        log_q[survey.name] = fit.log_q[0]
    n, f = with_plus_group(n, f, stock.catch.to_numpy(), stock.m.to_numpy())
    shares = weight_shares(stock, model, log_s)
    doubts = shrinkage_doubts(stock, model, log_s, shares) + plateau_doubts(stock, model, log_s)
    return Xsa(
        stock, n, f, "XSA", notes, residuals, log_q, doubts, _model=model, weight_shares=shares
    )


def _notes(stock: Stock, model: Survivors) -> list[str]:
    """On a survey or a setting that had no effect, and on zero catches."""
    notes = [
        f"{survey.name} is too old or short to count under the taper, and was not used. "
        "taper_power=0 lets all years count."
        for survey in model.surveys
        if not survey.w.any()
    ]
    if model.settings.shrink_n and not model.settings.power_ages:
        notes.append("shrink_n has no effect without power_model_up_to_age.")
    if not model.last_catch.all():
        notes.append(
            "A cohort that ends in a zero catch rests on the surveys alone. If none saw it, that "
            "catch is taken as half the smallest seen."
        )
    if stock.plus_group and not stock.catch.to_numpy()[:, -1].all():
        notes.append("Where the plus group has no catch, its N is shown as 0.")
    return notes


class Xsa(Fitted):
    """The result of `xsa`: a Fitted that can also show how its iteration went.

    weight_shares: for each age of the last year (down), the share of the weight that each survey and
        the shrinkage had in the estimate of its survivors.

    >>> import fishlib as fl
    >>> fl.xsa(fl.load("north_sea_cod")).method
    'XSA'
    """

    weight_shares: pd.DataFrame
    _model: Survivors

    def plain_iterations(self, count: int) -> pd.DataFrame:
        """The last year's results after each round of plain repetition, as older programs run it.

        >>> import fishlib as fl
        >>> run = fl.xsa(fl.load("north_sea_cod"))
        >>> rounds = run.plain_iterations(30)
        >>> print(f"{rounds.fbar[30] / run.fbar[2015]:.2f}")  # 1 when they have converged
        1.00
        """
        catch, m = self.stock.catch.to_numpy(), self.stock.m.to_numpy()
        rows = []
        for log_s in self._model.plain(inputs.whole(count, "count", 1)):
            n, f = with_plus_group(*self._model.tables(log_s), catch, m)
            rows.append({"ssb": spawners(self.stock, n, f)[-1], "fbar": mean_f(self.stock, f)[-1]})
        return self._noted(pd.DataFrame(rows, pd.RangeIndex(1, count + 1, name="iteration")))
