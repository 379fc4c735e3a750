"""What SAM's model.cfg says that its data files cannot: plus groups, and what an index measures."""

import os
import re
from pathlib import Path

from ...errors import InputError
from ..cells.text import read_text
from .findings import Findings

PLACES = ("model.cfg", "conf/model.cfg", "../conf/model.cfg")
MEASURES = {0: "ssb", 2: "biomass", 5: "biomass"}  # by keyBiomassTreat
FISHABLE = 2


def apply_sam_settings(place: Path, folder: Path, found: Findings) -> None:
    """Use the model.cfg that goes with the data in `place`, if `folder` has one."""
    for path in (Path(os.path.normpath(place.absolute() / name)) for name in PLACES):
        if path.is_file() and folder.absolute() in path.parents and (keys := _read_keys(path)):
            found.met.add(folder / path.relative_to(folder.absolute()))
            found.unused = [one for one in found.unused if one.name != path.name]
            _apply(keys, found)
            return


def _read_keys(path: Path) -> dict[str, list[int]]:
    """The whole numbers under each $name that matters here."""
    try:
        text = re.sub("#.*", "", read_text(path))
    except InputError:
        return {}
    blocks = re.findall(r"\$(maxAgePlusGroup|keyBiomassTreat)\s+([-\d\s]+)", text)
    return {key: list(map(int, re.findall(r"-?\d{1,9}", cells))) for key, cells in blocks}


def _apply(keys: dict[str, list[int]], found: Findings) -> None:
    """SAM lists the catch first and then each survey. A list of another length is not for these."""
    plus, treat = keys.get("maxAgePlusGroup", []), keys.get("keyBiomassTreat", [])
    if plus[:1] == [1] and "plus_group" not in found.values:
        found.add("plus_group", True, "model.cfg")
    fleets = len(found.surveys) + 1
    surveys = []
    for k, survey in enumerate(found.surveys, 1):
        if survey.index.ndim == 2:
            is_plus = len(plus) == fleets and plus[k] == 1
            surveys.append(survey.replace(plus_group=True) if is_plus else survey)
        elif len(treat) != fleets:
            surveys.append(survey)
        elif treat[k] in MEASURES:
            surveys.append(survey.replace(measures=MEASURES[treat[k]]))
            if treat[k] == FISHABLE:
                found.notes.append(f"{survey.name} follows the fishable biomass; all is assumed.")
        else:
            found.pass_over(survey.name, "model.cfg says that it is no index of the stock's weight")
    found.surveys = surveys
    found.notes.append("Only plus groups and what each index measures were read from model.cfg.")
