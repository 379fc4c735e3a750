"""Our own stock folder: CSV tables, with the settings and the format's version in stock.toml."""

import io
import re
import shutil
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd
import tomli_w

from .._checks import inputs
from ..errors import InputError
from ..stock import Stock
from ..survey import Survey
from .cells.text import as_text, read_text
from .formats.years_and_ages import Table
from .read_file import as_path, read_table
from .writing import new_folder

FORMAT = 1
UNITS = "numbers in thousands, weights in kg, landings and biomass in tonnes"
FILES = {
    "catch": "catch_numbers.csv",
    "m": "natural_mortality.csv",
    "catch_weight": "catch_weights.csv",
    "stock_weight": "stock_weights.csv",
    "maturity": "maturity.csv",
    "landings": "landings.csv",
    "f_before_spawning": "f_before_spawning.csv",
    "m_before_spawning": "m_before_spawning.csv",
}
WORDS = ("name", "description", "notes", "credit")
SETTINGS = [
    *WORDS,
    *list(FILES)[1:],
    "plus_group",
    "fbar_ages",
    "recruit_lag",
    "surveys",
    "published",
]
Settings = dict[str, Any]  # whatever was typed into a TOML file


def read_toml(path: Path, newest: int) -> Settings:
    """A file of our settings, once its format is known to be one that we can read."""
    try:
        settings = tomllib.loads(read_text(path))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path} cannot be read: {error}. Correct that line.") from None
    version = settings.pop("format", None)
    if type(version) is not int or version < 1:
        raise InputError(f"{path} must start with the line: format = {newest}")
    if version > newest:
        raise InputError(f"{path} was written by a newer fishlib. Update fishlib to read it.")
    return settings


def is_stock_folder(folder: Path) -> bool:
    """Is this one of our own folders, with a stock.toml?"""
    return folder.is_dir() and "stock.toml" in _files_in(folder)


def _files_in(folder: Path) -> dict[str, Path]:
    """A folder's files by their names in lower case, which a trip through Windows may change."""
    return {path.name.lower(): path for path in folder.glob("*")}


def read_folder(folder: Path, decimal: str | None = None) -> Settings:
    """The arguments for a Stock."""
    files = _files_in(folder)
    settings = read_toml(files["stock.toml"], FORMAT)
    settings.pop("units", None)
    for key in settings:
        inputs.choice(key, f"A setting in {files['stock.toml']}", SETTINGS)
    for field, name in FILES.items():
        if name in files:
            if field in settings:
                raise InputError(f"{folder} gives {field} in stock.toml and in {name}. Keep one.")
            settings[field] = read_table(files[name], decimal=decimal)
    return settings | _read_listed(settings, folder, decimal)


def files_read(folder: Path) -> set[Path]:
    """The files that make up the stock in a folder that `read_folder` has read."""
    files = _files_in(folder)
    settings = read_toml(files["stock.toml"], FORMAT)
    surveys = [survey["file"] for survey in settings.get("surveys", [])]
    names = ["stock.toml", *FILES.values(), *surveys, *settings.get("published", {}).values()]
    return {files[name.lower()] for name in names if name.lower() in files}


def _read_listed(settings: Settings, folder: Path, decimal: str | None) -> Settings:
    """The surveys and the published tables, from the files that stock.toml names."""
    files = _files_in(folder)

    def listed(name: str) -> Path:
        """The file of that name."""
        if str(name).lower() not in files:
            raise InputError(f"stock.toml lists {name}, which is not in {folder}. Put it back.")
        return files[name.lower()]

    try:
        surveys = [(listed(s["file"]), _about_survey(s)) for s in settings.get("surveys", [])]
        published = {key: listed(file) for key, file in settings.get("published", {}).items()}
    except (KeyError, TypeError, AttributeError):
        raise InputError(
            f"{files['stock.toml']}: give each [[surveys]] a name, a file and a timing, and each "
            "entry under [published] a file."
        ) from None
    return {
        "surveys": [Survey(read_table(path, decimal=decimal), **about) for path, about in surveys],
        "published": {key: _read_published(path) for key, path in published.items()},
    }


def _about_survey(entry: Settings) -> Settings:
    """The arguments for a Survey, besides its index."""
    optional = {key: entry.get(key) for key in ("plus_group", "measures")}
    return {"timing": entry["timing"], "name": entry["name"], **optional}


def _read_published(path: Path) -> pd.DataFrame:
    """A table of published results, which may hold words. Its ages become whole numbers."""
    text = io.StringIO(read_text(path))
    try:
        table = pd.read_csv(text, index_col=0)
    except ValueError:
        raise InputError(f"{path} is not a table with commas. Save it as one.") from None
    table = _map_text(table, _unguarded)
    if len(table.columns) and table.columns.str.fullmatch(r"\d+\+?").all():
        table.columns = table.columns.str.rstrip("+").astype(int).rename("age")
    if table.index.name == "age" and table.index.astype(str).str.fullmatch(r"\d+\+?").all():
        table.index = table.index.astype(str).str.rstrip("+").astype(int)
    return table


