"""One simulated history: the fish, the fishery, two surveys, and a trouble in the last years.

All histories have the same years, ages and tables, and the fish are drawn with no regard to the
trouble. So only an assessment can tell one trouble from another.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...equations import Array, aged, share_caught
from ...stock import Stock
from ...survey import Survey
from .troubles import DRIFTS, RISE_IN_M, SELECTION, UNREPORTED

YEARS = pd.RangeIndex(2000, 2025, name="year")
AGES = pd.RangeIndex(1, 10, name="age")  # the last is a plus group
FBAR_AGES = (4, 7)
SURVEYS = {"spring": 0.25, "autumn": 0.75}  # the share of the year gone
SURVEYED = 7  # ages, from the youngest
RUN_IN = 15  # years before the first catch, which let the cohorts grow uneven
CATCH_ERROR, SURVEY_ERROR, YEAR_EFFECT = 0.05, 0.15, 0.04  # standard deviations of the logarithm


class Rates(NamedTuple):
    """What really went on. Years go down; `f` and `m` have the ages across."""

    f: Array
    m: Array
    reported: Array  # the share of the catch
    gain: dict[str, Array]  # each survey's catchability, over what it was at first
    story: str


def history(trouble: str, random: np.random.Generator, name: str) -> Stock:
    """The data as a working group would get them, with the truth in `.published`.

    >>> history("none", np.random.default_rng(1), "Simulated").catch.shape
    (25, 9)
    """
    ages = AGES.to_numpy()
    stated_m = round(random.uniform(0.15, 0.25), 2)
    growth = (1 - np.exp(-random.uniform(0.2, 0.35) * (ages + 0.5))) ** 3
    weight = (random.uniform(2, 8) * growth).round(3)
    maturity = _ogive(random.uniform(3, 4)).round(2)
    usual_recruits = 10 ** random.uniform(3.5, 6)

    rates = _rates(trouble, stated_m, random)
    z = rates.f + rates.m
    n, n_next = _numbers(z, usual_recruits, random)
    caught = n * share_caught(rates.f, rates.m)
    reported = caught * rates.reported[:, None]
    truth = {
        "recruits": n[:, 0],
        "ssb": n @ (weight * maturity),
        "fbar": _mean_f(rates.f),
        "yields": caught @ weight,
    }
    selection = rates.f[-1] / _mean_f(rates.f)[-1]
    return Stock(
        _sampled(reported, CATCH_ERROR, random),
        stated_m,
        catch_weight=weight,
        stock_weight=weight,
        maturity=maturity,
        plus_group=True,
        fbar_ages=FBAR_AGES,
        surveys=[_survey(x, n, z, rates.gain[x], random) for x in SURVEYS],
        name=name,
        description="Simulated: these are not real catches or surveys.",
        notes="The catches and the surveys carry sampling errors.",
        published={
            "truth": pd.DataFrame(truth, YEARS),
            "next_year": pd.DataFrame(
                {"n": n_next, "selection": selection, "m": rates.m[-1]}, AGES
            ),
            "secret": pd.DataFrame(
                {"trouble": [trouble], "story": rates.story, "reported": rates.reported[-1]}
            ),
        },
    )


def _ogive(half: float | Array) -> Array:
    """A share that rises with age, and is a half at the age `half`."""
    return np.asarray(1 / (1 + np.exp(-2 * (AGES.to_numpy() - half))))


def _mean_f(f: Array) -> Array:
    return f[:, AGES.slice_indexer(*FBAR_AGES)].mean(axis=1)


def _rates(trouble: str, stated_m: float, random: np.random.Generator) -> Rates:
    """A fishery that waxes and wanes, and then the trouble."""
    years = YEARS.to_numpy()
    level = np.interp(years, np.linspace(years[0], years[-1], 4), random.uniform(0.35, 0.7, 4))
    level *= random.lognormal(0, 0.06, len(years))
    half_selected = np.full(len(years), random.uniform(2.4, 3))
    m, reported = np.full((len(years), len(AGES)), stated_m), np.ones(len(years))
    gain = {name: np.ones(len(years)) for name in SURVEYS}

    first = int(random.integers(2017, 2020))
    since = years >= first
    story = "Nothing was wrong. Any pattern that you saw was sampling error."
    if trouble == UNREPORTED:
        reported[since] = random.uniform(0.35, 0.45)
        story = f"From {first}, only {reported[-1]:.0%} of the catch was reported."
    elif trouble == RISE_IN_M:
        m[since] += random.uniform(0.35, 0.45)
        story = f"In {first}, M rose from {stated_m:.2f} to {m[-1, 0]:.2f} at all ages."
    elif trouble == SELECTION:
        half_selected[since] += random.choice([-1, 1]) * random.uniform(0.7, 0.9)
        story = (
            f"In {first}, the age at which fish are half selected by the fleet moved from "
            f"{half_selected[0]:.1f} to {half_selected[-1]:.1f}."
        )
    elif trouble in DRIFTS:
        rate = random.uniform(0.13, 0.17)
        gain[DRIFTS[trouble]][since] = (1 + rate) ** (years[since] - first + 1)
        story = f"From {first}, the {DRIFTS[trouble]} survey's q grew by {rate:.0%} a year."
    return Rates(level[:, None] * _ogive(half_selected[:, None]), m, reported, gain, story)


def _numbers(z: Array, usual_recruits: float, random: np.random.Generator) -> tuple[Array, Array]:
    """N on 1 January of each year, and of the year after the last."""
    n, rows = np.zeros(len(AGES)), []
    for deaths in [z[0]] * RUN_IN + list(z):
        n[0] = usual_recruits * random.lognormal(0, 0.4)
        rows.append(n)
        n = aged(n * np.exp(-deaths), True)
    n[0] = usual_recruits
    return np.array(rows[RUN_IN:]), n


def _survey(name: str, n: Array, z: Array, gain: Array, random: np.random.Generator) -> Survey:
    timing = SURVEYS[name]
    q = 10 ** random.uniform(-2.5, -1.5) * _ogive(random.uniform(0.5, 1.5))
    by_year = gain * random.lognormal(0, YEAR_EFFECT, len(gain))
    index = by_year[:, None] * q * n * np.exp(-timing * z)
    return Survey(_sampled(index[:, :SURVEYED], SURVEY_ERROR, random), (timing, timing), name)


def _sampled(exact: Array, error: float, random: np.random.Generator) -> pd.DataFrame:
    """With sampling error, to four figures."""
    table = pd.DataFrame(exact * random.lognormal(0, error, exact.shape), YEARS)
    return table.set_axis(AGES[: exact.shape[1]], axis="columns").map(lambda x: float(f"{x:.4g}"))
