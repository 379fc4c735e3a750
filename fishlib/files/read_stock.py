"""A Stock from whatever files its user has."""

import inspect
from pathlib import Path
from typing import Any

import pandas as pd

from .._checks import inputs
from .._checks.data import data_doubts
from .._checks.notes import Doubt, announce
from .._checks.review import READING
from ..errors import InputError
from ..stock import Stock
from .cells.workbook import is_workbook
from .folder import files_read, is_stock_folder, read_folder
from .formats.lowestoft.header import Lowestoft
from .formats.recognise import open_text
from .read_file import as_path, check_options
from .search.clutter import HIDDEN
from .search.combine import combine_parts, fit_to_catch
from .search.findings import Findings
from .search.in_file import search_file
from .search.in_folder import search_folder
from .search.in_index import UNLISTED, search_index
from .search.in_workbook import search_workbook
from .search.leftovers import list_leftovers
from .search.sam_model import notes_on_model
from .search.sam_settings import apply_sam_settings, find_sam_settings

Arguments = dict[str, Any]  # for Stock, which checks them


def read_stock(
    path: str | Path, *, column: str | None = None, decimal: str | None = None, **settings: Any
) -> Stock:
    """A stock from a folder (ours, SAM or TAF), a Lowestoft index, a workbook or one catch table.

    settings: as for `Stock`, such as m=0.2. They take the place of what the files say.
    column, decimal: as for `read_table`.

    Call `.review()` on the result for a second look at the data, and for the files left unused.
    For a SAM folder, it also gives the call of `state_space` that comes nearest to SAM's settings.

    >>> import fishlib as fl
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "catch.csv")
    ...     _ = path.write_text("year,1,2,3+\\n2001,50,80,30\\n2002,40,70,20", encoding="utf-8")
    ...     stock = fl.read_stock(path, m=0.2)
    >>> stock.ages.tolist(), stock.plus_group
    ([1, 2, 3], True)
    """
    check_options(column, decimal)
    for key in settings:
        inputs.choice(key, "A setting of a Stock", inspect.signature(Stock).parameters)
    path, found = as_path(path), Findings(decimal, column, frozenset(settings))
    values = _read_arguments(path, column, found) | settings
    _require_catch_and_m(values, path, found)
    for field in found.origins:
        if field in values and field not in settings:
            values[field] = fit_to_catch(values[field], field, values["catch"], found)
    if found.sam:
        apply_sam_settings(found.sam, values, found)
        names = [survey.name for survey in found.surveys]
        found.notes += notes_on_model(found.sam, _as_stock(values, path), names)
    _add_notes(values, found)
    stock = _as_stock(values, path)
    announce([*found.notes, *_doubts_on_unused(found), *data_doubts(stock)])
    return stock


def _as_stock(values: Arguments, path: Path) -> Stock:
    """The stock, or an error that says where its data came from."""
    try:
        return Stock(**values)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def _doubts_on_unused(found: Findings) -> list[Doubt]:
    """One short doubt for all the data that was left unused, if any was."""
    names = found.unused_data()
    more = f" and {len(names) - 5} more" if len(names) > 5 else ""
    words = f"Not used: {', '.join(names[:5])}{more}. The stock's .review() says why."
    return [Doubt("unused data", words)] if names else []


def _read_arguments(path: Path, column: str | None, found: Findings) -> Arguments:
    """What the files say. Our own folder lists its contents; anything else is searched."""
    folder = path.parent if path.name.lower() == "stock.toml" else path
    if is_stock_folder(folder):
        values = read_folder(folder, found.decimal)
        found.met |= files_read(folder)
        list_leftovers(folder, "stock.toml does not list it", found)
        # A stored stock stays the same when a system leaves its own files in the folder.
        found.unused = [one for one in found.unused if one.reason != HIDDEN]
        return values
    _search(path, column, found)
    return {"name": path.resolve().stem, "surveys": found.surveys, **combine_parts(found)}


def _search(path: Path, column: str | None, found: Findings) -> None:
    """Search a folder, a workbook, an index or a lone file."""
    if path.is_dir():
        search_folder(path, found)
    elif is_workbook(path):
        search_workbook(path, column, found)
    else:
        source = open_text(path)
        if isinstance(source, Lowestoft) and source.kind == "index":
            search_index(path, source, found)
            find_sam_settings(path.parent, path.parent, found)
            list_leftovers(path.parent, UNLISTED, found)
        else:
            search_file(path, source, column, found)


def _require_catch_and_m(values: Arguments, path: Path, found: Findings) -> None:
    """No method can do without these two."""
    if "catch" not in values:
        raise InputError(f'No catch was found in {path}. Put it in a sheet or file called "catch".')
    if not isinstance(values["catch"], pd.DataFrame):
        raise InputError(f"The catch in {path} needs both years and ages. Give the catch at age.")
    if "m" not in values:
        unread = [f" {one.name}: {one.reason}" for one in found.unused if one.unread_as == "m"]
        raise InputError(
            f"{path} does not give the natural mortality. Add it, as in m=0.2.{''.join(unread)}"
        )


def _add_notes(values: Arguments, found: Findings) -> None:
    """Put what was assumed or left out into the stock's notes, where `review` finds it."""
    catch = values["catch"]
    if catch.attrs.get("plus_group", False) is None and "plus_group" not in values:
        found.notes.append(
            f"This format does not say whether age {catch.columns[-1]} is a plus group. If it is, "
            "add plus_group=True."
        )
    if remarks := found.remarks():
        notes = str(values.get("notes", ""))
        new = [READING + remark for remark in remarks if READING + remark not in notes]
        values["notes"] = "\n".join([notes, *new]).strip()
