"""Fit the surplus production model to catches and one or more indices (chapter 13)."""

from collections.abc import Hashable, Mapping

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import doubts_among, notes_of, of_kind
from ...errors import InputError
from . import agreement, checks, data, model, rivals
from .result import Production
from .search import Search


def production(
    catch: pd.Series,
    index: pd.Series | pd.DataFrame,
    curve: str = "schaefer",
    start: str = "k",
    timing: float | str | Mapping[Hashable, float | str] = 0,
) -> Production:
    """Fit a surplus production model to catches and indices by year, by maximum likelihood (chapter 13).

        B(y + 1) = B(y) + g(B(y)) - C(y)
        ln I(y) = ln(q B(y)) + a normal error with standard deviation sigma
        NLL = n ln(sigma sqrt(2 pi)) + sum(error^2) / (2 sigma^2)

    The arithmetic is `biomass`, `residuals` and `nll`, in fishlib/assess/production/model.py.

    catch: the weight caught in every year, in any unit.
    index: anything proportional to the biomass. It may have gaps. For several, give a table with
        a column for each. Each has its own q and sigma, and their NLLs are added. A short index
        could take all the weight, so its sigma has a floor: see `sigmas` in model.py.
    curve: "schaefer", g = r B (1 - B / K), or "fox", g = r B ln(K / B).
    start: "k" if the stock was unfished in the first year, or "free" to estimate its biomass then.
    timing: when the index is measured. 0 is 1 January, and 0.75 is a survey on 1 October. "mean"
        is for a mean over the year, such as a fleet's catch rate, which is then matched to
        (B(y) + B(y + 1)) / 2. With several, name those not of 1 January: {"fleet": "mean"}.

    No starting values are needed. If the data cannot determine the answer, a warning says so.
    So does a value that looks like a code or a change of unit, and a start at K that fits badly.

    >>> import fishlib as fl
    >>> hake = fl.dataset("namibian_hake").set_index("year")
    >>> fit = fl.production(hake.catch, hake.cpue)
    >>> round(fit.r, 3), round(fit.k), round(fit.msy)
    (0.37, 2823, 261)
    >>> fl.production(hake.catch, hake[["cpue"]], timing="mean").sigma.index.tolist()
    ['cpue']
    """
    inputs.choice(curve, "curve", model.CURVES)
    inputs.choice(start, "start", ["k", "free"])
    inherited = notes_of(catch, index)
    searched = 3 if start == "free" else 2  # r and K, and perhaps the first biomass
    given = data.lined_up(catch, index, timing, searched)
    catch, indices = given.catch, given.indices

    shape = model.CURVES[curve]
    search = Search(
        shape, catch.to_numpy(), indices.to_numpy().T, given.timing.to_numpy(), start == "free"
    )
    best = search.best
    if not np.isfinite(best.squares):
        raise InputError("No stock could be found that gives these catches. Check their values.")
    r, k, first = map(float, search.parameters(best.x))
    msy, bmsy = shape.msy_over_rk * r * k, shape.bmsy_over_k * k
    b = search.biomass(best.x)
    seen = np.transpose([model.during_year(b, when) for when in given.timing])
    q = np.exp(np.log(indices / seen).mean())
    fitted = pd.DataFrame(seen, indices.index, indices.columns) * q
    residuals = np.log(indices / fitted).dropna(how="all")
    sigma = pd.Series(model.sigmas((residuals**2).sum().to_numpy(), search.counts), q.index)

    doubts: list[str] = [*agreement.doubts(residuals), *checks.doubts_about_fit(search, best, msy)]
    if not of_kind("not an index", given.notes):
        doubts += rivals.about_effort(search, indices.columns)
    bad_index = of_kind("not an index", doubts) or of_kind("indices disagree", doubts)
    if not bad_index and not doubts_among(given.notes):  # or the start would get their blame
        doubts += rivals.about_start(search, catch.index[0])
    notes = agreement.notes_on_weights(residuals, sigma) + checks.notes_on_fit(residuals, first / k)
    numbers = {"q": q, "sigma": sigma, "timing": given.timing}
    tables = {"index": indices, "fitted": fitted.dropna(how="all"), "residuals": residuals}
    if isinstance(index, pd.Series):
        numbers = {name: float(each.iloc[0]) for name, each in numbers.items()}
        tables = {name: each.iloc[:, 0].rename(None) for name, each in tables.items()}
    return Production(
        [*inherited, *given.notes, *doubts, *notes],
        curve=curve,
        start=start,
        r=r,
        k=k,
        msy=msy,
        bmsy=bmsy,
        fmsy=msy / bmsy,
        nll=search.least_nll,
        aic=model.aic(search.least_nll, searched + 2 * len(q)),  # each index has a q and a sigma
        biomass=pd.Series(b, indices.index),
        catch=catch,
        **numbers,
        **tables,
        _search=search,
    )
