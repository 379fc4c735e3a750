"""From one run of a notebook to its marks, and to what a person should know about them."""

from contextlib import suppress
from dataclasses import replace

import pandas as pd

from ...course.answers import decode
from ...course.key import (
    DID_NOT_RUN,
    NOT_ANSWERED,
    OTHER_STOCK,
    PARTLY_UNRUN,
    RIGHT,
    UNREADABLE,
    Key,
    Mark,
)
from ...course.paper import Paper, Wrong
from ...stock import Stock
from ..results.result import MarkingResult
from .oral import questions
from .running.transcript import Moment, Transcript

MOST_TRIES = 4  # if a part was checked many times, only the last few checks are judged


def judge(
    key: Key, stock: Stock, seed: int, transcript: Transcript, earlier: bool = False
) -> MarkingResult:
    """Mark each part, and gather what goes beside the marks. `earlier` is as for `Paper`."""
    marks, judged = [], {}
    for part in key.checked:
        mark, judged[part] = _best_mark(key, part, stock, seed, transcript, earlier)
        marks.append(mark)
    problems = [f"The notebook {transcript.stopped}."] if transcript.stopped else []
    result = MarkingResult(marks, problems + transcript.errors + transcript.notes, earlier=earlier)
    result.pictures = {str(k): pictures for k, pictures in transcript.pictures.items()}
    result.final = not transcript.late or all(mark.verdict == RIGHT for mark in marks)
    result.flags = _flags(result, transcript)

    sealed_first = sorted(judged, key=lambda part: part not in key.sealed)
    paper = _as_judged(stock, seed, transcript.end, {x: judged[x] for x in sealed_first})
    paper.earlier = earlier
    shown = {name for part in key.parts.values() for name in part.shows.split()}
    result.choices = {name: in_words(paper, name) for name in key.names if name in shown}
    result.oral = questions(key, paper)
    if key.has_secret:
        result.revealed = key.code["reveal"](paper)
    unfinished = (Wrong, LookupError, TypeError, ValueError, AttributeError)
    if "league" in key.code:
        with suppress(*unfinished):
            result.league = key.code["league"](paper)
    return result


def better_of(then: MarkingResult, now: MarkingResult) -> MarkingResult:
    """Two runs of an earlier release's notebook, as one. Each part has its better mark."""
    best, other = (now, then) if now.points > then.points else (then, now)
    pairs = zip(best.marks, other.marks, strict=True)
    marks = [second if second.points > first.points else first for first, second in pairs]
    return replace(best, marks=marks, earlier=True, final=then.final and now.final)


def _best_mark(
    key: Key, part: str, stock: Stock, seed: int, transcript: Transcript, earlier: bool
) -> tuple[Mark, Paper]:
    """An answer counts at its best: as it stood when it was checked, or as it stood at the end."""
    checks = transcript.checks.get(part, [])[::-1][:MOST_TRIES]
    if part in key.sealed:  # only its final value counts, or each answer could be tried in turn
        checks = []
    wrong: list[tuple[Mark, Paper]] = []
    for moment in [*checks, transcript.end]:
        if any(moment == Moment(dict(x._answers), dict(x.causes)) for _, x in wrong):
            continue
        paper = Paper(stock, moment.answers, seed, moment.causes, earlier)
        mark = key.mark(paper, part)
        if mark.verdict == RIGHT:
            return mark, paper
        wrong.append((mark, paper))
    return max(wrong, key=lambda pair: (pair[0].points, pair[0].verdict != NOT_ANSWERED))


def _as_judged(stock: Stock, seed: int, end: Moment, judged: dict[str, Paper]) -> Paper:
    """Each variable as the first part that read it found it, whatever became of it later."""
    answers = dict(end.answers)
    for paper in reversed(judged.values()):
        answers |= {x: paper._answers[x] for x in paper.read if paper._answers.get(x) is not None}
    return Paper(stock, answers, seed)


def _flags(result: MarkingResult, transcript: Transcript) -> list[str]:
    flags = list(transcript.flags)
    if not result.final:
        flags.append("ran out of time, so the mark is not final: mark again, or raise --seconds")
    elif transcript.stopped:
        flags.append(f"the notebook {transcript.stopped}")
    unrun = [x for x in result.marks if x.verdict == DID_NOT_RUN or x.fault == PARTLY_UNRUN]
    if unrun:
        parts = ", ".join(mark.part for mark in unrun)
        flags.append(f"work that did not run ({parts}): {unrun[0].message.rstrip('.')}")
    if odd := [mark.part for mark in result.marks if mark.fault == UNREADABLE]:
        flags.append(f"the checks could not make sense of {', '.join(odd)}")
    if any(mark.fault == OTHER_STOCK for mark in result.marks):
        flags.append("the notebook works on another stock than the student's")
    return flags


def in_words(paper: Paper, name: str) -> str:
    """A variable's value, briefly."""
    return _brief(decode(paper._answers.get(name)))


def _brief(value: object) -> str:
    if value is None:
        return "no value"
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.3g}"
    if isinstance(value, pd.Series):
        return _brief_series(value)
    if isinstance(value, pd.DataFrame):
        return f"in its last row, {_brief(value.iloc[-1])}" if len(value) else "an empty table"
    if isinstance(value, dict):
        parts = {x: part for x, part in value.items() if x not in ("catch", "n", "guessed")}
        return "; ".join(f"{x} {_brief(part)}" for x, part in parts.items())
    if isinstance(value, list):
        return _listed([_brief(part) for part in value])
    return str(value)


def _brief_series(series: pd.Series) -> str:
    if series.nunique() == 1:
        return f"{_brief(float(series.dropna().iloc[0]))} throughout"
    return _listed([f"{label}: {_brief(float(x))}" for label, x in series.items()])


def _listed(items: list[str]) -> str:
    return ", ".join(items if len(items) <= 16 else [*items[:6], "...", *items[-6:]])
