"""A second opinion (chapter 11): several methods on one stock, with all its surveys and each alone.

This file runs them and judges their agreement. `fl.compare_methods` adds the table and the picture.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from .._checks import inputs
from .._checks.notes import Doubt, hushed
from .._progress import progress
from ..errors import InputError
from ..stock import Stock
from .adapt import adapt
from .assessment import Assessment
from .catch_at_age import catch_at_age
from .state_space.fit import state_space
from .tuning.fitted import Fitted
from .tuning.rerun import Method, attempt
from .tuning.survey_indices import named_surveys
from .xsa import xsa

TUNED: list[Method] = [xsa, adapt, catch_at_age, state_space]
ALL = "all surveys"
METHODS_APART = 1.5  # the highest answer over the lowest, above which they disagree
SURVEYS_APART = 1.7  # wider, since one survey alone is noisier
FEWEST_AGES = 3  # a survey of fewer, such as one of recruits, is not expected to stand alone
WORDS = {"ssb": "spawning stock", "fbar": "mean F"}


class Opinion(NamedTuple):
    """One method on one choice of surveys. If it refused, `run` is None and `refusal` says why."""

    method: str
    surveys: str
    run: Assessment | None
    refusal: str

    @property
    def name(self) -> str:
        """Such as "xsa", or "xsa, spring alone"."""
        return self.method if self.surveys == ALL else f"{self.method}, {self.surveys}"


def ask(
    stock: Stock, methods: Mapping[str, Method] | Iterable[Method] | None, each_survey: bool
) -> list[Opinion]:
    """Run every method on the stock, and then on each of its surveys alone."""
    inputs.expect(stock, Stock, "Give the stock itself, such as run.stock.")
    named = _by_name(TUNED if methods is None else methods)
    stocks = {ALL: stock}
    if each_survey and len(stock.surveys) > 1:
        with hushed():
            for name, survey in named_surveys(stock).items():
                stocks[f"{name} alone"] = stock.replace(surveys=[survey])
    opinions, untuned = [], set()
    for surveys, name in progress([(s, m) for s in stocks for m in named], "Comparing methods"):
        if name in untuned:  # it would give the same answer again
            continue
        run, refusal = attempt(named[name], stocks[surveys])
        opinions.append(Opinion(name, surveys, run, refusal))
        if surveys == ALL and run is not None and not _is_tuned(run):
            untuned.add(name)
    if all(opinion.run is None for opinion in opinions):
        first = opinions[0]
        raise InputError(f"No method could assess {stock.name}. {first.name}: {first.refusal}")
    return opinions


def _is_tuned(run: Assessment) -> bool:
    """Did it use a survey?"""
    return isinstance(run, Fitted) and bool(run.catchability)


def _by_name(methods: Mapping[str, Method] | Iterable[Method]) -> dict[str, Method]:
    """A list of functions gets their own names."""
    example = '{"XSA": fl.xsa, "mine": my_function}'
    if isinstance(methods, str) or not isinstance(methods, Iterable) or not methods:
        raise InputError(f"Give the methods by name, as in {example}.")
    if isinstance(methods, Mapping):
        return {str(name): method for name, method in methods.items()}
    named = {}
    for place, method in enumerate(methods, 1):
        name = getattr(method, "__name__", "")
        named[name if name.isidentifier() and name not in named else f"method {place}"] = method
    return named


def apart(values: pd.Series) -> float:
    """The highest over the lowest."""
    if values.max() == values.min():
        return 1.0
    return float(values.max() / values.min()) if values.min() > 0 else np.inf


def disagreement(stock: Stock, last: pd.DataFrame, quantity: str, year: int) -> list[Doubt]:
    """At most one doubt. `last` has that year's `quantity`, with surveys down and methods across."""
    what = f"{WORDS[quantity]} of {year}"
    together = last.loc[ALL].dropna()
    wide_enough = [
        f"{name} alone"
        for name, survey in named_surveys(stock).items()
        if survey.index.ndim == 1 or survey.index.shape[1] >= FEWEST_AGES
    ]
    # The median, so that one method gone astray is not blamed on a survey.
    alone = last.reindex(wide_enough).dropna(how="all").median(axis="columns")
    said = []
    if len(together) > 1 and apart(together) > METHODS_APART:
        said.append(
            f"The methods disagree on the {what}: {_ends(together)}. Look at the residuals and the "
            "doubts of each in .runs, prefer a run near the middle, and try the advice on both ends."
        )
    if len(alone) > 1 and apart(alone) > SURVEYS_APART:
        said.append(
            f"The surveys disagree on the {what}: in the median of the methods, {_ends(alone)}. "
            "Look for a drift in each survey's residuals, and ask whether its gear or area changed."
        )
    if last.count().sum() == 1 and last.size > 1:
        said.append("Only one run gave an answer, so there is no second opinion. See .table.")
    return [Doubt("second opinion", " ".join(said))] if said else []


def _ends(values: pd.Series) -> str:
    """The two that are furthest apart, in words."""
    return f"{values.idxmax()} has {apart(values):.1f} times as much as {values.idxmin()}"
