"""The book's contents, made from whichever pages exist."""

from collections.abc import Iterable

# Each part, by the number of its first chapter.
PARTS = {
    0: "Part I: the course",
    7: "Part II: going deeper",
    13: "Part III: when there are few data",
    16: "Part IV: at the working group",
}
PRIMER = "notebooks/python_primer"  # read between chapters 00 and 01
PROGRESS = "progress"
YOUR_TURN, LOOK_UP = "Your turn", "To look up"
# Any other page of the manual comes between these, in the order of the alphabet.
FIRST = [
    "equations",
    "glossary",
    "practice",
    "doubts",
    "stocks",
    "agreement",
    "library",
    "formats",
    "installing",
    "instructors",
    "marking",
]
LAST = ["evidence", "speed", "developing"]


def _section(page: str) -> str:
    folder, _, name = page.rpartition("/")
    number = name.partition("_")[0]
    if page == PRIMER:
        return PARTS[0]
    if folder == "notebooks" and number.isdigit():
        return PARTS[max(first for first in PARTS if first <= int(number))]
    return YOUR_TURN if page == PROGRESS or folder in ("notebooks", "assignments") else LOOK_UP


def _rank(page: str) -> tuple[int, str]:
    folder, _, name = page.rpartition("/")
    order = [*FIRST, "", *LAST]
    if page == PRIMER:
        return 0, "notebooks/01"
    if page == PROGRESS:
        return -1, page
    if folder == "docs":
        return order.index(name if name in order else ""), page
    if folder == "assignments":
        return (1 if name == "README" else 2), page
    return (0 if folder == "notebooks" else len(order)), page


def contents(pages: Iterable[str]) -> dict[str, list[str]]:
    """The pages under each caption. A part with no chapters is left out.

    >>> contents(["docs/speed", "notebooks/02_vpa", "docs/new"])
    {'Part I: the course': ['notebooks/02_vpa'], 'To look up': ['docs/new', 'docs/speed']}
    """
    sections: dict[str, list[str]] = {name: [] for name in [*PARTS.values(), YOUR_TURN, LOOK_UP]}
    for page in sorted(pages, key=_rank):
        sections[_section(page)].append(page)
    return {caption: found for caption, found in sections.items() if found}


def toctrees(pages: Iterable[str]) -> str:
    return "\n\n".join(
        f"```{{toctree}}\n:caption: {caption}\n:hidden:\n\n" + "\n".join(found) + "\n```"
        for caption, found in contents(pages).items()
    )
