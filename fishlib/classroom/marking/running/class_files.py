"""The class's files before and after the notebooks run, in case one got round the guard.

A comparison cannot tell who made a change, so both versions are always kept. Nobody has cause to
edit a stock during marking, and it is put back. Anything else may be the instructor's, and stands.
"""

import os
import time
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from ....files.writing import save

MOST_BYTES = 100_000_000  # held in memory. Of the largest files we may know only that they changed
REWRITTEN = ("feedback", "reports")  # by every marking
KEPT_IN = Path("marking", "changed")


class ClassFiles:
    """The folder as it is now. `ours` are the files that marking itself is about to write."""

    def __init__(self, folder: Path, ours: Collection[Path]) -> None:
        self.folder, self.ours = folder, set(ours)
        self.stamps = self._stamps()
        self.contents: dict[Path, bytes] = {}
        room = MOST_BYTES
        for path in sorted(self.stamps, key=lambda x: self.stamps[x][0]):
            if (room := room - self.stamps[path][0]) < 0:
                break
            with suppress(OSError):
                self.contents[path] = path.read_bytes()

    def _stamps(self) -> dict[Path, tuple[int, int, int]]:
        """Each file's size, and when it last changed."""
        stamps = {}
        skipped = [self.folder / name for name in (*REWRITTEN, KEPT_IN)]
        for parent, folders, files in os.walk(self.folder):
            folders[:] = [x for x in folders if x[0] != "." and Path(parent, x) not in skipped]
            # Hidden files are drafts and locks, as are those that Excel begins with ~.
            for path in (Path(parent, x) for x in files if x[0] not in ".~"):
                with suppress(OSError):
                    if path not in self.ours and path.is_file():
                        found = path.stat()
                        stamps[path] = found.st_size, found.st_mtime_ns, found.st_ctime_ns
        return stamps

    def settle(self) -> tuple[list[Path], list[str]]:
        """Put the stocks back, and keep what was replaced. Gives those files, and what to say."""
        now = self._stamps()
        changed = [x for x in sorted(now | self.stamps) if now.get(x) != self.stamps.get(x)]
        kept = self.folder / KEPT_IN / time.strftime("%Y-%m-%d_%H%M%S")
        undone, standing = [], []
        for path in changed:
            name, before, after = path.relative_to(self.folder), self.contents.get(path), None
            with suppress(OSError):
                after = path.read_bytes()
            if before is not None and before == after:
                continue
            if before is not None and name.parts[0].startswith(("stocks", "class_stock")):
                if after is not None:
                    save(kept / "after" / name, after)
                save(path, before)
                undone.append(name)
            else:
                if before is not None:
                    save(kept / "before" / name, before)
                standing.append(name)
        said = []
        if undone:
            said.append(
                f"Changed while the notebooks ran, and put back: {_listed(undone)}. Mark again. "
                f"The changed versions are in {kept / 'after'}"
            )
        if standing:
            said.append(
                f"Changed while the notebooks ran, and taken as your own doing: {_listed(standing)}."
            )
            if (kept / "before").exists():
                said[-1] += f" If it was not, the earlier versions are in {kept / 'before'}"
        return undone, said


def _listed(names: list[Path]) -> str:
    names = sorted(names, key=lambda name: len(name.parts))  # so that marks.csv is always named
    more = f" and {len(names) - 8} more" if len(names) > 8 else ""
    return ", ".join(name.as_posix() for name in names[:8]) + more
