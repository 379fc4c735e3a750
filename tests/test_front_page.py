"""The book's front page, and the download that it offers."""

import shutil
import subprocess
import zipfile

import pytest
from playwright.sync_api import expect

from tests.test_book import PHONE, browser, needs_book, visit  # noqa: F401
from tools import update
from tools.site import cache, download

IS_CLONE = shutil.which("git") and (cache.ROOT / ".git").exists()
FOR_GIT_ALONE = (".git", ".ci/")


@pytest.mark.skipif(not IS_CLONE, reason="Only git knows which files are the course's own")
def test_the_download_lacks_none_of_the_course():
    listed = subprocess.check_output(["git", "ls-files", "-z"], cwd=cache.ROOT, encoding="utf-8")
    ours = {name for name in listed.split("\0") if name and not name.startswith(FOR_GIT_ALONE)}
    assert ours - {name.as_posix() for name in download.course_files()} == set()


def test_the_download_holds_nothing_of_a_class_or_a_student(tmp_path, monkeypatch):
    private = [
        "my_class/marks.csv",
        "my_class/class.toml",
        "marks.csv",
        "notebooks/02_vpa (mine 2026-09-14).ipynb",
        "notebooks/my_catches.csv",
        "assignments/stock/stock.toml",
        "assignments/1_assess_your_stock.html",
        "assignments/my_class/rubric_1.toml",
        "fishlib/__pycache__/stock.pyc",
        "docs/.DS_Store",
    ]
    for name in [*private, "start.py", "fishlib/stock.py"]:
        cache.write_if_changed(tmp_path / name, "")
    monkeypatch.setattr(download, "ROOT", tmp_path)
    monkeypatch.setattr(download, "originals", dict)
    assert [name.as_posix() for name in download.course_files()] == ["fishlib/stock.py", "start.py"]


@needs_book
def test_the_front_page_fits_a_phone_has_a_live_figure_and_gives_the_course(visit):  # noqa: F811
    page = visit("index", PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    expect(page.get_by_role("link", name="Start reading")).to_be_in_viewport()
    before = page.locator(".fl-slider img").get_attribute("alt")
    page.get_by_role("slider").press("Home")
    expect(page.locator(".fl-slider img")).not_to_have_attribute("alt", before)

    with page.expect_download() as offered:
        page.get_by_role("link", name="Download the whole course").click()
    assert zipfile.ZipFile(offered.value.path()).testzip() is None
    release = {
        str(name): content for name, content in update.release_in(offered.value.path()).items()
    }
    assert release["start.py"] == (cache.ROOT / "start.py").read_bytes()
