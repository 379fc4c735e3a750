"""The result of a method that fits data: an Assessment, with residuals and catchabilities."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from ...equations import Array, share_caught
from ...stock import Stock, complete
from ..assessment import Assessment
from . import symptoms
from .survey_indices import SurveyIndex


class Fitted(Assessment):
    """An Assessment that was fitted to data.

    residuals: by survey (and "catch", if catches were fitted), log observed less log expected.
    catchability: by survey, the index that a thousand fish give at each age (under XSA's power
        model, in a cohort of typical size).

    An index without ages has one column, "biomass" or "ssb". A survey's plus group stands under its
    first age.

    >>> import fishlib as fl
    >>> run = fl.xsa(fl.load("north_sea_cod"))
    >>> list(run.residuals) == [survey.name for survey in run.stock.surveys]
    True
    """

    _residuals: dict[str, pd.DataFrame]
    _catchability: dict[str, pd.Series]

    def __init__(
        self,
        stock: Stock,
        n: Array,
        f: Array,
        method: str,
        notes: Iterable[str],
        residuals: Mapping[str, Array],
        log_q: Mapping[str, Array],
        doubts: Iterable[str] = (),
        surveys: Iterable[SurveyIndex] = (),
        **more: object,
    ) -> None:
        """Label the arrays. `more` holds the attributes that only one method has."""
        columns = {survey.name: survey.columns for survey in surveys}
        tables, catchability = {}, {}
        for name, values in residuals.items():
            labels = columns.get(name, stock.ages[: values.shape[1]])
            tables[name] = _residual_table(stock, values, labels)
            if name in log_q:
                q = pd.Series(np.exp(log_q[name]), labels, name="q")
                catchability[name] = q[tables[name].columns]
        of_surveys = {name: tables[name] for name in log_q}
        is_vpa = "catch" not in residuals  # it takes the catches as exact
        signs = symptoms.of_tuning(stock, f, of_surveys, is_vpa=is_vpa) if of_surveys else []
        if stock.catch.isna().to_numpy().any():
            notes = [*notes, "Where a catch is missing, .yields uses the model's own."]
        super().__init__(stock, n, f, method, notes, [*signs, *doubts])
        self._keep(_residuals=tables, _catchability=catchability, **more)

    @property
    def residuals(self) -> dict[str, pd.DataFrame]:
        """By survey, a table of log observed less log expected.

        >>> import fishlib as fl
        >>> run = fl.separable_vpa(fl.load("north_sea_cod").with_ages(1, 6), 0.5, reference_age=3)
        >>> run.residuals["catch"].columns.tolist()
        [1, 2, 3, 4, 5]
        """
        return self._residuals

    @property
    def catchability(self) -> dict[str, pd.Series]:
        """By survey, q at each age.

        >>> import fishlib as fl
        >>> run = fl.xsa(fl.load("north_sea_cod"))
        >>> [q.index.name for q in run.catchability.values()]
        ['age']
        """
        return self._catchability

    @property
    def yields(self) -> pd.Series:
        """The observed catch in tonnes, with the model's own catch in any gap.

        >>> import fishlib as fl
        >>> run = fl.state_space(fl.load("north_sea_cod").with_plus_group(6))
        >>> print(f"{run.yields[2015]:,.0f} tonnes")
        49,995 tonnes
        """
        [weight] = complete(self.stock, "The yield", "catch_weight")
        observed = self.stock.catch.to_numpy()
        catch = np.where(np.isnan(observed), self._own_catch(), observed)
        return self._by_year((catch * weight).sum(axis=1), "yields")

    @property
    def fitted_yields(self) -> pd.Series:
        """The tonnes that the fitted N and F would catch. `yields` has the observed ones.

        >>> import fishlib as fl
        >>> run = fl.catch_at_age(fl.load("north_sea_cod").between(2006, 2015).with_ages(1, 6), 0.45)
        >>> print(f"{(run.fitted_yields / run.yields).mean():.1f}")
        1.0
        """
        [weight] = complete(self.stock, "The fitted yield", "catch_weight")
        return self._by_year((self._own_catch() * weight).sum(axis=1), "fitted_yields")

    def _own_catch(self) -> Array:
        """C = N (F / Z) (1 - exp(-Z)): the numbers that the fitted N and F would catch."""
        [m] = complete(self.stock, "The model's own catch", "m")
        return self.n.to_numpy() * share_caught(self.f.to_numpy(), m)


def _residual_table(stock: Stock, values: Array, columns: pd.Index) -> pd.DataFrame:
    """Residuals by year and age, without the years and ages that have none."""
    years = pd.RangeIndex(stock.years[0], stock.years[0] + len(values), name="year")
    table = pd.DataFrame(values, years, columns)
    return table.dropna(how="all").dropna(how="all", axis=1)
