"""An advice sheet as one page of HTML, in which other people's words can only ever be words."""

import base64
import hashlib
import io
import os
import textwrap
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from .._checks.inputs import brief
from ..errors import InputError
from ..files import writing
from .page import RELEASE, document, element, grid, picture
from .style import Figure

# 180 mm by 255 mm is what A4 and US Letter have in common, inside these margins.
STYLE = """
@page { margin: 12mm }
body { font: 9.5pt/12.5pt Arial, Helvetica, sans-serif; width: 180mm; margin: 0 auto; color: #222 }
@media screen { body { margin: 2em auto } }
h2 { font-size: 16pt; line-height: 20pt; margin: 0 0 6pt }
h3 { font-size: 10.5pt; margin: 8pt 0 2pt } p { margin: 3pt 0 } p, li, th, h2 { overflow-wrap: anywhere }
.headline { font-size: 11.5pt; line-height: 15pt; border-left: 4pt solid #009E73; padding: 3pt 8pt }
img { display: block; width: 180mm; height: 68mm } .remarks { white-space: pre-wrap }
table { border-collapse: collapse; width: 100%; font-size: 9pt }
th, td { border-bottom: 0.5pt solid #ccc; padding: 0 3pt; text-align: right }
td, .points thead th { white-space: nowrap } .options thead th { width: 15.5mm; vertical-align: bottom }
.options thead th { overflow-wrap: normal } .options thead tr > :first-child { width: auto }
tbody th { text-align: left; font-weight: normal }
.options tbody tr:first-child > * { font-weight: bold }
.small { font-size: 8pt; line-height: 10pt } ul { margin: 0; padding-left: 12pt }
"""
ROOM = 325  # points of height that the fixed parts leave for the text and the rows of options


class Contents(NamedTuple):
    """All that a sheet says, as plain text. The two tables hold text too."""

    title: str
    headline: str
    status: str
    figure: Figure
    options: pd.DataFrame
    basis: str
    points: pd.DataFrame
    remarks: str
    notes: tuple[str, ...]
    credit: str


def body(sheet: Contents, image: str = "", last_line: str = "") -> str:
    """The parts of the sheet in order. `image` is HTML of our own."""
    parts = [
        element("h2", sheet.title),
        f'<p class="headline">{element("b", sheet.headline)}</p>',
        element("p", sheet.status),
        image,
        element("h3", "Catch options") + _table(sheet.options, "options"),
        element("p", sheet.basis, "small"),
        element("h3", "Reference points") + _table(sheet.points, "points"),
    ]
    if sheet.remarks:
        parts.append(element("h3", "Remarks") + element("p", sheet.remarks, "remarks"))
    if sheet.notes:
        items = "".join(element("li", note) for note in sheet.notes)
        parts.append(f'<h3>Notes</h3><ul class="small">{items}</ul>')
    if last_line := last_line or _credit(sheet):
        parts.append(element("p", last_line, "small"))
    return "\n".join(parts)


def _table(cells: pd.DataFrame, css_class: str) -> str:
    return grid(cells.columns, cells.to_numpy(), css_class, row_names=cells.index)


def _credit(sheet: Contents) -> str:
    return f"Data: {sheet.credit}" if sheet.credit else ""


def _last_line(sheet: Contents) -> str:
    """The saved page also names the release that computed it."""
    return f"Made with {RELEASE}. {_credit(sheet)}".strip()


def _page(sheet: Contents) -> str:
    """The whole page, with its figure written into it."""
    png = io.BytesIO()
    sheet.figure.savefig(png, format="png", dpi=170, metadata={"Software": None})
    image = picture(base64.b64encode(png.getvalue()).decode(), sheet.figure.alt_text())
    html = body(sheet, image, _last_line(sheet))
    return document(sheet.title, html, STYLE, generator="fishlib advice sheet")


def fits(sheet: Contents) -> bool:
    """Will it print on one page? A cautious guess, from the lines that its text will take."""

    def lines(texts: Iterable[object], width: int) -> int:
        """How many lines of so many letters these texts fill."""
        paragraphs = [line for text in texts for line in str(text).splitlines()]
        return sum(len(textwrap.wrap(paragraph, width)) or 1 for paragraph in paragraphs)

    height = (
        20 * (lines([sheet.title], 58) - 1)
        + 13.5 * lines(sheet.options.index, 22)
        + 12.5 * lines([sheet.status, sheet.remarks], 110)
        + 10 * lines([sheet.basis, *sheet.notes, _last_line(sheet)], 130)
    )
    return height <= ROOM


def _seal(page: bytes) -> bytes:
    """A last line, which shows that the file is ours and that nobody has edited it."""
    return f"<!-- fishlib advice sheet {hashlib.sha256(page).hexdigest()} -->\n".encode()


def _is_ours(file: Path) -> bool:
    """Does the file end with the seal of all that comes before?"""
    if not file.is_file():
        return False
    content, length = file.read_bytes(), len(_seal(b""))
    return content[-length:] == _seal(content[:-length])


def free_path(path: str | Path) -> Path:
    """The path, if a sheet may be written there."""
    if not isinstance(path, str | Path) or Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(f'Give first a file name such as "advice.html", not {brief(path)}.')
    file = Path(path).expanduser()
    try:
        taken = os.path.lexists(file) and not _is_ours(file)
    except OSError as error:
        raise InputError(f"{file} cannot be read: {error.strerror}. Choose another name.") from None
    if taken:
        raise InputError(
            f"{file} is there already, and is not an advice sheet as fishlib left it. Rename it, or "
            "choose another name."
        )
    return file


def save(file: Path, sheet: Contents) -> None:
    """Write the whole page or, if interrupted, leave the old one."""
    page = _page(sheet).encode("utf-8", errors="replace")
    try:
        writing.save(file, page + _seal(page))
    except OSError as error:
        raise InputError(
            f"{file} cannot be written: {error.strerror}. Close it, or choose another place."
        ) from None
