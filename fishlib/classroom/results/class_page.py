"""What the class got wrong, on one page. It has no names, so that it can be shown in a lecture."""

import re
from collections import Counter
from collections.abc import Iterable
from html import escape
from statistics import mean, median
from typing import NamedTuple

from ...course.key import Key
from ...course.rubric import Part, Section
from ...files.writing import save
from ...show.page import STYLE, document, element
from ..enrolling.class_folder import Classroom
from ..enrolling.roster import Student
from . import stored_results
from .chapter_pages import address, write_sections
from .ledger import Ledger
from .script import Script

MOST_MISTAKES = 10
# Each band of a part's marks, with its colour and that of its lettering.
BANDS = {
    "full marks": ("#0072B2", "#fff"),
    "half or more": ("#9CCBE8", "#000"),
    "under half": ("#F3C383", "#000"),
    "nothing": ("#B34A00", "#fff"),
    "not marked yet": ("#DDD", "#000"),
}
LOOK = """
body { font-size: 20px; max-width: 60em; print-color-adjust: exact } table { width: 100% }
.bar { display: flex; min-width: 16em } .bar span, .key span { text-align: center; padding: 0 0.3em }
"""


class Mistake(NamedTuple):
    part: Part
    words: str
    students: int
    taught: Section | None


def write_class_page(room: Classroom, key: Key) -> str:
    """Write it from the marks as they stand, and say where it is."""
    ledger, scripts = Ledger(room, key), []
    for who, student in room.students.items():
        result = stored_results.stored(room, key.number, who)
        if result and result.marks and who in ledger.rows and ledger.rows[who].found.source:
            scripts.append(Script(student, key, result, typed=ledger.typed(who)))
    mistakes = commonest_mistakes(key, scripts, room.students.values())
    linked = [*(mistake.taught for mistake in mistakes), *map(key.taught, key.parts)]
    write_sections(room.folder, filter(None, linked))
    save(path := room.folder / f"mistakes_{key.number}.html", class_page(key, scripts, mistakes))
    return f"What the class got wrong, with no names: {path}"


def _named_by_checks(script: Script) -> list[tuple[str, str]]:
    """Each is a part and the words for it. A check that was overruled with full marks is left out."""
    points, parts = script.points(), script.key.parts
    lost = [x for x in script.marks() if x.part in points and points[x.part] < parts[x.part].points]
    return [(mark.part, words) for mark in lost for words in mark.mistakes]


def _named_by_instructor(
    scripts: list[Script], students: list[Student]
) -> Counter[tuple[str, str]]:
    """The desk's reusable comments that take points away, unless one could be about one person."""
    counts = Counter(
        (part, remark.words)
        for script in scripts
        for part, remarks in script.typed.remarks.items()
        for remark in remarks
        if (remark.points or 0) < 0
    )
    names = {word for x in students for word in _capitalised(x.name)} | {x.id for x in students}
    return Counter(
        {
            (part, words): count
            for (part, words), count in counts.items()
            if count > 1 and names.isdisjoint(re.findall(r"\w{3,}", words))
        }
    )


def _capitalised(name: str) -> list[str]:
    return [word.capitalize() for word in re.findall(r"\w+", name)]


def commonest_mistakes(
    key: Key, scripts: list[Script], students: Iterable[Student]
) -> list[Mistake]:
    """Those that the most students made, commonest first."""
    counts = Counter(named for script in scripts for named in _named_by_checks(script))
    counts += _named_by_instructor(scripts, list(students))
    return [
        Mistake(key.parts[part], words, count, key.taught(part, words))
        for (part, words), count in counts.most_common(MOST_MISTAKES)
    ]


def spread(part: Part, scripts: list[Script]) -> dict[str, int]:
    """How many students are in each band."""
    counts = Counter(_band(script.points().get(part.name), part.points) for script in scripts)
    return {band: counts[band] for band in BANDS}


def _band(points: float | None, most: float) -> str:
    if points is None:
        return "not marked yet"
    if points >= most:
        return "full marks"
    if points >= most / 2:
        return "half or more"
    return "under half" if points else "nothing"


def class_page(key: Key, scripts: list[Script], mistakes: list[Mistake]) -> str:
    """`scripts` are those that were handed in and could be read."""
    title = f"What the class got wrong in assignment {key.number}"
    body = [element("h1", title), element("p", _totals(key, scripts))]
    if scripts:
        body += [element("h2", "The commonest mistakes"), _mistakes(mistakes, len(scripts))]
        body += [element("h2", "The marks, part by part"), _parts(key, scripts)]
    return document(title, "\n".join(body), STYLE + LOOK)


def _totals(key: Key, scripts: list[Script]) -> str:
    if not scripts:
        return "No notebook has been marked yet."
    most = sum(part.points for part in key.parts.values())
    middle = median(script.total() for script in scripts)
    return f"Notebooks marked: {len(scripts)}. The median total so far is {middle:g} of {most:g}."


def _mistakes(mistakes: list[Mistake], marked: int) -> str:
    rows = [
        [
            f"{x.students}&nbsp;of&nbsp;{marked}",
            escape(x.part.title),
            escape(x.words),
            _link(x.taught),
        ]
        for x in mistakes
    ]
    if not rows:
        return element("p", "Nobody made a mistake that has a name.")
    return _table(["Students", "Part", "What they were told", "Taught in"], rows)


def _parts(key: Key, scripts: list[Script]) -> str:
    rows = []
    for name, part in key.parts.items():
        given = [script.points()[name] for script in scripts if name in script.points()]
        average = f"{mean(given):.1f}&nbsp;of&nbsp;{part.points:g}" if given else ""
        rows.append(
            [escape(part.title), average, _bar(spread(part, scripts)), _link(key.taught(name))]
        )
    legend = " ".join(_patch(band, band) for band in BANDS)
    table = _table(["Part", "Mean", "Students", "Taught in"], rows)
    return f'<p class="key">{legend}</p>{table}'


def _bar(counts: dict[str, int]) -> str:
    patches = [_patch(band, count, f"flex:{count}") for band, count in counts.items() if count]
    in_words = ", ".join(f"{band}: {count}" for band, count in counts.items() if count)
    return f'<div class="bar" role="img" aria-label="{in_words}">{"".join(patches)}</div>'


def _patch(band: str, label: object, size: str = "") -> str:
    colour, lettering = BANDS[band]
    return f'<span style="background:{colour};color:{lettering};{size}">{label}</span>'


def _link(section: Section | None) -> str:
    if section is None:
        return ""
    words, target = escape(f"{section.chapter:02d} {section.heading}"), address(section)
    return f'<a href="{escape(target)}">{words}</a>' if target else words


def _table(heading: list[str], rows: list[list[str]]) -> str:
    """Unlike `grid`, this takes its cells as HTML."""
    head = "".join(element("th", words) for words in heading)
    lines = ["".join(f"<td>{cell}</td>" for cell in row) for row in rows]
    return f"<table><tr>{head}</tr>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"
