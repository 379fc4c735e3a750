"""Repeat a calculation until its result stops changing, and get there quickly.

Plain repetition may creep for hundreds of rounds. Anderson's method takes the blend of the latest
rounds whose changes most nearly cancel, and so jumps towards where they are heading.
"""

from collections.abc import Callable

import numpy as np

from ..equations import TINY, Array
from ..errors import InputError

Renew = Callable[[Array], Array]
REMEMBERED = 15  # rounds
# Now and then the jumps keep returning to a near miss. A spell of plain repetition gets past it.
REST = range(100, 200)


def settle(renew: Renew, start: Array, failure: str, rounds: int = 500) -> Array:
    """The x for which renew(x) equals x, to 1e-10. Raises `failure` if none is found."""
    [x] = settle_each(lambda _: lambda rows: renew(rows[0])[None], start[None], rounds)
    if np.isnan(x).any():
        raise InputError(failure)
    return x


def settle_each(renew_for: Callable[[Array], Renew], start: Array, rounds: int = 500) -> Array:
    """Settle many problems at once, a row of `start` for each. One that fails gets a row of NaN.

    Each goes its own way, and drops out when it is done. So `renew_for(rows)` must give the
    function that renews just those rows.
    """
    answers = np.full(start.shape, np.nan)
    rows, x = np.arange(len(start)), start
    renew, trail = renew_for(rows), _Trail(*start.shape)
    with np.errstate(all="ignore"):
        for turn in range(rounds):
            result = renew(x)
            trail.add(result, result - x)
            size = np.abs(trail.change).max(axis=1, initial=0)
            going = np.isfinite(size) & (size >= 1e-10)
            if not going.all():
                answers[rows[size < 1e-10]] = result[size < 1e-10]
                if not going.any():
                    break
                rows, size = rows[going], size[going]
                renew = renew_for(rows)
                trail.keep(going)
            x = trail.result
            if turn >= 5 and turn not in REST:
                x = x + _jump_ahead(trail, size)
    return answers


class _Trail:
    """The latest result and change of each problem, and how both differed from round to round."""

    def __init__(self, problems: int, length: int) -> None:
        """Start with no rounds."""
        self.rounds = 0
        self.result, self.change = np.zeros((2, problems, length))
        self.result_steps, self.change_steps = np.zeros((2, problems, REMEMBERED, length))

    def add(self, result: Array, change: Array) -> None:
        """Remember a round, in place of the oldest."""
        if self.rounds:
            place = (self.rounds - 1) % REMEMBERED
            step = change - self.change
            # Steps shrink by many powers of ten. At one length, the small ones are not drowned.
            length = np.sqrt(_dot(step, step))[:, None] + TINY
            self.change_steps[:, place] = step / length
            self.result_steps[:, place] = (result - self.result) / length
        self.result, self.change, self.rounds = result, change, self.rounds + 1

    def keep(self, which: Array) -> None:
        """Forget the other problems."""
        self.result, self.change = self.result[which], self.change[which]
        self.result_steps, self.change_steps = self.result_steps[which], self.change_steps[which]


def _jump_ahead(trail: _Trail, size: Array) -> Array:
    """From the last result to where the rounds are heading, but no further than 0.5."""
    known = min(trail.rounds - 1, REMEMBERED)
    steps, change = trail.change_steps[:, :known], trail.change
    # Least squares by the normal equations. The small ridge allows for steps that are alike.
    overlaps = steps @ steps.transpose(0, 2, 1) + 1e-13 * np.eye(known)
    blend = np.linalg.solve(overlaps, steps @ change[:, :, None])
    jump = -(blend.transpose(0, 2, 1) @ trail.result_steps[:, :known])[:, 0]
    # Far from the answer, the blend can mislead. And a jump against the drift would lead to a
    # balance that repetition runs away from.
    with_the_drift = _dot(jump, change) > -2 * _dot(change, change)
    safe = (size < 0.3) & (with_the_drift | (size < 1e-3))
    return np.where(safe[:, None], jump / np.maximum(1, 2 * np.abs(jump).max(axis=1))[:, None], 0)


def _dot(a: Array, b: Array) -> Array:
    """The sum of products along each row."""
    return np.einsum("ri,ri->r", a, b)
