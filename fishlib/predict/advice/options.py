"""The catch options (chapter 04, "The table of options")."""

from collections.abc import Mapping

import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Doubt, noted
from ..._progress import progress
from ...errors import InputError
from ..interim import Outlook
from ..population import Population
from ..targets import Effort, Quota
from .uncertain_spawners import Uncertainty, left_out_of_risk, spawners_next, unknown_baseline


def one_option(
    outlook: Outlook, target: Quota | Effort, limit: float | None, uncertainty: Uncertainty
) -> dict[str, float | str]:
    """One row of the table of options."""
    first, shortfalls = outlook.forecast([target])
    fbar, tonnes = first.fbar.iloc[0], first.yields.iloc[0]
    now, then = outlook.forecast([Effort(fbar)] * 2)[0].ssb
    row = {"fbar": fbar, "yields": tonnes, "ssb": now, "ssb_next": then}
    baseline = outlook.first_year(outlook.as_before()).ssb
    row["ssb_change"] = _percent_change(before=baseline, after=then)
    if outlook.last_catch:
        row["catch_change"] = _percent_change(before=outlook.last_catch, after=tonnes)
    if limit is not None:
        next_year = spawners_next(outlook, tonnes, uncertainty)
        row["risk"] = (next_year < inputs.number(limit, "limit")).mean()
    if shortfalls:
        row["note"] = str(shortfalls[0])
    return row


def catch_options(
    population: Population,
    options: Mapping[str, Quota | Effort],
    *,
    limit: float | None = None,
    start_cv: float = 0.2,
    implementation_cv: float = 0,
    autocorrelation: float | None = None,
    replicates: int = 2000,
    seed: int = 0,
    interim: Quota | Effort | None = None,
) -> pd.DataFrame:
    """The table of an advice sheet: a row for each named Quota or Effort in the first year.

    Columns: `fbar`, `yields`, `ssb` that year, `ssb_next` a year later (at the same F), and the
    changes in percent. With a `limit`, `risk` is the probability that `ssb_next` is under it if
    those tonnes are set as the quota, given the errors as for `simulate`. Those include the scatter
    of the recruits, and of any cohort that `carry_forward` guessed.

        ssb_change = 100 (ssb_next / this year's spawning stock - 1)
        catch_change = 100 (yields / last year's catch - 1)

    `fl.predict.advice.options.one_option` works out a row, from forecasts like `fl.forecast`'s.

    `ssb_change` is from this year's spawning stock at last year's F. That is `ssb` if the fish spawn
    on 1 January; if they spawn later, `ssb` itself falls with the catch, and would hide the loss.
    The population's notes, and any quota that is out of reach, are in `.attrs["notes"]`.

    With an `interim` Quota or Effort for the population's own year, the options are for the year
    after it, and "last year" is that intermediate year (chapter 17). The errors act on it too.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> options = fl.catch_options(start, {"none": fl.Effort(0), "some": fl.Quota(200_000)})
    >>> options.ssb_change.round().to_dict()
    {'none': 32.0, 'some': -9.0}
    """
    if not isinstance(options, Mapping) or not options:
        raise InputError('Give the options by name: {"no fishing": fl.Effort(0), ...}.')
    uncertainty = Uncertainty(start_cv, implementation_cv, replicates, seed, autocorrelation)
    outlook = Outlook(population, interim)
    rows = {
        name: one_option(outlook, target, limit, uncertainty)
        for name, target in progress(options.items(), "Options")
    }
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("option")
    shortfalls = [Doubt("quota", str(row["note"])) for row in rows.values() if "note" in row]
    left_out = [] if limit is None else left_out_of_risk(outlook, uncertainty)
    own = [*shortfalls, *unknown_baseline(outlook), *left_out]
    return noted(table.fillna({"note": ""}), outlook.notes, own)


def _percent_change(before: float, after: float) -> float:
    """100 (after / before - 1), or 0 if there was nothing before."""
    return 100 * (after / before - 1) if before else 0.0
