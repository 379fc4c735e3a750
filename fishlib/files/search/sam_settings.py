"""Find the SAM configuration that goes with some data, and put what it says of them in the stock."""

import os
import re
from pathlib import Path
from typing import Any

from ..._checks.inputs import extent
from ..._checks.notes import Doubt
from ...errors import InputError
from ...survey import Survey
from ..cells.text import read_text
from ..formats.sam_configuration import Configuration, as_configuration, flat
from .clutter import clutter, original_of
from .findings import SAME_FIGURES, Findings, SamFile
from .leftovers import files_under

USUAL_NAMES = ("model.cfg", "conf.cfg", "modelconf.cfg")
USUAL_PLACES = (".", "conf", "config", "../conf", "../config", "..")  # from the data, nearest first
MEASURES = {0: "ssb", 2: "biomass", 5: "biomass"}  # by keyBiomassTreat
FISHABLE = 2


def find_sam_settings(place: Path, folder: Path, found: Findings) -> None:
    """Keep the configuration in `folder` that is nearest to the data in `place`. List any others."""
    files = [*files_under(folder), *folder.glob("model/*.cfg"), *folder.glob("run/*.cfg")]
    files = [path for path in files if re.search("(?i)cfg|conf", path.name) and not clutter(path)]
    readable = {path: settings for path in files[:50] if (settings := _read(path))}
    names = {path: path.relative_to(folder).as_posix() for path in files}
    for path in files:
        if path not in readable and path.name.lower() in USUAL_NAMES:
            _claim(path, place, found)
            found.pass_over(names[path], "it could not be read as a configuration of SAM")
    if not readable:
        _mention_settings_outside(folder, found)
        return
    ranks = {path: _rank(path, place, files) for path in readable}
    best = [path for path in readable if ranks[path] == min(ranks.values())]
    is_clear = all(readable[path] == readable[best[0]] for path in best)
    for path, settings in readable.items():
        _claim(path, place, found)
        if not is_clear:
            found.pass_over(names[path], "SAM has several configurations here; keep one")
        elif path == best[0]:
            found.sam = SamFile(names[path], settings)
        elif settings == readable[best[0]]:
            found.pass_over(names[path], SAME_FIGURES)
        else:
            found.pass_over(names[path], f"{names[best[0]]} was read in its place")


def _read(path: Path) -> Configuration | None:
    """A file's settings, if it is a configuration of SAM."""
    try:
        return as_configuration(read_text(path))
    except InputError:
        return None


def _rank(path: Path, place: Path, files: list[Path]) -> tuple[bool, int, bool]:
    """Lowest for the likeliest: no copy, near to the data, and with a usual name."""
    way = Path(os.path.relpath(path.parent, place)).as_posix().lower()
    distance = USUAL_PLACES.index(way) if way in USUAL_PLACES else len(USUAL_PLACES)
    return bool(original_of(path, files)), distance, path.name.lower() not in USUAL_NAMES


def _claim(path: Path, place: Path, found: Findings) -> None:
    """Mark a file as dealt with here, though the search for tables may have listed it already."""
    found.met.add(path)
    if path.parent == place:
        found.unused = [one for one in found.unused if one.name != path.name]


def _mention_settings_outside(folder: Path, found: Findings) -> None:
    """Someone who gives SAM's data folder alone would otherwise lose its settings in silence."""
    here = folder.resolve()
    beside = [here.parent / "conf" / name for name in ("model.cfg", "conf.cfg", "modelConf.cfg")]
    if here.name.lower() == "data" and (path := next(filter(Path.is_file, beside), None)):
        words = (
            f"SAM's settings in ../conf/{path.name}, such as the ages of mean F, were not read. To "
            "use them, give read_stock the folder that holds both data and conf."
        )
        found.notes.append(Doubt("sam settings", words))


def apply_sam_settings(sam: SamFile, values: dict[str, Any], found: Findings) -> None:
    """Put the ages of mean F, the plus groups and what each index measures among a Stock's arguments.

    The user's own settings stay as they are.
    """
    taken = []
    if "fbar_ages" not in values and (ages := _ages_of_mean_f(sam, values["catch"].columns, found)):
        values["fbar_ages"] = ages
        taken.append(f"mean F is over ages {ages[0]}-{ages[1]}")
    plus = flat(sam.settings, "maxAgePlusGroup")
    is_marked = values["catch"].attrs.get("plus_group")  # a "+" in the catch's own file
    if plus and "plus_group" not in values and not is_marked:
        values["plus_group"] = plus[0] == 1
        taken.append(f"the last age is {'a' if plus[0] == 1 else 'no'} plus group")
    if taken:
        found.notes.append(f"As {sam.name} says, {' and '.join(taken)}.")
    if "surveys" not in found.given:
        oldest = (flat(sam.settings, "maxAge") or values["catch"].columns)[-1]
        surveys = _with_plus_groups(found.surveys, plus, oldest)
        values["surveys"] = _with_measures(surveys, sam, found)


def _ages_of_mean_f(sam: SamFile, ages: Any, found: Findings) -> tuple[int, int] | None:
    """The file's fbarRange, if it has one that fits the catch."""
    ends = flat(sam.settings, "fbarRange")
    if len(ends) == 2 and ages[0] <= ends[0] <= ends[1] <= ages[-1]:
        return ends[0], ends[1]
    if "fbarRange" in sam.settings:
        words = (
            f"The fbarRange in {sam.name} is not two of the catch's ages, {extent(ages)}, and was "
            "not used. Give the ages of mean F yourself, with fbar_ages=(first, last)."
        )
        found.notes.append(Doubt("sam settings", words))
    return None


def _with_plus_groups(surveys: list[Survey], plus: list[int], oldest: int) -> list[Survey]:
    """SAM has a flag for the catch and then one for each survey.

    Given the catch's alone, it takes each survey that ends at the oldest age to end as the catch does.
    """
    marked = []
    for k, survey in enumerate(surveys, 1):
        if survey.index.ndim == 1:
            is_plus = False
        elif len(plus) == len(surveys) + 1:
            is_plus = plus[k] == 1
        else:
            is_plus = plus[:1] == [1] and survey.index.columns[-1] == oldest
        marked.append(survey.replace(plus_group=True) if is_plus else survey)
    return marked


def _with_measures(surveys: list[Survey], sam: SamFile, found: Findings) -> list[Survey]:
    """The surveys, with what each that has no ages measures. One that we cannot model is listed."""
    codes = flat(sam.settings, "keyBiomassTreat")
    if len(codes) != len(surveys) + 1:
        return surveys
    kept = []
    for survey, code in zip(surveys, codes[1:], strict=True):
        if survey.index.ndim == 2:
            kept.append(survey)
        elif code in MEASURES:
            kept.append(survey.replace(measures=MEASURES[code]))
            if code == FISHABLE:
                found.notes.append(f"{survey.name} follows the fishable biomass; all is assumed.")
        else:
            found.pass_over(
                survey.name, f"{sam.name} says that it is no index of the stock's weight"
            )
    return kept
