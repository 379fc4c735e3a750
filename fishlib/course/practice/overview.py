"""What the reader has mastered, chapter by chapter, and where each thing is taught."""

from pathlib import Path
from urllib.parse import quote

from ...files.catalogue import shipped
from ...show.page import element
from .kinds import Kind, chapters_with_practice, kinds_of
from .record import PRIMER, Record
from .review import RULE, Standings


def overview(record: Record, current: int | None = None) -> str:
    """HTML with a line for each chapter that was begun. That of the `current` one is open."""
    standings, solved = Standings(record), record.solved()
    begun = {*standings.chapters(), *solved, current}
    chapters: list[int | str] = [PRIMER] if PRIMER in begun else []
    chapters += sorted(x for x in begun if isinstance(x, int))
    parts = [_chapter(x, standings, solved.get(x, set()), x == current) for x in chapters]
    if due := len(standings.due()):
        parts.append(element("p", f"Kinds due for review: {due}."))
    kept = f"Your record is in {record.folder}." if record.folder else "No record is being kept."
    parts.append(element("p", f"{RULE} {kept}", "quiet"))
    parts += [element("p", trouble, "trouble") for trouble in record.troubles.values()]
    return "".join(parts)


def _chapter(chapter: int | str, standings: Standings, solved: set[int], is_open: bool) -> str:
    name = "Python primer" if chapter == PRIMER else f"Chapter {chapter:02}"
    exercises = f"Exercises right: {', '.join(map(str, sorted(solved))) or 'none yet'}."
    if not isinstance(chapter, int) or chapter not in chapters_with_practice():
        return f'<div class="chapter">{element("b", name)}. {exercises}</div>'
    kinds = [(kind.title, standings.of(chapter, kind)) for kind in kinds_of(chapter).values()]
    mastered = f"Kinds mastered: {sum(x.mastered for _, x in kinds)} of {len(kinds)}."
    items = "".join(element("li", f"{title}: {standing.words}") for title, standing in kinds)
    summary = f"<summary>{element('b', name)}. {exercises} {mastered}</summary>"
    return f"<details{' open' * is_open}>{summary}<ul>{items}</ul></details>"


def where_taught(chapter: int, kind: Kind) -> str:
    """HTML that names the section, with a link if the reader's copy of the chapter is near."""
    section = element("i", kind.section)
    names = [path.name for path in shipped("notebooks").glob(f"{chapter:02d}_*.ipynb")]
    # The shortest name is the chapter's own, and any others are copies that `restore` has kept.
    name = min(names, key=len, default="?")
    for folder in ("", "notebooks/", "../notebooks/"):
        if Path(folder, name).is_file():
            heading = quote(kind.section.replace(" ", "-"), safe=",:?'()")  # as JupyterLab names it
            section = f'<a href="{folder}{name}#{heading}">{section}</a>'
            break
    return f'<span class="quiet">Taught in chapter {chapter:02d}: {section}</span>'
