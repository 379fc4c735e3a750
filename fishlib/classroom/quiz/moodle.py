"""A question bank in Moodle XML: a category for the run, and within it one for each kind.

docs/quizzes.md names the parts of Moodle's source that this follows.
"""

import base64
from xml.etree.ElementTree import Element

from ...course.practice.question import Question
from ...show.page import element
from .markup import asked, decimal, node, platform_html, replies, solution, xml_file
from .pools import Quiz

PICTURE = "figure.png"  # each question has a place of its own for files


def moodle_xml(quiz: Quiz) -> bytes:
    bank = node("quiz")
    for number, pool in enumerate(quiz.pools, 1):
        # Moodle merges categories of the same name. The number also keeps the chapters' order.
        bank.append(_category(quiz.title, f"Question {number:02d}: {pool.title}"))
        for version, question in enumerate(pool.questions, 1):
            bank.append(_question(question, f"{pool.title}, version {version}"))
    return xml_file(bank)


def _category(*names: str) -> Element:
    """The questions that follow go into it. A slash within a name is written twice."""
    path = "/".join(["$course$", "top", *(name.replace("/", "//") for name in names)])
    return node("question", node("category", node("text", path)), type="category")


def _html(tag: str, html: str, *more: Element, **attributes: str) -> Element:
    return node(tag, node("text", html), *more, format="html", **attributes)


def _question(question: Question, name: str) -> Element:
    html, png = asked(question, f"@@PLUGINFILE@@/{PICTURE}")
    text = _html("questiontext", html)
    if png:
        encoded = base64.b64encode(png).decode()
        text.append(node("file", encoded, name=PICTURE, path="/", encoding="base64"))
    return node(
        "question",
        node("name", node("text", name)),
        text,
        _html("generalfeedback", solution(question)),
        node("defaultgrade", "1"),
        *(_options(question) if question.options else _numbers(question)),
        _html("hint", platform_html(question.nudge)),
        type="multichoice" if question.options else "numerical",
    )


def _feedback(reply: str) -> Element:
    return _html("feedback", element("p", reply) if reply else "")


def _options(question: Question) -> list[Element]:
    said = replies(question)
    answers = [
        _html(
            "answer",
            element("span", option),
            _feedback(said.get(letter, "")),
            fraction="100" if letter == question.right else "0",
        )
        for letter, option in question.lettered.items()
    ]
    return [node("single", "true"), node("shuffleanswers", "true"), *answers]


def _numbers(question: Question) -> list[Element]:
    """Moodle takes the first answer that fits, and its tolerance is in the answer's own unit."""
    answers = [("100", "", question.right)]
    answers += [("0", reply, wrong) for reply, wrong in question.mistakes.items()]
    return [
        node(
            "answer",
            node("text", decimal(value)),
            node("tolerance", decimal(abs(value) * question.tolerance)),
            _feedback(reply),
            fraction=percent,
        )
        for percent, reply, value in answers
    ]
