"""Work out what each file that a Lowestoft index lists holds."""

from pathlib import Path

from ..._checks.notes import Doubt
from ..formats.lowestoft.header import Lowestoft
from ..formats.lowestoft.index import find_beside, listed_names
from ..formats.recognise import peek
from .clutter import clutter, original_of
from .findings import NOT_NEEDED, Entry, Findings
from .in_file import follow_plan
from .quantities import CODES, LANDED_FRACTION, SAM_ENDINGS, coded_as, ending, quantity, usable_code

UNLISTED = "the index does not list it"
# What may be taken from beside an index. Anything else would change the catch that it lists.
SIDE_TABLES = [
    "survey",
    "m",
    "catch_weight",
    "stock_weight",
    "maturity",
    "landings",
    "f_before_spawning",
    "m_before_spawning",
]


def search_index(index: Path, source: Lowestoft, found: Findings) -> None:
    """Read the stock's name from an index, and then the files that it lists."""
    if source.start:
        found.add("name", source.lines[0].text.strip(' \t,;"'), index.name)
    files, absent = locate(index, listed_names(source))
    if absent:
        note = f"{index.name} lists {', '.join(absent)}, not found beside it."
        found.notes.append(Doubt("missing file", note))
    found.met.add(index)
    plan = make_plan(files)
    follow_plan(plan, found)
    _search_beside(index, {entry.quantity for entry in plan}, found)


def _search_beside(index: Path, listed: set[str | None], found: Findings) -> None:
    """Take what the index lacks from the files beside it, unless they may be another stock's."""
    files = [path for path in sorted(index.parent.glob("*")) if path.is_file()]
    beside = [path for path in files if path not in found.met and not clutter(path)]
    sources = {path: peek(path) for path in beside[:200] if not original_of(path, files)}
    fields = {path: _holds(path, source) for path, source in sources.items()}
    is_shared = "index" in fields.values()
    if "landed_weight" in listed:
        listed = listed | {"catch_weight"}
    has_weights = "catch_weight" in listed or "catch_weight" in fields.values()
    for path in beside:
        field = fields.get(path)
        is_alone = field == "survey" or list(fields.values()).count(field) == 1
        if field in SIDE_TABLES and field not in listed and is_alone and not is_shared:
            before = len(found.unused)
            follow_plan([Entry(path, field)], found)
            if path.name not in [one.name for one in found.unused[before:]]:
                found.notes.append(f"{path.name} is not in {index.name}, but was read as {field}.")
        else:
            is_spare = field == LANDED_FRACTION or (field in SAM_ENDINGS.values() and has_weights)
            follow_plan([Entry(path, None, NOT_NEEDED if is_spare else UNLISTED)], found)


def _holds(path: Path, source: Lowestoft | None) -> str | None:
    """What a file that no index lists holds: by its kind, its name, or else its code."""
    if source and source.kind != "table":
        return "survey" if source.kind == "fleets" else "index"
    return quantity(path.stem) or coded_as(path, source)


def locate(index: Path, names: list[str]) -> tuple[dict[int, Path], list[str]]:
    """The listed files by their place in the list, from 1; and the names that were not found."""
    files, absent = {}, []
    for place, name in enumerate(names, 1):
        if not name:
            continue
        if path := find_beside(index, name):
            files[place] = path
        else:
            absent.append(name)
    return files, absent


def make_plan(files: dict[int, Path]) -> list[Entry]:
    """For each listed file, the quantity to read from it or the reason to leave it."""
    sources = {place: peek(path) for place, path in files.items()}
    codes = {place: usable_code(source) for place, source in sources.items()}
    plan = []
    for place, source in sources.items():
        is_fleets = source is not None and source.kind == "fleets"
        field = "survey" if is_fleets else _listed_as(files[place], place, codes)
        reason = "" if field else "neither its code nor its place says what it holds"
        if field == LANDED_FRACTION:
            field, reason = None, NOT_NEEDED
        plan.append(Entry(files[place], field, reason))
    return _with_catch_weights_first(plan)


def _with_catch_weights_first(plan: list[Entry]) -> list[Entry]:
    """Beside SAM's lw, its cw is of the whole catch, though both have the code for landed weights."""
    if not any(entry.quantity and ending(entry.path) == "lw" for entry in plan):
        return plan
    return [
        entry._replace(quantity="catch_weight") if ending(entry.path) == "cw" else entry
        for entry in plan
    ]


def _listed_as(path: Path, place: int, codes: dict[int, int]) -> str | None:
    """What a listed table holds. Where its code fails, a name that we know beats its place."""
    if ending(path) in SAM_ENDINGS:
        return SAM_ENDINGS[ending(path)]
    code, named = trusted_code(place, codes), quantity(path.stem)
    has_own_code = codes[place] and list(codes.values()).count(codes[place]) == 1
    if named and not has_own_code and path.stem.lower() != "catch":
        return {"catch": "landed", "catch_weight": "landed_weight"}.get(named, named)
    return CODES.get(code)


def trusted_code(place: int, codes: dict[int, int]) -> int:
    """A file's own code, or its place if it shares the code: headers are often copied from another file."""
    code = codes[place]
    is_its_own = list(codes.values()).count(code) == 1
    return code if code and is_its_own else place
