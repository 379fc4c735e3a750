"""Numbers laid out for reading."""

from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

import pandas as pd

from .._checks import inputs
from .._checks.notes import notes_of, worth_printing
from .._frozen import Frozen, detached


class Table(Frozen):
    """Cells that are already written out, and the notes to show beneath them."""

    cells: pd.DataFrame
    notes: tuple[str, ...]

    def __init__(self, cells: pd.DataFrame, notes: Iterable[str] = ()) -> None:
        self._keep(cells=detached(cells), notes=tuple(notes))

    def __repr__(self) -> str:
        return "\n".join([self.cells.to_string(), *(f"Note: {note}" for note in self.notes)])

    def _repr_html_(self) -> str:
        notes = "".join(f"<p><small>Note: {escape(note)}</small></p>" for note in self.notes)
        return f'<div class="tex2jax_ignore">{self.cells.to_html(border=0)}{notes}</div>'


def table(values: pd.DataFrame | pd.Series | Mapping[Any, Any], digits: int | None = None) -> Table:
    """Show a table, a Series, or several Series by name (a row each), rounded. For display only.

    Without `digits`, each column or named row gets as many decimals as its size calls for.
    Any `.attrs["notes"]` of the values are shown beneath.

    >>> import fishlib as fl
    >>> fl.table({"F": {3: 0.1234, 4: 0.3456}, "N": {3: 15_000.4, 4: 9_000.6}})
            3      4
    F   0.123  0.346
    N  15,000  9,001
    """
    if digits is not None:
        digits = inputs.whole(digits, "digits (show one table at a time)")
    if isinstance(values, pd.Series) and values.attrs.get("mixed_units"):
        return Table(table(values.to_frame().T, digits).cells, _notes([values]))
    if isinstance(values, pd.DataFrame):
        if digits is None and values.columns.name == "age":
            digits = _digits(pd.Series(values.to_numpy().ravel()))
        cells = values.apply(_written, digits=digits)
        if cells.columns.name and cells.index.name:
            cells = cells.rename_axis(index=None, columns=" \\ ".join(a.name for a in cells.axes))
        elif cells.index.name:
            cells = cells.rename_axis(index=None, columns=cells.index.name)
        return Table(cells, _notes([values]))
    rows = inputs.by_name(values)
    written = {name: _written(pd.Series(row), digits) for name, row in rows.items()}
    return Table(pd.DataFrame(written).T.fillna(""), _notes(rows.values()))


def _notes(parts: Iterable[object]) -> list[str]:
    """The notes to show beneath these tables or Series."""
    return list(worth_printing(notes_of(*parts)))


def _digits(numbers: pd.Series) -> int:
    largest = numbers[numbers.abs() < float("inf")].abs().max()
    if largest >= 200 or not (numbers.dropna() % 1).any():
        return 0
    return 1 if largest >= 20 else 3


def _written(numbers: pd.Series, digits: int | None) -> pd.Series:
    if pd.api.types.is_integer_dtype(numbers):
        return numbers.map("{:,}".format)
    if not pd.api.types.is_float_dtype(numbers):
        return numbers.astype(str).where(numbers.notna(), "")
    digits = _digits(numbers) if digits is None else digits
    return numbers.map(lambda value: "" if pd.isna(value) else f"{value:z,.{digits}f}")
