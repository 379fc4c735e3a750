"""Open a download, and the zips within it, trusting neither their names nor their sizes."""

import re
import stat
import unicodedata
import zipfile
import zlib
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError
from ..enrolling.roster import RESERVED

MB = 1_000_000
LARGEST_FILE, LARGEST_INNER_ZIP, LARGEST_DOWNLOAD = 100 * MB, 200 * MB, 4000 * MB
MOST_IN_A_ZIP, MOST_FILES, DEEPEST = 20_000, 100_000, 3
CLUTTER = {"__macosx", ".ipynb_checkpoints", "__pycache__", ".ds_store", "thumbs.db", "desktop.ini"}
UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError)


class File(NamedTuple):
    """A file of the download. No name from the download is part of `path`, if we unpacked it."""

    parts: tuple[str, ...]  # its place in the download
    path: Path
    depth: int = 0  # how many inner zips it lay in

    @property
    def shown(self) -> str:
        return "".join(x if x.isprintable() else "?" for x in "/".join(self.parts))

    @property
    def is_zip(self) -> bool:
        return self.parts[-1].lower().endswith(".zip")


def safe_name(name: str) -> str:
    """A name that any system allows for a file, and that hides nothing.

    >>> safe_name("what?.png"), safe_name("aux.txt"), safe_name("..")
    ('what_.png', '_aux.txt', '_')
    """
    name = "".join(x if x.isprintable() and x not in '<>:"/\\|?*' else "_" for x in name)
    name = name.strip(" .") or "_"
    while len(name.encode()) > 100:
        name = name[: len(name) // 2] + name[len(name) // 2 + 1 :]  # keeps both ends
    return f"_{name}" if RESERVED.fullmatch(name) else name


class Unpacker:
    """Unpacks into `scratch`, and notes whatever it leaves out."""

    def __init__(self, scratch: Path) -> None:
        self.scratch = scratch
        self.refused: list[tuple[File, str]] = []
        self.clutter = self.count = self.size = 0

    def download(self, path: Path) -> list[File]:
        """The files of a folder or a zip, or the one file that was named."""
        if path.is_dir():
            return self._folder(path)
        if not path.is_file():
            raise InputError(f"{path} is not there. Give the zip or folder that you downloaded.")
        if path.suffix.lower() != ".zip" and not zipfile.is_zipfile(path):
            return [File((path.name,), path)]
        try:
            return self._zip(File((), path), LARGEST_DOWNLOAD)
        except UNREADABLE as error:
            raise InputError(f"Cannot unpack {path.name}: {_why(error)}.") from None

    def inner_zip(self, file: File) -> list[File]:
        """A bad one costs only itself."""
        try:
            if file.depth >= DEEPEST:
                raise InputError("it lies within too many zips")
            return self._zip(file._replace(depth=file.depth + 1), LARGEST_INNER_ZIP)
        except UNREADABLE as error:
            self.refused.append((file, _why(error)))
            return []

    def _folder(self, folder: Path, above: tuple[str, ...] = ()) -> list[File]:
        files = []
        for path in sorted(folder.iterdir()):
            file = File((*above, unicodedata.normalize("NFC", path.name)), path)
            if _is_clutter(file.parts):
                self.clutter += 1
            elif path.is_symlink() or not (path.is_dir() or path.is_file()):
                self.refused.append((file, "it is a link"))
            elif path.is_dir():
                files += self._folder(path, file.parts)
            elif path.stat().st_size > (LARGEST_DOWNLOAD if file.is_zip else LARGEST_FILE):
                self.refused.append((file, "it is too large"))
            else:
                files.append(file)
        return files

    def _zip(self, zipped: File, limit: int) -> list[File]:
        with zipfile.ZipFile(zipped.path) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir()]
            # Reading stops at the size that an entry claims, so a false claim gains nothing.
            size = sum(x.file_size for x in entries if x.file_size <= LARGEST_FILE)
            if size > min(limit, LARGEST_DOWNLOAD - self.size):
                raise InputError(f"unpacked, it would pass the limit of {limit // MB} MB")
            if len(entries) > min(MOST_IN_A_ZIP, MOST_FILES - self.count):
                raise InputError("it holds too many files")
            self.size += size
            files = [self._entry(archive, entry, zipped) for entry in entries]
        return [file for file in files if file]

    def _entry(self, archive: zipfile.ZipFile, entry: zipfile.ZipInfo, zipped: File) -> File | None:
        self.count += 1
        name = _name_of(entry)
        parts = tuple(part for part in name.split("/") if part not in ("", ".")) or ("_",)
        file = File((*zipped.parts, *parts), self.scratch / str(self.count), zipped.depth)
        if _is_clutter(parts) or name.endswith("/"):
            self.clutter += 1
            return None
        try:
            _check(entry, name)
            with archive.open(entry) as source, file.path.open("wb") as target:
                while piece := source.read(MB):
                    target.write(piece)
        except UNREADABLE as error:
            self.refused.append((file, _why(error)))
            return None
        return file


def _check(entry: zipfile.ZipInfo, name: str) -> None:
    if ".." in name.split("/") or re.match("/|[A-Za-z]:/", name):
        raise InputError("its name points outside the folder")
    if stat.S_ISLNK(entry.external_attr >> 16):
        raise InputError("it is a link")
    if entry.file_size > LARGEST_FILE:
        raise InputError(f"it is larger than {LARGEST_FILE // MB} MB")
    if entry.flag_bits & 1:
        raise InputError("it needs a password")
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("it is packed in an unusual way")  # which is not unpacked piece by piece


def _why(error: Exception) -> str:
    return str(error) if isinstance(error, InputError) else "it is damaged"


def _name_of(entry: zipfile.ZipInfo) -> str:
    """macOS writes UTF-8 without saying so, and zipfile then takes it for cp437."""
    name = entry.filename
    if not entry.flag_bits & 0x800:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    return unicodedata.normalize("NFC", name.replace("\\", "/"))


def _is_clutter(parts: tuple[str, ...]) -> bool:
    return any(part.lower() in CLUTTER or part.startswith("._") for part in parts)
