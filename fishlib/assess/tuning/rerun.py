"""Run a method that the user chose, as a bootstrap and a retrospective do many times."""

from collections.abc import Callable

from ..._checks import inputs
from ...errors import InputError
from ...stock import Stock
from ..assessment import Assessment

Method = Callable[[Stock], Assessment]


def rerun(method: Method, stock: Stock, which: str) -> Assessment:
    """`method(stock)`, with any refusal saying `which` run it came from."""
    if not callable(method):
        raise InputError("Give the method itself, such as fl.xsa, or a function of the stock.")
    try:
        run = method(stock)
    except InputError as error:
        raise InputError(f"{which}: {error}") from None
    inputs.expect(run, Assessment, "The method must return an assessment.")
    return run
