"""The dozen lines that a student sees in place of a traceback."""

import re
import textwrap

from ...errors import InputError
from .advice import advice
from .slip import Slip, position
from .syntax import faulty_line
from .values import shortened

WIDTH = 92
RED, BOLD, PLAIN = "\x1b[1;31m", "\x1b[1m", "\x1b[0m"
WAY_TO_MORE = "To see Python's full traceback, run %tb in a new cell."


def short_error(slip: Slip) -> list[str]:
    """Where it happened, what Python said, and what to do."""
    name = "InputError" if slip.is_a(InputError) else type(slip.error).__name__
    said = f"{name}: {slip.message}" if slip.message else name
    cause = [BOLD + line + PLAIN for line in _paragraphs(advice(slip))[:5]]
    if slip.is_a(InputError):  # ours, and every word of it is for the student
        return [*_where(slip), *(RED + line + PLAIN for line in _paragraphs(said)), *cause]
    return [
        *_where(slip),
        *(RED + line + PLAIN for line in _wrapped(said, 2)),
        *cause,
        WAY_TO_MORE,
    ]


def _where(slip: Slip) -> list[str]:
    if isinstance(slip.error, SyntaxError) and not slip.steps:
        return _where_unreadable(slip.error, faulty_line(slip))
    if not slip.frame or not slip.source:
        return []
    number, last, start, end = position(slip.steps[-1])
    if slip.node:
        node = slip.node
        number, last, start, end = (
            node.lineno,
            node.end_lineno,
            node.col_offset,
            node.end_col_offset,
        )
    line = _line(slip.source, number)
    # Python counts columns in bytes.
    start, end = (len(line.encode()[:x].decode(errors="ignore")) for x in (start or 0, end or 0))
    heading = f"In line {number}"
    if slip.function:
        heading += f", inside the function {slip.function.name}"
    if turn := slip.turn():
        heading += f", when {' and '.join(turn)}"
    shown = _underlined(line, start, end if last == number else len(line))
    return [*_wrapped(f"{heading}:", 1), *shown, *_caller(slip)]


def _where_unreadable(error: SyntaxError, line: str) -> list[str]:
    start = (error.offset or 0) - 1
    end = (error.end_offset or 0) - 1 if error.end_lineno == error.lineno else 0
    return [f"In line {error.lineno}:", *_underlined(line, start, max(end, start + 1))]


def _caller(slip: Slip) -> list[str]:
    """The line of the running cell that led into a function."""
    first = slip.steps[0]
    line = _line(slip.source_of(first.tb_frame.f_code.co_filename), first.tb_lineno).strip()
    if not slip.function or first is slip.steps[-1] or not line:
        return []
    return _wrapped(f"reached from line {first.tb_lineno}: {line}", 1)


def _line(source: str, number: int | None) -> str:
    lines = source.split("\n")
    return lines[number - 1] if number and number <= len(lines) else ""


def _underlined(line: str, start: int, end: int) -> list[str]:
    """The line, or the part of a long one that matters, with ^ under the fault."""
    room = WIDTH - 4
    cut = len(line) - len(line.lstrip())
    if min(end, start + 30) - cut > room - 4:
        cut = start - 30
        line = line[:cut] + "... " + line[cut + 4 :]
    shown = shortened(_printable(line[cut:].rstrip()), room)
    marks = (" " * (start - cut) + "^" * (end - max(start, cut)))[: len(shown) + 1]
    says_nothing = not marks.strip() or marks.count("^") >= len(shown)
    return [f"    {shown}"] + ([] if says_nothing else [f"    {marks}"])


def _paragraphs(text: str) -> list[str]:
    return [line for part in text.split("\n") for line in _wrapped(part, None)]


def _wrapped(text: str, most: int | None) -> list[str]:
    text = _printable(text if most is None else " ".join(text[:2000].split()))
    # Code to be copied is not broken inside its brackets.
    text = re.sub(r"[(\[][^()\[\]]{1,40}[)\]]", lambda x: x[0].replace(" ", "\0"), text)
    lines = textwrap.wrap(text, WIDTH, max_lines=most, placeholder=" ...", break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines]


def _printable(text: str) -> str:
    """Jupyter would take an escape character in a student's text for a command."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
