"""From the bytes of a file to lines of text, within limits."""

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..._checks.inputs import MOST
from ..._checks.notes import Doubt, Notes
from ...errors import InputError
from .encodings import Decoded, decode

MOST_BYTES, MOST_LINES, MOST_CELLS, LONGEST_LINE = 20_000_000, 110_000, 1_200_000, 20_000
LIMITS = f"fishlib reads up to 20 MB, {MOST['year']} years and {MOST['age']} ages"
TOO_LARGE = f"is too large: {LIMITS}. Save only the table that you need."
DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;\t]*')  # a first line that Excel obeys
# A quote that starts a cell, all up to the quote that closes it, and then the cell's end.
QUOTED_CELL = re.compile(
    r"""(?: (?<![^\n,;\t|]) [ ]* "  |  (?<=[ ]) " (?=\S) )
        (?: [^"] | "" )*+
        " (?= [\n,;\t| ] | \Z )""",
    re.VERBOSE,
)


class Line(NamedTuple):
    """A line of a text file, or several if a quoted cell runs over them."""

    where: str  # the file and line, for messages
    text: str


class Row(NamedTuple):
    """A line or a worksheet's row, cut into cells."""

    where: str
    cells: list[str]


class Text(NamedTuple):
    """A text file, ready to be cut into cells."""

    name: str
    lines: list[Line]  # without the blank ones
    declared_separator: str  # from a first line such as "sep=;", or else ""
    notes: Notes


def read_bytes(path: Path) -> bytes:
    """A file's content, if it is there and not too large."""
    if not path.is_file():
        what = "a folder: name a file in it" if path.is_dir() else "not there: check the spelling"
        raise InputError(f"{path} is {what}. A short path starts from {Path.cwd()}.")
    try:
        if path.stat().st_size > MOST_BYTES:
            raise InputError(f"{path.name} {TOO_LARGE}")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot open {path} ({error.strerror}). Is it open elsewhere?") from None


def read_text(path: Path) -> str:
    """A file's text, whatever its encoding and line endings."""
    return _decoded(path).text


def guessed_code_page(path: Path) -> str:
    """The code page in which a text file is read. Unicode needs no guess, and gives ""."""
    decoded = decode(read_bytes(path))  # None for a workbook
    return decoded.code_page if decoded else ""


def _decoded(path: Path) -> Decoded:
    """A file's text, with one kind of line ending and one way to write each accent."""
    decoded = decode(read_bytes(path))
    if decoded is None:
        raise InputError(f"{path.name} is not text or an .xlsx workbook. Save it as CSV or .xlsx.")
    text = decoded.text.replace("\r\n", "\n").replace("\r", "\n")
    return decoded._replace(text=unicodedata.normalize("NFC", text))


def read_lines(path: Path, longest_line: int = LONGEST_LINE) -> Text:
    """A file's lines, each with the words that say where it is."""
    decoded, name = _decoded(path), path.name
    if _is_too_large(decoded.text):
        raise InputError(f"{name} {TOO_LARGE}")
    lines = [
        Line(f"{name}, line {k}", line)
        for k, line in _numbered_lines(decoded.text)
        if line.strip(' \t\n,;"')
    ]
    declared = DECLARED_SEPARATOR.fullmatch(lines[0].text) if lines else None
    lines = lines[1:] if declared else lines
    if not lines:
        raise InputError(f"{name} is empty. Save the table in it, and try again.")
    if max(len(line.text) for line in lines) > longest_line:
        raise InputError(f"{name} {TOO_LARGE}")
    notes = (_garbled(name),) if decoded.may_be_garbled else ()
    return Text(name, lines, declared[1] if declared else "", notes)


def _numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line after its number. A line break within a quoted cell does not end the line."""
    if '"' in text:  # hide those breaks as a character that decoded text never has
        text = QUOTED_CELL.sub(lambda cell: cell[0].replace("\n", "\0"), text)
    number = 1
    for line in text.split("\n"):
        yield number, line.replace("\0", "\n")
        number += 1 + line.count("\0")


def _garbled(name: str) -> Doubt:
    """The doubt about a file whose alphabet had to be guessed."""
    return Doubt(
        "encoding",
        f"{name} is in an encoding that fishlib cannot tell, so its words may be garbled "
        'and a plus group missed. The numbers are safe. Save it as "CSV UTF-8".',
    )


def _is_too_large(text: str) -> bool:
    """Are there too many lines or cells? The counts that need no memory come first."""
    if text.count("\n") > 2 * MOST_LINES or sum(map(text.count, ",;\t")) > MOST_CELLS:
        return True
    lines = text.split("\n")
    if len(lines) - lines.count("") > MOST_LINES:
        return True
    return len(text) > 2 * MOST_CELLS and sum(len(line.split()) for line in lines) > MOST_CELLS


def as_text(cell: object) -> object:
    """Keep a spreadsheet from running someone's words as a formula."""
    return f"'{cell}" if isinstance(cell, str) and re.match(r"\s*[-=+@']|[\t\r]", cell) else cell
