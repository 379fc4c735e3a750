"""The pages that marking writes for students: feedback for each, and the league."""

import json
import re

from ...course.key import Key
from ...course.report import report_page
from ...course.rubric import Part
from ...files.writing import save
from ...show.page import RELEASE, element, grid, page
from ...show.prose import prose
from ...show.table import table
from ..enrolling.class_folder import Classroom
from .oral_page import oral_page
from .reading_page import reading_page
from .script import Script
from .typed_marks import Remark, Typed, comment_column, fingerprint


def write_pages(room: Classroom, key: Key, scripts: list[Script]) -> list[str]:
    """Write every page, and say where they are."""
    feedback, reports = (room.folder / name / str(key.number) for name in ("feedback", "reports"))
    for script in scripts:
        who, name, _ = script.student
        save(feedback / f"{who}.html", feedback_page(script))
        if script.cells:
            save(reports / f"{who}.html", report_page(script.cells, key, f"{name} ({who})"))
    save(written := room.folder / f"written_{key.number}.html", reading_page(key, scripts))
    said = [
        f"Feedback for each: {feedback}",
        f"Written answers, to print: {written}",
        f'To mark them, run: fishlib desk "{room.folder}"',
    ]
    save(oral := room.folder / f"oral_{key.number}.html", oral_page(key, scripts))
    said.append(f"Questions for an oral, for you alone: {oral}")
    if "league" in key.code:
        save(league := room.folder / "league.html", league_page(key, scripts))
        said.append(f"League table: {league}")
    return said


def stamp_of(key: Key, checked: dict[str, float], source: str, typed: Typed) -> str:
    """A hidden line of a feedback page, which shows whether the page is up to date."""
    marks = {x: f"{mark:g}" for x, mark in (checked | typed.given(key, checked)).items()}
    comments = [typed.words.get(comment_column(x)) for x in ("", *key.parts)]
    shown = [sorted(marks.items()), sorted(typed.marks), typed.adjustment, comments, typed.remarks]
    return f"<!-- marks {fingerprint(json.dumps([source[:6], *shown]))} -->"


def feedback_page(script: Script, truth: list[str] | None = None) -> str:
    """The marks and their reasons. Flags and markers' names are for the instructor alone.

    truth: the section about a simulated stock, if it is at hand already.
    """
    key, (who, name, _), points = script.key, script.student, script.points()
    rows = [
        (
            x.title,
            f"{points[x.name]:g}" if x.name in points else "",
            f"{x.points:g}",
            "\n".join(filter(None, [_reason(script, x), *_comments(script, x)])),
        )
        for x in key.parts.values()
    ]
    if script.typed.adjustment:
        rows.append(("Adjustment", f"{script.typed.adjustment:+g}", "", "By your instructor."))
    most = sum(part.points for part in key.parts.values())
    body = [element("p", f"{name} ({who}): {script.total():g} of {most:g} points.")]
    body += [
        f"<p><b>Note:</b> {element('span', problem)}</p>" for problem in script.result.problems
    ]
    if script.result.earlier:
        said = "Your notebook is from an earlier release, so what was right then is right here."
        body.append(element("p", f"{said} {key.changed}"))
    body.append(grid(["Part", "Points", "Out of", "Feedback"], rows, "as-typed"))
    body.append(prose(script.typed.words.get("comment", "")))
    body.append(stamp_of(key, script.checked_points(), script.result.source, script.typed))
    body += _truth(script) if truth is None else truth
    body.append(element("p", f"Marked with {RELEASE}.", "small"))
    return page(f"{key.title}: feedback", body)


def _reason(script: Script, part: Part) -> str:
    is_given = part.name in script.typed.given(script.key, script.checked_points())
    if part.written:
        return "Marked by your instructor." if is_given else "Not marked."
    mark = next((x for x in script.marks() if x.part == part.name), None)
    if not is_given:
        return f"{mark.verdict}. {mark.message}" if mark else ""
    # The check's verdict no longer holds, though its advice may still help.
    checks = script.checked_points()[part.name]
    said = f"Marked by your instructor, in place of the {checks:g} that the check gave."
    return f"{said} The check had noted: {mark.message}" if mark and mark.message else said


def _comments(script: Script, part: Part) -> list[str]:
    remarks = script.typed.remarks.get(part.name, [])
    lines = [_with_points(remark) for remark in remarks]
    if part.name in script.typed.marks and any(remark.points for remark in remarks):
        lines.append("Your instructor set the mark itself, in place of these points.")
    return [*lines, script.typed.words.get(comment_column(part.name), "")]


def _with_points(remark: Remark) -> str:
    if not remark.points:
        return remark.words
    return f"{remark.words} ({remark.points:+g} point{'' if abs(remark.points) == 1 else 's'})"


def truth_in(feedback: str) -> list[str]:
    """The section about a simulated stock, from a page that any release wrote."""
    start = feedback.rfind("<h2>The truth</h2>")
    section = re.match(r"(?s)(.*Your stock was simulated.*</table>(\s*</div>)*)", feedback[start:])
    return [section[1]] if section else []


def _truth(script: Script) -> list[str]:
    if script.stock is None or not script.cells or "truth" not in script.stock.published:
        return []
    return [
        "<h2>The truth</h2>",
        *([prose(script.result.revealed)] if script.result.revealed else []),
        "<p>Your stock was simulated, so its history is known. Compare it with "
        "your own: which years did you get right, and how far off was the last? Recruits are in "
        "thousands, the spawning stock and yield in tonnes.</p>",
        table(script.stock.published["truth"])._repr_html_(),
    ]


def league_page(key: Key, scripts: list[Script]) -> str:
    """The class's rules, best first."""
    entries = [(x.result.league, x.student) for x in scripts if x.result.league]
    entries.sort(key=lambda entry: entry[0]["order"])
    rows = [(k, x.name, x.stock, *league["shown"]) for k, (league, x) in enumerate(entries, 1)]
    others = [script.student for script in scripts if not script.result.league]
    rows += [("", student.name, student.stock, "no working rule") for student in others]
    heading = ["Place", "Name", "Stock", *key.code["LEAGUE_COLUMNS"]]
    return page(
        f"{key.title}: league table", [prose(key.code["league"].__doc__), grid(heading, rows)]
    )
