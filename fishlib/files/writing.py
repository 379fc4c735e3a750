"""Write a whole file or folder or, if interrupted, leave the old one.

The new one is prepared beside its place and then renamed, so that no one ever sees half of it.
It is not prepared with `tempfile`: on Windows, what that makes is for its owner alone even after
it has been moved, which would lock students out of their handouts.
"""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


def save(path: Path, content: str | bytes, encoding: str = "utf-8") -> None:
    """Put `content` in the place of `path`, making its folder if need be.

    Line endings are left as they are. An OSError, as from a full disk or from a file that is open
    in Excel, names `path`.
    """
    data = content.encode(encoding, errors="replace") if isinstance(content, str) else content
    draft = _draft_beside(path)
    try:
        draft.write_bytes(data)
        os.replace(draft, path)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def save_new(path: Path, content: bytes) -> None:
    """As `save`, but if the name is taken it raises FileExistsError, and changes nothing."""
    path.touch(exist_ok=False)  # claims the name, which only one writer can do
    try:
        save(path, content)
    except BaseException:
        path.unlink()
        raise


@contextmanager
def new_folder(folder: Path) -> Iterator[Path]:
    """An empty folder to fill. It takes the place of `folder` if the block ends without an error."""
    draft, old = _draft_beside(folder), _draft_beside(folder)
    draft.mkdir()
    try:
        yield draft
        if folder.exists():
            folder.rename(old)  # a folder cannot be renamed over another
        draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
        if old.exists() and not folder.exists():
            old.rename(folder)
        shutil.rmtree(old, ignore_errors=True)


def _draft_beside(path: Path) -> Path:
    """A hidden name in the same folder, which another writer at the same time will not have."""
    path.parent.mkdir(parents=True, exist_ok=True)
    return path.with_name(f".writing-{secrets.token_hex(4)}")
