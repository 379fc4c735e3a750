"""File a learning platform's bulk download under the students who handed it in."""

import glob
import tempfile
from collections import Counter, defaultdict
from pathlib import Path

from ..._checks.inputs import how_many
from ...course.key import key_for
from ...errors import InputError
from ..enrolling.class_folder import Classroom
from ..enrolling.class_lists import squashed
from ..enrolling.platform_record import PlatformRecord
from ..submissions import collected_folder
from .filing import file_hand_in
from .groups import ask_for_members, caution, groups_of
from .pieces import Piece, examined
from .senders import ANONYMOUS, GROUP_FLAG, Sender, Senders
from .unpacking import File, Unpacker

STOCK_FOLDERS = [("stock",), ("stock_4",)]
GROUP = "group:"  # no id has a colon, so this marks a group among the senders
NOBODY = "it matches nobody in the class"


def open_class(folder: Path, number: int | None) -> Classroom:
    """The class in `folder`, which must have been given that assignment."""
    room = Classroom(folder)
    if not room.students:
        raise InputError(f"{folder} is not a class folder. Give the one that hand-out wrote.")
    if number is not None and number not in room.assignments:
        raise InputError(f"Assignment {number} was not handed out in {folder}. Hand it out first.")
    return room


def collect(folder: Path, download: Path, number: int | None = None) -> str:
    """Gives an account of every file. The download itself is never changed."""
    room = open_class(folder, number)
    ours, theirs = (folder / "submissions").resolve(), download.resolve()
    if ours.is_relative_to(theirs):
        raise InputError(f"{download} holds the class's own submissions. Give only the download.")
    senders, record = Senders(room), PlatformRecord(room.folder)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        unpacker = Unpacker(Path(scratch))
        files = unpacker.download(download)
        _refuse_if_anonymous(download, files)
        sent, unplaced, stock_files = _sort(room, senders, unpacker, files)
        if not (sent or unplaced or unpacker.refused):
            raise InputError(f"{download} holds no files. Download the submissions again.")
        number = number or _assignment_of_most(room, sent)
        said = _from_elsewhere(download, senders, files, sent) + _share_out(room, number, sent)
        new = 0
        for who, pieces in sent.items():
            changed, remarks = file_hand_in(room, room.students[who], number, pieces)
            new += changed
            if changed and who in (left := record.left()):
                record.save_left(left - {who})
                remarks.append("was taken to have left, but has handed in, and is back")
            said += [f"{who}: {remark}" for remark in remarks]
    said += _account_for(room, senders, number, unplaced + unpacker.refused, set(sent))
    if unplaced:
        said.append(
            "To file those, hand out again with a fresh class list (from Moodle, this assignment's "
            "grading worksheet) and collect again, or put each in submissions/ID yourself."
        )
    if unpacker.clutter or stock_files:
        one = unpacker.clutter == 1
        clutter = "checkpoint or system file" if one else "checkpoints and system files"
        said.append(
            f"Left out {unpacker.clutter} {clutter}, and {how_many(stock_files, 'file')} from "
            "copies of the stock folder."
        )
    said += _still_absent(room, number)
    first = f"Collected assignment {number} from {how_many(len(sent), 'student')} ({new} new)"
    return "\n".join([f"{first} in {ours}.", *said])


def _from_elsewhere(
    download: Path, senders: Senders, files: list[File], sent: dict[str, list[Piece]]
) -> list[str]:
    """A download from another platform than the class's list may be another class's."""
    platforms = {senders.of(file.parts)[0].platform for file in files}
    if not (foreign := sorted(filter(senders.is_foreign, platforms))):
        return []
    said = (
        f"{download.name} has files from {' and '.join(foreign)}, but this class's list is from "
        f"{' and '.join(sorted(senders.platforms))}. Check that it is this class's download."
    )
    filed = [who for who in sent if any(x.sender.platform in foreign for x in sent[who])]
    if filed := [who for who in filed if not who.startswith(GROUP)]:
        said += (
            f" Work was filed by name or id alone for: {', '.join(sorted(filed))}. If it is not "
            "theirs, take it out of submissions/ID, where .earlier has whatever it replaced."
        )
    return [said]


def _refuse_if_anonymous(download: Path, files: list[File]) -> None:
    if files and all(ANONYMOUS.fullmatch(file.parts[-1]) for file in files):
        raise InputError(
            f"{download.name} is from a Canvas assignment with anonymous grading. Its files do not "
            "say whose they are, and Canvas imports no grades while it hides the names. Turn "
            "anonymous grading off, and download the submissions again. fishlib's desk hides "
            "the names as you mark."
        )


