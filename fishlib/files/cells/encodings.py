"""From bytes to letters. Numbers are the same in every code page: a wrong guess spoils only words."""

import codecs
import locale
import re
import sys
from typing import NamedTuple

# Older encodings, each known by the words for year and age that it turns the bytes into.
TELLTALES = {
    "cp932": r"\d[歳才年]|年齢|(?m:^年[,\t])",
    "euc-jp": r"\d[歳才年]|年齢",
    "gb18030": r"\d[岁龄年]|年龄|年份",
    "cp950": r"\d[歲齡年]|年齡|年份",
    "cp949": r"\d[세년]|연령|연도|나이",
    "cp1251": r"(?i)\bгод|возраст",
    "cp1252": r"(?i)\b(año|année|ár|år|âge|ålder)\b",
}


class Decoded(NamedTuple):
    """The text in some bytes, and how sure we are of it."""

    text: str
    code_page: str  # the one that was guessed, or "" for Unicode
    may_be_garbled: bool


def decode(data: bytes) -> Decoded | None:
    """The text under the likeliest encoding that fits, or None if the bytes are not text."""
    for encoding in likely_encodings(data):
        try:
            text = data.decode(encoding).replace("\ufeff", "").rstrip("\0\x1a")
        except UnicodeError:
            continue
        if "\0" in text:
            continue
        if encoding.startswith("utf"):
            return Decoded(text, "", _is_not_western(text))
        is_told = encoding in _told_by_words(data)
        as_western = text if is_told else data.decode("cp1252", errors="replace")
        return Decoded(text, encoding, _is_not_western(as_western))
    return None


def likely_encodings(data: bytes) -> list[str]:
    """The encodings to try. Excel's "Unicode text" and PowerShell write UTF-16, not always marked."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return ["utf-32"]
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return ["utf-16"]
    start = data[:200]
    if start.count(0) > len(start) / 4:
        return ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    # Excel saves in the code page of its own computer, which is probably this one.
    local = [locale.getencoding()] if sys.platform == "win32" else []
    local = [encoding for encoding in local if encoding != "cp1252"]
    # No Western word has four accented letters in a row.
    cyrillic = ["cp1251"] if not data.isascii() and re.search(rb"[\xc0-\xff]{4}", data) else []
    return ["utf-8", *_told_by_words(data), *local, *cyrillic, "cp1252", "latin-1"]


def _told_by_words(data: bytes) -> list[str]:
    """The older encodings in which a file speaks of years or ages."""
    start = data[:4000]
    if start.isascii():
        return []
    return [
        encoding
        for encoding, words in TELLTALES.items()
        if re.search(words, start.decode(encoding, errors="replace"))
    ]


def _is_not_western(text: str) -> bool:
    """Are there four Western accents or signs in a row? Another alphabet, misread, looks so."""
    return bool(re.search("[\x80-\x9f\xa1-\xff]{4}", text[:50_000]))
