"""Signs, in a fit itself, that its answer should be doubted (chapters 10 and 11).

Each function gives a list of doubts, empty if all is well. The limits are rules of thumb, set wide
so that ordinary noise passes them. A run that shows none of these signs can still be wrong.
"""

from collections.abc import Mapping
from itertools import permutations

import numpy as np
import pandas as pd

from ..._checks.notes import Doubt
from ...equations import Array, share_caught
from ...stock import Stock, mean_f, true_ages
from ...survey import TOTALS

LARGEST_ERROR = 0.4  # the standard error of ln F at which its 95% interval spans a factor of five
NOISY = 0.5  # a survey whose log residuals scatter more than this cannot vouch for a leap in F
LEAST_LIFETIME_F = (
    0.7  # summed over a cohort's life. Under this, a VPA does not even halve an error
)
RECENT = 3  # how many years count as the last years

# Each of these is a factor, up or down, beyond which there is a doubt.
LARGEST_MISS = 1.25  # between the fitted and the observed tonnes
LARGEST_DRIFT = 2.5  # by which a survey moves away from the fit, from its first year to its last
LARGEST_STEP = 2.0  # by which a survey jumps against the fit, from some years to the next few
LARGEST_GAP = 2.0  # between a survey and the fit, or between two surveys, in the last years
LARGEST_SPLIT = 1.4  # the same between two surveys, if it stands well clear of their noise
LARGEST_LEAP = 3.0  # between the last mean F and that of the years before

COMPARE = "See the range of answers with fl.compare_methods(stock), and prefer one near the middle."
EACH_ALONE = (
    "fl.compare_methods(stock) shows the answer from each survey alone. Find out which has changed, "
    "and leave it out with stock.replace(surveys=[the_other])."
)


def of_tuning(
    stock: Stock, f: Array, residuals: Mapping[str, pd.DataFrame], *, is_vpa: bool
) -> list[Doubt]:
    """The doubts that any tuned method can have, from its F and its surveys' residuals."""
    by_year = {name: table.mean(axis=1) for name, table in residuals.items() if table.size}
    ageless = all(table.columns.isin(TOTALS).all() for table in residuals.values())
    if ageless:  # with no cohorts to follow, it takes heavier fishing to reveal a stock's size
        light = light_fishing(stock, f, share_of_m=1 / 2)
    elif is_vpa:  # which depends less on the last F than on all the fishing of a cohort's life
        light = light_fishing(stock, f, share_of_m=1 / 5) or barely_worn_down(stock, f)
    else:
        light = light_fishing(stock, f, share_of_m=1 / 3)
    of_last_f = light + leap(stock, f, residuals)
    return [
        *(closed_year(stock, f) if (stock.catch.to_numpy()[-1] == 0).all() else of_last_f),
        *(
            doubt
            for name, means in by_year.items()
            for doubt in step(name, means) or drift(name, means, alone=len(by_year) == 1)
        ),
        *disagreement(stock, by_year),
    ]


def closed_year(stock: Stock, f: Array) -> list[Doubt]:
    """Nothing was caught in the last year, so its F of 0 is no sign. But is a plus group lost?"""
    if not stock.plus_group or f[-1].any():
        return []
    return [
        Doubt(
            "closed year",
            f"Nothing was caught in {stock.years[-1]}. The plus group is sized from its catch, so "
            "that year's stock lacks it, and is too small. End with the last year that was fished, "
            "by stock.between(first, last).",
        )
    ]


def light_fishing(stock: Stock, f: Array, share_of_m: float) -> list[Doubt]:
    """Is the last mean F under this share of M?"""
    level = mean_f(stock, f[-1])
    if level >= mean_f(stock, stock.m.to_numpy()[-1]) * share_of_m:
        return []
    return [
        Doubt(
            "light fishing",
            f"The fit puts mean F in {stock.years[-1]} at {level:.3f}, far under M. Such "
            "light fishing says little about the size of a stock, so it may be much too large. "
            f"{COMPARE}",
        )
    ]


def lifetime_f(stock: Stock, f: Array) -> float:
    """The sum of F over the true ages, in the mean of the last ten years."""
    return float(f[-10:, : true_ages(stock)].sum(axis=1).mean())


def barely_worn_down(stock: Stock, f: Array) -> list[Doubt]:
    """Do the catches take too little of a cohort for a VPA to converge (chapter 02)?"""
    total = lifetime_f(stock, f)
    if total >= LEAST_LIFETIME_F:
        return []
    return [
        Doubt(
            "light fishing",
            f"Of late, F sums to only {total:.2f} over a cohort's life. A VPA learns a cohort's size "
            f"from how the catches wear it down, so this stock may be much too large. {COMPARE}",
        )
    ]


def leap(stock: Stock, f: Array, residuals: Mapping[str, pd.DataFrame]) -> list[Doubt]:
    """Is the last mean F far from that of the years before, on the word of noisy surveys?"""
    fbar = mean_f(stock, f)
    now, before = fbar[-1], np.median(fbar[-6:-1])
    scatters = [np.sqrt(np.nanmean(t.to_numpy() ** 2)) for t in residuals.values() if t.size]
    if min(scatters, default=0) < NOISY or before / LARGEST_LEAP <= now <= before * LARGEST_LEAP:
        return []
    return [
        Doubt(
            "leap",
            f"Mean F leaps from about {before:.2f} to {now:.2f} in {stock.years[-1]}, and the surveys "
            "are too noisy to vouch for that. Ask whether the fleet's effort changed as much. "
            f"{COMPARE}",
        )
    ]


