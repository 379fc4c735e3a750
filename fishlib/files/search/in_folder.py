"""Work out which file of a folder holds what, in the layouts of SAM, ICES TAF and Lowestoft."""

import re
from pathlib import Path

from ...errors import InputError
from ..cells.grids import cut
from ..cells.numbers import is_number, numbers
from ..cells.text import read_lines
from ..formats.lowestoft.header import Lowestoft
from ..formats.recognise import peek, refuse_if_foreign
from .clutter import clutter, original_of
from .findings import NOT_NEEDED, UNKNOWN_NAME, Entry, Findings
from .in_file import follow_plan, listed_if_unreadable
from .in_index import search_index
from .leftovers import files_under, list_leftovers
from .quantities import LANDED_FRACTION, coded_as, ending, plain, quantity
from .sam_settings import find_sam_settings

# TAF keeps its tables in subfolders. A fresh clone has only those under "initial".
PLACES = (".", "data", "boot/data", "bootstrap/data", "boot/initial/data", "bootstrap/initial/data")
NUMBERS_CAUGHT = ("catch", "landed")
NAMED_CATCH = re.compile(
    r"(?P<before>.+?(?=cn$)|.+[ _.-])?(cn|canum|catage|caa|catch)(?P<after>[ _.-](?!w|ton).+)?"
)
Quantities = dict[Path, str | None]


def search_folder(folder: Path, found: Findings) -> None:
    """Read the first usual place that has an index or a catch table, and list all the rest."""
    usual = (folder / place for place in PLACES)
    place = next(filter(holds_stock, usual), None) or _only_other_place(folder)
    if place != folder:
        found.notes.append(f"The tables were read from {place.relative_to(folder).as_posix()}.")
    files = data_files(place)
    lowestoft = lowestoft_files(files)
    if index := find_index(lowestoft, folder):
        search_index(index, lowestoft[index], found)
    else:
        files = _without_copies(_without_timings(files, found), found)
        lowestoft = {path: source for path, source in lowestoft.items() if path in files}
        follow_plan(make_plan(identify(files, lowestoft), lowestoft), found)
    find_sam_settings(place, folder, found)
    list_leftovers(folder, "it is not beside the catch", found)


def holds_stock(place: Path) -> bool:
    """Is there an index or a catch table in this very folder?"""
    files = data_files(place)
    if has_catch({path: quantity(path.stem) for path in files}):
        return True
    lowestoft = lowestoft_files(files)
    has_index = any(source.kind == "index" for source in lowestoft.values())
    return has_index or has_catch(identify(files, lowestoft))


def _only_other_place(folder: Path) -> Path:
    """The one subfolder that holds a stock, as when an archive was unpacked into a folder."""
    files = files_under(folder)
    others = list(dict.fromkeys(path.parent for path in files))[:40]
    places = list(filter(holds_stock, others))
    if len(places) == 1 and not (places[0] / "stock.toml").exists():
        return places[0]
    if places:
        names = ", ".join(place.relative_to(folder).as_posix() for place in places)
        raise InputError(f"{folder} has stocks in its subfolders: {names}. Name one of them.")
    for path in list(filter(could_be_data, files))[:50]:
        refuse_if_foreign(path)
    if any(path.name == "DATA.bib" for path in files):
        raise InputError(
            f"{folder} is an ICES TAF project with no catch table that fishlib can read. Its scripts "
            "make the tables: in R, run icesTAF's taf.boot() and then data.R, and read it again. If "
            "they leave no CSV files, save the catch as data/catage.csv."
        )
    raise InputError(
        f"No catch table was found in {folder}. Call it catch.csv (or catage.csv, or cn.dat), "
        "or give the name of the file in place of the folder's."
    )


def _without_copies(files: list[Path], found: Findings) -> list[Path]:
    """List each file that is named as another's copy, and give back the rest."""
    for path in files:
        if original := original_of(path, files):
            follow_plan([Entry(path, None, f"named as a copy of {original.name}")], found)
    return [path for path in files if path not in found.met]


def _without_timings(files: list[Path], found: Findings) -> list[Path]:
    """Read TAF's surveytime.csv, and give back the other files."""
    for path in files:
        if plain(path.stem) == "surveytime":
            found.met.add(path)
            with listed_if_unreadable(path.name, "timings", found):
                found.timings |= survey_timings([path])
    return [path for path in files if path not in found.met]


def data_files(place: Path) -> list[Path]:
    """The files in one place that might hold data, in order of name."""
    return sorted(path for path in place.glob("*") if path.is_file() and could_be_data(path))


def could_be_data(path: Path) -> bool:
    """Is it neither hidden, nor a backup, a picture or a script such as catch.R?"""
    return clutter(path) is None


def lowestoft_files(files: list[Path]) -> dict[Path, Lowestoft]:
    """The files that say by their header what they are. Only the first 200 are opened."""
    return {path: source for path in files[:200] if (source := peek(path))}


