"""The record loses nothing, harms nothing, and is touched only for a reader."""

import os
import shutil
import subprocess
import sys
from datetime import timedelta
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import fishlib as fl
from fishlib.course.practice import record as records
from fishlib.course.practice.kinds import kinds_of
from fishlib.course.practice.record import Answer, Record, Solved, now
from fishlib.course.practice.review import Standings, mixed_review, round_the_chapter

SAMPLE = Path(__file__).parent / "format_1"
CATCH, GUESS = (kinds_of(2)[name] for name in ("catch_from_stock", "wrong_last_f"))


def answered(*rights, days_ago=0, kind=CATCH, record=None):
    record = record or Record()
    for right in rights:
        seed = len(record.entries())
        record.add(Answer(now() - timedelta(days=days_ago), 2, kind.name, seed, right))
    return record


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(SAMPLE, tmp_path / "practice"))


@pytest.mark.parametrize(
    ("rights", "days_ago", "words", "due"),
    [
        ([], 0, "not tried", False),
        ([False], 0, "to try again", True),
        ([True], 0.9, "right once", False),
        ([True], 1.1, "right once", True),
        ([True, False, True], 0, "right once", False),
        ([False, True, True], 13.9, "mastered", False),
        ([True, True, True], 14.1, "mastered", True),
        ([True, True, False], 0, "to try again", True),
        ([True, True], -400, "mastered", True),
    ],
)
def test_the_rule(rights, days_ago, words, due):
    standing = Standings(answered(*rights, days_ago=days_ago)).of(2, CATCH)
    assert (standing.words, standing.due, standing.mastered) == (words, due, words == "mastered")


def test_a_round_has_every_kind_with_the_mastered_last():
    turns = round_the_chapter(2, answered(True, True))
    names = [next(turns)[1].name for _ in range(2 * len(kinds_of(2)))]
    assert names == 2 * [*(x for x in kinds_of(2) if x != CATCH.name), CATCH.name]


def test_the_review_takes_turns_and_ends_when_nothing_is_due():
    record = answered(False, kind=GUESS, record=answered(False))
    record.add(Answer(now(), 2, "a_kind_that_is_gone", 0, False))
    record.add(Answer(now(), 99, "of_a_newer_chapter", 0, False))
    turns = mixed_review(record)
    first, second, third = (next(turns)[1] for _ in range(3))
    assert {first, second} == {CATCH, GUESS} and third == first
    answered(True, record=record)
    assert [next(turns), next(turns)] == [(2, GUESS)] * 2
    answered(True, kind=GUESS, record=record)
    assert list(turns) == []


def test_format_1_is_read_whole_and_written_the_same(folder, tmp_path):
    record, copy = Record(folder), Record(tmp_path / "new" / "place")
    assert record.solved() == {"primer": {3}, 2: {1}}
    assert [Standings(record).of(2, x).words for x in (CATCH, GUESS)] == [
        "mastered",
        "to try again",
    ]
    assert not record.news()
    for entry in record.entries():
        copy.add(entry)
    [written], [sample] = contents(copy.folder).values(), contents(SAMPLE).values()
    assert written.splitlines() == sample.splitlines()


def test_a_file_that_was_copied_does_not_count_twice(tmp_path):
    record = answered(True, record=Record(tmp_path))
    shutil.copy(next(tmp_path.iterdir()), tmp_path / "copy.jsonl")
    assert Standings(record).of(2, CATCH).in_a_row == 1


@pytest.mark.parametrize(
    ("line", "said"),
    [
        (b'{"format": 2, "what": "is yet to come"}', "newer release"),
        (b'{"format": 1, "time": "2026-12-0', "damaged"),
        (b'{"format": 1, "time": "2026-12-01", "chapter": 2, "exercise": 5}', "damaged"),
        (b'{"format": 1, "time": "2026-12-01T09:00+00:00", "chapter": [2], "exercise": 5}', "dam"),
        (b"\x00\x00\xff\xfe\x81", "damaged"),
        (b"[1, 2]", "damaged"),
    ],
)
def test_a_newer_or_damaged_file_is_named_once_and_left_alone(folder, line, said):
    [path] = folder.iterdir()
    path.write_bytes(line + b"\n" + path.read_bytes())
    before, record = path.read_bytes(), Record(folder)
    record.add(Solved(now(), 3, 1))
    assert len(record.entries()) == 7
    news = record.news()
    assert said in news and path.name in news
    assert record.entries() and not record.news()
    assert path.read_bytes() == before


