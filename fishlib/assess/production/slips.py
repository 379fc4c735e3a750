"""Slips in a column of catches or an index: codes for missing values, mixed units, the wrong column.

Each check looks at the data alone, before any fit. Its doubt names the years.
"""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ..._checks.inputs import roughly, stretches
from ..._checks.notes import Doubt

CODES = [99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99_999, 999_999, 9_999_999]
STANDS_OUT = 1.3  # a code is this many times above both its neighbours, or below both
NEW_UNIT = 300  # a jump by this factor: tonnes to kg is 1000, less what the year itself changed
INDEX_JUMP = 8  # a factor that is too much for a stock in one step, if its index is otherwise calm
LONE_RECORD = 5  # how many times the next largest a record catch may be
# Words in a column's heading.
AN_ERROR = {"se", "sd", "cv", "stdev"}
EFFORT = {"effort", "hooks", "trips", "days", "hours", "boats", "vessels"}
A_RATE = {"per", "cpue", "lpue", "rate", "index", "catch", "kg", "/"}


def in_catch(catch: pd.Series) -> Iterator[Doubt]:
    """The doubts about the catches, which have no gaps."""
    remedy = "put your best estimate of the catch there"
    coded = _coded(catch)
    yield from _doubts_of_codes(coded, "catch", remedy)
    yield from _sudden_zeros(catch)
    real = catch[catch > 0].drop(coded.index)
    yield from list(_jumps(real, "catch", NEW_UNIT)) or _lone_record(real)


def in_index(index: pd.Series, what: str, catch: pd.Series) -> Iterator[Doubt]:
    """The doubts about one index, which messages call `what`."""
    index = index.dropna()
    coded = _coded(index)
    yield from _doubts_of_codes(coded, what, "leave a gap there")
    real = index.drop(coded.index)
    if len(real) > 2:
        usual_step = np.median(np.abs(np.diff(np.log(real))))
        limit = np.clip(np.exp(6 * usual_step), INDEX_JUMP, NEW_UNIT)
        yield from _jumps(real, what, limit)
    if other := _something_else(index, catch):
        words = (
            f"The {what} seems to be {other}. An index rises and falls with the stock, as a "
            "survey does, or catch / effort. Give only such columns."
        )
        yield Doubt("not an index", words)


def _coded(values: pd.Series) -> pd.Series:
    """The values such as 99 and 999 that stand out from their neighbours, or keep coming back."""
    is_code = values.isin(CODES)
    suspects, others = values[is_code], values[~is_code]
    years = []
    for year, value in suspects.items():
        near = [*others.loc[:year].tail(1), *others.loc[year:].head(1)]
        fits_in = near and min(near) / STANDS_OUT <= value <= max(near) * STANDS_OUT
        if not fits_in or (suspects == value).sum() > 2:
            years.append(year)
    return suspects.loc[years]


def _doubts_of_codes(coded: pd.Series, what: str, remedy: str) -> Iterator[Doubt]:
    for code in coded.unique():
        years = stretches(coded.index[coded == code])
        words = f"The {what} is {code:.10g} in {years}. If that is a code for a missing value, {remedy}."
        yield Doubt("codes", words)


def _sudden_zeros(catch: pd.Series) -> Iterator[Doubt]:
    """Is there a run of zeros right beside a large catch?"""
    zero = catch == 0
    if not zero.any():
        return
    large = catch > catch[~zero].mean() / 3
    beside_large = large.shift(1, fill_value=False) | large.shift(-1, fill_value=False)
    run = (~zero).cumsum()  # the same number all along a run of zeros
    sudden = zero & run.isin(run[zero & beside_large])
    if sudden.any():
        yield Doubt(
            "codes",
            f"The catch is 0 in {stretches(catch.index[sudden])}, next to a large catch. That is "
            "right if there was no fishing. If the catch is only unknown, put your best estimate "
            "there, or leave out such years at either end.",
        )


def _jumps(values: pd.Series, what: str, limit: float) -> Iterator[Doubt]:
    """Does a value differ from the one before it by more than this factor?"""
    ratios = (values / values.shift()).dropna()
    jumps = ratios[(ratios > limit) | (ratios < 1 / limit)]
    if len(jumps):
        year, ratio = jumps.index[0], jumps.iloc[0]
        before = values.index[values.index.get_loc(year) - 1]
        later = f", and it jumps again in {stretches(jumps.index[1:])}" if len(jumps) > 1 else ""
        yield Doubt(
            "units",
            f"The {what} is {roughly(max(ratio, 1 / ratio))} times "
            f"{'larger' if ratio > 1 else 'smaller'} in {year} than in {before}{later}. Look for "
            "a change of unit, such as tonnes to kg, or a slip in typing: all years need one unit.",
        )


def _lone_record(catch: pd.Series) -> Iterator[Doubt]:
    """One huge catch sets the least size of the stock, so a slip there moves everything."""
    if len(catch) < 5:
        return
    record, second = catch.nlargest(2)
    if record > LONE_RECORD * second:
        yield Doubt(
            "units",
            f"The catch of {catch.idxmax()} is {roughly(record / second)} times the next largest. "
            "Check its unit and its decimal point, and that it is not a total.",
        )


def _something_else(index: pd.Series, catch: pd.Series) -> str:
    """What a column is, if its values or its heading show that it is no index."""
    heading = set(re.findall(r"[a-z]+|/", str(index.name).lower()))
    if heading in ({"year"}, {"yr"}) or (len(index) and (index == index.index).all()):
        return "the year"
    shared = index.reindex(catch.index).dropna()
    if len(shared) > 2 and (shared == catch[shared.index]).all():
        return "the catch itself"
    if heading & AN_ERROR:
        return f'a measure of error, by its heading "{index.name}"'
    if heading & EFFORT and not heading & A_RATE:
        return f'effort, by its heading "{index.name}"'
    return ""
