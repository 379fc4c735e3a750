"""The instructor's page of questions for an oral, with their answers."""

import random

from ...course.key import Key
from ...show.page import element, grid, page
from .script import Script

ASKED = 3  # questions for each student


def drawn(pool: list[tuple[str, str]], who: str) -> list[tuple[str, str]]:
    """A student's three, which are the same at every marking.

    >>> len(drawn([(f"Question {k}", "Answer") for k in range(7)], "007"))
    3
    """
    places = random.Random(who).sample(range(len(pool)), min(ASKED, len(pool)))
    return [pool[k] for k in sorted(places)]


def oral_page(key: Key, scripts: list[Script]) -> str:
    """The instructor's page, with the answers."""
    body = [
        "<p>For you alone. The answers follow from each student's own numbers, right or wrong. "
        "Listen for the direction and the reason: nobody remembers the digits.</p>"
    ]
    for script in scripts:
        who, name, _ = script.student
        body.append(element("h2", f"{name} ({who})"))
        if asked := drawn(script.result.oral, who):
            body.append(grid(["Ask", "Answer"], asked))
        else:
            body.append("<p>There is no marked work to ask about.</p>")
    return page(f"{key.title}: questions for an oral", body)
