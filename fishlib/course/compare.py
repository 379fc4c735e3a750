"""Compare a student's answer with the right one, and say where they part."""

from typing import Any

import numpy as np
import pandas as pd

from ..inputs import brief


def is_blank(answer: Any) -> bool:
    """Still the `...` that the notebook came with, or a function that returns nothing yet."""
    if isinstance(answer, tuple | list) and answer:
        return any(is_blank(part) for part in answer)
    if isinstance(answer, str):
        return not answer.strip(". \n")
    return answer is None or answer is ...


def difference(answer: Any, right: Any, tolerance: float, slack: float = 1e-12) -> str:
    """Empty if `answer` is within the relative `tolerance`, plus `slack`, of `right`; else what differs."""
    wanted = np.asarray(right, dtype=float)
    labelled = isinstance(right, pd.Series | pd.DataFrame)
    answer = pd.Series(answer) if isinstance(answer, dict) else answer
    if labelled and type(answer) is type(right):
        # Labels count where they match; an unlabelled answer is taken in order.
        pairs = list(zip(answer.axes, right.axes, strict=True))
        if all(own.is_unique and set(own) == set(theirs) for own, theirs in pairs):
            answer = answer.reindex_like(right)
        elif answer.shape == right.shape:
            for own, theirs in pairs:
                if set(own) != set(theirs) and list(own) != list(range(len(own))):
                    return (
                        f"Its labels run from {own[0]} to {own[-1]}, but should run from "
                        f"{theirs[0]} to {theirs[-1]}."
                    )
    try:
        given = np.asarray(answer, dtype=float)
    except (TypeError, ValueError):
        return f"It should be {_shape(wanted)}, but is {brief(answer)}."
    if given.squeeze().shape != wanted.squeeze().shape:
        mixed = given.size > wanted.size and np.isnan(given).all()
        advice = ' A plain / matches years against ages: use .div(..., axis="index").' * int(mixed)
        return f"It should be {_shape(wanted)}, but is {_shape(given)}.{advice}"
    given = given.reshape(wanted.shape)
    wrong = ~np.isclose(given, wanted, rtol=tolerance, atol=slack, equal_nan=True)
    if not wrong.any():
        return ""
    cell = tuple(np.argwhere(wrong)[0])
    if labelled:
        names = (f"{axis.name or ''} {axis[k]}" for axis, k in zip(right.axes, cell, strict=True))
        subject = f"The first difference is at {', '.join(name.strip() for name in names)}: it"
    else:
        subject = f"Value number {cell[-1] + 1}" if cell else "It"
    if np.isnan(given[cell]):
        return f"{subject} is missing (NaN)."
    return f"{subject} is {given[cell]:,.6g}, which is too {'high' if given[cell] > wanted[cell] else 'low'}."


def _shape(array: np.ndarray) -> str:
    if array.ndim == 2:
        return f"a table of {array.shape[0]} rows and {array.shape[1]} columns"
    return "one number" if array.size == 1 else f"{array.size} numbers"
