"""The data that a simulated stock gives (chapter 18): catches at age, and surveys.

The chapter's three equations come first. `Records` applies them year by year, and draws the noise.

The past is sampled too, from the assessment that stands for the truth. So each future has its own
data from the first year on, and no real catch or index is in them.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...assess.assessment import Assessment
from ...assess.tuning.fitted import Fitted
from ...assess.tuning.survey_indices import SurveyIndex, line_up
from ...assess.tuning.versions import Versions
from ...equations import TINY, Array, share_caught
from ...errors import InputError
from ...stock import Stock
from ...survey import TOTALS, Survey
from ..population import BIOLOGY, Population

LAST_RUNS = 3  # a survey goes on at the pace of so many last runs, and at the ages that they saw


def reported_catch(n: Array, f: Array, m: Array, unreported: float) -> Array:
    """C = (F / Z) (1 - exp(-Z)) N, less the part that is hidden."""
    return share_caught(f, m) * n / (1 + unreported)


def survey_index(q: Array, alive: Array, epsilon: Array) -> Array:
    """I = q N exp(-t Z) exp(epsilon), where `alive` is N exp(-t Z).

    `SurveyIndex.log_seen` finds `alive`, also for a survey that lasts months or sums several ages.
    """
    return q * alive * np.exp(epsilon)


def drifted_q(q: Array, d: float, k: int) -> Array:
    """The catchability after k years of a drift d: q (1 + d)^k."""
    return q * (1 + d) ** k


class Troubles(NamedTuple):
    """What is wrong with the data. `closed_loop` says what each means."""

    survey_cv: float | None
    catch_cv: float
    survey_drift: float
    unreported: float


class Records:
    """All that has been reported so far, in every future. Arrays are [future, year, age]."""

    def __init__(
        self,
        assessment: Assessment,
        start: Population,
        troubles: Troubles,
        years: int,
        count: int,
        stream: np.random.Generator,
    ) -> None:
        """Make room for the past and `years` more, and sample the past."""
        self.real, self.troubles, self.count = assessment.stock, troubles, count
        self.past, self.filled = len(self.real.years), 0
        self.years = pd.RangeIndex(self.real.years[0], start.year + years, name="year")
        self.biology = {
            name: np.vstack([getattr(self.real, name), np.tile(getattr(start, name), (years, 1))])
            for name in BIOLOGY
        }
        self.catch = np.empty((count, len(self.years), len(start.ages)))
        self.stream = stream
        self.surveys = [
            SimulatedSurvey(survey, assessment, self) for survey in _surveys_of(self.real)
        ]
        tables = (table.to_numpy() for table in (assessment.n, assessment.f, self.real.m))
        for n, f, m in zip(*tables, strict=True):
            self.add(n, f, m)

    def assume_m(self, m: pd.Series) -> None:
        """Hand the assessments this M by age, for all years."""
        self.biology["m"][:] = m.to_numpy()

    def add(self, n: Array, f: Array, m: Array) -> None:
        """Sample the next year, from its true N, F and M."""
        row, troubles = self.filled, self.troubles
        years_managed = max(row + 1 - self.past, 0)
        reported = reported_catch(n, f, m, troubles.unreported if years_managed else 0)
        sd = _log_sd(troubles.catch_cv)
        # Less half its variance, so that the noise leaves the mean catch as it is.
        noise = sd * self.stream.standard_normal(self.catch[:, row].shape) - sd**2 / 2
        self.catch[:, row] = reported * np.exp(noise)
        for survey in self.surveys:
            q = drifted_q(survey.q, troubles.survey_drift, years_managed)
            survey.index[:, row] = survey.sample(row, q, n, f + m, self.stream)
        self.filled += 1

    def tonnes(self, year: int) -> Array:
        """The weight of the catch that was reported for a year."""
        row = self.years.get_loc(year)
        return self.catch[:, row] @ self.biology["catch_weight"][row]

    def up_to(self, year: int) -> Versions:
        """The data to the end of `year`: all that an assessment is given."""
        rows, real = slice(self.years.get_loc(year) + 1), self.real
        years = self.years[rows]
        indices = [survey.index_in(rows) for survey in self.surveys]
        biology: dict[str, Any] = {name: table[rows] for name, table in self.biology.items()}
        stock = Stock(
            pd.DataFrame(self.catch[0, rows], years, real.ages),
            **biology,
            plus_group=real.plus_group,
            fbar_ages=real.fbar_ages,
            recruit_lag=real.recruit_lag,
            surveys=[s.labelled(i[0], years) for s, i in zip(self.surveys, indices, strict=True)],
            name=f"{real.name} (simulated)",
        )
        return Versions(stock, self.catch[:, rows], indices)


class SimulatedSurvey:
    """A survey with the timing, gaps, catchability and noise of a real one."""

    def __init__(self, real: SurveyIndex, assessment: Assessment, records: Records) -> None:
        """Learn q and the noise from how the real survey fits the assessment."""
        n, z = assessment.n.to_numpy(), (assessment.f + assessment.stock.m).to_numpy()
        residuals, log_q = real.fit(np.log(np.where(n > 0, n, np.nan)), z)
        self.q = _fitted_q(assessment, real, otherwise=np.exp(log_q))
        self.sd, self.shared = _scatter(residuals)
        if records.troubles.survey_cv is not None:
            self.sd[:] = _log_sd(records.troubles.survey_cv)

        self.taken, self.note = _schedule(real.name, np.isfinite(residuals), records.years)
        self.real, self.ageless = real, real.columns[0] in TOTALS
        self.summed = self._summed(records)
        self.index = np.empty((records.count, *self.taken.shape))

    def _summed(self, records: Records) -> Array | None:
        """For a plus group or an index of biomass, what one fish adds to it, by year and age."""
        if self.real.summed is None:
            return None
        if not self.ageless:
            return np.tile(self.real.summed[-1], (len(records.years), 1))
        mature = records.biology["maturity"] if self.real.columns[0] == "ssb" else 1
        return records.biology["stock_weight"] * mature

    def sample(self, row: int, q: Array, n: Array, z: Array, stream: np.random.Generator) -> Array:
        """One year's index in every future. Part of its noise is shared by all ages."""
        this_year = self.real._replace(summed=None if self.summed is None else self.summed[row])
        with np.errstate(divide="ignore"):  # no fish give an index of 0
            alive = np.exp(this_year.log_seen(np.log(n), z))
        year_effect = stream.standard_normal((len(self.index), 1))
        own = stream.standard_normal((len(self.index), len(self.sd)))
        epsilon = self.sd * (np.sqrt(self.shared) * year_effect + np.sqrt(1 - self.shared) * own)
        return np.where(self.taken[row], survey_index(q, alive, epsilon), np.nan)

    def index_in(self, rows: slice) -> Array:
        """The index of those years in every future, shaped like a Survey's."""
        return self.index[:, rows, 0] if self.ageless else self.index[:, rows]

    def labelled(self, index: Array, years: pd.Index) -> Survey:
        """One future's index as a Survey."""
        real, timing = self.real, (self.real.start, self.real.end)
        if self.ageless:
            return Survey(pd.Series(index, years), timing, real.name, measures=real.columns[0])
        table = pd.DataFrame(index, years, real.columns)
        return Survey(table, timing, real.name, plus_group=real.summed is not None)


