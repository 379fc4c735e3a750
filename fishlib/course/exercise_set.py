"""A chapter's exercises by number: a dictionary that puts its reader right."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NoReturn

from .._checks.inputs import brief
from ..errors import InputError
from .exercise import Exercise


class NoSuchExercise(InputError, KeyError):
    """Also what a dictionary raises."""

    __str__ = InputError.__str__  # a KeyError would put the words in quotation marks


class NumberMissing(InputError, AttributeError):
    """Also what a dictionary raises."""


class ExerciseSet(dict[int, Exercise]):
    """Pick one with square brackets: `exercise[1].check(answer)`, `.hint()` or `.solution()`."""

    @classmethod
    def named(cls, exercises: Mapping[int, Exercise]) -> "ExerciseSet":
        """Each exercise learns what its reader calls it."""
        return cls({k: replace(x, name=f"exercise[{k}]") for k, x in exercises.items()})

    def __repr__(self) -> str:
        return (
            f"{self._numbers()} Pick one by its number, as in exercise[1].check(your_answer), "
            "exercise[1].hint() or exercise[1].solution()."
        )

    def _numbers(self) -> str:
        if len(self) < 2:
            return f"There is {'one' if self else 'no'} exercise here."
        return f"The exercises here are numbered {min(self)} to {max(self)}."

    def __missing__(self, number: object) -> NoReturn:
        if isinstance(number, str) and number.isdecimal() and int(number) in self:
            raise NoSuchExercise(f"Leave out the quotation marks: exercise[{number}].")
        raise NoSuchExercise(f"There is no exercise {brief(number)}. {self._numbers()}")

    def __call__(self, number: object = 1, *_: object) -> NoReturn:
        number = number if isinstance(number, int) and number in self else 1
        raise InputError(
            f"Use square brackets to pick an exercise, as in exercise[{number}].check(your_answer)."
        )

    def __getattr__(self, name: str) -> NoReturn:
        if name not in ("check", "hint", "solution"):
            raise AttributeError(f"'dict' object has no attribute {name!r}", name=name, obj=self)
        example = f"exercise[1].{name}({'your_answer' * (name == 'check')})"
        raise NumberMissing(f"Say which exercise, in square brackets, as in {example}.")
