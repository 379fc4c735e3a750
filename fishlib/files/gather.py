"""Collect the tables of one stock from a folder, an index file or a workbook."""

import re
from collections import Counter
from pathlib import Path, PureWindowsPath
from typing import Any

import pandas as pd

from ..errors import InputError, warn
from ..stock import Survey
from .labelled import Sheet
from .lowestoft import Lowestoft
from .numbers import is_number, numbers
from .tables import open_text, read_table, table_of
from .text import Row, read_lines, split
from .workbook import has_table, read_sheets

# What files, sheets and columns are called here, by ICES TAF, SAM, Lowestoft and others.
NAMES = {
    "catch": "catch catches catchnumbers catchn catchatage catage cn canum caa cno",
    "m": "m naturalmortality natmort natmor nm",
    "catch_weight": "catchweight catchweights catchwt wcatch cw weca cwt",
    "stock_weight": "stockweight stockweights stockwt wstock sw west swt waa",
    "maturity": "maturity mat mo matprop maa",
    "landings": "landings caton",
    "f_before_spawning": "fbeforespawning propf pf fprop",
    "m_before_spawning": "mbeforespawning propm pm mprop",
    "landed": "latage",
    "landed_weight": "wlandings",
    "discards": "datage",
    "discard_weight": "wdiscards",
}
# Lowestoft's quantity codes. The first eight are also the customary order in an index.
CODES = dict(enumerate(["landings", "landed", "landed_weight", "stock_weight", "m", "maturity"], 1))
CODES |= {7: "f_before_spawning", 8: "m_before_spawning", 22: "discards", 23: "discard_weight"}
CODES |= {24: "total", 25: "catch", 26: "catch_weight"}


def plain(name: str) -> str:
    return re.sub(r"\(.*\)|[\W_]", "", name.lower())


def quantity(name: str) -> str | None:
    if re.match("survey(?!time)|fleet|tun", plain(name)):
        return "survey"
    return next((field for field, names in NAMES.items() if plain(name) in names.split()), None)


