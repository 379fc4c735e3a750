"""From the bytes of a file to rows of cells, within limits."""

import codecs
import csv
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError
from ..inputs import MOST

MOST_BYTES, MOST_LINES, MOST_CELLS, LONGEST_LINE = 20_000_000, 110_000, 1_200_000, 20_000
LIMITS = f"fishlib reads up to 20 MB, {MOST['year']} years and {MOST['age']} ages"
TOO_LARGE = f"is too large: {LIMITS}. Save only the table that you need."


class Row(NamedTuple):
    where: str  # the file and line, for messages
    cells: list[str]


def read_bytes(path: Path) -> bytes:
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
    data = read_bytes(path)
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif data[:200].count(0) > len(data[:200]) / 4:
        encodings = ["utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"]
    else:
        # Numbers are the same in every code page, so a wrong guess can spoil only a title.
        encodings = ["utf-8", "cp1252", "latin-1"]
    for encoding in encodings:
        try:
            text = data.decode(encoding).replace("\ufeff", "").rstrip("\0\x1a")
        except UnicodeError:
            continue
        if "\0" not in text:
            return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))
    raise InputError(f"{path.name} is not text or an .xlsx workbook. Save it as CSV or .xlsx.")


def read_lines(path: Path) -> list[tuple[str, str]]:
    """Each line that is not blank, after the words that say where it is."""
    text = read_text(path)
    if text.count("\n") > 2 * MOST_LINES or sum(map(text.count, ",;\t")) > MOST_CELLS:
        raise InputError(f"{path.name} {TOO_LARGE}")
    lines = text.split("\n")
    if max(map(len, lines)) > LONGEST_LINE or (
        len(text) > 2 * MOST_CELLS and sum(len(line.split()) for line in lines) > MOST_CELLS
    ):
        raise InputError(f"{path.name} {TOO_LARGE}")
    if len(lines) > MOST_LINES + lines.count(""):
        raise InputError(f"{path.name} {TOO_LARGE}")
    name = path.name
    kept = [(f"{name}, line {k}", line) for k, line in enumerate(lines, 1) if line.strip(' \t,;"')]
    if not kept:
        raise InputError(f"{name} is empty. Save the table in it, and try again.")
    return kept


def split(line: str, separator: str) -> list[str]:
    """The cells of a line. The separator " " stands for any run of spaces and tabs."""
    if separator in " \t" and line.isascii() and not re.search('[\t"gG]', line):
        return line.split()
    if separator == " " or (separator == "\t" and "\t" not in line):
        # "age 1" is one label, even without quotes.
        cells = re.findall(r'"[^"]*"|(?i:age) \d+\+?(?!\S)|[^ \t]+', line)
    elif '"' in line:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    return [cell.strip(' "\t\xa0\u200b\u3000') for cell in cells]


def find_separator(lines: Iterable[str]) -> str:
    """The first separator that cuts most lines of figures into cells of one number each."""
    figures = [line for line in lines if re.search(r"\d.*\d", line) and line.lstrip()[:1] != "#"]
    one_number = re.compile(r"[-+]?\d*([.,]\d+|[ ']\d{3}(?!\d))*\.?\+?")
    figures_only = re.compile(r"[-+\d.,;|'\t ]*\d[-+.,;|'\t ]*")
    several = re.compile(r"\d\s+[-\d.]+\s+[-\d.]")  # numbers with only spaces between them

    def cleanly(line: str, separator: str) -> bool:
        cells = split(line, separator)
        digits = [cell for cell in cells if figures_only.fullmatch(cell) or several.search(cell)]
        return separator in line and len(cells) > 1 and all(map(one_number.fullmatch, digits))

    # Titles and footnotes are few, and have more letters than digits.
    figures = [x for x in figures if sum(map(str.isdigit, x)) > sum(map(str.isalpha, x))] or figures
    for separator in "\t;,|":
        if 2 * sum(cleanly(line, separator) for line in figures) > len(figures):
            return separator
    return " "


def as_text(cell: object) -> object:
    """Keep a spreadsheet from running someone's words as a formula."""
    return f"'{cell}" if isinstance(cell, str) and re.match(r"\s*[-=+@']|[\t\r]", cell) else cell
