"""A notebook's answers as plain JSON, so that they can be judged away from the code that made them."""

from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from ..assess.result import Assessment
from ..predict.population import BIOLOGY, Population
from ..predict.recruitment import Recruitment
from ..stock import Stock
from .compare import is_blank


def encode(value: Any) -> Any:
    """None for a blank, and a word for whatever is not made of numbers."""
    if is_blank(value):
        return None
    if isinstance(value, Stock):
        value = {"catch": value.catch, "m": value.m, "fbar_ages": value.fbar_ages}
    elif isinstance(value, Assessment):
        value = {"n": value.n, "f": value.f, "stock": value.stock}
    elif isinstance(value, Population):
        value = {name: getattr(value, name) for name in ("n", "selection", "recruitment", *BIOLOGY)}
    elif isinstance(value, Recruitment):
        value = {
            "kind": type(value).__name__,
            "sigma": value.sigma,
            "lag": value.lag,
        } | value._parameters()
    if isinstance(value, dict):
        if all(isinstance(key, str) for key in value):
            return {"parts": {key: encode(part) for key, part in value.items()}}
        value = pd.Series(value)
    if isinstance(value, Real | str):
        return value[:500] if isinstance(value, str) else float(value)
    try:
        if isinstance(value, pd.DataFrame | pd.Series):
            value = value.drop(columns="note", errors="ignore") if value.ndim == 2 else value
            axes = [
                [x if isinstance(x, int) else str(x) for x in axis.tolist()] for axis in value.axes
            ]
            return {"axes": axes, "values": value.to_numpy(dtype=float).tolist()}
        return np.array(value, dtype=float).tolist()
    except (TypeError, ValueError):
        return f"a {type(value).__name__} that is not all numbers"


def decode(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    if "parts" in value:
        return {key: decode(part) for key, part in value["parts"].items()}
    kind = pd.Series if len(value["axes"]) == 1 else pd.DataFrame
    return kind(value["values"], *value["axes"], dtype=float)
