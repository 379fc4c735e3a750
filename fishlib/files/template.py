"""An empty workbook for a user to fill in."""

import io
from pathlib import Path
from typing import TYPE_CHECKING

from .._checks import inputs
from .._checks.inputs import Span
from ..errors import InputError
from .formats.years_and_ages import axis
from .writing import save_new

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

SHEETS = {
    "catch": "Catch in thousands of fish. If the last age is a plus group, write it as 10+.",
    "natural mortality": "M per year. If it is one number, give it in the settings instead.",
    "catch weights": "Mean weight in the catch, in kg. A single row serves for all years.",
    "stock weights": "Mean weight in the stock, in kg. A single row serves for all years.",
    "maturity": "Share that is mature, from 0 to 1. A single row serves for all years.",
    "landings": "Reported landings in tonnes.",
    "survey": "An index by age. If its last age counts older fish too, add a + to that age. For "
    "biomass, keep one column and head it 'index'. For more, copy this sheet as 'survey spring'.",
}
SETTINGS = {
    "name": "The name of the stock",
    "m": "Natural mortality, if it is the same for all years and ages",
    "fbar ages": "The first and last age of mean F, in two cells",
    "f before spawning": "Share of the year's F that comes before spawning (0 if empty)",
    "m before spawning": "Share of the year's M that comes before spawning (0 if empty)",
    "survey": "Start and end of the survey on that sheet as fractions of the year, in two cells",
    "survey measures": "For an index with no ages: biomass (if empty), or ssb for spawning stock",
    "recruit lag": "Years from spawning to the youngest age's first 1 January (that age if empty)",
}


def write_template(path: str | Path, years: Span = (2000, 2024), ages: Span = (1, 10)) -> None:
    """An empty workbook for `read_stock`. Only the catch and M have to be filled in.

    >>> import fishlib as fl
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "my_stock.xlsx")
    ...     fl.write_template(path, years=(1990, 2020), ages=(1, 8))
    ...     path.exists()
    True
    """
    import openpyxl  # slow to import

    down = axis("year", *inputs.pair(years, "years"), "The template").tolist()
    across = axis("age", *inputs.pair(ages, "ages"), "The template").tolist()
    book = openpyxl.Workbook()
    _lay_out_settings(book.active)
    for title in SHEETS:
        _lay_out_table(book.create_sheet(title), down, across)
    book.save(content := io.BytesIO())
    try:
        save_new(Path(path), content.getvalue())
    except OSError as error:
        raise InputError(f"Cannot write {path} ({error.strerror}). Choose another name.") from None


def _lay_out_settings(sheet: "Worksheet") -> None:
    """A row for each setting: its name, two cells for values, and its meaning."""
    sheet.title = "settings"
    for key, meaning in SETTINGS.items():
        sheet.append([key, None, None, meaning])
    for column, width in zip("ABCD", (20, 24, 8, 80), strict=True):
        sheet.column_dimensions[column].width = width


def _lay_out_table(sheet: "Worksheet", years: list[int], ages: list[int]) -> None:
    """A line of advice, a heading, and a row for each year."""
    sheet.append([SHEETS[sheet.title]])
    sheet.append(["year", "landings"] if sheet.title == "landings" else ["year", *ages])
    for year in years:
        sheet.append([year])
    sheet.freeze_panes = "B3"
