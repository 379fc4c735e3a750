"""Retrospective analysis (chapter 11): what the same method would have said in earlier years."""

import numpy as np
import pandas as pd

from .._checks import inputs
from .._checks.inputs import extent
from .._checks.notes import Detail, Doubt
from .._frozen import Result
from .._progress import progress
from ..errors import InputError
from ..stock import Stock
from .assessment import Assessment
from .tuning.rerun import Method, attempt, one_of_many, rerun

SERIES = ("ssb", "fbar", "recruits")
LARGEST_BIAS = 1.3  # a rule of thumb: shorter runs that miss by a larger factor raise a doubt
MOST_FAILURES = 0.25  # the share of the shorter runs that may fail without a doubt


def mohn_rho(table: pd.DataFrame) -> float:
    """From years down and runs across, each named by its last year, the full run first."""
    full, *shorter = table.columns
    return float(np.mean([table.at[year, year] / table.at[year, full] - 1 for year in shorter]))


def peeled(stock: Stock, years: int) -> Stock:
    """The data as they stood so many years earlier."""
    first, last = int(stock.years[0]), int(stock.years[-1])
    surveys = []
    for survey in stock.surveys:
        end = max(survey.index.dropna(how="all").index, default=last)
        # A survey that was given up had its last years even then.
        running = end >= last - 1
        index = survey.index.loc[: (end if running else last) - years]
        if len(index):
            surveys.append(survey.replace(index=index))
    return stock.between(first, last - years).replace(surveys=surveys)


def retrospective(stock: Stock, method: Method, peels: int = 5) -> "Retrospective":
    """Run `method(stock)`, and again without the last year, the last two, and so on.

        Mohn's rho = mean over the shorter runs of  (its last year / that year in the full run - 1)

    `fl.assess.retrospective.mohn_rho??` shows that arithmetic.

    Each survey loses as many years as the catch, so one that ends a year after the catch does so in
    every run. A survey that stopped two or more years before the catch loses only the years after
    the shorter catch. Only the full run warns; each of `.runs` keeps its own `doubts`.

    A shorter run that the method refuses is left out, and `.failures` has its reason. Rho is then a
    mean over the others, and is doubted if over a quarter were refused.

    >>> import fishlib as fl
    >>> past = fl.retrospective(fl.load("north_sea_cod"), fl.xsa, peels=2)
    >>> past.ssb.columns.tolist()
    [2015, 2014, 2013]
    """
    inputs.expect(stock, Stock, "Give the stock first, and then the method.")
    first, last = int(stock.years[0]), int(stock.years[-1])
    if inputs.whole(peels, "peels", 1) > last - first - 2:
        raise InputError(f"{stock.name} has only {len(stock.years)} years. Use fewer peels.")
    runs, failures = {last: rerun(method, stock, f"Up to {last}")}, {}
    for year in progress(range(last - 1, last - int(peels) - 1, -1), "Retrospective"):
        with one_of_many():
            run, refusal = attempt(method, peeled(stock, last - year))
        if run is None:
            failures[year] = refusal
        else:
            runs[year] = run
    if len(runs) == 1:
        raise InputError(f"No shorter run gave an answer. Up to {last - 1}: {failures[last - 1]}")
    return Retrospective(runs, failures)


class Retrospective(Result):
    """`runs` by their last year, the latest first. `ssb`, `fbar` and `recruits` have a column for each.

    mohn_rho: the mean share by which a shorter run's last year exceeds that year in the full run.
    failures: by last year, why a shorter run gave no answer.
    notes, doubts: those of the full run, and one more doubt if the shorter runs miss it badly.

    >>> import fishlib as fl
    >>> past = fl.retrospective(fl.load("north_sea_cod"), fl.xsa, peels=1)
    >>> past.mohn_rho.index.tolist()
    ['ssb', 'fbar', 'recruits']
    """

    _runs: dict[int, Assessment]
    mohn_rho: pd.Series
    failures: dict[int, str]

    def __init__(self, runs: dict[int, Assessment], failures: dict[int, str]) -> None:
        """Set the runs' series side by side, and find rho for each."""
        summaries = {year: run.summary() for year, run in runs.items()}
        full = next(iter(summaries.values()))
        rho = {}
        for name in SERIES:
            if name in full:
                table = pd.DataFrame({year: summary[name] for year, summary in summaries.items()})
                _refuse_zeros(table, name)
                rho[name] = mohn_rho(table)
                self._keep(**{name: table})
        self._keep(_runs=runs, failures=failures, mohn_rho=pd.Series(rho, name="mohn_rho"))
        full_run, *shorter = runs.values()
        self._keep_notes(
            full_run.notes, _pattern(rho), _failed(failures, len(shorter)), _doubted_peels(shorter)
        )

    @property
    def runs(self) -> dict[int, Assessment]:
        """Each assessment, by its last year.

        >>> import fishlib as fl
        >>> past = fl.retrospective(fl.load("north_sea_cod"), fl.xsa, peels=1)
        >>> list(past.runs)
        [2015, 2014]
        """
        return self._runs

    def _facts(self) -> tuple[str, dict[str, str]]:
        """The heading and rows that a notebook shows."""
        rows = {f"Mohn's rho, {name}": f"{rho:+.3f}" for name, rho in self.mohn_rho.items()}
        _, *shorter = self._runs.items()
        rows["Doubts"] = "\n".join(self.doubts)
        rows["Peels with doubts"] = ", ".join(str(year) for year, run in shorter if run.doubts)
        rows["Peels that failed"] = ", ".join(map(str, self.failures))
        return f"Retrospective, ending in {extent(sorted(self._runs))}", rows


def _pattern(rho: dict[str, float]) -> list[Doubt]:
    """A doubt, if rho is large for the spawning stock or, where there is none, for mean F."""
    name, what = ("ssb", "the spawning stock") if "ssb" in rho else ("fbar", "mean F")
    if 1 / LARGEST_BIAS <= 1 + rho[name] <= LARGEST_BIAS:
        return []
    return [
        Doubt(
            "retrospective",
            f"Mohn's rho for {what} is {rho[name]:+.2f}: the shorter runs put it too "
            f"{'high' if rho[name] > 0 else 'low'}, and the full run may do the same. Look for a change "
            "in catchability, M or the reporting of catches, and try each survey alone.",
        )
    ]


def _failed(failures: dict[int, str], answered: int) -> str:
    """A note on the shorter runs that were refused, or a doubt if they are many."""
    if not failures:
        return ""
    peels = answered + len(failures)
    words = (
        f"There is no answer up to {', '.join(map(str, failures))}, so Mohn's rho rests on "
        f"{answered} of {peels} peels. The reasons are in .failures."
    )
    if len(failures) <= MOST_FAILURES * peels:
        return words
    return Doubt(
        "failed peels",
        f"{words} Those may have been the worst misses. Use fewer peels if their data are too short, "
        "and otherwise another method, such as fl.catch_at_age.",
    )


def _doubted_peels(shorter: list[Assessment]) -> list[Detail]:
    """A pointer to the shorter runs' own doubts, which are not doubts about the full run."""
    years = ", ".join(str(run.stock.years[-1]) for run in shorter if run.doubts)
    if not years:
        return []
    return [Detail(f"The runs that end in {years} have doubts of their own: see .runs.")]


def _refuse_zeros(table: pd.DataFrame, name: str) -> None:
    """Rho divides by the full run's value in each shorter run's last year."""
    full, *shorter = table.columns
    for year in shorter:
        if table.at[year, full] == 0:
            raise InputError(f"{name} is 0 in {year}, so Mohn's rho is undefined. Use fewer peels.")
