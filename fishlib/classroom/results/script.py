"""One student's script: what they handed in, what the checks gave, and what the instructor typed."""

from dataclasses import dataclass, field
from pathlib import Path

from ...course.key import RIGHT, Key, Mark
from ...course.notebook_file import Cell
from ...course.report import is_picture
from ...course.rubric import RECORD
from ...course.student_work import code_by_part, words_in_code, written_answers
from ...stock import Stock
from ..enrolling.roster import Student
from .result import MarkingResult
from .typed_marks import SheetRow, State, Typed, marked_work, record_of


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
        """The parts that an earlier release found right in this very file, and today's does not."""
        right = {mark.part for mark in self.result.marks if mark.verdict == RIGHT}
        return [x for x in self.key.checked if x in self.result.earned and x not in right]

    def marks(self) -> list[Mark]:
        """The checks' marks, with those that stand from an earlier release."""
        marks = {mark.part: mark for mark in self.result.marks}
        for name in self.kept():
            said = "An earlier release of fishlib gave this mark, and it stands."
            if name in marks:
                said += f" Today's check would say: {marks[name].message}"
            marks[name] = Mark(name, self.key.parts[name].points, RIGHT, said)
        return list(marks.values())

    def checked_points(self) -> dict[str, float]:
        """What the checks gave, whatever has been typed over it."""
        earned = {mark.part: mark.points for mark in self.marks()}
        return {name: earned.get(name, 0) for name in self.key.checked}

    def points(self) -> dict[str, float]:
        """The marks that count, by part. A written part that has not been marked is left out."""
        return self.checked_points() | self.typed.marks

    def total(self) -> float:
        """All the marks, and the adjustment."""
        return round(sum(self.points().values()) + (self.typed.adjustment or 0), 6)

    def accept(self, typed: Typed) -> None:
        """Take the instructor's marks, and flag whatever about them needs a second look."""
        self.typed = typed
        self.flags += typed.ignored
        for name, points in typed.unsure.items():
            if points != self.checked_points()[name]:
                typed.marks[name] = points
                self.flags.append(
                    f"{name} was {points:g} in the sheet, and is kept as your mark, though the checks "
                    f"give {self.checked_points()[name]:g}: clear the cell to take theirs"
                )
        if marked_work(typed, self.result.source) != self.result.source[:6]:
            self.flags.append("handed in again since you typed your marks: read it anew")
        if not 0 <= self.total() <= sum(part.points for part in self.key.parts.values()):
            self.flags.append("the adjustment takes the total off the scale")

    def status(self) -> str:
        """How far the marking has got."""
        status = self.result.problems[:3] or ["marked"]
        if self.path and self.path.name != self.key.notebook.name:
            status.append(f"handed in as {self.path.name}")
        if self.result.earlier:
            status.append("judged as an earlier release's notebook")
        if kept := self.kept():
            status.append(f"kept from an earlier release: {', '.join(kept)}")
        if self._has_words_to_mark():
            status.append("written parts to mark")
        return "; ".join(text.removesuffix(".") for text in status)

    def _has_words_to_mark(self) -> bool:
        written, marked = written_answers(self.cells, self.key), self.points()
        unmarked = [x for x, part in self.key.parts.items() if part.written and x not in marked]
        return any(name in written or self.words_in_code(name) for name in unmarked)

    def state(self) -> State:
        """The same for code, which does not read the words of the status."""
        if self.absent:
            return State.ABSENT
        return State.TO_READ if self._has_words_to_mark() else State.DONE

    def row(self) -> SheetRow:
        """The student's row of marks.csv."""
        row = self.typed.words | self.student._asdict()
        if self.key.has_secret:
            row["stock"] = "simulated"
        row |= {name: f"{points:g}" for name, points in self.points().items()}
        if self.typed.adjustment is not None:
            row["adjustment"] = f"{self.typed.adjustment:g}"
        row |= {"assignment": str(self.key.number), "total": f"{self.total():g}"}
        row |= {"status": self.status(), "flags": "; ".join(self.flags)}
        record = record_of(
            row, self.checked_points(), self.typed, self.result.source, self.state(), self.kept()
        )
        return row | {RECORD: record}
