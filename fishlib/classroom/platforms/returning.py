"""Zip the students' feedback and handouts, each under the name that the platform takes it by."""

import io
import zipfile
from collections.abc import Collection

from ..._checks.inputs import how_many
from ...course.key import key_for
from ...course.rubric import own_rubric
from ...files.writing import save
from ..enrolling.class_folder import Classroom
from ..enrolling.class_lists import ClassList
from ..enrolling.platform_record import PlatformRecord
from ..enrolling.worksheet import PARTICIPANT
from .senders import MOODLE, moodle_address


def _worksheet_addresses(listed: ClassList | None) -> dict[str, str]:
    """None for group work, where Moodle may read a participant's number as some group's."""
    if listed is None or "group" in listed.columns:
        return {}
    return {
        who: moodle_address(listed.name(cells), found[1])
        for who, cells in listed.rows
        if (found := PARTICIPANT.fullmatch(listed.cell(cells, "participant")))
    }


def zip_feedback(
    room: Classroom, number: int, listed: ClassList, students: Collection[str]
) -> list[str]:
    """Write the pages of these students, and say which the platform will not deliver as they are."""
    record = PlatformRecord(room.folder)
    receipts = {who: record.receipt(who, number) for who in students}
    in_groups = any(receipt.group for receipt in receipts.values())
    addresses = {} if in_groups else _worksheet_addresses(listed)
    files, by_hand, missing, misnamed = {}, [], [], []
    for who, receipt in receipts.items():
        page = room.folder / "feedback" / str(number) / f"{who}.html"
        if not page.exists():
            missing.append(who)
        elif address := receipt.address or addresses.get(who):
            files[f"{address}feedback_{number}.html"] = page.read_bytes()
            if not (MOODLE.match(address) or receipt.page_name.lower().endswith((".html", ".htm"))):
                misnamed.append(who)
        else:
            files[page.name] = page.read_bytes()
            by_hand.append(who)
    save(path := room.folder / "export" / "feedback.zip", _zipped(files))
    said = [f"Wrote {how_many(len(files), 'feedback page')} in {path}."]
    if len(by_hand) < len(files):
        said.append("Upload it whole, after the gradebook.")
    if by_hand and len(by_hand) == len(files):
        said.append("Each is named by its student's id, to be sent one by one.")
    elif by_hand:
        said.append(
            "The platform will pass over those who have no hand-in of their own there, so send "
            f"theirs yourself: {', '.join(by_hand)}"
        )
    if misnamed:
        said.append(
            "Canvas names each page after a file that was handed in, and we know of no HTML report "
            f"from these. Tell them to change their page's ending to .html: {', '.join(misnamed)}"
        )
    if missing:
        said.append(f"No feedback page yet, so mark again for: {', '.join(missing)}")
    return said


def zip_handouts(room: Classroom, number: int) -> str:
    """One zip for each student, with their notebook and stock, all within one zip."""
    record = PlatformRecord(room.folder)
    addresses, left = _worksheet_addresses(record.lists().get(number)), record.left()
    files, stock = {}, key_for(number).stock_folder
    for who in room.students:
        folder = room.folder / "handouts" / who
        if who not in left and (notebooks := sorted(folder.glob(f"{number}_*.ipynb"))):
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
