"""What marking found in one submission."""

from dataclasses import dataclass, field
from typing import Any

from ...course.key import Mark


@dataclass
class MarkingResult:
    """All that marking keeps of one submission. It is stored as JSON."""

    marks: list[Mark] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)  # told to the student too
    flags: list[str] = field(default_factory=list)
    choices: dict[str, str] = field(default_factory=dict)  # by variable, for the reader
    pictures: dict[str, list[str]] = field(default_factory=dict)
    league: dict[str, Any] | None = None
    oral: list[tuple[str, str]] = field(default_factory=list)  # questions and their answers
    revealed: str = ""  # the stock's secret and what the advice would have done, as Markdown
    final: bool = True  # False if it lost marks by running out of time
    source: str = ""  # a digest of the notebook
    digest: str = ""  # a digest of all that the marks depend on
    version: str = ""  # of the fishlib that marked it; the first two releases left this out
    earned: dict[str, float] = field(default_factory=dict)  # by part, an earlier release's share
    earlier: bool = False  # it is an earlier release's notebook, and was judged by its numbers

    @property
    def points(self) -> float:
        """Those of the checked parts."""
        return sum(mark.points for mark in self.marks)
