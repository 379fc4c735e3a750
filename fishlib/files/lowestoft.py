"""The Lowestoft formats: tables (InterCatch's too), tuning fleets and index files."""

import re
from statistics import mode
from typing import Any

import numpy as np
import pandas as pd

from ..equations import Array
from ..errors import InputError, warn
from ..stock import Survey
from .labels import axis
from .numbers import is_number, is_value, numbers
from .text import Row, split


class Lowestoft:
    """A file's lines, seen as one of the formats. `kind` says which, and is None for none."""

    def __init__(self, lines: list[tuple[str, str]]) -> None:
        self.lines = lines
        top = [line for _, line in lines[:8]]
        pairs = [
            m[1]
            for x in top
            if (m := re.fullmatch(r'[\s"]*\d+"? *([,;])[ "]*\d+[\s,;"]*(#.*)?', x))
        ]
        self.separator = pairs[0] if pairs else " "
        self.rows = self._rows(lines[:40])
        counts = [len(self._whole(k)) for k in range(len(self.rows))]
        self.kind, self.start = None, 0
        for k in range(min(len(counts), 12)):
            head = self._whole(k)
            if counts[k + 1 : k + 4] == [2, 2, 1] and head and head[0] < 10 and len(head) < 4:
                self.kind, self.start = "table", k
            elif self._fleet_at(k):
                self.kind = "fleets"
            elif head == [1] and k < 3 and len(counts) > k + 1 and not any(counts[k + 1 :]):
                self.kind, self.start = "index", k
            if self.kind:
                self.rows = self._rows(lines)
                break

    def _rows(self, lines: list[tuple[str, str]]) -> list[Row]:
        bare = ((where, line.partition("#")[0].rstrip(" \t,;")) for where, line in lines)
        return [Row(where, self._cells(line)) for where, line in bare if line.strip(' \t"')]

    def _cells(self, line: str) -> list[str]:
        return split(line, self.separator if self.separator in line else " ")

    def _leading(self, k: int) -> list[str]:
        """The numbers at the start of a row."""
        cells = self.rows[k].cells if k < len(self.rows) else []
        return cells[: next((j for j, cell in enumerate(cells) if not is_number(cell)), None)]

    def _whole(self, k: int) -> list[int]:
        found = [re.fullmatch(r"(-?\d{1,18})(\.0*)?", cell) for cell in self._leading(k)]
        return [int(match[1]) for match in found if match] if all(found) else []

    def _fleet_at(self, k: int) -> bool:
        if len(self._whole(k)) != 2 or len(self._leading(k + 1)) != 4:
            return False
        years, ages = self._whole(k), self._whole(k + 2)
        return self._leading(k + 1)[0] in "012" and len(ages) in (1, 2) and years[0] != ages[0] - 2

    @property
    def code(self) -> int:
        """The quantity code of a table."""
        return (self._whole(self.start) + [0, 0])[1]

    def _block(
        self, rows: list[Row], years: Any, width: int, decimal: str | None, where: str
    ) -> Array:
        """The first `width` values of a row for each of `years`."""
        if len(rows) < len(years):
            raise InputError(
                f"{where} calls for {len(years)} rows of data, but there are {len(rows)}. Correct "
                "that line, or add the rows that are missing."
            )
        rows, text = rows[: len(years)], dict(self.lines)
        usual = mode(len(row.cells) for row in rows)
        for k, (at, cells) in enumerate(rows):
            # An empty cell between tabs must not pull a later column into its place.
            tabbed = split(
                text[at].partition("#")[0], "\t" if self.separator == " " else self.separator
            )
            if len(cells) < max(usual, width) <= len(tabbed) and not any(
                tabbed[max(usual, width) :]
            ):
                rows[k] = Row(at, tabbed)
        dated = [row.cells[0] for row in rows] == [str(year) for year in years] and int(
            years[0]
        ) > 999
        for at, cells in rows:
            if len(cells) - dated < width:
                raise InputError(
                    f"{at} has {len(cells) - dated} values, but {width} are needed. Correct the ages "
                    "in the header, or complete the row, with NA for a gap."
                )
        cut = [Row(at, cells[dated : dated + width]) for at, cells in rows]
        return numbers(cut, decimal, self.separator)

    def table(self, decimal: str | None) -> Any:
        k = self.start
        where, [shape], data = self.rows[k + 1].where, self._whole(k + 3), self.rows[k + 4 :]
        years = axis("year", self._whole(k + 1)[0], self._whole(k + 1)[1], where)
        if shape not in (1, 2, 3, 5):
            raise InputError(f"{self.rows[k + 3].where}: the identifier must be 1, 2, 3 or 5.")
        if data and re.match(r"(?i)in \w+", " ".join(data[0].cells)):  # InterCatch's line of units
            data, decimal = data[1:], decimal or "."
        if shape == 5:
            if data and len(data[0].cells) >= len(years) > len(data):
                data = [Row(data[0].where, [cell]) for cell in data[0].cells]
            table = pd.Series(self._block(data, years, 1, decimal, where)[:, 0], years)
        else:
            ages = axis("age", self._whole(k + 2)[0], self._whole(k + 2)[1], self.rows[k + 2].where)
            width = 1 if shape == 3 else len(ages)
            values = self._block(data, years if shape == 1 else [0], width, decimal, where)
            table = pd.DataFrame(
                np.broadcast_to(values, (len(years), len(ages))), years, ages, copy=True
            )
        spare = [
            row
            for row in data[len(years) if shape in (1, 5) else 1 :]
            if all(map(is_value, row.cells))
        ]
        table.attrs = {"plus_group": None}
        if shape == 1 and any(
            is_number(x) and x != str(years[0])
            for x in self._leftover(data[0], years[0], len(ages))
        ):
            table.attrs["note"] = (
                f"{data[0].where} has more ages than the header. They were left out."
            )
        if spare and (shape in (1, 5) or any(row.cells != data[0].cells for row in spare)):
            table.attrs["note"] = (
                f"{spare[0].where} is more than the header calls for, and was left out."
            )
            if shape in (2, 3):
                warn(f"{table.attrs['note']} If each year has its own row, make the identifier 1.")
        return table

    @staticmethod
    def _leftover(row: Row, year: int, width: int) -> list[str]:
        return row.cells[width + (row.cells[0] == str(year)) :]

    def fleets(self, decimal: str | None) -> list[Survey]:
        """Found by their headers, because the count on line 2 is often wrong."""
        starts = [k for k in range(len(self.rows)) if self._fleet_at(k)]
        if stray := [
            row for k, row in enumerate(self.rows[: starts[0]]) if len(self._leading(k)) > 3
        ]:
            raise InputError(f"{stray[0].where} is in no fleet. {FLEET}")
        before = {b[0]: a[1] for a, b in zip(self.lines, self.lines[1:], strict=False)}
        surveys = []
        for k, end in zip(starts, [*starts[1:], len(self.rows)], strict=True):
            where, span, data = self.rows[k].where, self._whole(k + 2), self.rows[k + 3 : end]
            years = axis("year", self._whole(k)[0], self._whole(k)[1], where)
            ages = None if span[0] < 0 else axis("age", span[0], span[-1], self.rows[k + 2].where)
            while data and not all(map(is_value, data[-1].cells[:2])):
                data.pop()  # the next fleet's name, or a closing note
            values = self._block(data, years, 2 if ages is None else len(ages) + 1, decimal, where)
            if spare := data[len(years) :]:
                if not all(is_value(row.cells[0]) for row in spare) and len(spare) > 3:
                    raise InputError(f"{spare[0].where} is in no fleet. {FLEET}")
                warn(
                    f"{spare[0].where} is past the fleet's last year, {years[-1]}, and was left out."
                )
            with np.errstate(over="ignore"):
                index = values[:, 1:] / np.where(values[:, :1] > 0, values[:, :1], np.nan)
            table = (
                pd.Series(index[:, 0], years) if ages is None else pd.DataFrame(index, years, ages)
            )
            timing = Row(
                self.rows[k + 1].where, [c.replace(",", ".") for c in self._leading(k + 1)[2:]]
            )
            name = before.get(where, "fleet").strip(' \t,;"#')
            try:
                surveys.append(Survey(table, tuple(numbers([timing], ".")[0]), name))
            except InputError as error:
                raise InputError(f"{timing.where}: {error}") from None
        return surveys

    def names(self) -> list[str]:
        """The files that an index lists, in order. Unused places are empty."""
        named = {row.where for row in self.rows[self.start + 1 : 60]}
        listed = [line for where, line in self.lines if where in named]
        return [line.partition("#")[0].strip(' \t,;"*') for line in listed]


FLEET = "Each fleet starts with a name, its two years, a line of four numbers, and its two ages."
