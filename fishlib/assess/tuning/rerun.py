"""Run a method that the user chose, as a bootstrap, a retrospective and a comparison do."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ..._checks import inputs
from ..._checks.notes import hushed
from ...errors import InputError
from ...stock import Stock
from ..assessment import Assessment

Method = Callable[[Stock], Assessment]
_ONE_OF_MANY = ContextVar("one of many", default=False)


def rerun(method: Method, stock: Stock, which: str) -> Assessment:
    """`method(stock)`, with any refusal saying `which` run it came from."""
    run, refusal = _run_or_refusal(method, stock)
    if run is None:
        raise InputError(f"{which}: {refusal}")
    return run


@contextmanager
def one_of_many() -> Iterator[None]:
    """For the runs of a loop. They give no warnings, and skip the check that fits a second model."""
    token = _ONE_OF_MANY.set(True)
    try:
        with hushed():
            yield
    finally:
        _ONE_OF_MANY.reset(token)


def is_one_of_many() -> bool:
    """Is this run inside `one_of_many`, however deep in a user's own function?"""
    return _ONE_OF_MANY.get()


def attempt(method: Method, stock: Stock) -> tuple[Assessment | None, str]:
    """One run among many, without its warnings: the run and "", or None and why it was refused."""
    with hushed():
        return _run_or_refusal(method, stock)


def _run_or_refusal(method: Method, stock: Stock) -> tuple[Assessment | None, str]:
    """A method may refuse the data. Anything else that goes wrong is a slip, and stops the work."""
    if not callable(method):
        raise InputError("Give the method itself, such as fl.xsa, or a function of the stock.")
    try:
        run = method(stock)
    except InputError as error:
        return None, str(error) or "It gave no reason."
    inputs.expect(run, Assessment, "The method must return an assessment.")
    return run, ""
