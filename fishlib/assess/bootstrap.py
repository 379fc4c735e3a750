"""The bootstrap (chapter 11): tune again to surveys that might have been seen instead."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from .._checks import inputs
from .._checks.notes import Doubt, hushed
from .._progress import progress
from ..equations import Array
from ..errors import InputError
from ..stock import Stock, mean_f
from ..survey import Survey
from .replicates import Replicates, read_count
from .tuning.fitted import Fitted
from .tuning.rerun import Method, rerun
from .tuning.survey_indices import named_surveys
from .tuning.versions import Versions
from .xsa.many import AT_ONCE, xsa_each, xsa_options


def with_other_residuals(index: Array, residuals: Array, drawn: Array) -> Array:
    """ln I* = ln I - its own residual + a drawn one. `drawn` has positions among the residuals."""
    return index * np.exp(residuals[drawn] - residuals)


def bootstrap(stock: Stock, method: Method, *, replicates: int, seed: int) -> Replicates:
    """Tune again and again, to surveys whose residuals have been redrawn from those of the same age.

        ln I* = ln I - its own residual + a residual drawn from the same survey and age

    `fl.assess.bootstrap.with_other_residuals??` shows that arithmetic.

    This measures the noise of the surveys alone: the catches, M and the model are taken as true.
    It does not remove a method's bias. The replicates are built around the first run, and add its
    bias again, so the bands hold the truth less often than they say. In 200 simulated stocks with
    a steady F, XSA ran 4% high, and its 90% band held the last spawning stock in 78%. Where F had
    just risen from about 0.3 to 0.5, shrinkage made that 13% high, and the band held it in 33%.
    With shrink_f_se=100 it held it in 77% again. So if F is changing, try less shrinkage.

    The result keeps the first run's `notes` and `doubts`. The replicates give no warnings of their own.
    `fl.xsa`, or a `functools.partial` of it, tunes many replicates at once, which is far quicker
    than XSA inside a function of your own.

    >>> import fishlib as fl
    >>> many = fl.bootstrap(fl.load("north_sea_cod"), fl.xsa, replicates=3, seed=1)
    >>> many.ssb.loc[2015].nunique()  # three answers for the last year
    3
    """
    run = rerun(method, stock, "The first run")
    if not isinstance(run, Fitted) or not run.catchability:
        raise InputError("A bootstrap needs a method that is tuned to surveys, such as fl.xsa.")
    random = np.random.default_rng(inputs.whole(seed, "seed"))
    if not named_surveys(stock).keys() & run.residuals.keys():
        raise InputError(
            "The method tuned to none of the stock's own surveys, so there is nothing to redraw. "
            "Bootstrap stock.replace(surveys=...) instead."
        )
    count = read_count(replicates, stock)
    n, f = np.full((2, count, *run.n.shape), np.nan)
    options, residuals = xsa_options(method), run.residuals
    at_once = 1 if options is None else AT_ONCE
    cells = [
        _fitted_cells(survey, residuals.get(name, pd.DataFrame()))
        for name, survey in named_surveys(stock).items()
    ]
    for first in progress(range(0, count, at_once), "Bootstrap"):
        batch = slice(first, min(first + at_once, count))
        versions = _redrawn(stock, cells, batch.stop - first, random)
        if options is not None:
            n[batch], f[batch] = xsa_each(versions, options)
        # Any other method runs here. So does an XSA that did not settle, which will say why.
        for k in np.flatnonzero(np.isnan(n[batch, 0, 0])).tolist():
            n[first + k], f[first + k] = _tuned(method, versions.one(k), run, first + k)
    doubts = _outside_band(run.fbar.iloc[-1], mean_f(run.stock, f)[:, -1])
    return Replicates(run.stock, n, f, [*run.notes, *doubts])


class Cells(NamedTuple):
    """The residuals of one survey at one age, and where they lie in its index."""

    rows: Array
    column: int
    residuals: Array


def _fitted_cells(survey: Survey, residuals: pd.DataFrame) -> list[Cells]:
    """The cells of the survey that have residuals, an age at a time."""
    index = survey.index if survey.index.ndim == 2 else survey.index.to_frame(survey.measures)
    cells = []
    for age, column in residuals.items():
        own = column.dropna()
        if age not in index or not own.index.isin(index.index).all():
            raise InputError(
                f"The method fitted years or ages that {survey.name} does not have. Change the "
                "surveys first, with stock.replace(surveys=...), and bootstrap that stock."
            )
        rows = index.index.get_indexer(own.index)
        cells.append(Cells(rows, index.columns.get_loc(age), own.to_numpy()))
    return cells


def _redrawn(
    stock: Stock, cells: list[list[Cells]], count: int, random: np.random.Generator
) -> Versions:
    """Versions of the surveys, with each residual replaced by one drawn from those of its age."""
    indices = [np.repeat([s.index.to_numpy(dtype=float)], count, axis=0) for s in stock.surveys]
    # A version's draws come together, so a seed gives the same ones in a batch of any size.
    sizes = [len(age.rows) for survey in cells for age in survey]
    draws = random.integers(np.repeat(sizes, sizes), size=(count, sum(sizes)))
    by_age = iter(np.split(draws, np.cumsum(sizes), axis=1))
    for index, survey in zip(indices, cells, strict=True):
        tables = np.atleast_3d(index)  # an index without ages gets one column
        for rows, column, own in survey:
            seen = tables[:, rows, column]
            tables[:, rows, column] = with_other_residuals(seen, own, next(by_age))
    return Versions(stock, np.broadcast_to(stock.catch, (count, *stock.catch.shape)), indices)


def _tuned(method: Method, stock: Stock, run: Fitted, replicate: int) -> tuple[Array, Array]:
    """N and F of one replicate."""
    with hushed():  # the first run has given its warnings already
        again = rerun(method, stock, f"Replicate {replicate + 1}")
    if again.n.shape != run.n.shape:
        raise InputError("The method must keep the same years and ages in every run.")
    return again.n.to_numpy(), again.f.to_numpy()


def _outside_band(fbar: float, replicates: Array) -> list[Doubt]:
    """An estimate should lie within the middle 90% of its replicates, if there are enough to tell."""
    if len(replicates) < 20 or np.allclose(replicates, fbar, rtol=1e-3):
        return []
    if 0.05 < (replicates < fbar).mean() < 0.95:
        return []
    return [
        Doubt(
            "outside band",
            "The last mean F lies outside its own bootstrap band. Look for a pattern in the residuals.",
        )
    ]
