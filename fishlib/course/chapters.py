"""What a chapter needs besides the library, found wherever its notebook lies."""

import runpy
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import pandas as pd

from .._checks import inputs
from ..errors import InputError
from ..files.catalogue import shipped
from .exercise import Exercise
from .exercise_set import ExerciseSet
from .practice.record import PRIMER, keep_solved
from .slips.hook import install


def exercises(chapter: int | str) -> dict[int, Exercise]:
    """A chapter's exercises by number, each with `.check(answer)`, `.hint()` and `.solution()`.

    `chapter` is its number, or "primer" for the Python primer.

    >>> import fishlib as fl
    >>> exercise = fl.exercises(3)
    >>> exercise[1].check(39_898).verdict
    'Right'
    """
    install()  # errors that say what to do
    path = exercises_file(chapter)
    place = PRIMER if path.stem == PRIMER else int(path.stem[-2:])
    found = _exercises_in(path).items()
    return ExerciseSet.named(
        {k: replace(x, on_right=partial(keep_solved, place, k)) for k, x in found}
    )


def exercises_file(chapter: int | str) -> Path:
    folder = shipped("notebooks") / "exercises"
    if isinstance(chapter, str) and chapter == "primer":
        return folder / "primer.py"
    number = inputs.whole(chapter, 'The chapter, unless it is "primer",')
    path = folder / f"chapter_{number:02d}.py"
    if not path.is_file():
        raise InputError(
            f"This release of fishlib has no chapter {number}. If the notebook is from a newer "
            "one, bring that in first."
        )
    return path


@cache
def _exercises_in(path: Path) -> dict[int, Exercise]:
    return runpy.run_path(str(path))["exercise"]


def dataset(name: str) -> pd.DataFrame:
    """A table of real data that a chapter uses, such as "baltic_herring".

    >>> import fishlib as fl
    >>> fl.dataset("baltic_herring").year.unique().tolist()
    [1974, 1975]
    """
    paths = {path.stem: path for path in sorted(shipped("notebooks").glob("data/*.csv"))}
    inputs.choice(name, "The data set", paths)
    return pd.read_csv(paths[name])
