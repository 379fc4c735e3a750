"""Read a plain list with named columns: catches by year, or one row for each measured fish."""

from pathlib import Path

import pandas as pd

from ..errors import InputError
from .cells.grids import Grid, read_grids
from .cells.workbook import is_workbook
from .formats.plain_list.heading import find_heading, numbers_that_fit
from .formats.plain_list.table import read_list
from .read_file import as_path, check_options


def read_columns(
    path: str | Path, sheet: str | None = None, *, decimal: str | None = None
) -> pd.DataFrame:
    """The columns of a CSV file or workbook, by their headings. Gaps are NaN.

    Titles, closing notes and rows that start with "#" are passed over. A negative number is taken
    as a code for a gap, with a warning. `.attrs["notes"]` says what was assumed or left out.

    sheet: which sheet of a workbook, if it has several.
    decimal: "." or ",", for a file in which 1,234 could be read in two ways.

    >>> import fishlib as fl
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "hake.csv")
    ...     _ = path.write_text("year;catch;cpue\\n2001;93,5;\\n2002;212,4;1,3", encoding="utf-8")
    ...     hake = fl.read_columns(path).set_index("year")
    >>> hake.catch.to_dict()
    {2001: 93.5, 2002: 212.4}
    """
    check_options(sheet, decimal)
    path = as_path(path)
    grids = read_grids(path)
    if is_workbook(path):
        return read_list(_chosen_sheet(grids, sheet, path.name), decimal)
    return read_list(max(grids, key=numbers_that_fit), decimal)


def _chosen_sheet(grids: list[Grid], sheet: str | None, name: str) -> Grid:
    """The sheet that was asked for, or else the only one with a list on it."""
    lists = [grid for grid in grids if find_heading(grid.rows) is not None]
    chosen = [grid for grid in lists if sheet is None or grid.title.lower() == sheet.lower()]
    if len(chosen) != 1:
        listed = ", ".join(grid.title for grid in lists) or "none with headings and numbers"
        raise InputError(f'{name} has these sheets: {listed}. Choose one with sheet="its name".')
    return chosen[0]
