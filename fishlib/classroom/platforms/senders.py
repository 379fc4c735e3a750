"""Tell from a file's name in a bulk download who handed it in."""

import re
import unicodedata
from collections import defaultdict
from typing import NamedTuple

from ..enrolling.class_folder import Classroom
from ..enrolling.class_lists import squashed
from ..enrolling.platform_record import PlatformRecord
from ..enrolling.roster import plain_id

MOODLE = re.compile(r"(?P<name>.*?)_(?P<number>\d+)_assignsubmission_[a-z]+_?(?P<rest>.*)")
BLACKBOARD = re.compile(r"(?P<start>.+?)_attempt_(?P<time>\d{4}(-\d\d){5})_?(?P<rest>.*)")
CANVAS = re.compile(
    r"(?P<name>\S*?)(?P<late>[_-](?:LATE|late))?_(?P<user>\d+)_(?P<file>\d+)_(?P<rest>.+)"
)


class Sender(NamedTuple):
    """What a file's name says."""

    ids: set[str]  # everyone whom it fits
    rest: str  # the name that the student gave the file
    attempt: str = ""  # sorts by time
    address: str = ""  # how a file's name must start, to go back to this hand-in
    flags: tuple[str, ...] = ()


def moodle_address(name: str, participant: str) -> str:
    """Moodle takes what follows the first underscore for the participant's number.

    >>> moodle_address("Ben Okoro", "7002")
    'Ben Okoro_7002_assignsubmission_file_/'
    """
    name = re.sub(r'[_<>:"/\\|?*\x00-\x1f]', " ", name).strip(" .~")[:60]
    return f"{name or 'Participant'}_{participant}_assignsubmission_file_/"


def _unaccented(name: str) -> str:
    return squashed(unicodedata.normalize("NFKD", name))


class Senders:
    """The class, by every name and number that a download may use."""

    def __init__(self, room: Classroom) -> None:
        self.known: defaultdict[str, set[str]] = defaultdict(set)
        aliases = PlatformRecord(room.folder).aliases()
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
        if not (sender.address or sender.attempt):
            # A folder may be named like an id by chance, and hold a whole download.
            inner = (x.ids for place, x in found[1:] if not self._plain(parts[place]))
            sender = sender._replace(ids=sender.ids.union(*inner))
        return sender, tuple(filter(None, (sender.rest, *parts[k + 1 :]))) or (parts[k],)

    def _read(self, part: str) -> Sender | None:
        readers = (self._moodle, self._blackboard, self._plain, self._canvas, self._google)
        sender = next(filter(None, (read(part) for read in readers)), None)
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
        ids, flags = self._named(found["name"])
        if numbered := self._ids(found["number"], "participant"):
            # A number and a name that disagree fit two people.
            ids, flags = numbered if numbered <= ids else numbered | ids, ()
        address = moodle_address(found["name"], found["number"])
        return Sender(ids, found["rest"], "", address, flags)

    def _blackboard(self, part: str) -> Sender | None:
        if not (found := BLACKBOARD.fullmatch(part)):
            return None
        words = found["start"].split("_")  # the title and the username may both hold underscores
        endings = ["_".join(words[k:]) for k in range(1, len(words))]
        ids = {who for text in endings for who in self._ids(text, "login", "id", "mailbox")}
        rest = f"receipt {found['time']}.txt" if found["rest"] == ".txt" else found["rest"]
        return Sender(ids, rest, found["time"])

    def _canvas(self, part: str) -> Sender | None:
        if not (found := CANVAS.fullmatch(part)):
            return None
        flags: tuple[str, ...] = ()
        if not (ids := self._ids(found["user"], "canvas")):
            ids, flags = self._named(found["name"])
            ids -= self.has_canvas_ids  # a namesake with another number is someone else
        ids = ids or self._ids(found["user"], "id") - self.has_canvas_ids
        flags += ("Canvas marked it late",) if found["late"] else ()
        # Canvas takes the first two numbers in a name for the student and their file.
        name = re.sub(r"[\W\d_]", "", found["name"])[:60] or "student"
        address = f"{name}_{found['user']}_{found['file']}_"
        return Sender(ids, found["rest"], found["file"].zfill(20), address, flags)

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
