"""Our own stock folder: CSV tables, with the settings in stock.toml."""

import tomllib
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError
from ..stock import Stock, Survey

FORMAT = 1
FILES = {
    "catch": "catch_numbers.csv",
    "m": "natural_mortality.csv",
    "catch_weight": "catch_weights.csv",
    "stock_weight": "stock_weights.csv",
    "maturity": "maturity.csv",
    "landings": "landings.csv",
}


def read_csv(path: Path) -> Any:
    table = pd.read_csv(path, index_col=0)
    return table if table.columns[0][0].isdigit() else table.iloc[:, 0]


def read_folder(folder: Path) -> Stock:
    settings = tomllib.loads((folder / "stock.toml").read_text(encoding="utf-8"))
    if settings.pop("format") > FORMAT:
        raise InputError(f"{folder} was written by a newer fishlib. Update fishlib to read it.")
    del settings["units"]
    for field, name in FILES.items():
        if (folder / name).exists():
            settings[field] = read_csv(folder / name)
    settings["surveys"] = [
        Survey(read_csv(folder / survey["file"]), survey["timing"], survey["name"])
        for survey in settings.get("surveys", [])
    ]
    published = {}
    for name, file in settings.get("published", {}).items():
        table = pd.read_csv(folder / file, index_col=0)
        if table.columns[0].isdigit():
            table.columns = table.columns.str.rstrip("+").astype(int).rename("age")
        if table.index.name == "age":
            table.index = table.index.astype(str).str.rstrip("+").astype(int)
        published[name] = table
    settings["published"] = published
    return Stock(**settings)
