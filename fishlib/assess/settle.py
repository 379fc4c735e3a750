"""Repeat a calculation until its result stops changing, and get there quickly."""

from collections.abc import Callable

import numpy as np

from ..equations import Array
from ..errors import InputError


def settle(renew: Callable[[Array], Array], start: Array, failure: str, rounds: int = 500) -> Array:
    """The x for which renew(x) equals x, to 1e-10. Raises `failure` if none is found.

    Plain repetition may creep for hundreds of rounds. Anderson's method takes the blend of the
    latest rounds whose changes most nearly cancel, and so jumps towards where they are heading.
    """
    x = start
    results: list[Array] = []
    changes: list[Array] = []
    with np.errstate(all="ignore"):
        for turn in range(rounds):
            result = renew(x)
            if not np.isfinite(result).all():
                break
            if (size := np.abs(result - x).max(initial=0)) < 1e-10:
                return result
            results, changes = [*results[-15:], result], [*changes[-15:], result - x]
            x = result
            if turn >= 5 and size < 0.3:  # far from the answer, the blend can mislead
                blend = np.linalg.lstsq(np.diff(changes, axis=0).T, changes[-1], rcond=1e-10)[0]
                jump = -blend @ np.diff(results, axis=0)
                # A jump against the drift would lead to a balance that repetition runs away from.
                if jump @ changes[-1] > -2 * changes[-1] @ changes[-1] or size < 1e-3:
                    x = result + jump / max(1, np.abs(jump).max() / 0.5)
    raise InputError(failure)
