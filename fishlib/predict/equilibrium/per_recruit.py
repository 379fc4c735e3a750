"""Yield and spawning stock per recruit (chapter 05, "The life of one recruit")."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from ..._checks import inputs
from ..._checks.notes import noted
from ...equations import Array
from ...errors import InputError
from ..biology import Biology
from ..population import Population

Levels: TypeAlias = float | Sequence[float] | Array | pd.Series  # one mean F, or several


def one_recruit(biology: Biology, fbar: float | Array) -> "Life":
    """Follow one recruit through its life at a constant mean F.

        N[first age] = 1,  N[a + 1] = N[a] exp(-Z[a])

    A plus group holds all later ages too: N (1 + exp(-Z) + exp(-2Z) + ...) = N / (1 - exp(-Z)).
    """
    z = biology.f_at_age(fbar) + biology.m
    z_so_far = z.cumsum(axis=-1) - z
    n = np.exp(-z_so_far)
    if biology.plus_group:
        if not z[..., -1].all():
            raise InputError("Nothing ever dies in the plus group. Give it an M above 0.")
        n[..., -1] /= -np.expm1(-z[..., -1])
    return Life(n, biology.yields(n, fbar), biology.ssb(n, fbar))


class Life(NamedTuple):
    """What one recruit comes to: the share alive at each age, and kg of yield and of spawners."""

    n: Array
    yields: Array
    ssb: Array


def per_recruit(population: Population, f: Levels) -> pd.DataFrame:
    """Lifetime `yields` and `ssb` from one recruit, in kg, for one mean F or a list of them.

    As in chapter 05, with N[first age] = 1 and N[a + 1] = N[a] exp(-Z[a]):

        yields = sum over ages of w (F / Z) (1 - exp(-Z)) N
        ssb = phi = sum over ages of N times stock weight times maturity

    `fl.predict.equilibrium.per_recruit.one_recruit` does this arithmetic.

    Harder fishing leaves fewer spawners:

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> fl.per_recruit(start, [0, 0.2, 0.8]).ssb.round(1).tolist()
    [14.3, 4.6, 0.5]
    """
    levels = pd.Index(
        [inputs.number(value, "F") for value in np.asarray(f).ravel()], name="F", dtype=float
    )
    life = one_recruit(Biology(population), levels.to_numpy())
    table = pd.DataFrame({"yields": life.yields, "ssb": life.ssb}, levels)
    # One recruit's life does not depend on the recruitment curve, and so is free of its notes.
    return noted(table, population._notes_without_curve)
