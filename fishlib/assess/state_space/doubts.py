"""Signs that a state-space fit should be doubted, beyond those that any fit can show."""

import numpy as np

from ..._checks.notes import Doubt
from ...equations import Array
from ...stock import Stock, mean_f
from ..tuning import symptoms
from .model import SD_CATCH, SD_F, SD_RECRUITS, SD_SURVIVAL, Model
from .search import SMALL_SD, Optimum, at_an_end

HIDDEN = 1 / 20  # F at the oldest age, as a share of mean F and of M, under which those fish hide
UNKNOWN = 3.0  # the standard error of a ln sd
WITHOUT_ERROR = {
    SD_F: "F as never changing",
    SD_RECRUITS: "recruitment as never changing",
    SD_SURVIVAL: "the stock equation, and so M, as exact",
    SD_CATCH: "the catches as exact, as a VPA does",
}


def doubts_of(model: Model, optimum: Optimum, n: Array, f: Array, f_error: float) -> list[Doubt]:
    """All the doubts but those of tuning, which every Fitted looks for itself."""
    stock = model.stock
    return [
        *vanished_sds(model, optimum),
        *hidden_old_fish(stock, f),
        *closed_years(stock),
        *symptoms.poorly_settled(
            f_error,
            "Use .interval('fbar'), and not the estimate alone. More survey data would help.",
        ),
        *symptoms.missed_tonnes(
            stock,
            n,
            f,
            "The catches may conflict with the surveys, or a poorly sampled age may have swollen "
            "their one sd. Plot .residuals, and try without that age, or with fewer years.",
        ),
    ]


def vanished_sds(model: Model, optimum: Optimum) -> list[Doubt]:
    """Has the fit put all of one kind of error down to the other kinds?"""
    # The search may stop on the level ground short of zero, where ln sd is all but unknown.
    unknown = np.sqrt(optimum.covariance.diagonal()) > UNKNOWN
    parameters = optimum.point.parameters
    ended = at_an_end(model, parameters) | (unknown & (parameters < np.log(SMALL_SD)))
    return [
        Doubt(
            "vanished sd",
            f"The sd of '{name}' goes to zero: the data cannot tell that error from the others. The fit "
            f"takes {WITHOUT_ERROR.get(k, 'that survey as exact')}, so its intervals may be too narrow. "
            "Compare with other years or ages, and with another method.",
        )
        for k, name in enumerate(model.sd_names)
        if ended[k]
    ]


def hidden_old_fish(stock: Stock, f: Array) -> list[Doubt]:
    """Does the fit explain small catches of old fish by a great many that are never caught?"""
    oldest = np.median(f[:, -1])
    if oldest >= HIDDEN * min(np.median(mean_f(stock, f)), np.median(stock.m.to_numpy()[:, -1])):
        return []
    return [
        Doubt(
            "false optimum",
            f"F at the oldest age is only about {oldest:.2g}, so the fit holds many old fish that the "
            "fleet hardly sees. It may be a false optimum. Compare .nll from another start_sd, and try "
            "a younger plus group.",
        )
    ]


def closed_years(stock: Stock) -> list[Doubt]:
    """A random walk in ln F cannot reach zero, so it fishes on through a closure."""
    catch = stock.catch
    closed = stock.years[(catch == 0).any(axis=1) & ~(catch > 0).any(axis=1)]
    if closed.empty:
        return []
    return [
        Doubt(
            "closed fishery",
            f"The catch is 0 in {', '.join(map(str, closed))}. The model reads that as unknown, and goes "
            "on fishing. If the fishery was closed, its F is too high there: use the years before or "
            "after, with stock.between.",
        )
    ]


def notes_on(model: Model, parameters: Array) -> list[str]:
    """Where the model had to depart from its usual course."""
    notes, stock = [], model.stock
    if gaps := np.isnan(model.log_catch).sum():
        notes.append(f"{gaps} catches are zero or missing, and were left out.")
    notes += [
        f"Nothing tells the number at age {age} in {stock.years[0]}. It was taken to be roughly "
        "that of the year after."
        for age in stock.ages[model.unseen_at_start()]
    ]
    if model.rho is not None and at_an_end(model, parameters)[model.rho]:
        notes.append("The correlation goes to its limit: F moves in lockstep at all ages.")
    return notes
