"""`fl.practice`: a question, a box, the verdict, the working, and another one."""

import secrets

import ipywidgets as widgets

from ..._checks import inputs
from ...errors import InputError
from ...show.widget import show_widget
from .kinds import kinds_of


def practice(chapter: int | None = None, kind: str | None = None) -> None:
    """Show a question to answer, and as many more as you like, each with new numbers.

    >>> import fishlib as fl
    >>> fl.practice(2)  # doctest: +ELLIPSIS
    {...}
    """
    if chapter is None and kind is not None:
        raise InputError('Give the chapter before the kind: fl.practice(2, "catch_from_stock").')
    kinds = kinds_of(2 if chapter is None else chapter)
    if kind is not None:
        inputs.choice(kind, "The kind of question", kinds)
    question = kinds[kind or next(iter(kinds))].question(secrets.randbits(63))
    still = "Run this cell to get a question." if kind else "Run this cell to practise."
    show_widget(widgets.HTML(question._repr_html_()), {"text/plain": still})