def find_index(lowestoft: dict[Path, Lowestoft], folder: Path) -> Path | None:
    """The one Lowestoft index, if there is one."""
    indexes = [path for path, source in lowestoft.items() if source.kind == "index"]
    indexes = [path for path in indexes if not original_of(path, indexes)]
    if len(indexes) > 1:
        names = " and ".join(path.name for path in indexes)
        raise InputError(f"{folder} has the index files {names}. Name one of them.")
    return indexes[0] if indexes else None


def identify(files: list[Path], lowestoft: dict[Path, Lowestoft]) -> Quantities:
    """What each file holds, by name. Codes are often wrong, so they count only if no catch is named."""
    quantities = {path: quantity(path.stem) for path in files}
    if has_catch(quantities):
        return quantities
    coded = dict(quantities)
    for path, source in lowestoft.items():
        if source.kind == "table" and coded[path] is None:
            coded[path] = coded_as(path, source)
    tables = [field for field in coded.values() if field not in (None, "survey")]
    if has_catch(coded) and len(set(tables)) == len(tables):
        return coded
    return _by_shared_name(quantities) or coded


def _by_shared_name(quantities: Quantities) -> Quantities | None:
    """What each file holds once the stock's name is taken off, as from cod_cn.dat and cod_nm.dat."""
    catches = [match for path in quantities if (match := NAMED_CATCH.fullmatch(path.stem.lower()))]
    if len(catches) != 1:
        return None
    before, after = catches[0]["before"] or "", catches[0]["after"] or ""
    named = dict(quantities)
    for path in quantities:
        stem = path.stem.lower()
        if stem.startswith(before) and stem.endswith(after):
            named[path] = quantity(stem.removeprefix(before).removesuffix(after)) or named[path]
    # A lone total_catch.csv or catch_tonnes.csv shares its name with nothing, and proves nothing.
    newly_named = sum(named[path] != quantities[path] for path in quantities)
    return named if newly_named > 1 and has_catch(named) else None


def has_catch(quantities: Quantities) -> bool:
    """Does a file hold the numbers caught or landed?"""
    return any(field in NUMBERS_CAUGHT for field in quantities.values())


def make_plan(quantities: Quantities, lowestoft: dict[Path, Lowestoft]) -> list[Entry]:
    """For each file, the quantity to read from it or the reason to leave it."""
    fleets = {path: "survey" for path, source in lowestoft.items() if source.kind == "fleets"}
    quantities = {**quantities, **fleets}
    tonnes = [path for path in lowestoft if ending(path) == "la" and quantities[path] is None]
    if len(tonnes) == 1 and "landings" not in quantities.values():
        quantities[tonnes[0]] = "landings"
    return [_entry(path, quantities) for path in quantities]


def _entry(path: Path, quantities: Quantities) -> Entry:
    """What to do with one file, given the others."""
    if quantities[path] in (None, LANDED_FRACTION):
        return Entry(path, None, NOT_NEEDED if ending(path) == "lf" else UNKNOWN_NAME)
    if is_yearly_tonnes(path, quantities):
        return Entry(path, None, "another file holds the catch at age")
    if is_part_of_given_catch(path, quantities):
        return Entry(path, None, NOT_NEEDED)
    return Entry(path, quantities[path])


def is_yearly_tonnes(path: Path, quantities: Quantities) -> bool:
    """Is this TAF's catch.csv, which is tonnes, beside the numbers in catage.csv or latage.csv?"""
    if plain(path.stem) != "catch" or quantities[path] != "catch":
        return False
    catches = [other for other, field in quantities.items() if field in NUMBERS_CAUGHT]
    return any(plain(other.stem) != "catch" for other in catches)


def is_part_of_given_catch(path: Path, quantities: Quantities) -> bool:
    """Is this the landings or discards at age, which TAF keeps beside their sum?"""
    if quantities[path] not in ("landed", "discards"):
        return False
    catches = [other for other, field in quantities.items() if field == "catch"]
    return not all(is_yearly_tonnes(other, quantities) for other in catches)


def survey_timings(files: list[Path]) -> dict[str, tuple[float, float]]:
    """The start and end of each survey, if TAF's surveytime.csv is among the files."""
    timings: dict[str, tuple[float, float]] = {}
    for path in files:
        if plain(path.stem) == "surveytime":
            timings |= _read_timings(path)
    return timings


def _read_timings(path: Path) -> dict[str, tuple[float, float]]:
    """A column for each survey, with one time or two under its name."""
    heading, *rows = cut(read_lines(path), ",").rows
    fits = all(len(row.cells) == len(heading.cells) and is_number(row.cells[-1]) for row in rows)
    if not rows or not fits:
        raise InputError("Give each survey a column, with its name above its start and end.")
    columns = zip(heading.cells, numbers(rows, ".").T, strict=True)
    return {plain(name): (times[0], times[-1]) for name, times in columns}
