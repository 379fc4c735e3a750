"""What a stock settles to under a constant F: per recruit, in total, and the reference points."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .. import inputs
from ..equations import Array, share_caught
from ..errors import InputError
from .population import Biology, Population
from .recruitment import ConstantRecruitment, HockeyStick

HIGHEST_F = 10
GRID = np.r_[0, np.geomspace(1e-3, HIGHEST_F, 500)]
UNBOUNDED = (
    "This recruitment curve never bends, so the stock has no equilibrium. Fit a "
    '"hockey_stick" or "constant" instead.'
)


def _one_recruit(biology: Biology, fbar: Any) -> tuple[Array, Array, Array]:
    """Numbers at age, yield and spawning stock, from one recruit."""
    f = biology.f_at_age(fbar)
    z = f + biology.m
    n = np.exp(z - z.cumsum(axis=-1))
    if biology.plus_group:
        if not z[..., -1].all():
            raise InputError("Nothing ever dies in the plus group. Give it an M above 0.")
        n[..., -1] /= -np.expm1(-z[..., -1])
    return n, (n * share_caught(f, biology.m)) @ biology.weight, biology.ssb(n, fbar)


def _recruits(biology: Biology, ssb_per_recruit: Array) -> Array:
    if getattr(biology.curve, "k", 0) == np.inf:
        raise InputError(UNBOUNDED)
    return biology.curve.balance(np.maximum(ssb_per_recruit, 1e-300))


def per_recruit(population: Population, f: Any) -> pd.DataFrame:
    """Lifetime `yields` and `ssb` from one recruit, in kg, for one mean F or a list of them."""
    levels = pd.Index([inputs.number(value, "F") for value in np.ravel(f)], name="F", dtype=float)
    _, yields, ssb = _one_recruit(Biology(population), levels.to_numpy())
    return pd.DataFrame({"yields": yields, "ssb": ssb}, levels)


def equilibrium(population: Population, f: Any) -> pd.DataFrame:
    """The `yields` and `ssb` (tonnes) and `recruits` (thousands) that each mean F leads to."""
    each = per_recruit(population, f)
    recruits = _recruits(Biology(population), each.ssb.to_numpy())
    return each.mul(recruits, axis=0).assign(recruits=recruits)


def equilibrium_population(population: Population, f: float) -> Population:
    """The population as it would be after fishing at mean F `f` for ever."""
    state = equilibrium(population, inputs.number(f, "F")).iloc[0]
    biology = Biology(population)
    return population.replace(
        n=pd.Series(state.recruits * _one_recruit(biology, f)[0], population.ages),
        past_ssb={population.year - back: state.ssb for back in range(1, biology.lag + 1)},
        last_f=f,
        last_catch=state.yields,
    )


def _first_zero(function: Callable[[Any], Any]) -> float:
    """The lowest F at which `function` stops being positive, or NaN."""
    from scipy.optimize import brentq

    fallen = np.flatnonzero(function(GRID) <= 0)
    if not len(fallen) or fallen[0] == 0:
        return np.nan
    return brentq(function, GRID[fallen[0] - 1], GRID[fallen[0]], xtol=1e-13)


def _slope(function: Callable[[Any], Any], f: Any) -> Any:
    return (function(f + 1e-6) - function(f - 1e-6)) / 2e-6


def reference_points(population: Population, ssb_share: float = 0.3) -> pd.DataFrame:
    """Mean F at each reference point, with the equilibrium `yields` and `ssb` there.

    f01: yield per recruit rises a tenth as steeply as at F = 0.
    fmax: the first peak of yield per recruit.
    f30: spawning stock per recruit is `ssb_share` of its unfished value (0.4 gives "f40").
    fmsy: the first peak of equilibrium yield.
    fcrash: the stock can no longer replace itself.

    A point that does not exist is NaN, and its `note` says why.
    """
    biology = Biology(population)
    curve, share = biology.curve, inputs.number(ssb_share, "ssb_share", 0.01, 0.99)
    unbounded = getattr(curve, "k", 0) == np.inf

    def yields(f: Any) -> Array:
        return _one_recruit(biology, f)[1]

    def ssb(f: Any) -> Array:
        return _one_recruit(biology, f)[2]

    def total(f: Any) -> Array:
        return yields(f) * _recruits(biology, ssb(f))

    fmax = _first_zero(lambda f: _slope(yields, f))
    never = f"at any F up to {HIGHEST_F}"
    no_peak = f"Yield per recruit has no peak {never}."
    if isinstance(curve, ConstantRecruitment):
        fmsy, fcrash = (fmax, no_peak), (np.nan, "Constant recruitment can never fail.")
    else:
        alpha = vars(curve)["alpha"]
        fcrash = _first_zero(lambda f: alpha * ssb(f) - 1), f"The stock replaces itself {never}."
        if alpha * ssb(0.0) <= 1:
            fmsy = fcrash = np.nan, "The stock cannot replace itself even with no fishing."
        elif unbounded:
            fmsy = np.nan, UNBOUNDED
        elif isinstance(curve, HockeyStick):
            # Yield follows yield per recruit up to a cliff. Stay on the near side of its edge.
            fmsy = np.fmin(fmax, fcrash[0] * (1 - 1e-9)), no_peak
        else:
            fmsy = _first_zero(lambda f: _slope(total, f)), f"Yield has no peak {never}."
    points = {
        "f01": (_first_zero(lambda f: _slope(yields, f) - 0.1 * _slope(yields, 0.0)), no_peak),
        "fmax": (fmax, no_peak),
        f"f{100 * share:g}": (
            _first_zero(lambda f: ssb(f) - share * ssb(0.0)),
            f"Spawning stock per recruit does not fall so low {never}.",
        ),
        "fmsy": fmsy,
        "fcrash": fcrash,
    }
    table = pd.DataFrame(points, ["f", "note"]).T.astype({"f": float, "note": str})
    found = table.f.notna()
    table.loc[found, "note"] = UNBOUNDED if unbounded else ""
    state = pd.DataFrame(np.nan, table.index, ["yields", "ssb"])
    if not unbounded:
        state.loc[found] = equilibrium(population, table.f[found])[["yields", "ssb"]].to_numpy()
        if found["fcrash"]:
            state.loc["fcrash"] = 0.0
        table.loc[found & table.index.isin(["fmsy", "fcrash"]), "note"] = curve.note
        if abs(table.f["fmsy"] / table.f["fcrash"] - 1) < 1e-6:
            table.loc["fmsy", "note"] = "This is on the edge of collapse, so no safe target."
    return pd.concat([table.f, state, table.note], axis=1).rename_axis("point")
