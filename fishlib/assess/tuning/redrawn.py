"""New data for the bootstrap: what the surveys and catches might have been, were a run the truth."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...equations import Array
from ...errors import InputError
from ...stock import Stock, true_ages
from ...survey import Survey
from ..vpa_replicates import disturbed
from .fitted import Fitted
from .survey_indices import named_surveys
from .versions import Versions

MEDIAN_SIZE = 0.6745  # of a normal error whose sd is 1


def with_other_years(index: Array, residuals: Array, drawn: Array, enlarged: float) -> Array:
    """ln I* = ln I - its own residual + the residual of a drawn year. Tables are [year, age].

    `drawn` has, for each cell, the row whose residual it gets.
    """
    expected = index / np.exp(residuals)
    errors = enlarged * (residuals - np.nanmean(residuals, axis=0))
    return expected * np.exp(errors[drawn, np.arange(index.shape[1])])


def drawn_years(seen: Array, count: int, random: np.random.Generator) -> Array:
    """Rows as [version, year, age]. All ages of a year get the same one, unless it has a gap there."""
    years, ages = seen.shape
    # A version's draws come together, so a seed gives the same ones in a batch of any size.
    chance = random.random((count, years, 1 + ages))
    whole = (chance[..., :1] * years).astype(int)
    rows_seen_first = np.argsort(~seen, axis=0, kind="stable")
    single = rows_seen_first[(chance[..., 1:] * seen.sum(axis=0)).astype(int), np.arange(ages)]
    return np.where(seen[whole, np.arange(ages)], whole, single)


def enlargement(residuals: list[pd.DataFrame], cohorts: int) -> float:
    """sqrt(n / (n - p)), as n residuals are smaller than their errors when p numbers were fitted.

    Those numbers are a q for each survey and age, and the size of each of the last year's cohorts.
    """
    n = sum(int(table.count().sum()) for table in residuals)
    by_age = any(table.shape[1] > 1 for table in residuals)
    p = sum(table.shape[1] for table in residuals) + (cohorts if by_age else 1)
    return float(np.sqrt(n / max(n - p, n / 4)))  # at most 2


def roughness(log_f: Array) -> float:
    """The sd of the catches' errors, from a table of ln F that has taken them up.

    Fishing changes alike at neighbouring ages. So the difference between two years, less that at
    the next age, is mostly four errors, and has twice their sd. The median ignores a few wild cells.
    """
    differences = np.diff(np.diff(log_f, axis=0), axis=1)
    sizes = np.abs(differences[np.isfinite(differences)])
    return float(np.median(sizes) / MEDIAN_SIZE / 2) if sizes.size else 0.0


class Cells(NamedTuple):
    """The residuals of one survey, and where their years and ages lie in its index."""

    rows: Array
    columns: Array
    residuals: Array


class Redrawing:
    """A source of new versions of a stock's data."""

    def __init__(self, stock: Stock, run: Fitted, catch_cv: float | None, seed: int) -> None:
        """Work out once what the run expects, and how large the errors are."""
        surveys, residuals = named_surveys(stock), run.residuals
        fitted = {name: residuals[name] for name in surveys if name in residuals}
        if not fitted:
            raise InputError(
                "The method tuned to none of the stock's own surveys, so there is nothing to redraw. "
                "Bootstrap stock.replace(surveys=...) instead."
            )
        self.stock = stock
        self.cells = [
            _cells(one, fitted.get(name, pd.DataFrame())) for name, one in surveys.items()
        ]
        self.enlarged = enlargement(list(fitted.values()), true_ages(run.stock))
        self.random = np.random.default_rng(seed).spawn(1 + len(surveys))

        # A VPA has no residuals of the catch: it expects the very catch that it was given.
        of_catch = residuals.get("catch", pd.DataFrame(dtype=float))
        self.catch = (stock.catch / np.exp(of_catch.reindex_like(stock.catch).fillna(0))).to_numpy()
        if catch_cv is None:
            log_f = np.log(run.f.where(run.f > 0)) + of_catch.reindex_like(run.f).fillna(0)
            # The oldest F is often a mean of others, which would look smooth.
            sd = roughness(log_f.to_numpy()[:, : true_ages(run.stock) - 1])
            catch_cv = float(np.sqrt(np.expm1(sd**2)))
        self.catch_cv = catch_cv

    def versions(self, count: int) -> Versions:
        """The next so many versions."""
        for_catch, *for_surveys = self.random
        indices = []
        for survey, cells, random in zip(self.stock.surveys, self.cells, for_surveys, strict=True):
            index = np.repeat([survey.index.to_numpy(dtype=float)], count, axis=0)
            indices.append(index)
            if cells.residuals.size:
                tables = np.atleast_3d(index)  # an index without ages gets one column
                rows, seen = cells.rows[:, None], np.isfinite(cells.residuals)
                old, drawn = tables[0, rows, cells.columns], drawn_years(seen, count, random)
                new = with_other_years(old, cells.residuals, drawn, self.enlarged)
                tables[:, rows, cells.columns] = np.where(seen, new, old)
        return Versions(self.stock, disturbed(self.catch, self.catch_cv, count, for_catch), indices)


def _cells(survey: Survey, residuals: pd.DataFrame) -> Cells:
    """Find the residuals' places in the survey."""
    index = survey.index if survey.index.ndim == 2 else survey.index.to_frame(survey.measures)
    rows = index.index.get_indexer(residuals.index)
    columns = index.columns.get_indexer(residuals.columns)
    if (rows < 0).any() or (columns < 0).any():
        raise InputError(
            f"The method fitted years or ages that {survey.name} does not have. Change the "
            "surveys first, with stock.replace(surveys=...), and bootstrap that stock."
        )
    return Cells(rows, columns, residuals.to_numpy())
