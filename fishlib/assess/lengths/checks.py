"""What growth and M must satisfy."""

import numpy as np

from ..._checks import inputs
from ..._checks.notes import Doubt, of_kind
from ...equations import Array
from ...errors import InputError
from ..samples import units
from ..samples.growth import Growth


def check_growth(growth: object) -> None:
    """Refuse anything but a growth curve."""
    inputs.expect(growth, Growth, "Make one with fl.Growth(linf=..., k=...).")


def natural_mortality(m: object) -> float:
    """One M for all lengths. F is found as a multiple of it, so it cannot be 0."""
    return inputs.number(m, "m, the natural mortality per year,", 0.001, 50)


def refuse_beyond_linf(lower: Array, upper: Array, growth: Growth, remedy: str) -> None:
    """A fish never grows out of a class that reaches Linf, so its time there is unknown."""
    beyond = (lower >= growth.linf) | (np.isfinite(upper) & (upper >= growth.linf))
    if beyond.any():
        i = beyond.argmax()
        name = f"{lower[i]:g}-{upper[i]:g}" if np.isfinite(upper[i]) else f"{lower[i]:g}+"
        raise InputError(
            f"The class {name} does not lie below Linf = {growth.linf:g}, so the growth curve "
            f"gives it no age. {remedy} Check, too, that the lengths and Linf are in one unit."
        )


def other_units(
    lower: Array, fish: Array, growth: Growth, m: float | None = None
) -> tuple[Doubt, ...]:
    """Are the classes and Linf in one unit, and K and M per year?"""
    doubts = units.catch_unlike_curve(lower, fish, growth.linf)
    if of_kind("units", growth.notes):  # the fit has said so already
        return doubts
    mismatch = () if m is None else units.m_unlike_k(m, growth.k)
    return doubts + (units.k_not_per_year(growth.k) or mismatch)
