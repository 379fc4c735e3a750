"""An exercise: its check, the mistakes that it knows, a hint and a worked solution."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from inspect import cleandoc
from typing import Any, NoReturn

import numpy as np

from .._checks.commas import comma_advice
from ..errors import InputError
from .compare import difference, is_blank
from .remarks import Feedback, Text, for_the_reader
from .slips.hook import borrowed_values, why_it_stopped
from .slips.values import kind

NOTHING = object()  # for check() with empty brackets
ADD_RETURN = "End it with a line that starts with return and names the result: print only shows it."
ONLY_SOMETIMES = (
    "Your function returns a value in some cases, and nothing in others. If every return is under "
    "an if, add a last one for when no if holds."
)
NO_POINT = "If you typed a point between thousands, leave it out."
RANGE_IN_A_LIST = (
    "That list holds one thing, the range itself. For its numbers, write list(range(...))."
)
WHY_NONE = "That is what print gives, or a function that lacks its last line, with return."


@dataclass(frozen=True, kw_only=True, repr=False)
class Exercise:
    """`right` is the answer, or None where the student explains in words.

    `mistakes` maps what to say to the answer that earns it. If the answer is a function, so are
    `right` and each mistake, and `trial` calls one and returns the values to compare.
    `form` is the type that the answer must have, where making one is the point.
    `key_points` are what a good answer in words says, for the reader to tick off.
    `name` is what the reader types for it, such as exercise[3].
    `on_right` records a right answer, and gives anything that the reader should hear of that.
    """

    nudge: str
    worked: str
    right: Any = None
    mistakes: Mapping[str, Any] = field(default_factory=dict)
    trial: Callable[[Any], Any] | None = None
    tolerance: float = 0.002
    form: type = object
    lesson: str = ""
    key_points: tuple[str, ...] = ()
    name: str = field(default="", compare=False)
    on_right: Callable[[], str] | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        """Never the fields, which hold the answer."""
        check, hint, solution = map(self._typed, ("check", "hint", "solution"))
        return f"An exercise. Run {check}, {hint} or {solution}."

    def __call__(self, *_: object) -> NoReturn:
        raise InputError(f"Put .check before the round brackets, as in {self._typed('check')}.")

    def _typed(self, method: str) -> str:
        return f"{self.name or 'exercise[number]'}.{method}({'your_answer' * (method == 'check')})"

    @for_the_reader
    def check(self, answer: object = NOTHING, *more: object) -> Feedback:
        """Say whether `answer` is right, and if not, what seems to have gone wrong."""
        if answer is NOTHING:
            example = self._typed("check")
            return Feedback("Not answered", f"Put your answer between the brackets: {example}.")
        feedback = self._check((answer, *more) if more else answer)  # as from check(1503,96)
        if feedback.verdict in ("Not yet", "Noted"):
            folded = {"Hint": cleandoc(self.nudge), "Solution": cleandoc(self.worked)}
            points = self.key_points if feedback.verdict == "Noted" else ()
            return replace(feedback, folded=folded, points=points)
        if feedback.verdict == "Right" and self.on_right and (news := self.on_right()):
            return replace(feedback, message=f"{feedback.message} {news}".strip())
        return feedback

    def _check(self, answer: object) -> Feedback:
        if answer is None:
            return Feedback("Not answered", f"Your answer is None. {WHY_NONE}")
        if is_blank(answer):
            return Feedback("Not answered", "Replace the ... with your answer and run the cell.")
        if not isinstance(answer, self.form):
            return Feedback(
                "Not yet", f"It should be {kind(self.form)}, but is {kind(type(answer))}."
            )
        if type(answer) is list and [type(part) for part in answer] == [range]:
            return Feedback("Not yet", RANGE_IN_A_LIST)
        if self.trial:
            return self._check_function(answer, self.trial)
        if self.right is None:
            return Feedback("Noted", "Words cannot be checked here: compare with the solution.")
        return self._judge(answer, self.right, self.mistakes.items())

    def _check_function(self, function: object, trial: Callable[[Any], object]) -> Feedback:
        if not callable(function):
            return Feedback("Not yet", "Pass the function itself: its name, with no brackets.")
        try:
            answer = trial(function)
        except Exception as error:  # whatever a student's code may raise
            reason = why_it_stopped(error, function)
            return Feedback("Not yet", f"Your function stopped when it was tried. {reason}")
        results = answer if isinstance(answer, list) and answer else [answer]
        if all(result is None for result in results):
            return Feedback("Not answered", f"Your function returns nothing. {ADD_RETURN}")
        if any(result is None for result in results):
            return Feedback("Not yet", ONLY_SOMETIMES)
        if is_blank(answer):
            return Feedback("Not answered", "Your function does not return anything yet.")
        mistakes = ((advice, trial(mistake)) for advice, mistake in self.mistakes.items())
        return self._judge(answer, trial(self.right), mistakes, function)

    def _judge(
        self,
        answer: object,
        right: Any,
        mistakes: Iterable[tuple[str, object]],
        function: object = None,
    ) -> Feedback:
        fault = difference(answer, right, self.tolerance)
        if not fault:
            return Feedback("Right", self.lesson)
        for advice, mistake in mistakes:
            if not difference(answer, mistake, self.tolerance):
                return Feedback("Not yet", advice)
        return Feedback("Not yet", self._general_advice(answer, right, fault, function))

    def _general_advice(self, answer: object, right: Any, fault: str, function: object) -> str:
        """For the slips that can be made in any exercise."""
        if isinstance(answer, tuple) and np.size(right) == 1:
            # A comma inside a number leaves a whole number on one side of it, at least.
            if not any(type(part) is int for part in answer):
                return f"{fault} If a function gave you several results, pick the one asked for."
            return comma_advice(answer, about=np.sum(right)) or (
                f"{fault} A comma parts two numbers in Python: write 0.25, and 1500."
            )
        if not self.trial and not difference(answer, right, 0.025):
            return f"{fault} It is close: check your inputs and rounding."
        for factor in (1000, 0.001):
            if not difference(answer, np.multiply(right, factor), 0.01):
                point = f" {NO_POINT}" if factor < 1 and not self.trial else ""
                return f"That is out by a factor of 1000. Check the unit asked for.{point}"
        tried = "Your function was tried, and the result is off. " if self.trial else ""
        if borrowed := borrowed_values(function, self.worked):
            fault = f"{fault} {borrowed}"
        return f"{tried}{fault} For a nudge, open the hint below."

    @for_the_reader
    def hint(self, *_answer: object) -> Text:
        """A nudge that does not give the answer away. An answer left in the brackets is ignored."""
        return Text(f"**Hint.** {cleandoc(self.nudge)}")

    @for_the_reader
    def solution(self, *_answer: object) -> Text:
        """The worked solution, or a model answer."""
        return Text(f"**Solution.** {cleandoc(self.worked)}")
