"""Signs of copying, for the instructor to weigh. None of them changes a mark.

likeness compares code and words, ownership looks for another student's name or stock, and by_hand
for a library call that stands in for the student's own working.
"""

import numpy as np

from ....course.earlier import earlier_texts
from ....course.key import Key
from ....course.notebook_file import Cell, read_cells
from ...results.script import Script
from .by_hand import library_flags
from .likeness import Runs, Task, Work, held_by_more_than, overlaps
from .ownership import Owners

# A run is a few tokens or words in a row: see likeness. docs/evidence.md tells how these limits did.
CODE_SHARE, FEWEST_CODE = 0.55, 40  # code is flagged at this share of its runs, and this many
WORD_SHARE, FEWEST_WORDS = 0.3, 12  # likewise for a written answer
MANY_WORDS = 60  # this many shared runs are flagged, however small their share
SMALL_GROUP = 4  # what only this many students share never counts as usual in the class
LARGE_GROUP = 30  # code that more students share counts as usual, however large the class


def add_flags(key: Key, scripts: list[Script]) -> None:
    """Flag each script that has a sign of copying. `scripts` is the whole class."""
    handed_in = [script for script in scripts if script.cells]
    if not handed_in:
        return
    task, owners = Task(key), Owners(scripts)
    works = [task.beyond(script.cells) for script in handed_in]
    master = key.folder / "master.ipynb"
    solution = task.beyond(read_cells(master) if master.is_file() else [])
    sources = earlier_texts(key.folder)["solution"]
    earlier = task.beyond([Cell("code", source, False, [], []) for source in sources])
    ids = [script.student.id for script in handed_in]
    code = _like_classmates_code(works, solution.code | earlier.code, ids)
    words = _like_classmates_words(works, solution, ids)
    for k, script in enumerate(handed_in):
        script.flags += _like_solutions_code(works[k], [solution.code, earlier.code])
        script.flags += _like_solutions_words(works[k], solution) + code[k] + words[k]
        script.flags += owners.flags(script) + library_flags(key, script.cells)


def _like_solutions_code(work: Work, solutions: list[Runs]) -> list[str]:
    """Shares are of the solution, so that adding other code does not hide a copy."""
    for solution in solutions:
        shared = len(work.code & solution)
        if shared >= FEWEST_CODE and shared >= CODE_SHARE * len(solution):
            return [f"the code has {shared / len(solution):.0%} of the worked solution's own"]
    return []


def _like_solutions_words(work: Work, solution: Work) -> list[str]:
    flags = []
    written = work.all_words()
    counts = {x: (len(runs & written), len(runs)) for x, runs in solution.words.items()}
    if alike := {x: count for x, count in counts.items() if _is_much(*count)}:
        shared, size = np.sum(list(alike.values()), axis=0)
        flags.append(
            f"the words have {shared / size:.0%} of the worked solution's for {', '.join(alike)}"
        )
    return flags


def _is_much(shared: int, size: int) -> bool:
    return shared >= MANY_WORDS or shared >= max(FEWEST_WORDS, WORD_SHARE * size)


def _usual(everyone: list[Runs], most: float = np.inf) -> Runs:
    return held_by_more_than(max(SMALL_GROUP, min(len(everyone) / 2, most)), everyone)


def _like_classmates_code(works: list[Work], solutions: Runs, ids: list[str]) -> list[list[str]]:
    usual = _usual([work.code for work in works], LARGE_GROUP) | solutions
    code = [work.code - usual for work in works]
    shared = overlaps(code, code)
    smaller = np.minimum.outer(shared.diagonal(), shared.diagonal())
    shares = np.where(shared >= FEWEST_CODE, shared / np.maximum(smaller, 1), 0)
    np.fill_diagonal(shares, 0)
    flags: list[list[str]] = [[] for _ in works]
    for k, row in enumerate(shares):
        if alike := {ids[j]: row[j] for j in np.flatnonzero(row >= CODE_SHARE)}:
            flags[k].append(f"the code is {_like(alike)}")
    return flags


def _like_classmates_words(works: list[Work], solution: Work, ids: list[str]) -> list[list[str]]:
    """Part by part, so that one copied answer shows. Nothing tells who wrote it, so both are told."""
    everyone = [work.all_words() for work in works]
    usual = _usual(everyone) | solution.all_words()
    answers = [
        (k, x, runs - usual) for k, work in enumerate(works) for x, runs in work.words.items()
    ]
    shared = overlaps([runs for _, _, runs in answers], everyone)
    alike: list[dict[str, float]] = [{} for _ in works]
    parts: list[dict[str, None]] = [{} for _ in works]
    for (k, part, runs), row in zip(answers, shared, strict=True):
        for j in _sharing_much(row, len(runs), author=k):
            for one, other in ((k, j), (j, k)):
                alike[one][ids[other]] = max(alike[one].get(ids[other], 0), row[j] / len(runs))
                parts[one][part] = None
    return [
        [f"the words for {', '.join(names)} are up to {_like(shares)}"] if shares else []
        for shares, names in zip(alike, parts, strict=True)
    ]


def _sharing_much(shared: np.ndarray, size: int, author: int) -> list[int]:
    """The other students who have much of an answer of `size` runs. `shared` is by student."""
    near = np.flatnonzero(shared >= FEWEST_WORDS).tolist()
    return [j for j in near if j != author and _is_much(shared[j], size)]


def _like(shares: dict[str, float]) -> str:
    closest, *others = sorted(shares, key=lambda who: -shares[who])
    named = ", ".join(others[:3]) + (f" and {len(others) - 3} more" if others[3:] else "")
    return f"{shares[closest]:.0%} like {closest}'s" + (f" (also like {named})" if others else "")
