"""What a teacher would draw on the board.

The diagrams live with their chapters, in notebooks/diagrams. Each file's `__all__` lists its own.
"""

import runpy
from collections.abc import Callable
from functools import cache

from .._checks import inputs
from ..files.catalogue import shipped
from .style import Figure


@cache
def _drawings() -> dict[str, Callable[..., Figure]]:
    paths = sorted(shipped("notebooks").glob("diagrams/chapter_*.py"))
    chapters = [runpy.run_path(str(path)) for path in paths]
    return {name: chapter[name] for chapter in chapters for name in chapter["__all__"]}


def diagram(name: str, **settings: object) -> Figure:
    """One of the chapters' diagrams. A few take settings, as their chapters show.

    >>> import fishlib as fl
    >>> fl.plot.diagram("three_fates").get_suptitle()
    'In a year, each fish meets one of three fates'
    """
    inputs.choice(name, "The diagram", _drawings())
    return _drawings()[name](**settings)
