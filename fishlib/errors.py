"""The one error that fishlib raises."""


class InputError(ValueError):
    """The data or settings cannot be used. The message says why, and what to do."""

    def _render_traceback_(self) -> list[str]:
        # In a notebook, a page of fishlib's own code would bury the sentence that matters.
        return [f"InputError: {self}"]
