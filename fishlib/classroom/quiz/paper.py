"""Exam papers to print, one for each seat, and the sheets from which they are marked."""

from collections.abc import Callable
from html import escape

from ...course.practice.question import Question
from ...show.page import RELEASE, STYLE, document, element, grid
from ...show.prose import prose
from .markup import decimal, replies
from .pools import Quiz

PRINTED = """
.seat + .seat { break-before: page } .question { break-inside: avoid; padding-top: 1em }
h1 { font-size: 1.25em; margin: 0 0 0.6em } h2 { font-size: 1em; margin: 0; display: flex }
h2 span { margin-left: auto; padding-left: 1em; font-weight: normal; white-space: nowrap }
p { margin: 0.5em 0 } table { font-size: 0.95em; margin: 0.5em 0 } .option { margin: 0.3em 0 0.3em 1em }
.key th { white-space: nowrap } .room { height: 45mm } .answer { text-align: right }
.line { display: inline-block; width: 45mm; border-bottom: 1px solid } .name .line { width: 110mm }
@media screen { .seat + .seat { margin-top: 5em } }
@media print { .key { font-size: 9.5pt; line-height: 1.35 } }
"""
LINE = '<span class="line"></span>'
RULES = (
    "Show your working, and give each number to at least three significant figures. "
    "Where there are options, circle the letter of one. You need a calculator."
)


def exam_papers(quiz: Quiz) -> bytes:
    opening = f'<p class="name">Name: {LINE}</p>{element("p", RULES)}'
    return _sheets(quiz, quiz.title, opening, _to_answer, for_marker=False)


def answer_sheets(quiz: Quiz) -> bytes:
    opening = element("p", f"Drawn by {RELEASE} with --seed {quiz.seed}.", "small")
    return _sheets(quiz, f"Answers: {quiz.title}", opening, _to_mark, for_marker=True)


def _sheets(
    quiz: Quiz, title: str, opening: str, show: Callable[[Question], str], for_marker: bool
) -> bytes:
    seats = []
    for seat in range(1, quiz.versions + 1):
        parts = [element("h1", f"Seat {seat}. {title}"), opening]
        for number, pool in enumerate(quiz.pools, 1):
            # A small pool is dealt round again, so that the next seat still has another version.
            question = pool.questions[(seat - 1) % len(pool.questions)]
            # A kind's title could hint at the method.
            topic = f" ({pool.title})" if for_marker else ""
            # Browsers differ on running heads. Every sheet has a question, so it bears the seat.
            label = element("span", f"Seat {seat}, set {quiz.code}")
            heading = f"<h2>Question {number} of {len(quiz.pools)}{escape(topic)}{label}</h2>"
            parts.append(f'<div class="question">{heading}{show(question)}</div>')
        seats.append(f'<section class="seat{" key" * for_marker}">{"".join(parts)}</section>')
    return document(title, "\n".join(seats), STYLE + PRINTED, "fishlib quiz").encode()


def _to_answer(question: Question) -> str:
    if question.options:
        lines = (f"({letter}) {option}" for letter, option in question.lettered.items())
        return question.html() + "".join(element("p", line, "option") for line in lines)
    blank = f'<p class="answer">Answer: {LINE} {escape(question.unit)}</p>'
    return f'{question.html()}<div class="room"></div>{blank}'


def _to_mark(question: Question) -> str:
    if question.options:
        right = element("strong", f"({question.right}) {question.lettered[question.right]}")
        mistakes = [(f"({letter})", reply) for letter, reply in sorted(replies(question).items())]
    else:
        right = element("strong", f"{decimal(question.right, 5)} {question.unit}".strip())
        right += f". Accept {_around(question.right, question.tolerance)}."
        mistakes = [
            (_around(wrong, question.tolerance), reply)
            for reply, wrong in question.mistakes.items()
        ]
    table = grid(["If they gave", "The mistake"], mistakes)
    return f"<p>{right}</p>{prose(question.worked)}{table}"


def _around(value: float, tolerance: float) -> str:
    margin = abs(value) * tolerance
    ends = dict.fromkeys(decimal(end, 5) for end in (value - margin, value + margin))
    return "\N{NO-BREAK SPACE}to\N{NO-BREAK SPACE}".join(ends)
