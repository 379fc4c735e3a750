"""Copies are flagged, and honest work is not. With -s, the counts in docs/evidence.md are printed."""

import random
import re
from pathlib import Path

import pytest

import fishlib as fl
from fishlib.classroom.enrolling.roster import Student
from fishlib.classroom.marking.copying import alike as copying
from fishlib.classroom.marking.copying.by_hand import library_flags
from fishlib.classroom.results.script import Script
from fishlib.course.earlier import earlier_texts
from fishlib.course.key import key_for
from fishlib.course.notebook_file import Cell, read_cells
from fishlib.course.student_work import is_ours, words_in_code, written_answers

HERE = Path(__file__).parent
NUMBERS = sorted(int(path.stem) for path in HERE.glob("honest/*.txt"))


def code(source, shown=None, tags=()):
    return Cell("code", source, False, list(tags), [{"text/plain": shown}] if shown else [])


def words(source, part="report"):
    return Cell("markdown", source, False, [part], [])


def honest(number, group=""):
    blank = [x for x in read_cells(key_for(number).notebook) if "= ..." not in x.source]
    notebooks = []
    for text in (HERE / "honest" / f"{number}.txt").read_text("utf-8").split("\n=== ")[1:]:
        first, *answers = [piece.split("\n", 1) for piece in text.split("\n--- ")]
        if first[0].startswith(group):
            notebooks.append([*blank, code(first[1]), *(words(x, part) for part, x in answers)])
    if number == 1 and group != "set":
        cells = read_cells(HERE / "notebooks" / "honest.ipynb")
        notebooks.append([x for x in cells if "whose" not in x.tags])
    return notebooks


def solution(number):
    return read_cells(key_for(number).folder / "master.ipynb")


def flags_of(number, notebooks, stock="north_sea_saithe"):
    key = key_for(number)
    scripts = [
        Script(Student(f"s{k}", f"Pupil{k} Test", stock), key, cells=cells, stock=fl.load(stock))
        for k, cells in enumerate(notebooks)
    ]
    copying.add_flags(key, scripts)
    return [script.flags for script in scripts]


def renamed(cells, key):
    text = "\n".join(x.source for x in cells if x.kind == "code")
    names = set(re.findall(r"(?m)^\s*(\w+) = ", text)) - {"work", "stock", "my_name"}
    pattern = re.compile(rf"(?<![.\w\"])({'|'.join(names)})\b")
    return [code(pattern.sub(r"my_\1", x.source)) if x.kind == "code" else x for x in cells]


def commented(cells, key):
    return [code(x.source.replace("\n", "  # my step\n")) if x.kind == "code" else x for x in cells]


def split(cells, key):
    pieces = [
        map(code, re.split(r"\n(?=\w)", x.source)) if x.kind == "code" else [x] for x in cells
    ]
    return [cell for piece in pieces for cell in piece]


def reworded(cells, key):
    def changed(text):
        return " ".join("indeed" if k % 8 == 7 else x for k, x in enumerate(text.split()))

    return [
        x if x.kind == "code" or is_ours(x, key) else x._replace(source=changed(x.source))
        for x in cells
    ]


def all_four(cells, key):
    return split(commented(renamed(reworded(cells, key), key), key), key)


DISGUISES = [lambda cells, key: cells, renamed, commented, split, reworded, all_four]


@pytest.mark.parametrize("number", NUMBERS)
def test_honest_work_is_not_flagged(number):
    flags = flags_of(number, honest(number))
    print(f"\n{sum(map(bool, flags))} of {len(flags)} honest notebooks flagged")
    assert not any(flags)


@pytest.mark.parametrize("number", NUMBERS)
def test_the_solution_is_flagged_even_if_the_whole_class_hands_it_in(number):
    copies = [disguise(solution(number), key_for(number)) for disguise in DISGUISES]
    for of_code, of_words, *_ in flags_of(number, copies):
        assert re.match(r"the code has \d+% of the worked solution", of_code)
        assert re.match(r"the words have \d+% of the worked solution", of_words)


@pytest.mark.parametrize("number", NUMBERS)
@pytest.mark.parametrize(
    "disguises", [[all_four], pytest.param(DISGUISES, marks=pytest.mark.trial)], ids=["one", "each"]
)
def test_a_classmates_work_is_flagged(number, disguises):
    caught = []
    notebooks = honest(number)
    for k in range(len(honest(number, "set")), len(notebooks)):
        for disguise in disguises:
            flags = flags_of(number, [*notebooks, disguise(notebooks[k], key_for(number))])
            caught.append({x.split()[1] for x in flags[-1] if f"like s{k}'s" in x})
            assert [j for j, theirs in enumerate(flags) if theirs] == [k, len(notebooks)]
    by_code, by_words = (sum(kind in x for x in caught) for kind in ("code", "words"))
    print(f"\nof {len(caught)} copies, {by_code} caught by code and {by_words} by words")
    assert all(caught)


