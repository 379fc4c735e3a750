"""Signs that a state-space fit should be doubted, beyond those that any fit can show."""

import numpy as np
import pandas as pd

from ..._checks.notes import Doubt
from ...equations import Array
from ...stock import Stock, mean_f
from ..tuning import symptoms
from ..tuning.model_symptoms import closed_years, wide_interval
from .data import FEWEST_AGES
from .model import SD_F, SD_RECRUITS, SD_SURVIVAL, Model
from .search import SMALL_SD, Optimum, at_an_end

HIDDEN = 1 / 10  # F at the oldest age, as a share of mean F, under which those fish hide
WELL_FISHED = 1 / 2  # and the share over which an age is not hiding
UNKNOWN = 3.0  # the standard error of a ln sd
WITHOUT_ERROR = {
    SD_F: "F as never changing",
    SD_RECRUITS: "recruitment as never changing",
    SD_SURVIVAL: "the stock equation, and so M, as exact",
}


def remarks_on(
    model: Model, optimum: Optimum, n: Array, f: Array, errors: pd.DataFrame
) -> list[str]:
    """The doubts, but for those that every Fitted looks for itself, and notes on sds of zero."""
    stock = model.stock
    quote = "Quote .interval('ssb'), and not the estimate alone. More survey data would help."
    signs = [
        *closed_years(stock),
        # Hidden fish widen the interval too, and their doubt has the better advice.
        *(hidden_old_fish(stock, f) or wide_interval(errors, quote)),
        *symptoms.missed_tonnes(
            stock,
            n,
            f,
            "The catches may conflict with the surveys, or a poorly sampled age may have swollen "
            "the sd that it shares. Plot .residuals['catch'], and if the youngest age scatters wildly, "
            "give it its own sd with sd_breaks, or leave it out with stock.with_ages.",
        ),
    ]
    return [*vanished_sds(model, optimum, other_signs=bool(signs)), *signs]


def vanished_sds(model: Model, optimum: Optimum, *, other_signs: bool) -> list[str]:
    """Has the fit put all of one kind of error down to the other kinds?

    Sound fits often do, so alone it is only a note. But no survey is exact: that is always a doubt.
    """
    # The search may stop on the level ground short of zero, where ln sd is all but unknown.
    unknown = np.sqrt(optimum.covariance.diagonal()) > UNKNOWN
    parameters = optimum.point.parameters
    ended = at_an_end(model, parameters) | (unknown & (parameters < np.log(SMALL_SD)))
    catches = "those catches" if model.catch_sd.max() > model.catch_sd.min() else "the catches"
    without_error = WITHOUT_ERROR | dict.fromkeys(
        model.catch_sd.tolist(), f"{catches} as exact, as a VPA does"
    )
    notes: list[str] = []
    for k in np.flatnonzero(ended[: len(model.sd_names)]).tolist():
        grouped = any(k in places and places.max() > places.min() for places in model.survey_sd)
        survey = "those ages of the survey as exact" if grouped else "that survey as exact"
        words = (
            f"The sd of '{model.sd_names[k]}' goes to zero: the data cannot tell that error from the "
            f"others. The fit takes {without_error.get(k, survey)}"
        )
        if other_signs or k not in without_error:
            advice = (
                "so its intervals may be too narrow. See how far fl.compare_methods(stock) ranges."
            )
            if grouped:
                advice += " Fewer sd_breaks give each sd more data."
            notes.append(Doubt("vanished sd", f"{words}, {advice}"))
        else:
            notes.append(f"{words}.")
    return notes


def hidden_old_fish(stock: Stock, f: Array) -> list[Doubt]:
    """Does the fit explain small catches of old fish by a great many that are never caught?

    The last years are what count, since the fish that hide then are in the last spawning stock.
    """
    shares = f[:, -1] / mean_f(stock, f)
    spared = shares < HIDDEN
    if spared[-symptoms.RECENT :].any():
        row = len(shares) - symptoms.RECENT + shares[-symptoms.RECENT :].argmin()
    elif spared.mean() > 0.5:
        row = shares.argmin()
    else:
        return []
    fished = stock.ages[f[row] >= WELL_FISHED * mean_f(stock, f[row])]
    pooled = np.clip(fished[-1], stock.ages[FEWEST_AGES - 1], stock.ages[-1])
    return [
        Doubt(
            "false optimum",
            f"F at the oldest age is only {shares[row]:.1%} of mean F in {stock.years[row]}, so the fit "
            "holds many old fish that the fleet hardly sees. It may be a false optimum: compare .nll "
            f"from another start_sd. stock.with_plus_group({pooled}) gives the stock if no fish hide. "
            "Whether they do, only a survey of the old ages can tell.",
        )
    ]


def notes_on(model: Model, parameters: Array) -> list[str]:
    """Where the model had to depart from its usual course."""
    notes, stock = [], model.stock
    if gaps := np.isnan(model.log_catch[: len(stock.years)]).sum():
        notes.append(f"{gaps} catches are zero or missing, and were left out.")
    notes += [
        f"Nothing tells the number at age {age} in {stock.years[0]}. It was taken to be roughly "
        "that of the year after."
        for age in stock.ages[model.unseen_at_start()]
    ]
    if model.rho is not None and at_an_end(model, parameters)[model.rho]:
        notes.append("The correlation goes to its limit: F moves in lockstep at all ages.")
    return notes
