"""Where the second release's `fishlib` command looks. An editable install of it still does."""

from ..command import main

__all__ = ["main"]
