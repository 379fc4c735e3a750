"""XSA on many versions of the data at once, for the bootstrap and the closed loop.

It is the model of `xsa` with a leading axis, so it gives the same N and F. It makes no tables and
looks for no doubts.
"""

import inspect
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

AT_ONCE = 100  # versions: more would not stay in the processor's cache


def xsa_options(method: Method) -> dict[str, Any] | None:
    """All the settings, if the method is `xsa` or a `functools.partial` of it. If not, None."""
    given: dict[str, Any] = {}
    while isinstance(method, partial) and not method.args:
        given = method.keywords | given
        method = method.func
    _, *settings = inspect.signature(xsa).parameters.values()
    defaults = {setting.name: setting.default for setting in settings}
    return defaults | given if method is xsa and given.keys() <= defaults.keys() else None


def xsa_each(versions: Versions, options: dict[str, Any]) -> tuple[Array, Array]:
    """N and F as [version, year, age], with NaN for a version in which XSA does not settle.

    The versions must have the same gaps in their surveys.
    """
    catch, m, lined, settings, _ = prepare(versions.stock, **options)
    surveys = [_in_each_version(survey, versions) for survey in lined]
    model = Survivors(versions.catch[..., : catch.shape[1]], m, surveys, settings)
    batches = np.array_split(np.arange(len(versions)), -(-len(versions) // AT_ONCE))
    with np.errstate(all="ignore"):
        n, f = np.concatenate([_settled(model, batch) for batch in batches], axis=1)
        # The plus group is added year by year, so the versions can stand as one long table.
        all_m = np.broadcast_to(versions.stock.m.to_numpy(), versions.catch.shape)
        long = (table.reshape(-1, table.shape[-1]) for table in (n, f, versions.catch, all_m))
        n, f = with_plus_group(*long)
    return n.reshape(all_m.shape), f.reshape(all_m.shape)


def _in_each_version(survey: SurveyIndex, versions: Versions) -> SurveyIndex:
    """The lined-up survey, with each version's own index in the cells that are used."""
    stock = versions.stock
    place = list(named_surveys(stock)).index(survey.name)
    table = stock.surveys[place].index
    rows, columns = table.index.get_indexer(stock.years), table.columns.get_indexer(survey.columns)
    index = versions.indices[place][:, rows[:, None], columns]
    return survey._replace(log_index=np.log(np.where(np.isnan(survey.log_index), np.nan, index)))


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
        # One runaway stops the exact equation for the whole batch, so halve it to find which.
        if len(batch) > 1:
            return np.concatenate([_settled(model, half) for half in np.array_split(batch, 2)], 1)
    return tables
