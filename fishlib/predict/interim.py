"""The intermediate year, which lies between the data and the advice (chapter 17)."""

from collections.abc import Sequence

import pandas as pd

from .._checks import inputs
from .._checks.notes import Doubt, Notes
from ..errors import InputError
from .forecast import quiet_forecast
from .population import Population
from .targets import Effort, Quota


class Outlook:
    """The first year that can still be managed, as a forecast sees it.

    `year` is that year, and `last_f` and `last_catch` are those of the one before. `interim_ssb` is
    the spawning stock of the intermediate year, if there is one. `notes` has the population's, says
    what was assumed, and doubts an intermediate quota that cannot be taken.
    """

    def __init__(self, population: Population, interim: Quota | Effort | None) -> None:
        """Fish through the intermediate year, if there is one."""
        inputs.expect(population, Population, "fl.carry_forward makes one from an assessment.")
        self.population, self.interim = population, interim
        self.before = [] if interim is None else [interim]
        self.year = population.year + len(self.before)
        self.last_f, self.last_catch = population.last_f, population.last_catch
        self.interim_ssb: float | None = None
        self.notes: Notes = population.notes
        self._shortfalls: tuple[Doubt, ...] = ()
        if interim is None:
            return
        if not isinstance(interim, Quota | Effort):
            raise InputError(
                f"interim is {inputs.brief(interim)}. Say what is caught in {population.year} as "
                "fl.Quota(tonnes) or fl.Effort(f)."
            )
        passed = quiet_forecast(population, self.before)
        self.last_f, self.last_catch = float(passed.fbar.iloc[0]), float(passed.yields.iloc[0])
        self.interim_ssb = float(passed.ssb.iloc[0])
        self._shortfalls = passed._shortfalls
        assumed = (
            f"The advice is for {self.year}. It assumes a catch of {self.last_catch:,.0f} t in "
            f"{population.year}, at a mean F of {self.last_f:.3f}."
        )
        self.notes = (*population.notes, *self._shortfalls, assumed)

    def forecast(self, targets: Sequence[Quota | Effort]) -> tuple[pd.DataFrame, tuple[Doubt, ...]]:
        """A forecast's summary from `year` on, and the quotas of those years that fall short."""
        future = quiet_forecast(self.population, [*self.before, *targets])
        return future.summary().loc[self.year :], future._shortfalls[len(self._shortfalls) :]

    def first_year(self, target: Quota | Effort) -> pd.Series:
        """`recruits`, `ssb`, `yields` and `fbar` in `year`, under this target."""
        return self.forecast([target])[0].iloc[0]

    def as_before(self) -> Effort:
        """The fishing of the year before, going on."""
        return Effort(self.last_f or 0.0)

    def numbers(self) -> pd.Series:
        """N by age on 1 January of `year`."""
        return quiet_forecast(self.population, [*self.before, self.as_before()]).n.iloc[-1]
