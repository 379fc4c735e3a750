"""The one error that fishlib raises, and its warning."""

import warnings


class InputError(ValueError):
    """The data or settings cannot be used. The message says why, and what to do.

    >>> import fishlib as fl
    >>> cod = fl.load("icelandic_cod")
    >>> try:
    ...     cod.between(2000, 1990)
    ... except fl.InputError as error:
    ...     print(error)
    between runs backwards. Write it as (1990, 2000).
    """

    def _render_traceback_(self) -> list[str]:
        """What Jupyter shows for this error."""
        # In a notebook, a page of fishlib's own code would bury the sentence that matters.
        return [f"InputError: {self}"]


def warn(message: str) -> None:
    """Give a warning. One about a result is a Doubt, which _checks/notes.py keeps and announces."""
    # No file and line: they would point into a notebook's temporary files, and help nobody.
    warnings.warn_explicit(message, UserWarning, "fishlib", 0)
