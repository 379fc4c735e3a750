"""A button that brings files from the reader's own computer to wherever the notebook runs."""

from pathlib import Path, PureWindowsPath
from typing import Any

import ipywidgets as widgets
from IPython.display import display

from ..files.text import MOST_BYTES, TOO_LARGE


def upload(folder: str | Path = "my_stock") -> None:
    """Show a button that saves the chosen files in `folder`. It never replaces a file."""
    button, report = widgets.FileUpload(multiple=True), widgets.VBox()

    def save(_: Any) -> None:
        said = [keep(Path(folder), file["name"], bytes(file["content"])) for file in button.value]
        report.children = [widgets.Label(line) for line in said]

    button.observe(save, "value")
    still = {"text/plain": "Run this cell to get an upload button."}
    display(widgets.VBox([button, report])._repr_mimebundle_() | still, raw=True)


def keep(folder: Path, name: str, content: bytes) -> str:
    path = folder / PureWindowsPath(name).name
    if len(content) > MOST_BYTES:
        return f"{path.name} {TOO_LARGE}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            file.write(content)
    except FileExistsError:
        return f"{path} is already there, and was kept. To replace it, delete it first."
    except OSError as error:
        return f"Could not save {path}: {error.strerror}."
    return f"Saved {path}."
