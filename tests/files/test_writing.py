"""A file or a folder is written whole, or the old one stays."""

import errno
from pathlib import Path

import pytest

from fishlib.files.writing import new_folder, save, save_new


def test_text_keeps_its_line_endings_and_gets_its_folder(tmp_path):
    save(path := tmp_path / "new" / "a.csv", "Þór\r\nb\n", "utf-8-sig")
    assert path.read_bytes() == b"\xef\xbb\xbf\xc3\x9e\xc3\xb3r\r\nb\n"
    assert list(path.parent.iterdir()) == [path]


def test_a_full_disk_leaves_the_old_file_and_names_it(file, monkeypatch):
    def half(path, data):
        path.write_text("ne")
        raise OSError(errno.ENOSPC, "No space left on device")

    path = file("old")
    monkeypatch.setattr(Path, "write_bytes", half)
    with pytest.raises(OSError, match="No space") as caught:
        save(path, "new")
    assert caught.value.filename == str(path)
    assert path.read_text() == "old" and list(path.parent.iterdir()) == [path]


def test_a_folder_is_replaced_only_once_it_is_whole(file, tmp_path):
    folder = file("old", "stock/a.txt").parent
    with pytest.raises(KeyboardInterrupt), new_folder(folder) as new:
        (new / "b.txt").touch()
        raise KeyboardInterrupt
    assert sorted(x.name for x in tmp_path.rglob("*")) == ["a.txt", "stock"]
    with new_folder(folder) as new:
        (new / "b.txt").touch()
    assert sorted(x.name for x in tmp_path.rglob("*")) == ["b.txt", "stock"]


def test_a_new_file_never_replaces_one_and_leaves_nothing_if_it_fails(file, monkeypatch):
    def full(path, data):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = file("old")
    with pytest.raises(FileExistsError):
        save_new(path, b"new")
    monkeypatch.setattr(Path, "write_bytes", full)
    with pytest.raises(OSError, match="No space"):
        save_new(path.with_name("other"), b"new")
    assert path.read_text() == "old" and list(path.parent.iterdir()) == [path]
