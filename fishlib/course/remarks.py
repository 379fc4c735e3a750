"""What a check or a hint gives back, and how it comes to be seen exactly once.

A notebook shows only the value of a cell's last line. So a remark that the reader's own code asks
for is also shown at once if that code throws it away, or else when the cell ends, unless by then
it has been printed or displayed.
"""

import dis
import sys
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import update_wrapper
from html import escape
from types import FrameType
from typing import Any, NoReturn, TypeVar, cast

from ..errors import InputError
from ..show.table import Table

COLOURS = {"Right": "#009E73", "Partly right": "#E69F00", "Not yet": "#D55E00"}
Method = TypeVar("Method", bound=Callable[..., Any])

_unseen: dict[int, object] = {}  # the remarks of the running cell, by their id


@dataclass(frozen=True, repr=False)
class Feedback:
    """What a check says, with a coloured bar in a notebook.

    `folded` is Markdown by its title. Each opens with a click, and none is in the plain text.
    Nor are the `points`, which the reader ticks off against their own words.
    """

    verdict: str
    message: str
    folded: dict[str, str] = field(default_factory=dict, compare=False)
    points: tuple[str, ...] = field(default=(), compare=False)

    def __repr__(self) -> str:
        _unseen.pop(id(self), None)
        return f"{self.verdict}. {self.message}"

    def _repr_html_(self) -> str:
        bar = f"border-left:5px solid {COLOURS.get(self.verdict, '#999')}; padding:4px 10px"
        words = f"<b>{self.verdict}.</b> {escape(self.message)}"
        folds = "".join(_fold(title, text) for title, text in self.folded.items())
        return (
            f'<div class="tex2jax_ignore" style="{bar}">{words}{_ticks(self.points)}{folds}</div>'
        )


def _ticks(points: tuple[str, ...]) -> str:
    if not points:
        return ""
    row = '<label style="display:flex; align-items:baseline; gap:6px; cursor:pointer">'
    boxes = "".join(f'{row}<input type="checkbox">{escape(point)}</label>' for point in points)
    return f'<div style="margin-top:6px">Tick each point that your answer makes:{boxes}</div>'


def _fold(title: str, markdown: str) -> str:
    from ..show.prose import prose  # slow to import, for its Markdown and formulas

    summary = f'<summary style="cursor:pointer">{escape(title)}</summary>'
    body = f'<div style="padding:4px 16px">{prose(markdown)}</div>'
    return f'<details style="margin-top:6px">{summary}{body}</details>'


@dataclass(frozen=True, repr=False)
class Text:
    """Markdown that we wrote."""

    text: str

    def __repr__(self) -> str:
        _unseen.pop(id(self), None)
        return self.text

    def _repr_markdown_(self) -> str:
        return self.text


class Score(Table):
    """The points so far."""

    def __repr__(self) -> str:
        _unseen.pop(id(self), None)
        return super().__repr__()


def running_shell() -> Any:
    """The IPython shell of this notebook, or None in a script."""
    ipython = sys.modules.get("IPython")
    return ipython.get_ipython() if ipython else None


def for_the_reader(method: Method) -> Method:
    """A method whose result is always seen, and that says what to type if it gets no brackets.

    Its class has `_typed(name)`, which gives a call of the method as the reader would write it.
    """
    return cast(Method, _ReadersMethod(method))


class _ReadersMethod:
    def __init__(self, method: Callable[..., Any], owner: Any = None) -> None:
        self._method, self._owner = method, owner
        update_wrapper(self, method)

    def __get__(self, owner: Any, kind: type | None = None) -> Any:
        return self._method if owner is None else _ReadersMethod(self._method.__get__(owner), owner)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        remark = self._method(*arguments, **named)
        if remark is not None:
            _have_seen(remark, caller=sys._getframe(1))
        return remark

    def __repr__(self) -> str:
        if self._owner is None:
            return repr(self._method)
        return f"Add round brackets to run it, as in {self._example()}"

    def __getitem__(self, _: object) -> NoReturn:
        raise InputError(f"Use round brackets here, not square ones, as in {self._example()}")

    def _example(self) -> str:
        return str(self._owner._typed(self._method.__name__))


def _have_seen(remark: object, caller: FrameType) -> None:
    shell = running_shell()
    if shell is None or caller.f_globals is not shell.user_global_ns:
        return  # library code and tests show what they choose to
    _unseen[id(remark)] = remark
    if _throws_away(caller):
        _show_unseen()
    elif _show_unseen not in shell.events.callbacks["post_execute"]:
        shell.events.register("post_execute", _show_unseen)


def _throws_away(caller: FrameType) -> bool:
    """Whether the call is a line of its own, and not the cell's last. Only the order hangs on it."""
    steps = dis.get_instructions(caller.f_code)
    return next((x.opname for x in steps if x.offset > caller.f_lasti), "") == "POP_TOP"


def _show_unseen() -> None:
    from IPython.display import display

    remarks = list(_unseen.values())
    _unseen.clear()
    display(*remarks)