def drift(name: str, means: pd.Series, alone: bool) -> list[Doubt]:
    """Do a survey's yearly mean residuals follow a line that is steep, and too clear for chance?"""
    if len(means) < 8:
        return []
    years = means.index.to_numpy() - np.mean(means.index)
    slope, middle = np.polyfit(years, means, 1)
    scatter = np.std(means.to_numpy() - middle - slope * years, ddof=2)
    factor = np.exp(abs(slope) * np.ptp(years))
    if factor < LARGEST_DRIFT or abs(slope) < 4 * scatter / np.sqrt(years @ years):
        return []
    if alone:
        advice = (
            "Its later years alone lessen the error, but do not end it: "
            f"survey.replace(index=survey.index.loc[{means.index[len(means) // 2]}:])."
        )
    else:  # a survey that drifts bends the fit, and can make a sound one seem to drift
        advice = f"Or another survey has changed, and bends the fit. {EACH_ALONE}"
    return [
        Doubt(
            "drift",
            f"The residuals of {name} {'rise' if slope > 0 else 'fall'} by a factor of {factor:.1f} "
            f"from {means.index[0]} to {means.index[-1]}, so its catchability, M or the reporting of "
            f"catches has changed. {advice}",
        )
    ]


def step(name: str, means: pd.Series) -> list[Doubt]:
    """Do a survey's yearly mean residuals jump, and stay there, by more than chance allows?

    A fit can absorb a change of gear by bending the stock, which leaves a step but no trend.
    """
    if len(means) < 10:
        return []
    level = means.rolling(RECENT).mean()
    jumps = level.shift(1 - RECENT) - level.shift(1)
    year = jumps.abs().idxmax()
    scatter = np.sqrt((means.diff().drop(year) ** 2).mean() / 2)
    if abs(jumps[year]) < max(np.log(LARGEST_STEP), 4.5 * scatter * np.sqrt(2 / RECENT)):
        return []
    return [
        Doubt(
            "step",
            f"The residuals of {name} step {'up' if jumps[year] > 0 else 'down'} by a factor of "
            f"{np.exp(abs(jumps[year])):.1f} about {year}, as if its gear or the reporting of catches "
            "had changed. Plot .residuals, and make two surveys of it, each with its own q: "
            f"[survey.replace(index=survey.index.loc[:{year - 1}]), "
            f"survey.replace(index=survey.index.loc[{year}:])].",
        )
    ]


def disagreement(stock: Stock, by_year: Mapping[str, pd.Series]) -> list[Doubt]:
    """In the last years, is one survey steadily far above another, or far from the fit?"""
    levels, errors = {"the fit": 0.0}, {"the fit": 0.0}
    for name, means in by_year.items():
        recent = means.loc[stock.years[-1] - RECENT + 1 :]
        if len(recent) > 1:
            # From the steps between years, since a lasting shift would swell the plain scatter.
            levels[name], errors[name] = (
                recent.mean(),
                means.diff().std() / np.sqrt(2 * len(recent)),
            )
    gaps = {}
    for high, low in permutations(levels, 2):
        gap, error = levels[high] - levels[low], np.hypot(errors[high], errors[low])
        wide = gap >= max(np.log(LARGEST_GAP), 3 * error)
        # The fit cannot absorb a split between surveys, and each alone magnifies it in the stock.
        split = "the fit" not in (high, low) and gap >= max(np.log(LARGEST_SPLIT), 4 * error)
        if wide or split:
            gaps[high, low] = gap
    if not gaps:
        return []
    (high, low), gap = max(gaps.items(), key=lambda pair: pair[1])
    advice = EACH_ALONE if len(by_year) > 1 else f"Plot .residuals. {COMPARE}"
    return [
        Doubt(
            "disagreement",
            f"In the last years {high} has {np.exp(gap):.1f} times the fish that {low} has. {advice}",
        )
    ]


def poorly_settled(error: float, advice: str) -> list[Doubt]:
    """Is the standard error of the log of the last mean F large?"""
    if error <= LARGEST_ERROR:
        return []
    return [
        Doubt(
            "poorly settled",
            f"The data barely settle the last mean F: its log has a standard error of {error:.1f}. "
            f"{advice}",
        )
    ]


def missed_tonnes(stock: Stock, n: Array, f: Array, advice: str) -> list[Doubt]:
    """Is the model's own catch far from the observed tonnes, of late or in many of the years?"""
    observed = stock.catch
    weight = observed * 0 + 1 if stock.catch_weight is None else stock.catch_weight
    fitted = (weight * n * share_caught(f, stock.m.to_numpy())).where(observed > 0)
    ratio = (fitted.sum(axis=1) / (weight * observed).sum(axis=1)).dropna()
    miss = np.log(ratio).abs()
    missed = miss > np.log(LARGEST_MISS)
    if missed.iloc[-RECENT:].any():
        year = miss.iloc[-RECENT:].idxmax()
    elif missed.mean() > 0.2:
        year = miss.idxmax()
    else:
        return []
    return [
        Doubt(
            "missed tonnes",
            f"The model's own catch in {year} is {ratio[year]:.2f} of the observed, and it misses by a "
            f"fifth or more in {missed.sum()} of {len(missed)} years. {advice}",
        )
    ]
