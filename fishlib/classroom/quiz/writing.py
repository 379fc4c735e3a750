"""The `quiz` command: check what was asked, draw the questions, and write the files."""

import secrets
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ..._checks import inputs
from ...errors import InputError
from ...files.writing import save_new
from .canvas import canvas_zip
from .moodle import moodle_xml
from .paper import answer_sheets, exam_papers
from .pools import Quiz, draw_quiz

MOST_VERSIONS = 1000


class Format(NamedTuple):
    suffix: str
    writers: dict[str, Callable[[Quiz], bytes]]  # by what each adds to the file's name
    next_step: str


FORMATS = {
    "moodle": Format(
        ".xml",
        {"": moodle_xml},
        'Import it into the question bank as "Moodle XML format", with "Get category from file" '
        "ticked. Then give a quiz one random question from each category.",
    ),
    "canvas": Format(
        ".zip",
        {"": canvas_zip},
        'Import it into the course as a "QTI .zip file". Preview the quiz before you publish it.',
    ),
    "paper": Format(
        ".html",
        {"": exam_papers, "-answers": answer_sheets},
        "Print from a browser, on one side of the paper, so that no two seats share a sheet.",
    ),
}


def write_quiz(
    chapters: Sequence[int],
    to: str,
    versions: int,
    out: Path,
    seed: int | None,
    most: int | None = None,
) -> str:
    """Write the files, over none that is there, and say what was done."""
    form = FORMATS[to]
    if inputs.whole(versions, "--versions", 1) > MOST_VERSIONS:
        raise InputError(f"--versions can be {MOST_VERSIONS} at most, not {versions}.")
    seed = secrets.randbelow(10**9) if seed is None else inputs.whole(seed, "--seed")
    most = None if most is None else inputs.whole(most, "--questions", 1)
    if not out.is_dir():
        _free_paths(out, form)  # before the wait for the questions
    quiz = draw_quiz(chapters, versions, seed, most)
    if empty := [pool.title for pool in quiz.pools if not pool.questions]:
        raise InputError(
            f'"{empty[0]}" has no versions but those that the book shows. Widen its ranges.'
        )
    paths = _free_paths(out / f"quiz-{quiz.code}" if out.is_dir() else out, form)
    _save_all({path: write(quiz) for path, write in zip(paths, form.writers.values(), strict=True)})
    return "\n".join(
        [
            f"Wrote {' and '.join(map(str, paths))}.",
            f"{quiz.title}: {inputs.how_many(len(quiz.pools), 'question')}, "
            f"in {inputs.how_many(versions, 'version')}.",
            *_shortfalls(quiz, to),
            form.next_step,
            f"To draw the same again, add --seed {seed}. Keep the seed from students.",
        ]
    )


def _free_paths(out: Path, form: Format) -> list[Path]:
    if out.suffix.lower() not in ("", form.suffix):
        raise InputError(
            f"This is written as a {form.suffix} file, so it cannot be called {out.name}. "
            f"Try --out {out.with_suffix(form.suffix)}"
        )
    if in_the_way := [folder for folder in out.parents if folder.is_file()]:
        raise InputError(f"{in_the_way[0]} is a file, not a folder. Choose another --out.")
    suffix = out.suffix or form.suffix
    paths = [out.parent / f"{out.stem}{added}{suffix}" for added in form.writers]
    if taken := [path for path in paths if path.exists()]:
        raise InputError(
            f"{taken[0]} is already there, and nothing was written. "
            "Move it, or give --out another name."
        )
    return paths


def _save_all(files: dict[Path, bytes]) -> None:
    """Papers are never left without their answers."""
    saved: list[Path] = []
    try:
        for path, content in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            save_new(path, content)
            saved.append(path)
    except BaseException:
        for path in saved:
            path.unlink()
        raise


def _shortfalls(quiz: Quiz, to: str) -> list[str]:
    short = [pool for pool in quiz.pools if len(pool.questions) < quiz.versions]
    if not short:
        return []
    result = "some seats share one" if to == "paper" else "their pools are smaller"
    lines = [f"  {pool.title}: {len(pool.questions)}" for pool in short]
    return [f"These have fewer than {quiz.versions} different versions, so {result}:", *lines]
