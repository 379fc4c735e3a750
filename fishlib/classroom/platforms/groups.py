"""Who is in the groups that a download names. Neither platform's download says."""

import csv
import io
from collections import defaultdict
from pathlib import Path

from ...files.cells.text import as_text
from ...files.writing import save
from ..enrolling.class_folder import Classroom
from ..enrolling.class_lists import squashed
from ..enrolling.platform_record import PlatformRecord
from ..enrolling.roster import plain_id, read_records


def _sheet(room: Classroom, number: int) -> Path:
    return room.folder / f"groups_{number}.csv"


def groups_of(room: Classroom, number: int) -> dict[str, set[str]]:
    """The members by the group's squashed name: from Moodle's worksheet, or as typed over it."""
    group_of = {}
    if listed := PlatformRecord(room.folder).lists().get(number):
        group_of = {who: listed.cell(cells, "group") for who, cells in listed.rows}
    known, path = {plain_id(who): who for who in room.students}, _sheet(room, number)
    for _, record in read_records(path) if path.exists() else []:
        typed = next((text for name, text in record.items() if squashed(name) == "group"), "")
        if typed and plain_id(record["id"]) in known:
            group_of[known[plain_id(record["id"])]] = typed
    members = defaultdict(set)
    for who, group in group_of.items():
        if squashed(group) and who in room.students:
            members[squashed(group)].add(who)
    return dict(members)


def ask_for_members(room: Classroom, number: int, groups: list[str]) -> str:
    """Write a sheet for the instructor to fill in, unless there is one. Gives the question."""
    if not (path := _sheet(room, number)).exists():
        rows = [(x.id, as_text(x.name), "") for x in room.students.values()]
        csv.writer(text := io.StringIO()).writerows([("id", "name", "group"), *rows])
        save(path, text.getvalue(), "utf-8-sig")
    return (
        f"These names match no student here, and may be people or may be groups: {', '.join(groups)}. "
        "For a person, check that this is the right class, and hand out again with a list that has "
        f"them. For a group, type its name beside its members in {path}. Then collect again."
    )


def caution(room: Classroom, members: set[str], has_secret: bool) -> list[str]:
    """A group works on one stock, but each member's copy is marked on their own."""
    stocks = {room.students[who].stock for who in members}
    if len(members) == 1 or (room.shared and stocks == {room.shared} and not has_secret):
        return []
    return ["its members have different stocks, and each is marked on their own: compare them"]
