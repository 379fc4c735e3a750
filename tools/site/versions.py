"""The versions of each kind of question that the book and the decks hold, as plain values.

A page asks for a kind's script, `_practice/<chapter>/<kind>.js`, only when it needs a question.
"""

import hashlib
import json
import shutil
from pathlib import Path
from typing import Any

from fishlib.course.practice.kinds import BOOK_SEEDS, Kind, kinds_of
from fishlib.course.practice.question import Question
from fishlib.files.writing import new_folder
from fishlib.show.prose import prose

from . import cache, exercises
from .recording import FRAME_DPI, Recorder

HERE = Path(__file__).parent
MOST_PICTURES = 6  # of one kind, since a picture takes far longer to make than words
FOR_SLIDES = "slides.json"


def folder_of(chapter: int) -> str:
    """Where the chapter's scripts and pictures are, from the site's root."""
    return f"_practice/{chapter:02d}"


def drawn(kind: Kind, folder: Path) -> dict[str, tuple[Question, dict[str, Any] | None]]:
    """The kind's different questions, each with its picture, which is saved in `folder`.

    Each is named by what it asks, so a reader who has seen it is known to have after a new build.
    The same options in another order are the same question.
    """
    found: dict[str, tuple[Question, dict[str, Any] | None]] = {}
    pictures = 0
    for seed in BOOK_SEEDS:
        question, picture = kind.question(seed), None
        if question.figure:
            figure = question.figure()
            picture = Recorder(folder).picture(figure, FRAME_DPI, figure.alt_text())
            pictures += 1
        asked = [question.asks, sorted(question.options), picture and picture["file"]]
        name = hashlib.sha1(json.dumps(asked).encode()).hexdigest()[:8]
        found.setdefault(name, (question, picture))
        if pictures == MOST_PICTURES:
            break
    return found


def _options(question: Question) -> list[dict[str, str]]:
    """Each option with what the library says to it, so that the page has nothing to judge."""
    replies = {words: question.check(letter) for letter, words in question.lettered.items()}
    return [{"words": x, "verdict": y.verdict, "message": y.message} for x, y in replies.items()]


def for_page(question: Question) -> dict[str, Any]:
    """`asks`, `hint` and `working` are HTML, and the rest is plain text."""
    shown = {"asks": question.asks, "hint": question.nudge, "working": question.worked}
    version: dict[str, Any] = {part: prose(text) for part, text in shown.items()}
    if question.options:
        return version | {"options": _options(question)}
    return version | {"unit": question.unit, "marking": exercises.marking(question)}


def _for_slide(question: Question) -> dict[str, Any]:
    """A deck sets its own Markdown."""
    return {"asks": question.asks, "worked": question.worked, "options": _options(question)}


def _make(chapter: int, folder: Path) -> None:
    for_slides = {}
    for name, kind in kinds_of(chapter).items():
        versions = []
        for version, (question, picture) in drawn(kind, folder).items():
            versions.append(for_page(question) | {"id": version, "picture": picture})
            if question.options and name not in for_slides:
                for_slides[name] = _for_slide(question) | {"picture": picture}
        script = f'fishlibVersions.supply("{chapter:02d}.{name}", {json.dumps(versions)});'
        (folder / f"{name}.js").write_text(script, encoding="utf-8")
    (folder / FOR_SLIDES).write_text(json.dumps(for_slides), encoding="utf-8")


def _sources(chapter: int) -> list[Path]:
    """All that a chapter's questions are made from, which leaves out the other chapters' own."""
    content = cache.ROOT / "notebooks/practice"
    own = [content / f"chapter_{chapter:02d}.py"]
    own += [path for path in content.glob("*.py") if not path.name.startswith("chapter_")]
    code = "".join(path.read_text(encoding="utf-8") for path in own)
    course = ("exercise", "practice/draw", "practice/kinds", "practice/question")
    machinery = [cache.ROOT / f"fishlib/course/{name}.py" for name in course]
    machinery += [HERE / f"{name}.py" for name in ("versions", "exercises", "recording")]
    return [*own, *machinery, *cache.science(), *cache.drawing(code)]


def _made(chapter: int) -> Path:
    """The folder that holds the chapter's versions. They are drawn only if something has changed."""
    folder = cache.CACHE / folder_of(chapter) / cache.digest("", _sources(chapter))
    if not folder.exists():
        shutil.rmtree(folder.parent, ignore_errors=True)
        with new_folder(folder) as draft:
            _make(chapter, draft)
    return folder


def write(chapter: int, site: Path) -> None:
    """Write the chapter's scripts and pictures under `site`."""
    made = _made(chapter)
    for pattern in ("*.js", "*.webp"):
        cache.mirror(made, site / folder_of(chapter), pattern)


def for_slides(chapter: int) -> dict[str, dict[str, Any]]:
    """The first version of each kind that has options, by the kind's name."""
    return dict(json.loads((_made(chapter) / FOR_SLIDES).read_text(encoding="utf-8")))
