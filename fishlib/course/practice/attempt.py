"""One question in front of the reader: what they have done with it, and what the record is told."""

import secrets
from dataclasses import replace

from ..._checks.commas import read_typed
from ...errors import InputError
from ..remarks import Feedback
from .kinds import Kind
from .record import Answer, Record, now


class Attempt:
    """Only the first thing done counts: an answer, or a look at the hint or the working."""

    def __init__(self, chapter: int, kind: Kind, record: Record) -> None:
        self.chapter, self.kind, self.record = chapter, kind, record
        self.seed = secrets.randbits(48)
        self.question = kind.question(self.seed)
        self.counted = False
        self.feedback: Feedback | None = None
        self.shown = {"hint": False, "working": False}

    @property
    def solved(self) -> bool:
        return self.feedback is not None and self.feedback.verdict == "Right"

    def choose(self, letter: str) -> None:
        self._judge(letter)

    def enter(self, typed: str) -> None:
        """What cannot be read as a number is no try."""
        try:
            number, remark = read_typed(typed, self.question.right)
        except InputError as problem:
            self.feedback = Feedback("Not answered", str(problem))
        else:
            self._judge(number, remark)

    def look_at(self, what: str) -> None:
        self.shown[what] = True
        self._count(right=False)

    def _judge(self, answer: float | str, remark: str = "") -> None:
        feedback = self.question.check(answer)
        self.feedback = replace(feedback, message=f"{remark} {feedback.message}".strip(), folded={})
        self._count(right=self.solved)

    def _count(self, right: bool) -> None:
        if not self.counted:
            self.record.add(Answer(now(), self.chapter, self.kind.name, self.seed, right))
            self.counted = True
