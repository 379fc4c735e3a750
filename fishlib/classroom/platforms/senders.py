"""Tell from a file's name in a bulk download who handed it in."""

import re
import unicodedata
from collections import defaultdict
from typing import NamedTuple

from ..enrolling import class_lists
from ..enrolling.class_folder import Classroom
from ..enrolling.class_lists import squashed
from ..enrolling.platform_record import PlatformRecord
from ..enrolling.roster import plain_id
from .groups import groups_of

# Those who are in no group hand in as "Default group", with no number.
MOODLE = re.compile(r"(?P<name>.*?)(_(?P<number>\d+))?_assignsubmission_[a-z]+_?(?P<rest>.*)")
BLACKBOARD = re.compile(r"(?P<start>.+?)_attempt_(?P<time>\d{4}(-\d\d){5})_?(?P<rest>.*)")
CANVAS = re.compile(  # what follows the name; typed text and links have no file's number
    r"(?P<late>[_-](?:LATE|late))?_(?P<user>\d+)_"
    r"(?:(?P<file>\d+)_|(?=(?:text|link)\.html$))(?P<rest>.+)"
)
ANONYMOUS = re.compile(r"(LATE_)?anon_[A-Za-z0-9]{5}_(\d+_.+|text\.html|link\.html)")
GROUP_FLAG = "handed in under the name"


class Sender(NamedTuple):
    """What a file's name says."""

    ids: set[str]  # everyone whom it fits
    rest: str  # the name that the student gave the file
    attempt: str = ""  # sorts by time
    address: str = ""  # how a file's name must start, to go back to this hand-in
    flags: tuple[str, ...] = ()
    group: str = ""  # the name that it came under, if that is not a student's
    platform: str = ""  # that named the file, where the name shows it


def moodle_address(name: str, participant: str) -> str:
    """Moodle takes what follows the first underscore for the participant's number.

    >>> moodle_address("Ben Okoro", "7002")
    'Ben Okoro_7002_assignsubmission_file_/'
    """
    name = re.sub(r'[_<>:"/\\|?*\x00-\x1f]', " ", name).strip(" .~")[:60]
    return f"{name or 'Participant'}_{participant}_assignsubmission_file_/"


def _unaccented(name: str) -> str:
    return squashed(unicodedata.normalize("NFKD", name))


def _words(name: str) -> set[str]:
    return {_unaccented(word) for word in re.split(r"[\s,_-]+", name)} - {""}


