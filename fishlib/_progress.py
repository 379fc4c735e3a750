"""A progress bar for anything slow, in a notebook or a terminal. A quick job shows none.

Setting the environment variable TQDM_DISABLE=1 hides it.
"""

import os
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import TypeVar

T = TypeVar("T")
WAIT = 1.5  # seconds before a bar shows
_UNSEEN = ContextVar("unseen", default=False)


@contextmanager
def without_bars() -> Iterator[None]:
    """Show no bar for what this thread does meanwhile, as it is a small step of a larger job."""
    before = _UNSEEN.set(True)
    try:
        yield
    finally:
        _UNSEEN.reset(before)


def progress(
    items: Iterable[T], label: str, total: int | None = None, wait: float = WAIT
) -> Iterator[T]:
    """The same items, counted as they are finished. Give `wait=0` if even the first may be slow."""
    if total is None and isinstance(items, Sized):
        total = len(items)
    with counting(label, total, wait) as count:
        for item in items:
            yield item
            count()


@contextmanager
def counting(
    label: str, total: int | None = None, wait: float = WAIT
) -> Iterator[Callable[[], None]]:
    """A function to call after each step of a job, such as a search whose length is not known."""
    started, done, bar = monotonic(), 0, None
    unseen = _UNSEEN.get() or os.environ.get("TQDM_DISABLE")

    def count(steps: int = 1) -> None:
        nonlocal done, bar
        done += steps
        if bar is not None:
            bar.update(steps)
        elif monotonic() - started >= wait and done != total and not unseen:
            # tqdm has a delay of its own, but would import ipywidgets and make a widget at once.
            from tqdm.auto import tqdm

            bar = tqdm(desc=label, total=total, initial=done, leave=False, mininterval=0.5)

    count(0)
    try:
        yield count
    finally:
        if bar is not None:
            if total is not None:
                bar.total = bar.n  # or a notebook would keep the bar of a job that stopped early
            bar.close()
