"""The sentences and the rounded figures of an advice sheet."""

import math
from collections.abc import Callable

import pandas as pd

from .._checks.inputs import extent
from ..assess.assessment import Assessment
from ..predict.advice.advised_f import Advised, Spawning
from ..predict.advice.scenarios import LABELS, Scenarios
from ..predict.projection import MAX_F
from ..predict.targets import Effort

BLANK = "–"


def ices_round(value: float) -> str:
    """Two significant figures, or three if the first is a 1. It is for F and percentages, not tonnes.

    This is ICES's rule, as `icesRound` in its R package icesAdvice has it.

    >>> ices_round(0.2468), ices_round(0.123456), ices_round(584)
    ('0.25', '0.123', '580')
    """
    if not value:
        return "0"
    digits, _, power = f"{abs(value):.6e}".partition("e")
    figures = 3 if digits.startswith("1") else 2
    decimals = figures - 1 - int(power)
    return f"{round(value, decimals):.{max(decimals, 0)}f}"


def _change(percent: float) -> str:
    """A change with its sign. One that is only a solver's last digits is none."""
    if math.isclose(percent, 0, abs_tol=0.001):
        return "0%"
    return f"{'+' if percent > 0 else ''}{ices_round(percent)}%"


def headline(catch: float, f: float, year: int) -> str:
    """The one sentence that most readers want."""
    if not f:
        return f"There should be no catch in {year}."
    return (
        f"The catch in {year} should be no more than {catch:,.0f} tonnes, at a mean F of "
        f"{ices_round(f)}."
    )


def status(
    assessment: Assessment, spawning: Spawning, advised: Advised, points: dict[str, float]
) -> str:
    """Why this F is advised, and how the stock and its fishing stand against the points."""
    year, f = assessment.stock.years[-1], assessment.fbar.iloc[-1]
    over = "over" if f > points["fmsy"] else "not over"
    sentences = [
        _reason(spawning, advised, points, last_assessed=year),
        _under_blim(assessment, spawning, advised, points["blim"]),
        f"Mean F in {year} was {ices_round(f)}, which is {over} Fmsy.",
    ]
    return " ".join(filter(None, sentences))


def _reason(
    spawning: Spawning, advised: Advised, points: dict[str, float], last_assessed: int
) -> str:
    """The stock that the rule uses, and what the rule makes of it."""
    ssb, year = spawning.before, spawning.year_before
    how = "estimated" if year == last_assessed else "forecast"
    under = [LABELS[name] for name in ("blim", "btrigger") if ssb < points[name]]
    place = f"under {' and under '.join(under)}" if under else "not under MSY Btrigger"
    stock = f"The rule uses the spawning stock in {year}, {how} at {ssb:,.0f} t, which is {place}"
    if not advised.for_blim:
        lowered = ssb < points["btrigger"]
        return f"{stock}, so {'Fmsy is lowered in proportion' if lowered else 'F is Fmsy'}."
    if advised.f:
        return f"{stock}. F is lowered until the stock in {spawning.year_after} is not under Blim."
    return f"{stock}. Even with no catch, the stock in {spawning.year_after} will be under Blim."


def _under_blim(assessment: Assessment, spawning: Spawning, advised: Advised, blim: float) -> str:
    """A sentence on the other years, from the last of the data on, in which it is under Blim."""
    outlook = spawning.outlook
    stocks = {assessment.stock.years[-1]: assessment.ssb.iloc[-1]}
    if outlook.interim_ssb is not None:
        stocks[outlook.year - 1] = outlook.interim_ssb
    stocks |= outlook.forecast([Effort(advised.f)] * 2)[0].ssb.to_dict()
    told = (spawning.year_before, spawning.year_after)
    years = [str(year) for year, ssb in stocks.items() if ssb < blim and year not in told]
    if not years:
        return ""
    going_on = ", if this F goes on" if str(outlook.year + 1) in years else ""
    also = " also" if spawning.before < blim else ""
    return f"The stock is{also} under Blim in {_listed(years)}{going_on}."


