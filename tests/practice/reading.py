"""Read a question as a student does, from its text, so that a test shares nothing with the kind."""

import re
from functools import cache

from fishlib.course.practice.kinds import kinds_of

DRAWS = 200
NUMBER = re.compile(r"(?<![\w.])[-−]?\d+(?:,\d{3})*(?:\.\d+)?")


@cache
def drawn(chapter, name):
    return [kinds_of(chapter)[name].question(seed) for seed in range(DRAWS)]


def numbers_in(text):
    """Those of the words and tables, in order. The 1 of "1 January", and formulas, are left out."""
    words = re.sub(r"\$[^$]*\$|1\s+January|31\s+December", " ", text)
    return [float(x.replace(",", "").replace("−", "-")) for x in NUMBER.findall(words)]


def chosen(question):
    """The words of the right option."""
    return question.lettered[question.right]


def one_for_each_answer(chapter, name):
    """For a test that needs the figure, which is slow to draw. Years do not make an answer new."""
    questions = drawn(chapter, name)
    return list({NUMBER.sub("", chosen(question)): question for question in questions}.values())
