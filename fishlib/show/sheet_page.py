"""An advice sheet as one page of HTML, in which other people's words can only ever be words."""

import base64
import hashlib
import io
import os
import textwrap
from collections.abc import Iterable
from html import escape
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from .._checks.inputs import brief
from ..errors import InputError
from ..files import writing
from .style import Figure

# 180 mm by 255 mm is what A4 and US Letter have in common, inside these margins.
STYLE = """
@page { margin: 12mm }
body { font: 9.5pt/12.5pt Arial, Helvetica, sans-serif; width: 180mm; margin: 0 auto; color: #222 }
@media screen { body { margin: 2em auto } }
h2 { font-size: 16pt; line-height: 20pt; margin: 0 0 6pt }
h3 { font-size: 10.5pt; margin: 8pt 0 2pt } p { margin: 3pt 0 } p, li, th, h2 { overflow-wrap: anywhere }
.headline { font-size: 11.5pt; line-height: 15pt; border-left: 4pt solid #009E73; padding: 3pt 8pt }
img { display: block; width: 180mm; height: 75mm } .remarks { white-space: pre-wrap }
table { border-collapse: collapse; width: 100%; font-size: 9pt }
th, td { border-bottom: 0.5pt solid #ccc; padding: 0 3pt; text-align: right }
td, thead th { white-space: nowrap } tbody th { text-align: left; font-weight: normal }
.options tbody tr:first-child > * { font-weight: bold }
.small { font-size: 8pt; line-height: 10pt } ul { margin: 0; padding-left: 12pt }
"""
ROOM = 250  # points of height that the fixed parts leave for rows, remarks and notes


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


def body(sheet: Contents, picture: str) -> str:
    """The parts of the sheet in order. `picture` is HTML of our own."""
    parts = [
        f"<h2>{escape(sheet.title)}</h2>",
        f'<p class="headline"><b>{escape(sheet.headline)}</b></p>',
        f"<p>{escape(sheet.status)}</p>",
        picture,
        f"<h3>Catch options</h3>{_grid(sheet.options, 'options')}",
        f'<p class="small">{escape(sheet.basis)}</p>',
        f"<h3>Reference points</h3>{_grid(sheet.points, 'points')}",
    ]
    if sheet.remarks:
        parts.append(f'<h3>Remarks</h3><p class="remarks">{escape(sheet.remarks)}</p>')
    if sheet.notes:
        items = "".join(f"<li>{escape(note)}</li>" for note in sheet.notes)
        parts.append(f'<h3>Notes</h3><ul class="small">{items}</ul>')
    if sheet.credit:
        parts.append(f'<p class="small">Data: {escape(sheet.credit)}</p>')
    return "\n".join(parts)


def _grid(cells: pd.DataFrame, kind: str) -> str:
    """A table whose rows and columns both have headings."""

    def tagged(tag: str, texts: Iterable[object]) -> str:
        """Each text in a cell of its own."""
        return "".join(f"<{tag}>{escape(str(text))}</{tag}>" for text in texts)

    head = f"<thead><tr><td></td>{tagged('th', cells.columns)}</tr></thead>"
    rows = (f"<tr>{tagged('th', [name])}{tagged('td', row)}</tr>" for name, row in cells.iterrows())
    return f'<table class="{kind}">{head}<tbody>{"".join(rows)}</tbody></table>'


def _page(sheet: Contents) -> str:
    """The whole page, which may load nothing and run nothing."""
    png = io.BytesIO()
    sheet.figure.savefig(png, format="png", dpi=170, metadata={"Software": None})
    source = f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"
    picture = f'<img src="{source}" alt="{escape(sheet.figure.alt_text())}">'
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta http-equiv="Content-Security-Policy" '
        "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">\n"
        f"<title>{escape(sheet.title)}</title><style>{STYLE}</style></head>\n"
        f"<body>{body(sheet, picture)}</body></html>\n"
    )


def fits(sheet: Contents) -> bool:
    """Will it print on one page? A cautious guess, from the lines that its text will take."""

    def lines(texts: Iterable[object], width: int) -> int:
        """How many lines of so many letters these texts fill."""
        paragraphs = [line for text in texts for line in str(text).splitlines()]
        return sum(len(textwrap.wrap(paragraph, width)) or 1 for paragraph in paragraphs)

    height = (
        20 * (lines([sheet.title], 58) - 1)
        + 13.5 * lines(sheet.options.index, 20)
        + 12.5 * lines([sheet.remarks], 110)
        + 10 * lines([*sheet.notes, sheet.credit], 130)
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
