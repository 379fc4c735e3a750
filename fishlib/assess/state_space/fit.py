"""Fit the state-space model to a stock (chapter 16)."""

from contextlib import suppress

import numpy as np

from ..._checks import inputs
from ..._progress import counting
from ...equations import Array
from ...errors import InputError
from ...stock import Stock
from . import data
from .laplace import Laplace, LostError
from .model import Model
from .result import StateSpaceFit, report
from .search import Optimum, confirm, nearest_minimum

SECOND_SDS = (0.1, 0.5)  # other starts, for when the usual one leads nowhere


def state_space(
    stock: Stock,
    correlated_f: bool = True,
    *,
    shared_q: bool = False,
    start_sd: float | None = None,
) -> StateSpaceFit:
    """SAM's model: N and F wander from year to year, and catches and surveys see them with error.

        ln N[y+1, first age] = ln N[y, first age]             + error
        ln F[y+1, a]         = ln F[y, a]                     + error
        ln N[y+1, a+1]       = ln N[y, a] - Z[y, a]           + error
        ln C[y, a]           = ln(N (F / Z) (1 - exp(-Z)))    + error
        ln I[y, a]           = ln q[a] + ln N - t Z           + error

    The last two ages share one F. The sd of each kind of error is estimated by maximum likelihood
    (chapter 16), so there are no weights to choose. With J the summed cost of the errors, and H its
    Hessian, or bend:

        NLL = J at the best states + ln det(H / (2 pi)) / 2

    The arithmetic is `cost` and the equations after it, in fishlib/assess/state_space/equations.py,
    and `laplace_nll`, in laplace.py beside it.

    correlated_f: neighbouring ages tend to step together in F. If False, each wanders alone.
    shared_q: the last two ages of each survey share one catchability, as in SAM's own default.
    start_sd: search only from a start at which every sd has this value, to see whether the answer
        depends on the start. Keep the fit with the lowest `.nll`.

    Zeros and gaps, in the catch too, are left out, and so are survey years after the last catch.
    Surveys may be by age, with or without a plus group, or of biomass or spawning stock.

    >>> import fishlib as fl
    >>> run = fl.state_space(fl.load("north_sea_cod"))
    >>> list(run.standard_errors)
    ['recruits', 'fbar', 'ssb']
    """
    data.check(stock)
    for name, switch in {"correlated_f": correlated_f, "shared_q": shared_q}.items():
        if not isinstance(switch, bool | np.bool_):
            raise InputError(f"{name} must be True or False, not {switch!r}.")
    if start_sd is not None:
        start_sd = inputs.number(start_sd, "start_sd", 0.02, 3)
    surveys, notes = data.surveys_of(stock)
    model = Model(stock, surveys, correlated_f=bool(correlated_f), shared_q=bool(shared_q))

    # A wild trial may overflow, and is then turned down.
    with np.errstate(all="ignore"), counting("State-space model, trials") as count:
        laplace = Laplace(model, count)
        starts = [model.first_guess(start_sd)]
        if not correlated_f and start_sd is None:
            correlated = Model(stock, surveys, correlated_f=True, shared_q=shared_q)
            starts += _from_correlated(Laplace(correlated, count))
        optimum = _best_from(laplace, starts)
        if optimum is None and start_sd is None:
            optimum = _best_from(laplace, [model.first_guess(sd) for sd in SECOND_SDS])
    if optimum is None:
        raise InputError(
            f"The data of {stock.name} do not settle a state-space model: the search found no best "
            "fit. Try more years, a younger plus group, shared_q=True, the other choice of "
            "correlated_f or another start_sd. fl.adapt assumes more, and so needs less."
        )
    return report(model, optimum, notes)


def _best_from(laplace: Laplace, starts: list[tuple[Array, Array]]) -> Optimum | None:
    """The lowest point to which any of these starts leads, if it is a true minimum."""
    ends = []
    for states, parameters in starts:
        with suppress(LostError):
            ends.append(nearest_minimum(laplace, states, parameters))
    if ends:
        with suppress(LostError):
            return confirm(laplace, min(ends, key=lambda point: point.nll))
    return None


def _from_correlated(laplace: Laplace) -> list[tuple[Array, Array]]:
    """A start from the fit with correlated F, where the old ages cannot stray to a false optimum."""
    model = laplace.model
    assert model.rho is not None
    try:
        point = nearest_minimum(laplace, *model.first_guess())
    except LostError:
        return []
    return [(point.states, np.delete(point.parameters, model.rho))]
