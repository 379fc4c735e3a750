"""Whatever the instructor types survives every later marking, or is spoken of."""

import copy
import json
import re
import shutil
from pathlib import Path

import pytest

from fishlib.classroom.marking.mark_class import Marker
from fishlib.command import main
from tests.classroom.classes import hand_out, honest, page, save_sheet, sheet, type_in
from tests.course.students import hand_in

SLIP = ("z_last = f_last + M", "z_last = f_last")  # costs 3 of the 70


@pytest.fixture(scope="module")
def each_notebook_run_once():
    """These tests are about the sheet. They share a stock, so a notebook always runs alike."""
    real, results = Marker._run, {}

    def remembered(marker, script, job):
        if (name := json.dumps(job)) not in results:
            results[name] = real(marker, script, job)
        return copy.deepcopy(results[name])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Marker, "_run", remembered)
        yield


@pytest.fixture(scope="module")
def marked_once(tmp_path_factory, each_notebook_run_once):
    folder = tmp_path_factory.mktemp("word") / "class"
    hand_out(folder, ["007,Dee Varga", "123456789012,Absent"], 1, "--stock", "icelandic_cod")
    hand_in(folder, "007", honest(SLIP))
    main(["mark", str(folder)])
    return folder


@pytest.fixture
def folder(marked_once, tmp_path):
    return shutil.copytree(marked_once, tmp_path / "class")


def mark(folder, *options):
    main(["mark", str(folder), *options])
    return sheet(folder)["007"]


def test_a_typed_mark_and_an_adjustment_reach_the_total_and_the_page(folder):
    type_in(folder, "007", z_last="2", table="0", report="10", adjustment="\N{MINUS SIGN}1,5")
    for _ in range(2):
        row = mark(folder)
        assert (row["total"], row["adjustment"]) == (str(67 + 2 - 15 + 10 - 1.5), "-1.5")
    feedback = page(folder, "feedback/1/007.html")
    assert "in place of the 0 that the check gave" in feedback and "<td>-1.5</td>" in feedback
    type_in(folder, "007", table="")
    assert mark(folder)["table"] == "15"


def test_it_outlasts_a_new_submission_and_the_loss_of_all_results(folder):
    type_in(folder, "007", z_last="1")
    mark(folder)
    shutil.rmtree(folder / "marking")
    hand_in(folder, "007", honest())
    for _ in range(2):
        row = mark(folder)
        assert row["z_last"] == "1" and "handed in again" in row["flags"]
    type_in(folder, "007", z_last="")
    row = mark(folder)
    assert (row["total"], row["flags"]) == ("70", "")


def test_a_stale_copy_saved_by_a_spreadsheet_does_not_pass_for_typing(folder):
    open_in_excel = sheet(folder)
    open_in_excel["007"] |= {"z_last": "0", "report": "5"}
    open_in_excel["123456789012"]["id"] = "1.23457E+11"
    hand_in(folder, "007", honest())
    mark(folder)
    save_sheet(folder, list(open_in_excel.values())[::-1], "cp1252", ";")
    main(["mark", str(folder)])
    assert sheet(folder, delimiter=";")["007"]["total"] == "75"


def test_a_deleted_row_or_column_loses_no_mark(folder):
    type_in(folder, "007", z_last="3", report="12", comment="Good")
    mark(folder)
    rows = sheet(folder)
    save_sheet(folder, [{x: row[x] for x in ("id", "name", "z_last")} for row in rows.values()])
    assert mark(folder)["total"] == "82"
    save_sheet(folder, [rows["123456789012"]])
    assert (mark(folder)["total"], sheet(folder)["007"]["comment"]) == ("82", "Good")


