"""A progress bar for anything slow, in a notebook or a terminal."""

import os
from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")


def progress(items: Iterable[T], label: str, total: int | None = None) -> Iterable[T]:
    """Setting the environment variable TQDM_DISABLE=1 hides it."""
    if os.environ.get("TQDM_DISABLE"):  # tqdm's own notebook bar ignores it
        return items
    from tqdm.auto import tqdm  # may import ipywidgets, so not before it is needed

    return tqdm(items, label, total, leave=False, mininterval=0.5)
