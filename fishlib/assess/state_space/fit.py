"""Fit the state-space model to a stock (chapter 16)."""

from collections.abc import Iterable
from contextlib import suppress

import numpy as np

from ..._checks import inputs
from ..._progress import counting
from ...equations import Array
from ...errors import InputError
from ...stock import Stock
from . import data
from .groups import read_groups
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
    q_plateau_age: int | None = None,
    sd_breaks: int | Iterable[int] = (),
    next_year: bool = False,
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
    q_plateau_age: in each survey, this age and all older ones share one catchability:

            q[a] = q[min(a, q_plateau_age)]

    sd_breaks: the ages at which a new sd of the errors starts, in the catch and in each survey.
        With (3, 8), each has one sd for the ages under 3, one for 3-7, and one for 8 and over:

            sd of the error in ln C[y, a] = sd[the group of a],   and so for each ln I

        A group in which a survey has no data gets no sd, and an index without ages keeps its one.
    next_year: also use the surveys by age of the year after the last catch. N and F then run one
        year further, with the last year's M. The tables still end with the catch: that year's N is
        `.survivors`, and `carry_forward` starts from it. More data enter `.nll`, so do not compare
        it with that of a fit without them. If there is no such survey, as in `closed_loop`, it
        changes nothing, and a note says so.

    Zeros and gaps, in the catch too, are left out, and so are any later years of a survey.
    Surveys may be by age, with or without a plus group, or of biomass or spawning stock.

    >>> import fishlib as fl
    >>> run = fl.state_space(fl.load("north_sea_cod"))
    >>> list(run.standard_errors)
    ['recruits', 'fbar', 'ssb']
    >>> run = fl.state_space(fl.load("icelandic_haddock"), q_plateau_age=6, sd_breaks=(3, 8))
    >>> run.sigmas.index[3:6].tolist()
    ['catch, age 2', 'catch, ages 3-7', 'catch, ages 8-10']
    """
    data.check(stock)
    switches = {"correlated_f": correlated_f, "shared_q": shared_q, "next_year": next_year}
    for name, switch in switches.items():
        if not isinstance(switch, bool | np.bool_):
            raise InputError(f"{name} must be True or False, not {switch!r}.")
    if start_sd is not None:
        start_sd = inputs.number(start_sd, "start_sd", 0.02, 3)
    groups = read_groups(stock, shared_q, q_plateau_age, sd_breaks)
    surveys, notes = data.surveys_of(stock, bool(next_year))
    model = Model(stock, surveys, correlated_f=bool(correlated_f), groups=groups)

    # A wild trial may overflow, and is then turned down.
    with np.errstate(all="ignore"), counting("State-space model, trials") as count:
        laplace = Laplace(model, count)
        starts = [model.first_guess(start_sd)]
        if not correlated_f and start_sd is None:
            correlated = Model(stock, surveys, correlated_f=True, groups=groups)
            starts += _from_correlated(Laplace(correlated, count))
        optimum = _best_from(laplace, starts)
        if optimum is None and start_sd is None:
            optimum = _best_from(laplace, [model.first_guess(sd) for sd in SECOND_SDS])
    if optimum is None:
        fewer = "fewer sd_breaks, " if groups.sd_breaks else ""
        raise InputError(
            f"The data of {stock.name} do not settle a state-space model: the search found no best "
            f"fit. Try {fewer}more years, a younger plus group, shared_q=True, the other choice of "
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