def basis(assessment: Assessment, spawning: Spawning, found: Scenarios, start_cv: float) -> str:
    """What a reader needs to understand the table of options, and where it is not as ICES's are."""
    stock, outlook, year = assessment.stock, spawning.outlook, spawning.year_after
    sentences = [
        f"Assessment: {assessment.method or 'not named'}, {extent(stock.years)}. Mean F is over "
        f"ages {extent(stock.fbar_ages)}. SSB is the spawning stock of {year},",
        "since these fish spawn late." if spawning.late else f"and its change is from {year - 1}.",
    ]
    if outlook.interim is None:
        sentences.append("There is no intermediate year, as there usually is in ICES.")
    if spawning.fished_first:
        sentences.append(f"The spawners of {outlook.year + 1} assume the same F again.")
    if found.too_high:
        sentences.append(f"{_listed(found.too_high)} cannot be reached, even with no catch.")
    if found.too_low:
        sentences.append(f"{_listed(found.too_low)} would take a mean F of over {MAX_F:g}.")
    if outlook.last_catch:
        sentences.append(
            f"The change in catch is from the {outlook.last_catch:,.0f} t of {outlook.year - 1}, "
            "where ICES compares with its last advice and the quota."
        )
    sentences.append(
        "The risk is that of SSB under Blim if the catch is set as a quota, with a CV of "
        f"{start_cv:g} in today's stock. It plays no part in the rule."
    )
    return " ".join(sentences)


def _listed(names: list[str]) -> str:
    """Years, or the points that rows aim at, as in "Blim, Bpa and MSY Btrigger"."""
    *others, last = (name.removeprefix("SSB = ") for name in names)
    return f"{', '.join(others)} and {last}" if others else last


def written_options(found: Scenarios, spawning: Spawning) -> pd.DataFrame:
    """The table of options in words and rounded numbers. As in ICES, a row out of reach is blank."""
    year, tonnes = spawning.outlook.year, "{:,.0f}".format
    columns: dict[str, tuple[str, Callable[[float], str]]] = {
        "yields": (f"Catch {year} (t)", tonnes),
        "fbar": ("Mean F", ices_round),
        "ssb": (f"Spawners {year} (t)", tonnes),
        "ssb_change_from_last_year": (f"Change from {year - 1}", _change),
        "ssb_next": (f"Spawners {year + 1} (t)", tonnes),
        "ssb_change": (f"Change from {year}" if spawning.late else "Change in spawners", _change),
        "catch_change": ("Change in catch", _change),
        "risk": ("Risk", "{:.1%}".format),
    }
    if not spawning.fished_first:  # it is the same in every row, and stands above the table
        del columns["ssb"]
    table = found.table
    cells = {head: table[name].map(form) for name, (head, form) in columns.items() if name in table}
    rows = [*table.index, *found.too_low, *found.too_high]
    return pd.DataFrame(cells).reindex(rows, fill_value=BLANK)


def written_points(ours: dict[str, float], published: dict[str, float]) -> pd.DataFrame:
    """A row of our points, and one of the published ones if there are any."""

    def written(name: str, points: dict[str, float]) -> str:
        """ICES gives a reference F as it was agreed, to as many as three decimals."""
        if name not in points:
            return BLANK
        return f"{points[name]:.3f}" if is_f(name) else f"{points[name]:,.0f} t"

    rows = {"This sheet": ours} | ({"Published": published} if published else {})
    names = [name for name in LABELS if name in ours or name in published]
    cells = {LABELS[name]: [written(name, row) for row in rows.values()] for name in names}
    return pd.DataFrame(cells, list(rows))


def is_f(name: object) -> bool:
    """Is this point a mean F? The others are tonnes."""
    return str(name).startswith("f")