def _unguarded(cell: object) -> object:
    """A cell without the quote that `as_text` put before it."""
    return cell.removeprefix("'") if isinstance(cell, str) else cell


def _map_text(table: pd.DataFrame, change: Callable[[object], object]) -> pd.DataFrame:
    """A table with a change made to every cell and label."""
    return (
        table.map(change).rename(index=change, columns=change).rename_axis(change(table.index.name))
    )


def write_stock(stock: Stock, folder: str | Path, *, overwrite: bool = False) -> None:
    """Save a stock as a folder of CSV tables that `read_stock` reads back whole.

    overwrite: replace the stock that is there. Other files in its folder are kept.

    >>> import fishlib as fl
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     fl.write_stock(fl.load("icelandic_cod"), Path(folder, "my_cod"))
    ...     fl.read_stock(Path(folder, "my_cod")).fbar_ages
    (5, 10)
    """
    inputs.expect(stock, Stock, "Give the stock first, and then the name of a new folder.")
    folder = as_path(folder).resolve()
    _refuse_taken(folder, overwrite)
    try:
        with new_folder(folder) as new:
            _copy_other_files(folder, new)
            _write(stock, new)
    except OSError as error:
        raise InputError(
            f"Cannot write {folder} ({error.strerror}). Nothing was changed."
        ) from None


def _refuse_taken(folder: Path, overwrite: bool) -> None:
    """Write only to a new or empty folder, or over a stock when that is asked for."""
    if (folder / "stock.toml").is_file():
        if not overwrite:
            raise InputError(
                f"{folder} is already there. Choose another name or add overwrite=True."
            )
    elif folder.is_file() or any(folder.glob("*")):
        raise InputError(f"{folder} is already there. Choose another name.")


def _copy_other_files(folder: Path, new: Path) -> None:
    """Start the new folder with whatever in the old one is not part of its stock."""
    if folder.exists():
        shutil.copytree(folder, new, symlinks=True, dirs_exist_ok=True)
    for path in new.glob("*"):
        if path.name.lower() in (*FILES.values(), "stock.toml") or path.name in _listed(folder):
            path.unlink()


def _listed(folder: Path) -> list[str]:
    """The files of surveys and published results that we once wrote there."""
    return re.findall(r'= "((?:survey|published)_.*\.csv)"', read_text(folder / "stock.toml"))


def _write(stock: Stock, folder: Path) -> None:
    """Write the tables, and then stock.toml."""
    settings: Settings = {"format": FORMAT, "units": UNITS, "plus_group": stock.plus_group}
    settings |= {key: getattr(stock, key) for key in (*WORDS, "fbar_ages")}
    if stock.recruit_lag != stock.ages[0]:
        settings["recruit_lag"] = stock.recruit_lag
    settings |= _write_tables(stock, folder)
    settings["published"] = {
        key: _save(_map_text(table, as_text), folder, f"published_{key}")
        for key, table in stock.published.items()
    }
    settings["surveys"] = [_write_survey(survey, folder) for survey in stock.surveys]
    (folder / "stock.toml").write_text(tomli_w.dumps(settings), encoding="utf-8", newline="\n")


def _write_tables(stock: Stock, folder: Path) -> dict[str, float]:
    """Save each table that varies. Those that are one number are given back, for stock.toml."""
    oldest = stock.ages[-1]
    heading = {oldest: f"{oldest}+"} if stock.plus_group else {}
    constants = {}
    for field, name in FILES.items():
        table = getattr(stock, field)
        if table is None:
            continue
        if field == "landings":
            _save(table.rename("landings"), folder, name)
        elif field != "catch" and (table == table.iloc[0, 0]).all(axis=None):
            constants[field] = float(table.iloc[0, 0])
        else:
            _save(table.rename(columns=heading), folder, name)
    return constants


def _write_survey(survey: Survey, folder: Path) -> Settings:
    """Save a survey's index, and give back its entry for stock.toml."""
    index = survey.index if survey.index.ndim == 2 else survey.index.rename("index")
    if survey.plus_group:
        index = index.rename(columns={index.columns[-1]: f"{index.columns[-1]}+"})
    file = _save(index, folder, f"survey_{survey.name}")
    entry = {"name": survey.name, "file": file, "timing": survey.timing}
    return entry | {"measures": "ssb"} if survey.measures == "ssb" else entry


def _save(table: Table, folder: Path, name: str) -> str:
    """Save a table under a name that is free and that any system allows, and give that name."""
    name = re.sub(r"[^a-z0-9]+", "_", name.removesuffix(".csv").lower())[:60]
    while (folder / f"{name}.csv").exists():
        name += "_"
    table.to_csv(folder / f"{name}.csv", na_rep="NA", lineterminator="\n", encoding="utf-8")
    return f"{name}.csv"
