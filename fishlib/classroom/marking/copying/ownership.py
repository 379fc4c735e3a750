"""Signs that a notebook was another student's: their name, or their stock."""

import re
from collections import Counter

from ....course.notebook_file import read_cells
from ....course.student_work import own_work
from ....files.catalogue import load, names
from ...results.script import Script
from .likeness import plain_words

MY_NAME = re.compile(r"""(?m)^my_name\s*=\s*(["'])(.*?)\1""")
# Loading a stock under another variable, to compare with, is fine.
CHOSEN = re.compile(
    r"""(?m)^(?:[^#\n]*\bwork\.stock|stock\s*=\s*(?:\w+\.)?load)\(\s*(?:\w+\s*=\s*)?["'](\w+)["']"""
)
COMPARING = re.compile(
    r" (chapters?|(un)?like|than|compar\w+|similar\w*|example|as (in|for|with)) "
)
CLAIMING = re.compile(r" (my stock|our stock|(i|we) (have )?assess\w*) ")


def _plain(text: str) -> str:
    """With a space at each end, so that `in` finds only whole words."""
    return f" {' '.join(plain_words(text))} "


class Owners:
    """The names and the stocks of a class."""

    def __init__(self, scripts: list[Script]) -> None:
        self.people: dict[tuple[str, ...], str] = {}  # ids, by the words of a name in either order
        self.titles = {_plain(load(x).name): load(x).name for x in names()}
        self.real = set(self.titles)
        self.holders: dict[str, list[str]] = {}
        for script in scripts:
            words = plain_words(script.student.name)
            if len(words) > 1:
                for k in range(len(words)):
                    self.people.setdefault((*words[k:], *words[:k]), script.student.id)
            if script.stock is not None and len(plain_words(script.stock.name)) > 1:
                self.titles[_plain(script.stock.name)] = script.stock.name
                self.holders.setdefault(_plain(script.stock.name), []).append(script.student.id)
        self.lengths = sorted({len(name) for name in self.people})
        self.first_words = {name[0] for name in self.people}
        titles = sorted((x.strip() for x in self.titles), key=len, reverse=True)
        self.any_stock = re.compile(f" (?:{'|'.join(map(re.escape, titles))})(?= )")
        blank = "\n".join(cell.source for cell in read_cells(scripts[0].key.notebook))
        self.in_blank = set(CHOSEN.findall(blank))
        self.no_name = [plain_words(name) for _, name in MY_NAME.findall(blank)]

    def flags(self, script: Script) -> list[str]:
        """At most one for a name, and one for a stock."""
        cells = [cell for _, cell in own_work(script.cells, script.key)]
        code = "\n".join(cell.source for cell in cells if cell.kind == "code")
        text = "\n\n".join(cell.source for cell in cells if cell.kind != "code")
        name = self._signed(script, code) or self._named(script, f"{text}\n{code}")
        stock = self._chosen(script, code) or self._shown(script) or self._told(script, text)
        return [flag for flag in (name, stock) if flag]

    def _signed(self, script: Script, code: str) -> str | None:
        own = set(plain_words(script.student.name))
        for _, name in MY_NAME.findall(code):
            words = plain_words(name)
            if set(words) <= own or words in self.no_name:
                continue
            if who := self.people.get(tuple(words)):
                return f"my_name is {name[:60]}, who is {who}"
            if len(words) > 1 and own.isdisjoint(words):  # one word may be a nickname
                return f"my_name is {name[:60]}, who is not on the class list"
        return None

    def _named(self, script: Script, text: str) -> str | None:
        own, words = set(plain_words(script.student.name)), plain_words(text)
        starts = [k for k, word in enumerate(words) if word in self.first_words]
        phrases = [tuple(words[k : k + length]) for k in starts for length in self.lengths]
        found = sorted({self.people[x] for x in phrases if x in self.people and not set(x) <= own})
        return f"the notebook has the full name of {', '.join(found[:3])} in it" if found else None

    def _whose(self, title: str) -> str:
        holders = self.holders.get(title, [])
        whose = f"{holders[0]}'s stock" if len(holders) == 1 else "not the student's stock"
        return f"{self.titles[title]}, which is {whose}"

    def _stocks_in(self, plain: str) -> list[str]:
        return [f"{title} " for title in self.any_stock.findall(plain)]

    def _chosen(self, script: Script, code: str) -> str | None:
        for match in CHOSEN.finditer(code):
            name = match[1]
            if name not in names() or name in self.in_blank and "work.stock" in match[0]:
                continue
            if name != script.student.stock and _plain(load(name).name) != _own(script):
                return f"the code asks for {self._whose(_plain(load(name).name))}"
        return None

    def _shown(self, script: Script) -> str | None:
        """An output is about the stock that it begins with. A description may name another."""
        about = []
        for cell in script.code_cells:
            starts = [_plain(output.get("text/plain", "")[:100]) for output in cell.outputs]
            titles = [f"{m[0]} " for x in starts if (m := self.any_stock.match(x))]
            if "whose" in cell.tags and titles:
                about = titles[:1]
                break
            about += titles if "load(" not in cell.source else []
        if about and _own(script) not in about:
            return f"the saved outputs are of {self._whose(about[0])}"
        return None

    def _told(self, script: Script, text: str) -> str | None:
        """Anyone may mention a real stock, so that counts only if it takes the place of their own."""
        own, plain = _own(script), _plain(text)
        others = [title for title in self._stocks_in(plain) if title != own]
        if not others or script.stock is None:
            return None
        if private := list(filter(self._is_simulated, others)):
            return f"the words name {self._whose(private[0])}"
        if own in plain:
            return None
        described = _plain(f"{script.stock.description} {script.stock.notes}")
        for title, weight in self._mentions(text).most_common():
            if weight > 1 and title not in described:
                return f"the words are about {self._whose(title)}"
        return None

    def _is_simulated(self, title: str) -> bool:
        return title not in self.real and title.startswith(" simulated ")

    def _mentions(self, text: str) -> Counter[str]:
        """How often each stock is named. A claim to it counts twice, and a comparison not at all."""
        weights: Counter[str] = Counter()
        for sentence in map(_plain, re.split(r"[.!?]\s|\n\n", text)):
            if not COMPARING.search(sentence):
                for title in self._stocks_in(sentence):
                    weights[title] += 2 if CLAIMING.search(sentence) else 1
        return weights


def _own(script: Script) -> str:
    return _plain(script.stock.name if script.stock is not None else script.student.stock)