class Found:
    """Tables and settings by the names that Stock gives them, and what the reader should know."""

    def __init__(self, decimal: str | None) -> None:
        self.decimal = decimal
        self.values: dict[str, Any] = {}
        self.origins: dict[str, str] = {}
        self.surveys: list[Survey] = []
        self.timings: dict[str, Any] = {}
        self.notes: list[str] = []
        self.unused: list[str] = []

    def add(self, field: str, table: Any, origin: str) -> None:
        if field == "survey":
            name = re.sub(r"(?i)^survey[ _-]+", "", Path(origin).stem if "." in origin else origin)
            timing = self.timings.get(plain(name)) or self.timings.get(plain(origin))
            if not timing:
                self.notes.append(
                    f"{origin} does not give the survey's timing; 1 January is assumed."
                )
            self.surveys.append(Survey(table, timing or (0, 0), name))
            return
        if field in self.values:
            raise InputError(
                f"{self.origins[field]} and {origin} both hold {field}. Keep only one."
            )
        self.values[field], self.origins[field] = table, origin
        self.notes += [note] if (note := getattr(table, "attrs", {}).get("note")) else []

    def from_file(self, path: Path, field: str) -> None:
        source = None if path.suffix.lower() == ".xlsx" else open_text(path)
        if isinstance(source, Lowestoft) and source.kind == "fleets":
            self.surveys += source.fleets(self.decimal)
        elif source is None:
            self.add(field, read_table(path, decimal=self.decimal), path.name)
        else:
            self.add(field, table_of(source, None, self.decimal), path.name)

    def from_sheet(self, sheet: Sheet, column: str | None) -> None:
        """One table: the catch, unless its columns name several quantities."""
        known = {name: field for name in sheet.columns if (field := quantity(name))}
        lone = "" if column or len(sheet.columns) != 1 else sheet.columns[0]
        if known.get(lone, "catch") not in ("catch", "landings") or re.search(
            "(?i)weight|ton|kg|biomass", lone
        ):
            raise InputError(
                f'{sheet.name} holds "{lone}". If those are thousands caught, add column="{lone}".'
            )
        if column or len(sheet.columns) < 2 or "catch" not in known.values():
            return self.add("catch", sheet.table(column, self.decimal), sheet.name)
        for name, field in known.items():
            self.add(field, sheet.table(name, self.decimal), name)
        self.unused += [name for name in sheet.columns if name not in known]

    def from_folder(self, folder: Path) -> None:
        for place in (folder, *(folder / x for x in ("data", "boot/data", "bootstrap/data"))):
            files = sorted(p for p in place.glob("*") if p.is_file() and p.name[0] not in ".~")
            texts = [p for p in files if p.suffix.lower() not in (".r", ".py", ".rdata", ".rds")]
            peeked = {path: source for path in texts[:200] if (source := _peek(path))}
            indexes = [path for path, source in peeked.items() if source.kind == "index"]
            if len(indexes) > 1:
                raise InputError(
                    f"{folder} has the index files {_listed(indexes)}. Name one of them."
                )
            if indexes:
                return self.from_index(indexes[0], peeked[indexes[0]])
            fields = {path: quantity(path.stem) for path in texts}
            if not {"catch", "landed"} & set(fields.values()):
                fields |= {
                    p: fields[p] or CODES.get(x.code)
                    for p, x in peeked.items()
                    if x.kind == "table"
                }
            if {"catch", "landed"} & set(fields.values()):
                fields |= {path: "survey" for path, x in peeked.items() if x.kind == "fleets"}
                return self._from_files(fields)
        raise InputError(
            f"No catch table was found in {folder}. Call it catch.csv (or catage.csv, or cn.dat), "
            "or give the name of the file in place of the folder's."
        )

    def _from_files(self, fields: dict[Path, str | None]) -> None:
        for path in [path for path in fields if plain(path.stem) == "surveytime"]:
            head, *rows = [Row(where, split(line, ",")) for where, line in read_lines(path)]
            if rows and all(
                len(r.cells) == len(head.cells) and is_number(r.cells[-1]) for r in rows
            ):
                for name, times in zip(head.cells, numbers(rows, ".").T, strict=True):
                    self.timings[plain(name)] = (times[0], times[-1])
        tables = [path for path, field in fields.items() if field in ("catch", "landed")]
        # In TAF, catch.csv is tonnes by year, beside the numbers in catage.csv or latage.csv.
        fields |= {path: None for path in tables if plain(path.stem) == "catch" and len(tables) > 1}
        for path, field in fields.items():
            if field is None or ("catch" in fields.values() and field in ("landed", "discards")):
                self.unused.append(path.name)
            else:
                self.from_file(path, field)

    def from_index(self, index: Path, source: Lowestoft) -> None:
        if source.start:
            self.add("name", source.lines[0][1].strip(' \t,;"'), index.name)
        listed = {k: _beside(index, name) for k, name in enumerate(source.names(), 1) if name}
        if absent := [source.names()[k - 1] for k, path in listed.items() if path is None]:
            self.notes.append(f"{index.name} lists {', '.join(absent)}, not found beside it.")
            warn(self.notes[-1])
        sources = {k: (path, _peek(path)) for k, path in listed.items() if path}
        codes = Counter(x.code for _, x in sources.values() if x and x.kind == "table")
        for k, (path, x) in sources.items():
            # Codes are often copied from another file, so a shared one yields to the position.
            code = x.code if x and x.kind == "table" and codes[x.code] == 1 and x.code else k
            field = "survey" if x and x.kind == "fleets" else CODES.get(code)
            if field:
                self.from_file(path, field)
            else:
                self.unused.append(path.name)

    def from_workbook(self, path: Path, column: str | None) -> None:
        sheets = {title: rows for title, rows in read_sheets(path).items() if rows}
        for title in [title for title in sheets if plain(title) == "settings"]:
            for row in sheets.pop(title):
                self._setting(row)
        sheets = {title: rows for title, rows in sheets.items() if has_table(rows)}
        if len(sheets) == 1 and quantity(title := next(iter(sheets))) in (None, "catch"):
            return self.from_sheet(Sheet(sheets[title], f"{path.name}, sheet {title}"), column)
        for title, rows in sheets.items():
            if not (field := "catch" if title == column else quantity(title)):
                self.unused.append(title)
            else:
                table = Sheet(rows, f"{path.name}, sheet {title}").table(None, self.decimal)
                self.add(field, _spread(table, field), title)

    def _setting(self, row: Row) -> None:
        key, *cells = [cell for cell in row.cells[:3] if cell] or [""]
        if not cells or plain(key) in ("setting", "settings"):
            return
        if plain(key) == "name":
            return self.add("name", cells[0], row.where)
        if plain(key) == "plusgroup":
            return self.add("plus_group", cells[0].lower() in ("true", "yes", "1"), row.where)
        field = "fbar_ages" if plain(key) == "fbarages" else quantity(key)
        if field is None:
            raise InputError(f"{row.where}: {key!r} is not a setting. See fl.write_template.")
        values = numbers([Row(row.where, cells)], self.decimal)[0].tolist()
        if field == "survey":
            self.timings[plain(key)] = (values[0], values[-1])
        else:
            self.add(field, values if field == "fbar_ages" else values[0], row.where)


def _spread(table: Any, field: str) -> Any:
    """On a sheet where only one year is filled in, that row serves for all."""
    if isinstance(table, pd.DataFrame) and field not in ("catch", "survey"):
        filled = table.dropna(how="all")
        return filled.iloc[0] if len(filled) == 1 < len(table) else table
    return table


def _peek(path: Path) -> Lowestoft | None:
    try:
        source = Lowestoft(read_lines(path))
    except InputError:
        return None
    return source if source.kind else None


def _beside(index: Path, name: str) -> Path | None:
    """A file that an index names, in any letter case, and never outside the index's folder."""
    parts = PureWindowsPath(name.lower()).parts
    for route in (parts, parts[-1:]):
        here: Path | None = index.parent
        for part in route:
            here = (
                next((p for p in here.glob("*") if p.name.lower() == part), None) if here else None
            )
        if here and here.is_file():
            return here
    return None


def _listed(paths: list[Path]) -> str:
    return " and ".join(path.name for path in paths)
