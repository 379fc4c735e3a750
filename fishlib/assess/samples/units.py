"""Are ages in years, weights in kg, and all lengths in one unit? (chapters 14 and 15)

Each question is asked here alone. Lengths may be in any unit, so some slips give no sign: a perch
in mm and grams has the same numbers as a tuna in cm and kg.
"""

import re

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import Doubt, Notes
from ...equations import Array
from .codes import CODES

SLOWEST_K = 0.03  # per year: at this rate, a fish needs a century to reach 95% of Linf
M_OVER_K = (0.15, 8)  # about 1.5 is usual, and months for years put it out by 12 times
OTHER_UNIT = 4  # lengths that differ by this factor are nearer to mm against cm than to agreeing
STOUTEST = 1e-3  # kg / cm^3, a cube of water. Most fish have a hundredth of it.
KG_A_YEAR = (0.001, 40)  # weight over years of life: under an anchovy's, and over a tuna's
LARGE_FISH = 10  # kg: a typical fish above this earns a note, in case it is a small one in grams


def ages_not_in_years(age: Array, heading: object = None) -> tuple[Doubt, ...]:
    """Are the ages too high for years, a year's months apart, or headed as months or days?"""
    distinct = np.unique(age[~np.isin(age, CODES)])
    if not len(distinct) or distinct[-1] <= 24:
        return ()
    if re.search(r"(?i)(?<![a-z])(mo|mon|months?|days?)(?![a-z])", str(heading)):
        sign = f"are headed {inputs.brief(heading)}"
    elif distinct[-1] > inputs.MOST["age"]:
        sign = f"reach {distinct[-1]:g}"
    elif len(distinct) > 2 and not (np.diff(distinct) % 6).any():
        sign = f"run {distinct[0]:g}, {distinct[1]:g}, {distinct[2]:g}, ..."
    else:
        return ()
    words = (
        f"The ages {sign}, so they may not be in years, as every method assumes. If they are in "
        "months, give ages / 12, and if in days, ages / 365."
    )
    return (Doubt("units", words),)


def k_not_per_year(k: float) -> tuple[Doubt, ...]:
    """Is growth slower than that of nearly any fish?"""
    if round(k, 3) >= SLOWEST_K:
        return ()
    words = (
        f"With k = {k:.2g} per year, a fish takes {3 / k:,.0f} years to get near Linf. If the ages "
        "were in months, fit the curve to ages / 12, or give it 12 times that k."
    )
    return (Doubt("units", words),)


def m_unlike_k(m: float, k: float) -> tuple[Doubt, ...]:
    """Fish that grow fast die young, so M and K are of much the same size."""
    if M_OVER_K[0] <= m / k <= M_OVER_K[1]:
        return ()
    words = (
        f"m = {m:g} is {m / k:.2g} times k = {k:.2g}, where 1 to 3 times is usual. Both must be "
        "per year: multiply a rate per month by 12."
    )
    return (Doubt("units", words),)


def mixed_lengths(age: Array, length: Array) -> tuple[Doubt, ...]:
    """Are some fish several times as long as others of their age? In the first year they may be."""
    usual = pd.Series(length).groupby(np.floor(age)).transform("median").to_numpy()
    odd = (age >= 1) & _differ(length, usual, OTHER_UNIT) & ~np.isin([age, length], CODES).any(0)
    if not odd.any():
        return ()
    i = odd.argmax()
    words = (
        f"A fish of age {age[i]:g} has a length of {length[i]:g}, where {usual[i]:.4g} is usual "
        f"({odd.sum():,} of {len(odd):,} fish are so far out). If mm and cm are mixed, put all in "
        "one unit. If it is a slip, correct it or leave it empty."
    )
    return (Doubt("units", words),)


def mixed_weights(length: Array, weight: Array) -> tuple[Doubt, ...]:
    """Are some fish far heavier or lighter for their length than the rest?"""
    stoutness = weight / length**3
    odd = _differ(stoutness, np.median(stoutness), OTHER_UNIT**3)
    odd &= ~np.isin([length, weight], CODES).any(0)
    if len(odd) < 5 or not odd.any():
        return ()
    i = odd.argmax()
    words = (
        f"A fish of length {length[i]:g} weighs {weight[i]:g}, which is far out of line with the "
        f"rest ({odd.sum():,} of {len(odd):,} rows are). Put all weights in kg, and all lengths in "
        "one unit."
    )
    return (Doubt("units", words),)


def sample_unlike_key(measured: float, aged: float) -> tuple[Doubt, ...]:
    """Do the middle lengths of the measured and of the aged fish differ as mm and cm do?"""
    if not _differ(measured, aged, OTHER_UNIT):
        return ()
    words = (
        f"A typical measured fish has a length of {measured:.4g}, but the key's have {aged:.4g}. "
        "Both must use one unit of length: if one is in mm and the other in cm, give "
        f"lengths {'/' if measured > aged else '*'} 10."
    )
    return (Doubt("units", words),)


def catch_unlike_curve(lower: Array, catch: Array, linf: float) -> tuple[Doubt, ...]:
    """Are the fish all far below Linf, or mostly above it?"""
    if not catch.any():
        return ()
    if (largest := lower[catch > 0][-1]) <= linf / 5:
        sign = f"The largest class with fish starts at {largest:g}, far below"
    elif catch[lower >= linf].sum() > catch.sum() / 2:
        sign = "Most of the fish are longer than"
    else:
        return ()
    return (Doubt("units", f"{sign} Linf = {linf:g}. Check that both are in one unit."),)


def weights_not_in_kg(length: float, weight: float, age: float, remedy: str) -> Notes:
    """Can a typical fish of this length and age weigh so many kg, in any unit of length?"""
    is_in_metres = length < 3 and weight / length**3 > 0.5
    cm = 100 * length if is_in_metres else length
    kg_a_year = weight / (age + 1)
    fish = f"A typical fish here, of length {length:.4g}, weighs {weight:.4g} kg"
    if weight / cm**3 > STOUTEST or kg_a_year > KG_A_YEAR[1]:
        return (Doubt("units", f"{fish}, which is too heavy to believe. {remedy}"),)
    if kg_a_year < KG_A_YEAR[0]:
        words = (
            f"{fish}, which is very light. Weights must be in kg. If they come from "
            "a * length**b with an a for mm, and your lengths are in cm, multiply a by 10**b."
        )
        return (Doubt("units", words),)
    return (f"{fish}, as a tuna or a halibut may. {remedy}",) if weight > LARGE_FISH else ()


def _differ(one: Array | float, other: Array | float, factor: float) -> Array:
    """Is either more than `factor` times the other?"""
    return np.maximum(one, other) > factor * np.minimum(one, other)
