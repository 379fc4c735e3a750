"""Find the one table among some rows, step by step, and read its numbers."""

import numpy as np

from ...._checks.inputs import brief
from ...._checks.notes import Doubt, noted, notes_of
from ....equations import Array
from ....errors import InputError
from ...cells.grids import Grid
from ...cells.numbers import numbers
from ...cells.rows import TOTAL
from ...cells.text import Row
from ..years_and_ages import Label, Table, assemble, axes, kind_of, label, starts_as
from . import wide
from .body import find_body
from .columns import find_keys, find_named_values, refuse_huge
from .heading import find_heading, refuse_stacked
from .rows import ADVICE, label_columns


class Sheet:
    """The one table among some rows. `columns` names its quantities, if it is long."""

    def __init__(self, grid: Grid) -> None:
        """Find the heading, the columns of labels, the rows of data and the columns of values."""
        name = self.name = grid.name
        self.separator, self.notes = grid.separator, grid.notes
        self.heading, below = find_heading(grid.rows, name)
        names = self.heading.cells
        self.across = label_columns(names)
        self.keys = find_keys(self.heading)
        refuse_huge(below, names, self.keys, name)
        refuse_stacked(self.heading, below)
        self.rows = find_body(below, names, self.keys, tabbed=grid.separator == "\t")
        if not self.rows:
            raise InputError(f"{name} has a heading but no rows of numbers. {ADVICE}")
        self.across = wide.without_unfilled_ages(self.across, names, self.rows)
        self.named = find_named_values(self.rows, names, self.keys)
        self.columns = [] if self.across else [names[k] for k in self.named]

    def table(self, column: str | None, decimal: str | None) -> Table:
        """The numbers by year and age. `column` chooses among a long table's quantities."""
        if not self.across:
            return noted(self._read_long(self._choose(column), decimal), self.notes)
        if column is not None:
            raise InputError(f"{self.name} has no named column of values. Leave out column=.")
        table = self._read_wide(decimal)
        return noted(table, self.notes, notes_of(table))

    def _choose(self, column: str | None) -> int:
        """The place of the column that was asked for, or of the only one."""
        if not self.columns:
            raise InputError(
                f"{self.name} has no named column of values. Add one that holds the numbers."
            )
        names = self.heading.cells
        chosen = [k for k in self.named if column is None or names[k].lower() == column.lower()]
        if len(chosen) != 1:
            raise InputError(
                f"{self.name} has the columns {', '.join(self.columns)}. Say which one to read, as "
                f'in column="{self.columns[0]}".'
            )
        return chosen[0]

    def _read_long(self, column: int, decimal: str | None) -> Table:
        """A table from one column of values, each labelled in its own row."""
        labels = {str(kind_of(self.heading.cells[k])): self._labels_down(k) for k in self.keys}
        axes(**labels)  # refuses stray labels before the numbers are read
        if len(labels) == 1:
            [(kind, down)] = labels.items()
            self._refuse_missing_key(kind, down)
        return assemble(self._values([column], decimal), **labels)

    def _refuse_missing_key(self, kind: str, labels: list[Label]) -> None:
        """If most years come more than once, the table has ages under a heading that we missed."""
        if len(self.heading.cells) > 2 and 2 * len({one.value for one in labels}) <= len(labels):
            other = wide.OTHER_KIND[kind]
            raise InputError(
                f"{self.name} has several rows for each {kind}, but no column of {other}s was "
                f"found among {', '.join(filter(None, self.heading.cells))}. Head that column "
                f'"{other}". If the rows are fleets or areas, add them up or keep one.'
            )

    def _read_wide(self, decimal: str | None) -> Table:
        """A table with one kind of label across and the other down, or a single row."""
        across, down = self._labels_across(), self._labels_down(self.keys[0])
        if not down:
            kind = "year" if wide.look_like_years(across) else "age"
            return assemble(self._values(self.across, decimal), **{kind: across})
        kind_down = self._kind_down(down, across)
        kind_across = wide.OTHER_KIND[kind_down]
        for kind, side in ((kind_down, down), (kind_across, across)):
            assemble(np.zeros(len(side)), **{kind: side})  # refuses repeated or stray labels early
        values = self._values(self.across, decimal)
        for k in self.named:
            self._require_total(k, np.nansum(values, axis=1), decimal)
        labels = {kind_down: [one for one in down for _ in across], kind_across: across * len(down)}
        table = assemble(values, year=labels["year"], age=labels["age"])
        if kind_down == "age" and self._may_be_row_numbers():
            words = (
                f"The rows of {self.name} are numbered from 1, and were taken as ages. If they "
                'are, write "age" above them. If each is an index, give each a file of its own.'
            )
            return noted(table, Doubt("layout", words))
        return table

    def _may_be_row_numbers(self) -> bool:
        """Is the first column a bare 1, 2, 3, with nothing to say that those are ages?"""
        key = self.keys[0]
        counted = [str(k) for k in range(1, len(self.rows) + 1)]
        is_named = starts_as(self.heading.cells[key]) == "age"
        return not is_named and [row.cells[key] for row in self.rows] == counted

    def _kind_down(self, down: list[Label], across: list[Label]) -> str:
        """Whether the rows of a wide table are years or ages."""
        where, names = self.heading
        key = self.keys[0]
        said = wide.said_to_run_down(names[key], self.rows[0].cells[key], names[self.across[0]])
        return wide.kind_running_down(down, across, said, where)

    def _labels_across(self) -> list[Label]:
        """The years or ages in the heading."""
        where, names = self.heading
        return [one for k in self.across if (one := label(names[k], where))]

    def _labels_down(self, key: int) -> list[Label]:
        """The years or ages in one column."""
        return [one for row in self.rows if (one := label(row.cells[key], row.where))]

    def _values(self, columns: list[int], decimal: str | None) -> Array:
        """The numbers in some columns, without a last row that has no label and is their total."""
        rows = [Row(where, [cells[k] for k in columns]) for where, cells in self.rows]
        values = numbers(rows, decimal, self.separator)
        if len(rows) == 1 or any(self.rows[-1].cells[key] for key in self.keys):
            return values
        if not np.allclose(np.nan_to_num(values[-1]), np.nansum(values[:-1], axis=0), rtol=0.01):
            raise InputError(f"{rows[-1].where} has no label, and is not a total. Give it one.")
        return values[:-1]

    def _require_total(self, k: int, totals: Array, decimal: str | None) -> None:
        """A column of numbers that is not an age may be left out only if it is a total."""
        where, names = self.heading
        if TOTAL.match(names[k]):
            return
        column = self._values([*self.across, k], decimal)[:, -1]  # the others show the decimal mark
        if not wide.is_column_of_totals(column, totals):
            raise InputError(
                f"{where}: the column {brief(names[k])} is not a year, an age or a total. Head it "
                'with its age (such as 10+), call it "Total", or take it out.'
            )