@pytest.mark.parametrize("number", NUMBERS)
def test_an_earlier_handout_is_nobodys_own_work(number):
    """Even if an editor has dropped the stamps that mark our cells."""
    key = key_for(number)
    texts = earlier_texts(key.folder)
    handout = [Cell(x, text, False, [], []) for x in ("markdown", "code") for text in texts[x]]
    assert written_answers(handout, key) == {}
    assert not [x for cell in handout if cell.kind == "code" for x in words_in_code(cell, key)]
    # An answer typed into one of our cells makes the whole cell the student's.
    hints = [words(text) for text in texts["hints"]]
    edited = [
        [x._replace(source=f"{x.source}\n# {word}") for x in handout + hints]
        for word in ("Done", "Yes")
    ]
    assert not any(flags_of(number, edited + [[words("Mine")]] * 9))
    copied = flags_of(number, [[code(text) for text in texts["solution"]]])[0]
    assert re.match(r"the code has \d+% of the worked solution", copied[0])


def test_following_the_steps_of_assignment_1_to_the_letter_is_not_copying():
    cells = [x for x in solution(1) if x.kind == "code" and "hidden" not in x.tags]
    filled = [code(x.source.rpartition("# Solution")[2]) for x in cells]
    assert not any(flags_of(1, [filled] * 2 + [[words("Mine")]] * 9))
    blank = [x for x in read_cells(key_for(1).notebook) if x.kind == "code"]
    assert not [x for cell in blank for x in words_in_code(cell, key_for(1))]


def test_what_most_of_a_class_shares_is_not_flagged():
    told = words(" ".join(f"dictated{k}" for k in range(40)))
    assert not any(flags_of(1, [[told]] * 6 + [[words("Mine")]] * 3))
    assert sum(map(bool, flags_of(1, [[told]] * 6 + [[words("Mine")]] * 9))) == 6


def test_one_pair_shows_in_a_large_class():
    luck = random.Random(1)
    texts = [" ".join(f"w{luck.randrange(500)}" for _ in range(100)) for _ in range(99)]
    flags = flags_of(1, [[words(text)] for text in [*texts, texts[7]]])
    assert flags[99] == ["the words for report are up to 100% like s7's"]
    assert sum(map(bool, flags)) == 2


@pytest.mark.parametrize(
    ("cell", "said"),
    [
        (code('my_name = "Test, Púpil1"'), "who is s1"),
        (code('my_name = "Old Hand"'), "not on the class list"),
        (words("A report by Pupil1 Test."), "full name of s1"),
        (code('stock = work.stock("north_sea_cod")'), "asks for North Sea cod"),
        (code('stock = fl.load("north_sea_saithe")'), "asks for North Sea saithe"),
        (code("stock", "North Sea cod\n  About", ["whose"]), "outputs are of North Sea cod"),
        (words("I assessed North Sea cod."), "words are about North Sea cod"),
        (code('my_name = "Your name"\nstock = work.stock("north_sea_saithe")'), None),
        (code('my_name = "Pup Test"\nstock = work.stock("icelandic_cod")'), None),
        (code('other = fl.load("north_sea_cod")\nother', "North Sea cod\n  About"), None),
        (code("stock", "Icelandic cod\n  Like North Sea cod", ["whose"]), None),
        (words("My stock is like North Sea cod. Chapter 03 has North Sea cod too."), None),
        (code("def broken(:\n'\0"), None),
    ],
)
def test_names_and_stocks(cell, said):
    flags = flags_of(1, [[cell], [words("Mine")]], "icelandic_cod")[0]
    assert [said in flag for flag in flags] == ([True] if said else [])


@pytest.mark.parametrize(
    ("number", "source", "flagged"),
    [
        (1, "n = fl.cohort_analysis(stock, 1).n", True),
        (1, "from fishlib import vpa as v\nr = v(stock)\nn_before = r.n.loc[1990]", True),
        (1, "import fishlib as q\ngo = q.vpa\nn = go(stock).n", True),
        (1, "def whole_table(c):\n  return aid(c)\ndef aid(c):\n  return fl.vpa(c).n", True),
        (1, "r = fl.vpa(s)\nn = c * 0\nfor y in c.index:\n  n.loc[y] = r.n.loc[y]", True),
        (2, "n_next = fl.carry_forward(run, curve).n", True),
        (1, "n = c * 2\nr = fl.vpa(s)\nprint(np.allclose(n, r.n))", False),
        (1, "def whole_table(c):\n  print(fl.vpa(c).n)\n  return whole_table(c)", False),
        (1, "n = c * 2\nwork.check('table')\nn = fl.vpa(s).n", False),
        (1, "f = c * 2\nwork.check('first_run')\nf = fl.vpa(s).f", False),
        (1, "n = fl.vpa(s).n\nn = c * 2", False),
        (1, "def vpa(c):\n  return c\nn = vpa(c)", False),
        (1, "f_last = fl.vpa(s).f.mean()\nn_last = c / f_last", False),
        (2, "n_next = fl.vpa(s).n.shift(1)\nn_next[1] = fl.carry_forward(r).n[1]", False),
    ],
)
def test_by_hand(number, source, flagged):
    assert len(library_flags(key_for(number), [code(source)])) == flagged