class Senders:
    """The class, by every name and number that a download may use."""

    def __init__(self, room: Classroom) -> None:
        self.known: defaultdict[str, set[str]] = defaultdict(set)
        self.room, record = room, PlatformRecord(room.folder)
        aliases = record.aliases()
        self.groups = {name for number in room.assignments for name in groups_of(room, number)}
        self.platforms = {  # those that the class's lists came from
            class_lists.MOODLE if listed.platform == class_lists.WORKSHEET else listed.platform
            for listed in record.lists().values()
        } - {class_lists.PLAIN}
        # What Moodle calls everybody while it hides their names, in the worksheet's language.
        self.hidden_names = {"participant"} | {
            squashed(listed.cell(cells, "participant")).rstrip("0123456789")
            for listed in record.lists().values()
            for _, cells in listed.rows[:1]
            if "participant" in listed.columns
        }
        for who, name, _ in room.students.values():
            keys = [f"id:{plain_id(who)}", *aliases.get(who, [])]
            mailboxes = [x.split(":", 1)[1].split("@")[0] for x in keys if "@" in x]
            keys += [f"mailbox:{x}" for x in mailboxes] + [
                f"near:{_unaccented(x)}" for x in mailboxes
            ]
            words = name.replace(",", " ").split()
            for k in range(len(words)):  # the family name may come first, and be several words
                turned = "".join(words[k:] + words[:k])
                keys += [f"name:{squashed(turned)}", f"near:{_unaccented(turned)}"]
            for key in keys:
                self.known[key].add(who)
        self.has_canvas_ids = {who for who in aliases if any("canvas:" in x for x in aliases[who])}

    def of(self, parts: tuple[str, ...]) -> tuple[Sender, tuple[str, ...]]:
        """Who sent a file, and its place within what they sent."""
        found = [(k, sender) for k, part in enumerate(parts) if (sender := self._read(part))]
        if not found:
            return Sender(set(), ""), parts
        k, sender = found[0]
        if not (sender.address or sender.attempt or sender.group):
            # A folder may be named like an id by chance, and hold a whole download.
            inner = (x.ids for place, x in found[1:] if not self._plain(parts[place]))
            sender = sender._replace(ids=sender.ids.union(*inner))
        return sender, tuple(filter(None, (sender.rest, *parts[k + 1 :]))) or (parts[k],)

    def is_foreign(self, platform: str) -> bool:
        """Whether the class has lists from some platform, but none from this one."""
        return bool(platform and self.platforms) and platform not in self.platforms

    def _read(self, part: str) -> Sender | None:
        readers = {
            self._moodle: class_lists.MOODLE,
            self._blackboard: class_lists.BLACKBOARD,
            self._plain: "",
            self._canvas: class_lists.CANVAS,
            self._google: "",
        }
        readings = (x._replace(platform=readers[read]) for read in readers if (x := read(part)))
        sender = next(readings, None)
        # A folder such as term_2026_10_work only looks like one of Canvas's files.
        return None if sender and not sender.ids and sender.attempt and "." not in part else sender

    def _ids(self, text: str, *kinds: str) -> set[str]:
        """Those whom the first kind that fits anybody calls so."""
        found = (self.known.get(f"{kind}:{plain_id(text)}") for kind in kinds)
        return set(next(filter(None, found), ()))

    def _named(self, name: str) -> tuple[set[str], tuple[str, ...]]:
        """A platform may drop accents, so José and Jose are not told apart by name."""
        near = self._ids(_unaccented(name), "near") if _unaccented(name) else set()
        if self._ids(squashed(name), "name"):
            return near, ()
        return near, (f"matched by name alone, which the download spells {name}",)

    def _moodle(self, part: str) -> Sender | None:
        if not (found := MOODLE.fullmatch(part)):
            return None
        name, number = found["name"], found["number"] or ""
        ids, flags = self._named(name)
        numbered = self._ids(number, "participant") if number else set()
        if ids and number:
            if numbered:  # a number and a name that disagree fit two people
                ids, flags = numbered if numbered <= ids else numbered | ids, ()
        elif squashed(name) not in self.groups and self._may_be_called(numbered, name):
            ids, flags = numbered, ()
        elif squashed(name).rstrip("0123456789") in self.hidden_names:
            ids = set()
        elif self.is_foreign(class_lists.MOODLE) and squashed(name) not in self.groups:
            ids = set()  # far likelier a student of another class than a group of this one
        else:  # Moodle numbers its groups apart from its participants, so the number tells nothing
            return Sender(set(), found["rest"], group=name)
        return Sender(ids, found["rest"], "", moodle_address(name, number), flags)

    def _may_be_called(self, ids: set[str], name: str) -> bool:
        """A site may add a username or a middle name to a student's name, or hide it."""
        if ids and squashed(name).rstrip("0123456789") in self.hidden_names:
            return True
        theirs = [_words(self.room.students[who].name) for who in ids]
        return any(x <= _words(name) or len(x & _words(name)) >= 2 for x in theirs)

    def _blackboard(self, part: str) -> Sender | None:
        if not (found := BLACKBOARD.fullmatch(part)):
            return None
        words = found["start"].split("_")  # the title and the username may both hold underscores
        endings = ["_".join(words[k:]) for k in range(1, len(words))]
        ids = {who for text in endings for who in self._ids(text, "login", "id", "mailbox")}
        rest = f"receipt {found['time']}.txt" if found["rest"] == ".txt" else found["rest"]
        return Sender(ids, rest, found["time"])

    def _canvas(self, part: str) -> Sender | None:
        # A group's name may end in a number, so the student's is not always the first.
        starts = range(len(re.split(r"\s", part)[0]))
        readings = [found for k in starts if (found := CANVAS.fullmatch(part, k))]
        if not readings or ANONYMOUS.fullmatch(part):
            return None
        found = next((x for x in readings if self._ids(x["user"], "canvas")), readings[0])
        name, user, file = part[: found.start()], found["user"], found["file"] or ""
        late = ("Canvas marked it late",) if found["late"] else ()
        named, flags = self._named(name)
        if ids := self._ids(user, "canvas"):
            flags = ()
        else:  # a namesake with another number is someone else
            ids = named - self.has_canvas_ids or self._ids(user, "id") - self.has_canvas_ids
        if ids and squashed(name) and not ids & named and not self._is_spelt_from(ids, name):
            # Canvas gives a group's name, with the number of one member.
            return Sender(ids, found["rest"], file.zfill(20), flags=late, group=name)
        # Canvas takes the first two numbers in a name for the student and their file.
        letters = re.sub(r"[\W\d_]", "", name)[:60] or "student"
        address = f"{letters}_{user}_{file}_" if file else ""
        return Sender(ids, found["rest"], file.zfill(20), address, flags + late)

    def _is_spelt_from(self, ids: set[str], name: str) -> bool:
        """Canvas runs a name's words together, and some releases drop its accented letters."""
        letters = [self.room.students[who].name.casefold() for who in ids]
        ours = sorted(re.findall("[a-z]", name.casefold()))
        return any(sorted(re.findall("[a-z]", theirs)) == ours for theirs in letters)

    def _google(self, part: str) -> Sender | None:
        for dash in re.finditer(" - ", part):
            ids, flags = self._named(part[: dash.start()])
            if ids:
                return Sender(ids, part[dash.end() :], flags=flags)
        return None

    def _plain(self, part: str) -> Sender | None:
        """A folder, notebook or zip that is named by an id."""
        stem = re.sub(r"(?i)\.(ipynb|zip)$", "", part)
        ids = self._ids(stem, "id", "login", "email")
        return Sender(ids, "" if stem == part else part) if ids else None
