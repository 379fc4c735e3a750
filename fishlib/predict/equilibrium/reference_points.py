"""The reference points of chapter 05: a function for each, then the table of them all."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Doubt, joined, noted
from ..._numerics.differences import slope
from ...equations import Array
from ..biology import Biology
from ..population import Population
from ..recruitment import ConstantRecruitment, HockeyStick
from .equilibrium import UNBOUNDED, equilibrium, equilibrium_recruits
from .per_recruit import one_recruit

HIGHEST_F = 10
GRID = np.r_[0, np.geomspace(1e-3, HIGHEST_F, 500)]
AT_ANY_F = f"at any F up to {HIGHEST_F}"
NO_PEAK = f"Yield per recruit has no peak {AT_ANY_F}."
DOOMED = "The stock cannot replace itself even with no fishing."
NO_STOCK = f"{DOOMED} Check the units of the recruitment curve, and M."
OTHER_TARGETS = "Steer by f01 or f30 instead."
ON_THE_EDGE = f"Fmsy is on the edge of collapse, so it is no safe target. {OTHER_TARGETS}"
IMPLAUSIBLE_F = 2
MANY_OUTLIVING = 0.05  # the share of unfished recruits that may outlive the table without a note

FunctionOfF = Callable[[float | Array], Array]


class ReferenceF(NamedTuple):
    """A mean F, or NaN, and what to tell the user if it is NaN."""

    f: float
    why_missing: str


def f01(biology: Biology) -> ReferenceF:
    """F0.1: the slope of yield per recruit is a tenth of its slope at F = 0."""
    at_origin = _yield_slope(biology, 0.0)
    return ReferenceF(_first_zero(lambda f: _yield_slope(biology, f) - 0.1 * at_origin), NO_PEAK)


def fmax(biology: Biology) -> ReferenceF:
    """Fmax: the slope of yield per recruit is 0."""
    return ReferenceF(_first_zero(lambda f: _yield_slope(biology, f)), NO_PEAK)


def f_percent(biology: Biology, share: float) -> ReferenceF:
    """F30% and its kin: phi(F) = share phi(0), where phi is the spawning stock per recruit."""
    unfished = one_recruit(biology, 0.0).ssb
    level = _first_zero(lambda f: one_recruit(biology, f).ssb - share * unfished)
    return ReferenceF(level, f"Spawning stock per recruit does not fall so low {AT_ANY_F}.")


def fcrash(biology: Biology) -> ReferenceF:
    """Fcrash: alpha phi(F) = 1, so that even in a tiny stock a recruit only just replaces itself."""
    if isinstance(biology.curve, ConstantRecruitment):
        return ReferenceF(np.nan, "Constant recruitment can never fail.")
    if _is_doomed(biology):
        return ReferenceF(np.nan, DOOMED)
    level = _first_zero(lambda f: _alpha_phi(biology, f) - 1)
    return ReferenceF(level, f"The stock replaces itself {AT_ANY_F}.")


def fmsy(biology: Biology, peak: ReferenceF, crash: ReferenceF) -> ReferenceF:
    """Fmsy: the slope of R times yield per recruit is 0. `peak` is Fmax, and `crash` Fcrash."""
    curve = biology.curve
    if isinstance(curve, ConstantRecruitment):
        return peak
    if _is_doomed(biology):
        return ReferenceF(np.nan, DOOMED)
    if curve._never_bends():
        return ReferenceF(np.nan, UNBOUNDED)
    if isinstance(curve, HockeyStick):
        # Yield follows yield per recruit up to a cliff. Stay on the near side of its edge.
        return ReferenceF(np.fmin(peak.f, crash.f * (1 - 1e-9)), NO_PEAK)

    def total_yield(f: float | Array) -> Array:
        """The yield in equilibrium."""
        life = one_recruit(biology, f)
        return life.yields * equilibrium_recruits(curve, life.ssb)

    return ReferenceF(
        _first_zero(lambda f: slope(total_yield, f)), f"Yield has no peak {AT_ANY_F}."
    )


def reference_points(population: Population, ssb_share: float = 0.3) -> pd.DataFrame:
    """Mean F at each reference point, with the equilibrium `yields` and `ssb` there.

    f01: yield per recruit rises a tenth as steeply as at F = 0.
    fmax: the first peak of yield per recruit.
    f30: spawning stock per recruit is `ssb_share` of its unfished value (0.4 gives "f40").
    fmsy: the first peak of equilibrium yield.
    fcrash: the stock can no longer replace itself: alpha phi = 1, where phi is the spawning stock
        per recruit.

    Each has a function of its own, from `fl.predict.equilibrium.reference_points.f01` on.

    A point that does not exist is NaN, and its `note` says why. `.attrs["notes"]` has the
    population's notes, any doubt about Fmsy, and a note if many recruits outlive the table.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> points = fl.reference_points(start)
    >>> round(float(points.f["f01"]), 2), points.note["fcrash"]
    (0.2, 'Constant recruitment can never fail.')
    """
    biology = Biology(population)
    share = inputs.number(ssb_share, "ssb_share", 0.01, 0.99)
    peak, crash = fmax(biology), fcrash(biology)
    points = {
        "f01": f01(biology),
        "fmax": peak,
        f"f{100 * share:g}": f_percent(biology, share),
        "fmsy": fmsy(biology, peak, crash),
        "fcrash": crash,
    }
    f = pd.Series({name: point.f for name, point in points.items()}, name="f")
    notes = pd.Series({name: _note(name, points, biology) for name in points}, name="note")
    outliving, about_fmsy = _outliving(population), _doubt_about_fmsy(points, biology)
    for name in ("f01", f"f{100 * share:g}"):  # the two that are measured from the unfished stock
        notes[name] = " ".join(joined(notes[name], outliving))
    table = pd.concat([f, _states(population, f), notes], axis=1).rename_axis("point")
    about_fmsy = about_fmsy or never_seen(table.ssb["fmsy"], population.past_ssb)
    # With constant recruitment Fmsy is only Fmax again, which is often missing, and says so.
    if about_fmsy and not isinstance(biology.curve, ConstantRecruitment):
        about_fmsy = Doubt("fmsy", about_fmsy)
    return noted(table, population.notes, about_fmsy, outliving)


def _outliving(population: Population) -> str:
    """A note, if with no fishing many recruits would be alive when the table of ages ends."""
    share = np.exp(-population.m.sum())
    if population.plus_group or share < MANY_OUTLIVING:
        return ""
    note = f"With no fishing, {share:.0%} of recruits outlive age {population.ages[-1]} and are not counted."
    if population.m.iloc[-1]:
        level = f01(Biology(population.replace(plus_group=True))).f
        note += f" With them, F0.1 is {level:.3f}." if np.isfinite(level) else ""
    return f"{note} Try population.replace(plus_group=True)."


def never_seen(ssb: float, past: pd.Series) -> str:
    """A doubt, if Fmsy leads to a spawning stock of which a long record says nothing."""
    if past.count() < 10 or past.min() <= ssb <= 3 * past.max():
        return ""
    return (
        f"Fmsy leads to a spawning stock of {ssb:,.0f} t, but those seen run from {past.min():,.0f} "
        f"to {past.max():,.0f} t, so the recruitment there is a guess. Compare other curves, and f30."
    )


def _doubt_about_fmsy(points: dict[str, ReferenceF], biology: Biology) -> str:
    """Why Fmsy is no target, if the search for it ended at a cliff, far out, or nowhere."""
    point = points["fmsy"]
    if _is_doomed(biology):
        return NO_STOCK
    if np.isnan(point.f):
        return f"There is no Fmsy. {point.why_missing} {OTHER_TARGETS}"
    if abs(point.f / points["fcrash"].f - 1) < 1e-6:
        return ON_THE_EDGE
    if point.f > IMPLAUSIBLE_F:
        return (
            f"Fmsy is {point.f:.1f}, which would take nearly every fish in a year. {OTHER_TARGETS}"
        )
    return ""


def _alpha_phi(biology: Biology, f: float | Array) -> Array:
    """The recruits that one recruit leaves behind when nothing is crowded."""
    alpha = vars(biology.curve)["alpha"]
    return alpha * one_recruit(biology, f).ssb


def _is_doomed(biology: Biology) -> bool:
    """Does a recruit fail to replace itself even with no fishing?"""
    return not isinstance(biology.curve, ConstantRecruitment) and bool(
        _alpha_phi(biology, 0.0) <= 1
    )


def _yield_slope(biology: Biology, f: float | Array) -> Array:
    """What one more unit of F adds to the yield per recruit."""
    return slope(lambda level: one_recruit(biology, level).yields, f)


def _first_zero(function: FunctionOfF) -> float:
    """The lowest F at which `function` stops being positive, or NaN."""
    from scipy.optimize import brentq

    fallen = np.flatnonzero(function(GRID) <= 0)
    if not len(fallen) or fallen[0] == 0:
        return np.nan
    return brentq(function, GRID[fallen[0] - 1], GRID[fallen[0]], xtol=1e-13)


def _states(population: Population, f: pd.Series) -> pd.DataFrame:
    """The equilibrium yield and spawning stock at each point that has them."""
    state = pd.DataFrame(np.nan, f.index, ["yields", "ssb"])
    if population.recruitment._never_bends():
        return state
    found = f.notna()
    state.loc[found] = equilibrium(population, f[found])[["yields", "ssb"]].to_numpy()
    if found["fcrash"]:
        state.loc["fcrash"] = 0.0
    return state


def _note(name: str, points: dict[str, ReferenceF], biology: Biology) -> str:
    """Why a point is missing, or why it should be doubted."""
    point = points[name]
    if np.isnan(point.f):
        return point.why_missing
    if biology.curve._never_bends():
        return UNBOUNDED
    if name == "fmsy" and (doubt := _doubt_about_fmsy(points, biology)):
        return " ".join(joined(doubt, biology.curve.note))
    return biology.curve.note if name in ("fmsy", "fcrash") else ""
