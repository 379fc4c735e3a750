"""The record of what a search has found, and of what it has left unused."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, TypeAlias

import pandas as pd

from ..._checks.notes import joined, notes_of
from ...errors import InputError
from ...survey import Survey
from ..formats.sam_configuration import Configuration
from ..formats.years_and_ages import Table
from . import clutter
from .quantities import plain

Value: TypeAlias = Table | str | float | list[float]
UNKNOWN_NAME = "its name does not say what it holds"
NO_DATA = "no table was found in it"
RESULTS = "a folder of results or software"
SAME_FIGURES = "another file has the same figures"
NOT_NEEDED = "only the whole catch and its weights are needed"
UNCERTAINTY = "it is about the values, not one of them"
REPLACED = "a setting of read_stock takes its place"
# These are listed, but nobody needs a warning about them.
HARMLESS = (*clutter.REASONS, NO_DATA, RESULTS, SAME_FIGURES, NOT_NEEDED, UNCERTAINTY, REPLACED)


class TwoVersions(InputError):
    """Two files give different figures for one quantity, and only the user can choose."""


class Entry(NamedTuple):
    """One line of a plan: a file and the quantity to read from it, or else why it is not read."""

    path: Path
    quantity: str | None
    reason: str = ""


class Unused(NamedTuple):
    """A file, sheet or column that was passed over."""

    name: str
    reason: str
    unread_as: str = ""  # the quantity that it should have given, if reading it failed


class SamFile(NamedTuple):
    """The configuration of SAM that goes with the data."""

    name: str
    settings: Configuration


@dataclass
class Findings:
    """Tables and settings by the names that Stock gives them, and what the reader should know."""

    decimal: str | None = None
    column: str | None = None
    given: frozenset[str] = frozenset()  # the settings that take the place of files
    met: set[Path] = field(default_factory=set)  # the files that are used, or listed as unused
    measures: dict[str, str] = field(default_factory=dict)
    values: dict[str, Value] = field(default_factory=dict)
    origins: dict[str, str] = field(default_factory=dict)
    surveys: list[Survey] = field(default_factory=list)
    timings: dict[str, tuple[float, float]] = field(default_factory=dict)
    sam: SamFile | None = None
    notes: list[str] = field(default_factory=list)
    unused: list[Unused] = field(default_factory=list)

    def add(self, quantity: str, value: Value, origin: str) -> None:
        """Keep a table or setting. Only surveys may come more than once."""
        if quantity == "survey":
            self._add_survey(value, origin)
            return
        if quantity in self.values:
            if _same_figures(self.values[quantity], value):
                self.pass_over(origin, SAME_FIGURES)
                return
            raise TwoVersions(
                f"{self.origins[quantity]} and {origin} both hold {quantity}. Keep only one."
            )
        self.values[quantity], self.origins[quantity] = value, origin
        self.notes += notes_of(value)

    def _add_survey(self, index: Table, origin: str) -> None:
        """Keep a survey, named after its file or sheet, with the timing given for that name."""
        name = re.sub(r"(?i)^survey[ _-]+", "", Path(origin).stem if "." in origin else origin)
        timing = self.timings.get(plain(name)) or self.timings.get(plain(origin))
        if timing is None:
            self.notes.append(f"{origin} does not give the survey's timing; 1 January is assumed.")
            timing = (0, 0)
        if isinstance(index, pd.Series) and index.index.name == "age":
            raise InputError(f"{origin} has no years. Give the index a row for each year.")
        measures = self.measures.get(plain(origin))
        if index.ndim == 1 and measures is None:
            measures = "ssb" if re.search("(?i)ssb|spawn", origin) else "biomass"
            self.notes.append(f'{origin} has no ages, and was taken to measure "{measures}".')
        self.add_surveys([Survey(index, timing, name, measures=measures)], origin)

    def add_surveys(self, surveys: list[Survey], origin: str) -> None:
        """Keep one file's surveys. Of two versions of a survey, only the later may count."""
        earlier = list(self.surveys)
        for survey in surveys:
            self.notes += notes_of(survey.index)
            twin = next((other for other in earlier if _is_version_of(survey, other)), None)
            if twin is None:
                self.surveys.append(survey)
            elif _same_figures(survey.index, twin.index):
                self.pass_over(f"{survey.name} in {origin}", SAME_FIGURES)
            elif survey.index.index[-1] > twin.index.index[-1]:
                self.surveys = [survey if other is twin else other for other in self.surveys]
                self.pass_over(f"the shorter {twin.name}", f"{origin} has a later version of it")
            else:
                self.pass_over(f"{survey.name} in {origin}", "another file has a version of it")

    def pass_over(self, name: str, reason: str, unread_as: str = "") -> None:
        """Record that something was not used."""
        self.unused.append(Unused(name, reason, unread_as))

    def remarks(self) -> list[str]:
        """All that the reader should be told, a sentence at a time."""
        by_reason: dict[str, list[str]] = {}
        for name, reason, _ in self.unused:
            by_reason.setdefault(reason.rstrip("."), []).append(name)
        unused = [f"Not used: {', '.join(names)} ({why})." for why, names in by_reason.items()]
        return list(joined(self.notes, unused))

    def unused_data(self) -> list[str]:
        """The names of what was not used, and may be missed."""
        return [name for name, reason, _ in self.unused if reason not in HARMLESS]


def _same_figures(one: Value, other: Value) -> bool:
    """Are two tables, or two settings, the same?"""
    if isinstance(one, pd.DataFrame | pd.Series):
        return bool(one.equals(other))
    return not isinstance(other, pd.DataFrame | pd.Series) and one == other


def _is_version_of(one: Survey, other: Survey) -> bool:
    """Do two surveys share years, and either a name or their timing and figures in those years?"""
    years = one.index.index.intersection(other.index.index)
    if years.empty:
        return False
    if plain(one.name) == plain(other.name):
        return True
    alike = one.timing == other.timing and len(years) > 2
    return alike and _same_figures(one.index.loc[years], other.index.loc[years])
