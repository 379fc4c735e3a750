"""Next year's advice: the catch options, and the largest catch that is safe enough (chapter 04)."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, replace

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Doubt, Notes, announce, doubts_among, hushed, joined, noted
from ...equations import Array
from ...errors import InputError
from ..biology import Biology
from ..interim import Outlook
from ..population import Population
from ..projection import MAX_F
from ..rules import ConstantF
from ..rules.seen import Rule, Seen
from ..rules.simulation import simulate
from ..targets import Effort, Quota

Condition = float | Callable[[Array, Array], Array]
NO_LAST_F = (
    "This stock is fished before it spawns, but last year's F is not known, so next year's spawning "
    "stock is compared with this year's unfished one. Use population.replace(last_f=...)."
)


class Tonnes(float):
    """A number like any other, which also keeps the `notes` and `doubts` of the advice."""

    notes: Notes = ()
    doubts: tuple[Doubt, ...] = ()


@dataclass(frozen=True)
class Uncertainty:
    """The settings of `simulate` with which the risk of a quota is found."""

    start_cv: float
    implementation_cv: float
    replicates: int
    seed: int


def _spawners_now(outlook: Outlook, uncertainty: Uncertainty) -> Array:
    """This year's spawning stock in each future, at last year's F, so that no quota can move it."""
    if outlook.interim is None:  # otherwise last year's fishing needs the errors that it has below
        uncertainty = replace(uncertainty, implementation_cv=0)
    return _last_spawners(outlook, ConstantF(outlook.last_f or 0.0), 1, uncertainty)


def _spawners_next(outlook: Outlook, tonnes: float, uncertainty: Uncertainty) -> Array:
    """Next year's spawning stock in each future, if next year's F is the one that the quota took."""

    def rule(seen: Seen) -> Quota | Effort:
        """The quota first, and then the F that it took."""
        return Effort(seen.last_f) if seen.years_passed else Quota(tonnes)

    return _last_spawners(outlook, rule, 2, uncertainty)


def _last_spawners(outlook: Outlook, rule: Rule, years: int, uncertainty: Uncertainty) -> Array:
    """The spawning stock in each future, in the last of so many years under a rule."""
    settings = asdict(uncertainty) | {"years": years + len(outlook.before)}
    with hushed():
        futures = simulate(outlook.population, rule, interim=outlook.interim, **settings)
    return futures.ssb.to_numpy()[-1]


def _unknown_baseline(outlook: Outlook) -> list[Doubt]:
    """A doubt, if this year's spawning stock depends on a last F that was not given."""
    unknown = outlook.last_f is None and Biology(outlook.population).fished_before_spawning
    return [Doubt("no last F", NO_LAST_F)] if unknown else []


def catch_options(
    population: Population,
    options: Mapping[str, Quota | Effort],
    *,
    limit: float | None = None,
    start_cv: float = 0.2,
    implementation_cv: float = 0,
    replicates: int = 2000,
    seed: int = 0,
    interim: Quota | Effort | None = None,
) -> pd.DataFrame:
    """The table of an advice sheet: a row for each named Quota or Effort in the first year.

    Columns: `fbar`, `yields`, `ssb` that year, `ssb_next` a year later (at the same F), and the
    changes in percent. With a `limit`, `risk` is the probability that `ssb_next` is under it if
    those tonnes are set as the quota, given the errors as for `simulate`.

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
    uncertainty = Uncertainty(start_cv, implementation_cv, replicates, seed)
    outlook = Outlook(population, interim)
    rows = {name: _option(outlook, target, limit, uncertainty) for name, target in options.items()}
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("option")
    shortfalls = [Doubt("quota", str(row["note"])) for row in rows.values() if "note" in row]
    return noted(table.fillna({"note": ""}), outlook.notes, shortfalls, _unknown_baseline(outlook))


def _option(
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
        next_year = _spawners_next(outlook, tonnes, uncertainty)
        row["risk"] = (next_year < inputs.number(limit, "limit")).mean()
    if shortfalls:
        row["note"] = str(shortfalls[0])
    return row


def _percent_change(before: float, after: float) -> float:
    """100 (after / before - 1), or 0 if there was nothing before."""
    return 100 * (after / before - 1) if before else 0.0


def largest_catch(
    population: Population,
    condition: Condition,
    probability: float = 0.95,
    *,
    start_cv: float = 0.2,
    implementation_cv: float = 0,
    replicates: int = 2000,
    seed: int = 0,
    interim: Quota | Effort | None = None,
) -> Tonnes:
    """The largest quota for the first year that meets `condition` with this probability.

    `condition` is the tonnes that next year's spawning stock must reach, or a function of this
    year's and next year's, such as `lambda now, then: then >= now`. This year's is taken at last
    year's F, and next year's at the F of the quota. It is a number, with `.notes` and `.doubts`.
    With an `interim` year, as for `catch_options`, the quota is for the year after it.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> round(fl.largest_catch(start, 400_000, probability=0.95, replicates=200), -4)
    120000.0
    """
    probability = inputs.number(probability, "probability", 0.001, 1)
    uncertainty = Uncertainty(start_cv, implementation_cv, replicates, seed)
    outlook = Outlook(population, interim)
    now = _spawners_now(outlook, uncertainty)

    def chance(tonnes: float) -> float:
        """The share of futures that meet the condition under this quota."""
        then = _spawners_next(outlook, tonnes, uncertainty)
        if callable(condition):
            return float(np.mean(condition(now.copy(), then)))
        return float(np.mean(then >= inputs.number(condition, "condition, in tonnes,")))

    low, high = 0.0, float(outlook.first_year(Effort(MAX_F)).yields)
    best = chance(low)
    if best < probability:
        raise InputError(
            f"Even with no catch, the condition is met with a probability of only {best:.2f}. "
            "Advise a zero catch, or ask for less."
        )
    if chance(high) >= probability:
        raise InputError(
            f"The condition holds even at the most that the stock can give, {high:,.0f} t, so it "
            "sets no limit. Use a stricter one."
        )
    # The futures are the same each time, so the chance falls steadily as the quota grows.
    largest = Tonnes(_last_true(lambda tonnes: chance(tonnes) >= probability, low, high))
    own = _drastic(outlook, largest) + (_unknown_baseline(outlook) if callable(condition) else [])
    largest.notes = joined(outlook.notes, own)
    largest.doubts = doubts_among(largest.notes)
    announce(largest.notes)
    return largest


def _drastic(outlook: Outlook, tonnes: float) -> list[Doubt]:
    """A doubt, if the catch needs a mean F that is over 1 and more than twice last year's."""
    fbar = outlook.first_year(Quota(tonnes)).fbar
    if fbar <= max(1, 2 * (outlook.last_f or 0)):
        return []
    return [
        Doubt(
            "drastic catch",
            f"A catch of {tonnes:,.0f} t takes a mean F of {fbar:.1f}, and the condition looks only one "
            "year ahead. Compare that F with fl.reference_points, or try it for longer with fl.simulate.",
        )
    ]


def _last_true(holds: Callable[[float], bool], low: float, high: float) -> float:
    """The largest value that `holds`, by halving a range in which `low` does and `high` does not."""
    for _ in range(30):
        middle = (low + high) / 2
        if holds(middle):
            low = middle
        else:
            high = middle
    return low
