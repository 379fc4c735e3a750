"""A Lowestoft index: a title, a 1, and the names of the stock's files in a customary order."""

from pathlib import Path, PureWindowsPath

from .header import Lowestoft


def listed_names(source: Lowestoft) -> list[str]:
    """The files that an index lists, in order. Unused places are empty."""
    named = {row.where for row in source.rows[source.start + 1 : 60]}
    listed = [text for where, text in source.lines if where in named]
    return [text.partition("#")[0].strip(' \t,;"*') for text in listed]


def find_beside(index: Path, name: str) -> Path | None:
    """A file that an index names, never outside its folder. Old ones give paths on another computer."""
    parts = PureWindowsPath(name.lower()).parts
    return _follow(index.parent, parts) or _follow(index.parent, parts[-1:])


def _follow(here: Path, parts: tuple[str, ...]) -> Path | None:
    """The file at the end of a route, in any letter case."""
    for part in parts:
        matches = [path for path in here.glob("*") if path.name.lower() == part]
        if not matches:
            return None
        here = matches[0]
    return here if here.is_file() else None
