"""An instructor's own points, parts and questions, as the manual's example has them."""

import re
from pathlib import Path

import nbformat
import pytest

import fishlib as fl
from fishlib.command import main
from tests.classroom.classes import hand_out, honest, page, sheet
from tests.course.students import hand_in

MANUAL = (Path(__file__).parents[2] / "docs/own_course.md").read_text(encoding="utf-8")
[QUESTIONS] = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)
NAME = "1_assess_your_stock.ipynb"


def customise(folder, added=QUESTIONS):
    main(["customise", "1", str(folder)])
    text = (path := folder / "rubric_1.toml").read_text(encoding="utf-8")
    text = re.sub(r"\[parts\.(f_table|conclusions)\]\n(.+\n)+", "", text)
    path.write_text(text.replace("points = 15", "points = 10.5") + added, encoding="utf-8")


def test_handouts_checks_and_marking_all_follow_it(tmp_path, monkeypatch):
    customise(folder := tmp_path / "class")
    hand_out(folder, ["a,A", "b,B"], 1, "--stock", "icelandic_cod")
    handout = nbformat.read(folder / "handouts/a" / NAME, 4)
    nbformat.validate(handout)
    text = "\n".join(cell.source for cell in handout.cells)
    assert "| 10.5 |" in text and "unreported discards" in text and "peak_year = ..." in text
    assert 'check("f_table")' not in text and "How could mean $F$" not in text

    monkeypatch.chdir(folder / "handouts/a")
    names = {}
    work = fl.Assignment(1, names)
    names["stock"] = work.stock()
    peak = int(names["stock"].catch.to_numpy().sum(axis=1).argmax()) + 1955
    for year, verdict in ((peak, "Right"), (peak + 1, "Not yet")):
        names["peak_year"] = year
        assert work.check("peak_year").verdict == verdict
    assert work.check("f_table").verdict == work.check("surviving").verdict == "Noted"
    assert "exp" not in Path("rubric_1.toml").read_text("utf-8").partition("[parts.surviving]")[2]

    answers = honest(("work.score()", f"peak_year = {peak}\nsurviving = 0.8187"))
    answers.cells.append(
        nbformat.v4.new_markdown_cell("Too few fish", metadata={"tags": ["discards"]})
    )
    hand_in(folder, "a", answers)
    hand_in(folder, "b", honest())
    main(["mark", str(folder)])
    a, b = sheet(folder).values()
    assert (float(a["total"]), float(b["total"])) == (70 - 8 - 4.5 + 3 + 2, 70 - 8 - 4.5)
    assert "f_table" not in a and "lacks your question discards" in b["flags"]
    assert "Too few fish" in page(folder, "written_1.html").partition('column "discards"')[2]


def test_a_later_change_reaches_only_untouched_handouts(tmp_path, capsys):
    hand_out(folder := tmp_path / "class", ["a,A", "b,B"])
    worked = (path := folder / "handouts/b" / NAME).read_text("utf-8").replace("M = ...", "M = 0.2")
    path.write_text(worked, "utf-8")
    customise(folder)
    hand_out(folder, ["a,A", "b,B"])
    assert "peak_year" in page(folder, f"handouts/a/{NAME}") and path.read_text("utf-8") == worked
    assert "Your latest rubric was not put in 1 notebook that" in capsys.readouterr().out


def test_one_stock_for_all_reaches_latecomers(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    fl.write_stock(fl.load("north_sea_plaice").between(1975, 1990), "ours")
    hand_out(folder := tmp_path / "class", ["a,A"], 1, "--stock", "ours")
    Path("ours").rename("gone")
    hand_out(folder, ["a,A", "late,L"], 2)
    assert fl.read_stock(folder / "handouts/late/stock").years[-1] == 1990
    with pytest.raises(SystemExit, match="has its stocks already"):
        hand_out(folder, ["a,A"], 1, "--stock", "icelandic_cod")


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ('x]\ntitle = "X"\npoints = 1', "not one of ours. Correct its name"),
        ('x]\ntitle = "X"\npoints = 1\nquestion = "?"', "needs either written"),
        ('x]\ntitle = "X"\npoints = "five"', "points must be one number"),
        ('x]\ntitle = "X"\npoints = 1\nwriten = true', "a setting must be one of"),
        ('x]\ntitle = "X"\npoints = 1\nquestion = "?"\nright = "stock.cach"', "AttributeError"),
        ('total]\ntitle = "X"\npoints = 1', "has a column of that name"),
        ('level]\ntitle = "X"\npoints = 1\nquestion = "?"\nright = "1"', "uses that name already"),
    ],
)
def test_a_slip_in_the_rubric_is_named_before_anything_is_handed_out(tmp_path, part, message):
    customise(folder := tmp_path / "class", f"\n[parts.{part}\n")
    with pytest.raises(SystemExit, match=f"rubric_1.toml, part .*{message}"):
        hand_out(folder, ["a,A"])
    assert not (folder / "handouts").exists()
