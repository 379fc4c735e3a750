"""From a class list to marks, through the command."""

import csv
import json
import shutil
from pathlib import Path

import nbformat
import pytest

import fishlib as fl
from fishlib.classroom.enrolling.roster import Student
from fishlib.classroom.marking.running import runner
from fishlib.command import main
from fishlib.course.key import key_for
from fishlib.course.notebook_file import read_cells, stamp
from fishlib.course.student_work import written_answers
from tests.classroom.classes import hand_out, read_roster, sheet
from tests.course.students import FEW_RULES, hand_in, solution, undrawn

NAME = "=1+1 <b>Þóra</b>"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def with_cell(code, place):
    notebook = undrawn(solution(1))
    notebook.cells.insert(place, nbformat.v4.new_code_cell(code))
    return notebook


@pytest.mark.parametrize(
    "data",
    [
        'id,name\n007,"Jón, Þór"\n'.encode("utf-8-sig"),
        "Class list;\r\n\r\nName ;ID\r\nJón, Þór;007\r\n;\r\n".encode("cp1252"),
        "Student ID\tname\temail\n007\tJón, Þór\tx\n".encode("utf-16"),
    ],
)
def test_rosters_as_spreadsheets_save_them(tmp_path, data):
    (tmp_path / "r.csv").write_bytes(data)
    assert read_roster(tmp_path / "r.csv") == [Student("007", "Jón, Þór")]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        *[
            ([f"{who},A"], "line 2: the id")
            for who in ("../x", "a/b", "C:x", "..", "NUL", "", "=1")
        ],
        (["a,A", "A,B"], "line 3: the id A is also in"),
        (["a,A,icelandic_cod", "b,B,Icelandic cod"], "a and b would both have"),
        (["a,A,icelandic_cdo"], 'Did you mean "icelandic_cod"'),
    ],
)
def test_a_bad_roster_writes_nothing(tmp_path, lines, message):
    with pytest.raises(SystemExit, match=message):
        hand_out(tmp_path / "class", lines)
    assert not (tmp_path / "class").exists()


def test_stocks_differ_and_stay_and_nothing_is_overwritten(tmp_path):
    folder, lines = tmp_path / "class", [f"s{k},S" for k in range(14)] + [f"t,{NAME},icelandic_cod"]
    hand_out(folder, lines)
    (folder / "handouts/s0/1_assess_your_stock.ipynb").write_text("my work")
    before = contents(folder / "handouts")
    hand_out(folder, ["late,L", *lines])
    hand_out(folder, ["late,L", *lines[::-1]], 2)
    assert before.items() <= contents(folder / "handouts").items()
    stocks = {x.name: fl.read_stock(x / "stock") for x in (folder / "handouts").iterdir()}
    assert len({stock.catch.sum().sum() for stock in stocks.values()}) == 16
    assert [who for who, x in sorted(stocks.items()) if "Simulated" in x.name] == [
        "late",
        "s11",
        "s12",
        "s13",
    ]
    assert (stocks["t"].name, stocks["late"].published) == ("Icelandic cod", {})
    notebook = nbformat.read(folder / "handouts/t/2_advise_a_catch.ipynb", 4)
    assert any(cell.source.startswith(f"my_name = {NAME!r}") for cell in notebook.cells)
    (folder / "class.toml").unlink()
    with pytest.raises(SystemExit, match="Restore it"):
        hand_out(folder, lines)


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("marking") / "class"
    unchecked = solution(1, ("A full report", "<script>x</script> A full report"))
    unchecked.cells = [cell for cell in unchecked.cells if "work.check" not in cell.source]
    notebooks = {
        "007": unchecked,
        "blank": key_for(1).notebook.read_text(encoding="utf-8"),
        "loop": with_cell("import time\nwhile True: time.sleep(0.1)", 2),
        "crash": with_cell("import os; os._exit(3)", -1),
        "hog": with_cell("hog = b'x' * 3 * 10**9", 2),
        "forger": undrawn(
            solution(1, ('work.stock("north_sea_saithe")', 'fl.load("north_sea_saithe")'))
        ),
        "corrupt": '{"cells": [',
    }
    hand_out(
        folder, [f"007,{NAME},simulated", *(f"{who},N" for who in [*list(notebooks)[1:], "absent"])]
    )
    for who, notebook in notebooks.items():
        hand_in(
            folder, who, notebook, "copy (2).ipynb" if who == "007" else "1_assess_your_stock.ipynb"
        )
    before = contents(folder / "submissions")
    main(["mark", str(folder), "--seconds", "32"])
    assert contents(folder / "submissions") == before
    return folder


@pytest.mark.parametrize(
    ("who", "total", "status"),
    [
        ("007", "70", "handed in as copy (2).ipynb; written parts to mark"),
        ("blank", "0", "marked"),
        ("loop", "70", "code cell 2 (while True: time.sleep(0.1)) was stopped"),
        ("crash", "70", "crashed"),
        ("forger", "0", "marked"),
        ("corrupt", "0", "damaged"),
        ("absent", "0", "not handed in"),
    ],
)
def test_each_mishap_costs_only_its_owner(marked, who, total, status):
    row = sheet(marked)[who]
    assert row["total"] == total
    assert status in row["status"]
    assert (marked / f"feedback/1/{who}.html").exists()


def test_only_the_wrong_stock_is_flagged_as_such(marked):
    flagged = [who for who, row in sheet(marked).items() if "on another stock" in row["flags"]]
    assert flagged == ["forger"]
    assert sheet(marked)["absent"]["flags"] == "" and "damaged" in sheet(marked)["corrupt"]["flags"]


