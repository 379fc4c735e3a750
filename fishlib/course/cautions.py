"""Cautions: what follows from a choice that earns its points, but is far-fetched.

Each function yields nothing for an ordinary choice, and else a sentence in the student's own
numbers. docs/evidence.md tells how the limits did on the twelve stocks.
"""

from collections.abc import Iterator
from functools import lru_cache

import pandas as pd

from ..assess.assessment import Assessment
from ..assess.cohort_analysis import cohort_analysis
from ..predict.equilibrium.reference_points import reference_points
from ..predict.forecast import forecast
from ..predict.population import Population
from ..predict.targets import Effort
from ..stock import Stock
from .assignment_stock import settled, true_catch

FAR = 2.5  # times above or below what the stock's own data suggest
HIGHEST_F = 1.5  # leaves under a quarter of the fish alive, even with no natural deaths
CUSTOMARY_M = (0.15, 0.3)  # assumed for want of anything better, whatever the stock
LEAST_CATCH = 0.1  # the share of the fish caught that the ages of mean F should hold
HUGE_COHORT = 5  # times the most fish of that age in any earlier year


def is_far(value: float, *usual: float, times: float = FAR) -> bool:
    """Whether `value` is more than so many times above all the usual ones, or below them."""
    return not min(usual) / times <= value <= max(usual) * times


def _sizes(run: Assessment) -> tuple[str, str, pd.Series]:
    """The measure of the stock, its unit and its values. Assignment 1 needs no weights."""
    if "ssb" in (summary := run.summary()) and summary.ssb.notna().all():
        return "the spawning stock", "t", summary.ssb
    return "the stock", "thousand fish", run.n.sum(axis="columns")


def size_beside(run: Assessment, other: Assessment, year: int) -> str:
    """Words to follow "That makes"."""
    (name, unit, own), others = _sizes(run), _sizes(other)[2]
    return f"{name} of {year} {own[year]:,.0f} {unit}, against {others[year]:,.0f} {unit}"


def _rerun(run: Assessment, stock: Stock, f_last: pd.Series) -> Assessment:
    return cohort_analysis(stock, f_last, f_oldest=run.f[true_catch(stock).columns[-1]])


@lru_cache(4)
def _steady_f(stock: Stock) -> pd.Series:
    """F by age in the last year, had fishing gone on as before. No student's guess moves it."""
    return settled(stock).f.iloc[-1]


def about_last_f(run: Assessment, original: Stock, first_guess: bool = False) -> Iterator[str]:
    """A first guess is high on purpose, so only an extreme one is too high."""
    year, (low, high) = run.stock.years[-1], original.fbar_ages
    f, steady_f = run.f.iloc[-1], _steady_f(original)
    level, steady = f.loc[low:high].mean(), steady_f.loc[low:high].mean()
    usual = [steady, *_published_f(original)]
    if level > HIGHEST_F or (is_far(level, *usual) and (level < steady or not first_guess)):
        other = _rerun(run, run.stock, f * steady / level)
        yield (
            f"Your F in {year} averages {level:.2f} at ages {low}-{high}, where fishing as in the "
            f"years before would give about {steady:.2f}. That makes {size_beside(run, other, year)}. "
            "Give a reason why fishing has changed so much, or choose a nearer value."
        )
        return
    ratio = run.n.iloc[-1] / run.n.iloc[:-1].max()
    age = ratio.idxmax()
    if ratio[age] > HUGE_COHORT and f[age] < steady_f[age] / FAR:
        yield (
            f"Your F of {f[age]:.2g} at age {age} in {year} makes {run.n.loc[year, age]:,.0f} "
            f"thousand fish, {ratio[age]:.0f} times the most of that age in any earlier year. Say "
            "why you believe in them, or raise that F."
        )


def _published_f(stock: Stock) -> list[float]:
    summary = stock.published.get("summary")
    if summary is None or "fbar" not in summary:
        return []
    return list(summary["fbar"].reindex(stock.years[-1:]).dropna())


def about_m(run: Assessment, original: Stock) -> Iterator[str]:
    """M sets the size of the whole series."""
    own, usual = (x.m.to_numpy().mean() for x in (run.stock, original))
    if is_far(own, usual) and not CUSTOMARY_M[0] <= round(own, 6) <= CUSTOMARY_M[1]:
        other = _rerun(run, original, run.f.iloc[-1])
        yield (
            f"Your M averages {own:.2f}, and the stock came with {usual:.2f}. That makes the typical "
            f"recruitment {run.recruits.median():,.0f} thousand, against "
            f"{other.recruits.median():,.0f} thousand. Give a source for it, or choose a nearer value."
        )


def about_oldest_f(run: Assessment) -> Iterator[str]:
    """Set beside the F of the ages just below, in a run where the oldest age borrows theirs."""
    oldest, years = true_catch(run.stock).columns[-1], run.stock.years
    other = cohort_analysis(run.stock, run.f.iloc[-1], oldest_from=(oldest - 2, oldest - 1))
    own, usual = (x.f[oldest].iloc[:-1].median() for x in (run, other))
    if own > max(HIGHEST_F, FAR * usual) or own < usual / (2 * FAR):
        yield (
            f"Your F at age {oldest} is typically {own:.2g}, where the two ages below would give "
            f"{usual:.2g}. That makes {size_beside(run, other, years[len(years) // 2])}. Say why the "
            "oldest fish are fished so differently, or let them follow the ages just below."
        )


def about_ages(run: Assessment, original: Stock) -> Iterator[str]:
    """The ages of mean F should be those that the fishery lives on."""
    (low, high), usual = run.stock.fbar_ages, original.fbar_ages
    caught = original.catch.sum()
    share = caught.loc[low:high].sum() / caught.sum()
    if share < LEAST_CATCH and (low, high) != usual:
        other = run.f.loc[:, usual[0] : usual[1]].mean(axis="columns")
        yield (
            f"Your ages for mean F, {low}-{high}, hold only {share:.1%} of the fish caught. Their "
            f"mean F is typically {run.fbar.median():.2g}, against {other.median():.2g} at ages "
            f"{usual[0]}-{usual[1]}. Say why they stand for the fishery, or take ages that are caught more."
        )


def about_advised_f(start: Population, f: float) -> Iterator[str]:
    """Advice is far-fetched only if it is far both from today's F and from F30%."""
    today, f30 = start.last_f or 0, reference_points(start).f["f30"]
    usual = min(today, f30)
    own, other = (forecast(start, [Effort(x)] * 2) for x in (f, usual))
    too_high = f > HIGHEST_F or (f > 2 * f30 and f > 1.25 * today)
    # Near its lowest, a stock may well be given a rest.
    too_low = f < usual / 3 and own.ssb.iloc[0] > 1.4 * start.past_ssb.min()
    if too_high or too_low:
        yield (
            f"You advise F = {f:.2f}, where today's is {today:.2f} and F30% is {f30:.2f}. It takes "
            f"{own.yields.iloc[0]:,.0f} t, and leaves {own.ssb.iloc[1]:,.0f} t of spawners a year "
            f"later. F = {usual:.2f} would take {other.yields.iloc[0]:,.0f} t, and leave "
            f"{other.ssb.iloc[1]:,.0f} t. Tell the reader why that is worth it, or choose a nearer value."
        )
