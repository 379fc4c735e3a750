"""The benchmark's rows for practice. They use a made-up record, in a temporary folder."""

import tempfile
from collections.abc import Iterator
from functools import partial
from itertools import cycle, repeat
from pathlib import Path

from fishlib.course.practice.kinds import chapters_with_practice, kinds_of
from fishlib.course.practice.record import Answer, Record, now
from fishlib.course.practice.review import Turn, mixed_review
from fishlib.course.practice.widget import Practice
from fishlib.show.style import Figure

from .timing import Row, ratio, seconds


def empty_figure() -> None:
    figure = Figure()
    figure.subplots()
    figure.png()


def ask(turn: Turn) -> None:
    Practice(repeat(turn), Record())


def practice() -> Iterator[Row]:
    turns = [(x, kind) for x in chapters_with_practice() for kind in kinds_of(x).values()]
    took = seconds(*(partial(ask, turn) for turn in turns), rounds=2)
    ranked = sorted(turns, key=lambda turn: took[turns.index(turn)])
    for name, target, turn in [
        ("Median", "1", ranked[len(turns) // 2]),
        ("Slowest", "8", ranked[-1]),
    ]:
        work = f"{name} question in a new widget, `{turn[1].name}` / empty figure"
        yield work, target, ratio(partial(ask, turn), empty_figure)

    with tempfile.TemporaryDirectory() as folder:
        records = [Record(Path(folder)) for _ in range(200)]
        for seed, record, (chapter, kind) in zip(range(2000), cycle(records), cycle(turns)):
            record.add(Answer(now(), chapter, kind.name, seed, right=False))
        choose = partial(next, mixed_review(records[0]))
        work = "Choosing what to review, from 2,000 answers in 200 files / empty figure"
        yield work, "2", ratio(choose, empty_figure)
