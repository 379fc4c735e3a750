"""Predation (chapter 12): M = M1 + M2, where M2 depends on the numbers that the VPAs give.

For a predator with ration R, and prey groups k of weight w and suitability U:

    food  = sum of U[k] mean_N[k] w[k]  +  U_other B_other
    M2[k] = sum over predators of  mean_N R U[k] / food

A group is one age of one stock. Tables are [year, group], with the stocks side by side; U and the
stomach shares S are [predator group, prey group]. S[k] = U[k] mean_N[k] w[k] / food.
"""

from dataclasses import dataclass

import numpy as np

from ...equations import TINY, Array, exact_step
from ..vpa.sweep import Assumptions, sweep


def predation(mean_n: Array, weight: Array, ration: Array, u: Array, other_food: float) -> Array:
    """M2[k] = sum over predators of mean_N R U[k] / food."""
    u_other = (1 - u.sum(axis=1)).clip(0)
    # `@` multiplies and sums: here over the prey, and in the last line over the predators.
    food = (mean_n * weight) @ u.T + other_food * u_other
    return (mean_n * ration / (food + TINY)) @ u


def mean_numbers(n: Array, z: Array) -> Array:
    """mean_N = N (1 - exp(-Z)) / Z: the number alive, on average, during the year."""
    z = z + TINY
    return n * -np.expm1(-z) / z


def suitability_from_stomachs(s: Array, biomass: Array, other_food: float) -> Array:
    """U[k] = (S[k] / B[k]) / (sum of S[j] / B[j] + S_other / B_other), with B = mean_N w."""
    liking = s / (biomass + TINY)
    s_other = (1 - s.sum(axis=1)).clip(0)
    liking_other = s_other / other_food if other_food else s_other
    return liking / (liking.sum(axis=1) + liking_other + TINY)[:, None]


@dataclass(frozen=True)
class Species:
    """One stock's columns in the tables, and what its VPA assumes."""

    groups: slice
    assumed: Assumptions
    plus_group: bool


@dataclass(frozen=True, kw_only=True)
class Sea:
    """All the stocks, and who eats whom."""

    species: list[Species]
    catch: Array
    m1: Array
    weight: Array
    ration: Array
    other_food: float
    shares: Array  # U, or S if there is a stomach year
    stomach_year: int | None  # its row in the tables

    def renew(self, m2: Array) -> Array:
        """One round: VPAs with this M2, and the M2 that their numbers imply. Both are flat."""
        mean_n = self.mean_n(m2.clip(0).reshape(self.catch.shape))
        u = self.suitability(mean_n)
        return predation(mean_n, self.weight, self.ration, u, self.other_food).ravel()

    def mean_n(self, m2: Array) -> Array:
        """The mean numbers of every group, from a VPA of each stock with M = M1 + M2."""
        m = self.m1 + m2
        n, f = np.empty(m.shape), np.empty(m.shape)
        for one in self.species:
            k = one.groups
            n[:, k], f[:, k] = sweep(
                self.catch[:, k], m[:, k], exact_step, one.assumed, one.plus_group
            )
        return mean_numbers(n, f + self.m1 + m2)

    def suitability(self, mean_n: Array) -> Array:
        """U: as given, or as the stomachs imply with these numbers."""
        y = self.stomach_year
        if y is None:
            return self.shares
        return suitability_from_stomachs(self.shares, mean_n[y] * self.weight[y], self.other_food)
