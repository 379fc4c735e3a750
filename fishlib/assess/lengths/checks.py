"""What growth and M must satisfy, and how a result keeps its doubts."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from ..._checks import inputs
from ...equations import Array
from ...errors import InputError, warn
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


def growth_doubts(lower: Array, growth: Growth) -> tuple[str, ...]:
    """The curve's own doubts, and whether its Linf may be in another unit."""
    if lower[-1] > growth.linf / 5:
        return growth.doubts
    return (
        *growth.doubts,
        f"The largest class starts at {lower[-1]:g}, far below Linf = {growth.linf:g}. Check "
        "that both are in one unit.",
    )


def reported(table: pd.DataFrame, notes: Iterable[str], doubts: tuple[str, ...]) -> pd.DataFrame:
    """The table, with its notes where `fl.table` finds them. Doubts get one warning."""
    table.attrs.update(notes=tuple(dict.fromkeys([*notes, *doubts])), doubts=doubts)
    if doubts:
        warn(" ".join(doubts))
    return table
