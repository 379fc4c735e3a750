"""Tables with labels: wide (years against ages, either way round) or long (a row for each cell)."""

import re
from typing import Any

import numpy as np

from ..errors import InputError
from ..inputs import MOST, brief
from .labels import Label, assemble, axes, kind_of, label
from .layout import ADVICE, TOTAL, find_body, find_heading
from .numbers import is_number, numbers
from .text import TOO_LARGE, Row

NOT_DATA = re.compile(r"(?i)x|unnamed: 0|year.?class|cohort|iter|season|unit|area|stock")


class Sheet:
    """The one table among some rows. `columns` lists its quantities, if it has several."""

    def __init__(self, rows: list[Row], name: str, separator: str = " ") -> None:
        self.name, self.separator = name, separator
        self.header, below = find_heading(rows, name)
        names = self.header.cells
        self.wide = any(map(label, names))
        if self.wide:
            before = range(next(k for k, cell in enumerate(names) if label(cell)))
            self.keys = [next((k for k in before if kind_of(names[k], False)), before[-1])]
        else:
            self.keys = [k for k, cell in enumerate(names) if kind_of(cell)]
            self.keys.sort(key=lambda k: kind_of(names[k]) != "year")
            if len({kind_of(names[k]) for k in self.keys}) < len(self.keys):
                raise InputError(f"{self.header.where}: a heading comes twice. Keep one table.")
        if re.match(r"(?i)year.?class|cohort|birth|born", names[self.keys[0]]):
            raise InputError(
                f"{self.header.where}: this table goes by year of birth. Give each figure under the "
                "year in which it was caught: the year of birth plus the age."
            )
        for k in self.keys:  # a quick count, so that a huge table is refused before it is read
            found = [row.cells[k] for row in below if len(row.cells) > k]
            most = MOST["year" if self.wide else str(kind_of(names[k]))]
            if (
                len(found if self.wide else set(found)) > most + 100
                or len({*filter(str.isdigit, found)}) > most + 5
            ):
                raise InputError(f"{name} {TOO_LARGE}")
        self.rows = find_body(below, names, self.keys, separator == "\t")
        if not self.rows:
            raise InputError(f"{name} has a heading but no rows of numbers. {ADVICE}")
        self.others = [
            k
            for k, cell in enumerate(names)
            if k not in self.keys and not label(cell) and not NOT_DATA.fullmatch(cell)
            if cell or k > self.keys[0] or not _counts([row.cells[k] for row in self.rows])
            if any(is_number(row.cells[k]) for row in self.rows)
        ]
        self.columns = [] if self.wide else [names[k] for k in self.others]

    def _labels(self, key: int) -> list[Label]:
        return [one for row in self.rows if (one := label(row.cells[key], row.where))]

    def _values(self, columns: list[int], decimal: str | None) -> Any:
        rows = [Row(where, [cells[k] for k in columns]) for where, cells in self.rows]
        values = numbers(rows, decimal, self.separator)
        if len(rows) == 1 or any(self.rows[-1].cells[key] for key in self.keys):
            return values
        if not np.allclose(np.nan_to_num(values[-1]), np.nansum(values[:-1], axis=0), rtol=0.01):
            raise InputError(f"{rows[-1].where} has no label, and is not a total. Give it one.")
        return values[:-1]

    def table(self, column: str | None, decimal: str | None) -> Any:
        if self.wide and column is None:
            return self._wide(decimal)
        names = self.header.cells
        chosen = [k for k in self.others if column is None or names[k].lower() == column.lower()]
        if self.wide or len(chosen) != 1:
            if not self.columns:
                advice = "Leave out column=." if self.wide else "Add one that holds the numbers."
                raise InputError(f"{self.name} has no named column of values. {advice}")
            raise InputError(
                f"{self.name} has the columns {', '.join(self.columns)}. Say which one to read, as "
                f'in column="{self.columns[0]}".'
            )
        labels = {str(kind_of(names[key])): self._labels(key) for key in self.keys}
        axes(**labels)
        return assemble(self._values(chosen, decimal), **labels)

    def _wide(self, decimal: str | None) -> Any:
        where, names = self.header
        found = {k: one for k, cell in enumerate(names) if (one := label(cell, where))}
        across, down = list(found.values()), self._labels(self.keys[0])
        corner, top = names[self.keys[0]], names[min(found)]
        sizes = [
            sorted(side)[len(side) // 2].value > MOST["age"] for side in (across, down) if side
        ]
        if not down:
            kind = "year" if sizes[0] else "age"
            return assemble(self._values(list(found), decimal), **{kind: across})
        # Size first: some files say "Year" in the corner above their ages.
        said = kind_of(corner, False) or kind_of(self.rows[0].cells[self.keys[0]], False)
        said = said or {"age": "year", "year": "age"}.get(kind_of(top, False) or "")
        if all(sizes) or not (any(sizes) or said):
            raise InputError(
                f"{where}: which are the years, and which the ages? Give years four digits, or "
                'write "year" or "age" above the first column.'
            )
        years_down = sizes[1] or (not sizes[0] and said == "year")
        kinds = ("year", "age") if years_down else ("age", "year")
        for side, kind in ((down, kinds[0]), (across, kinds[1])):
            assemble(np.zeros(len(side)), **{kind: side})  # refuses repeated or stray labels early
        values = self._values(list(found), decimal)
        for k in self.others:
            self._must_be_spare(k, np.nansum(values, axis=1), decimal)
        labels = {kinds[0]: [one for one in down for _ in across], kinds[1]: across * len(down)}
        return assemble(values, year=labels["year"], age=labels["age"])

    def _must_be_spare(self, k: int, totals: Any, decimal: str | None) -> None:
        """A column of numbers that is not an age may be left out only if it is a total."""
        where, names = self.header
        if TOTAL.match(names[k]):
            return
        ages = [j for j, cell in enumerate(names) if label(cell)]
        own = self._values([*ages, k], decimal)[:, -1]
        if 2 * np.isclose(own, totals, rtol=0.01)[totals > 0].sum() <= (totals > 0).sum():
            raise InputError(
                f"{where}: the column {brief(names[k])} is not a year, an age or a total. Head it "
                'with its age (such as 10+), call it "Total", or take it out.'
            )


def _counts(cells: list[str]) -> bool:
    """Whether a column without a heading could be the row numbers that R and pandas write."""
    return all(map(str.isdigit, cells)) and len(set(cells)) == len(cells)
