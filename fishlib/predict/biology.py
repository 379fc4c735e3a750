"""A population's biology as plain arrays, and chapter 04's equations for one year of it."""

import numpy as np

from .._checks import inputs
from ..equations import Array, share_caught, spawning_biomass
from .population import BIOLOGY, Population


class Biology:
    """A population's vectors as plain arrays. N is [..., age] and mean F is [...]."""

    def __init__(self, population: Population) -> None:
        """Unpack the population once, since a simulation uses these every year."""
        inputs.expect(population, Population, "fl.carry_forward makes one from an assessment.")
        self.m, self.weight, stock_weight, maturity, f_share, m_share = (
            getattr(population, name).to_numpy() for name in BIOLOGY
        )
        self.selection = population.selection.to_numpy()
        self.plus_group = population.plus_group
        self.curve = population.recruitment
        self.lag = population._lag
        self._f_before = f_share * self.selection
        self.fished_before_spawning = bool(self._f_before.any())
        self._mature_weight = stock_weight * maturity * np.exp(-m_share * self.m)

    def f_at_age(self, fbar: float | Array) -> Array:
        """F = mean F times the selection s, at each age."""
        return np.multiply.outer(self.selection, fbar).T

    def ssb(self, n: Array, fbar: float | Array) -> Array:
        """The spawning stock, S = sum of N exp(-early) weight maturity over ages.

        `early` is the F and M that come before spawning.
        """
        if not self.fished_before_spawning:
            return n @ self._mature_weight
        return spawning_biomass(n, np.multiply.outer(self._f_before, fbar).T, self._mature_weight)

    def yields(self, n: Array, fbar: float | Array) -> Array:
        """The yield, Y = sum of w (F / Z) (1 - exp(-Z)) N over ages."""
        return (n * share_caught(self.f_at_age(fbar), self.m)) @ self.weight
