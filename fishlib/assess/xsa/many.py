"""XSA on many versions of the data at once, for the bootstrap and the closed loop.

It is the model of `xsa` with a leading axis, so it gives the same N and F. It makes no tables and
looks for no doubts.
"""

import inspect
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..._numerics.iteration import settle_each
from ...equations import Array
from ...errors import InputError
from ..tuning.rerun import Method
from ..tuning.survey_indices import SurveyIndex, named_surveys
from ..tuning.versions import Versions
from ..vpa.plus_group import with_plus_group
from . import prepare, xsa
from .model import ROUNDS_BEFORE_POWER_MODEL, Survivors
from .settings import Settings

AT_ONCE = 100  # versions that a caller with a progress bar hands over at a time
# A smaller batch waits more often for its slowest version, and a larger one outgrows the cache.
IN_A_BATCH = 250


def xsa_options(method: Method) -> dict[str, Any] | None:
    """All the settings, if the method is `xsa` or a `functools.partial` of it. If not, None."""
    given: dict[str, Any] = {}
    while isinstance(method, partial) and not method.args:
        given = method.keywords | given
        method = method.func
    _, *settings = inspect.signature(xsa).parameters.values()
    defaults = {setting.name: setting.default for setting in settings}
    return defaults | given if method is xsa and given.keys() <= defaults.keys() else None


def xsa_each(
    versions: Versions, options: dict[str, Any], last_years: int | None = None
) -> tuple[Array, Array]:
    """N and F as [version, year, age], with NaN for a version in which XSA does not settle.

    The versions must have the same gaps in their surveys. If only so many `last_years` are wanted,
    the years that have no bearing on them are skipped, and left as NaN.
    """
    catch, m, lined, settings, _ = prepare(versions.stock, **options)
    first = 0 if last_years is None else _first_year_needed(versions.catch, settings, last_years)
    surveys = [_in_each_version(survey, versions, first) for survey in lined]
    recent = slice(settings.recent.start - first, None)
    settings = replace(settings, taper=settings.taper[first:], recent=recent)
    model = Survivors(versions.catch[:, first:, : catch.shape[1]], m[first:], surveys, settings)
    batches = np.array_split(np.arange(len(versions)), -(-len(versions) // IN_A_BATCH))
    n, f = np.full((2, len(versions), *catch.shape), np.nan)
    with np.errstate(all="ignore"):
        for batch in batches:
            n[batch, first:], f[batch, first:] = _settled(model, batch)
        # The plus group is added year by year, so the versions can stand as one long table.
        all_m = np.broadcast_to(versions.stock.m.to_numpy(), versions.catch.shape)
        long = (table.reshape(-1, table.shape[-1]) for table in (n, f, versions.catch, all_m))
        n, f = (table.reshape(all_m.shape) for table in with_plus_group(*long))
    n[:, :first] = np.nan  # the plus group too
    return n, f


def _first_year_needed(catch: Array, settings: Settings, last_years: int) -> int:
    """The row from which XSA gives the same `last_years` as it does from the whole table.

    XSA works backwards, so an early year reaches a later one only through the fit of the surveys,
    which the taper cuts off, or as one of the years that F is shrunk towards.
    """
    needed = max(last_years, settings.shrink_f_years + 1)
    first = max(min(settings.recent.start, catch.shape[1] - needed), 0)
    # The exception: what stands in for a zero catch, or a zero F, is taken from all the years.
    return int(first) if (catch[:, first:] > 0).all() else 0


def _in_each_version(survey: SurveyIndex, versions: Versions, first: int) -> SurveyIndex:
    """The lined-up survey from row `first`, with each version's index in the cells that are used."""
    stock = versions.stock
    place = list(named_surveys(stock)).index(survey.name)
    table = stock.surveys[place].index
    rows, columns = table.index.get_indexer(stock.years), table.columns.get_indexer(survey.columns)
    index = versions.indices[place][:, rows[:, None], columns]
    used = np.where(np.isnan(survey.log_index), np.nan, index)
    return survey._replace(log_index=np.log(used[:, first:]))


def _settled(model: Survivors, batch: Array) -> Array:
    """N and F of the true ages, stacked, for one batch of versions."""
    tables = np.full((2, len(batch), *model.m.shape), np.nan)
    try:
        some = model.only(batch)
        start = some.plain(ROUNDS_BEFORE_POWER_MODEL)[-1]
        log_s = settle_each(lambda rows: some.only(rows).renew, start)
        good = np.flatnonzero(np.isfinite(log_s).all(axis=1))
        tables[:, good] = some.only(good).tables(log_s[good])
    except InputError:
        # The exact equation refuses the whole batch for one impossible version. Halve it, until
        # that version stands alone and is left as NaN.
        if len(batch) > 1:
            return np.concatenate([_settled(model, half) for half in np.array_split(batch, 2)], 1)
    return tables
