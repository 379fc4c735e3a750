"""What `xsa` returns: the settled survivors as tables, with their notes and doubts."""

import numpy as np
import pandas as pd

from ..._checks import inputs
from ...equations import Array
from ...stock import Stock, mean_f, spawners
from ..cross_check import cross_check
from ..tuning.fitted import Fitted
from ..vpa.plus_group import with_plus_group
from .influence import plateau_doubts, shrinkage_doubts, weight_shares
from .model import Survivors


def report(stock: Stock, model: Survivors, log_s: Array, notes: list[str]) -> "Xsa":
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
    check = cross_check(stock, n, f)
    doubts = list(check.doubts)
    if not check.bears_out:
        doubts = [
            *shrinkage_doubts(stock, model, log_s, shares),
            *plateau_doubts(stock, model, log_s),
            *doubts,
        ]
    notes = [*notes, *_notes(stock, model), *check.notes]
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
