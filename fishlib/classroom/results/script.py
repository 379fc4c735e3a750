"""One student's script: what they handed in, what the checks gave, and what the instructor typed."""

from dataclasses import dataclass, field
from pathlib import Path

from ..._version import __version__
from ...course.key import PARTLY, RIGHT, Key, Mark
from ...course.notebook_file import Cell
from ...course.report import is_picture
from ...course.student_work import code_by_part, words_in_code, written_answers
from ...stock import Stock
from ..enrolling.roster import Student
from .result import MarkingResult
from .sheet_row import flags_on, sheet_row, total_of
from .typed_marks import Found, SheetRow, Typed


@dataclass
class Script:
    """`cells` is empty, and `result.problems` says why, if there was nothing to mark."""

    student: Student
    key: Key
    result: MarkingResult = field(default_factory=MarkingResult)
    path: Path | None = None
    cells: list[Cell] = field(default_factory=list)
    stock: Stock | None = None
    typed: Typed = field(default_factory=Typed)
    flags: list[str] = field(default_factory=list)
    absent: bool = False  # nothing was handed in
    unmarked: list[int] = field(default_factory=list)  # earlier assignments that need marking

    @property
    def code_cells(self) -> list[Cell]:
        """The cells that are run."""
        return [cell for cell in self.cells if cell.kind == "code"]

    def undrawn(self) -> list[int]:
        """The code cells that were saved with no figure."""
        return [k for k, x in enumerate(self.code_cells) if not any(map(is_picture, x.outputs))]

    def take(self, result: MarkingResult) -> None:
        """Take a result, and the figures that were drawn on the way to it."""
        self.result = result
        for k, pictures in result.pictures.items():
            if int(k) in self.undrawn():
                words = "A figure that was drawn as the notebook was marked."
                self.code_cells[int(k)].outputs.extend(
                    {"image/png": picture, "text/plain": words} for picture in pictures
                )

    def words_in_code(self, part: str) -> list[str]:
        """What the student typed in the code cells that go with a written part."""
        cells = code_by_part(self.cells, self.key).get(part, [])
        return [text for cell in cells for text in words_in_code(cell, self.key)]

    def kept(self) -> list[str]:
        """The parts to which an earlier release gave more than today's does, in this very file."""
        today = {x.part: 1 if x.verdict == RIGHT else x.share for x in self.result.marks}
        return [x for x in self.key.checked if self.result.earned.get(x, 0) > today.get(x, 0)]

    def marks(self) -> list[Mark]:
        """The checks' marks, with those that stand from an earlier release."""
        marks = {mark.part: mark for mark in self.result.marks}
        for name in self.kept():
            said = "An earlier release of fishlib gave this mark, and it stands."
            if name in marks:
                said += f" Today's check would say: {marks[name].message}"
            share, most = self.result.earned[name], self.key.parts[name].points
            marks[name] = Mark(name, most, RIGHT, said)
            if share < 1:
                marks[name] = Mark(name, round(share * most, 2), PARTLY, said, share=share)
        return list(marks.values())

    def partly(self) -> dict[str, float]:
        """By part that is partly right, its share of the points."""
        return {mark.part: mark.share for mark in self.marks() if mark.verdict == PARTLY}

    def checked_points(self) -> dict[str, float]:
        """What the checks gave, whatever has been typed over it."""
        earned = {mark.part: mark.points for mark in self.marks()}
        return {name: earned.get(name, 0) for name in self.key.checked}

    def points(self) -> dict[str, float]:
        """The marks that count, by part. A written part that has not been marked is left out."""
        checked = self.checked_points()
        return checked | self.typed.given(self.key, checked)

    def total(self) -> float:
        """All the marks, and the adjustment."""
        return total_of(self.key, Found(self.checked_points()), self.typed)

    def accept(self, typed: Typed) -> None:
        """Take the instructor's marks, and flag whatever about them needs a second look."""
        self.typed = typed
        for name, points in typed.unsure.items():
            if points != self.checked_points()[name]:
                typed.marks[name] = points
                self.flags.append(
                    f"{name} was {points:g} in the sheet, and is kept as your mark, though the checks "
                    f"give {self.checked_points()[name]:g}: clear the cell to take theirs"
                )
        self.flags += self._flags_on_marks()

    def _flags_on_marks(self) -> list[str]:
        return flags_on(self.key, Found(self.checked_points(), self.result.source[:6]), self.typed)

    def status(self) -> str:
        """How far the checks have got."""
        status = self.result.problems[:3] or ["marked"]
        if self.path and self.path.name != self.key.notebook.name:
            status.append(f"handed in as {self.path.name}")
        if self.result.earlier:
            status.append("judged as an earlier release's notebook")
        status += [
            f"{x.part} is partly right" + (f" (not {x.lacks})" if x.lacks else "")
            for x in self.marks()
            if x.verdict == PARTLY
        ]
        if kept := self.kept():
            status.append(f"kept from an earlier release: {', '.join(kept)}")
        return "; ".join(text.removesuffix(".") for text in status)

    def answered(self) -> list[str]:
        """The written parts for which the student has typed something."""
        written = written_answers(self.cells, self.key)
        parts = [name for name, part in self.key.parts.items() if part.written]
        return [name for name in parts if name in written or self.words_in_code(name)]

    def row(self) -> SheetRow:
        """The student's row of marks.csv."""
        student, source = self.student._asdict(), self.result.source[:6]
        if self.key.has_secret:
            student["stock"] = "simulated"
        release = {"_kept": ":".join([source, *self.kept()])} if self.kept() else {}
        if partly := self.partly():
            release["_partly"] = ":".join(f"{name}@{share:g}" for name, share in partly.items())
        on_marks = self._flags_on_marks()
        found = Found(
            checked=self.checked_points(),
            source=source,
            answered=self.answered(),
            absent=self.absent,
            status=self.status(),
            flags="; ".join(flag for flag in self.flags if flag not in on_marks),
            release=release | {"_fishlib": __version__},
        )
        return sheet_row(self.key, student, found, self.typed)
