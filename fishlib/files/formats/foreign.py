"""The input files of other assessment programs, which are named but not read."""

import re

from ...errors import InputError
from ..cells.text import Line

# Each program's marks in a comment, and what of its input a stock needs.
PROGRAMS = {
    "ASAP": (
        r"asap version|# ?number of years\b.*# ?first year\b.*# ?number of ages",
        "the catch data without its last column (the total weight), added up over the fleets "
        "and the discards, and raised to thousands of fish if it is in proportions",
    ),
    "VPA-2box": (r"vpa.?2.?box", "the catch at age, without the closing -1"),
    "Stock Synthesis": (
        r"stock.?synthesis|#_?v3\.\d\d|#_?styr\b|#_?nseas\b",
        "the catch at age in numbers, added up over fleets, seasons and sexes (not the age "
        "compositions, which are samples)",
    ),
}


def refuse_foreign(lines: list[Line], name: str) -> None:
    """Say which program a file is for, and what to export from it."""
    comments = " ".join(text for _, text in lines[:80] if "#" in text).lower()
    for program, (marks, catch) in PROGRAMS.items():
        if re.search(marks, comments) and not _has_heading(lines):
            raise InputError(
                f"{name} is a file for {program}, which fishlib does not read. Export {catch}. "
                'Save it as catch.csv, with the years down the first column under "year" and the '
                "ages across. Put m.csv, catch_weights.csv, stock_weights.csv, maturity.csv and "
                "survey.csv beside it in the same layout, and give that folder to fl.read_stock."
            )


def _has_heading(lines: list[Line]) -> bool:
    """Does it start as a labelled table? An exported one may name its program in a comment."""
    first = next((text for _, text in lines if not text.lstrip().startswith("#")), "")
    return bool(re.match(r'(?i)["\s]*([,;]|year|age)', first))
