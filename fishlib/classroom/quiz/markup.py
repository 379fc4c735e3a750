"""What Moodle's and Canvas's files have in common: their HTML, their numbers and their XML."""

from html import escape
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from ...course.practice.question import Question
from ...show.page import element
from ...show.prose import prose

HOW_TO_TYPE = (
    "Type only the number, to at least three significant figures, "
    "with no comma or space between the thousands."
)
CELL = 'style="border: 1px solid #999; padding: 0.2em 0.6em; text-align: right"'


def platform_html(markdown: str) -> str:
    """Formulas stay LaTeX, which is only text to a platform's cleaner, and its MathJax draws them."""
    html = prose(markdown, latex=True)
    html = html.replace("<table>", '<table style="border-collapse: collapse; margin: 1em 0">')
    return html.replace("<th>", f'<th scope="col" {CELL}>').replace("<td>", f"<td {CELL}>")


def asked(question: Question, picture_at: str) -> tuple[str, bytes | None]:
    """The question without its options, and the picture that it expects at that address."""
    html, png = platform_html(question.asks), None
    if question.figure:
        figure = question.figure()
        png = figure.png()
        source = f'src="{escape(picture_at)}" alt="{escape(figure.alt_text())}"'
        html += f'<p><img {source} style="max-width: 100%; height: auto"></p>'
    if not question.options:
        unit = f"Unit: {question.unit}. " if question.unit else ""
        html += element("p", unit + HOW_TO_TYPE)
    return html, png


def solution(question: Question) -> str:
    return f"<p><strong>Solution</strong></p>{platform_html(question.worked)}"


def replies(question: Question) -> dict[str, str]:
    """What is said to each wrong option, by its letter."""
    return {letter: reply for reply, letter in question.mistakes.items()}


def decimal(number: float, figures: int = 6) -> str:
    """Never with an exponent, which a student might not read.

    >>> decimal(1234567.8), decimal(-0.00001234567, 3), decimal(-0.0)
    ('1234570', '-0.0000123', '0')
    """
    return np.format_float_positional(number + 0.0, figures, fractional=False, trim="-")


def node(tag: str, *inside: Element | str, **attributes: str) -> Element:
    """An XML element that holds text or other elements."""
    made = Element(tag, attributes)
    made.text = "".join(part for part in inside if isinstance(part, str))
    made.extend(part for part in inside if not isinstance(part, str))
    return made


def xml_file(root: Element) -> bytes:
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="UTF-8", xml_declaration=True))
