"""A button that brings files from the reader's own computer to wherever the notebook runs."""

from pathlib import Path, PureWindowsPath
from typing import Any

import ipywidgets as widgets

from ..files.cells.text import MOST_BYTES, TOO_LARGE
from ..files.writing import save_new
from .widget import show_widget


def upload(folder: str | Path = "my_stock") -> None:
    """Show a button that saves the chosen files in `folder`. It never replaces a file.

    >>> import fishlib as fl
    >>> fl.upload("my_stock")  # doctest: +ELLIPSIS
    {...}
    """
    button, report = widgets.FileUpload(multiple=True), widgets.VBox()

    def save(_: Any) -> None:
        said = [keep(Path(folder), name, content) for name, content in _files(button.value)]
        report.children = [widgets.Label(line) for line in said]

    button.observe(save, "value")
    still = {"text/plain": "Run this cell to get an upload button."}
    show_widget(widgets.VBox([button, report]), still)


def _files(chosen: Any) -> list[tuple[str, bytes]]:
    """The name and content of each file. ipywidgets 7 holds them by name, and 8 in a row."""
    if isinstance(chosen, dict):
        return [(name, bytes(file["content"])) for name, file in chosen.items()]
    return [(file["name"], bytes(file["content"])) for file in chosen]


def keep(folder: Path, name: str, content: bytes) -> str:
    path = folder / PureWindowsPath(name).name
    if len(content) > MOST_BYTES:
        return f"{path.name} {TOO_LARGE}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        save_new(path, content)
    except FileExistsError:
        return f"{path} is already there, and was kept. To replace it, delete it first."
    except OSError as error:
        return f"Could not save {path}: {error.strerror}."
    return f"Saved {path}."
