"""Fit the surplus production model to catches and an index (chapter 13)."""

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import notes_of
from ...errors import InputError
from . import checks, model
from .result import Production
from .search import Search


def production(
    catch: pd.Series, index: pd.Series, curve: str = "schaefer", start: str = "k"
) -> Production:
    """Fit a surplus production model to two Series by year, by maximum likelihood (chapter 13).

        B(y + 1) = B(y) + g(B(y)) - C(y)
        ln I(y) = ln(q B(y)) + a normal error with standard deviation sigma
        NLL = n ln(sigma sqrt(2 pi)) + sum(error^2) / (2 sigma^2)

    The arithmetic is `biomass`, `residuals` and `nll`, in fishlib/assess/production/model.py.

    catch: the weight caught in every year, in any unit.
    index: anything proportional to the biomass on 1 January. It may have gaps.
    curve: "schaefer", g = r B (1 - B / K), or "fox", g = r B ln(K / B).
    start: "k" if the stock was unfished in the first year, or "free" to estimate its biomass then.

    No starting values are needed. If the data cannot determine the answer, a warning says so.

    >>> import fishlib as fl
    >>> hake = fl.dataset("namibian_hake").set_index("year")
    >>> fit = fl.production(hake.catch, hake.cpue)
    >>> round(fit.r, 3), round(fit.k), round(fit.msy)
    (0.37, 2823, 261)
    """
    inputs.choice(curve, "curve", model.CURVES)
    inputs.choice(start, "start", ["k", "free"])
    parameters = 5 if start == "free" else 4  # r, K, q and sigma, and perhaps the first biomass
    inherited = notes_of(catch, index)
    catch, used = checks.lined_up(catch, index, least=parameters + 1)

    shape = model.CURVES[curve]
    search = Search(shape, catch.to_numpy(), used.to_numpy(), free_start=start == "free")
    best = search.best
    if not np.isfinite(best.squares):
        raise InputError("No stock could be found that gives these catches. Check their values.")
    r, k, first = map(float, search.parameters(best.x))
    msy, bmsy = shape.msy_over_rk * r * k, shape.bmsy_over_k * k
    biomass = pd.Series(search.biomass(best.x), used.index)
    q = float(np.exp(np.log(used / biomass).mean()))
    residuals = np.log(used / (q * biomass)).dropna()
    nll = float(model.nll(best.squares, search.n))

    doubts = checks.doubts_about_years(catch) + checks.doubts_about_fit(search, best, msy)
    notes = checks.notes_on_index(index, used) + checks.notes_on_fit(
        residuals.to_numpy(), first / k
    )
    return Production(
        [*inherited, *doubts, *notes],
        curve=curve,
        start=start,
        r=r,
        k=k,
        q=q,
        sigma=float(model.best_sigma(best.squares, search.n)),
        msy=msy,
        bmsy=bmsy,
        fmsy=msy / bmsy,
        nll=nll,
        aic=model.aic(nll, parameters),
        biomass=biomass,
        catch=catch,
        index=used,
        fitted=q * biomass,
        residuals=residuals,
        _search=search,
    )
