"""The largest catch that is safe enough (chapter 04, "How sure do you want to be?")."""

from collections.abc import Callable

import numpy as np

from ..._checks import inputs
from ..._checks.notes import Doubt, Notes, announce, doubts_among, joined
from ..._progress import progress
from ...equations import Array
from ...errors import InputError
from ..interim import Outlook
from ..population import Population
from ..projection import MAX_F
from ..targets import Effort, Quota
from .uncertain_spawners import (
    Uncertainty,
    left_out_of_risk,
    spawners_next,
    spawners_now,
    unknown_baseline,
)

Condition = float | Callable[[Array, Array], Array]


def largest_catch(
    population: Population,
    condition: Condition,
    probability: float = 0.95,
    *,
    start_cv: float = 0.2,
    implementation_cv: float = 0,
    autocorrelation: float | None = None,
    replicates: int = 2000,
    seed: int = 0,
    interim: Quota | Effort | None = None,
) -> "Tonnes":
    """The largest quota for the first year that meets `condition` with this probability.

    It tries quota after quota on the same futures, for the last at which

        the share of futures that meet the condition >= probability

    `condition` is the tonnes that next year's spawning stock must reach, or a function of this
    year's and next year's, such as `lambda now, then: then >= now`. This year's is taken at last
    year's F, and next year's at the F of the quota. It is a number, with `.notes` and `.doubts`.
    The errors are as for `catch_options`. With an `interim` year, the quota is for the year after.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> round(fl.largest_catch(start, 400_000, probability=0.95, replicates=200), -4)
    120000.0
    """
    probability = inputs.number(probability, "probability", 0.001, 1)
    uncertainty = Uncertainty(start_cv, implementation_cv, replicates, seed, autocorrelation)
    outlook = Outlook(population, interim)
    now = spawners_now(outlook, uncertainty)

    def chance(tonnes: float) -> float:
        """The share of futures that meet the condition under this quota."""
        then = spawners_next(outlook, tonnes, uncertainty)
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
    own = _drastic(outlook, largest) + (unknown_baseline(outlook) if callable(condition) else [])
    largest.notes = joined(outlook.notes, own, left_out_of_risk(outlook, uncertainty))
    largest.doubts = doubts_among(largest.notes)
    announce(largest.notes)
    return largest


class Tonnes(float):
    """A number like any other, which also keeps the `notes` and `doubts` of the advice."""

    notes: Notes = ()
    doubts: tuple[Doubt, ...] = ()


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
    for _ in progress(range(30), "Quotas"):
        middle = (low + high) / 2
        if holds(middle):
            low = middle
        else:
            high = middle
    return low
