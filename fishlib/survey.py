"""Survey: an index of abundance, checked once and then trusted."""

from typing import Any

import pandas as pd

from ._checks import inputs
from ._checks.inputs import extent
from ._checks.notes import noted, notes_of
from ._frozen import Frozen
from .errors import InputError

TOTALS = {"biomass": "biomass", "ssb": "spawning stock"}  # what an index with no ages can measure


class Survey(Frozen):
    """An index of abundance: a table by year and age, or a Series by year for biomass.

    `timing` is (start, end) as fractions of the year, so March is (0.17, 0.25).
    `plus_group` is False unless the last age was marked with a "+", and so counts older fish too.
    `measures` says what a Series follows: "biomass" (the default), or "ssb", the spawning stock.

    >>> import fishlib as fl
    >>> import pandas as pd
    >>> index = pd.Series({2001: 310, 2002: 280})
    >>> fl.Survey(index, timing=(0.17, 0.25), name="March")
    Survey: March
      Years: 2001-2002
      Ages: none (biomass)
      Part of the year: 0.17 to 0.25
    """

    index: pd.DataFrame | pd.Series
    timing: tuple[float, float]
    name: str
    plus_group: bool
    measures: str

    def __init__(
        self,
        index: pd.DataFrame | pd.Series,
        timing: tuple[float, float] = (0, 0),
        name: str = "survey",
        plus_group: bool | None = None,
        measures: str | None = None,
    ) -> None:
        """Check and keep the index and its timing."""
        what = f"The index of {name}"
        if not isinstance(index, pd.Series):
            inputs.expect(index, pd.DataFrame, f"{what} needs years down and ages across.")
        marked, index = index, inputs.tidy(index, what)
        inputs.refuse_negative(index, what)
        if not isinstance(timing, tuple | list) or len(timing) != 2:
            raise InputError(f"The timing of {name} must be (start, end), such as (0.5, 0.75).")
        start = inputs.number(timing[0], f"The start of {name}, a fraction of the year,", 0, 1)
        end = inputs.number(timing[1], f"The end of {name}, a fraction of the year,", start, 1)
        if notes := notes_of(marked):  # such as what a reader left out
            index = noted(index.copy(), notes)
        self._keep(index=index, timing=(start, end), name=str(name))
        self._keep(plus_group=_survey_has_plus_group(plus_group, marked, index, name))
        kinds = ["numbers"] if index.ndim == 2 else list(TOTALS)
        measures = kinds[0] if measures is None else measures
        inputs.choice(measures, f"What {name} measures", kinds)
        self._keep(measures=measures)

    def replace(self, **changes: Any) -> "Survey":
        """A copy with some inputs changed.

        >>> import fishlib as fl
        >>> spring = fl.load("icelandic_cod").surveys[0]
        >>> spring.replace(plus_group=True).plus_group
        True
        """
        index = changes.get("index")
        if isinstance(index, pd.DataFrame | pd.Series) and not _same_last_age(index, self.index):
            # What was said of the old table's last age, or of its kind, says nothing of this one.
            changes = {"plus_group": None, "measures": None} | changes
        return self._remade(changes)

    def _facts(self) -> tuple[str, dict[str, str]]:
        """What the survey covers, for display."""
        if self.index.ndim == 2:
            ages = inputs.age_range(self.index.columns, self.plus_group)
        else:
            ages = f"none ({TOTALS[self.measures]})"
        return f"Survey: {self.name}", {
            "Years": extent(self.index.index),
            "Ages": ages,
            "Part of the year": "{:g} to {:g}".format(*self.timing),
        }


def is_marked_plus(table: pd.DataFrame, ages: pd.Index) -> bool:
    """Did the last age have a "+", here or in the file that the table was read from?"""
    return bool(table.attrs.get("plus_age") == ages[-1] or "+" in str(table.columns[-1]))


def _same_last_age(new: pd.DataFrame | pd.Series, old: pd.DataFrame | pd.Series) -> bool:
    """Do both end at the same age, or have none?"""
    if new.ndim == old.ndim == 2:
        return new.columns[-1:].equals(old.columns[-1:])
    return bool(new.ndim == old.ndim)


def _survey_has_plus_group(
    stated: bool | None, marked: pd.DataFrame, index: pd.DataFrame | pd.Series, name: str
) -> bool:
    """As for a catch, but a survey may have a plus group alone: all fish of 3 and older, say."""
    if stated is None:
        return index.ndim == 2 and is_marked_plus(marked, index.columns)
    if stated not in (True, False) or (stated and index.ndim == 1):
        raise InputError(f"plus_group of {name} must be True or False, and needs an index by age.")
    return bool(stated)
