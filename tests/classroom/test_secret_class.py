"""Assignment 4 in a class: its stocks lie beside the term's, and keep their secrets until marked."""

import io
import shutil
import zipfile
from pathlib import Path

import nbformat
import pytest

import fishlib as fl
from fishlib.command import main
from fishlib.course.earlier import EDITION
from fishlib.course.secret import troubles, truth
from tests.classroom.classes import hand_out, page, sheet
from tests.course.students import hand_in

OWN_QUESTION = """
[parts.seen]
title = "Seen"
points = 2
question = "How many years has the spring survey?"
right = "len(stock.surveys[0].index)"
"""


def files(folder):
    return {x.relative_to(folder): x.read_bytes() for x in folder.rglob("*") if x.is_file()}


def notebook(*lines):
    start = "import fishlib as fl\nwork = fl.Assignment(4, globals())\nstock = work.stock()"
    cells = [nbformat.v4.new_code_cell(x, metadata={"tags": [EDITION]}) for x in (start, *lines)]
    return nbformat.v4.new_notebook(cells=cells)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A class of the first release, with a latecomer and a question of the instructor's."""
    folder = tmp_path_factory.mktemp("secret") / "class"
    shutil.copytree(Path(__file__).parent / "class_format_1", folder)
    fl.write_stock(fl.load("north_sea_plaice"), folder / "stocks" / "anna")
    before = files(folder / "stocks" / "anna")
    main(["customise", "4", str(folder)])
    with (folder / "rubric_4.toml").open("a", encoding="utf-8") as file:
        file.write(OWN_QUESTION)
    hand_out(folder, ["anna,Anna,", "bo,Bo,"], 4)
    assert files(folder / "stocks" / "anna") == before
    return folder


def test_the_zip_has_what_is_needed_and_the_checks_are_no_oracle(folder, tmp_path, monkeypatch):
    with zipfile.ZipFile(folder / "export" / "handouts_4.zip") as every:
        zipfile.ZipFile(io.BytesIO(every.read("anna.zip"))).extractall(tmp_path)
    assert {x.name for x in tmp_path.iterdir()} == {
        "4_stock_with_a_secret.ipynb",
        "rubric_4.toml",
        "stock_4",
    }
    ours = [set(files(folder / "handouts" / who / "stock_4")) for who in ("anna", "bo")]
    assert ours[0] == ours[1] and not any("published" in x.name for x in ours[0])

    monkeypatch.chdir(tmp_path)
    work = fl.Assignment(4, names := {"advised_f": 0.3})
    names["stock"] = work.stock(1)  # the folder comes before any number
    assert names["stock"].name.startswith("Simulated secret") and not work._stock.published
    said = set()
    for k, guess in enumerate(troubles.CHANCES):
        names |= {"diagnosis": guess, "advised_catch": 10.0**k}
        said |= {repr(work.check("diagnosis")), repr(work.check("advice"))}
    assert len(said) == 1 and said.pop().startswith("Noted")
    assert "diagnosis" not in repr(work.score()) and "feedback page" in work.reveal().text


def test_only_the_last_word_is_marked_and_the_page_tells_the_truth(folder):
    stocks = {who: fl.read_stock(folder / "stocks_4" / who) for who in ("anna", "bo")}
    right = {who: truth.trouble_of(stock) for who, stock in stocks.items()}
    wrong = next(x for x in troubles.CHANCES if not troubles.fits(x, right["bo"]))
    tonnes = fl.forecast(truth.true_population(stocks["anna"]), [fl.Effort(0.3)]).yields.iloc[0]
    anna = notebook(
        f"diagnosis = {right['anna']!r}",
        f"advised_f, advised_catch, seen = 0.3, {tonnes}, 25",
    )
    bo = notebook(
        f"diagnosis = {right['bo']!r}\nwork.check('diagnosis')\ndiagnosis = {wrong!r}",
        "seen = 25 + len(fl.read_stock('stock_4').published)",
    )
    for who, theirs in (("anna", anna), ("bo", bo)):
        hand_in(folder, who, theirs, "4_stock_with_a_secret.ipynb")
    main(["mark", str(folder), "--assignment", "4"])
    rows = sheet(folder)
    marks = {who: [row[x] for x in ("diagnosis", "advice", "seen")] for who, row in rows.items()}
    assert marks == {"anna": ["14", "8", "2"], "bo": ["0", "0", "2"]}
    feedback = page(folder, "feedback/4/anna.html")
    assert f"The secret: {right['anna']}" in feedback and "would have been 0.30" in feedback
    main(["export", str(folder)])
    assert "anna,Anna,24" in page(folder, "export/gradebook.csv")


def test_it_may_come_first_in_a_class_with_one_stock(tmp_path, capsys):
    folder, lines = tmp_path / "class", ["a,A,", "b,B,"]
    hand_out(folder, lines, 4, "--stock", "north_sea_cod")
    assert "stock of their own" in capsys.readouterr().out
    a, b = (fl.read_stock(folder / "handouts" / who / "stock_4") for who in "ab")
    assert a.name != b.name and not a.catch.equals(b.catch)
    before = files(folder / "stocks_4")
    hand_out(folder, lines, 1)
    hand_out(folder, lines, 4)
    assert fl.read_stock(folder / "handouts" / "a" / "stock").name == "North Sea cod"
    assert files(folder / "stocks_4") == before
