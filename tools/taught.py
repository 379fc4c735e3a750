"""List the Python and the mathematics that Part I asks of a student before it has taught them.

python -m tools.taught          every notebook from chapter 00 to chapter 06
python -m tools.taught 02 1_    those whose names start so

A student must read each code cell that is not folded, and each hint and worked solution. A thing
is taught by prose that comes before its first use, or directly after that cell. Nothing is run.
"""

import ast
import re
import sys
import tomllib
from collections.abc import Iterator
from inspect import cleandoc
from pathlib import Path
from typing import Any, NamedTuple

from fishlib.course.chapters import exercises_file

from . import constructs, mathematics, shape
from .refresh import ROOT, read

READING_ORDER = ["00", "python_primer", "01", "02", "03", "1_", "04", "05", "06"]


class Untaught(NamedTuple):
    notebook: str
    thing: str
    place: str


def twin_of(start: str) -> Path:
    chapters = ROOT.glob(f"notebooks/text/{start}*.py")
    return next(chapters, None) or next(ROOT.glob(f"assignments/{start}*/master.py"))


def untaught() -> list[Untaught]:
    """Each thing once for each notebook that uses it too early."""
    known: set[str] = set()
    found = []
    for start in READING_ORDER:
        twin = twin_of(start)
        name = twin.parent.name if twin.stem == "master" else twin.stem
        cells = read(twin).cells
        early = too_early(cells, help_in(twin), known)
        found += [Untaught(name, thing, place) for thing, place in early.items()]
        if start == "00":  # a tour: the Python that it shows is still for the primer to teach
            known &= mathematics.explained("\n\n".join(cell.source for cell in cells))
    return found


def too_early(cells: list[Any], help_at: dict[str, str], known: set[str]) -> dict[str, str]:
    """What one notebook uses too early, and where. What it teaches is added to `known`.

    `help_at` has the hints and solutions, each under the code that checks its exercise.
    """
    cells = [cell for cell in cells if _is_read(cell)]
    early: dict[str, str] = {}
    for position, cell in enumerate(cells):
        if cell.cell_type == "markdown":
            known |= _taught_by(cell.source)
        in_time = known | _taught_by(_prose_after(cells[position + 1 :]))
        for things, place in _needs(cell, help_at):
            for thing in sorted(things - in_time):
                early.setdefault(thing, place)
    return early


def _is_read(cell: Any) -> bool:
    tags = set(shape.tags(cell))
    if tags & {"hidden", "rubric", "drawing"} or not cell.source.strip():
        return False
    if cell.cell_type == "markdown":  # model answers and lists of sources teach nothing
        return "solution" not in tags and not re.match("#+ Further reading", cell.source)
    draws = re.search(r"fl\.(plot|explore)\b", cell.source)
    return not draws or bool(tags & {"lesson", "unfolded", "solution"})


def _taught_by(prose: str) -> set[str]:
    return constructs.shown(prose) | mathematics.explained(prose)


def _prose_after(cells: list[Any]) -> str:
    """Up to the next code or the next heading, unless that only holds back an answer."""
    prose = []
    for cell in cells:
        if cell.cell_type == "code" or (shape.headings(cell) and not shape.opens_answer(cell)):
            break
        prose.append(cell.source)
    return "\n\n".join(prose)


def _needs(cell: Any, help_at: dict[str, str]) -> Iterator[tuple[set[str], str]]:
    first_line = cell.source.splitlines()[0][:70]
    if cell.cell_type == "markdown":
        yield mathematics.used(cell.source), f"the text at: {first_line}"
        return
    yield constructs.used(cell.source), f"the cell at: {first_line}"
    for check, text in help_at.items():
        if check in cell.source:
            things = constructs.used_in_text(text) | mathematics.used(text)
            yield things, f"the hint or solution of {check}"


def help_in(twin: Path) -> dict[str, str]:
    if twin.stem == "master":
        rubric = tomllib.loads(twin.with_name("rubric.toml").read_text(encoding="utf-8"))
        return {f'work.check("{name}")': hint for name, hint in _hints_in(rubric)}
    chapter = int(twin.stem[:2]) if twin.stem[0].isdigit() else "primer"
    code = exercises_file(chapter).read_text(encoding="utf-8")
    help_at = {}
    for statement in ast.parse(code).body:
        match statement:
            case ast.Assign(targets=[ast.Subscript() as target], value=ast.Call(keywords=words)):
                texts = [_text(word.value) for word in words if word.arg in ("nudge", "worked")]
                help_at[f"{ast.unparse(target)}.check"] = "\n\n".join(texts)
    return help_at


def _hints_in(table: dict[str, Any], name: str = "") -> Iterator[tuple[str, str]]:
    if "hint" in table:
        yield table.get("name", name), table["hint"]
    for key, value in table.items():
        for inner in value if isinstance(value, list) else [value]:
            if isinstance(inner, dict):
                yield from _hints_in(inner, key)


def _text(node: ast.expr) -> str:
    """A string as it is written, with 1 for each value that an f-string would fill in."""
    parts = node.values if isinstance(node, ast.JoinedStr) else [node]
    return cleandoc("".join(str(p.value) if isinstance(p, ast.Constant) else "1" for p in parts))


def main(starts: list[str]) -> None:
    found = [item for item in untaught() if item.notebook.startswith(tuple(starts or [""]))]
    for notebook, thing, place in found:
        print(f"{notebook}: {thing:<26} in {place}")
    if found:
        sys.exit(f"{len(found)} things are used before they are taught.")
    print("Everything is taught in time.")


if __name__ == "__main__":
    main(sys.argv[1:])