def test_a_folder_that_cannot_be_written_is_named_once_and_practice_goes_on(tmp_path):
    (in_the_way := tmp_path / "home").touch()  # which, unlike a permission, stops any user
    record = answered(True, record=Record(in_the_way / "practice"))
    assert "cannot be saved" in record.news()
    answered(True, record=record)
    assert Standings(record).of(2, CATCH).mastered and not record.news()
    in_the_way.unlink()
    answered(False, record=record)
    assert [x.right for x in Record(record.folder).entries()] == [True, True, False]
    assert not record.troubles


WRITER = """
import sys, pathlib
from fishlib.course.practice.record import Record, Solved, now
record = Record(pathlib.Path(sys.argv[1]))
print(flush=True), input()
for k in range(100):
    record.add(Solved(now(), int(sys.argv[2]), k))
    record.entries()
assert "writing" not in record.troubles
"""


def test_two_notebooks_at_once_lose_nothing(tmp_path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    writers = [subprocess.Popen([sys.executable, "-c", WRITER, tmp_path, x], **pipes) for x in "12"]
    for writer in writers:
        writer.stdout.readline()
    for writer in writers:
        writer.stdin.write(b"\n")
        writer.stdin.flush()
    for writer in writers:
        writer.communicate()
        assert writer.returncode == 0
    assert Record(tmp_path).solved() == {1: set(range(100)), 2: set(range(100))}


def test_right_exercises_are_recorded_once_and_questions_in_code_never(tmp_path, monkeypatch):
    record = Record(tmp_path)
    monkeypatch.setattr(records, "readers_record", lambda: record)
    question, primer, exercise = fl.questions(2, 1)[0], fl.exercises("primer"), fl.exercises(3)
    assert question.check(question.right).verdict == "Right"
    assert exercise[1].check(1).verdict == "Not yet"
    assert record.entries() == []
    for _ in range(2):
        exercise[1].check(39_898)
        primer[2].check(primer[2].right)
    assert [(x.chapter, x.exercise) for x in record.entries()] == [(3, 1), ("primer", 2)]


def test_a_check_says_once_that_it_is_not_kept(tmp_path, monkeypatch):
    (tmp_path / "home").touch()
    record = Record(tmp_path / "home" / "practice")
    monkeypatch.setattr(records, "readers_record", lambda: record)
    first, second = (fl.exercises(3)[1].check(39_898) for _ in range(2))
    assert first.verdict == "Right" and "cannot be saved" in first.message
    assert "cannot be saved" not in second.message


def test_a_test_has_no_record():
    assert records.readers_record().folder is None


WORK = """
import fishlib as fl
from fishlib.course.practice.record import readers_record
fl.exercises(3)[1].check(39_898), fl.practice(), fl.practice(2)
assert (readers_record().folder is not None) == {reader}
"""


@pytest.fixture
def home(tmp_path, monkeypatch):
    (home := tmp_path / "home").mkdir()
    monkeypatch.delenv("FISHLIB_PRACTICE", raising=False)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(home))
    for name in ("IPYTHONDIR", "JUPYTER_RUNTIME_DIR", "MPLCONFIGDIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    return home


def test_only_a_readers_cell_reaches_the_home_folder(home):
    """nbclient is what runs notebooks for `refresh`, the benchmark, `releases` and `installs`."""
    notebook = nbformat.v4.new_notebook()
    notebook.cells = [nbformat.v4.new_code_cell(WORK.format(reader=x)) for x in (False, True)]
    client = NotebookClient(notebook)
    with client.setup_kernel(env=dict(os.environ)):
        client.execute_cell(notebook.cells[0], 0)
        assert list(home.iterdir()) == []
        client.kc.allow_stdin = True  # as JupyterLab sends
        client.execute_cell(notebook.cells[1], 1)
    assert Record(home / ".fishlib" / "practice").solved() == {3: {1}}


@pytest.mark.trial
@pytest.mark.parametrize("runner", ["script", "shell", "nbval"])
def test_no_other_runner_reaches_the_home_folder(home, tmp_path, runner):
    """Marking and the book's build run cells in a bare shell."""
    code = WORK.format(reader=False)
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    nbformat.write(notebook, tmp_path / "work.ipynb")
    words = {
        "script": ["-c", code],
        "shell": ["-m", "IPython", "-c", code],
        "nbval": ["-m", "pytest", "--nbval-lax", "work.ipynb"],
    }
    subprocess.run([sys.executable, *words[runner]], cwd=tmp_path, check=True)
    assert list(home.iterdir()) == []
