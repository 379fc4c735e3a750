"""What a stock settles to under a constant F (chapter 05, "Closing the circle")."""

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import noted
from ...equations import Array
from ...errors import InputError
from ..biology import Biology
from ..population import Population
from ..recruitment import Recruitment
from .per_recruit import Levels, one_recruit, per_recruit

UNBOUNDED = (
    "This recruitment curve never bends, so the stock has no equilibrium. Fit a "
    '"hockey_stick" or "constant" instead.'
)


def equilibrium_recruits(curve: Recruitment, phi: Array) -> Array:
    """The R at which R = curve(S) and S = R phi both hold. phi is the spawning stock per recruit."""
    if curve._never_bends():
        raise InputError(UNBOUNDED)
    return curve.balance(np.maximum(phi, 1e-300))


def equilibrium(population: Population, f: Levels) -> pd.DataFrame:
    """The `yields` and `ssb` (tonnes) and `recruits` (thousands) that each mean F leads to.

    Spawners give recruits by the curve, and recruits give spawners: S = R phi, where phi is the
    spawning stock per recruit. In equilibrium both hold at once (chapter 05):

        S / phi = curve(S),  which for Beverton-Holt gives  S = K (alpha phi - 1)

    Each curve solves this for itself, as in `fl.BevertonHolt.balance`. The yield is then R times
    the yield per recruit.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> fl.equilibrium(start, [0.2, 0.8]).yields.round().tolist()
    [215003.0, 210674.0]
    """
    each = per_recruit(population, f)
    recruits = equilibrium_recruits(population.recruitment, each.ssb.to_numpy())
    return noted(each.mul(recruits, axis=0).assign(recruits=recruits), population.notes)


def equilibrium_population(population: Population, f: float) -> Population:
    """The population as it would be after fishing at mean F `f` for ever.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> steady = fl.equilibrium_population(start, 0.3)
    >>> fl.forecast(steady, [fl.Effort(0.3)] * 2).ssb.round().tolist()
    [429860.0, 429860.0]
    """
    state = equilibrium(population, inputs.number(f, "F")).iloc[0]
    biology = Biology(population)
    return population.replace(
        n=pd.Series(state.recruits * one_recruit(biology, f).n, population.ages),
        past_ssb={population.year - back: state.ssb for back in range(1, biology.lag + 1)},
        last_f=f,
        last_catch=state.yields,
    )
