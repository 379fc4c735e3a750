"""fishlib: the small library behind a course in fish stock assessment.

Only the names in `__all__`, and those of `fishlib.plot`, are public.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .assess.result import Assessment
from .assess.simple import back_calculate
from .assess.vpa import cohort_analysis, vpa
from .errors import InputError
from .files.catalogue import load, stocks
from .show.table import table
from .stock import Stock, Survey

if TYPE_CHECKING:
    from .show import plot
    from .show.sliders import explore

__all__ = [
    "Assessment",
    "InputError",
    "Stock",
    "Survey",
    "back_calculate",
    "cohort_analysis",
    "explore",
    "load",
    "plot",
    "stocks",
    "table",
    "vpa",
]


def __getattr__(name: str) -> Any:
    # matplotlib and ipywidgets are slow to import, so they wait until they are used.
    if name == "plot":
        return import_module(".show.plot", __name__)
    if name == "explore":
        return import_module(".show.sliders", __name__).explore
    raise AttributeError(f"module 'fishlib' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
