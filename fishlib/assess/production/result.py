"""A fitted surplus production model, and what can be asked of it."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Doubt, announce, noted, notes_of
from ..._frozen import Result
from ...equations import Array
from ...errors import InputError
from . import checks, model
from .search import Search


class Production(Result):
    """What `production` returns. Weights are in the unit of the catch.

    r, k, q, sigma: the growth rate, carrying capacity, catchability and scatter of ln(index).
    msy, bmsy, fmsy: the peak of production, the biomass there, and the share MSY / Bmsy.
    nll, aic: the negative log-likelihood, and 2 nll + 2 per parameter, q and sigma among them.
    biomass: on 1 January, up to the year after the last catch.
    catch, index, fitted, residuals: by year. `fitted` is q B, and a residual is ln(index / q B).
    timing: the share of the year that has gone when the index is measured.
    doubts, notes: reasons to distrust the fit; those, and whatever else is worth knowing.

    If the index was a table, then q, sigma and timing are Series with an entry for each of its
    columns, and index, fitted and residuals are tables with those columns.
    """

    curve: str
    start: str
    r: float
    k: float
    q: float | pd.Series
    sigma: float | pd.Series
    timing: float | pd.Series
    msy: float
    bmsy: float
    fmsy: float
    nll: float
    aic: float
    biomass: pd.Series
    catch: pd.Series
    index: pd.Series | pd.DataFrame
    fitted: pd.Series | pd.DataFrame
    residuals: pd.Series | pd.DataFrame
    _search: Search

    def __init__(self, notes: Iterable[str], **values: object) -> None:
        self._keep(**values)
        self._keep_notes(notes)

    def status(self) -> pd.DataFrame:
        """By year, B / Bmsy as `stock`, and (C / B) / Fmsy as `fishing`: a Kobe plot's two axes.

        >>> import fishlib as fl
        >>> hake = fl.dataset("namibian_hake").set_index("year")
        >>> fl.production(hake.catch, hake.cpue).status().loc[1988].round(2).to_dict()
        {'stock': 1.18, 'fishing': 0.69}
        """
        b = self.biomass.iloc[:-1]
        table = pd.DataFrame({"stock": b / self.bmsy, "fishing": self.catch / b / self.fmsy})
        return self._noted(table)

    def profile(self, msy: float | Sequence[float] | Array) -> pd.Series:
        """For each MSY given, how far `nll` rises when MSY is held there and the rest refitted.

        The rise is infinite if no stock with that MSY could have given the catches. The refits
        are made by `Search.profile`, in fishlib/assess/production/search.py.

        >>> import fishlib as fl
        >>> hake = fl.dataset("namibian_hake").set_index("year")
        >>> (fl.production(hake.catch, hake.cpue).profile([200, 260, 300]) < 2).tolist()
        [False, True, False]
        """
        values = inputs.floats(msy, "msy").ravel()
        if not len(values) or not (np.isfinite(values) & (values > 0)).all():
            raise InputError(f"msy must be numbers above zero, not {inputs.brief(msy)}.")
        rise = np.maximum(self._search.profile(values) - self.nll, 0)
        return self._noted(pd.Series(rise, pd.Index(values, name="MSY")))

    def msy_interval(self, level: float = 0.95) -> tuple[float, float]:
        """The lowest and highest MSY that the data allow, from the profile of the likelihood.

        For 95% the profile may rise by 1.92, and by somewhat more in a short series: see
        `Search.allowed_rise`, in fishlib/assess/production/search.py. An end that the data do not
        fix is 0 or infinite, with a warning. The interval allows for independent errors in the
        index and for nothing else, so a real stock is less well known than it says.

        >>> import fishlib as fl
        >>> hake = fl.dataset("namibian_hake").set_index("year")
        >>> [round(end) for end in fl.production(hake.catch, hake.cpue).msy_interval()]
        [241, 279]
        """
        level = inputs.number(level, "level", 0.5, 0.999)
        ceiling = self.nll + self._search.allowed_rise(level)
        low, high = (self._search.interval_end(self.msy, ceiling, way) for way in (-1, 1))
        missing = [end for end, gone in [("lower", low == 0), ("upper", high == np.inf)] if gone]
        if missing:
            words = f"These data put no {' or '.join(missing)} limit on MSY. {checks.CONTRAST}"
            announce([Doubt("undetermined", words)])
        return low, high

    def project(self, quota: float | Sequence[float] | pd.Series, years: int = 10) -> pd.DataFrame:
        """The `biomass` on 1 January and the `catch` in each of the years after the data.

            B(y + 1) = B(y) + g(B(y)) - C(y)

        quota: one catch for all the years, or one for each. If the stock cannot give it, the fleet
            takes what there is, the stock is zero from then on, and a warning names the year.

        >>> import fishlib as fl
        >>> hake = fl.dataset("namibian_hake").set_index("year")
        >>> fl.production(hake.catch, hake.cpue).project(300, years=2).biomass.round().to_dict()
        {1989: 1703.0, 1990: 1653.0}
        """
        count = inputs.whole(years, "years", 1)
        inputs.number(count, "years", 1, inputs.MOST["year"])
        ahead = pd.Index(self.biomass.index[-1] + np.arange(count), name="year")
        surplus = model.CURVES[self.curve].surplus
        b, rows, doubts = self.biomass.iloc[-1], [], []
        for year, wanted in zip(ahead, inputs.vector(quota, ahead, "quota"), strict=True):
            available = max(b + surplus(b, self.r, self.k), 0.0) if b > 0 else 0.0
            taken = min(wanted, available)
            rows.append((b, taken))
            if b > 0 and taken == available:
                words = f"The stock runs out in {year}. Try a smaller quota."
                doubts.append(Doubt("stock emptied", words))
            b = available - taken
        table = pd.DataFrame(rows, ahead, ["biomass", "catch"])
        return noted(table, self.notes, notes_of(quota), doubts)

    def _facts(self) -> tuple[str, dict[str, str]]:
        b = self.biomass
        heading = f"{self.curve.title()} production model, {inputs.extent(self.catch.index)}"
        first = "K" if self.start == "k" else f"{_weight(b.iloc[0])}, estimated"
        return heading, {
            "Growth": f"r = {self.r:.3g}, K = {_weight(self.k)}",
            "MSY": f"{_weight(self.msy)}, at a biomass of {_weight(self.bmsy)}",
            "First biomass": first,
            f"Biomass in {b.index[-1]}": f"{_weight(b.iloc[-1])}, or {b.iloc[-1] / self.k:.0%} of K",
            **self._facts_of_indices(),
            "Fit": f"negative log-likelihood {self.nll:.2f}, AIC {self.aic:.2f}",
            "Notes": "\n".join(self.notes),
        }

    def _facts_of_indices(self) -> dict[str, str]:
        """A row for each index."""
        index = self.index
        names = ["Index"] if isinstance(index, pd.Series) else [f'Index "{x}"' for x in index]
        values = map(np.atleast_1d, (index.count(), self.q, self.sigma, self.timing))
        rows = {}
        for name, years, q, sigma, timing in zip(names, *values, strict=True):
            when = {0: "", 0.5: ", a mean over the year"}.get(
                timing, f", at {timing:g} of the year"
            )
            rows[name] = f"{years} years{when}, q = {q:.3g}, sigma = {sigma:.3f}"
        return rows


def _weight(value: float) -> str:
    """At least three digits, whatever the unit."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
