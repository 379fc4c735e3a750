"""A written answer beside the choices, code and figures it is about; and a page of them all.

The desk shows them one at a time. The page is for printing, and for those who mark in marks.csv.
"""

import re
from html import escape
from urllib.parse import quote

from ...course.key import Key
from ...course.report import is_picture, quoted, shown
from ...course.rubric import Part
from ...course.student_work import code_by_part, own_work, written_answers
from ...show.page import element, grid, page
from ...show.prose import prose
from .script import Script


def reading_page(key: Key, scripts: list[Script]) -> str:
    """By question, so that one question can be marked for the whole class in turn."""
    body = [
        "<p>The quick way to mark these is the command <code>fishlib desk</code>. Or type each mark "
        "into marks.csv, in the column named here, and mark again to update the totals.</p>"
    ]
    for name, part in key.parts.items():
        if part.written:
            body.append(f'<h2>{escape(part.title)}: column "{name}", 0 to {part.points:g}</h2>')
            body += [html for script in scripts if script.cells for html in _answer(script, part)]
    return page(f"{key.title}: written answers", body)


def _answer(script: Script, part: Part) -> list[str]:
    who, name, stock = script.student
    link = f'<a href="reports/{script.key.number}/{quote(who)}.html">whole report</a>'
    body = [f"<h3>{escape(name)} ({escape(who)}), {escape(stock)}, {link}</h3>"]
    body += [element("p", f"Flagged: {flag}", "flag") for flag in script.flags]
    if part.asks:
        body.append(element("p", f"Full marks for: {part.asks}", "asks"))
    return body + written_answer(script, part)


def written_answer(script: Script, part: Part) -> list[str]:
    """The student's choices, words and figures for one part, as cleaned HTML."""
    body = _choices(script, part)
    body.append(prose(written_answers(script.cells, script.key).get(part.name, "*No text.*")))
    if in_code := script.words_in_code(part.name):
        body += ['<p class="asks">Typed in code cells:</p>', *map(quoted, in_code)]
    return body + _figures(script, part) + _tables(script, part)


def _choices(script: Script, part: Part) -> list[str]:
    """The values of the variables that the rubric names, and the code of its functions."""
    names, choices = part.shows.split(), script.result.choices
    values = [(name, choices[name]) for name in names if name in choices]
    body = [grid(["Their choice", "Value"], values)] if values else []
    for function in set(names) & set(script.key.functions):
        defines = re.compile(rf"^\s*(def\s+{function}\b|{function}\s*=)", re.MULTILINE)
        sources = [cell.source for cell in script.code_cells if defines.search(cell.source)]
        body += [element("pre", source) for source in sources]
    return body


def _figures(script: Script, part: Part) -> list[str]:
    """Those of the cells that lead up to the question, or stand under it."""
    cells = code_by_part(script.cells, script.key).get(part.name, [])
    return [shown(output) for cell in cells for output in cell.outputs if is_picture(output)]


def _tables(script: Script, part: Part) -> list[str]:
    """Only those under the question: the tables that lead up to it are long, and are checked."""
    under = [cell for name, cell in own_work(script.cells, script.key) if name == part.name]
    cells = code_by_part(script.cells, script.key).get(part.name, [])
    outputs = [
        x for cell in cells if cell in under and "work." not in cell.source for x in cell.outputs
    ]
    return [shown(x) for x in outputs if "text/html" in x and not is_picture(x)]
