"""A clean notebook comes back, the student's own stays, and a chapter needs nothing beside it."""

import subprocess
import sys

import pytest

import fishlib as fl
from fishlib.command import main
from fishlib.files.catalogue import shipped

CLEAN = (shipped("notebooks") / "02_vpa.ipynb").read_bytes()


@pytest.fixture
def chapter(tmp_path, monkeypatch):
    main(["copy", str(tmp_path)])
    monkeypatch.chdir(tmp_path)
    return tmp_path / "notebooks" / "02_vpa.ipynb"


@pytest.mark.parametrize("word", ["02", "2", "02_vpa", "notebooks/02_vpa.ipynb", "all"])
def test_every_version_of_the_students_is_kept(chapter, word):
    for work in ("first try", "second try"):
        chapter.write_text(work)
        main(["restore", word])
    main(["restore", word])
    assert chapter.read_bytes() == CLEAN
    kept = sorted(path.read_text() for path in chapter.parent.glob("*(mine *).ipynb"))
    assert kept == ["first try", "second try"]


def test_a_deleted_chapter_comes_back(chapter):
    chapter.unlink()
    main(["restore", "02"])
    assert chapter.read_bytes() == CLEAN


@pytest.mark.parametrize("word", ["primer", "python_primer"])
def test_the_primer_is_copied_and_restored_like_a_chapter(chapter, word):
    primer = chapter.with_name("python_primer.ipynb")
    clean = primer.read_bytes()
    primer.write_text("work")
    main(["restore", word])
    assert primer.read_bytes() == clean


def test_an_unknown_name_restores_nothing(chapter):
    chapter.write_text("work")
    with pytest.raises(SystemExit, match="Choose from 00, 01, .* assignment1"):
        main(["restore", "02", "99"])
    assert chapter.read_text() == "work"


def test_an_original_cannot_be_restored_from_itself():
    with pytest.raises(SystemExit, match="python start.py restore"):
        main(["restore", str(shipped("notebooks") / "02_vpa.ipynb")])


def test_exercises_and_data_are_found_from_any_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert fl.exercises(3)[1].check(39_898).verdict == "Right"
    assert set(fl.dataset("baltic_cod").quarter) == {1, 2, 3, 4}
    with pytest.raises(fl.InputError, match="no chapter 99"):
        fl.exercises(99)
    with pytest.raises(fl.InputError, match='"baltic_herring"'):
        fl.dataset("herring")


def test_nothing_that_a_student_runs_needs_psutil():
    code = (
        "import sys; sys.modules['psutil'] = None; import fishlib as fl, fishlib.classroom.command;"
        "print(fl.Assignment(1, {}).stock('icelandic_cod').name)"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert result.stdout.strip() == "Icelandic cod", result.stderr