def _share_out(room: Classroom, number: int, sent: dict[str, list[Piece]]) -> list[str]:
    """Put each group's files in `sent` under its members instead. Gives what must be asked."""
    groups, said, unknown = groups_of(room, number), [], []
    for label in [x for x in sent if x.startswith(GROUP)]:
        pieces, name = sent.pop(label), label.removeprefix(GROUP)
        members = groups.get(squashed(name), set()) | pieces[0].sender.ids
        flag = f"{GROUP_FLAG} {name}, for {', '.join(sorted(members))}"
        if squashed(name) not in groups:
            unknown.append(name)
            flag += f" alone: if that is a group, name its members in groups_{number}.csv"
            said += (
                [] if members else [f"Not filed: {x.file.shown}, because {NOBODY}." for x in pieces]
            )
        flag = "; ".join([flag, *caution(room, members, key_for(number, room.folder).has_secret)])
        for who in sorted(members):
            for x in pieces:
                sender = x.sender._replace(flags=(*x.sender.flags, flag))
                sent[who].append(examined(room, who, x.file, sender, x.parts))
    return said + ([ask_for_members(room, number, unknown)] if unknown else [])


def _still_absent(room: Classroom, number: int) -> list[str]:
    left = PlatformRecord(room.folder).left()
    students = [x for x in room.students.values() if x.id not in left]
    absent = [x.id for x in students if not collected_folder(room, x, number).exists()]
    return [f"Nothing collected yet from {len(absent)}: {', '.join(absent)}"] if absent else []


def _is_stock_file(room: Classroom, parts: tuple[str, ...]) -> bool:
    """One that we handed out. A file that the student added to that folder is their own."""
    if parts[-2:-1] not in STOCK_FOLDERS:
        return False
    return any((room.folder / "handouts").glob(f"*/{parts[-2]}/{glob.escape(parts[-1])}"))


def _is_nobodys(sender: Sender) -> bool:
    """Whether a name fits no student, and is not one that a platform gives to a hand-in."""
    return not (sender.ids or sender.address or sender.attempt or sender.group)


def _sort(
    room: Classroom, senders: Senders, unpacker: Unpacker, files: list[File]
) -> tuple[dict[str, list[Piece]], list[tuple[File, str]], int]:
    """Each sender's files, those that are nobody's with the reason, and a count of stock files."""
    sent: dict[str, list[Piece]] = defaultdict(list)
    unplaced, zips, stock_files = [], [], 0
    waiting = [(file, *senders.of(file.parts)) for file in files]
    while waiting:
        file, sender, parts = waiting.pop(0)
        who = min(sender.ids) if len(sender.ids) == 1 else ""
        label = GROUP + sender.group if sender.group else who
        if file.is_zip and label:  # whatever the names inside say, it is theirs
            inner = unpacker.inner_zip(file)
            waiting += [(x, sender, parts[:-1] + x.parts[len(file.parts) :]) for x in inner]
            if inner:
                zips.append((label, examined(room, who, file, sender, parts)))
        elif file.is_zip and _is_nobodys(sender):  # it may hold several students' files
            waiting += [(x, *senders.of(x.parts)) for x in unpacker.inner_zip(file)]
        elif len(sender.ids) > 1:
            unplaced.append((file, f"it fits {' and '.join(sorted(sender.ids))}"))
        elif not label:
            unplaced.append((file, NOBODY))
        elif _is_stock_file(room, parts):
            stock_files += 1
        else:
            sent[label].append(examined(room, who, file, sender, parts))
    for label, piece in zips:  # a notebook may read one whole
        if label in sent:
            sent[label].append(piece)
    return sent, unplaced, stock_files


def _assignment_of_most(room: Classroom, sent: dict[str, list[Piece]]) -> int:
    """A zipped folder also holds its owner's earlier assignments, so only their latest counts."""
    votes: Counter[int] = Counter()
    for pieces in sent.values():
        if known := [(x.worked, x.number) for x in pieces if x.number in room.assignments]:
            votes[max(known)[1] or 0] += 1
    return max(room.assignments, key=lambda number: (votes[number], number))


def _account_for(
    room: Classroom, senders: Senders, number: int, left: list[tuple[File, str]], filed: set[str]
) -> list[str]:
    """A student whose file was not filed must not pass for one who handed in nothing."""
    record = PlatformRecord(room.folder)
    mix_ups: dict[str, list[str]] = {who: [] for who in filed}
    for file, why in left:
        for who in senders.of(file.parts)[0].ids:
            mix_ups.setdefault(who, []).append(f"{file.shown} was not collected: {why}")
    for who, notes in mix_ups.items():
        receipt = record.receipt(who, number)
        receipt.mix_ups = notes[:3]
        record.save_receipt(who, number, receipt)
    return [f"Not filed: {file.shown}, because {why}." for file, why in left]
