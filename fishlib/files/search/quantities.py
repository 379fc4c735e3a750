"""The names and codes by which each quantity of a stock goes."""

import re
from pathlib import Path

from ..formats.lowestoft.header import Lowestoft, quantity_code
from ..formats.lowestoft.table import is_by_year

# What files, sheets and columns are called here, by ICES TAF, SAM, Lowestoft and others.
NAMES = {
    "catch": "catch catches catchnumbers catchn catchatage catage cn canum caa cno",
    "m": "m naturalmortality natmort natmor nm",
    "catch_weight": "catchweight catchweights catchwt wcatch cw weca cwt",
    "stock_weight": "stockweight stockweights stockwt wstock sw west swt waa",
    "maturity": "maturity mat mo matprop maa",
    "landings": "landings caton",
    "f_before_spawning": "fbeforespawning propf pf fprop",
    "m_before_spawning": "mbeforespawning propm pm mprop",
    "landed": "latage",
    "landed_weight": "wlandings lw",
    "discards": "datage",
    "discard_weight": "wdiscards dw",
}
# Lowestoft's quantity codes. The first eight are also the customary order in an index.
CODES = {
    1: "landings",
    2: "landed",
    3: "landed_weight",
    4: "stock_weight",
    5: "m",
    6: "maturity",
    7: "f_before_spawning",
    8: "m_before_spawning",
    22: "discards",
    23: "discard_weight",
    24: "total",
    25: "catch",
    26: "catch_weight",
}
NUMBERS_AT_AGE = ("catch", "landed", "discards")
# SAM ignores the codes, so its files often carry one that was copied from another file. For these,
# the end of the name counts for more.
LANDED_FRACTION = "landed_fraction"
SAM_ENDINGS = {"lf": LANDED_FRACTION, "lw": "landed_weight", "dw": "discard_weight"}
# Words for what is kept beside an index, in a file or a column, but is not one.
NOT_AN_INDEX = re.compile(
    r"(?i)(?<![a-z])(cvs?|sd|se|std|stdev|sigma|var|variance|error|lower|upper|lo|hi|ci|ess|neff"
    r"|residuals?|fit|timing|times?|maturity)(?![a-z])"
)


def plain(name: str) -> str:
    """A name without its capitals, punctuation or units: "Catch_N (000s)" is "catchn"."""
    return re.sub(r"\(.*\)|[\W_]", "", name.lower())


def ending(path: Path) -> str:
    """The two letters by which SAM knows a file: "lf" for lf.dat, or for cod_lf.dat beside cod_cn.dat."""
    stem = path.stem.lower()
    if stem[-2:] not in ("la", "cw", *SAM_ENDINGS):
        return ""
    beside = (other.stem.lower() for other in path.parent.glob("*"))
    return stem[-2:] if len(stem) == 2 or f"{stem[:-2]}cn" in beside else ""


def usable_code(source: Lowestoft | None) -> int:
    """A Lowestoft table's code. It is 0 for other files, and for "numbers at age" with no ages."""
    if source is None or source.kind != "table":
        return 0
    code = quantity_code(source)
    return 0 if is_by_year(source) and CODES.get(code) in NUMBERS_AT_AGE else code


def coded_as(path: Path, source: Lowestoft | None) -> str | None:
    """What a table holds whose whole name we do not know: by SAM's ending, or else by its code."""
    if source is None or source.kind != "table":
        return None
    return SAM_ENDINGS.get(ending(path)) or CODES.get(usable_code(source))


def quantity(name: str) -> str | None:
    """What a file, sheet or column of this name holds, if we know the name."""
    is_beside_index = NOT_AN_INDEX.search(name) or re.search(r"(?i)weights|[ _]wt\b", name)
    name = plain(name)
    if re.match("survey(?!time)|fleet|tun(?!a)|.*survey(s|data|index)?$", name):
        return None if is_beside_index else "survey"
    return next((field for field, names in NAMES.items() if name in names.split()), None)
