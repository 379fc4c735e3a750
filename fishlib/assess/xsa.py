"""Extended survivors analysis, with the conventions of FLR's FLXSA."""

import numpy as np
import pandas as pd

from .. import inputs
from ..errors import InputError
from ..stock import Stock, complete
from .result import Assessment
from .settle import settle
from .surveys import Fitted, line_up
from .survivors import Settings, Survivors
from .sweep import with_plus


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

    Zeros, gaps, the plus group and survey years after the last catch are not used.
    """
    catch, m = complete(stock, "XSA", "catch", "m")
    surveys, notes = line_up(stock)
    inputs.choice(equation, "equation", ["pope", "exact"])
    first, top = stock.ages[0], len(stock.ages) - 1 - stock.plus_group
    plateau, power, below = top - 1, -1, min(3, top)  # ages are positions from here on
    if q_plateau_age is not None:
        plateau = inputs.whole(q_plateau_age, "q_plateau_age", first) - first
    if power_model_up_to_age is not None:
        power = inputs.whole(power_model_up_to_age, "power_model_up_to_age") - first
        power = max(power, -1)
    if shrink_f_ages is not None:
        below = inputs.whole(shrink_f_ages, "shrink_f_ages", 1)
    if not power < plateau <= top:
        raise InputError(
            f"q_plateau_age must lie in the true ages {first}-{first + top}, and above any power model."
        )
    if not 0 < below <= top:
        raise InputError(f"{stock.name} has {top} true ages below its last. Lower shrink_f_ages.")
    if shrink_n and power < 0:
        notes.append("shrink_n has no effect without power_model_up_to_age.")
    if inputs.whole(shrink_f_years, "shrink_f_years", 1) >= len(catch):
        raise InputError(f"{stock.name} has only {len(catch)} years. Lower shrink_f_years.")
    ago = np.arange(len(catch))[::-1] / inputs.whole(taper_years, "taper_years", 1)
    taper = (1 - ago.clip(max=1) ** inputs.number(taper_power, "taper_power")) ** taper_power
    settings = Settings(
        plateau, power, below, int(shrink_f_years), bool(shrink_n), equation == "exact",
        inputs.number(shrink_f_se, "shrink_f_se", 1e-3), inputs.number(min_se, "min_se", 1e-3),
    )  # fmt: skip
    work = Survivors(catch[:, : top + 1], m[:, : top + 1], surveys, taper[:, None], settings)
    if not any(weight.any() for weight in work.weights):
        raise InputError(
            f"The surveys of {stock.name} are too old or short to count. Set taper_power=0."
        )
    failure = (
        f"XSA does not settle for {stock.name}. Try more shrinkage (a smaller shrink_f_se), a lower "
        "q_plateau_age, no power model, or a younger plus group."
    )
    log_s = settle(work.renew, work.plain(5)[-1], failure)
    n, f = work.tables(log_s)
    fits = {survey.name: work.fit(k, np.log(n), f, True) for k, survey in enumerate(surveys)}
    if not work.last_catch.all():
        notes.append(
            "A cohort that ends in a zero catch rests on the surveys alone. If none saw it, that "
            "catch is taken as half the smallest seen."
        )
    if stock.plus_group and not catch[:, -1].all():
        notes.append("Where the plus group has no catch, its N is shown as 0.")
    residuals = {name: fit.residuals for name, fit in fits.items()}
    log_q = {name: fit.log_q for name, fit in fits.items()}
    return Xsa(stock, *with_plus(n, f, catch, m), "XSA", notes, residuals, log_q, _work=work)


class Xsa(Fitted):
    """The result of `xsa`: a Fitted that can also show how its iteration went."""

    _work: Survivors

    def plain_iterations(self, count: int) -> pd.DataFrame:
        """The last year's results after each round of plain repetition, as older programs run it."""
        catch, m = self.stock.catch.to_numpy(), self.stock.m.to_numpy()
        steps = self._work.plain(inputs.whole(count, "count", 1))
        runs = (Assessment(self.stock, *with_plus(*self._work.tables(x), catch, m)) for x in steps)
        rows = [{"ssb": run.ssb.iloc[-1], "fbar": run.fbar.iloc[-1]} for run in runs]
        return pd.DataFrame(rows, pd.RangeIndex(1, count + 1, name="iteration"))
