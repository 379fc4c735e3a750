"""Hide who wrote an answer, so that the marker judges the words alone.

This is against bias, not against a marker who wants to know. A name that is drawn in a picture
stays, and so does a nickname that is neither on the class list nor in `my_name`.
"""

import re
from collections.abc import Iterable

from ..enrolling.roster import Student
from ..marking.copying.likeness import plain_words

HIDDEN = "[name]"
WORD = re.compile(r"(?:[^\W\d_]|[\u0300-\u036f])+")  # a Mac may store an accent after its letter
BETWEEN_NAMES = re.compile(r"[\s_.,'-]{1,3}")
EMAIL = r"(?<![\w.+-])[\w.+-]{1,64}@[\w-]+\.[\w.-]*\w"
HOME_FOLDER = r"(?:(?<=[\\/]Users[\\/])|(?<=\\Users\\\\)|(?<=/home/))[^\\/\n]{1,40}(?=[\\/])"
UNSPACED = re.compile(r"[\u0e00-\u0eff\u3040-\u9fff\uac00-\ud7af]{2,}")  # Thai, Chinese, Korean...


def _plain(word: str) -> str:
    return "".join(plain_words(word))


def _words_of(name: str) -> list[str]:
    return [_plain(word) for word in WORD.findall(name)]


class ClassNames:
    """What is hidden in every answer: anyone's full name or id. `ordinary` is the course's text."""

    def __init__(self, students: Iterable[Student], ordinary: str) -> None:
        self.ordinary = set(WORD.findall(ordinary))
        self.pairs: set[tuple[str, str]] = set()
        self.ids: list[str] = []
        for student in students:
            words = _words_of(student.name)
            self.pairs |= {(x, y) for x in words for y in words if x != y}
            if self._stands_out(student.id):
                self.ids.append(student.id)

    def _stands_out(self, who: str) -> bool:
        """To hide an id such as 12, 2019 or "f" would spoil the answers, and so give it away."""
        if who.isdigit():
            return len(who) >= 5 or (len(who) >= 3 and who.startswith("0"))
        return len(who) >= 3 and who not in self.ordinary


class Mask:
    """For one student's work. `names` are what they are called, and `files` what they handed in."""

    def __init__(self, everyone: ClassNames, names: Iterable[str], files: Iterable[str]) -> None:
        self.everyone, self.own = everyone, set[str]()
        self.pairs = set(everyone.pairs)
        unspaced = []
        for name in names:
            words = _words_of(name)
            self.own |= {word for word in words if len(word) > 1}
            pairs = {(x, y) for x in words for y in words if x != y}
            self.own |= {x + y for x, y in pairs}  # annaberg
            self.pairs |= pairs
            unspaced += UNSPACED.findall(name)
        longest_first = sorted([*files, *everyone.ids], key=len, reverse=True)
        whole = "|".join(map(re.escape, longest_first)) or "(?!)"
        # Not within a word, nor among the digits of a number such as 0.007.
        whole = rf"(?<![^\W_])(?<!\d\.)(?:{whole})(?![^\W_]|\.\d)"
        self.literal = re.compile("|".join([EMAIL, HOME_FOLDER, whole, *unspaced]), re.IGNORECASE)

    def __call__(self, text: str) -> str:
        """Plain text, with the names taken out."""
        return HIDDEN.join(map(self._without_names, self.literal.split(text)))

    def _without_names(self, text: str) -> str:
        words = list(WORD.finditer(text))
        plain = [_plain(word[0]) for word in words]
        # A student called Pope may still write of Pope's approximation.
        hide = [
            same in self.own and word[0] not in self.everyone.ordinary
            for word, same in zip(words, plain, strict=True)
        ]
        joined = [False] * len(words)  # to the word before, as parts of one name
        for k in range(1, len(words)):
            between = text[words[k - 1].end() : words[k].start()]
            if (plain[k - 1], plain[k]) in self.pairs and BETWEEN_NAMES.fullmatch(between):
                hide[k - 1] = hide[k] = joined[k] = True
        pieces, done = [], 0
        for k, word in enumerate(words):
            if hide[k]:
                pieces += [] if joined[k] else [text[done : word.start()], HIDDEN]
                done = word.end()
        return "".join([*pieces, text[done:]])
