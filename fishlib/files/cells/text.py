"""From the bytes of a file to rows of cells, within limits."""

import codecs
import csv
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ..._checks.inputs import MOST
from ...errors import InputError

MOST_BYTES, MOST_LINES, MOST_CELLS, LONGEST_LINE = 20_000_000, 110_000, 1_200_000, 20_000
LIMITS = f"fishlib reads up to 20 MB, {MOST['year']} years and {MOST['age']} ages"
TOO_LARGE = f"is too large: {LIMITS}. Save only the table that you need."
ONE_NUMBER = re.compile(r"[-+]?\d*([.,]\d+|[ ']\d{3}(?!\d))*\.?\+?")
FIGURES_ONLY = re.compile(r"[-+\d.,;|'\t ]*\d[-+.,;|'\t ]*")
SPACED_NUMBERS = re.compile(r"\d\s+[-\d.]+\s+[-\d.]")
# Older encodings, each known by the words for year and age that it turns the bytes into.
TELLTALES = {
    "cp932": r"\d[歳才年]|年齢|(?m:^年[,\t])",
    "euc-jp": r"\d[歳才年]|年齢",
    "gb18030": r"\d[岁龄年]|年龄|年份",
    "cp950": r"\d[歲齡年]|年齡|年份",
    "cp949": r"\d[세년]|연령|연도|나이",
    "cp1251": r"(?i)\bгод|возраст",
}


class Line(NamedTuple):
    """A line of a text file."""

    where: str  # the file and line, for messages
    text: str


class Row(NamedTuple):
    """A line or a worksheet's row, cut into cells."""

    where: str
    cells: list[str]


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


def likely_encodings(data: bytes) -> list[str]:
    """The encodings to try. Excel's "Unicode text" and PowerShell write UTF-16, not always marked."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return ["utf-32"]
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ["utf-16"]
    start = data[:200]
    if start.count(0) > len(start) / 4:
        return ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    # Numbers are the same in every code page, so a wrong guess can spoil only words.
    return ["utf-8", *_told_by_words(data[:4000]), "cp1252", "latin-1"]


def _told_by_words(start: bytes) -> list[str]:
    """The older encodings in which a file speaks of years or ages."""
    if start.isascii():
        return []
    return [
        encoding
        for encoding, words in TELLTALES.items()
        if re.search(words, start.decode(encoding, errors="replace"))
    ]


def is_garbled(lines: list[Line]) -> bool:
    """Are there four Western accents or signs in a row? Another alphabet, misread, looks so."""
    return any(re.search("[\x80-\x9f\xa1-\xff]{4}", text) for _, text in lines[:200])


def read_text(path: Path) -> str:
    """A file's text, whatever its encoding and line endings."""
    data = read_bytes(path)
    for encoding in likely_encodings(data):
        try:
            text = data.decode(encoding).replace("\ufeff", "").rstrip("\0\x1a")
        except UnicodeError:
            continue
        if "\0" not in text:
            return unicodedata.normalize("NFC", text.replace("\r\n", "\n").replace("\r", "\n"))
    raise InputError(f"{path.name} is not text or an .xlsx workbook. Save it as CSV or .xlsx.")


def read_lines(path: Path) -> list[Line]:
    """Each line that is not blank, after the words that say where it is."""
    text, name = read_text(path), path.name
    if _is_too_large(text):
        raise InputError(f"{name} {TOO_LARGE}")
    lines = enumerate(text.split("\n"), 1)
    kept = [Line(f"{name}, line {k}", line) for k, line in lines if line.strip(' \t,;"')]
    if not kept:
        raise InputError(f"{name} is empty. Save the table in it, and try again.")
    return kept


def _is_too_large(text: str) -> bool:
    """Are there too many lines or cells? The counts that need no memory come first."""
    if text.count("\n") > 2 * MOST_LINES or sum(map(text.count, ",;\t")) > MOST_CELLS:
        return True
    lines = text.split("\n")
    if max(map(len, lines)) > LONGEST_LINE or len(lines) - lines.count("") > MOST_LINES:
        return True
    return len(text) > 2 * MOST_CELLS and sum(len(line.split()) for line in lines) > MOST_CELLS


def split(line: str, separator: str) -> list[str]:
    """The cells of a line. The separator " " stands for any run of spaces and tabs."""
    if separator in " \t" and line.isascii() and not re.search('[\t"gG]', line):
        return line.split()  # the quick way, with no tab, quote or "age" to mind
    if separator == " " or (separator == "\t" and "\t" not in line):
        # "age 1" is one label, even without quotes.
        cells = re.findall(r'"[^"]*"|(?i:age) \d+\+?(?!\S)|[^ \t]+', line)
    elif '"' in line:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    return [cell.strip(' "\t\xa0\u200b\u3000') for cell in cells]


def separator_of(lines: list[Line]) -> str:
    """What parts a file's cells: what Excel's first line "sep=;" says, or else what fits."""
    hint = re.fullmatch(r'"?sep=([\t;,|])"?', lines[0].text)
    return hint[1] if hint else find_separator(line.text[:300] for line in lines[:200])


def find_separator(lines: Iterable[str]) -> str:
    """The first separator that cuts most lines of figures into cells of one number each."""
    with_figures = list(filter(_has_figures, lines))
    data = list(filter(_is_mostly_digits, with_figures)) or with_figures
    for separator in "\t;,|":
        if 2 * sum(cuts_cleanly(line, separator) for line in data) > len(data):
            return separator
    return " "


def _has_figures(line: str) -> bool:
    """Has a line two digits or more, without being a comment?"""
    return bool(re.search(r"\d.*\d", line)) and not line.lstrip().startswith("#")


def _is_mostly_digits(line: str) -> bool:
    """Has a line more digits than letters? Titles and footnotes have not."""
    return sum(map(str.isdigit, line)) > sum(map(str.isalpha, line))


def cuts_cleanly(line: str, separator: str) -> bool:
    """Does a separator leave one number in each cell? A comma does not, in "1,5 2,5 3,5"."""
    cells = split(line, separator)
    figures = [
        cell for cell in cells if FIGURES_ONLY.fullmatch(cell) or SPACED_NUMBERS.search(cell)
    ]
    return separator in line and len(cells) > 1 and all(map(ONE_NUMBER.fullmatch, figures))


def as_text(cell: object) -> object:
    """Keep a spreadsheet from running someone's words as a formula."""
    return f"'{cell}" if isinstance(cell, str) and re.match(r"\s*[-=+@']|[\t\r]", cell) else cell