def test_what_cannot_be_kept_is_spoken_of(folder, capsys):
    type_in(folder, "007", total="80", status="see me")
    assert mark(folder)["total"] == "67"
    said = capsys.readouterr().out
    assert "total that you typed, 80" in said and '"see me" under status' in said
    assert "1 student is flagged" in said


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"z_last": "4"}, "from 0 to 3. More or fewer points can go under adjustment"),
        ({"adjustment": "late"}, "such as -2"),
        ({"id": "123456789012"}, "only some columns sorted"),
    ],
)
def test_a_slip_in_the_sheet_changes_nothing(folder, cells, message):
    type_in(folder, "007", **cells)
    before = (folder / "marks.csv").read_bytes()
    with pytest.raises(SystemExit, match=message):
        mark(folder)
    assert (folder / "marks.csv").read_bytes() == before


@pytest.mark.parametrize("results_kept", [True, False])
def test_a_mark_typed_over_the_first_releases_sheet_is_kept(folder, results_kept):
    rows = sheet(folder)
    for row in rows.values():
        del row["as_marked"], row["adjustment"], row["flags"]
    result = json.loads((path := folder / "marking/1/007.json").read_text())
    shutil.rmtree(folder / "marking")
    if results_kept:
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps({x: result[x] for x in ("problems", "marks")} | {"digest": "0"}))
    rows["007"]["z_last"] = "2"
    save_sheet(folder, list(rows.values()))
    hand_in(folder, "123456789012", honest())
    row = mark(folder)
    assert (row["total"], "kept as your mark" in row["flags"]) == ("69", not results_kept)
    assert sheet(folder)["123456789012"]["total"] == "70"


@pytest.mark.parametrize("dropped", ["nothing", "_state|_fishlib"])
def test_export_knows_the_absent_and_the_unread_in_either_releases_sheet(folder, capsys, dropped):
    rows = list(sheet(folder).values())
    for row in rows:
        row["as_marked"] = re.sub(rf"({dropped})=\S+ ", "", row["as_marked"])
    save_sheet(folder, rows)
    main(["export", str(folder)])
    assert "lack marks for written parts: 007\n" in capsys.readouterr().out
    assert [x["total"] for x in sheet(folder, "export/gradebook.csv").values()] == ["67", ""]


def test_a_late_hand_in_for_an_earlier_assignment_is_flagged(folder, capsys):
    hand_out(folder, ["007,Dee Varga", "123456789012,Absent"], 2)
    hand_in(folder, "123456789012", honest())
    assert mark(folder, "--assignment", "2")["flags"] == ""
    assert "assignment 1 has been handed in" in sheet(folder)["123456789012"]["flags"]
    assert "Mark again with --assignment 1" in capsys.readouterr().out


def as_if_the_last_release_found_it_right(folder):
    result = json.loads((path := folder / "marking/1/007.json").read_text())
    marks = [[x[0], 3, "Right", ""] if x[0] == "z_last" else x[:4] for x in result["marks"]]
    path.write_text(json.dumps({"marks": marks, "source": result["source"], "digest": "0"}))
    record = re.sub(r"_(state|fishlib)=\S+ ", "", sheet(folder)["007"]["as_marked"])
    record = record.replace("z_last=0", "z_last=3").replace("total=67", "total=70")
    type_in(folder, "007", z_last="3", total="70", as_marked=record)


@pytest.mark.parametrize("lost", ["marking", "marks.csv"])
def test_a_mark_that_an_earlier_release_gave_to_the_same_file_stands(folder, lost, capsys):
    as_if_the_last_release_found_it_right(folder)
    for _ in range(2):
        (shutil.rmtree if lost == "marking" else Path.unlink)(folder / lost)
        row = mark(folder)
        assert row["total"] == "70" and "kept from an earlier release: z_last" in row["status"]
    assert "were kept for 1 (007)" in capsys.readouterr().out
    assert re.search("it stands.*Add M", page(folder, "feedback/1/007.html"))
    type_in(folder, "007", z_last="1")
    assert mark(folder)["total"] == "68"


def test_it_does_not_pass_to_another_file(folder):
    as_if_the_last_release_found_it_right(folder)
    hand_in(folder, "007", honest(SLIP, ("usual value", "common value")))
    assert [mark(folder)["total"] for _ in range(2)] == ["67", "67"]
