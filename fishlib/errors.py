"""The one error that fishlib raises, and its warning."""

import warnings


class InputError(ValueError):
    """The data or settings cannot be used. The message says why, and what to do."""

    def _render_traceback_(self) -> list[str]:
        # In a notebook, a page of fishlib's own code would bury the sentence that matters.
        return [f"InputError: {self}"]


def warn(message: str) -> None:
    """For a result that is usable but must not pass unnoticed."""
    # No file and line: they would point into a notebook's temporary files, and help nobody.
    warnings.warn_explicit(message, UserWarning, "fishlib", 0)
