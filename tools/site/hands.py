"""A question of understanding as a show of hands: where it goes in a deck, and what it shows."""

from dataclasses import dataclass
from html import escape
from typing import Any

from fishlib.course.practice.kinds import chapters_with_practice, kinds_of
from fishlib.course.practice.question import LETTERS

from .. import shape
from . import slides_html as html
from . import versions
from .frames import image
from .recording import FRAME_DPI

HEADING = "Show of hands"  # a kind's own title might give its answer away
STORED_DPI = 100  # that of a notebook's pictures, in whose pixels a deck measures them


@dataclass(frozen=True)
class ShowOfHands:
    """Each part is HTML."""

    question: str
    answer: str
    notes: str


def _section_ends(cells: list[Any]) -> dict[str, int]:
    """The place of the last cell of each section, by its title."""
    ends, title = {}, ""
    for index, cell in enumerate(cells):
        title = next((words for rank, words in shape.headings(cell) if rank == 2), title)
        ends[title] = index
    return ends


def _quick_questions(cells: list[Any]) -> dict[str, int]:
    """The place of each, by its kind."""
    code = {k: cell.source for k, cell in enumerate(cells) if cell.cell_type == "code"}
    return {kind: k for k, source in code.items() for _, kind in shape.PRACTICE.findall(source)}


def _choice(version: dict[str, Any], address: str) -> str:
    """The options and the picture, as one block that a slide never parts."""
    items = "".join(
        f'<li data-verdict="{option["verdict"]}">{escape(option["words"])}</li>'
        for option in version["options"]
    )
    options, picture = f"<ol>{items}</ol>", version["picture"]
    if not picture:
        return f'<div class="hands">{options}</div>'
    width, height = (round(side * STORED_DPI / FRAME_DPI) for side in picture["size"])
    return (
        f'<div class="hands"><div class="picture" data-width="{width}" data-height="{height}">'
        f"{image(picture, address)}</div>{options}</div>"
    )


def show_of_hands(version: dict[str, Any], address: str) -> ShowOfHands:
    """`address` is that of the pictures' folder, from the deck."""
    answer, notes = "", ""
    for letter, option in zip(LETTERS, version["options"], strict=False):
        if option["verdict"] == "Right":
            answer = f'<strong class="answer">The answer is ({letter}).</strong>'
        else:
            words = f"({letter}) {escape(option['words'])}"
            notes += f"<p><strong>{words}</strong><br>{escape(option['message'])}</p>"
    why = html.prose(version["worked"])
    why = (
        why.replace("<p>", f"<p>{answer} ", 1) if why.startswith("<p>") else f"<p>{answer}</p>{why}"
    )
    return ShowOfHands(
        question=html.prose(version["asks"]) + _choice(version, address),
        answer=f'<div class="why">{why}</div>',
        notes=f"<p>To those who chose a wrong option:</p>{notes}",
    )


def placed(chapter: int, cells: list[Any], to_root: str) -> dict[int, list[ShowOfHands]]:
    """The chapter's shows of hands, by the place of the cell that they follow."""
    kinds = kinds_of(chapter) if chapter in chapters_with_practice() else {}
    ends, quick = _section_ends(cells), _quick_questions(cells)
    places = {name: quick.get(name, ends.get(kind.section)) for name, kind in kinds.items()}
    found: dict[int, list[ShowOfHands]] = {}
    if all(place is None for place in places.values()):
        return found
    for name, version in versions.for_slides(chapter).items():
        if (place := places[name]) is not None:
            address = f"{to_root}{versions.folder_of(chapter)}/"
            found.setdefault(place, []).append(show_of_hands(version, address))
    return found