def _schedule(name: str, seen: Array, years: pd.Index) -> tuple[Array, str]:
    """The cells that a survey has in all the `years`, from those that it has `seen` so far.

    The note says what was assumed, unless that is a survey in every year.
    """
    taken = np.zeros((len(years), seen.shape[1]), dtype=bool)
    taken[: len(seen)] = seen
    runs = np.flatnonzero(seen.any(axis=1))
    if not len(runs):
        return taken, ""
    last, gaps = runs[-1], np.diff(runs)[-LAST_RUNS:]
    step = int(np.ceil(np.median(gaps))) if len(gaps) else 1
    missed = (len(seen) - 1 - last) // step
    if missed > (2 if step == 1 else 1):
        return taken, f"The survey {name} was last run in {years[last]}, and is taken as given up."
    first = last + (missed + 1) * step
    taken[first::step] = seen[runs[-LAST_RUNS:]].any(axis=0)
    rhythm = (
        f"The survey {name} is run every {step} years, as it was of late, and next in "
        f"{years[0] + first}."
    )
    return taken, rhythm if step > 1 else ""


def _surveys_of(stock: Stock) -> list[SurveyIndex]:
    """The surveys that can be set against the stock. A method such as `vpa` needs none."""
    try:
        return line_up(stock)[0]
    except InputError:
        return []


def _fitted_q(assessment: Assessment, survey: SurveyIndex, otherwise: Array) -> Array:
    """The assessment's own q where it has one, so that ages which share a q there do so here."""
    fitted = assessment.catchability if isinstance(assessment, Fitted) else {}
    if survey.name not in fitted:
        return otherwise
    q = fitted[survey.name].reindex(survey.columns).to_numpy()
    return np.where(q > 0, q, otherwise)


def _scatter(residuals: Array) -> tuple[Array, float]:
    """The residuals' standard deviation by age, and their mean correlation between ages."""
    seen, residuals = np.isfinite(residuals), np.nan_to_num(residuals)
    sd = np.sqrt((residuals**2).sum(axis=0) / np.maximum(seen.sum(axis=0) - 1, 1))
    scaled, ages = residuals / (sd + TINY), seen.sum(axis=1)
    # The square of a sum, less the squares, leaves the products of all pairs of different ages.
    products = (scaled.sum(axis=1) ** 2 - (scaled**2).sum(axis=1)).sum()
    return sd, float(np.clip(products / max((ages * (ages - 1)).sum(), 1), 0, 1))


def _log_sd(cv: float) -> float:
    """The standard deviation of the log of a lognormal error."""
    return float(np.sqrt(np.log1p(cv**2)))
