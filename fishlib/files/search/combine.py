"""From what was found to what a Stock takes: one catch, and tables in the catch's shape."""

import pandas as pd

from ..._checks.inputs import extent
from ...errors import InputError
from ...stock import TABLES
from ..formats.years_and_ages import Table
from .findings import NOT_NEEDED, Findings, Value

PARTS = ("landed", "landed_weight", "discards", "discard_weight", "total")


def combine_parts(found: Findings) -> dict[str, Value]:
    """The catch is the landed fish and the discards together, unless it is given itself."""
    values = dict(found.values)
    parts: dict[str, Table] = {name: values.pop(name) for name in PARTS if name in values}
    _list_spare_parts(parts, found)
    if "catch" not in values and "landed" in parts:
        _refuse_numbers_without_ages(parts, found.origins)
        values["catch"] = _whole_catch(parts, found.notes)
    if "catch_weight" not in values and "landed_weight" in parts:
        values["catch_weight"] = _mean_weight(parts, found.notes)
        if "catch" in found.values and "discards" not in parts:
            found.notes.append("The catch weights are those of the landed fish alone.")
    if "total" in parts:
        values["landings"] = parts["total"]
    _inherit_origins(found.origins)
    return values


def _list_spare_parts(parts: dict[str, Table], found: Findings) -> None:
    """Record the landings and discards that go into neither the catch nor its weights."""
    used = {"total"}
    if "catch" not in found.values:
        used |= {"landed", "discards"}
    if "catch_weight" not in found.values and "landed_weight" in parts:
        used.add("landed_weight")
        if {"landed", "discards", "discard_weight"} <= parts.keys():
            used |= {"landed", "discards", "discard_weight"}
    spare = [name for name in parts if name not in used]
    if "total" in parts and "landings" in found.values:
        spare.append("landings")
    for name in spare:
        found.pass_over(found.origins[name], NOT_NEEDED)


def _refuse_numbers_without_ages(parts: dict[str, Table], origins: dict[str, str]) -> None:
    """Landings and discards can be added up only if both are by year and age."""
    for name in ("landed", "discards"):
        if name in parts and parts[name].ndim == 1:
            raise InputError(
                f"{origins[name]} was taken for the numbers {name.replace('discards', 'discarded')}, "
                "by its name or its code, but it is not by year and age. If it holds tonnes, call it "
                "landings, or give it the Lowestoft code 1."
            )


def _whole_catch(parts: dict[str, Table], notes: list[str]) -> Table:
    """The numbers landed, with any that were discarded."""
    if "discards" not in parts:
        return parts["landed"]
    catch = parts["landed"] + parts["discards"]
    catch.attrs = parts["landed"].attrs
    notes.append("The catch is the sum of the landings and the discards.")
    return catch


def _mean_weight(parts: dict[str, Table], notes: list[str]) -> Table:
    """The weights of landed and discarded fish, averaged by their numbers."""
    landed_weight = parts["landed_weight"]
    if "discards" not in parts:
        return landed_weight
    if "landed" not in parts or "discard_weight" not in parts:
        notes.append("The catch weights are those of the landed fish alone.")
        return landed_weight
    landed, discards = parts["landed"], parts["discards"]
    landed_weight, discard_weight = (
        _spread(weight, landed) if weight.ndim == 1 else weight
        for weight in (landed_weight, parts["discard_weight"])
    )
    tonnes = landed * landed_weight + discards * discard_weight.where(discards != 0, 0)
    return (tonnes / (landed + discards)).where(discards != 0, landed_weight)


def _inherit_origins(origins: dict[str, str]) -> None:
    """In messages, a table that was made from the landings goes by their file's name."""
    for field, part in (("catch", "landed"), ("catch_weight", "landed_weight")):
        if part in origins:
            origins.setdefault(field, origins[part])


def fit_to_catch(value: Value, field: str, catch: pd.DataFrame, found: Findings) -> Value | None:
    """A table in the shape that Stock takes, with a note if some of it has no catch to go with."""
    if not isinstance(value, pd.DataFrame | pd.Series):
        return value
    origin = found.origins[field]
    if field == "landings" and (value := _yearly_tonnes(value, origin, found.notes)) is None:
        return None
    found.notes += _notes_on_overhang(value, origin, catch)
    if field == "landings":
        return value
    if value.ndim == 1 and field in TABLES:
        return _spread(value, catch)
    return value if field == "catch" else value.reindex_like(catch)


def _notes_on_overhang(table: Table, origin: str, catch: pd.DataFrame) -> list[str]:
    """A note for years, and one for ages, that reach beyond the catch's."""
    notes = []
    for labels in table.axes:
        ours = catch.index if labels.name == "year" else catch.columns
        if labels[0] < ours[0] or labels[-1] > ours[-1]:
            notes.append(
                f"{origin} covers {labels.name}s {extent(labels)}, but the catch {extent(ours)}. "
                "The rest was left out."
            )
    return notes


def _yearly_tonnes(table: Table, origin: str, notes: list[str]) -> pd.Series | None:
    """The landings by year, even if a Lowestoft file spread one value over the ages."""
    if table.ndim == 1 and table.index.name == "year":
        return table
    if table.ndim == 2 and table.max(axis=None) <= 1:
        notes.append(
            f"{origin} is never above 1, and was taken for a share, not the tonnes landed."
        )
        return None
    if table.ndim == 2 and table.nunique(axis=1).max() <= 1:
        return table.iloc[:, 0]
    notes.append(f"{origin} is by age, and so was not taken as the tonnes landed.")
    return None


def _spread(values: pd.Series, catch: pd.DataFrame) -> pd.DataFrame:
    """Values by year repeated for every age, or values by age for every year."""
    if values.index.name == "year":
        return pd.DataFrame(dict.fromkeys(catch.columns, values))
    return pd.DataFrame(dict.fromkeys(catch.index, values)).T.reindex_like(catch)
