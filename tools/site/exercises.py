"""An exercise in the page: the numbers that `static/exercises.js` checks against, and its form."""

import inspect
import json
import re
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.chapters import exercises_file
from fishlib.course.exercise import Exercise

from . import cache

MOST_FIELDS = 20  # nobody would type more
CHECK = re.compile(r"^exercise\[(\d+)\]\.check.*", re.MULTILINE)
BLANK = re.compile(r'\w+ = (\.\.\.|"""\.\.\.""")( +#.*)?')
NEEDS_CODE = (
    "This answer needs Python, so it is checked in the notebook, which you can download at the "
    "top of this page. Here you can think it through, and then open the hint or the solution."
)


def _numbers(value: object) -> list[float]:
    return np.asarray(value, dtype=float).ravel().tolist()


def marking(exercise: Exercise) -> dict[str, Any] | None:
    """What the page needs to judge an answer, or None if the answer is not a few numbers."""
    right = exercise.right
    needs_python = exercise.trial or exercise.form is not object
    if needs_python or right is None or np.ndim(right) > 1 or np.size(right) > MOST_FIELDS:
        return None
    if not np.isfinite(_numbers(right)).all():
        return None
    if isinstance(right, pd.Series):
        labels = [f"{right.index.name or ''} {label}".strip() for label in right.index]
        subjects = [f"The first difference is at {label}: it" for label in labels]
    elif np.ndim(right):
        labels = subjects = [f"Value number {k + 1}" for k in range(len(right))]
    else:
        labels, subjects = ["Your answer"], ["It"]
    mistakes = {advice: _numbers(wrong) for advice, wrong in exercise.mistakes.items()}
    return {
        "right": _numbers(right),
        "tolerance": exercise.tolerance,
        "lesson": exercise.lesson,
        "labels": labels,
        "subjects": subjects,
        "mistakes": [
            [advice, values]
            for advice, values in mistakes.items()
            if len(values) == len(labels) and np.isfinite(values).all()  # no other can be typed
        ],
    }


def exported(chapter: int | str) -> dict[str, dict[str, Any]]:
    """A chapter's exercises by number, as plain values. Some take a simulation to work out."""

    def export() -> str:
        return json.dumps({k: _plain(x) for k, x in fl.exercises(chapter).items()})

    own = exercises_file(chapter)
    files = [*cache.science(), own, cache.ROOT / "fishlib/course/exercise.py", Path(__file__)]
    return json.loads(cache.kept(own.stem, files, export))


def _plain(exercise: Exercise) -> dict[str, Any]:
    return {
        "marking": marking(exercise),
        "in_words": exercise.right is None,
        "key_points": list(exercise.key_points),
        "Hint": inspect.cleandoc(exercise.nudge),
        "Solution": inspect.cleandoc(exercise.worked),
    }


def folded(title: str, text: str) -> str:
    return f"<details><summary>{title}</summary>\n\n{text}\n\n</details>\n"


def name_of(chapter: int | str, number: str) -> str:
    """That under which the browser remembers the answer. Readers' progress depends on it."""
    return f"{chapter:0>2}.{number}"


def form(name: str, number: str, rules: dict[str, Any]) -> str:
    fields = "".join(
        f'<label>{escape(label)}<input type="text" autocomplete="off" spellcheck="false"'
        # A phone's keypad for decimals may lack a minus sign.
        f"""{' inputmode="decimal"' * (min(rules["right"]) >= 0)}></label>"""
        for label in rules["labels"]
    )
    return (
        f'<form class="fl-exercise tex2jax_ignore" aria-label="Exercise {number}" '
        f'data-name="{name}" data-marking="{escape(json.dumps(rules))}">'
        f'<div class="fl-fields">{fields}<button>Check</button></div>'
        '<p class="fl-feedback" role="status"></p></form>'
    )


def words_box(name: str, key_points: list[str]) -> str:
    """The points are folded, since they would give the answer away."""
    box = (
        "<label>Your answer, to compare with the solution"
        f'<textarea rows="3" data-name="{name}"></textarea></label>'
    )
    if key_points:
        ticks = "".join(
            f'<label class="fl-point"><input type="checkbox" value="{point}">{point}</label>'
            for point in map(escape, key_points)
        )
        box += (
            "<details><summary>Written it? Check your words</summary>"
            f"<fieldset><legend>Tick each point that your answer makes.</legend>{ticks}</fieldset>"
            '<p class="fl-feedback" role="status"></p></details>'
        )
    return f'<div class="fl-words tex2jax_ignore">{box}</div>'


def in_page(code: str, chapter: int | str) -> str:
    """Markdown to stand in place of a cell that checks answers."""
    given = CHECK.sub("", code).strip()
    parts = [f"```python\n{given}\n```"] if given and not BLANK.fullmatch(given) else []
    for number in CHECK.findall(code):
        exercise, name = exported(chapter)[number], name_of(chapter, number)
        if exercise["marking"]:
            parts.append(form(name, number, exercise["marking"]))
        elif exercise["in_words"]:
            parts.append(words_box(name, exercise["key_points"]))
        else:
            parts.append(f'<p class="fl-needs-code">{NEEDS_CODE}</p>')
        parts += [folded(title, exercise[title]) for title in ("Hint", "Solution")]
    return "\n\n".join(parts)
