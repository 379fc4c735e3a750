"""What a submission's process reported, read back with no trust in its shape."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ....course.answers import Plain

REMARKS = ("notes", "flags", "commands", "workers")
NEVER_SET = "the notebook never sets a variable of that name. Keep the names as they were given."


class Moment(NamedTuple):
    """The answers as they stood, and why any of them failed to get a value."""

    answers: dict[str, Plain]
    causes: dict[str, str]


@dataclass
class Transcript:
    """One run of a notebook."""

    checks: dict[str, list[Moment]] = field(default_factory=dict)  # by part, in order
    end: Moment = field(default_factory=lambda: Moment({}, {}))
    errors: list[str] = field(default_factory=list)
    pictures: dict[int, list[str]] = field(default_factory=dict)  # by code cell, from 0
    late: bool = False  # something was stopped by the clock
    stopped: str = ""  # why the notebook did not reach its end
    notes: list[str] = field(default_factory=list)  # for the student
    flags: list[str] = field(default_factory=list)  # for the instructor
    commands: list[str] = field(default_factory=list)  # for the shell, which were passed over
    workers: list[str] = field(default_factory=list)  # how it started processes that have no guard


def read_transcript(lines: Iterable[str], functions: list[str], stopped: str) -> Transcript:
    """`stopped` is the reason to give if the lines break off."""
    transcript = Transcript(stopped=stopped)
    cells_run = 0
    absent: list[str] = []
    for line in lines:
        try:
            event = json.loads(line)
            if event.get("remark") in REMARKS:
                getattr(transcript, event["remark"]).append(str(event["words"])[:300])
                continue
            _add(transcript, event)
            absent = list(map(str, event["absent"]))
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            break
        cells_run += "cell" in event
        if event.get("finished"):
            transcript.stopped = ""
    if transcript.stopped:
        transcript.stopped = f"{stopped}, in code cell {cells_run + 1}"
        untried = [name for name in functions if transcript.end.answers.get(name) is None]
        unreached = dict.fromkeys([*absent, *untried], f"the notebook {transcript.stopped}.")
    else:
        unreached = dict.fromkeys(absent, NEVER_SET)
    if transcript.commands:
        listed = "; ".join(x.strip().partition("\n")[0][:40] for x in transcript.commands[:5])
        transcript.notes.append(f"Shell commands are not run, so these were passed over: {listed}")
    transcript.end = transcript.end._replace(causes=unreached | transcript.end.causes)
    return transcript


def _add(transcript: Transcript, event: dict[str, Any]) -> None:
    causes = {str(name): str(cause)[:500] for name, cause in event["causes"].items()}
    transcript.end = Moment(transcript.end.answers | event["changed"], causes)
    transcript.errors = [str(error)[:500] for error in event["errors"][:20]]
    transcript.late = bool(event["late"])
    if "check" in event:
        transcript.checks.setdefault(str(event["check"]), []).append(transcript.end)
    if event.get("pictures"):
        transcript.pictures[int(event["cell"])] = list(map(str, event["pictures"]))
