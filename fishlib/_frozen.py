"""What every fishlib object shares: it cannot be changed, and it describes itself."""

import inspect
from collections.abc import Iterable, Mapping
from dataclasses import FrozenInstanceError
from html import escape
from typing import TYPE_CHECKING, Any, Self, TypeVar

import pandas as pd

from ._checks.inputs import choice
from ._checks.notes import Doubt, Notes, Table, announce, doubts_among, joined

# From version 3, pandas copies a shared table at the moment that someone edits it.
COPIES_ON_WRITE = int(pd.__version__.partition(".")[0]) >= 3
LABELLED = (pd.DataFrame, pd.Series, pd.Index)
Labelled = TypeVar("Labelled", bound=pd.DataFrame | pd.Series | pd.Index)
Key = TypeVar("Key")


def detached(table: Labelled) -> Labelled:
    """The same table, Series or labels, such that an edit to one cannot reach the other."""
    if isinstance(table, pd.Index):
        return table.view() if COPIES_ON_WRITE else table.copy(deep=True)
    if COPIES_ON_WRITE:
        return table.copy(deep=False)
    copy = table.copy()
    # Even a deep copy shares its labels.
    copy.index = detached(table.index)
    if isinstance(table, pd.DataFrame):
        copy.columns = detached(table.columns)
    return copy


def each_detached(tables: Mapping[Key, Labelled]) -> dict[Key, Labelled]:
    """The same tables by name, each one detached."""
    return {name: detached(table) for name, table in tables.items()}


class Frozen:
    """A base for objects that are filled once, by `_keep`, and shown by their `_facts`."""

    def _keep(self, **values: object) -> None:
        """Set attributes while the object is being made."""
        self.__dict__.update(values)

    def _remade(self, changes: dict[str, Any]) -> Self:
        """A new object from the same inputs but for `changes`, checked afresh."""
        settings = {key: getattr(self, key) for key in inspect.signature(type(self)).parameters}
        for key in changes:
            choice(key, f"A setting of a {type(self).__name__}", settings)
        return type(self)(**settings | changes)

    def _facts(self) -> tuple[str, dict[str, str]]:
        """A heading, and the rows to show under it."""
        raise NotImplementedError

    def __repr__(self) -> str:
        """The facts as plain text."""
        heading, facts = self._facts()
        return "\n".join([heading, *(f"  {key}: {text}" for key, text in facts.items() if text)])

    def _repr_html_(self) -> str:
        """The facts as a table, for a notebook."""
        heading, facts = self._facts()
        left = 'style="text-align:left; vertical-align:top; white-space:pre-line"'
        rows = "".join(
            f"<tr><th {left}>{escape(key)}</th><td {left}>{escape(text)}</td></tr>"
            for key, text in facts.items()
            if text
        )
        return (
            f'<div class="tex2jax_ignore"><b>{escape(heading)}</b>'
            f'<table style="margin-left:0; table-layout:auto">{rows}</table></div>'
        )

    if not TYPE_CHECKING:  # or mypy would accept any attribute, misspelt ones too

        def __setattr__(self, name: str, value: object) -> None:
            """Refuse, and say what to do instead."""
            advice = f"use .replace({name}=...)" if hasattr(self, "replace") else "make a new one"
            raise FrozenInstanceError(f"A {type(self).__name__} cannot be changed: {advice}.")

        def __getattribute__(self, name: str) -> object:
            """Hand out tables detached, so that an edit cannot reach this object."""
            value = object.__getattribute__(self, name)
            return detached(value) if isinstance(value, LABELLED) else value


class Result(Frozen):
    """A base for all that is worked out from data. It keeps its notes with `_keep_notes`.

    Its tables carry those notes, whether they are attributes, properties or in a dictionary. A
    method that makes a new table passes it through `_noted`.
    """

    notes: Notes = ()
    doubts: tuple[Doubt, ...] = ()

    def _keep_notes(self, *groups: str | Iterable[str]) -> None:
        """Keep its own notes and those of what it was made from, and warn of any new doubts."""
        notes = joined(*groups)
        self._keep(notes=notes, doubts=doubts_among(notes))
        announce(notes)

    def _noted(self, table: Table) -> Table:
        """The same table, with this result's notes in its `.attrs`."""
        table.attrs.update(notes=self.notes, doubts=self.doubts)
        return table

    if not TYPE_CHECKING:

        def __getattribute__(self, name: str) -> object:
            """Hand out tables detached, and with the notes."""
            value = object.__getattribute__(self, name)
            if isinstance(value, dict) and not name.startswith("_"):
                return {key: self._handed_out(item) for key, item in value.items()}
            return self._handed_out(value) if isinstance(value, LABELLED) else value

    def _handed_out(self, value: object) -> object:
        """A value as the user gets it."""
        if isinstance(value, pd.DataFrame | pd.Series):
            return self._noted(detached(value))
        return detached(value) if isinstance(value, pd.Index) else value
