"""Read one file of any known format, as a table or as surveys."""

from pathlib import Path

from .._checks import inputs
from .._checks.notes import Doubt, announce
from ..errors import InputError
from ..survey import Survey
from .cells.grids import read_worksheets
from .cells.workbook import has_table, is_workbook
from .formats.lowestoft.fleets import read_fleets
from .formats.lowestoft.header import Lowestoft
from .formats.recognise import open_text, table_of
from .formats.sheet.table import Sheet
from .formats.years_and_ages import Table


def as_path(path: object) -> Path:
    """What a user gave as a file's name, as a Path."""
    if not isinstance(path, str | Path) or "\0" in str(path):
        raise InputError(
            f'Give the name of a file in quotes, as in "catch.csv", not {inputs.brief(path)}.'
        )
    return Path(path).expanduser()


def check_options(column: object, decimal: object) -> None:
    """Refuse a `column` or `decimal` of the wrong kind."""
    if decimal is not None:
        inputs.choice(decimal, "decimal", [".", ","])
    if column is not None:
        inputs.expect(column, str, "Give the column's heading in quotes.")


def read_table(path: str | Path, column: str | None = None, *, decimal: str | None = None) -> Table:
    """A table by year and age from a file of any known format; a Series if it has no ages.

    Gaps are NaN. `.attrs["plus_group"]` says whether the last age had a "+", and is None where
    the format cannot say. `.attrs["notes"]` says what was assumed or left out.

    column: which quantity to read, if a long table has several; or which sheet of a workbook.
    decimal: "." or ",", for a file in which 1,234 could be read in two ways.

    >>> import fishlib as fl
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "catch.csv")
    ...     _ = path.write_text("year,1,2+\\n2001,50,80\\n2002,40,70", encoding="utf-8")
    ...     catch = fl.read_table(path)
    >>> float(catch.loc[2002, 1]), catch.attrs["plus_group"]
    (40.0, True)
    """
    check_options(column, decimal)
    path = as_path(path)
    if is_workbook(path):
        return _read_worksheet(path, column, decimal)
    return table_of(open_text(path), column, decimal)


def _read_worksheet(path: Path, column: str | None, decimal: str | None) -> Table:
    """The sheet that `column` names, or else the workbook's only table."""
    sheets = {title: grid for title, grid in read_worksheets(path).items() if has_table(grid.rows)}
    named = [title for title in sheets if title.lower() == str(column).lower()]
    if len(sheets) != 1 and not named:
        listed = ", ".join(sheets) or "none with a table in it"
        raise InputError(
            f'{path.name} has these sheets: {listed}. Choose one with column="its name".'
        )
    title = (named or list(sheets))[0]
    sheet = Sheet(sheets[title])
    return sheet.table(None if named and column not in sheet.columns else column, decimal)


def read_surveys(path: str | Path, *, decimal: str | None = None) -> list[Survey]:
    """The fleets of a Lowestoft tuning file, each divided by its effort; or one labelled table.

    >>> lines = ["Cod", "101", "Spring survey", "2001 2002", "1 1 0.2 0.3", "1 2"]
    >>> lines += ["2 50 80", "4 40 70"]  # the effort, and then the catch at each age
    >>> import fishlib as fl
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "fleet.dat")
    ...     _ = path.write_text("\\n".join(lines), encoding="utf-8")
    ...     [survey] = fl.read_surveys(path)
    >>> survey.name, float(survey.index.loc[2002, 1])
    ('Spring survey', 10.0)
    """
    check_options(None, decimal)
    path = as_path(path)
    source = None if is_workbook(path) else open_text(path)
    if isinstance(source, Lowestoft) and source.kind == "fleets":
        return read_fleets(source, decimal)
    index = table_of(source, None, decimal) if source else _read_worksheet(path, None, decimal)
    no_timing = Doubt(
        "survey timing",
        f"{path.name} does not say when the survey was made, so 1 January is assumed. To set it, "
        "use fl.Survey(fl.read_table(path), timing=(start, end)).",
    )
    survey = Survey(index, name=path.stem)
    announce([no_timing])  # not kept with the index, where it would outlive a change of timing
    return [survey]
