"""Write what goes back to the learning platform: the gradebook, feedback and handouts."""

import io
import re
import zipfile
from pathlib import Path

from ...course.key import Key, key_for
from ...course.rubric import own_rubric
from ...errors import InputError
from ...files.cells.text import Row
from ...files.writing import save
from ..enrolling.class_folder import Classroom
from ..enrolling.class_lists import GOOGLE, PLAIN, WORKSHEET, ClassList
from ..enrolling.platform_record import PlatformRecord
from ..enrolling.roster import read_records
from ..enrolling.worksheet import PARTICIPANT
from ..results import typed_marks
from ..results.typed_marks import State, state_of
from ..results.updating import settled_rows
from .collecting import open_class
from .gradebook import column_for, gradebook, points_possible
from .senders import MOODLE, moodle_address


def export(folder: Path, number: int | None = None, column: str | None = None) -> str:
    """By default, the assignment that was marked last."""
    room = open_class(folder, number)
    number = number or _marked_last(room)
    rows = settled_rows(room, key_for(number, folder))
    totals = _totals(rows)
    said = _write_gradebook(room, number, totals, column) + _write_feedback(room, number)
    if unfinished := [who for who, row in rows.items() if state_of(row) == State.TO_READ]:
        said.append(f"These totals still lack marks for written parts: {', '.join(unfinished)}")
    return "\n".join(said)


def _marked_last(room: Classroom) -> int:
    path = room.folder / "marks.csv"
    for _, record in read_records(path) if path.exists() else []:
        if record.get("assignment", "") in map(str, room.assignments):
            return int(record["assignment"])
    raise InputError(f"Nothing has been marked in {room.folder}. Mark it first.")


def _totals(rows: dict[str, dict[str, str]]) -> dict[str, str]:
    """By id, with a decimal point. Blank for a student who handed in nothing."""
    totals = {}
    for who, row in rows.items():
        total = typed_marks.number(row["total"]) or 0
        # An absent student may still have been given points, for work shown in person.
        absent = state_of(row) == State.ABSENT and not total
        totals[who] = "" if absent else f"{total:g}"
    return totals


def _class_list(room: Classroom, number: int) -> ClassList:
    """The newest list knows the most columns, but a worksheet belongs to one assignment."""
    record = PlatformRecord(room.folder)
    lists = record.lists()
    listed = next(reversed(lists.values()), None)
    if listed is None or listed.platform == PLAIN:
        rows = [Row(x.id, [x.id, x.name]) for x in room.students.values()]
        return ClassList(PLAIN, ["id", "name"], {"id": 0, "name": 1}, [], rows)
    if number in lists and WORKSHEET in (listed.platform, lists[number].platform):
        listed = lists[number]
    if listed.platform == WORKSHEET:
        for who, cells in listed.rows:
            # The download has the right numbers, even if this is another assignment's worksheet.
            if found := MOODLE.match(record.receipt(who, number).address):
                cells[0] = re.sub(r"\d+$", found["number"], cells[0])
    return listed


def _write_gradebook(
    room: Classroom, number: int, totals: dict[str, str], asked: str | None
) -> list[str]:
    key, listed = key_for(number, room.folder), _class_list(room, number)
    points = sum(part.points for part in key.parts.values())
    column, heading = _place_for_totals(listed, key, asked)
    path = room.folder / "export" / "gradebook.csv"
    save(path, gradebook(listed, column, heading, points, totals))

    graded = sum(bool(totals.get(who)) for who, _ in listed.rows)
    layout = "" if listed.platform == PLAIN else f", laid out for {listed.platform}"
    return [
        f"Wrote {graded} totals of assignment {number}, and {len(listed.rows) - graded} blanks, "
        f"under {heading!r} in {path}{layout}.",
        *_advice_on_column(listed, column, points),
        *_advice_on_import(listed, totals),
    ]


def _place_for_totals(listed: ClassList, key: Key, asked: str | None) -> tuple[int | None, str]:
    """The list's column for this assignment, or None if it needs a new one, and its heading."""
    if listed.platform == PLAIN:
        return None, asked or "total"
    column = column_for(listed, key.number, key.notebook.stem[2:], asked)
    return column, f"Assignment {key.number}" if column is None else listed.heading[column]


def _advice_on_column(listed: ClassList, column: int | None, points: float) -> list[str]:
    if listed.platform == PLAIN:
        return []
    if column is None:
        return ["That is a new column. To fill one of the class list's own, give --column."]
    theirs = points_possible(listed, column)
    if theirs in (None, points):
        return []
    return [
        f"The totals are out of {points:g}, but that column is out of {theirs:g}. Set it to "
        f"{points:g} on the platform before you import."
    ]


def _advice_on_import(listed: ClassList, totals: dict[str, str]) -> list[str]:
    said, on_list = [], {who for who, _ in listed.rows}
    if missing := [who for who, total in totals.items() if total and who not in on_list]:
        said.append(
            f"Marked, but not on the platform's list, and so left out: {', '.join(missing)}. Hand "
            "out again with a fresh list, and export again."
        )
    if listed.platform == GOOGLE:
        said.append("We know of no import in Google Classroom: copy the totals in from this sheet.")
    return said


def _worksheet_addresses(listed: ClassList | None) -> dict[str, str]:
    return {
        who: moodle_address(listed.name(cells), found[1])
        for who, cells in (listed.rows if listed else [])
        if listed and (found := PARTICIPANT.fullmatch(listed.cell(cells, "participant")))
    }


def _write_feedback(room: Classroom, number: int) -> list[str]:
    record, listed = PlatformRecord(room.folder), _class_list(room, number)
    addresses = _worksheet_addresses(listed)
    files, by_hand, missing = {}, [], []
    for who in room.students:
        page = room.folder / "feedback" / str(number) / f"{who}.html"
        if not page.exists():
            missing.append(who)
        elif address := record.receipt(who, number).address or addresses.get(who):
            files[f"{address}feedback_{number}.html"] = page.read_bytes()
        else:
            files[page.name] = page.read_bytes()
            by_hand.append(who)
    save(path := room.folder / "export" / "feedback.zip", _zipped(files))
    said = [f"Wrote {len(files)} feedback pages in {path}."]
    if len(by_hand) == len(files):
        said.append("Each is named by its student's id, to be sent one by one.")
    elif by_hand:
        said.append(
            "Upload it whole. The platform will pass over those who have no hand-in there, so send "
            f"theirs yourself: {', '.join(by_hand)}"
        )
    if missing:
        said.append(f"No feedback page yet, so mark again for: {', '.join(missing)}")
    return said


def zip_handouts(room: Classroom, number: int) -> str:
    """One zip for each student, with their notebook and stock, all within one zip."""
    addresses = _worksheet_addresses(PlatformRecord(room.folder).lists().get(number))
    files, stock = {}, key_for(number).stock_folder
    for who in room.students:
        folder = room.folder / "handouts" / who
        if notebooks := sorted(folder.glob(f"{number}_*.ipynb")):
            paths = [*notebooks, *sorted(x for x in folder.glob(f"{stock}/*") if x.is_file())]
            paths += [path for path in [own_rubric(number, folder)] if path.exists()]
            name = f"{addresses[who]}assignment_{number}.zip" if who in addresses else f"{who}.zip"
            files[name] = _zipped({x.relative_to(folder).as_posix(): x.read_bytes() for x in paths})
    save(path := room.folder / "export" / f"handouts_{number}.zip", _zipped(files))
    how = "Upload it to Moodle as feedback files." if addresses else "Send each student their own."
    return f"{path} holds a zip for each student. {how}"


def _zipped(files: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()