def test_marks_name_the_release(marked):
    version = fl.__version__
    assert f"Marked with fishlib {version}." in (marked / "feedback/1/007.html").read_text("utf-8")
    assert f"_fishlib={version}" in sheet(marked)["007"]["as_marked"].split()
    assert json.loads((marked / "marking/1/007.json").read_text())["version"] == version


def test_the_memory_limit_holds(marked):
    assert "memory" in sheet(marked)["hog"]["status"].lower()


def test_words_stay_words_and_the_truth_is_revealed(marked):
    assert sheet(marked)["007"]["name"] == f"'{NAME}"
    for name in ("feedback/1/007.html", "written_1.html", "reports/1/007.html"):
        page = (marked / name).read_text(encoding="utf-8")
        assert "&lt;b&gt;Þóra" in page
        assert "<script" not in page
    assert "&lt;script&gt;x" in (marked / "written_1.html").read_text(encoding="utf-8")
    assert "The truth" in (marked / "feedback/1/007.html").read_text(encoding="utf-8")


def test_typed_marks_survive_and_nothing_runs_twice(marked, tmp_path, monkeypatch):
    folder = shutil.copytree(marked, tmp_path / "class")
    monkeypatch.setattr(runner, "run", None)

    def type_in(mark):  # as a spreadsheet in Europe saves it
        rows = sheet(marked)
        rows["007"] |= {"id": "7", "report": mark, "comment": "Góð"}
        with (folder / "marks.csv").open("w", encoding="cp1252", newline="") as file:
            csv.writer(file, delimiter=";").writerows(
                [rows["007"], *(x.values() for x in rows.values())]
            )

    type_in("21")
    with pytest.raises(SystemExit, match="line 2: report is '21'. Give a mark from 0 to 20"):
        main(["mark", str(folder), "--seconds", "32"])
    type_in("12,5")
    hand_out(folder, ["007,N"], 2)
    for number in ("1", "2", "1"):
        main(["mark", str(folder), "--seconds", "32", "--assignment", number])
    row = sheet(folder, delimiter=";")["007"]  # it comes back as their spreadsheet saved it
    assert [row[x] for x in ("report", "total", "comment")] == ["12,5", "82,5", "Góð"]
    assert sheet(folder, "marks_2.csv", ";")["007"]["total"] == "0"


@pytest.mark.trial
def test_the_league_ranks_safe_rules_first(tmp_path):
    folder, name = tmp_path / "class", "3_design_a_rule.ipynb"
    hand_out(folder, ["a,Greedy", "b,Careful", "c,Blank"], 3, "--stock", "icelandic_haddock")
    greedy = ("my_rule = rule_with(best_f)", "my_rule = lambda s: fl.Quota(s.ssb)")
    hand_in(folder, "a", undrawn(solution(3, greedy, FEW_RULES)), name)
    hand_in(folder, "b", undrawn(solution(3, FEW_RULES)), name)
    hand_in(folder, "c", (folder / "handouts/c" / name).read_text(encoding="utf-8"), name)
    main(["mark", str(folder)])
    assert [row["total"] for row in sheet(folder).values()] == ["52", "64", "0"]
    assert sheet(folder)["c"]["flags"] == ""
    assert "my_rule has no value yet" in (folder / "feedback/3/c.html").read_text(encoding="utf-8")
    league = (folder / "league.html").read_text(encoding="utf-8")
    assert league.index("Careful") < league.index("Greedy") < league.index("no working rule")


def test_a_class_folder_of_format_1_still_opens(tmp_path):
    folder = shutil.copytree(Path(__file__).parent / "class_format_1", tmp_path / "class")
    fl.write_stock(fl.load("north_sea_plaice"), folder / "stocks/anna")
    hand_in(folder, ".", undrawn(solution(1)), "Anna.ipynb")
    main(["mark", str(folder)])
    assert sheet(folder)["anna"]["total"] == "73"
    (folder / "class.toml").write_text("format = 2")
    with pytest.raises(SystemExit, match="newer fishlib"):
        main(["mark", str(folder)])


def test_the_report_has_their_work_and_no_code(tmp_path):
    (path := tmp_path / "mine.ipynb").write_text(json.dumps(solution(1)))
    work = fl.Assignment(1, {"my_name": NAME})
    work.report(path)
    page = (tmp_path / "mine.html").read_text(encoding="utf-8")
    for wanted in ("I rebuilt the stock", "<table", "data:image/png", "<math", "&lt;b&gt;Þóra"):
        assert wanted in page
    for unwanted in ("np.exp", "Replace each", "Right.", "://"):
        assert unwanted not in page
    (tmp_path / "mine.html").write_text("my own page")
    with pytest.raises(fl.InputError, match="Rename it"):
        work.report(path)


def test_an_earlier_releases_instructions_are_not_taken_for_answers(tmp_path):
    old = nbformat.v4.new_markdown_cell(
        "Old words", metadata={"fishlib": stamp("Old words"), "tags": ["report"]}
    )
    notebook = nbformat.v4.new_notebook(cells=[old, nbformat.v4.new_markdown_cell("Mine")])
    nbformat.write(notebook, path := tmp_path / "old.ipynb")
    assert written_answers(read_cells(path), key_for(1)) == {"report": "Mine"}


def test_copying_the_course_spares_a_students_edits(tmp_path):
    main(["copy", str(tmp_path)])
    (mine := tmp_path / "notebooks/02_vpa.ipynb").write_text("edited")
    main(["copy", str(tmp_path)])
    assert mine.read_text() == "edited"
    assert len(list(tmp_path.rglob("assignments/**/*.ipynb"))) == 4
