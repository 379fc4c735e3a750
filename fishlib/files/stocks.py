"""A Stock from whatever files its user has."""

import inspect
from pathlib import Path
from typing import Any

import pandas as pd

from .. import inputs
from ..errors import InputError
from ..inputs import extent
from ..review import READING
from ..stock import TABLES, Stock
from .folder import read_folder
from .gather import CODES, Found, quantity
from .labelled import Sheet
from .tables import as_path, check_options, open_text, table_of
from .workbook import is_workbook


def read_stock(
    path: str | Path, *, column: str | None = None, decimal: str | None = None, **settings: Any
) -> Stock:
    """A stock from a folder (ours, SAM or TAF), a Lowestoft index, a workbook or one catch table.

    settings: as for `Stock`, such as m=0.2. They take the place of what the files say.
    column, decimal: as for `read_table`.

    Call `.review()` on the result for a second look at the data.
    """
    check_options(column, decimal)
    for key in settings:
        inputs.choice(key, "A setting of a Stock", inspect.signature(Stock).parameters)
    path, found = as_path(path), Found(decimal)
    folder = path.parent if path.name.lower() == "stock.toml" else path
    if folder.is_dir() and any(p.name.lower() == "stock.toml" for p in folder.glob("*")):
        values = read_folder(folder, decimal)
    else:
        _gather(path, found, column)
        values = {"name": path.resolve().stem, "surveys": found.surveys} | _combined(found)
    values |= settings
    if "catch" not in values:
        raise InputError(f'No catch was found in {path}. Put it in a sheet or file called "catch".')
    if not isinstance(catch := values["catch"], pd.DataFrame):
        raise InputError(f"The catch in {path} needs both years and ages. Give the catch at age.")
    if "m" not in values:
        raise InputError(f"{path} does not give the natural mortality. Add it, as in m=0.2.")
    for field, origin in found.origins.items():
        if field in values and field not in settings:
            values[field] = _fitted(values[field], field, origin, catch, found.notes)
    if catch.attrs.get("plus_group", False) is None and "plus_group" not in values:
        found.notes.append(
            f"This format does not say whether age {catch.columns[-1]} is a plus group. If it is, "
            "add plus_group=True."
        )
    found.notes += [f"Not used: {', '.join(found.unused)}."] if found.unused else []
    if found.notes:
        lines = [str(values.get("notes", "")), *(READING + note for note in found.notes)]
        values["notes"] = "\n".join(lines).strip()
    try:
        return Stock(**values)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _gather(path: Path, found: Found, column: str | None) -> None:
    if path.is_dir():
        return found.from_folder(path)
    if is_workbook(path):
        return found.from_workbook(path, column)
    source = open_text(path)
    if not isinstance(source, Sheet) and source.kind == "index":
        return found.from_index(path, source)
    field = quantity(path.stem) or (None if isinstance(source, Sheet) else CODES.get(source.code))
    if field not in (None, "catch", "landed", "landings"):
        raise InputError(
            f"{path.name} seems to hold {field}, not the catch. Give the stock's folder, or read "
            "this one file with fl.read_table."
        )
    if isinstance(source, Sheet):
        return found.from_sheet(source, column)
    found.add("catch", table_of(source, None, found.decimal), path.name)


def _combined(found: Found) -> dict[str, Any]:
    """The catch is the landed fish and the discards together, unless it is given itself."""
    values = dict(found.values)
    parts = ("landed", "landed_weight", "discards", "discard_weight", "total")
    landed, landed_weight, discards, discard_weight, total = (values.pop(k, None) for k in parts)
    if "catch" not in values and landed is not None:
        values["catch"] = landed if discards is None else landed + discards
        values["catch"].attrs = landed.attrs
        if discards is not None:
            found.notes.append("The catch is the sum of the landings and the discards.")
    if "catch_weight" not in values and landed_weight is not None:
        if all(table is not None for table in (landed, discards, discard_weight)):
            tonnes = landed * landed_weight + discards * discard_weight.where(discards != 0, 0)
            landed_weight = (tonnes / (landed + discards)).where(discards != 0, landed_weight)
        elif discards is not None:
            found.notes.append("The catch weights are those of the landed fish alone.")
        values["catch_weight"] = landed_weight
    for field, part in (("catch", "landed"), ("catch_weight", "landed_weight")):
        if part in found.origins:
            found.origins.setdefault(field, found.origins[part])
    return values | ({} if total is None else {"landings": total})


def _fitted(table: Any, field: str, origin: str, catch: pd.DataFrame, notes: list[str]) -> Any:
    """A table in the shape that Stock takes, with a note if some of it has no catch to go with."""
    if not isinstance(table, pd.DataFrame | pd.Series):
        return table
    for labels in table.axes:
        ours = catch.index if labels.name == "year" else catch.columns
        if labels[0] < ours[0] or labels[-1] > ours[-1]:
            notes.append(
                f"{origin} covers {labels.name}s {extent(labels)}, but the catch {extent(ours)}. "
                "The rest was left out."
            )
    if field == "landings":
        if table.ndim == 1 and table.index.name == "year":
            return table
        if table.ndim == 2 and table.nunique(axis=1).max() <= 1:
            return table.iloc[:, 0]
        notes.append(f"{origin} is by age, and so was not taken as the tonnes landed.")
        return None
    if table.ndim == 1 and field in TABLES:
        if table.index.name == "year":
            return pd.DataFrame(dict.fromkeys(catch.columns, table))
        table = pd.DataFrame(dict.fromkeys(catch.index, table)).T
    return table if field == "catch" else table.reindex_like(catch)
