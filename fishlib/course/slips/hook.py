"""Put the short error in the place of IPython's traceback."""

import sys
from dataclasses import replace
from types import FunctionType
from typing import Any

from ...errors import InputError
from .advice import advice
from .borrowed import borrowed_by_cell, borrowed_by_function
from .history import History, Run
from .layout import short_error
from .slip import Slip


def explain_errors(on: bool = True) -> None:
    """Switch the short errors of a notebook, which say what to do, off or on again.

    `fl.exercises` and `fl.Assignment` switch them on, unless you have switched them off. Your
    choice lasts until the kernel restarts. Outside Jupyter and IPython, this does nothing.

    >>> import fishlib as fl
    >>> fl.explain_errors(False)  # Python's full tracebacks from here on
    """
    if not isinstance(on, bool):
        raise InputError("Give True or False, with no quotes, as in fl.explain_errors(False).")
    if hook := install():
        hook.on = on


def why_it_stopped(error: BaseException, function: object) -> str:
    """Python's message and then ours, for a check that called a student's `function`."""
    said = f"{type(error).__name__}: {error}"
    words = cause_and_remedy(error, function)
    return f"{said.rstrip('. ')}. {words}" if words else said


def cause_and_remedy(error: BaseException, function: object) -> str:
    """A sentence or two for a check that called a student's `function` and caught this error.

    It is empty where we are unsure, and where the function's text is not kept, as in marking.
    """
    if type(function) is not FunctionType:
        return ""
    hook = vars(shell).get("_fishlib_hook") if (shell := _shell()) else None
    is_watched = hook and hook.history.variables is function.__globals__
    history = hook.history if hook and is_watched else History(function.__globals__)
    return _in_a_paragraph(error, history)


def borrowed_values(function: object, worked: str) -> str:
    """For a wrong answer: what their `function`, or else the running cell, took from other cells."""
    hook = vars(shell).get("_fishlib_hook") if (shell := _shell()) else None
    try:
        if function:
            return borrowed_by_function(function, worked)
        return borrowed_by_cell(hook.history, worked) if hook else ""
    except Exception:  # a fault of ours must never stop a check
        return ""


def _in_a_paragraph(error: BaseException, history: History) -> str:
    try:
        slip = Slip(error, history)
        words = advice(slip) if slip.source else ""
        return words.replace(".\n", ". ").replace("\n", ". ")
    except Exception:  # a fault of ours must never stop a check
        return ""


def _shell() -> Any:
    ipython = sys.modules.get("IPython")  # never imported for this alone
    return ipython.get_ipython() if ipython else None


def install() -> "Hook | None":
    """The hook of the running IPython, which is made, switched on, at the first call."""
    shell = _shell()
    if not hasattr(shell, "_showtraceback"):
        return None
    if "_fishlib_hook" not in vars(shell):
        vars(shell)["_fishlib_hook"] = Hook(shell)
    return vars(shell)["_fishlib_hook"]


class Hook:
    """Wraps `_showtraceback`, through which IPython sends every error to the screen.

    The public `set_custom_exc` misses errors of compiling, such as a `return` outside a function,
    and leaves it to the handler to send the error. Here only the words change: the cell still fails.
    """

    def __init__(self, shell: Any) -> None:
        self.shell, self.on = shell, True
        self.history = History(shell.user_ns)
        self.history.take_stock()
        self._last_shown: BaseException | None = None
        self._send = shell._showtraceback
        shell._showtraceback = self._show
        shell.events.register("pre_run_cell", self._before_cell)
        shell.events.register("post_run_cell", self._after_cell)

    def _before_cell(self, info: Any) -> None:
        self.history.runs.append(Run(info.raw_cell, self.shell.execution_count))

    def _after_cell(self, result: Any) -> None:
        if result is None:  # the cell was cancelled
            return
        if not self.history.runs:  # the cell that made this hook
            self._before_cell(result.info)
        run = self.history.runs[-1]
        run.number, run.failed = result.execution_count or run.number, not result.success
        self.history.take_stock()

    def advice_between_cells(self, error: BaseException) -> str:
        """For an error that has no cell to fail in, such as a slider's."""
        no_cell = replace(self.history, runs=[*self.history.runs, Run("", 0)])
        return _in_a_paragraph(error, no_cell) if self.on else ""

    def _show(self, kind: type, error: BaseException, lines: list[str]) -> None:
        if error is self._last_shown:  # %tb shows the last error again
            if isinstance(error, InputError):  # which hides its traceback from IPython
                lines = self.shell.InteractiveTB.structured_traceback(
                    kind, error, error.__traceback__
                )
        elif self.on and isinstance(error, Exception | KeyboardInterrupt):
            self._last_shown = error
            lines = self._shortened(error) or lines
        self._send(kind, error, lines)

    def _shortened(self, error: BaseException) -> list[str] | None:
        try:
            self.history.take_stock()
            # As one piece, since a terminal joins the pieces with nothing between them.
            return ["\n".join(short_error(Slip(error, self.history)))]
        except Exception:  # a fault of ours must never hide the student's own error
            return None
