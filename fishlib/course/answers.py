"""A notebook's answers as plain JSON, so that they can be judged away from the code that made them."""

from typing import Any

import numpy as np
import pandas as pd

from ..assess.assessment import Assessment
from ..predict.population import BIOLOGY, Population
from ..predict.recruitment import Recruitment
from ..stock import Stock
from .compare import is_blank

Plain = float | str | list[Any] | dict[str, Any] | None  # what JSON can hold


def encode(value: object) -> Plain:
    """None for a blank, and a word for whatever is not made of numbers."""
    if is_blank(value):
        return None
    value = _parts_of(value)
    if isinstance(value, dict) and all(isinstance(key, str) for key in value):
        return {"parts": {key: encode(part) for key, part in value.items()}}
    if isinstance(value, str):
        return value[:500]
    return _numbers(pd.Series(value) if isinstance(value, dict) else value)


def _parts_of(value: object) -> object:
    """What a key may ask of one of fishlib's objects. Anything else is left as it is."""
    if isinstance(value, Stock):
        return {"catch": value.catch, "m": value.m, "fbar_ages": value.fbar_ages}
    if isinstance(value, Assessment):
        return {"n": value.n, "f": value.f, "stock": value.stock}
    if isinstance(value, Population):
        parts = {name: getattr(value, name) for name in ("n", "selection", "recruitment", *BIOLOGY)}
        return parts | {"guessed": value._guessed}
    if isinstance(value, Recruitment):
        shape = {"kind": type(value).__name__, "sigma": value.sigma, "lag": value.lag}
        return shape | value._parameters()
    return value


def _numbers(value: object) -> Plain:
    try:
        if isinstance(value, pd.DataFrame):
            value = value.drop(columns="note", errors="ignore")
        if isinstance(value, pd.DataFrame | pd.Series):
            axes = [_labels(axis) for axis in value.axes]
            return {"axes": axes, "values": value.to_numpy(dtype=float).tolist()}
        return np.array(value, dtype=float).tolist()
    except (TypeError, ValueError):
        return f"a {type(value).__name__} that is not all numbers"


def _labels(axis: pd.Index) -> list[int | str]:
    return [label if isinstance(label, int) else str(label) for label in axis.tolist()]


def decode(value: Plain) -> Any:
    """Tables and Series again, and a dictionary of parts for one of fishlib's objects."""
    if not isinstance(value, dict):
        return value
    if "parts" in value:
        return {key: decode(part) for key, part in value["parts"].items()}
    kind = pd.Series if len(value["axes"]) == 1 else pd.DataFrame
    return kind(value["values"], *value["axes"], dtype=float)
