"""The real stocks that come with the course."""

from difflib import get_close_matches
from functools import cache
from pathlib import Path

import pandas as pd

from .._checks.inputs import brief, extent
from ..errors import InputError
from ..stock import Stock
from .folder import read_folder


def shipped(folder: str) -> Path:
    """A folder of the course: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parent.parent
    inside = package / f"_{folder}"
    return inside if inside.is_dir() else package.parent / folder


def names() -> list[str]:
    """The names that `load` takes."""
    return sorted(path.parent.name for path in shipped("datasets").glob("*/stock.toml"))


@cache
def _load(name: str) -> Stock:
    """A shipped stock, read only once. Stocks are frozen, so they can be shared."""
    return Stock(**read_folder(shipped("datasets") / name))


def load(name: str) -> Stock:
    """One of the real stocks that `stocks()` lists, such as "icelandic_cod".

    >>> import fishlib as fl
    >>> cod = fl.load("icelandic_cod")
    >>> cod.fbar_ages
    (5, 10)
    """
    if name not in names():
        near = get_close_matches(str(name).lower(), names(), n=1)
        guess = f' Did you mean "{near[0]}"?' if near else ""
        raise InputError(f"There is no stock called {brief(name)}.{guess} fl.stocks() lists them.")
    return _load(name)


def stocks() -> pd.DataFrame:
    """The catalogue of real stocks, indexed by the name that `load` takes.

    >>> import fishlib as fl
    >>> fl.stocks().loc["icelandic_cod", "published history"]
    'yes'
    """
    rows = {name: _summary(load(name)) for name in names()}
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("name")


def _summary(stock: Stock) -> dict[str, str | int]:
    """A stock's row in the catalogue."""
    plus = "+" if stock.plus_group else ""
    return {
        "years": extent(stock.years),
        "ages": extent(stock.ages) + plus,
        "ages of mean F": extent(stock.fbar_ages),
        "surveys": len(stock.surveys),
        "published history": "yes" if "summary" in stock.published else "no",
    }
