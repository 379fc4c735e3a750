"""The F that takes a quota (chapter 04): solve Y(mean F) = quota."""

import numpy as np

from ..equations import TINY, Array, share_caught
from ..errors import InputError
from .biology import Biology


class QuotaSolver:
    """Finds the mean F at which Y(mean F) = quota, in all futures at once.

    Chapter 04 gives this job to `brentq`, which takes one future at a time. Here a table of yields
    gives a first guess, and Newton's method makes it exact.
    """

    def __init__(self, biology: Biology, max_f: float) -> None:
        """Tabulate the yield from one fish of each age, on a grid of F up to `max_f`."""
        self.biology = biology
        # The power puts most of the grid at low F, where the yield changes fastest.
        self.grid = max_f * np.linspace(0, 1, 24) ** 2.5
        self.kg_per_fish = (share_caught(biology.f_at_age(self.grid), biology.m) * biology.weight).T

    def __call__(self, n: Array, tonnes: Array) -> tuple[Array, Array]:
        """Mean F, and where it had to be capped because the quota is out of reach."""
        table = n @ self.kg_per_fish  # the yield of every future, at every F of the grid
        ceiling = table[:, -1]
        capped = tonnes > ceiling
        tonnes = np.minimum(tonnes, ceiling)
        fbar = self._newton(n, tonnes, self._first_guess(table, tonnes), capped)
        return np.where(capped, self.grid[-1], fbar), capped

    def _first_guess(self, table: Array, tonnes: Array) -> Array:
        """Read F off a straight line between the two tabulated yields around the quota."""
        grid, rows = self.grid, np.arange(len(table))
        above = np.maximum((table >= tonnes[:, None]).argmax(axis=1), 1)
        low, high = table[rows, above - 1], table[rows, above]
        return grid[above - 1] + np.diff(grid)[above - 1] * (tonnes - low) / (high - low + TINY)

    def _newton(self, n: Array, tonnes: Array, fbar: Array, capped: Array) -> Array:
        """Newton's method on Y = mean F times B, which is concave in F.

        B = sum of s w N (1 - exp(-Z)) / Z is the fishable biomass, averaged over the year.
        """
        biology = self.biology
        fishable = n * (biology.selection * biology.weight)
        for _ in range(50):
            z = biology.f_at_age(fbar) + (biology.m + TINY)
            dead = -np.expm1(-z)
            mean_alive = dead / z
            biomass = np.einsum("ra,ra->r", fishable, mean_alive)
            biomass_slope = (fishable * (1 - dead - mean_alive) / z) @ biology.selection
            miss = fbar * biomass - tonnes
            yield_slope = biomass + fbar * biomass_slope + TINY
            fbar = np.clip(fbar - miss / yield_slope, 0, self.grid[-1])
            # The error left after a step is about the square of that step.
            if (capped | (np.abs(miss) <= 1e-5 * tonnes + 1e-200)).all():
                return fbar
        raise InputError("No F could be found for a quota. Try a lower max_f.")
